//! `satisfies`.

use std::io::Write;

use anyhow::{Result, ensure};
use semicat_engine::algebra::{Range, SatisfiesOptions};

use super::lists::StyleFlags;
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::plain;

const EXAMPLES: &str = r#"Exit status: 0 if every sentence holds, 1 if one fails, and otherwise 2 if one is unknown.

Examples:
  semicat satisfies 'T(3)' 'x^(w+1) = x^w'
  semicat satisfies B2 'x^2 = x^3' 'x^w y^w = y^w x^w'
  semicat satisfies B2 'forall x exists y: xyx = x' 'forall e, f in E: ef = fe'
  semicat satisfies '{"regex": "((a|b)(a|b))*"}' 'x^(w-1) y <= 1' --length-multiplying"#;

/// Test identities, inequalities or first-order sentences, with a counterexample or a witness
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Such as 'xyx = xy', '(xy)^w x = (xy)^w', 'x^(w-1) x = 1', 'x^2 = 0', 'x <= 1' or 'x R y implies x = y'
    #[arg(value_name = "SENTENCE", required = true)]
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

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let identities = self.identities.iter().map(|text| context.parse_sentence(text));
        let identities = identities.collect::<Result<Vec<_>, _>>()?;
        let (range, manner) = match (self.length_preserving, self.length_multiplying) {
            (true, _) => (Range::Letters, " on letters"),
            (_, true) => (Range::WordsOfEqualLength, " on words of equal length"),
            _ => (Range::Elements, ""),
        };
        let subject = if self.subset.is_empty() { "" } else { "the ordered quotient of " };
        let mut options = SatisfiesOptions::default();
        (options.subset, options.order) = (self.subset, self.order);
        (options.range, options.style) = (range, self.style.style());
        let (mut all_hold, mut unknown) = (true, 0);
        for input in context.inputs(self.read.source(&self.source))? {
            let input = input?;
            for answer in context.satisfies(&input, &identities, &options)? {
                all_hold &= answer.holds != Some(false);
                unknown += usize::from(answer.holds.is_none());
                if out.is_json() {
                    out.json(answer)?;
                    continue;
                }
                let verdict = match (answer.holds, &answer.reason, answer.witness_text()) {
                    (None, Some(why), _) => format!("is unknown: {why}"),
                    (_, Some(why), _) => format!("fails{manner}: {why}"),
                    (.., Some(witness)) => format!("holds: take {witness}"),
                    _ => format!("holds{manner}"),
                };
                let line = format!("In {subject}{}, {} {verdict}", input.title(), answer.identity);
                writeln!(out, "{}", plain(&line))?;
            }
        }
        ensure!(!all_hold || unknown == 0, "not every sentence was decided; raise --budget");
        Ok(all_hold.into())
    }
}
