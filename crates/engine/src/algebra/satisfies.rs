//! Sentences, identities and inequalities, in a semigroup, an ordered quotient or a stamp.

use semicat_core::build::Built;
use semicat_core::identities::{self, Identity, Scope};
use semicat_core::preorder::Preorder;
use semicat_core::sentences::{Sentence, Verdict};
use semicat_core::universe::Generated;
use semicat_core::{Semigroup, SmallTable, Word, within_limits};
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
    "let law = engine.parse_sentence(\"x = y\")?;"
    "assert!(engine.satisfies(&engine.input(\"C(3)\")?, &[law], &options)?[0].holds == Some(true));"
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
    "let law = engine.parse_sentence(\"xy <= x\")?;"
    "assert!(engine.satisfies(&engine.input(\"Chain(2)\")?, &[law], &options)?[0].holds == Some(true));"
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

/// Whether one structure satisfies one sentence.
#[doc = example!(
    "let law = engine.parse_sentence(\"xy = yx\")?;"
    "assert!(engine.satisfies(&engine.input(\"S3\")?, &[law], &Default::default())?[0].holds == Some(false));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Satisfaction {
    /// What the source calls the structure.
    pub name: Option<String>,
    /// Its position in the source, from 1.
    pub record: u64,
    /// The sentence, in normal form.
    pub identity: String,
    /// Whether it holds. `None` if that was not found within the budget.
    pub holds: Option<bool>,
    /// Where it fails, if values of its universal variables show that.
    pub counterexample: Option<Counterexample>,
    /// Values of its existential variables that show it to hold, if there are any.
    #[serde(serialize_with = "object", skip_serializing_if = "Vec::is_empty")]
    pub witness: Vec<(String, Shown)>,
    /// Why it fails or is unknown, in words.
    pub reason: Option<String>,
}

/// Values at which a sentence is false.
#[doc = example!(
    "let law = engine.parse_sentence(\"xx = x\")?;"
    "let found = engine.satisfies(&engine.input(\"C(3)\")?, &[law], &Default::default())?;"
    "assert_eq!(found[0].counterexample.as_ref().unwrap().assignment[0].1.text, \"a\");"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable, and its value.
    #[serde(serialize_with = "object")]
    pub assignment: Vec<(String, Shown)>,
    /// For an identity, the two sides that differ there or are in the wrong order.
    pub sides: Option<[String; 2]>,
    /// The value of the first.
    pub left: Option<Shown>,
    /// The value of the second.
    pub right: Option<Shown>,
}

fn assigning(values: &[(String, Shown)]) -> String {
    values.iter().map(|(name, x)| format!("{name} = {x}")).collect::<Vec<_>>().join(", ")
}

impl Satisfaction {
    /// The witness in words, if there is one.
    pub fn witness_text(&self) -> Option<String> {
        (!self.witness.is_empty()).then(|| assigning(&self.witness))
    }
}

impl Counterexample {
    fn reason(&self) -> String {
        let at = assigning(&self.assignment);
        let (Some([u, v]), Some(left), Some(right)) = (&self.sides, &self.left, &self.right) else {
            return format!("it is false at {at}");
        };
        let at = if at.is_empty() { at } else { format!("at {at}, ") };
        format!("{at}{u} is {left} and {v} is {right}")
    }
}

const NO_IDENTITY: &str = "there is no identity element";
const NO_ZERO: &str = "there is no zero";

type Order<'a> = Option<&'a dyn Fn(Element, Element) -> bool>;

struct Test<'a> {
    input: &'a Input,
    notation: Notation<'a>,
    range: Range,
    control: &'a Control,
}

impl Engine {
    /// Reads a sentence, an identity or an inequality, and warns of text that could be meant in two
    /// ways. An error shows the place of the fault.
    pub fn parse_sentence(&self, text: &str) -> Result<Sentence> {
        let sentence = Sentence::parse_ordered(text)
            .map_err(|error| Error::refused(format!("in the sentence, {}", error.in_text(text))))?;
        sentence.warnings().iter().for_each(|warning| self.warn(warning));
        Ok(sentence)
    }

    /// Tests each sentence in turn. From order 16, one that is no identity gets one budget.
    pub fn satisfies(
        &self,
        input: &Input,
        sentences: &[Sentence],
        options: &SatisfiesOptions,
    ) -> Result<Vec<Satisfaction>> {
        let SatisfiesOptions { subset, order, range, style } = options;
        let (built, semigroup) = (&input.built, input.structure().semigroup());
        let (notation, control) = (Notation::new(input, *style), &self.control);
        let test = Test { input, notation, range: *range, control };
        let run = |built: &Built, order: Order, in_source: &dyn Fn(Element) -> Element| {
            let each = |sentence: &Sentence| match sentence.as_identity() {
                Some(identity) => test.run(identity, built, order, in_source),
                None => test.decide(sentence, built.structure(), in_source),
            };
            sentences.iter().map(each).collect()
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
            _ if !sentences
                .iter()
                .filter_map(Sentence::as_identity)
                .any(Identity::is_inequality) =>
            {
                run(built, None, &|x| x)
            }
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

    fn blank(&self, text: String) -> Satisfaction {
        Satisfaction {
            name: self.input.names.first().cloned(),
            record: self.input.place.record,
            identity: text,
            holds: None,
            counterexample: None,
            witness: Vec::new(),
            reason: None,
        }
    }

    /// For a sentence that is no identity.
    fn decide(
        &self,
        sentence: &Sentence,
        structure: &Structure,
        in_source: &dyn Fn(Element) -> Element,
    ) -> Result<Satisfaction> {
        if self.range != Range::Elements {
            return Err(Error::refused(format!(
                "only an identity or an inequality can be tested on a stamp, not {sentence}"
            )));
        }
        let is_small = structure.order() <= SmallTable::MAX_ORDER;
        let control = if is_small { self.control.clone() } else { self.control.budgeted() };
        let verdict = within_limits(sentence.verdict(structure, &control))?;
        self.control.check()?;
        let shown = |values: Vec<(String, Element)>| -> Vec<(String, Shown)> {
            values.into_iter().map(|(name, x)| (name, self.notation.show(in_source(x)))).collect()
        };
        let mut answer = self.blank(sentence.to_string());
        answer.holds = verdict.as_ref().map(|verdict| matches!(verdict, Verdict::Holds(_)));
        answer.reason = match verdict {
            Some(Verdict::Holds(values)) => {
                answer.witness = shown(values);
                None
            }
            Some(Verdict::Fails(values)) if !values.is_empty() => {
                let assignment = shown(values);
                let found = Counterexample { assignment, sides: None, left: None, right: None };
                Some(answer.counterexample.insert(found).reason())
            }
            Some(Verdict::NoIdentity) => Some(NO_IDENTITY.to_owned()),
            Some(Verdict::NoZero) => Some(NO_ZERO.to_owned()),
            Some(_) => Some("no elements make it true".to_owned()),
            None => Some("the time budget ran out".to_owned()),
        };
        Ok(answer)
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
            Some(NoIdentity) => (Some(NO_IDENTITY.to_owned()), None),
            Some(NoZero) => (Some(NO_ZERO.to_owned()), None),
            Some(Values { assignment, side, left, right }) => {
                let variables = identity.variables().iter().cloned();
                let found = Counterexample {
                    assignment: variables.zip(assignment.iter().map(value)).collect(),
                    sides: Some([identity.side(side), identity.side(side + 1)]),
                    left: Some(show(left)),
                    right: Some(show(right)),
                };
                (Some(found.reason()), Some(found))
            }
        };
        let holds = Some(reason.is_none());
        Satisfaction { holds, counterexample, reason, ..self.blank(identity.to_string()) }
    }
}
