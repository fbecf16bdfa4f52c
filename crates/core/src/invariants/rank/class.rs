//! What a set generates inside one J-class, given everything above that class.

use rustc_hash::FxHashMap;

use crate::green::Green;
use crate::{Control, Element, Result, Semigroup};

/// For each J-class that holds a generator, its elements pa with both p and a strictly above it.
pub(in crate::invariants) struct Entries(std::collections::BTreeMap<u32, Vec<Element>>);

impl Entries {
    /// O(|A||S|), but only the elements above some generator are looked at twice.
    pub fn new(semigroup: &Semigroup, green: &Green) -> Entries {
        let classes: Vec<u32> = semigroup.generators().iter().map(|&a| green.d_class(a)).collect();
        let mut entries = Entries(classes.iter().map(|&d| (d, Vec::new())).collect());
        let mut wanted = vec![0u64; semigroup.order().div_ceil(64)];
        for x in entries.0.keys().flat_map(|&d| green.members(d)) {
            wanted[*x as usize / 64] |= 1 << (x % 64);
        }
        for p in semigroup.elements() {
            for (&x, &letter_class) in semigroup.right().row(p).iter().zip(&classes) {
                if wanted[x as usize / 64] >> (x % 64) & 1 == 1 {
                    let d = green.d_class(x);
                    if d != letter_class && d != green.d_class(p) {
                        wanted[x as usize / 64] ^= 1 << (x % 64);
                        entries.0.entry(d).or_default().push(x);
                    }
                }
            }
        }
        entries
    }

    /// The other classes follow from those above them.
    pub fn classes_with_letters(&self) -> impl Iterator<Item = u32> {
        self.0.keys().copied()
    }

    pub fn of(&self, d: u32) -> &[Element] {
        self.0.get(&d).map_or(&[], Vec::as_slice)
    }
}

/// One J-class, on which the generators above it act from both sides.
pub(in crate::invariants) struct JClass<'a> {
    pub(super) semigroup: &'a Semigroup,
    pub(super) green: &'a Green,
    pub(super) d: u32,
    pub(super) members: &'a [Element],
    /// The letters from other classes that keep some member in this one.
    pub(super) outer: Vec<usize>,
    pub(super) entries: &'a [Element],
    /// Each member's place in `members`, unless the class is so large that a set may as well
    /// have a bit for every element.
    places: Option<FxHashMap<Element, u32>>,
}

/// The members of a J-class that follow from the classes above and from `chosen`.
#[derive(Clone)]
pub(in crate::invariants) struct Closure {
    pub(super) chosen: Vec<Element>,
    words: Vec<Vec<u32>>,
    pub(super) found: Vec<Element>,
    pub(super) bits: Vec<u64>,
}

impl<'a> JClass<'a> {
    pub fn new(semigroup: &'a Semigroup, green: &'a Green, entries: &'a Entries, d: u32) -> Self {
        let (members, egg_box) = (green.members(d), green.egg_box(d));
        let acts = |&letter: &usize| {
            let columns = (0..egg_box.shape().columns).map(|j| egg_box.cell(0, j)[0]);
            let rows = (0..egg_box.shape().rows).map(|i| egg_box.cell(i, 0)[0]);
            let right = columns.map(|x| semigroup.right().target(x, letter));
            let left = rows.map(|x| semigroup.left().target(x, letter));
            green.d_class(semigroup.generators()[letter]) != d
                && right.chain(left).any(|x| green.d_class(x) == d)
        };
        let outer = (0..semigroup.generators().len()).filter(acts).collect();
        let is_small = members.len() < semigroup.order() / 64;
        let places = is_small.then(|| members.iter().copied().zip(0..).collect());
        JClass { semigroup, green, d, members, outer, entries: entries.of(d), places }
    }

    pub(super) fn holds(&self, x: Element) -> bool {
        self.green.d_class(x) == self.d
    }

    /// A number below [`places`](Self::places) that tells a member from the others.
    #[inline]
    pub(super) fn place(&self, x: Element) -> Option<usize> {
        match &self.places {
            Some(places) => places.get(&x).map(|&place| place as usize),
            None => self.holds(x).then_some(x as usize),
        }
    }

    pub(super) fn places(&self) -> usize {
        self.places.as_ref().map_or(self.semigroup.order(), FxHashMap::len)
    }

    /// The letters whose generators lie in the class.
    pub(super) fn letters(&self) -> impl Iterator<Item = (usize, Element)> {
        self.semigroup.generators().iter().copied().enumerate().filter(|&(_, a)| self.holds(a))
    }

    pub(super) fn has(&self, closure: &Closure, x: Element) -> bool {
        self.place(x).is_some_and(|place| closure.bits[place / 64] >> (place % 64) & 1 == 1)
    }

    #[inline]
    fn insert(&self, closure: &mut Closure, x: Element) {
        if let Some(place) = self.place(x)
            && closure.bits[place / 64] >> (place % 64) & 1 == 0
        {
            closure.bits[place / 64] |= 1 << (place % 64);
            closure.found.push(x);
        }
    }

    pub fn is_all(&self, closure: &Closure) -> bool {
        closure.found.len() == self.members.len()
    }

    /// The members that are products of elements strictly above the class.
    pub fn inherited(&self) -> Closure {
        let bits = vec![0; self.places().div_ceil(64)];
        let mut closure =
            Closure { chosen: Vec::new(), words: Vec::new(), found: Vec::new(), bits };
        self.entries.iter().for_each(|&x| self.insert(&mut closure, x));
        self.close_under(self.semigroup.right(), &mut closure, 0);
        closure
    }

    fn close_under(&self, graph: &crate::CayleyGraph, closure: &mut Closure, mut next: usize) {
        while let Some(&x) = closure.found.get(next) {
            self.outer.iter().for_each(|&letter| self.insert(closure, graph.target(x, letter)));
            next += 1;
        }
    }

    /// Chooses the member `x` too, unless it already follows.
    pub fn extend(&self, closure: &mut Closure, x: Element, control: &Control) -> Result<()> {
        if self.has(closure, x) {
            return Ok(());
        }
        let (right, old) = (self.semigroup.right(), closure.found.len());
        let has_table = self.semigroup.held_table().is_some();
        closure.chosen.push(x);
        closure.words.push(if has_table { Vec::new() } else { self.semigroup.word(x) });
        // A product starts with outer letters and a chosen element, or with an entry.
        self.insert(closure, x);
        self.close_under(self.semigroup.left(), closure, old);
        let mut next = 0;
        while let Some(&y) = closure.found.get(next).filter(|_| !self.is_all(closure)) {
            if next % 1024 == 0 {
                control.check()?;
            }
            let mut first_factor = closure.chosen.len() - 1;
            if next >= old {
                first_factor = 0;
                self.outer.iter().for_each(|&letter| self.insert(closure, right.target(y, letter)));
            }
            for factor in first_factor..closure.chosen.len() {
                let product = match has_table {
                    true => self.semigroup.product(y, closure.chosen[factor]),
                    false => right.follow(y, &closure.words[factor]),
                };
                self.insert(closure, product);
            }
            next += 1;
        }
        Ok(())
    }
}
