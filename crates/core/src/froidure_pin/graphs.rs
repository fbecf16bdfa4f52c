//! The second pass: both Cayley graphs, one length at a time, with no product in the universe.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::columns::Columns;
use super::memory::{self, LOOK_AHEAD, prefetch};
use super::relay::relay;
use super::tree::Tree;
use crate::semigroup::{NO_PREFIX, Step};
use crate::{Control, Element, Result};

/// The edges that one job fills.
const JOB_EDGES: usize = 1 << 13;

/// The edges of the right and the left graph, for letters that stand for `generators`.
pub(super) fn fill(
    tree: &Tree,
    generators: &[Element],
    control: &Control,
) -> Result<[Vec<Element>; 2]> {
    let (k, order) = (generators.len(), tree.steps.len());
    let (mut right, mut left) = (memory::touched(order * k), Columns::new(order, k));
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
        let level = Level {
            tree,
            k,
            previous,
            start,
            children: end..next_end,
            firsts: &firsts,
            right: right_known,
            left: &left,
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
        left.fill(start..end, &tree.steps, &right);
        if end - reported > 4 * span {
            reported = end;
            control.report("filling the Cayley graphs", end as u64, Some(order as u64))?;
        }
    }
    Ok([right, left.into_rows(order)])
}

/// Fills the rows of the words of length 0 and 1. Returns the first element of length 1 whose
/// letter is at least each letter in turn, and then the end of that length.
fn start(
    tree: &Tree,
    generators: &[Element],
    right: &mut [Element],
    left: &mut Columns,
) -> Vec<usize> {
    let (k, start, end) = (generators.len(), tree.levels[1] as usize, tree.levels[2] as usize);
    right[..start * k].copy_from_slice(&generators[..start * k]);
    (0..start * k).for_each(|a| left.set(0, a, generators[a]));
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
            left.set(u, a, right[generator as usize * k + tree.steps[u].letter as usize]);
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
    left: &'a Columns,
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
    /// The loops do not branch on what they load, and fetch ahead, so that cache misses overlap.
    fn deduce(&self, elements: Range<usize>, rows: &mut Rows) {
        let Level { tree, k, start, .. } = *self;
        rows.edges.clear();
        for &suffix in &tree.suffixes[elements.clone()] {
            rows.edges
                .extend(self.right[(self.previous + suffix as usize) * k..][..k].iter().copied());
        }
        let size = rows.edges.len();
        if rows.echoes.len() < size {
            rows.echoes.resize(size, Echo::default());
            rows.pending.resize(size, (0, 0));
        }
        let (edges, mut count) = (&mut rows.edges[..], 0);
        let first_letter = self.firsts.partition_point(|&first| first <= elements.start) - 1;
        for (b, run) in self.firsts.windows(2).enumerate().skip(first_letter) {
            if run[0] >= elements.end {
                break;
            }
            let [from, to] = [run[0], run[1]]
                .map(|u| (u.clamp(elements.start, elements.end) - elements.start) * k);
            count += self.multiply_on_left(b, &mut edges[..to], from, &mut rows.echoes[count..]);
        }
        let (echoes, pending, mut waiting) = (&rows.echoes[..count], &mut rows.pending[..], 0);
        let source = |echo: &Echo| echo.element as usize * k + echo.letter as usize;
        for (at, echo) in echoes.iter().enumerate() {
            echoes.get(at + LOOK_AHEAD).inspect(|later| prefetch(self.right, source(later)));
            let (is_known, edge) = (source(echo) < start * k, echo.edge as usize);
            edges[edge] = self.right[select_unpredictable(is_known, source(echo), 0)];
            pending[waiting] = (edge, source(echo).wrapping_sub(start * k));
            // An edge that was multiplied out is its own source.
            waiting += usize::from(!is_known & (source(echo) != elements.start * k + edge));
        }
        rows.pending_count = waiting;
        multiplied_out(tree, self.children.clone(), elements.clone()).for_each(
            |(word, product)| {
                edges[(word.prefix as usize - elements.start) * k + word.letter as usize] = product;
            },
        );
    }

    /// Replaces each r in `edges[from..]` by br, or else lists its echo. Returns how many it listed.
    fn multiply_on_left(
        &self,
        b: usize,
        edges: &mut [Element],
        from: usize,
        echoes: &mut [Echo],
    ) -> usize {
        let (start, steps, left) = (self.start, &self.tree.steps[..], self.left.column(b));
        let if_shorter = |r: Element| select_unpredictable((r as usize) < start, r, 0);
        let mut count = 0;
        for edge in from..edges.len() {
            edges.get(edge + LOOK_AHEAD).inspect(|&&later| left.prefetch(if_shorter(later)));
            let r = edges[edge];
            edges[edge] = left.get(if_shorter(r));
            echoes[count] = Echo { edge: edge as u32, element: r, letter: 0 };
            count += usize::from(r as usize >= start);
        }
        for echo in &mut echoes[..count] {
            Step { prefix: echo.element, letter: echo.letter } = steps[echo.element as usize];
            left.prefetch(echo.element);
        }
        echoes[..count].iter_mut().for_each(|echo| echo.element = left.get(echo.element));
        count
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
