//! Finitely presented semigroups and monoids.

mod rewriting;
mod todd_coxeter;

use std::sync::Arc;

use semicat_core::description::Presentation;
use semicat_core::universe::{Generated, Universe};
use semicat_core::{CayleyGraph, Control, Error, Result, Semigroup};

/// The presented semigroup, as generators in a universe of its own.
pub(crate) fn generated(presentation: &Presentation, control: &Control) -> Result<Generated> {
    check(presentation)?;
    let monoid = match rewriting::solve(presentation, control)? {
        Some(monoid) => monoid,
        None => {
            let graph = todd_coxeter::enumerate(presentation, control)?;
            verified(&graph, presentation, control)?.ok_or_else(|| {
                Error::FailedCheck("Todd-Coxeter's graph does not meet the relations".to_owned())
            })?
        }
    };
    let generators = monoid.generators()[1..].iter().map(|x| x.to_le_bytes().to_vec()).collect();
    let universe = Words { monoid, names: presentation.generators.clone() };
    Generated::new(Arc::new(universe), generators, presentation.monoid)
}

fn check(presentation: &Presentation) -> Result<()> {
    crate::check_letters(&presentation.generators, "the list of generators")?;
    for (number, (u, v)) in (1..).zip(&presentation.relations) {
        if u.iter().chain(v).any(|&letter| letter as usize >= presentation.generators.len()) {
            return Err(Error::Invalid(format!("relation {number} uses an unknown generator")));
        }
        if !presentation.monoid && (u.is_empty() || v.is_empty()) {
            return Err(Error::Invalid(format!(
                "relation {number} has the empty word, which needs \"monoid\": true"
            )));
        }
    }
    Ok(())
}

/// The monoid with this right Cayley graph, if there is one and it meets the relations. Vertex 0
/// is its identity, and is put before the letters as a generator. O(|A|²|S|).
///
/// If every edge follows from the relations, this proves it to be the monoid presented.
fn verified(
    graph: &CayleyGraph,
    presentation: &Presentation,
    control: &Control,
) -> Result<Option<Semigroup>> {
    if presentation.relations.iter().any(|(u, v)| graph.follow(0, u) != graph.follow(0, v)) {
        return Ok(None);
    }
    let row = |x: u32| std::iter::once(x).chain(graph.row(x).iter().copied());
    let targets = (0..graph.order() as u32).flat_map(row).collect();
    let with_identity = CayleyGraph::new(graph.letters() + 1, targets)?;
    match Semigroup::from_right_graph_within(row(0).collect(), with_identity, control) {
        Err(Error::Invalid(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The elements of a [`verified`] monoid, by number.
struct Words {
    monoid: Semigroup,
    names: Vec<String>,
}

impl Universe for Words {
    fn element_size(&self) -> usize {
        4
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(vec![0; 4])
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let factors = lefts.as_chunks().0.iter().zip(rights.as_chunks().0);
        for ((&x, &y), product) in factors.zip(products.as_chunks_mut().0) {
            let (x, y) = (u32::from_le_bytes(x), u32::from_le_bytes(y));
            *product = match self.monoid.split_last(y) {
                (None, letter) => self.monoid.right().target(x, letter),
                _ => self.monoid.product(x, y),
            }
            .to_le_bytes();
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let x = element.first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes));
        let word: Vec<u32> = self.monoid.word(x).iter().filter_map(|a| a.checked_sub(1)).collect();
        Ok(serde_json::Value::from(crate::spell(&self.names, &word)).to_string())
    }
}
