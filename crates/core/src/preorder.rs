//! The syntactic preorder of a subset, a bit to each pair (Froidure and Pin, §6).

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::Preimages;
use crate::elements::check_elements;
use crate::{CayleyGraph, Control, Element, Error, Pacer, Result, Semigroup};

/// A reflexive and transitive relation on `0..order`.
#[derive(Clone, Debug)]
pub struct Preorder {
    order: usize,
    /// Row u has bit v set when u ≤ v fails.
    failures: Vec<u64>,
}

/// A semigroup modulo a congruence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quotient {
    /// The quotient, on the images of the same generators.
    pub semigroup: Semigroup,
    /// The image of each element.
    pub class_of: Vec<Element>,
    /// For each class, the element with the least word.
    pub representatives: Vec<Element>,
}

impl Preorder {
    /// u ≤ v when xvy ∈ P implies xuy ∈ P, for all x and y in S¹.
    ///
    /// O(|A||S|²) time and at most 2.5 bits a pair.
    pub fn syntactic(
        semigroup: &Semigroup,
        subset: &[Element],
        control: &Control,
    ) -> Result<Preorder> {
        Preorder::of_actions(&[semigroup.right(), semigroup.left()], subset, control)
    }

    /// u ≤ v when every path that leads from v into `subset` also does so from u.
    ///
    /// The graphs share their vertices, and a path may mix them. Failure spreads backwards from
    /// the pairs (outside, inside), and each pair is handled once.
    pub fn of_actions(
        graphs: &[&CayleyGraph],
        subset: &[Element],
        control: &Control,
    ) -> Result<Preorder> {
        let order = graphs.first().map_or(0, |graph| graph.order());
        if graphs.iter().any(|graph| graph.order() != order) {
            return Err(Error::Invalid("the graphs differ in size".to_owned()));
        }
        check(order, subset, control)?;
        let (mut moves, mut pacer) = (Vec::new(), control.pacer());
        for graph in graphs {
            for letter in 0..graph.letters() {
                pacer.step(order)?;
                moves.push(Preimages::new(graph, letter));
            }
        }
        let mut spread = Spread::new(order);
        let mut bits = SparseBits::new(order);
        subset.iter().for_each(|&v| bits.insert(v));
        for u in (0..order as Element).filter(|&u| !bits.contains(u)) {
            pacer.step(bits.used.len())?;
            spread.mark(u, &bits);
        }
        let (mut batch, mut done, mut next_report) = (Vec::new(), 0, 0);
        while let Some(ua) = spread.take(&mut batch) {
            for preimages in moves.iter().filter(|preimages| !preimages.of(ua).is_empty()) {
                bits.clear();
                batch.iter().flat_map(|&va| preimages.of(va)).for_each(|&v| bits.insert(v));
                preimages.of(ua).iter().for_each(|&u| spread.mark(u, &bits));
                pacer.step(batch.len() + preimages.of(ua).len() * bits.used.len())?;
            }
            pacer.step(moves.len())?;
            done += batch.len() as u64;
            if done >= next_report {
                control.report("comparing pairs", done, Some((order * order) as u64))?;
                next_report = done + (1 << 18);
            }
        }
        Ok(Preorder { order, failures: spread.marked })
    }

    /// The least preorder that holds `pairs` and is kept by multiplication on either side.
    ///
    /// O(|A||S|²) for the products, then O(|S|³/64) for Warshall's transitive closure.
    pub fn generated(
        semigroup: &Semigroup,
        pairs: &[[Element; 2]],
        control: &Control,
    ) -> Result<Preorder> {
        let (order, width) = (semigroup.order(), semigroup.order().div_ceil(64));
        check(order, pairs.as_flattened(), control)?;
        let mut spread = Spread::new(order);
        let (mut bits, mut batch) = (SparseBits::new(order), Vec::new());
        for [u, v] in semigroup.elements().map(|x| [x, x]).chain(pairs.iter().copied()) {
            bits.clear();
            bits.insert(v);
            spread.mark(u, &bits);
        }
        while let Some(u) = spread.take(&mut batch) {
            control.check()?;
            for graph in [semigroup.right(), semigroup.left()] {
                for (a, &ua) in graph.row(u).iter().enumerate() {
                    bits.clear();
                    batch.iter().for_each(|&v| bits.insert(graph.target(v, a)));
                    spread.mark(ua, &bits);
                }
            }
        }
        let mut holds = spread.marked;
        for via in 0..order {
            control.report("closing the order", via as u64, Some(order as u64))?;
            let above = holds[via * width..][..width].to_vec();
            for row in
                holds.chunks_exact_mut(width).filter(|row| row[via / 64] >> (via % 64) & 1 == 1)
            {
                row.iter_mut().zip(&above).for_each(|(word, more)| *word |= more);
            }
        }
        bits.clear();
        semigroup.elements().for_each(|x| bits.insert(x));
        holds.iter_mut().zip(bits.words.iter().cycle()).for_each(|(word, all)| *word ^= all);
        Ok(Preorder { order, failures: holds })
    }

    fn row(&self, u: Element) -> &[u64] {
        let width = self.order.div_ceil(64);
        &self.failures[u as usize * width..][..width]
    }

    /// Whether u ≤ v.
    #[inline]
    pub fn at_most(&self, u: Element, v: Element) -> bool {
        self.row(u)[v as usize / 64] >> (v % 64) & 1 == 0
    }

    /// The number of pairs with u ≤ v, equal ones included.
    pub fn pairs(&self) -> usize {
        let failures: usize = self.failures.iter().map(|word| word.count_ones() as usize).sum();
        self.order * self.order - failures
    }

    /// The quotient of `semigroup` by u ≤ v ≤ u. Fails unless that is a congruence on it. Its
    /// classes are ordered as their representatives are.
    pub fn quotient(&self, semigroup: &Semigroup) -> Result<Quotient> {
        let invalid =
            || Error::Invalid("the preorder gives no congruence on the semigroup".to_owned());
        if semigroup.order() != self.order {
            return Err(invalid());
        }
        let mut class_of_row = FxHashMap::default();
        let mut class_of = vec![0; self.order];
        let mut representatives = Vec::new();
        for &x in semigroup.shortlex() {
            class_of[x as usize] = *class_of_row.entry(self.row(x)).or_insert_with(|| {
                representatives.push(x);
                representatives.len() as Element - 1
            });
        }
        let class = |&x: &Element| class_of[x as usize];
        let image = |graph: &CayleyGraph| {
            let targets = representatives.iter().flat_map(|&x| graph.row(x)).map(class);
            let image = CayleyGraph::new(graph.letters(), targets.collect())?;
            let agrees = |x: Element| {
                graph.row(x).iter().map(class).eq(image.row(class(&x)).iter().copied())
            };
            if semigroup.elements().all(agrees) { Ok(image) } else { Err(invalid()) }
        };
        let generators = semigroup.generators().iter().map(class).collect();
        let semigroup = Semigroup::from_graphs(
            generators,
            image(semigroup.right())?,
            image(semigroup.left())?,
            &mut Control::default().pacer(),
        )?;
        Ok(Quotient { semigroup, class_of, representatives })
    }

    /// The Hasse diagram of `elements`, no two of them equivalent: the pairs u < v with none of
    /// them between.
    pub fn covers(&self, elements: &[Element]) -> Vec<(Element, Element)> {
        Pacer::unstopped(|pacer| self.paced_covers(elements, pacer))
    }

    /// As [`covers`](Self::covers), stopping when `control` says.
    pub fn covers_within(
        &self,
        elements: &[Element],
        control: &Control,
    ) -> Result<Vec<(Element, Element)>> {
        self.paced_covers(elements, &mut control.pacer())
    }

    fn paced_covers(
        &self,
        elements: &[Element],
        pacer: &mut Pacer,
    ) -> Result<Vec<(Element, Element)>> {
        // Lower elements fail fewer comparisons, so this lists each before all above it.
        let mut ascending = elements.to_vec();
        ascending.sort_by_cached_key(|&u| self.row(u).iter().map(|w| w.count_ones()).sum::<u32>());
        let mut covers = Vec::new();
        for &u in elements {
            let mut open: Vec<u64> = self.row(u).iter().map(|word| !word).collect();
            pacer.step(ascending.len())?;
            for &v in &ascending {
                if v != u && open[v as usize / 64] >> (v % 64) & 1 == 1 {
                    pacer.step(open.len())?;
                    covers.push((u, v));
                    open.iter_mut().zip(self.row(v)).for_each(|(open, fails)| *open &= fails);
                }
            }
        }
        Ok(covers)
    }
}

fn check(order: usize, elements: &[Element], control: &Control) -> Result<()> {
    check_elements(order, elements)?;
    let bytes = order.saturating_mul(order.div_ceil(64)).saturating_mul(20);
    control.check_memory(bytes, format_args!("a preorder on {order} elements"))
}

/// A bit set that lists its non-zero words, so that a nearly empty one is quick to read.
#[derive(Clone)]
struct SparseBits {
    words: Vec<u64>,
    used: Vec<u32>,
}

impl SparseBits {
    fn new(len: usize) -> SparseBits {
        SparseBits { words: vec![0; len.div_ceil(64)], used: Vec::new() }
    }

    fn contains(&self, x: Element) -> bool {
        self.words[x as usize / 64] >> (x % 64) & 1 == 1
    }

    #[inline]
    fn insert(&mut self, x: Element) {
        self.insert_word(x / 64, 1 << (x % 64));
    }

    #[inline]
    fn insert_word(&mut self, at: u32, bits: u64) {
        let word = &mut self.words[at as usize];
        if *word == 0 {
            self.used.push(at);
        }
        *word |= bits;
    }

    fn clear(&mut self) {
        self.used.drain(..).for_each(|at| self.words[at as usize] = 0);
    }

    fn drain_into(&mut self, members: &mut Vec<Element>) {
        for at in self.used.drain(..) {
            let mut word = std::mem::take(&mut self.words[at as usize]);
            while word != 0 {
                members.push(at * 64 + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}

/// Marked pairs, and those of them whose neighbours are yet to be marked.
struct Spread {
    marked: Vec<u64>,
    unsent: Vec<SparseBits>,
    /// The rows of `unsent` that are not empty.
    queue: VecDeque<Element>,
}

impl Spread {
    fn new(order: usize) -> Spread {
        let unsent = vec![SparseBits::new(order); order];
        Spread { marked: vec![0; order * order.div_ceil(64)], unsent, queue: VecDeque::new() }
    }

    /// A row with unsent pairs, whose columns replace the contents of `batch`.
    fn take(&mut self, batch: &mut Vec<Element>) -> Option<Element> {
        let u = self.queue.pop_front()?;
        batch.clear();
        self.unsent[u as usize].drain_into(batch);
        Some(u)
    }

    /// Marks (u, v) for each v in `columns`.
    #[inline]
    fn mark(&mut self, u: Element, columns: &SparseBits) {
        let width = columns.words.len();
        let row = &mut self.marked[u as usize * width..][..width];
        let unsent = &mut self.unsent[u as usize];
        for &at in &columns.used {
            let new = columns.words[at as usize] & !row[at as usize];
            if new != 0 {
                row[at as usize] |= new;
                if unsent.used.is_empty() {
                    self.queue.push_back(u);
                }
                unsent.insert_word(at, new);
            }
        }
    }
}
