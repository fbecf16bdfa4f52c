//! Stamps, and what they make of the words of each length (Pin's tutorial, part IX).

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semicat_core::build::Built;
use semicat_core::elements::identity_element;
use semicat_core::identities::{Counterexample, Identity, Scope};
use semicat_core::{Control, Element, Error, Kind, Result, Semigroup, Word};

/// A bound on the time taken by a stability index, which can be exponential in the order.
const MAX_LENGTHS: usize = 1 << 20;

/// The morphism φ that sends each letter to one of the given generators of a semigroup.
#[derive(Clone)]
pub struct Stamp<'a> {
    built: &'a Built,
    identity: Option<Element>,
    /// The label of each letter in the Cayley graphs.
    labels: Vec<usize>,
}

impl<'a> Stamp<'a> {
    /// The stamp onto `built`, with a letter for each generator given.
    pub fn new(built: &'a Built) -> Stamp<'a> {
        let semigroup = built.structure().semigroup();
        let label = |x: &Element| semigroup.generators().iter().position(|a| a == x);
        let labels = built.given_generators().iter().filter_map(label).collect();
        Stamp { built, identity: identity_element(semigroup), labels }
    }

    pub(crate) fn semigroup(&self) -> &'a Semigroup {
        self.built.structure().semigroup()
    }

    /// The identity element, which a stamp onto a mere semigroup lacks.
    pub fn identity(&self) -> Option<Element> {
        self.identity
    }

    /// The image of each letter.
    pub fn letters(&self) -> &'a [Element] {
        self.built.given_generators()
    }

    /// x·φ(a) for each letter a.
    pub(crate) fn right_multiples(&self, x: Element) -> impl Iterator<Item = Element> {
        let row = self.semigroup().right().row(x);
        self.labels.iter().map(|&label| row[label])
    }

    /// φ(a)·x for each letter a.
    pub(crate) fn left_multiples(&self, x: Element) -> impl Iterator<Item = Element> {
        let row = self.semigroup().left().row(x);
        self.labels.iter().map(|&label| row[label])
    }

    /// The least word with image `x`.
    pub fn word(&self, x: Element) -> Word {
        if Some(x) == self.identity { Word::new() } else { self.built.word(x) }
    }

    /// The sets φ(A^k), up to the first that repeats. O(|A||M|) for each.
    pub fn stability(&self, control: &Control) -> Result<Stability<'a>> {
        if self.built.structure().kind() != Kind::Semigroup {
            return Err(Error::Invalid("a semigroupoid is not the image of a stamp".to_owned()));
        }
        let width = self.semigroup().order().div_ceil(64);
        let limit = MAX_LENGTHS.min(control.memory() / (16 * width + 256));
        let set_of = |members: &mut dyn Iterator<Item = Element>| {
            let mut set = vec![0u64; width];
            members.for_each(|x| set[x as usize / 64] |= 1 << (x % 64));
            Rc::<[u64]>::from(set)
        };
        let (mut images, mut length_of) = (Vec::new(), FxHashMap::default());
        let mut image = set_of(&mut self.letters().iter().copied());
        loop {
            if let Some(&threshold) = length_of.get(&image) {
                return Ok(Stability { stamp: self.clone(), images, threshold });
            }
            if images.len() == limit {
                let message = format!("the images of A^k do not repeat up to k = {limit}");
                return Err(Error::TooLarge(message));
            }
            control.report("powers of the alphabet", images.len() as u64, None)?;
            let next = set_of(&mut members(&image).flat_map(|x| self.right_multiples(x)));
            images.push(image.clone());
            length_of.insert(std::mem::replace(&mut image, next), images.len());
        }
    }

    /// Why `identity` fails when each variable stands for a letter, if it does.
    pub fn length_preserving_counterexample(
        &self,
        identity: &Identity,
        order: Option<&dyn Fn(Element, Element) -> bool>,
        control: &Control,
    ) -> Result<Option<Counterexample>> {
        let scope = Scope { range: Some(self.letters()), order };
        identity.counterexample_in(self.built.structure(), scope, control)
    }
}

fn members(set: &[u64]) -> impl Iterator<Item = Element> {
    (0..).zip(set).flat_map(|(at, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| at * 64 + rest.trailing_zeros())
    })
}

/// The sequence φ(A), φ(A²), …, which is periodic in the end.
pub struct Stability<'a> {
    stamp: Stamp<'a>,
    /// The distinct terms, as bit sets.
    images: Vec<Rc<[u64]>>,
    /// The least k whose term recurs.
    threshold: usize,
}

impl Stability<'_> {
    fn period(&self) -> usize {
        self.images.len() + 1 - self.threshold
    }

    fn set(&self, length: usize) -> &[u64] {
        let excess = length.saturating_sub(self.threshold);
        &self.images[length - 1 - excess + excess % self.period()]
    }

    /// The stability index: the least s ≥ 1 with φ(A^s) = φ(A^2s).
    pub fn index(&self) -> usize {
        self.threshold.next_multiple_of(self.period())
    }

    /// The images of the words of one length, in increasing order.
    pub fn image(&self, length: usize) -> Vec<Element> {
        match length {
            0 => self.stamp.identity.into_iter().collect(),
            _ => members(self.set(length)).collect(),
        }
    }

    /// φ(A^s), in increasing order.
    pub fn stable_semigroup(&self) -> Vec<Element> {
        self.image(self.index())
    }

    /// φ(A^s) with the identity, in increasing order.
    pub fn stable_monoid(&self) -> Vec<Element> {
        let mut elements = [self.image(0), self.stable_semigroup()].concat();
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    /// The number of arrows of the derived category C_s, for the stability index s.
    pub fn derived_category_order(&self) -> u64 {
        let s = self.index();
        let of_residue = |r: usize| -> u64 {
            let both = self.set(r).iter().zip(self.set(r + s));
            both.map(|(short, long)| u64::from((short | long).count_ones())).sum()
        };
        s as u64 * (self.stable_monoid().len() as u64 + (1..s).map(of_residue).sum::<u64>())
    }

    /// A word of exactly this length with image `x`, if there is one. O(length × |A||M|).
    pub fn word_of_length(&self, mut x: Element, length: usize) -> Option<Word> {
        if length == 0 {
            return (Some(x) == self.stamp.identity).then(Word::new);
        }
        let mut word = Word::with_capacity(length);
        for shorter in (1..length).rev() {
            let letter_to = |y| Some((y, self.stamp.right_multiples(y).position(|ya| ya == x)?));
            let (prefix, letter) = members(self.set(shorter)).find_map(letter_to)?;
            word.push(letter as u32);
            x = prefix;
        }
        word.push(self.stamp.letters().iter().position(|&a| a == x)? as u32);
        word.reverse();
        Some(word)
    }

    /// Why `identity` fails when all variables stand for words of one length, with the least
    /// such length, if it does.
    pub fn length_multiplying_counterexample(
        &self,
        identity: &Identity,
        order: Option<&dyn Fn(Element, Element) -> bool>,
        control: &Control,
    ) -> Result<Option<(usize, Counterexample)>> {
        let structure = self.stamp.built.structure();
        for length in 1..=self.images.len() {
            control.check()?;
            let scope = Scope { range: Some(&self.image(length)), order };
            if let Some(found) = identity.counterexample_in(structure, scope, control)? {
                return Ok(Some((length, found)));
            }
        }
        Ok(None)
    }
}
