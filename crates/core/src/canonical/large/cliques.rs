//! Counts of small cliques, which tell apart the vertices of most strongly regular graphs.

use super::super::mix::mix;
use super::TASK;
use crate::{Control, Result};

/// Larger graphs are left alone.
pub(super) const MAX_VERTICES: usize = 4096;

/// So are those in which the triangles on each arc, times the vertices, sum to more than this.
const MAX_WORK: u64 = 1 << 33;

/// A directed graph without loops, as a set of bits for each vertex.
pub(super) struct Digraph {
    len: usize,
    words: usize,
    bits: Vec<u64>,
}

impl Digraph {
    /// The graph with the arcs that `has_arc` accepts, or its complement if that has fewer.
    pub(super) fn sparser(len: usize, has_arc: impl Fn(usize, usize) -> bool) -> Digraph {
        let words = len.div_ceil(64);
        let pairs =
            || (0..len).flat_map(|x| (0..len).filter(move |&y| y != x).map(move |y| (x, y)));
        let wanted = 2 * pairs().filter(|&(x, y)| has_arc(x, y)).count() <= len * (len - 1);
        let mut bits = vec![0; len * words];
        for (x, y) in pairs() {
            bits[x * words + y / 64] |= u64::from(has_arc(x, y) == wanted) << (y % 64);
        }
        Digraph { len, words, bits }
    }

    fn successors(&self, x: usize) -> &[u64] {
        &self.bits[x * self.words..][..self.words]
    }

    /// For each vertex, a hash of what lies over its arcs: the number of common successors of the
    /// two ends, and of arcs among those. `None` if that is too much work.
    pub(super) fn signatures(&self, control: &Control) -> Result<Option<Vec<u64>>> {
        let mut work = 0;
        for x in 0..self.len {
            let row = self.successors(x);
            work += ones(row).map(|y| overlap(row, self.successors(y))).sum::<u64>();
            if work * self.len as u64 > MAX_WORK {
                return Ok(None);
            }
        }
        let mut signatures = vec![0u64; self.len];
        let mut common = Vec::with_capacity(self.words);
        for (x, signature) in signatures.iter_mut().enumerate() {
            control.report(TASK, x as u64, Some(self.len as u64))?;
            for y in ones(self.successors(x)) {
                common.clear();
                common
                    .extend(self.successors(x).iter().zip(self.successors(y)).map(|(a, b)| a & b));
                let arcs: u64 = ones(&common).map(|w| overlap(&common, self.successors(w))).sum();
                *signature = signature.wrapping_add(mix(overlap(&common, &common) << 32 | arcs));
            }
        }
        Ok(Some(signatures))
    }
}

fn overlap(a: &[u64], b: &[u64]) -> u64 {
    a.iter().zip(b).map(|(a, b)| u64::from((a & b).count_ones())).sum()
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(at, &word)| {
        let nonzero = |bits: u64| (bits != 0).then_some(bits);
        let remainders =
            std::iter::successors(nonzero(word), move |bits| nonzero(bits & (bits - 1)));
        remainders.map(move |bits| at * 64 + bits.trailing_zeros() as usize)
    })
}
