//! `stats`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::Stats;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{Align, Columns, counted, grouped, write_list};

/// Say what the catalogue holds, and where it is complete
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat stats")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let stats = context.snapshot()?.stats()?;
        if out.is_json() {
            out.json(stats)?;
            return Ok(Answer::Yes);
        }
        let Stats { path, bytes, entries, orders, unfinished, tags, analyses, .. } = stats;
        writeln!(
            out,
            "{}: {}, {}",
            path.display(),
            counted(entries, "entry", "entries"),
            indicatif::DecimalBytes(bytes)
        )?;
        let mut columns = Columns::new([
            ("kind", Align::Left),
            ("order", Align::Right),
            ("up to isomorphism", Align::Right),
            ("up to equivalence", Align::Right),
            ("complete", Align::Left),
        ]);
        for holding in &orders {
            let complete = match &holding.complete_where[..] {
                _ if holding.is_complete() => "yes".to_owned(),
                [] => "no".to_owned(),
                some => format!("where {}", some.join("; where ")),
            };
            let counts =
                [holding.order.into(), holding.isomorphism, holding.equivalence].map(grouped);
            columns.row(
                out,
                [holding.kind.name().to_owned()].into_iter().chain(counts).chain([complete]),
            )?;
        }
        columns.finish(out)?;
        write_list(
            out,
            "unfinished",
            unfinished.iter().map(|(plan, done, all)| format!("{plan} ({done} of {all} units)")),
        )?;
        write_list(
            out,
            "tags",
            tags.iter().map(|(tag, count)| format!("{tag} ({})", grouped(count))),
        )?;
        write_list(
            out,
            "analyses",
            analyses
                .iter()
                .map(|(name, version, count)| format!("{name} {version} ({})", grouped(count))),
        )?;
        if entries == 0 {
            context.note(format_args!(
                "To fill it: {}",
                context.command_line(&["enumerate", "semigroups", "--order", "1..6"])
            ));
        }
        Ok(Answer::Yes)
    }
}
