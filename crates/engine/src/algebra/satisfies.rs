//! Identities and inequalities, in a semigroup, an ordered quotient or a stamp.

use semicat_core::build::Built;
use semicat_core::identities::{self, Identity, Scope};
use semicat_core::preorder::Preorder;
use semicat_core::universe::Generated;
use semicat_core::{Semigroup, Word};
use semicat_language::{Language, Stamp};
use serde::Serialize;

use super::notation::split_at_commas;
use super::values::object;
use super::{Notation, Shown, Style};
use crate::{Control, Element, Engine, Error, Input, Kind, Result, Structure};

/// What the variables of an identity stand for.
#[doc = example!(
    "let mut options = SatisfiesOptions::default();"
    "options.range = Range::Letters;"
    "let law = engine.parse_identity(\"x = y\")?;"
    "assert!(engine.satisfies(&engine.input(\"C(3)\")?, &[law], &options)?[0].holds);"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Range {
    /// Any elements.
    #[default]
    Elements,
    /// Generators: the identity is length-preserving.
    Letters,
    /// Words of one length: the identity is length-multiplying.
    WordsOfEqualLength,
}

/// Where identities are tested. A language has its syntactic order, unless another is given.
#[doc = example!(
    "let mut options = SatisfiesOptions::default();"
    "options.order = vec![\"1 <= 2\".into()];"
    "let law = engine.parse_identity(\"xy <= x\")?;"
    "assert!(engine.satisfies(&engine.input(\"Chain(2)\")?, &[law], &options)?[0].holds);"
)]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SatisfiesOptions {
    /// Lists of elements. The ordered quotient by their syntactic preorder is tested.
    pub subset: Vec<String>,
    /// Lists of pairs such as `a<=b`, which generate the order. It excludes `subset`.
    pub order: Vec<String>,
    /// What the variables stand for.
    pub range: Range,
    /// How elements are shown.
    pub style: Style,
}

/// Whether one structure satisfies one identity.
#[doc = example!(
    "let law = engine.parse_identity(\"xy = yx\")?;"
    "assert!(!engine.satisfies(&engine.input(\"S3\")?, &[law], &Default::default())?[0].holds);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Satisfaction {
    /// What the source calls the structure.
    pub name: Option<String>,
    /// Its position in the source, from 1.
    pub record: u64,
    /// The identity, in normal form.
    pub identity: String,
    /// Whether it holds.
    pub holds: bool,
    /// Where it fails, unless that is for want of an identity element or a zero.
    pub counterexample: Option<Counterexample>,
    /// Why it fails, in words.
    pub reason: Option<String>,
}

/// Values at which two sides of an identity differ, or are in the wrong order.
#[doc = example!(
    "let law = engine.parse_identity(\"xx = x\")?;"
    "let found = engine.satisfies(&engine.input(\"C(3)\")?, &[law], &Default::default())?;"
    "assert_eq!(found[0].counterexample.as_ref().unwrap().left.text, \"aa\");"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable, and its value.
    #[serde(serialize_with = "object")]
    pub assignment: Vec<(String, Shown)>,
    /// The two sides.
    pub sides: [String; 2],
    /// The value of the first.
    pub left: Shown,
    /// The value of the second.
    pub right: Shown,
}

impl Counterexample {
    fn reason(&self) -> String {
        let Counterexample { assignment, sides: [u, v], left, right } = self;
        let at: Vec<String> = assignment.iter().map(|(name, x)| format!("{name} = {x}")).collect();
        let at = if at.is_empty() { String::new() } else { format!("at {}, ", at.join(", ")) };
        format!("{at}{u} is {left} and {v} is {right}")
    }
}

type Order<'a> = Option<&'a dyn Fn(Element, Element) -> bool>;

struct Test<'a> {
    input: &'a Input,
    notation: Notation<'a>,
    range: Range,
    control: &'a Control,
}

impl Engine {
    /// Reads an identity or an inequality. An error shows the place of the fault.
    pub fn parse_identity(&self, text: &str) -> Result<Identity> {
        Identity::parse_ordered(text)
            .map_err(|error| Error::refused(format!("in the identity, {}", error.in_text(text))))
    }

    /// Tests each identity in turn.
    pub fn satisfies(
        &self,
        input: &Input,
        identities: &[Identity],
        options: &SatisfiesOptions,
    ) -> Result<Vec<Satisfaction>> {
        let SatisfiesOptions { subset, order, range, style } = options;
        let (built, semigroup) = (&input.built, input.structure().semigroup());
        let (notation, control) = (Notation::new(input, *style), &self.control);
        let test = Test { input, notation, range: *range, control };
        let run = |built: &Built, order: Order, in_source: &dyn Fn(Element) -> Element| {
            identities.iter().map(|identity| test.run(identity, built, order, in_source)).collect()
        };
        let is_plain = subset.is_empty() && order.is_empty() && *range == Range::Elements;
        if !is_plain && input.structure().kind() != Kind::Semigroup {
            return Err(Error::refused(
                "orders and stamps need a semigroup, and this is a semigroupoid",
            ));
        }
        match (subset.is_empty(), order.is_empty()) {
            (false, false) => Err(Error::refused("give an order or a subset, not both")),
            (false, true) => {
                let subset = test.notation.parse_set(subset)?;
                let preorder = Preorder::syntactic(semigroup, &subset, control)?;
                let (image, values) = ordered_quotient(built, &preorder, control)?;
                let in_source = |x: Element| values[x as usize];
                run(&image, Some(&|u, v| preorder.at_most(in_source(u), in_source(v))), &in_source)
            }
            (true, false) => {
                let preorder = test.given_order(semigroup, order)?;
                run(built, Some(&|u, v| preorder.at_most(u, v)), &|x| x)
            }
            _ if !identities.iter().any(Identity::is_inequality) => run(built, None, &|x| x),
            _ => {
                let language = input.description.as_ref().and_then(|it| Language::new(it, control));
                let unordered =
                    "an inequality needs an order: give a language, an order or a subset";
                let language = language.ok_or_else(|| Error::refused(unordered))??;
                let order = language.order(control)?;
                run(built, Some(&|u, v| order.at_most(u, v)), &|x| x)
            }
        }
    }
}

/// The quotient on the same letters, and an element of `built` for each of its elements.
fn ordered_quotient(
    built: &Built,
    preorder: &Preorder,
    control: &Control,
) -> Result<(Built, Vec<Element>)> {
    let (semigroup, generators) = (built.structure().semigroup(), built.given_generators());
    let quotient = preorder.quotient(semigroup)?;
    let letters: Vec<Element> = generators.iter().map(|&x| quotient.class_of[x as usize]).collect();
    let adjoined = built.enumeration().and_then(|enumeration| enumeration.evaluate(&[]));
    let quotient = Structure::from_semigroup(quotient.semigroup);
    let image =
        Built::generated(&Generated::within(quotient, &letters, adjoined.is_some())?, control)?;
    let value = |x| {
        let factors = image.word(x).into_iter().map(|a| generators[a as usize]);
        factors.reduce(|x, y| semigroup.product(x, y)).or(adjoined)
    };
    let values = image.structure().elements().filter_map(value).collect();
    Ok((image, values))
}

impl Test<'_> {
    fn given_order(&self, semigroup: &Semigroup, lists: &[String]) -> Result<Preorder> {
        let mut pairs = Vec::new();
        for chain in lists.iter().flat_map(|list| split_at_commas(list)) {
            let text = chain.replace("<=", "<").replace('≤', "<");
            if !text.contains('<') {
                return Err(Error::refused(format!(
                    "an order takes pairs such as a<=b, not {chain}"
                )));
            }
            let elements = text.split('<').map(|item| self.notation.parse(item));
            let elements = elements.collect::<Result<Vec<_>>>()?;
            pairs.extend(elements.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        let preorder = Preorder::generated(semigroup, &pairs, self.control)?;
        let quotient = preorder.quotient(semigroup)?;
        let twin = |x: Element| quotient.representatives[quotient.class_of[x as usize] as usize];
        let Some(x) = semigroup.elements().find(|&x| twin(x) != x) else { return Ok(preorder) };
        let (x, y) = (self.notation.show(x), self.notation.show(twin(x)));
        Err(Error::refused(format!(
            "no order that products keep holds these pairs: they force {x} <= {y} <= {x}"
        )))
    }

    /// `in_source` gives the element of the input that stands for one of `built`.
    fn run(
        &self,
        identity: &Identity,
        built: &Built,
        order: Order,
        in_source: &dyn Fn(Element) -> Element,
    ) -> Result<Satisfaction> {
        let verdict = |found, word: &dyn Fn(Element) -> Option<Word>| {
            self.verdict(identity, found, word, in_source)
        };
        if self.range == Range::Elements {
            let scope = Scope { range: None, order };
            let found = identity.counterexample_in(built.structure(), scope, self.control)?;
            return Ok(verdict(found, &|_| None));
        }
        let stamp = Stamp::new(built);
        if self.range == Range::Letters {
            let letter = |x| stamp.letters().iter().position(|&a| a == x).map(|a| vec![a as u32]);
            let found = stamp.length_preserving_counterexample(identity, order, self.control)?;
            return Ok(verdict(found, &letter));
        }
        let stability = stamp.stability(self.control)?;
        let found = stability.length_multiplying_counterexample(identity, order, self.control)?;
        let (length, found) = found.unzip();
        Ok(verdict(found, &|x| stability.word_of_length(x, length?)))
    }

    /// On a stamp, `word` gives what a variable with some value stands for.
    fn verdict(
        &self,
        identity: &Identity,
        found: Option<identities::Counterexample>,
        word: &dyn Fn(Element) -> Option<Word>,
        in_source: &dyn Fn(Element) -> Element,
    ) -> Satisfaction {
        use identities::Counterexample::{NoIdentity, NoZero, Values};
        let show = |x| self.notation.show(in_source(x));
        let value = |&x: &Element| match word(x) {
            Some(word) => Shown::word(in_source(x), self.notation.spell(&word)),
            None => show(x),
        };
        let (reason, counterexample) = match found {
            None => (None, None),
            Some(NoIdentity) => (Some("there is no identity element".to_owned()), None),
            Some(NoZero) => (Some("there is no zero".to_owned()), None),
            Some(Values { assignment, side, left, right }) => {
                let variables = identity.variables().iter().cloned();
                let found = Counterexample {
                    assignment: variables.zip(assignment.iter().map(value)).collect(),
                    sides: [identity.side(side), identity.side(side + 1)],
                    left: show(left),
                    right: show(right),
                };
                (Some(found.reason()), Some(found))
            }
        };
        Satisfaction {
            name: self.input.names.first().cloned(),
            record: self.input.place.record,
            identity: identity.to_string(),
            holds: reason.is_none(),
            counterexample,
            reason,
        }
    }
}
