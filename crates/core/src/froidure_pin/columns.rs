//! The left Cayley graph while it is being filled.

use std::ops::Range;

use rayon::prelude::*;

use super::memory;
use crate::Element;
use crate::semigroup::Step;

/// The elements in a block: one page of memory for each letter.
const BLOCK: usize = 1024;

/// Edges in blocks of elements, and letter by letter within each block.
///
/// The words that begin with b read only the edges labelled b. Kept together, these fit the cache
/// when the whole graph does not.
pub(super) struct Columns {
    letters: usize,
    edges: Vec<Element>,
}

#[inline(always)]
fn place(letters: usize, x: usize, letter: usize) -> usize {
    (x / BLOCK * letters + letter) * BLOCK + x % BLOCK
}

/// The edges with one label.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    letters: usize,
    edges: &'a [Element],
}

impl Column<'_> {
    #[inline(always)]
    pub fn get(self, x: Element) -> Element {
        self.edges[place(self.letters, x as usize, 0)]
    }

    #[inline(always)]
    pub fn prefetch(self, x: Element) {
        memory::prefetch(self.edges, place(self.letters, x as usize, 0));
    }
}

impl Columns {
    pub fn new(order: usize, letters: usize) -> Columns {
        Columns { letters, edges: memory::zeroed(order.next_multiple_of(BLOCK) * letters) }
    }

    #[inline(always)]
    pub fn column(&self, letter: usize) -> Column<'_> {
        Column { letters: self.letters, edges: &self.edges[letter * BLOCK..] }
    }

    #[inline(always)]
    pub fn set(&mut self, x: usize, letter: usize, target: Element) {
        self.edges[place(self.letters, x, letter)] = target;
    }

    /// Fills the edges of the words of one length, above 1: if u = pb, then au = (ap)b.
    pub fn fill(&mut self, level: Range<usize>, steps: &[Step], right: &[Element]) {
        let k = self.letters;
        let product = |ap: Element, step: &Step| right[ap as usize * k + step.letter as usize];
        // The first block may hold shorter words too, so it cannot be handed out.
        let is_large = level.len() * k > 1 << 15;
        let shared =
            if is_large { level.start.next_multiple_of(BLOCK).min(level.end) } else { level.end };
        for a in 0..k {
            for (u, step) in (level.start..).zip(&steps[level.start..shared]) {
                self.set(u, a, product(self.column(a).get(step.prefix), step));
            }
        }
        if shared < level.end {
            let (known, new) = self.edges.split_at_mut(shared * k);
            let blocks =
                new.par_chunks_mut(BLOCK * k).zip(steps[shared..level.end].par_chunks(BLOCK));
            blocks.for_each(|(block, steps)| {
                for (a, column) in block.chunks_exact_mut(BLOCK).enumerate() {
                    let earlier = Column { letters: k, edges: &known[a * BLOCK..] };
                    for (ap, step) in column.iter_mut().zip(steps) {
                        *ap = earlier.get(step.prefix);
                        memory::prefetch(right, *ap as usize * k + step.letter as usize);
                    }
                    column.iter_mut().zip(steps).for_each(|(au, step)| *au = product(*au, step));
                }
            });
        }
    }

    /// The same edges element by element, turned in place.
    pub fn into_rows(mut self, order: usize) -> Vec<Element> {
        let k = self.letters;
        let turn = |copy: &mut Vec<Element>, block: &mut [Element]| {
            copy.clear();
            copy.extend_from_slice(block);
            let columns = copy.as_chunks::<BLOCK>().0;
            for (x, row) in (0..BLOCK.min(order)).zip(block.chunks_exact_mut(k)) {
                row.iter_mut().zip(columns).for_each(|(edge, column)| *edge = column[x]);
            }
        };
        if order > 32 * BLOCK {
            self.edges.par_chunks_mut(BLOCK * k).for_each_init(Vec::new, turn);
        } else {
            self.edges.chunks_mut(BLOCK * k).for_each(|block| turn(&mut Vec::new(), block));
        }
        self.edges.truncate(order * k);
        self.edges.shrink_to_fit();
        self.edges
    }
}
