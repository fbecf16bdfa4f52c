//! Cutting a subtree into pieces of similar size, without knowing the sizes.
//!
//! A node shares a budget of work among its children by a guess at their sizes, smallest first, and
//! what one does not spend goes to the next. So dead ends cost little and the cut runs deepest where
//! the tree is thick. Only exact floating-point operations are used, so every machine cuts alike.

use semicat_core::Result;

use crate::bits::{members, select};
use crate::grid::{Cell, Grid};
use crate::walker::Walker;

/// A node with less than this is left whole.
const LEAST_BUDGET: f64 = 4.0;

/// Receives the pieces, each with the walker at its top.
pub(crate) trait Pieces {
    /// Must leave the walker where it was, unless it fails.
    fn piece(&mut self, walker: &mut Walker) -> Result<()>;

    /// The last `count` pieces were full tables, and all that lies below this node.
    fn exhausted(&mut self, _walker: &Walker, _count: usize) {}
}

impl<F: FnMut(&mut Walker) -> Result<()>> Pieces for F {
    fn piece(&mut self, walker: &mut Walker) -> Result<()> {
        self(walker)
    }
}

/// What a cut came to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cut {
    /// The nodes that a plain search would try above the pieces.
    pub nodes: u64,
    /// The nodes tried here, some of them twice.
    pub spent: u64,
    pieces: usize,
    /// Whether some piece is more than a full table.
    open: bool,
}

/// Cuts the subtree at the walker, trying about `budget` nodes.
pub(crate) fn split(walker: &mut Walker, budget: f64, pieces: &mut dyn Pieces) -> Result<Cut> {
    let branches = walker.branches();
    let Some((cell, values)) = branches.filter(|_| budget >= LEAST_BUDGET) else {
        pieces.piece(walker)?;
        return Ok(Cut { pieces: 1, open: branches.is_some(), ..Cut::default() });
    };
    walker.check()?;
    let mut children = Vec::new();
    // Later values are more often cut off by a symmetry.
    let mut discount = 1.0;
    for value in members(values) {
        if walker.descend(cell, value) {
            children.push((value, promise(walker.grid()) * discount));
            discount *= 0.7;
            walker.ascend();
        }
    }
    let nodes = values.count_ones().into();
    let mut cut = Cut { nodes, spent: nodes, ..Cut::default() };
    share(children, budget - nodes as f64, |value, budget| {
        if !walker.descend(cell, value) {
            return Err(walker.lost());
        }
        let below = split(walker, budget, pieces)?;
        walker.ascend();
        cut.nodes += below.nodes;
        cut.spent += below.spent + 1;
        cut.pieces += below.pieces;
        cut.open |= below.open;
        Ok(below.spent + 1)
    })?;
    if !cut.open {
        pieces.exhausted(walker, cut.pieces);
        cut.pieces = cut.pieces.min(1);
    }
    Ok(cut)
}

/// Offers each taker, lightest first, its share by weight of what is left of `budget`. `spend`
/// returns what it used.
pub(crate) fn share<Taker>(
    mut takers: Vec<(Taker, f64)>,
    mut budget: f64,
    mut spend: impl FnMut(Taker, f64) -> Result<u64>,
) -> Result<()> {
    takers.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut weight_left: f64 = takers.iter().map(|(_, weight)| weight).sum();
    for (taker, weight) in takers {
        budget -= spend(taker, budget * weight / weight_left.max(weight))? as f64;
        weight_left -= weight;
    }
    Ok(())
}

/// A guess at the size of a subtree, to compare with its siblings: it grows with the ways to fill
/// the blanks, and falls with each element that is a product and so has to associate.
fn promise(grid: &Grid) -> f64 {
    let n = grid.order();
    let choices = |a: u8| (0..n).map(move |b| grid.domain(Cell::new(a, b)).count_ones());
    let ways: f64 = (0..n).map(|a| choices(a).map(u64::from).product::<u64>() as f64).product();
    let products = select(n, |x| !grid.holders(x).is_empty()).count_ones();
    ways.sqrt().sqrt() / f64::from(1u32 << (2 * products))
}
