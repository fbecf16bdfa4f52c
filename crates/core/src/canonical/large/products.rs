//! Products, rows and columns of a semigroup that may hold no table.

use std::borrow::Cow;

use crate::{CayleyGraph, Control, Element, Pacer, Result, Semigroup};

/// Words of this average length are cheap enough to multiply by.
const SHORT_WORD: usize = 32;

/// `element` is the generator `letter` times `suffix`.
struct LeftStep {
    element: Element,
    letter: u32,
    suffix: Option<Element>,
}

/// A semigroup prepared for many products.
pub(super) struct Products<'a> {
    /// The semigroup with the generators given.
    pub(super) given: &'a Semigroup,
    /// The same, with more generators if that makes long words short.
    shallow: Cow<'a, Semigroup>,
    /// A spanning tree of the left Cayley graph, parents first. Empty if the table is held.
    left_tree: Vec<LeftStep>,
}

impl<'a> Products<'a> {
    pub(super) fn new(given: &'a Semigroup, control: &Control) -> Result<Products<'a>> {
        let mut products = Products { given, shallow: Cow::Borrowed(given), left_tree: Vec::new() };
        if given.held_table().is_none() {
            products.left_tree = left_tree(given, &mut control.pacer())?;
            products.shorten_words(&mut control.pacer())?;
        }
        Ok(products)
    }

    pub(super) fn order(&self) -> usize {
        self.given.order()
    }

    #[inline]
    pub(super) fn product(&self, x: Element, y: Element) -> Element {
        self.shallow.product(x, y)
    }

    /// The product ax for every x. O(n).
    pub(super) fn row(&self, a: Element) -> Vec<Element> {
        match self.given.held_table() {
            Some(table) => table.row(a).iter().map(|&ax| ax.into()).collect(),
            None => self.given.row(a),
        }
    }

    /// The product xa for every x. O(n).
    pub(super) fn column(&self, a: Element) -> Vec<Element> {
        if self.given.held_table().is_some() {
            return self.given.elements().map(|x| self.given.product(x, a)).collect();
        }
        let mut column = vec![0; self.order()];
        for step in &self.left_tree {
            let rest = step.suffix.map_or(a, |suffix| column[suffix as usize]);
            column[step.element as usize] = self.given.left().target(rest, step.letter as usize);
        }
        column
    }

    /// A product is a walk as long as a word, which in a cyclic group is as long as the group.
    /// So factors of the longest word become generators for as long as that pays.
    fn shorten_words(&mut self, pacer: &mut Pacer) -> Result<()> {
        let mut length = total_word_length(&self.shallow);
        while length > (SHORT_WORD * self.order()) as u64 {
            let semigroup = &*self.shallow;
            let longest = semigroup.word(semigroup.shortlex()[self.order() - 1]);
            let factor = &longest[longest.len() / 2..][..longest.len() / 8];
            let start = semigroup.generators()[factor[0] as usize];
            let step = |x: Element, &letter: &u32| semigroup.right().target(x, letter as usize);
            let wider = self.with_generator(factor[1..].iter().fold(start, step), pacer)?;
            let shorter = total_word_length(&wider);
            if shorter > length - length / 8 {
                break;
            }
            (self.shallow, length) = (Cow::Owned(wider), shorter);
        }
        Ok(())
    }

    fn with_generator(&self, generator: Element, pacer: &mut Pacer) -> Result<Semigroup> {
        let widen = |graph: &CayleyGraph, extra: Vec<Element>| {
            let rows = (0..).zip(extra).flat_map(|(x, y)| graph.row(x).iter().copied().chain([y]));
            CayleyGraph::new(graph.letters() + 1, rows.collect()).expect("products are elements")
        };
        Semigroup::from_graphs(
            [self.shallow.generators(), &[generator]].concat(),
            widen(self.shallow.right(), self.column(generator)),
            widen(self.shallow.left(), self.row(generator)),
            pacer,
        )
    }
}

fn total_word_length(semigroup: &Semigroup) -> u64 {
    let mut lengths = vec![0u32; semigroup.order()];
    for &x in semigroup.shortlex() {
        lengths[x as usize] = 1 + semigroup.split_last(x).0.map_or(0, |p| lengths[p as usize]);
    }
    lengths.into_iter().map(u64::from).sum()
}

fn left_tree(semigroup: &Semigroup, pacer: &mut Pacer) -> Result<Vec<LeftStep>> {
    let mut seen = vec![false; semigroup.order()];
    let mut tree: Vec<LeftStep> = Vec::with_capacity(semigroup.order());
    let (mut suffix, mut row) = (None, semigroup.generators());
    for next in 0.. {
        for (letter, &element) in (0..).zip(row) {
            if !std::mem::replace(&mut seen[element as usize], true) {
                tree.push(LeftStep { element, letter, suffix });
            }
        }
        if tree.len() == semigroup.order() {
            break;
        }
        pacer.step(row.len())?;
        suffix = Some(tree[next].element);
        row = semigroup.left().row(tree[next].element);
    }
    Ok(tree)
}
