//! Definability in fragments of first-order logic, with and without modular predicates.
//!
//! The criteria are those of Pin's tutorial, part IX: McNaughton, Papert and Schützenberger for
//! FO; Barrington, Compton, Straubing and Thérien for FO with MOD; Thomas, Perrin and Pin for Σ1;
//! Simon and Thomas for BΣ1; Chaubard, Pin and Straubing for Σ1 and BΣ1 with MOD.

mod local;

use rustc_hash::FxHashMap;
use semicat_core::green::Green;
use semicat_core::{Control, Element, Error, Result, Semigroup, Word};

use crate::{Language, Separation, Stability, Stamp};

/// A fragment of first-order logic on words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    /// All first-order formulas, with the order on positions.
    Fo,
    /// The same, with the modular predicates.
    FoMod,
    /// Existential formulas.
    Sigma1,
    /// The same, with the modular predicates.
    Sigma1Mod,
    /// Boolean combinations of existential formulas.
    BSigma1,
    /// The same, with the modular predicates.
    BSigma1Mod,
    /// Boolean combinations of "starts with u", "ends with u" and "has the factor u".
    LocallyTestable,
    /// Boolean combinations of existential formulas with the order, the successor and both ends.
    DotDepthOne,
}

impl Logic {
    /// The logics that the syntactic monoid or its stamp decides. [`EVERY`](Self::EVERY) has all.
    pub const ALL: [Logic; 6] = {
        use Logic::*;
        [Fo, FoMod, Sigma1, Sigma1Mod, BSigma1, BSigma1Mod]
    };

    /// Every logic.
    pub const EVERY: &'static [Logic] = {
        use Logic::*;
        &[Fo, FoMod, Sigma1, Sigma1Mod, BSigma1, BSigma1Mod, LocallyTestable, DotDepthOne]
    };

    /// The key, the name, and the criterion as a subject and two predicates.
    fn texts(self) -> (&'static str, &'static str, &'static str, [&'static str; 2]) {
        let aperiodic = ["is aperiodic", "is not aperiodic"];
        let below_one = ["satisfies x <= 1", "does not satisfy x <= 1"];
        let (j_trivial, in_gj) =
            (["is J-trivial", "is not J-trivial"], ["is in gJ", "is not in gJ"]);
        match self {
            Logic::Fo => ("fo", "FO[<]", "syntactic monoid", aperiodic),
            Logic::FoMod => ("fo_mod", "FO[<,MOD]", "stable semigroup", aperiodic),
            Logic::Sigma1 => ("sigma1", "Σ1[<]", "ordered syntactic monoid", below_one),
            Logic::Sigma1Mod => ("sigma1_mod", "Σ1[<,MOD]", "ordered stable monoid", below_one),
            Logic::BSigma1 => ("bsigma1", "BΣ1[<]", "syntactic monoid", j_trivial),
            Logic::BSigma1Mod => ("bsigma1_mod", "BΣ1[<,MOD]", "derived category C_s", in_gj),
            Logic::LocallyTestable => {
                let local = ["is locally a semilattice", "is not locally a semilattice"];
                ("locally_testable", "loc. testable", "syntactic semigroup", local)
            }
            Logic::DotDepthOne => {
                let knast = ["satisfies Knast's identity", "does not satisfy Knast's identity"];
                ("dot_depth_one", "dot-depth 1", "syntactic semigroup", knast)
            }
        }
    }

    /// Its name as a field, such as `fo_mod`.
    pub fn key(self) -> &'static str {
        self.texts().0
    }

    /// Its name in print.
    pub fn name(self) -> &'static str {
        self.texts().1
    }

    /// What is true of exactly the languages that are `definable` in it, or of those that are not.
    pub fn criterion(self, definable: bool) -> String {
        let (_, _, subject, [yes, no]) = self.texts();
        format!("the {subject} {}", if definable { yes } else { no })
    }
}

/// Why a logic cannot define a language: an identity that it imposes, and words that break it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstruction {
    /// The identity.
    pub identity: &'static str,
    /// The word for each variable. With MOD, each length is a multiple of the stability index s;
    /// but in Knast's identity, |p| ≡ |r| ≡ -|q| ≡ -|t| modulo s.
    pub words: Vec<(&'static str, Word)>,
    /// The least words for the values of the two sides, and a context that tells them apart.
    pub separation: Separation,
    /// Whether the left side is the one that the separation accepts.
    pub left_is_accepted: bool,
    /// For FO, the elements of a largest group that stands in the way. Otherwise empty.
    pub group: Vec<Element>,
}

const APERIODIC: &str = "x^(w+1) = x^w";
const BELOW_ONE: &str = "x <= 1";
const R_TRIVIAL: &str = "(xy)^w x = (xy)^w";
const L_TRIVIAL: &str = "y(xy)^w = (xy)^w";
const KNAST: &str = "(pq)^w (rt)^w = (pq)^w pt(rt)^w";

/// Decides the logics for one language.
pub struct Definability<'a> {
    language: &'a Language,
    stamp: Stamp<'a>,
    monoid: &'a Semigroup,
    stability: Result<Stability<'a>>,
}

/// Elements with xy idempotent that show a monoid not to be J-trivial.
enum JFailure {
    /// x is R-equivalent to xy, but not equal to it.
    Right { x: Element, y: Element, xy: Element },
    /// y is L-equivalent to xy, but not equal to it.
    Left { x: Element, y: Element, xy: Element },
}

impl<'a> Definability<'a> {
    /// Computes the stability index.
    pub fn new(language: &'a Language, control: &Control) -> Definability<'a> {
        let stamp = language.stamp();
        let (monoid, stability) = (stamp.semigroup(), stamp.stability(control));
        Definability { language, monoid, stability, stamp }
    }

    /// Green's relations on the syntactic monoid.
    pub fn green(&self) -> &Green {
        self.monoid.green()
    }

    /// The powers of the alphabet, on which the logics with MOD depend.
    pub fn stability(&self) -> Result<&Stability<'a>> {
        self.stability.as_ref().map_err(Error::clone)
    }

    /// `None` exactly when the language is definable in `logic`.
    pub fn obstruction(&self, logic: Logic, control: &Control) -> Result<Option<Obstruction>> {
        self.monoid.green_within(control)?;
        let everything = || self.monoid.elements().collect::<Vec<_>>();
        let least_word = |x| Ok(self.stamp.word(x));
        let stable_word = |x| self.stable_word(x);
        match logic {
            Logic::Fo => self.group_in(&everything(), &least_word, control),
            Logic::FoMod => {
                self.group_in(&self.stability()?.stable_semigroup(), &stable_word, control)
            }
            // The order is stable, so the letters decide.
            Logic::Sigma1 => self.not_below_one(self.stamp.letters(), &least_word, control),
            Logic::Sigma1Mod => {
                self.not_below_one(&self.stability()?.stable_semigroup(), &stable_word, control)
            }
            Logic::BSigma1 => {
                let (identity, x, y, sides) = match self.j_failure(&everything())? {
                    None => return Ok(None),
                    Some(JFailure::Right { x, y, xy }) => (R_TRIVIAL, x, y, [x, xy]),
                    Some(JFailure::Left { x, y, xy }) => (L_TRIVIAL, x, y, [y, xy]),
                };
                let words = vec![("x", self.stamp.word(x)), ("y", self.stamp.word(y))];
                self.explain(identity, words, sides, control).map(Some)
            }
            Logic::BSigma1Mod => self.knast_failure(control),
            Logic::LocallyTestable => self.local_testability_failure(control),
            Logic::DotDepthOne => self.dot_depth_failure(control),
        }
    }

    /// A word for an element of the stable monoid, of length 0 or s.
    fn stable_word(&self, x: Element) -> Result<Word> {
        let stability = self.stability()?;
        let word = [0, stability.index()].into_iter().find_map(|k| stability.word_of_length(x, k));
        word.ok_or_else(|| failed_check("a stable element has no word of the stable length"))
    }

    /// Finds a context for the values of an identity's two sides, which confirms that they differ.
    fn explain(
        &self,
        identity: &'static str,
        words: Vec<(&'static str, Word)>,
        sides: [Element; 2],
        control: &Control,
    ) -> Result<Obstruction> {
        let [left, right] = sides.map(|side| self.stamp.word(side));
        let (separation, left_is_accepted) = match self.language.separate(&right, &left, control)? {
            Some(separation) => (Some(separation), false),
            None => (self.language.separate(&left, &right, control)?, true),
        };
        let separation =
            separation.ok_or_else(|| failed_check("no context separates two elements"))?;
        Ok(Obstruction { identity, words, separation, left_is_accepted, group: Vec::new() })
    }

    /// The maximal groups of a subsemigroup are its traces on those of the whole monoid.
    fn group_in(
        &self,
        subsemigroup: &[Element],
        word: &dyn Fn(Element) -> Result<Word>,
        control: &Control,
    ) -> Result<Option<Obstruction>> {
        let h_class = |x| self.green().h_class(x);
        let mut sizes = vec![0u32; self.monoid.order()];
        subsemigroup.iter().for_each(|&x| sizes[h_class(x) as usize] += 1);
        let with_identity = |&x: &Element| Some((x, self.green().identity_of(x)?));
        let moved = subsemigroup.iter().rev().filter_map(with_identity).filter(|(x, e)| x != e);
        let Some((x, e)) = moved.max_by_key(|&(x, _)| sizes[h_class(x) as usize]) else {
            return Ok(None);
        };
        let group = subsemigroup.iter().copied().filter(|&y| h_class(y) == h_class(x)).collect();
        let obstruction = self.explain(APERIODIC, vec![("x", word(x)?)], [x, e], control)?;
        Ok(Some(Obstruction { group, ..obstruction }))
    }

    fn not_below_one(
        &self,
        elements: &[Element],
        word: &dyn Fn(Element) -> Result<Word>,
        control: &Control,
    ) -> Result<Option<Obstruction>> {
        let order = self.language.order(control)?;
        let one =
            self.stamp.identity().ok_or_else(|| failed_check("the monoid has no identity"))?;
        for &x in elements {
            control.check()?;
            if !order.at_most(x, one) {
                return self.explain(BELOW_ONE, vec![("x", word(x)?)], [x, one], control).map(Some);
            }
        }
        Ok(None)
    }

    /// Tests the whole monoid, an eSe or the stable one, whose relations R and L are those of the whole:
    /// if xu = y and yv = x with |u| ≡ 0, then y·v(uv)^(s-1) = x with a length ≡ 0.
    fn j_failure(&self, submonoid: &[Element]) -> Result<Option<JFailure>> {
        let beside_idempotent = |class: &dyn Fn(Element) -> u32| {
            let idempotents = submonoid.iter().rev().filter(|&&e| self.green().is_idempotent(e));
            let first_in: FxHashMap<u32, Element> = idempotents.map(|&e| (class(e), e)).collect();
            submonoid
                .iter()
                .find_map(|&x| Some((x, *first_in.get(&class(x)).filter(|&&e| e != x)?)))
        };
        let factor = |is_factor: &dyn Fn(Element) -> bool| {
            let found = submonoid.iter().copied().find(|&z| is_factor(z));
            found.ok_or_else(|| failed_check("Green's relations in the stable monoid"))
        };
        if let Some((x, xy)) = beside_idempotent(&|x| self.green().r_class(x)) {
            let y = factor(&|y| self.monoid.product(x, y) == xy)?;
            return Ok(Some(JFailure::Right { x, y, xy }));
        }
        if let Some((y, xy)) = beside_idempotent(&|y| self.green().l_class(y)) {
            let x = factor(&|x| self.monoid.product(x, y) == xy)?;
            return Ok(Some(JFailure::Left { x, y, xy }));
        }
        Ok(None)
    }

    /// Tests Knast's identity in C_s with O(s|E|²) products, for the stable idempotents E.
    ///
    /// The identity says ef = p′t′, where e = (pq)^ω, p′ = ep, f = (rt)^ω and t′ = tf. For loops it
    /// says that the stable monoid is J-trivial. Given that, e has only one R-equivalent arrow p′
    /// to each object, so any walk within its R-class meets them all; and dually for f.
    fn knast_failure(&self, control: &Control) -> Result<Option<Obstruction>> {
        let stability = self.stability()?;
        let (s, stable) = (stability.index(), stability.stable_monoid());
        let failure = |words: [Word; 4], sides| {
            let words = ["p", "q", "r", "t"].into_iter().zip(words).collect();
            self.explain(KNAST, words, sides, control).map(Some)
        };
        match self.j_failure(&stable)? {
            Some(JFailure::Right { x, y, xy }) => {
                return failure(
                    [self.stable_word(x)?, self.stable_word(y)?, vec![], vec![]],
                    [xy, x],
                );
            }
            Some(JFailure::Left { x, y, xy }) => {
                return failure(
                    [vec![], vec![], self.stable_word(x)?, self.stable_word(y)?],
                    [xy, y],
                );
            }
            None => {}
        }
        let idempotents = || stable.iter().copied().filter(|&e| self.green().is_idempotent(e));
        if idempotents().count().saturating_mul(s) > control.memory() / 32 {
            return Err(Error::TooLarge(format!("C_{s} has too many regular arrows to compare")));
        }
        let right_step = |x| {
            let stays =
                |&(_, y): &(u32, Element)| self.green().r_class(y) == self.green().r_class(x);
            (0..).zip(self.stamp.right_multiples(x)).find(stays)
        };
        let left_step = |x| {
            let stays =
                |&(_, y): &(u32, Element)| self.green().l_class(y) == self.green().l_class(x);
            (0..).zip(self.stamp.left_multiples(x)).find(stays)
        };
        let rights: Vec<Cycle> =
            idempotents().filter_map(|e| Cycle::new(e, s, right_step)).collect();
        let lefts: Vec<Cycle> = idempotents().filter_map(|f| Cycle::new(f, s, left_step)).collect();
        let moving_lefts: Vec<&Cycle> = lefts.iter().filter(|cycle| cycle.moves()).collect();
        let all_lefts: Vec<&Cycle> = lefts.iter().collect();
        let mut pacer = control.pacer();
        for (done, right) in (0..).zip(&rights) {
            control.report("testing Knast's identity", done, Some(rights.len() as u64))?;
            for left in if right.moves() { &all_lefts } else { &moving_lefts } {
                pacer.step(s)?;
                let (e, f) = (right.elements[0], left.elements[0]);
                let ef = self.monoid.product(e, f);
                let pt = |i: usize| self.monoid.product(right.elements[i], left.elements[s - i]);
                let Some(i) = (1..s).find(|&i| pt(i) != ef) else { continue };
                let backwards: Word = left.letters.iter().rev().copied().collect();
                let ((p, q), (r, t)) = (right.letters.split_at(i), backwards.split_at(i));
                let p = [&self.stable_word(e)?[..], p].concat();
                let t = [t, &self.stable_word(f)?[..]].concat();
                return failure([p, q.to_vec(), r.to_vec(), t], [ef, pt(i)]);
            }
        }
        Ok(None)
    }
}

/// A walk of s steps within the R- or L-class of an idempotent, which leads back to it.
struct Cycle {
    elements: Vec<Element>,
    letters: Word,
}

impl Cycle {
    /// `None` for an identity that only the empty word gives, whose class has no edge.
    fn new(
        start: Element,
        s: usize,
        step: impl Fn(Element) -> Option<(u32, Element)>,
    ) -> Option<Cycle> {
        let mut cycle = Cycle { elements: vec![start], letters: Word::new() };
        for i in 0..s {
            let (letter, next) = step(cycle.elements[i])?;
            cycle.letters.push(letter);
            cycle.elements.push(next);
        }
        Some(cycle)
    }

    fn moves(&self) -> bool {
        self.elements.iter().any(|&x| x != self.elements[0])
    }
}

fn failed_check(what: &str) -> Error {
    Error::FailedCheck(what.to_owned())
}
