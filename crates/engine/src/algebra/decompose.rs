//! Direct factors, subdirectly irreducible quotients and semilattice components.

use semicat_core::congruences::{self, Component, Congruence};
use semicat_core::subsemigroups::Subsemigroup;
use serde::Serialize;

use super::congruences::{classes, from_one, quotient};
use super::values::Lists;
use super::{Attempt, Derived, Limit, List, Members, Notation, Shown, Style};
use crate::{Control, Engine, Input, Result};

/// A way to take a semigroup apart.
#[doc = example!(
    "let input = engine.input(\"C(30)\")?;"
    "assert_eq!(engine.pieces(&input, Pieces::DirectFactors, &Default::default())?.len(), 3);"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pieces {
    /// Directly indecomposable semigroups whose product it is, the largest first.
    DirectFactors,
    /// Subdirectly irreducible quotients of which it is a subdirect product, with none to spare.
    SubdirectFactors,
    /// All its subdirectly irreducible quotients, one for each congruence that has one.
    SubdirectQuotients,
    /// The classes of its least semilattice congruence.
    Components,
}

/// How the pieces of a semigroup are shown.
#[doc = example!(
    "let mut options = DecomposeOptions::default();"
    "options.limit = Limit::First(2);"
    "assert_eq!(engine.decompose(&engine.input(\"Chain(5)\")?, &options)?.components.items.len(), 2);"
)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DecomposeOptions {
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists.
    pub limit: Limit,
}

/// A factor, a quotient or a component.
#[doc = example!(
    "let input = engine.input(\"C(6)\")?;"
    "let factor = engine.pieces(&input, Pieces::DirectFactors, &Default::default())?.pick(1)?;"
    "assert_eq!(factor.derived.class.name, Some(\"C3\"));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Piece {
    /// Its place among those of its kind, from 1.
    pub number: usize,
    /// What it is.
    #[serde(flatten)]
    pub derived: Derived,
    /// For a factor or a quotient: the elements that map to each of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub classes: Option<List<List<Shown>>>,
    /// For a component: its elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elements: Option<List<Shown>>,
    /// For a component: whether it is archimedean.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub archimedean: Option<bool>,
    /// For a component: the numbers of those just below it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covers: Option<Vec<usize>>,
}

/// The three decompositions of a semigroup.
#[doc = example!(
    "let found = engine.decompose(&engine.input(\"Zmod(6)\")?, &Default::default())?;"
    "assert_eq!((found.direct_factors.done().unwrap().length, found.components.length), (2, 4));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Decomposition {
    /// The number of elements.
    pub order: usize,
    /// Its [direct factors](Pieces::DirectFactors), if they were found within the budget.
    pub direct_factors: Attempt<List<Piece>>,
    /// Its [subdirect factors](Pieces::SubdirectFactors), if they were found within the budget.
    pub subdirect_factors: Attempt<List<Piece>>,
    /// Its [irreducible quotients](Pieces::SubdirectQuotients), if they were found within the budget.
    pub subdirect_quotients: Attempt<List<Piece>>,
    /// Its greatest semilattice quotient.
    pub semilattice: Derived,
    /// Its [components](Pieces::Components), one for each element of that.
    pub components: List<Piece>,
}

/// A piece before it is named and shown.
enum Found {
    Quotient(Congruence),
    Component(Component),
}

impl Engine {
    /// All three decompositions. Each part that needs a search gets one budget.
    pub fn decompose(&self, input: &Input, options: &DecomposeOptions) -> Result<Decomposition> {
        let (whole, control) = (input.structure(), &self.control);
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let list = |found: Vec<Found>| {
            let numbered = found.into_iter().enumerate();
            lists.try_list(numbered.map(|(place, it)| it.piece(place + 1, input, &lists, control)))
        };
        let attempt = |pieces| {
            let found = Attempt::of(find(input, pieces, &control.budgeted()))?;
            // The caller's own deadline is an error, not a part that is unknown.
            control.check()?;
            found.then(list)
        };
        let (least, components) = congruences::semilattice_components(whole, control)?;
        Ok(Decomposition {
            order: whole.order(),
            direct_factors: attempt(Pieces::DirectFactors)?,
            subdirect_factors: attempt(Pieces::SubdirectFactors)?,
            subdirect_quotients: attempt(Pieces::SubdirectQuotients)?,
            semilattice: quotient(whole, &least, &lists, control)?,
            components: list(components.into_iter().map(Found::Component).collect())?,
        })
    }

    /// The pieces of one decomposition, however long it takes.
    pub fn pieces<'a>(
        &'a self,
        input: &'a Input,
        pieces: Pieces,
        options: &DecomposeOptions,
    ) -> Result<Members<'a, Piece>> {
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let piece = move |number, found: Found| found.piece(number, input, &lists, &self.control);
        Ok(Members::new(find(input, pieces, &self.control)?.into_iter(), piece))
    }
}

fn find(input: &Input, pieces: Pieces, control: &Control) -> semicat_core::Result<Vec<Found>> {
    let whole = input.structure();
    let kernels = match pieces {
        Pieces::DirectFactors => congruences::direct_factors(whole, control)?,
        Pieces::SubdirectFactors => congruences::subdirect_factors(whole, control)?,
        Pieces::SubdirectQuotients => congruences::subdirect_quotients(whole, control)?,
        Pieces::Components => {
            let (_, components) = congruences::semilattice_components(whole, control)?;
            return Ok(components.into_iter().map(Found::Component).collect());
        }
    };
    Ok(kernels.into_iter().map(Found::Quotient).collect())
}

impl Found {
    fn piece(
        self,
        number: usize,
        input: &Input,
        lists: &Lists,
        control: &Control,
    ) -> Result<Piece> {
        Ok(match self {
            Found::Quotient(kernel) => Piece {
                number,
                derived: quotient(input.structure(), &kernel, lists, control)?,
                classes: Some(classes(&kernel, lists)),
                elements: None,
                archimedean: None,
                covers: None,
            },
            Found::Component(Component { elements, is_archimedean, covers, .. }) => {
                let part = Subsemigroup::on(input.structure(), elements, control)?;
                Piece {
                    number,
                    derived: Derived::part(input, &lists.notation, &part, control)?,
                    classes: None,
                    elements: Some(lists.elements(&part.elements)),
                    archimedean: Some(is_archimedean),
                    covers: Some(from_one(&covers)),
                }
            }
        })
    }
}
