//! `find`.

use std::io::Write;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use semicat_engine::{Ending, FindOptions};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{headline, plain, write_invariants, write_table};

const EXAMPLES: &str = r#"Examples:
  semicat find 'inverse and not clifford'
  semicat find 'satisfies("xyx = xy") and not satisfies("xyz = xzy")' --max-order 6

The exit status is 1 if none is found. --budget SECONDS is the time for counting the matches of the
order found [default: 10]."#;

/// Past this order, a table fits no screen.
const LARGEST_TABLE: usize = 40;

/// Find a smallest semigroup that matches a query
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The condition; `semicat fields` lists what it can test
    #[arg(value_name = "EXPR", required_unless_present = "theory")]
    expression: Option<String>,
    /// Find a model of this Mace4 or Prover9 input file: its assumptions hold and its goals fail
    #[arg(long, value_name = "FILE")]
    theory: Option<PathBuf>,
    /// Look at no greater order
    #[arg(long, value_name = "N")]
    max_order: Option<NonZeroU32>,
    /// Stop enumerating after this long [default: 60, or no limit with --max-order]
    #[arg(long, value_name = "SECONDS", value_parser = crate::args::seconds)]
    time: Option<Duration>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut query = context.parse_query(self.expression.as_deref().unwrap_or_default())?;
        if let Some(path) = &self.theory {
            query = query.and_also(&context.theory(path)?);
        }
        let mut options = FindOptions::default();
        (options.max_order, options.time) = (self.max_order.map(NonZeroU32::get), self.time);
        options.counting_time = context.flags.budget;
        context.cancel_on_interrupt()?;
        let found = context.find(&query, &options)?;
        if out.is_json() {
            out.json(&found)?;
            return Ok(found.example.is_some().into());
        }
        if let Some(example) = &found.example {
            let (title, what) = (plain(&example.title()), headline(&example.invariants));
            writeln!(out, "{title}: {what} of order {}", example.id.order())?;
            write_invariants(out, example.id, example.dual_id, &example.invariants)?;
            if let Some(small) = example.structure().ok().filter(|it| it.order() <= LARGEST_TABLE) {
                writeln!(out)?;
                write_table(out, small, &|x| example.label(x))?;
            }
            writeln!(out)?;
        }
        writeln!(out, "{found}")?;
        if found.ending == Some(Ending::OutOfTime) {
            writeln!(
                out,
                "  To go further: --time SECONDS, or --max-order N for no limit on time"
            )?;
        }
        if found.is_count_cut_short {
            writeln!(out, "  To count for longer: --budget SECONDS")?;
        }
        Ok(found.example.is_some().into())
    }
}
