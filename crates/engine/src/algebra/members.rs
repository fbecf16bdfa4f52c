//! What the listings of ideals and subsemigroups share.

use semicat_core::subsemigroups::Subsemigroup;
use serde::Serialize;

use super::values::Lists;
use super::{Class, Derived, List, Shown};
use crate::{Control, Element, Error, Input, Result, json};

/// An ideal, a factor or a subsemigroup, in a listing.
#[doc = example!(
    "let input = engine.input(\"T(3)\")?;"
    "let ideal = engine.ideals(&input, &Default::default())?.nth(1).unwrap()?;"
    "assert_eq!((ideal.number, ideal.elements.length, ideal.quotient.unwrap().order), (2, 21, 7));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Member {
    /// Its place in the listing, from 1.
    pub number: usize,
    /// What it is.
    #[serde(flatten)]
    pub derived: Derived,
    /// Elements that generate it as a semigroup. Those of a factor leave out its zero.
    pub generators: List<Shown>,
    /// Its elements. Those of a factor leave out its zero.
    pub elements: List<Shown>,
    /// For an ideal or a factor: the fewest elements that generate the ideal as an ideal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ideal_generators: Option<List<Shown>>,
    /// For an ideal of a semigroup: the Rees quotient.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quotient: Option<Class>,
    /// For a maximal subsemigroup: the elements that it lacks, which lie in one D-class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub removed: Option<List<Shown>>,
    /// In a listing up to isomorphism: the number of members of its class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copies: Option<u64>,
}

impl Member {
    /// `elements` says what the elements of `derived`, but for a last zero, are in the parent.
    pub(super) fn new(
        number: usize,
        derived: Derived,
        elements: &[Element],
        lists: &Lists,
    ) -> Member {
        let own = derived.structure.semigroup().generators().iter();
        let generators: Vec<Element> =
            own.filter_map(|&a| elements.get(a as usize)).copied().collect();
        Member {
            number,
            derived,
            generators: lists.elements(&generators),
            elements: lists.elements(elements),
            ideal_generators: None,
            quotient: None,
            removed: None,
            copies: None,
        }
    }

    /// The subsemigroup of `input` on `elements`.
    pub(super) fn part(
        number: usize,
        input: &Input,
        elements: Vec<Element>,
        lists: &Lists,
        control: &Control,
    ) -> Result<Member> {
        let part = Subsemigroup::on(input.structure(), elements, control)?;
        let derived = Derived::part(input, &lists.notation, &part, control)?;
        Ok(Member::new(number, derived, &part.elements, lists))
    }
}

/// A listing, whose members are each worked out when they are reached.
#[doc = example!(
    "let input = engine.input(\"S3\")?;"
    "let members = engine.subsemigroups(&input, &Default::default())?;"
    "assert_eq!(members.len(), 6);"
    "assert_eq!(members.pick(5)?.derived.class.name, Some(\"C3\"));"
)]
pub struct Members<'a, M = Member> {
    numbers: std::ops::Range<usize>,
    member: Box<dyn FnMut(usize) -> Result<M> + 'a>,
}

impl<'a, M> Members<'a, M> {
    /// `member` is given each item that is asked for, and its number from 1.
    pub(super) fn new<T: 'a>(
        mut items: impl ExactSizeIterator<Item = T> + 'a,
        member: impl Fn(usize, T) -> Result<M> + 'a,
    ) -> Self {
        let (numbers, mut passed) = (1..items.len() + 1, 0);
        let member = move |number: usize| {
            let item = items.nth(number - 1 - std::mem::replace(&mut passed, number));
            member(number, item.ok_or_else(|| Error::refused("the listing ended early"))?)
        };
        Members { numbers, member: Box::new(member) }
    }

    /// The member with this number, of those that are still to come.
    pub fn pick(mut self, number: usize) -> Result<M> {
        if !self.numbers.contains(&number) {
            let cause = match self.numbers.is_empty() {
                true => "the listing is empty".to_owned(),
                false => {
                    format!("they run from {} to {}", self.numbers.start, self.numbers.end - 1)
                }
            };
            return Err(Error::refused(format!("there is no number {number}: {cause}")));
        }
        (self.member)(number)
    }
}

impl<M> Iterator for Members<'_, M> {
    type Item = Result<M>;

    fn next(&mut self) -> Option<Result<M>> {
        self.numbers.next().map(&mut self.member)
    }

    fn nth(&mut self, skipped: usize) -> Option<Result<M>> {
        self.numbers.nth(skipped).map(&mut self.member)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<M> ExactSizeIterator for Members<'_, M> {}

/// The length of a listing, found without making it.
#[doc = example!(
    "let counted = engine.count_ideals(&engine.input(\"Null(7)\")?, &Default::default())?;"
    "assert_eq!(counted.count, 64u8.into());"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MemberCount {
    /// The number of members.
    #[serde(serialize_with = "json::big")]
    pub count: num_bigint::BigUint,
}
