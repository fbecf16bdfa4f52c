//! Strongly connected components, by Tarjan's algorithm without recursion, in one array as in
//! Pearce (*A space-efficient algorithm for finding strongly connected components*, 2016).

use std::hint::select_unpredictable;

use crate::froidure_pin::memory;
use crate::{CayleyGraph, Element, Pacer, Result};

/// The components of a graph. No edge leaves component 0.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub(crate) of: Vec<u32>,
    pub(crate) sizes: Vec<u32>,
}

impl Components {
    /// For any graph. O(edges).
    pub(crate) fn new(graph: &CayleyGraph) -> Components {
        Pacer::unstopped(|pacer| {
            let mut search = Search::new(graph, pacer);
            (0..graph.order() as Element).try_for_each(|root| search.exhaust(root, |_| false))?;
            Ok(search.finish())
        })
    }

    pub(super) fn single(order: usize) -> Components {
        Components { of: vec![0; order], sizes: vec![order as u32] }
    }

    /// For one Cayley graph of a semigroup, given the `opposite` one. O(edges).
    ///
    /// A depth-first search waits for one cache miss after another. So it finds only one component
    /// in each large D-class, and the rest are its images, as Green's lemma says.
    pub(super) fn of_cayley_graph(
        graph: &CayleyGraph,
        opposite: &CayleyGraph,
        pacer: &Pacer,
    ) -> Result<Components> {
        const WORTH_TRANSLATING: usize = 8;
        let (mut search, mut across) = (Search::new(graph, pacer), Search::new(opposite, pacer));
        let mut class = Vec::new();
        // Edges mostly lead to longer words, so from the far end most searches stop at once.
        for root in (0..graph.order() as Element).rev() {
            search.begin(root);
            while let Some(start) = search.next_component(|_| false)? {
                let size = search.open.len() - start;
                if size < WORTH_TRANSLATING {
                    search.close(start);
                    continue;
                }
                // All closed elements lie in other D-classes, so they cannot lead back.
                let x = search.open[start];
                across.exhaust(x, |y| search.is_closed(y))?;
                class.clear();
                class.extend_from_slice(&search.open[start..]);
                search.close(start);
                let mut line = 0;
                while line < class.len() {
                    for (letter, &y) in opposite.row(class[line]).iter().enumerate() {
                        if across.state[y as usize] == across.state[x as usize]
                            && !search.is_closed(y)
                        {
                            let image = class.len();
                            class.extend_from_within(line..line + size);
                            class[image..]
                                .iter_mut()
                                .for_each(|z| *z = opposite.target(*z, letter));
                            label(&mut search.state, &mut search.sizes, &class[image..]);
                        }
                    }
                    line += size;
                    search.pacer.step(size + graph.letters())?;
                }
            }
        }
        Ok(search.finish())
    }
}

#[derive(Clone, Copy)]
struct Frame {
    vertex: Element,
    letter: u32,
    low: u32,
}

struct Search<'a> {
    graph: &'a CayleyGraph,
    /// 0 is unseen. An open vertex holds its height in `open`; a closed one holds the complement of
    /// its component's number, which is above every height.
    state: Vec<u32>,
    sizes: Vec<u32>,
    open: Vec<Element>,
    path: Vec<Frame>,
    pacer: Pacer<'a>,
}

#[inline]
fn label(state: &mut [u32], sizes: &mut Vec<u32>, component: &[Element]) {
    let closed = !(sizes.len() as u32);
    sizes.push(component.len() as u32);
    component.iter().for_each(|&x| state[x as usize] = closed);
}

impl<'a> Search<'a> {
    fn new(graph: &'a CayleyGraph, pacer: &Pacer<'a>) -> Self {
        let state = memory::zeroed(graph.order());
        Search {
            graph,
            state,
            sizes: Vec::new(),
            open: Vec::new(),
            path: Vec::new(),
            pacer: pacer.clone(),
        }
    }

    fn is_closed(&self, x: Element) -> bool {
        self.state[x as usize] as usize > self.open.len()
    }

    #[inline]
    fn begin(&mut self, vertex: Element) {
        if self.state[vertex as usize] == 0 {
            self.open.push(vertex);
            let low = self.open.len() as u32;
            self.state[vertex as usize] = low;
            self.path.push(Frame { vertex, letter: 0, low });
        }
    }

    /// Searches on until a component is complete, and says where in `open` it starts.
    #[inline(always)]
    fn next_component(&mut self, ignore: impl Fn(Element) -> bool) -> Result<Option<usize>> {
        'search: while let Some(top) = self.path.last_mut() {
            let mut low = top.low;
            let edges = &self.graph.row(top.vertex)[top.letter as usize..];
            if top.letter == 0 {
                self.pacer.step(edges.len())?;
                // The search will come back for each unseen neighbour, so fetch them all at once.
                for &next in edges {
                    let is_unseen = self.state[next as usize] == 0;
                    let row =
                        select_unpredictable(is_unseen, next, top.vertex) as usize * edges.len();
                    memory::prefetch(self.graph.targets(), row);
                    memory::prefetch(self.graph.targets(), row + edges.len() - 1);
                }
            }
            for (passed, &next) in (1..).zip(edges) {
                match self.state[next as usize] {
                    0 if ignore(next) => {}
                    0 => {
                        (top.letter, top.low) = (top.letter + passed, low);
                        self.begin(next);
                        continue 'search;
                    }
                    seen => low = low.min(seen),
                }
            }
            let is_root = low == self.state[top.vertex as usize];
            self.path.pop();
            match self.path.last_mut() {
                Some(parent) if !is_root => parent.low = parent.low.min(low),
                _ => return Ok(Some(low as usize - 1)),
            }
        }
        Ok(None)
    }

    #[inline]
    fn close(&mut self, start: usize) {
        label(&mut self.state, &mut self.sizes, &self.open[start..]);
        self.open.truncate(start);
    }

    /// Closes all that `root` leads to.
    fn exhaust(&mut self, root: Element, ignore: impl Fn(Element) -> bool) -> Result<()> {
        self.begin(root);
        while let Some(start) = self.next_component(&ignore)? {
            self.close(start);
        }
        Ok(())
    }

    fn finish(mut self) -> Components {
        self.state.iter_mut().for_each(|closed| *closed = !*closed);
        Components { of: self.state, sizes: self.sizes }
    }
}
