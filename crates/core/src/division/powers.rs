//! The search for a direct power of B that A divides, or an identity that shows that there is none.
//!
//! A lies in the variety of B exactly when words in its generators that agree under every
//! assignment in B agree in A too. All |B|ᵏ assignments are far too many, so the search keeps a
//! few. If two words agree under those and differ in A, either they form an identity of B, or a
//! counterexample joins the assignments. If no words do, A divides the power of B that they index.

use std::collections::hash_map::Entry;
use std::iter::successors;

use rustc_hash::FxHashMap;

use super::laws::parse;
use super::{Membership, checked_map};
use crate::identities::{Counterexample, Identity, Scope};
use crate::{Control, Element, Error, Result, Semigroup, Structure, Word};

pub(super) struct PowerSearch<'a> {
    a: &'a Structure,
    b: &'a Structure,
    control: &'a Control,
    /// Each gives a value in B to every generator of A.
    assignments: Vec<Vec<Element>>,
    /// Pairs of words that differ in A, and under one of the assignments.
    refuted: Vec<[Word; 2]>,
}

enum Listing {
    /// Words that differ in A, and under no assignment.
    Clash([Word; 2]),
    Complete,
    Unfinished,
}

impl<'a> PowerSearch<'a> {
    pub fn new(a: &'a Structure, b: &'a Structure, control: &'a Control) -> PowerSearch<'a> {
        PowerSearch { a, b, control, assignments: Vec::new(), refuted: Vec::new() }
    }

    /// `None` if it needs more than `effort` steps. What it has learnt is kept.
    pub fn run(&mut self, mut effort: u64) -> Result<Option<Membership>> {
        let a = self.a.semigroup();
        loop {
            let words = match self.list(&mut effort)? {
                Listing::Unfinished => return Ok(None),
                Listing::Clash(words) => words,
                Listing::Complete => {
                    let tuple =
                        |letter: usize| self.assignments.iter().map(|it| it[letter]).collect();
                    let images = a.generators().iter().enumerate();
                    let generators = Vec::from_iter(images.map(|(letter, &x)| (tuple(letter), x)));
                    checked_map(self.a, self.b, &generators, self.control)?;
                    return Ok(Some(Membership::Inside(generators)));
                }
            };
            let (identity, letters) = identity_of(&words)?;
            let Some(values) = self.counterexample_in_b(&identity)? else {
                let sides = words.each_ref().map(|word| value(a, a.generators(), word));
                if sides[0] == sides[1] {
                    return Err(Error::FailedCheck(format!("{identity} should fail")));
                }
                let assignment = letters.iter().map(|&it| a.generators()[it as usize]).collect();
                let identity = Box::new(identity);
                return Ok(Some(Membership::Outside { identity, assignment, sides }));
            };
            // The other letters repeat a value, so that they generate nothing more.
            let mut assignment = vec![values[0]; a.generators().len()];
            letters.iter().zip(values).for_each(|(&letter, x)| assignment[letter as usize] = x);
            self.assignments.push(assignment);
            self.refuted.push(words);
            self.drop_needless();
        }
    }

    /// Any counterexample is correct, but one that generates little keeps the listing short. So it
    /// looks first in the subgroups, which are all that a group can need, and then from the bottom
    /// up. A large semigroup is sampled first, or a variable would dwell long on its first values.
    fn counterexample_in_b(&self, identity: &Identity) -> Result<Option<Vec<Element>>> {
        let b = self.b.semigroup();
        let (green, order) = (b.green_within(self.control)?, b.d_order(self.control)?);
        let bottom_up = || order.top_down().iter().rev().copied();
        let a_is_group = self.a.semigroup().green_within(self.control)?.h_count() == 1;
        let idempotents = bottom_up().filter_map(|d| green.idempotents_of(d).first());
        let groups = idempotents.filter(|_| a_is_group).map(|&e| green.h_members(e).to_vec());
        let strides =
            successors(Some(b.order().div_ceil(16)), |&it| (it > 1).then(|| it.div_ceil(4)));
        let samples = strides.map(|stride| {
            bottom_up().flat_map(|d| green.members(d)).copied().step_by(stride).collect()
        });
        for range in groups.chain(samples) {
            let scope = Scope { range: Some(&range), ..Scope::default() };
            if let Some(Counterexample::Values { assignment, .. }) =
                identity.counterexample_in(self.b, scope, self.control)?
            {
                return Ok(Some(assignment));
            }
        }
        Ok(None)
    }

    /// Drops each assignment without which all the pairs so far are still told apart.
    fn drop_needless(&mut self) {
        let b = self.b.semigroup();
        let told_apart = |assignment: &Vec<Element>| -> Vec<usize> {
            let differs = |[u, v]: &[Word; 2]| value(b, assignment, u) != value(b, assignment, v);
            (0..self.refuted.len()).filter(|&pair| differs(&self.refuted[pair])).collect()
        };
        let all: Vec<Vec<usize>> = self.assignments.iter().map(told_apart).collect();
        let mut witnesses = vec![0; self.refuted.len()];
        all.iter().flatten().for_each(|&pair| witnesses[pair] += 1);
        let mut is_needed = all.iter().map(|pairs| {
            let is_needed = pairs.iter().any(|&pair| witnesses[pair] == 1);
            pairs.iter().for_each(|&pair| witnesses[pair] -= usize::from(!is_needed));
            is_needed
        });
        self.assignments.retain(|_| is_needed.next().unwrap_or(true));
    }

    /// Lists the values of words under all the assignments at once, from the shortest words on.
    fn list(&self, effort: &mut u64) -> Result<Listing> {
        /// A word, as its first letter and the number of the rest, and its values.
        struct Listed {
            letter: u32,
            rest: Option<u32>,
            in_a: Element,
            in_b: Box<[Element]>,
        }
        let (a, b, mut pacer) = (self.a.semigroup(), self.b.semigroup(), self.control.pacer());
        let width = self.assignments.len();
        // The check of the result holds as much again.
        let most = (self.control.memory() / (192 + 12 * width)).min(u32::MAX as usize);
        let (mut listed, mut numbers) = (Vec::<Listed>::new(), FxHashMap::default());
        let mut rest: Option<u32> = None;
        loop {
            let work = a.generators().len() * (1 + width);
            pacer.step(8 * work)?;
            let Some(left) = effort.checked_sub(work as u64) else {
                return Ok(Listing::Unfinished);
            };
            *effort = left;
            for (letter, &generator) in a.generators().iter().enumerate() {
                let firsts = self.assignments.iter().map(|assignment| assignment[letter]);
                let (in_a, in_b): (_, Box<[Element]>) = match rest.map(|it| &listed[it as usize]) {
                    None => (generator, firsts.collect()),
                    Some(rest) => (
                        a.left().target(rest.in_a, letter),
                        firsts.zip(&rest.in_b).map(|(x, &y)| b.product(x, y)).collect(),
                    ),
                };
                let letter = letter as u32;
                match numbers.entry(in_b) {
                    Entry::Vacant(_) if listed.len() == most => {
                        return Err(Error::TooLarge(format!(
                            "more than {most} elements of a direct power would have to be listed"
                        )));
                    }
                    Entry::Vacant(place) => {
                        listed.push(Listed { letter, rest, in_a, in_b: place.key().clone() });
                        place.insert(listed.len() as u32 - 1);
                    }
                    Entry::Occupied(known) if listed[*known.get() as usize].in_a != in_a => {
                        let word = |from: Option<u32>| {
                            let numbers = successors(from, |&it| listed[it as usize].rest);
                            numbers.map(|it| listed[it as usize].letter)
                        };
                        let longer = [letter].into_iter().chain(word(rest)).collect();
                        return Ok(Listing::Clash([word(Some(*known.get())).collect(), longer]));
                    }
                    Entry::Occupied(_) => {}
                }
            }
            let next = rest.map_or(0, |it| it + 1);
            if next as usize == listed.len() {
                return Ok(Listing::Complete);
            }
            rest = Some(next);
        }
    }
}

fn value(semigroup: &Semigroup, assignment: &[Element], word: &[u32]) -> Element {
    let factors = word.iter().rev().map(|&letter| assignment[letter as usize]);
    factors.reduce(|rest, first| semigroup.product(first, rest)).unwrap_or_default()
}

/// The identity that equates two words, and the letter that each of its variables stands for.
fn identity_of(words: &[Word; 2]) -> Result<(Identity, Vec<u32>)> {
    const NAMES: [&str; 6] = ["x", "y", "z", "t", "u", "v"];
    let mut letters = Vec::new();
    for letter in words.iter().flatten() {
        letters.extend((!letters.contains(letter)).then_some(*letter));
    }
    let power = |run: &[u32]| {
        let number = letters.iter().take_while(|&&letter| letter != run[0]).count();
        match letters.len() <= NAMES.len() {
            true => format!("{}^{}", NAMES[number], run.len()),
            false => format!("x_{}^{}", number + 1, run.len()),
        }
    };
    let sides =
        words.each_ref().map(|word| Vec::from_iter(word.chunk_by(u32::eq).map(power)).join("*"));
    Ok((parse(&sides.join(" = "))?, letters))
}
