//! A multiplication table, or some of its columns, as a graph for nauty.
//!
//! A permutation that preserves a generating set X, and every product sx with x in X, is an
//! automorphism. Each such product is a vertex of degree 3, so the graph has O(n|X|) edges.

use semicat_plugin::Result;

use crate::Poll;
use crate::cayley::Cayley;
use crate::colours::equalities;
use crate::group::Group;
use crate::nauty::Graph;

/// With every column and no colours.
pub fn of_table(cayley: &Cayley, poll: Poll) -> Result<Group> {
    let all: Vec<u32> = cayley.elements().collect();
    of(cayley, &vec![0; all.len()], &all, poll)
}

/// `multipliers` generate the semigroup. Automorphisms preserve that set, and the colours.
pub fn of(cayley: &Cayley, colour_of: &[u32], multipliers: &[u32], poll: Poll) -> Result<Group> {
    const MULTIPLIER: u8 = 0;
    const ELEMENT: u8 = 1;
    const RESULT: u8 = 2;
    const PRODUCT: u8 = 3;
    let (n, zero) = (cayley.order(), cayley.zero());
    let mut graph = Graph::with_capacity(2 * n + (n + 1) * multipliers.len());
    for x in cayley.elements() {
        graph.vertex(ELEMENT, u64::from(colour_of[x as usize]) << 1 | u64::from(zero == Some(x)));
    }
    let results = graph.copies(RESULT, 0..n as u32);
    let (mut column, mut row) = (Vec::new(), Vec::new());
    for &y in multipliers {
        let multiplier = graph.vertex(MULTIPLIER, colour_of[y as usize].into());
        graph.edge(y, multiplier);
        cayley.column(y, &mut column);
        cayley.row(y, &mut row);
        // A product that is left out is zero.
        for (x, &xy) in (0..).zip(&column).filter(|&(_, &xy)| zero != Some(xy)) {
            // nauty's refinement cannot see that two neighbours stand for one element.
            let pattern = equalities(x, y, xy, row[x as usize]);
            graph.triple(PRODUCT, pattern, [x, multiplier, results + xy]);
        }
    }
    graph.automorphisms(n, poll)
}
