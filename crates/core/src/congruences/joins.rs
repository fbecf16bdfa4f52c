//! All joins of some equivalences, each once.

use super::NONE;
use super::inner::Inner;
use crate::{Pacer, Result};

/// A join on the path of the search.
#[derive(Default)]
struct Frame {
    /// The least point in each point's class.
    least: Vec<u32>,
    /// The generators from `first` up to `next` are yet to be added, the last of them first.
    first: usize,
    next: usize,
    /// For each generator, an earlier one that adding it was seen to bring in, or `NONE`.
    brings: Vec<u32>,
}

/// Close-by-One: a generator may be added only if that brings in no earlier one. A failure is
/// remembered, as it recurs further down for as long as that earlier one is missing.
#[derive(Default)]
pub(super) struct Joins {
    /// The generators in use, each with its pair.
    allowed: Vec<(usize, [u32; 2])>,
    frames: Vec<Frame>,
    /// The number of frames on the path.
    depth: usize,
}

impl Joins {
    /// Starts from equality on `points` points, which [`next`](Self::next) does not give, with the
    /// congruences whose needs `class_of` meets.
    #[inline]
    pub fn start(&mut self, inner: &[Inner], points: usize, class_of: &[u32]) {
        self.allowed.clear();
        for (number, it) in inner.iter().enumerate() {
            if it.needs.iter().all(|&[x, y]| class_of[x as usize] == class_of[y as usize]) {
                self.allowed.push((number, it.pair));
            }
        }
        self.depth = usize::from(!self.allowed.is_empty());
        if self.depth > 0 {
            if self.frames.is_empty() {
                self.frames.push(Frame { least: (0..points as u32).collect(), ..Frame::default() });
            }
            let root = &mut self.frames[0];
            root.next = self.allowed.len();
            root.brings.clear();
            root.brings.resize(self.allowed.len(), NONE);
        }
    }

    /// Leaves out the joins that would be made from the last one.
    pub fn skip_coarser(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// The next join, as the least point in each point's class.
    #[inline]
    pub fn next(&mut self, inner: &[Inner], pacer: &mut Pacer) -> Result<Option<&[u32]>> {
        while self.depth > 0 {
            if self.frames.len() == self.depth {
                self.frames.push(Frame::default());
            }
            let (path, rest) = self.frames.split_at_mut(self.depth);
            let (parent, child) = (&mut path[self.depth - 1], &mut rest[0]);
            if parent.next == parent.first {
                self.depth -= 1;
                continue;
            }
            parent.next -= 1;
            let (added, (number, pair)) = (parent.next, self.allowed[parent.next]);
            let holds = |least: &[u32], [x, y]: [u32; 2]| least[x as usize] == least[y as usize];
            let brought = self.allowed.get(parent.brings[added] as usize);
            if holds(&parent.least, pair) || brought.is_some_and(|it| !holds(&parent.least, it.1)) {
                continue;
            }
            pacer.step(parent.least.len() + self.allowed.len())?;
            child.least.clone_from(&parent.least);
            merge(&mut child.least, &inner[number].merges);
            let is_new = |it: &(_, _)| holds(&child.least, it.1) && !holds(&parent.least, it.1);
            if let Some(earlier) = self.allowed[..added].iter().position(is_new) {
                parent.brings[added] = earlier as u32;
                continue;
            }
            child.brings.clone_from(&parent.brings);
            (child.first, child.next) = (added + 1, self.allowed.len());
            self.depth += 1;
            return Ok(Some(&self.frames[self.depth - 1].least));
        }
        Ok(None)
    }
}

/// Union-find in which each point's parent is at most that point, so that one pass flattens it.
fn merge(least: &mut [u32], pairs: &[[u32; 2]]) {
    for pair in pairs {
        let [x, y] = pair.map(|mut x| {
            while least[x as usize] != x {
                least[x as usize] = least[least[x as usize] as usize];
                x = least[x as usize];
            }
            x
        });
        least[x.max(y) as usize] = x.min(y);
    }
    (0..least.len()).for_each(|x| least[x] = least[least[x] as usize]);
}
