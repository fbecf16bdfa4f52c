//! Strongly connected components of a Cayley graph.

use crate::{CayleyGraph, Element};

/// The components, numbered so that every edge leads to an equal or a smaller number.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub(crate) of: Vec<u32>,
    pub(crate) sizes: Vec<u32>,
}

struct Frame {
    vertex: Element,
    letter: u32,
    low: u32,
}

impl Components {
    /// Tarjan's algorithm without recursion, in one array as in Pearce (2016). O(edges).
    pub(crate) fn new(graph: &CayleyGraph) -> Components {
        // 0 is unseen. An open vertex holds its height in `open`; a closed one holds the
        // complement of its component's number, which is above every height.
        let mut state = vec![0u32; graph.order()];
        let mut sizes = Vec::new();
        let mut open: Vec<Element> = Vec::new();
        let mut path: Vec<Frame> = Vec::new();
        // Edges mostly lead to longer words, so from the far end most searches stop at once.
        for root in (0..graph.order() as Element).rev() {
            if state[root as usize] != 0 {
                continue;
            }
            open.push(root);
            state[root as usize] = 1;
            let mut top = Frame { vertex: root, letter: 0, low: 1 };
            'search: loop {
                for &next in &graph.row(top.vertex)[top.letter as usize..] {
                    top.letter += 1;
                    let seen = state[next as usize];
                    if seen == 0 {
                        open.push(next);
                        let low = open.len() as u32;
                        state[next as usize] = low;
                        path.push(std::mem::replace(
                            &mut top,
                            Frame { vertex: next, letter: 0, low },
                        ));
                        continue 'search;
                    }
                    top.low = top.low.min(seen);
                }
                if top.low == state[top.vertex as usize] {
                    let closed = !(sizes.len() as u32);
                    let members = open.drain(top.low as usize - 1..);
                    sizes.push(members.len() as u32);
                    members.for_each(|x| state[x as usize] = closed);
                }
                let Some(parent) = path.pop() else { break };
                top = Frame { low: parent.low.min(top.low), ..parent };
            }
        }
        state.iter_mut().for_each(|closed| *closed = !*closed);
        Components { of: state, sizes }
    }
}
