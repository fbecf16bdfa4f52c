//! The choice of the cell to branch on. It is part of the canonical form's definition.
//!
//! The danger is a run of choices that refinement cannot yet tell apart but that are not symmetric,
//! since every combination of them must be tried. Each rule here cuts one kind of run short.

use super::partition::Partition;
use super::traits::{Regularity, Tier, Traits};
use crate::Element;
use crate::closure::Closure;

/// A cell to branch on.
pub(super) struct Target {
    pub(super) colour: u32,
    /// What the children remember of this choice. A cell of one element is no choice.
    pub(super) branching: Option<Branching>,
}

/// One choice among several elements on the way to a node.
#[derive(Clone, Copy)]
pub(super) struct Branching {
    tier: Tier,
    /// The size of the cell, if it was taken for being smallest.
    smallest: Option<usize>,
}

/// The target at a node that is no leaf. `generated` is what its pivots generate. O(n).
pub(super) fn select(
    partition: &Partition,
    traits: &Traits,
    generated: &Closure,
    history: &[Branching],
) -> Target {
    let tier = |cell: &[Element]| traits.tier(cell[0]);
    let mut open: Vec<&[Element]> = Vec::new();
    for (colour, cell) in partition.cells().take_while(|&(at, _)| (at as usize) < traits.order()) {
        let is_topmost = open.first().is_none_or(|first| tier(first) == tier(cell));
        match tier(cell) {
            // A free pivot: its products constrain all later choices.
            Tier::Essential { .. }
                if is_topmost && cell.len() == 1 && !generated.contains(cell[0]) =>
            {
                return Target { colour, branching: None };
            }
            _ if !is_topmost && tier(open[0]) == Tier::Standing => break,
            Tier::Rest if !is_topmost => break,
            _ if cell.len() > 1 => open.push(cell),
            _ => {}
        }
    }

    // Tiers take turns, because a group may look more symmetric than it is until an element that
    // it acts on has been chosen.
    let turns = |cells: &&[&[Element]]| history.iter().filter(|b| b.tier == tier(cells[0])).count();
    let cells = open.chunk_by(|a, b| tier(a) == tier(b)).min_by_key(turns);
    let mut cells = cells.expect("a node that is no leaf has an open cell").to_vec();
    let tier = tier(cells[0]);
    let in_groups = tier != Tier::Standing && narrow(&mut cells, traits);

    // Small cells keep the tree narrow. But the centre of a group, or a cell that hardly shrinks,
    // like a pencil of lines in a plane, would be tried in every order.
    let first_by = |key: fn(usize) -> usize| {
        cells.iter().copied().min_by_key(|cell| key(cell.len())).expect("a cell is left")
    };
    let smallest = first_by(|len| len);
    let last = history.last().and_then(|branching| branching.smallest).unwrap_or(0);
    let stalled = smallest.len() > 2.max(last / 2) && smallest.len() < last;
    let (cell, smallest) = match in_groups || stalled {
        true => (first_by(|len| !len), None),
        false => (smallest, Some(smallest.len())),
    };
    Target { colour: partition.colour(cell[0]), branching: Some(Branching { tier, smallest }) }
}

/// Keeps the cells of regular elements whose D-classes have all their idempotents singled out, and
/// says whether there are any. If not, it keeps those that are as regular as the first.
///
/// Idempotents link the groups of a D-class. Choices made in two of those groups before that could
/// clash long afterwards.
fn narrow(cells: &mut Vec<&[Element]>, traits: &Traits) -> bool {
    let regularity = |cell: &[Element]| traits.regularity(cell[0]);
    let mut unsettled = vec![false; traits.d_class_count()];
    for cell in cells.iter().filter(|cell| regularity(cell) == Regularity::Idempotent) {
        cell.iter().for_each(|&e| unsettled[traits.d_class(e)] = true);
    }
    let is_ready = |cell: &&[Element]| {
        regularity(cell) == Regularity::Regular
            && cell.iter().all(|&x| !unsettled[traits.d_class(x)])
    };
    let (any_ready, first) = (cells.iter().any(is_ready), regularity(cells[0]));
    cells.retain(|cell| if any_ready { is_ready(cell) } else { regularity(cell) == first });
    any_ready
}
