//! The second pass: both Cayley graphs, one length at a time, with no product in the universe.

use std::ops::Range;

use rayon::prelude::*;

use super::memory;
use super::relay::relay;
use super::tree::Tree;
use crate::semigroup::{NO_PREFIX, Step};
use crate::{Control, Element, Result};

/// The edges that one job fills.
const JOB_EDGES: usize = 1 << 14;

/// The edges of the right and the left graph, for letters that stand for `generators`.
pub(super) fn fill(
    tree: &Tree,
    generators: &[Element],
    control: &Control,
) -> Result<[Vec<Element>; 2]> {
    let (k, order) = (generators.len(), tree.steps.len());
    let [mut right, mut left] = [(); 2].map(|()| memory::zeroed(order * k));
    let levels = &tree.levels[..];
    let span = (JOB_EDGES / k).max(1);
    let mut firsts = start(tree, generators, &mut right, &mut left);
    let mut buffers = Vec::new();
    let mut reported = 0;
    for bounds in levels[1..].windows(4) {
        let [previous, start, end, next_end] = [0, 1, 2, 3].map(|at| bounds[at] as usize);
        for first in &mut firsts {
            *first = start
                + tree.steps[start..end].partition_point(|step| (step.prefix as usize) < *first);
        }
        let (right_known, right_new) = right[..end * k].split_at_mut(start * k);
        let (left_known, left_new) = left[..end * k].split_at_mut(start * k);
        let level = Level {
            tree,
            k,
            previous,
            start,
            children: end..next_end,
            firsts: &firsts,
            right: right_known,
            left: left_known,
        };
        relay(
            (end - start).div_ceil(span),
            &mut buffers,
            |job, rows| {
                level.deduce(start + job * span..end.min(start + (job + 1) * span), rows);
                control.check()
            },
            |job, rows| {
                rows.commit(right_new, job * span * k);
                Ok(())
            },
        )?;

        // If u = pb, then au = (ap)b.
        let right = &right[..];
        let fill_left = |(rows, steps): (&mut [Element], &[Step])| {
            for (row, step) in rows.chunks_exact_mut(k).zip(steps) {
                for (au, &ap) in row.iter_mut().zip(&left_known[step.prefix as usize * k..][..k]) {
                    *au = right[ap as usize * k + step.letter as usize];
                }
            }
        };
        let steps = &tree.steps[start..end];
        if steps.len() > 2 * span {
            left_new.par_chunks_mut(span * k).zip(steps.par_chunks(span)).for_each(fill_left);
        } else {
            fill_left((left_new, steps));
        }
        if end - reported > 4 * span {
            reported = end;
            control.report("filling the Cayley graphs", end as u64, Some(order as u64))?;
        }
    }
    Ok([right, left])
}

/// Fills the rows of the words of length 0 and 1. Returns the first element of length 1 whose
/// letter is at least each letter in turn, and then the end of that length.
fn start(
    tree: &Tree,
    generators: &[Element],
    right: &mut [Element],
    left: &mut [Element],
) -> Vec<usize> {
    let (k, start, end) = (generators.len(), tree.levels[1] as usize, tree.levels[2] as usize);
    right[..start * k].copy_from_slice(&generators[..start * k]);
    left[..start * k].copy_from_slice(&generators[..start * k]);
    let children = end..tree.levels.get(3).map_or(end, |&next_end| next_end as usize);
    for (word, product) in multiplied_out(tree, children, start..end) {
        right[word.prefix as usize * k + word.letter as usize] = product;
    }
    for u in start..end {
        for (a, &generator) in generators.iter().enumerate() {
            // A repeated generator acts as its first letter does, and the identity does nothing.
            right[u * k + a] = match generator as usize {
                identity if identity < start => u as Element,
                generator => right[u * k + tree.steps[generator].letter as usize],
            };
        }
    }
    for u in start..end {
        for (a, &generator) in generators.iter().enumerate() {
            left[u * k + a] = right[generator as usize * k + tree.steps[u].letter as usize];
        }
    }
    let first =
        |a: usize| tree.steps[start..end].partition_point(|step| (step.letter as usize) < a);
    (0..=k).map(|a| start + first(a)).collect()
}

/// The words with these prefixes that the first pass multiplied out, and their values.
fn multiplied_out(
    tree: &Tree,
    children: Range<usize>,
    prefixes: Range<usize>,
) -> impl Iterator<Item = (Step, Element)> {
    let before =
        |word: &Step, bound: usize| word.prefix == NO_PREFIX || (word.prefix as usize) < bound;
    let bounds = [prefixes.start, prefixes.end];
    let [first, last] = bounds.map(|bound| {
        children.start + tree.steps[children.clone()].partition_point(|word| before(word, bound))
    });
    let [from, to] =
        bounds.map(|bound| tree.rules.partition_point(|rule| before(&rule.word, bound)));
    let rules = tree.rules[from..to].iter().map(|rule| (rule.word, rule.element));
    tree.steps[first..last].iter().copied().zip(first as Element..).chain(rules)
}

/// The words of one length, and both graphs on all shorter words.
struct Level<'a> {
    tree: &'a Tree,
    k: usize,
    previous: usize,
    start: usize,
    children: Range<usize>,
    /// For each letter, where the words that begin with it start.
    firsts: &'a [usize],
    right: &'a [Element],
    left: &'a [Element],
}

/// An edge that leads where the edge labelled `letter` leads from `element`.
#[derive(Clone, Copy, Default)]
struct Echo {
    edge: u32,
    element: Element,
    letter: u32,
}

/// Some rows of the right graph, but for the edges that echo others of the same length.
#[derive(Default)]
struct Rows {
    edges: Vec<Element>,
    echoes: Vec<Echo>,
    /// Pairs of an edge here and an earlier edge of this length.
    pending: Vec<(usize, usize)>,
    pending_count: usize,
}

impl Level<'_> {
    /// If u = bs and sa = r, then ua = br. That is in the left graph if r is shorter than u.
    /// Otherwise r = tc, and ua = (bt)c is an earlier edge of the right graph.
    ///
    /// The loops do not branch on what they load, so that many cache misses overlap.
    fn deduce(&self, elements: Range<usize>, rows: &mut Rows) {
        let Level { tree, k, start, .. } = *self;
        let size = elements.len() * k;
        rows.edges.resize(size, 0);
        if rows.echoes.len() < size {
            rows.echoes.resize(size, Echo::default());
            rows.pending.resize(size, (0, 0));
        }
        let (edges, echoes, pending) =
            (&mut rows.edges[..], &mut rows.echoes[..], &mut rows.pending[..]);
        let mut count = 0;
        let first_letter = self.firsts.partition_point(|&first| first <= elements.start) - 1;
        for (b, run) in self.firsts.windows(2).enumerate().skip(first_letter) {
            if run[0] >= elements.end {
                break;
            }
            let (from, earlier) = (run[0].max(elements.start), count);
            let suffixes = &tree.suffixes[from..run[1].min(elements.end)];
            let mut edge = (from - elements.start) * k;
            for &suffix in suffixes {
                let products = &self.right[(self.previous + suffix as usize) * k..][..k];
                for (ua, &r) in edges[edge..][..k].iter_mut().zip(products) {
                    let is_shorter = (r as usize) < start;
                    *ua = self.left
                        [std::hint::select_unpredictable(is_shorter, r as usize, 0) * k + b];
                    echoes[count].edge = edge as u32;
                    echoes[count].element = r;
                    count += usize::from(!is_shorter);
                    edge += 1;
                }
            }
            for echo in &mut echoes[earlier..count] {
                let Step { prefix, letter } = tree.steps[echo.element as usize];
                (echo.element, echo.letter) = (self.left[prefix as usize * k + b], letter);
            }
        }
        let mut waiting = 0;
        for echo in &echoes[..count] {
            let source = echo.element as usize * k + echo.letter as usize;
            let (is_known, edge) = (source < start * k, echo.edge as usize);
            edges[edge] = self.right[std::hint::select_unpredictable(is_known, source, 0)];
            pending[waiting] = (edge, source.wrapping_sub(start * k));
            // An edge that was multiplied out is its own source.
            waiting += usize::from(!is_known & (source != elements.start * k + edge));
        }
        rows.pending_count = waiting;
        multiplied_out(tree, self.children.clone(), elements.clone()).for_each(
            |(word, product)| {
                edges[(word.prefix as usize - elements.start) * k + word.letter as usize] = product;
            },
        );
    }
}

impl Rows {
    /// Writes the rows at `offset` among those of their length. All before them are complete.
    fn commit(&self, level: &mut [Element], offset: usize) {
        level[offset..][..self.edges.len()].copy_from_slice(&self.edges);
        for &(edge, source) in &self.pending[..self.pending_count] {
            level[offset + edge] = level[source];
        }
    }
}
