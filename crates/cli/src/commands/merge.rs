//! `merge`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, bail, ensure};
use num_bigint::BigUint;
use semicat_catalogue::{Catalogue, Datum, Error, Merged, Plan, Run, Shard, Writer};
use serde_json::json;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{counted, grouped};

/// Add other catalogues to this one, all or nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat merge --db all.db shard-1.db shard-2.db")]
pub struct Arguments {
    /// Catalogues, from shards or from colleagues
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut catalogue = context.write_catalogue()?;
        let mut writer = catalogue.write()?;
        let (mut new, mut duplicate, mut repeated, mut refused) = (0, 0, Vec::new(), Vec::new());
        let mut plans = Vec::new();
        for file in &self.files {
            match merge(context, &mut writer, file, &mut plans)
                .with_context(|| file.display().to_string())
            {
                Ok(merged) => {
                    (new, duplicate) = (new + merged.new, duplicate + merged.duplicate);
                    let name = |(plan, shard): (Plan, Shard)| {
                        format!("{}: shard {shard} of {plan}", file.display())
                    };
                    repeated.extend(merged.repeated_shards.into_iter().map(name));
                }
                // Going on names every bad file in one try. Other failures are this catalogue's.
                Err(error) => match error.downcast_ref() {
                    Some(Error::DiskFull | Error::ReadOnly | Error::Core(_)) => return Err(error),
                    _ => refused.push(format!("{error:#}")),
                },
            }
        }
        if !refused.is_empty() {
            bail!("nothing was merged\n  {}", refused.join("\n  "));
        }
        writer.commit()?;

        let runs = catalogue.runs()?;
        let touched: Vec<&Run> =
            runs.iter().filter(|run| plans.iter().any(|(plan, _)| *plan == run.plan)).collect();
        let mismatched: Vec<String> = touched
            .iter()
            .filter(|run| is_mismatched(run, &runs))
            .map(|run| {
                let files = plans
                    .iter()
                    .filter(|(plan, _)| *plan == run.plan)
                    .map(|(_, file)| file.display().to_string());
                format!(
                    "{}: {}, cut as {}",
                    files.collect::<Vec<_>>().join(", "),
                    run.plan,
                    run.plan.fingerprint
                )
            })
            .collect();
        repeated
            .iter()
            .for_each(|shard| context.note(format_args!("Repeated, and counted once: {shard}")));
        mismatched.iter().for_each(|plan| {
            context.warn(format_args!("mismatched plans cannot complete each other: {plan}"))
        });
        if out.is_json() {
            let runs: Vec<_> = touched.iter().map(|run| run_json(run)).collect();
            out.json(json!({
                "files": self.files.len(), "new": new, "duplicate": duplicate,
                "enumerations": runs, "repeated": repeated, "mismatched": mismatched,
            }))?;
        } else {
            let files = counted(self.files.len() as u64, "file", "files");
            writeln!(
                out,
                "Merged {files}: {} new, {} already here.",
                grouped(new),
                grouped(duplicate)
            )?;
        }
        for run in touched {
            if !run.is_finished() {
                let missing = missing_shards(run).join(", ");
                let missing = if missing.is_empty() {
                    missing
                } else {
                    format!("; missing shards: {missing}")
                };
                context.warn(format_args!(
                    "{} is not complete ({} of {} units){missing}",
                    run.plan,
                    run.units.len(),
                    run.plan.unit_count
                ));
            } else if !out.is_json() {
                writeln!(
                    out,
                    "Complete: {}, {} up to isomorphism.",
                    run.plan,
                    grouped(&run.counts.isomorphism)
                )?;
                run.tally.iter().try_for_each(|(value, count)| {
                    writeln!(out, "  {value}: {}", grouped(count))
                })?;
            }
        }
        Ok(Answer::Yes)
    }
}

fn merge<'a>(
    context: &Context,
    writer: &mut Writer<'_>,
    file: &'a Path,
    plans: &mut Vec<(Plan, &'a Path)>,
) -> Result<Merged> {
    ensure!(file.metadata()?.len() > 0, "the file is empty");
    let other = Catalogue::open_read_only(file)?.with_control(&context.control);
    plans.extend(other.runs()?.into_iter().map(|run| (run.plan, file)));
    Ok(writer.merge(&other)?)
}

fn missing_shards(run: &Run) -> Vec<String> {
    run.missing_shards().filter(|_| !run.is_finished()).map(|shard| shard.to_string()).collect()
}

/// Whether another unfinished run of the same order was cut or restricted in another way.
fn is_mismatched(run: &Run, all: &[Run]) -> bool {
    let is_rival = |other: &Run| {
        other.plan != run.plan && other.plan.order == run.plan.order && !other.is_finished()
    };
    !run.is_finished() && all.iter().any(is_rival)
}

fn run_json(run: &Run) -> serde_json::Value {
    let count = |count: &BigUint| {
        // Some enumerations count up to isomorphism only, and leave the other counts at 0.
        let is_counted = *count > BigUint::ZERO || run.counts.isomorphism == BigUint::ZERO;
        (run.is_finished() && is_counted).then(|| Datum::Number(count.clone().into()).to_json())
    };
    json!({
        "plan": run.plan.to_string(),
        "order": run.plan.order,
        "complete": run.is_finished(),
        "missing_shards": missing_shards(run),
        "isomorphism": count(&run.counts.isomorphism),
        "equivalence": count(&run.counts.equivalence),
        "labelled": count(&run.counts.labelled),
        "tally": run.is_finished().then_some(&run.tally),
    })
}
