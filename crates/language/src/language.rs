//! A regular language with its ordered syntactic monoid.

use semicat_core::build::Built;
use semicat_core::description::{Generators, Images, TypedTransformation};
use semicat_core::preorder::Preorder;
use semicat_core::universe::Generated;
use semicat_core::{Control, Description, Element, Error, Result, Word};

use crate::regex::Regex;
use crate::{Dfa, Stamp};

/// A regular language: its letters, its minimal automaton and its syntactic monoid.
pub struct Language {
    alphabet: Vec<String>,
    automaton: Dfa,
    monoid: Built,
}

/// A context that tells two words u and v apart: prefix·u·suffix is in the language, and
/// prefix·v·suffix is not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Separation {
    /// What comes before.
    pub prefix: Word,
    /// The word u.
    pub accepted: Word,
    /// The word v.
    pub rejected: Word,
    /// What comes after.
    pub suffix: Word,
}

pub(crate) fn minimal_automaton(
    description: &Description,
    control: &Control,
) -> Option<Result<(Vec<String>, Dfa)>> {
    match description {
        Description::Regex { pattern, alphabet } => {
            let regex = Regex::parse(pattern, alphabet.as_deref());
            Some(regex.and_then(|regex| Ok((regex.alphabet(), regex.automaton(control)?))))
        }
        Description::Automaton(automaton) => {
            Some(Dfa::new(automaton, control).map(|dfa| (automaton.alphabet.clone(), dfa)))
        }
        _ => None,
    }
}

pub(crate) fn transition_monoid(automaton: &Dfa) -> Result<Generated> {
    Generated::built_in(&Generators::Transformations(automaton.actions()), true)
}

impl Language {
    /// The language of a regular expression or an automaton. `None` for any other description.
    pub fn new(description: &Description, control: &Control) -> Option<Result<Language>> {
        Some(minimal_automaton(description, control)?.and_then(|(alphabet, automaton)| {
            let monoid = Built::generated(&transition_monoid(&automaton)?, control)?;
            Ok(Language { alphabet, automaton, monoid })
        }))
    }

    /// The name of each letter.
    pub fn alphabet(&self) -> &[String] {
        &self.alphabet
    }

    /// The minimal automaton.
    pub fn automaton(&self) -> &Dfa {
        &self.automaton
    }

    /// The syntactic monoid, as the maps that words induce on the automaton's states.
    pub fn monoid(&self) -> &Built {
        &self.monoid
    }

    /// The syntactic monoid, in a form that can be exported and built again.
    pub fn monoid_description(&self) -> Description {
        let generators = Generators::Transformations(self.automaton.actions());
        Description::Generated { generators, monoid: true }
    }

    /// The syntactic semigroup: the images of the words that are not empty, in increasing order.
    pub fn semigroup(&self) -> Vec<Element> {
        let (stamp, monoid) = (self.stamp(), self.monoid.structure());
        let gives_one = |x| stamp.right_multiples(x).any(|xa| Some(xa) == stamp.identity());
        let has_one = monoid.elements().any(gives_one);
        monoid.elements().filter(|&x| has_one || Some(x) != stamp.identity()).collect()
    }

    /// The map on the automaton's states that an element of the monoid is.
    pub fn action(&self, x: Element) -> Images {
        let word = self.monoid.word(x);
        (0..self.automaton.states() as u32).map(|state| self.automaton.run(state, &word)).collect()
    }

    /// The syntactic stamp.
    pub fn stamp(&self) -> Stamp<'_> {
        Stamp::new(&self.monoid)
    }

    /// The elements whose words are in the language, in increasing order.
    pub fn image(&self) -> Vec<Element> {
        // Each word is one letter on from its prefix, so none is spelt out.
        let (semigroup, dfa) = (self.monoid.structure().semigroup(), &self.automaton);
        let words: Vec<Word> =
            semigroup.generators().iter().map(|&a| self.monoid.word(a)).collect();
        let mut states = vec![0; semigroup.order()];
        for &x in semigroup.shortlex() {
            let (prefix, letter) = semigroup.split_last(x);
            states[x as usize] = dfa.run(prefix.map_or(0, |p| states[p as usize]), &words[letter]);
        }
        semigroup.elements().filter(|&x| dfa.is_accepting(states[x as usize])).collect()
    }

    /// The syntactic order. O(|A||Q|²) for the states Q.
    pub fn order(&self, control: &Control) -> Result<SyntacticOrder<'_>> {
        let (graph, accepting) = (self.automaton.transitions(), self.automaton.accepting());
        let states = Preorder::of_actions(&[graph], &accepting, control)?;
        Ok(SyntacticOrder { automaton: &self.automaton, stamp: self.stamp(), states })
    }

    /// A context in which `accepted` gives a word of the language and `rejected` does not. There is
    /// one exactly when `rejected` is not below `accepted` in the syntactic order.
    pub fn separate(
        &self,
        accepted: &[u32],
        rejected: &[u32],
        control: &Control,
    ) -> Result<Option<Separation>> {
        let dfa = &self.automaton;
        if !dfa.reads(accepted) || !dfa.reads(rejected) {
            return Err(Error::Invalid("a word's letter is not in the alphabet".to_owned()));
        }
        let ends = |state| (dfa.run(state, accepted), dfa.run(state, rejected));
        let differ = |p, q| dfa.is_accepting(p) && !dfa.is_accepting(q);
        let mut pacer = control.pacer();
        let start = |state| pacer.step(accepted.len() + rejected.len()).map(|()| ends(state));
        let starts = (0..dfa.states() as u32).map(start).collect::<Result<Vec<_>>>()?;
        let Some((state, suffix)) = dfa.least_word(starts, differ, control)? else {
            return Ok(None);
        };
        let prefix = dfa.least_word([(0, 0)], |p, _| p as usize == state, control)?;
        let (accepted, rejected) = (accepted.to_vec(), rejected.to_vec());
        Ok(prefix.map(|(_, prefix)| Separation { prefix, accepted, rejected, suffix }))
    }

    /// The derived category C_n, whose arrows from i to j are the images of the words of length
    /// j - i modulo n. Each object is a copy of the automaton's states.
    pub fn derived_category(&self, n: u32, control: &Control) -> Result<Description> {
        if n == 0 {
            return Err(Error::Invalid("the derived category C_n needs n ≥ 1".to_owned()));
        }
        // Every pair of objects has an arrow.
        let limit = control.max_elements(8 * (self.automaton.states() + self.alphabet.len()));
        if u64::from(n).pow(2) > limit as u64 {
            return Err(Error::TooLarge(format!("C_{n} has more than {limit} arrows")));
        }
        // Each of the generators is held as a map on the states of all objects.
        let factors = [n as usize, self.alphabet.len() + 1, n as usize, self.automaton.states()];
        let bytes = factors.into_iter().fold(size_of::<u32>(), usize::saturating_mul);
        control.check_memory(bytes, format_args!("C_{n}"))?;
        let actions = self.automaton.actions();
        let identity: Vec<u32> = (0..self.automaton.states() as u32).collect();
        let arrow =
            |source, target, map: &[u32]| TypedTransformation { source, target, map: map.into() };
        let letters =
            (0..n).flat_map(|i| actions.iter().map(move |map| arrow(i, (i + 1) % n, map)));
        let arrows = letters.chain((0..n).map(|i| arrow(i, i, &identity))).collect();
        Ok(Description::Generated {
            generators: Generators::TypedTransformations(arrows),
            monoid: false,
        })
    }
}

/// u ≤ v when xvy ∈ L implies xuy ∈ L, for all words x and y.
pub struct SyntacticOrder<'a> {
    automaton: &'a Dfa,
    stamp: Stamp<'a>,
    /// p ≤ q when p accepts every word that q does.
    states: Preorder,
}

impl SyntacticOrder<'_> {
    /// Whether u ≤ v. O(|Q|) times the length of their words.
    pub fn at_most(&self, u: Element, v: Element) -> bool {
        let (u, v, dfa) = (self.stamp.word(u), self.stamp.word(v), self.automaton);
        (0..dfa.states() as u32).all(|q| self.states.at_most(dfa.run(q, &u), dfa.run(q, &v)))
    }
}
