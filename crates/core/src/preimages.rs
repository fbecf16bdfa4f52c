//! The edges of a Cayley graph, read backwards.

use crate::{CayleyGraph, Element};

/// The inverse of one letter's action.
pub struct Preimages {
    starts: Vec<u32>,
    sources: Vec<Element>,
}

impl Preimages {
    /// Sorts the edges labelled `letter` by their targets. O(vertices).
    pub fn new(graph: &CayleyGraph, letter: usize) -> Preimages {
        let vertices = 0..graph.order() as Element;
        let mut starts = vec![0; graph.order() + 1];
        vertices.clone().for_each(|x| starts[graph.target(x, letter) as usize] += 1);
        (1..starts.len()).for_each(|x| starts[x] += starts[x - 1]);
        let mut sources = vec![0; graph.order()];
        for x in vertices.rev() {
            let start = &mut starts[graph.target(x, letter) as usize];
            *start -= 1;
            sources[*start as usize] = x;
        }
        Preimages { starts, sources }
    }

    /// The vertices that the letter sends to `x`.
    #[inline]
    pub fn of(&self, x: Element) -> &[Element] {
        &self.sources[self.starts[x as usize] as usize..self.starts[x as usize + 1] as usize]
    }
}
