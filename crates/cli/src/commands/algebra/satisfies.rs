//! `satisfies`.

use std::io::Write;

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use semicat_core::build::Built;
use semicat_core::identities::{Counterexample, Identity, Scope};
use semicat_core::toolbox::Preorder;
use semicat_core::universe::Generated;
use semicat_core::{Control, Element, Kind, Structure};
use semicat_language::{Language, Stamp};
use serde_json::{Map, Value, json};

use super::notation::{Notation, StyleFlags, split_at_commas};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::plain;
use semicat_engine::Input;

const EXAMPLES: &str = r#"Exit status: 0 if every identity holds, 1 if one fails.

Examples:
  semicat satisfies 'T(3)' 'x^(w+1) = x^w'
  semicat satisfies B2 'x^2 = x^3' 'x^w y^w = y^w x^w'
  semicat satisfies '{"regex": "((a|b)(a|b))*"}' 'x^(w-1) y <= 1' --length-multiplying"#;

/// Test identities or inequalities, with a counterexample when one fails
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Such as 'xyx = xy', '(xy)^w x = (xy)^w', 'x^(w-1) x = 1', 'x^2 = 0' or 'x <= 1'
    #[arg(value_name = "IDENTITY", required = true)]
    identities: Vec<String>,
    /// Test the ordered quotient by the syntactic preorder of this subset
    #[arg(long, value_name = "X,...", conflicts_with = "order")]
    subset: Vec<String>,
    /// Order the semigroup by these pairs and all that follows from them
    #[arg(long, value_name = "X<=Y,...")]
    order: Vec<String>,
    /// Let each variable stand for a generator only
    #[arg(long, visible_alias = "lp", conflicts_with = "length_multiplying")]
    length_preserving: bool,
    /// Let the variables stand for words of one length only
    #[arg(long, visible_alias = "lm")]
    length_multiplying: bool,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    read: ReadFlags,
}

type Order<'a> = Option<&'a dyn Fn(Element, Element) -> bool>;

/// What the identities are tested in.
struct Subject<'a> {
    built: &'a Built,
    order: Order<'a>,
    /// The element of the source that stands for each element.
    in_source: &'a dyn Fn(Element) -> Element,
}

/// A counterexample and, on a stamp, a word for each variable.
struct Failure(Counterexample, Option<Vec<Vec<u32>>>);

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let parse = |text: &String| {
            Identity::parse_ordered(text)
                .map_err(|error| anyhow!("in the identity, {}", error.in_text(text)))
        };
        let identities = self.identities.iter().map(parse).collect::<Result<Vec<_>>>()?;
        let mut all_hold = true;
        context.for_each_input(std::slice::from_ref(&self.source), &self.read, |input| {
            let notation = Notation::new(&input, self.style);
            let needs_order = identities.iter().any(Identity::is_inequality);
            self.with_subject(&input, &notation, needs_order, &context.control, &mut |subject| {
                for identity in &identities {
                    let failure = self.test(identity, subject, &context.control)?;
                    all_hold &= failure.is_none();
                    self.write(&input, identity, failure, subject, &notation, out)?;
                }
                Ok(())
            })
        })?;
        Ok(all_hold.into())
    }

    fn with_subject(
        &self,
        input: &Input,
        notation: &Notation,
        needs_order: bool,
        control: &Control,
        visit: &mut dyn FnMut(&Subject) -> Result<()>,
    ) -> Result<()> {
        let (built, semigroup) = (&input.built, input.structure().semigroup());
        let is_plain = self.subset.is_empty()
            && self.order.is_empty()
            && !self.length_preserving
            && !self.length_multiplying;
        ensure!(
            is_plain || input.structure().kind() == Kind::Semigroup,
            "orders and stamps need a semigroup, and this is a semigroupoid"
        );
        if !self.subset.is_empty() {
            let preorder =
                Preorder::syntactic(semigroup, &notation.parse_set(&self.subset)?, control)?;
            let quotient = preorder.quotient(semigroup)?;
            let class = |&x: &Element| quotient.class_of[x as usize];
            let letters: Vec<Element> = built.given_generators().iter().map(class).collect();
            let adjoined = built.enumeration().and_then(|enumeration| enumeration.evaluate(&[]));
            let image = Generated::within(
                Structure::from_semigroup(quotient.semigroup),
                &letters,
                adjoined.is_some(),
            )?;
            let image = Built::generated(&image, control)?;
            let value = |x| {
                let factors =
                    image.word(x).into_iter().map(|a| built.given_generators()[a as usize]);
                factors.reduce(|x, y| semigroup.product(x, y)).or(adjoined)
            };
            let values: Vec<Element> = image.structure().elements().filter_map(value).collect();
            let in_source = |x: Element| values[x as usize];
            let order = |u, v| preorder.at_most(in_source(u), in_source(v));
            return visit(&Subject { built: &image, order: Some(&order), in_source: &in_source });
        }
        let mut visit_whole = |order: Order| visit(&Subject { built, order, in_source: &|x| x });
        if !self.order.is_empty() {
            let preorder = self.given_order(input, notation, control)?;
            return visit_whole(Some(&|u, v| preorder.at_most(u, v)));
        }
        if !needs_order {
            return visit_whole(None);
        }
        let language =
            input.description.as_ref().and_then(|description| Language::new(description, control));
        let language = language.context(
            "an inequality needs an order: give a language, --order X<=Y,... or --subset X,...",
        )??;
        let order = language.order(control)?;
        visit_whole(Some(&|u, v| order.at_most(u, v)))
    }

    fn given_order(
        &self,
        input: &Input,
        notation: &Notation,
        control: &Control,
    ) -> Result<Preorder> {
        let mut pairs = Vec::new();
        for chain in self.order.iter().flat_map(|list| split_at_commas(list)) {
            let text = chain.replace("<=", "<").replace('≤', "<");
            ensure!(text.contains('<'), "--order takes pairs such as a<=b, not {chain}");
            let elements =
                text.split('<').map(|item| notation.parse(item)).collect::<Result<Vec<_>>>()?;
            pairs.extend(elements.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        let semigroup = input.structure().semigroup();
        let preorder = Preorder::generated(semigroup, &pairs, control)?;
        let quotient = preorder.quotient(semigroup)?;
        for x in semigroup.elements() {
            let twin = quotient.representatives[quotient.class_of[x as usize] as usize];
            if twin != x {
                let (x, y) = (notation.text(x), notation.text(twin));
                bail!(
                    "no order that products keep holds these pairs: they force {x} <= {y} <= {x}"
                );
            }
        }
        Ok(preorder)
    }

    fn test(
        &self,
        identity: &Identity,
        subject: &Subject,
        control: &Control,
    ) -> Result<Option<Failure>> {
        if !self.length_preserving && !self.length_multiplying {
            let scope = Scope { range: None, order: subject.order };
            let found = identity.counterexample_in(subject.built.structure(), scope, control)?;
            return Ok(found.map(|found| Failure(found, None)));
        }
        let stamp = Stamp::new(subject.built);
        let with_words = |found: Counterexample, word: &dyn Fn(Element) -> Option<Vec<u32>>| {
            let words = match &found {
                Counterexample::Values { assignment, .. } => {
                    assignment.iter().map(|&x| word(x)).collect()
                }
                _ => None,
            };
            Failure(found, words)
        };
        if self.length_preserving {
            let letter = |x| stamp.letters().iter().position(|&a| a == x).map(|a| vec![a as u32]);
            let found = stamp.length_preserving_counterexample(identity, subject.order, control)?;
            return Ok(found.map(|found| with_words(found, &letter)));
        }
        let stability = stamp.stability(control)?;
        let found =
            stability.length_multiplying_counterexample(identity, subject.order, control)?;
        Ok(found.map(|(length, found)| with_words(found, &|x| stability.word_of_length(x, length))))
    }

    fn write(
        &self,
        input: &Input,
        identity: &Identity,
        failure: Option<Failure>,
        subject: &Subject,
        notation: &Notation,
        out: &mut Output,
    ) -> Result<()> {
        let both = |&x: &Element| {
            let x = (subject.in_source)(x);
            (notation.text(x), notation.json(x))
        };
        let (reason, counterexample) = match &failure {
            None => (None, Value::Null),
            Some(Failure(Counterexample::NoIdentity, _)) => {
                (Some("there is no identity element".to_owned()), Value::Null)
            }
            Some(Failure(Counterexample::NoZero, _)) => {
                (Some("there is no zero".to_owned()), Value::Null)
            }
            Some(Failure(Counterexample::Values { assignment, side, left, right }, words)) => {
                let values: Vec<(String, Value)> = match words {
                    Some(words) => words
                        .iter()
                        .map(|word| (notation.spell(word), notation.spell(word).into()))
                        .collect(),
                    None => assignment.iter().map(both).collect(),
                };
                let named = || identity.variables().iter().zip(&values);
                let at: Vec<String> =
                    named().map(|(name, (text, _))| format!("{name} = {text}")).collect();
                let (sides, left, right) =
                    ([identity.side(*side), identity.side(side + 1)], both(left), both(right));
                let at =
                    if at.is_empty() { String::new() } else { format!("at {}, ", at.join(", ")) };
                let assignment: Map<String, Value> =
                    named().map(|(name, (_, value))| (name.clone(), value.clone())).collect();
                (
                    Some(format!("{at}{} is {} and {} is {}", sides[0], left.0, sides[1], right.0)),
                    json!({ "assignment": assignment, "sides": sides, "left": left.1, "right": right.1 }),
                )
            }
        };
        if out.is_json() {
            let (name, holds) = (input.names.first(), failure.is_none());
            let identity = identity.to_string();
            return Ok(out.json(json!({ "name": name, "record": input.place.record, "identity": identity, "holds": holds, "counterexample": counterexample, "reason": reason }))?);
        }
        let manner = match (self.length_preserving, self.length_multiplying) {
            (true, _) => " on letters",
            (_, true) => " on words of equal length",
            _ => "",
        };
        let subject = if self.subset.is_empty() { "" } else { "the ordered quotient of " };
        let verdict = reason
            .map_or_else(|| format!("holds{manner}"), |reason| format!("fails{manner}: {reason}"));
        Ok(writeln!(
            out,
            "{}",
            plain(&format!("In {subject}{}, {identity} {verdict}", input.title()))
        )?)
    }
}
