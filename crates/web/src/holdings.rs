//! What the catalogue holds at each order, and where that is all there is.

use semicat_catalogue::{Catalogue, Holding, Plan};

use crate::refusal::Result;

pub struct Shelf {
    pub holding: Holding,
    /// The restriction of each finished enumeration that covers this kind and order.
    pub complete_where: Vec<String>,
}

impl Shelf {
    pub fn all(catalogue: &Catalogue) -> Result<Vec<Shelf>> {
        let finished = catalogue.finished_plans()?;
        let shelf = |holding: Holding| {
            let covers =
                |plan: &&Plan| plan.order == holding.order && plan.scope.includes(holding.kind);
            let complete_where =
                finished.iter().filter(covers).map(|plan| plan.restriction.clone()).collect();
            Shelf { holding, complete_where }
        };
        Ok(catalogue.holdings()?.into_iter().map(shelf).collect())
    }

    pub fn is_complete(&self) -> bool {
        self.complete_where.iter().any(|restriction| restriction == "true")
    }
}
