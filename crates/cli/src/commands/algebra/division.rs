//! `divides` and `in-variety`.

use std::io::Write;

use anyhow::{Result, bail};
use semicat_engine::Input;
use semicat_engine::algebra::{DivisionOptions, Shown, VarietyMembership};

use super::lists::{LimitFlag, StyleFlags, each, in_full};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{plain, write_list};

const DIVIDES_EXAMPLES: &str =
    "Exit status: 0 if it does, 1 if not, 2 if that was not decided in 30 seconds, or in --budget.

Examples:
  semicat divides B2 'T(3)' --values
  semicat divides Q8 'T(5)'";

const VARIETY_EXAMPLES: &str =
    "Exit status: 0 if it does, 1 if not, 2 if that was not decided in 30 seconds, or in --budget.

Examples:
  semicat in-variety 'B2^1' B2
  semicat in-variety Q8 D8";

/// Decide whether A is a quotient of a subsemigroup of B, and give the subsemigroup and the map
#[derive(clap::Args)]
#[command(after_help = DIVIDES_EXAMPLES)]
pub struct Divides {
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    pair: Pair,
}

/// Decide whether A satisfies every identity of B, and if not, give one that it fails
#[derive(clap::Args)]
#[command(after_help = VARIETY_EXAMPLES)]
pub struct InVariety {
    #[command(flatten)]
    pair: Pair,
}

#[derive(clap::Args)]
struct Pair {
    /// A file, ID, name or family
    a: String,
    /// Another
    b: String,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Pair {
    fn read(&self, context: &Context) -> Result<(Input, Input, DivisionOptions)> {
        let input = |text: &str| context.input(self.read.source(text));
        let mut options = DivisionOptions::default();
        options.style = self.style.style();
        options.time = context.flags.budget.unwrap_or(options.time);
        Ok((input(&self.a)?, input(&self.b)?, options))
    }
}

/// An open question must not exit as either answer does.
fn verdict(answer: Option<bool>, reason: Option<String>) -> Result<Answer> {
    match (answer, reason.unwrap_or_default()) {
        (Some(yes), _) => Ok(yes.into()),
        (None, reason) => bail!("not decided: {reason} (--budget SECONDS sets the time)"),
    }
}

fn arrow([x, image]: &[Shown; 2]) -> String {
    format!("{x} → {image}")
}

impl Divides {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (a, b, mut options) = self.pair.read(context)?;
        options.limit = self.limit.limit(out);
        let answer = context.divides(&a, &b, &options)?;
        let [a, b] = [a, b].map(|input| plain(&input.title()));
        if out.is_json() {
            out.json(&answer)?;
            if answer.witness.iter().any(|witness| !witness.map.is_whole()) {
                self.limit.note_nulls(context);
            }
        } else if let Some(witness) = &answer.witness {
            writeln!(out, "{a} divides {b}.")?;
            write_list(out, "subsemigroup", [in_full(witness.subsemigroup.class)])?;
            write_list(out, "generators", witness.generators.iter().map(arrow))?;
            write_list(out, "map", each(&witness.map, arrow))?;
        } else if let (Some(false), Some(reason)) = (answer.divides, &answer.reason) {
            writeln!(out, "{a} does not divide {b}: {}.", plain(reason))?;
        }
        verdict(answer.divides, answer.reason)
    }
}

impl InVariety {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (a, b, options) = self.pair.read(context)?;
        let answer = context.in_variety(&a, &b, &options)?;
        match out.is_json() {
            true => out.json(&answer)?,
            false => write_membership(&answer, [a, b].map(|input| plain(&input.title())), out)?,
        }
        verdict(answer.in_variety, answer.reason)
    }
}

fn write_membership(
    answer: &VarietyMembership,
    [a, b]: [String; 2],
    out: &mut Output,
) -> Result<()> {
    if let (Some(identity), Some([left, right])) = (&answer.identity, &answer.sides) {
        writeln!(out, "{a} is not in the variety of {b}, which satisfies {identity}.")?;
        write_list(
            out,
            "fails at",
            answer.assignment.iter().map(|(name, x)| format!("{name} = {x}")),
        )?;
        write_list(out, "giving", [format!("{left} ≠ {right}")])?;
    } else if let Some(power) = answer.power {
        let divided =
            if power == 1 { "it".to_owned() } else { format!("a product of {power} copies") };
        writeln!(out, "{a} is in the variety of {b}: it divides {divided}.")?;
        let pair = |(tuple, image): &(Vec<Shown>, Shown)| match &tuple[..] {
            [x] => format!("{x} → {image}"),
            _ => format!(
                "({}) → {image}",
                Vec::from_iter(tuple.iter().map(Shown::to_string)).join(", ")
            ),
        };
        write_list(out, "generators", answer.generators.iter().map(pair))?;
    }
    Ok(())
}
