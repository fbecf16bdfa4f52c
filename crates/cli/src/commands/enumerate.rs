//! `enumerate` and `cluster`.

mod arrow_types;
mod cluster;
mod report;
mod request;

use anyhow::{Result, ensure};
use clap::Subcommand;
use semicat_engine::UpTo;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use report::Report;
use request::Request;

/// The rows and columns of arrow-types that Egri-Nagy and Nehaniv completed.
const PUBLISHED: usize = 7;

const EXAMPLES: &str = r#"Examples:
  semicat enumerate semigroups --order 1..7
  semicat enumerate semigroups --order 8 --where monoid
  semicat enumerate semigroups --order 8 --count --where 'inverse and not commutative'
  semicat enumerate semigroups --order 1..9 --count --limit 1 --where 'band and not satisfies("xyxzx = xyzx")'
  semicat enumerate semigroups --partial '1 ? ?; ? 3 ?; ? ? ?' --count
  semicat enumerate semigroupoids --order 1..6
  semicat enumerate arrow-types --table

Work is saved as it goes. After Ctrl-C, or a crash, the same command resumes."#;

#[derive(Subcommand)]
pub enum Command {
    /// Find all semigroups, semigroupoids or arrow-types of a size, and store or count them
    #[command(after_help = EXAMPLES)]
    Enumerate(Box<Arguments>),
    /// Run an enumeration in shards on a Slurm cluster
    #[command(subcommand, after_help = cluster::EXAMPLES)]
    Cluster(cluster::Command),
}

#[derive(clap::Args)]
pub struct Arguments {
    /// What counts as the same in --group-by, --list and --limit: isomorphism or equivalence
    #[arg(long, value_name = "RELATION", default_value = "isomorphism", value_parser = relation)]
    up_to: UpTo,
    #[command(flatten)]
    request: Request,
}

fn relation(text: &str) -> Result<UpTo, String> {
    text.parse().map_err(|error| match text.parse::<u32>() {
        Ok(order) => format!("{error}; for all orders up to {order}, write --order 1..{order}"),
        Err(_) => format!("{error}"),
    })
}

impl Command {
    /// Whether it does more than print.
    pub fn must_finish(&self) -> bool {
        let Command::Enumerate(arguments) = self else { return true };
        let request = &arguments.request;
        let is_saved = !request.count || request.shard.is_some() || request.scratch.is_some();
        is_saved && !request.estimate
    }

    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Enumerate(it) => enumerate(&it, context, out).map(|()| Answer::Yes),
            Command::Cluster(command) => command.run(context, out),
        }
    }
}

fn enumerate(arguments: &Arguments, context: &Context, out: &mut Output) -> Result<()> {
    let Arguments { request, up_to } = arguments;
    request.check()?;
    context.cancel_on_interrupt()?;
    if request.wants_table() {
        ensure!(*up_to == UpTo::Isomorphism, "arrow-types are counted up to isomorphism only");
        let [rows, columns] = [&request.arrows, &request.objects]
            .map(|range| range.as_ref().map_or(PUBLISHED, |range| *range.end()));
        return Ok(arrow_types::write_table(&context.arrow_type_table(rows, columns)?, out)?);
    }
    let mut asked = request.enumeration(context)?;
    asked.up_to = *up_to;
    if request.estimate {
        return report::print_estimate(&asked, None, context, out);
    }
    let mut report = Report::new(&asked, context, out);
    context
        .enumerate_with(&asked, |event| report.take(event))
        .map_err(|error| request.advise(error))?;
    report.finish()
}
