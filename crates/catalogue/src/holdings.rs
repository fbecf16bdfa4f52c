//! What a catalogue holds at each order, and where that is all there is.

use semicat_core::Kind;
use serde_json::{Value, json};

use crate::query::sql::Compiler;
use crate::{Catalogue, Plan, Query, Result, profiles};

/// The entries of one kind and order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holding {
    /// The kind.
    pub kind: Kind,
    /// The order.
    pub order: u32,
    /// The number of entries.
    pub isomorphism: u64,
    /// That number, counting a stored pair of duals once.
    pub equivalence: u64,
    /// The restriction of each finished enumeration that covers this kind and order.
    pub complete_where: Vec<String>,
}

impl Holding {
    /// Whether one finished enumeration gave all of this kind and order.
    pub fn is_complete(&self) -> bool {
        self.complete_where.iter().any(|restriction| restriction == "true")
    }

    /// The object that `stats --json` prints for it.
    pub fn to_json(&self) -> Value {
        json!({
            "kind": self.kind.name(),
            "order": self.order,
            "isomorphism": self.isomorphism,
            "equivalence": self.equivalence,
            "complete": self.is_complete(),
            "complete_where": self.complete_where,
        })
    }
}

impl Catalogue {
    /// What there is of each kind and order that has an entry.
    pub fn holdings(&self) -> Result<Vec<Holding>> {
        let finished = self.finished_plans()?;
        let all = Query::all().up_to_equivalence();
        let weight = Compiler::new(self, &all)?.profile_weight(&all, None)?;
        let sql = format!(
            "SELECT kind, \"order\", sum(entries), sum({weight}) FROM profiles p GROUP BY 1, 2"
        );
        self.collect_rows(&sql, &[], |row| {
            let (kind, order) = (profiles::read_kind(&row.get::<_, String>(0)?)?, row.get(1)?);
            let covers = |plan: &&Plan| plan.order == order && plan.scope.includes(kind);
            let restrictions = finished.iter().filter(covers).map(|plan| plan.restriction.clone());
            Ok(Holding {
                kind,
                order,
                isomorphism: row.get(2)?,
                equivalence: row.get(3)?,
                complete_where: restrictions.collect(),
            })
        })
    }
}
