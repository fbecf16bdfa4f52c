//! `analyse`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::plugin::{AnalyseOptions, AnalyseReport, Findings};
use semicat_engine::{Datum, Shard};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, counted, grouped, plain};

const EXAMPLES: &str = "Examples:
  semicat analyse automorphisms 'T(4)'
  semicat analyse automorphisms --where 'order = 5'
  semicat query 'order = 5' --group-by automorphisms.structure";

/// Run a plugin's analysis on some structures, or on entries and store the results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The analysis; `semicat plugin list` shows them
    name: String,
    /// Files, IDs, names or families; nothing is stored
    #[arg(
        value_name = "SOURCE",
        required_unless_present = "matching",
        conflicts_with = "matching"
    )]
    sources: Vec<String>,
    /// Analyse each matching entry that has no result from this version, and store the results
    #[arg(long = "where", value_name = "EXPR")]
    matching: Option<String>,
    /// Take only the I-th of K shares of the entries
    #[arg(long, value_name = "I/K", conflicts_with = "sources")]
    shard: Option<Shard>,
    /// Recompute current results too
    #[arg(long, conflicts_with = "sources")]
    force: bool,
    /// Pass over entries on which the analysis fails, and exit with 1 if there were any
    #[arg(long, conflicts_with = "sources")]
    keep_going: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        context.analysis(&self.name)?;
        if let Some(matching) = &self.matching {
            let mut options = AnalyseOptions::default();
            (options.shard, options.force, options.keep_going) =
                (self.shard, self.force, self.keep_going);
            let query = context.parse_query(matching)?;
            context.cancel_on_interrupt()?;
            let report = context.analyse_entries(&self.name, &query, &options)?;
            if out.is_json() { out.json(&report) } else { write_report(out, &report) }?;
            return Ok((report.failed == 0).into());
        }
        let mut separator = "";
        context.for_each_input(&self.sources, &self.read, |input| {
            let found = context.analyse_input(&self.name, &input)?;
            if out.is_json() {
                out.json(&found)?;
            } else {
                writeln!(out, "{separator}{}", plain(&input.title()))?;
                separator = "\n";
                write_findings(out, &found)?;
            }
            // The plugin may crash or loop on the next one.
            Ok(out.flush()?)
        })?;
        Ok(Answer::Yes)
    }
}

fn write_findings(out: &mut Output, found: &Findings) -> std::io::Result<()> {
    const LONGEST_JSON: usize = 300;
    let width = found.fields.iter().map(|field| field.name.len()).max().unwrap_or(0);
    for field in &found.fields {
        let text = match (&field.value, &field.reason) {
            (_, Some(reason)) => format!("unknown: {reason}"),
            (Datum::Json(text), _) if text.chars().count() > LONGEST_JSON => {
                format!("{text:.60}… (--json prints it all)")
            }
            (value, _) => value.to_string(),
        };
        writeln!(out, "  {}  {}", Align::Left.pad(&field.name, width), plain(&text))?;
    }
    Ok(())
}

fn write_report(out: &mut Output, report: &AnalyseReport) -> std::io::Result<()> {
    let (name, version) = (&report.analysis, plain(&report.version));
    let shard = report.shard.map(|shard| format!(" in shard {shard}")).unwrap_or_default();
    let (analysed, current) =
        (counted(report.analysed, "entry", "entries"), grouped(report.current));
    write!(out, "{name} {version}: {analysed} analysed{shard}, {current} already current")?;
    if report.failed > 0 {
        write!(out, ", {} failed", grouped(report.failed))?;
    }
    writeln!(out, "\nQueries can use {}.", report.fields.join(", "))
}
