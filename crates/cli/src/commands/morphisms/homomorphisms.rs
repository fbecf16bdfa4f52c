//! `morphisms`.

use std::io::Write;
use std::num::NonZeroU64;
use std::ops::ControlFlow;

use anyhow::Result;
use semicat_engine::algebra::Conditions;

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted};

const EXAMPLES: &str = "Examples:
  semicat morphisms 'T(4)' 'T(4)' --count
  semicat morphisms B2 'T(3)' --injective --limit 1";

/// List or count the homomorphisms from one structure to another
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The source
    #[arg(value_name = "A")]
    source: String,
    /// The target
    #[arg(value_name = "B")]
    target: String,
    /// Arrows that do not compose must have images that do not compose
    #[arg(long)]
    strict: bool,
    /// Only the one-to-one maps
    #[arg(long)]
    injective: bool,
    /// Only the maps onto B
    #[arg(long)]
    surjective: bool,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    /// Stop after N maps
    #[arg(long, value_name = "N", conflicts_with = "count")]
    limit: Option<NonZeroU64>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let source = context.input(self.read.source(&self.source))?;
        let target = context.input(self.read.source(&self.target))?;
        let mut conditions = Conditions::default();
        conditions.strict = self.strict;
        conditions.injective = self.injective;
        conditions.surjective = self.surjective;
        if self.count {
            let count = context.count_homomorphisms(&source, &target, conditions)?;
            if out.is_json() {
                out.json(count)?
            } else {
                writeln!(out, "{}", count.count)?
            }
            return Ok(Answer::Yes);
        }
        let (mut columns, mut count, mut written) = (None, 0, Ok(()));
        let limit = self.limit.map_or(u64::MAX, NonZeroU64::get);
        context.homomorphisms(&source, &target, conditions, |found| {
            count += 1;
            written = if out.is_json() {
                out.json(found)
            } else {
                let headings = found.pairs.iter().map(|(x, _)| (format!("{x} →"), Align::Left));
                let columns = columns.get_or_insert_with(|| Columns::new(headings));
                columns.row(out, found.pairs.into_iter().map(|(_, image)| image))
            };
            if written.is_ok() && count < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        written?;
        columns.map_or(Ok(()), |columns| columns.finish(out))?;
        out.flush()?;
        let more = if count == limit { "; there may be more" } else { "" };
        context.note(format_args!("{}{more}.", counted(count, "homomorphism", "homomorphisms")));
        Ok((count > 0).into())
    }
}
