//! `show`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::{Error, Identified, Origin, Place, Record};

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{
    headline, plain, write_d_classes, write_invariants, write_list, write_mapping, write_table,
};

const EXAMPLES: &str = "Examples:
  semicat show B2
  semicat show smallsemi:4,18
  semicat show '[[1,2,3],[2,2,3],[3,2,3]]'";

const LARGEST_TEXT_TABLE: usize = 32;
/// A table whose values would make a longer row is written in numbers, with a key.
const WIDEST_TEXT_TABLE: usize = 120;
const MOST_TEXT_ORIGINS: usize = 8;

/// Find a structure in the catalogue: its names, origins, egg-box and table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, IDs, names or families
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let snapshot = context.snapshot()?;
        let (mut all_stored, mut separator) = (true, "");
        for source in self.read.sources(&self.sources) {
            let all = match snapshot.identify(source) {
                Err(missing @ Error::NotStored(_)) => {
                    out.flush()?;
                    context.progress().say(missing);
                    all_stored = false;
                    continue;
                }
                all => all?,
            };
            for found in all {
                let found = found?;
                all_stored &= found.record.is_stored();
                if out.is_json() {
                    out.json(found.to_full_json()?)?;
                } else {
                    write!(out, "{}", std::mem::replace(&mut separator, "\n"))?;
                    write_text(context, out, &found)?;
                }
            }
        }
        Ok(all_stored.into())
    }
}

fn write_text(context: &Context, out: &mut Output, found: &Identified) -> Result<()> {
    let record @ Record { id, details, .. } = &found.record;
    writeln!(
        out,
        "{}: {} of order {}",
        plain(&found.title),
        headline(&record.invariants),
        id.order()
    )?;
    write_list(out, "names", details.names.iter().cloned())?;
    write_list(out, "tags", details.tags.iter().cloned())?;
    write_list(out, "notes", details.notes.iter().cloned())?;
    write_list(
        out,
        "Smallsemi",
        record.smallsemi()?.map(|number| format!("[{}, {number}], up to duality", id.order())),
    )?;
    write_invariants(out, *id, record.dual_id, &record.invariants)?;
    for analysis in &details.analyses {
        let values = analysis
            .values
            .iter()
            .map(|(field, value)| format!("{}.{field} = {value}", analysis.name));
        write_list(out, "analysed", values.chain([format!("by version {}", analysis.version)]))?;
    }
    write_list(out, "given as", details.given.iter().filter(|given| given.len() <= 2000).cloned())?;
    let origin = |Origin { file, record, line, date, .. }: &Origin| {
        format!("{} on {date} UTC", Place::new(file, *record, *line))
    };
    let more = record.origins.len().saturating_sub(MOST_TEXT_ORIGINS);
    let more = (more > 0).then(|| format!("and {more} more, which --json lists"));
    write_list(
        out,
        "came from",
        record.origins.iter().take(MOST_TEXT_ORIGINS).map(origin).chain(more),
    )?;

    let (structure, labels) = (record.structure()?, found.labels());
    let label = |y| labels.of(y);
    writeln!(out, "\nD-classes, from the top (* marks an idempotent)")?;
    write_d_classes(out, structure, &label, context)?;
    if structure.order() <= LARGEST_TEXT_TABLE {
        writeln!(out, "\nTable, in canonical order")?;
        let names = || structure.elements().map(&label);
        if found.input().is_none()
            && details.labels.is_none()
            && record.values().is_some()
            && names().map(|it| it.len() + 1).sum::<usize>() > WIDEST_TEXT_TABLE
        {
            write_table(out, structure, &|y| (y + 1).to_string())?;
            write_list(
                out,
                "where",
                (1..).zip(names()).map(|(number, it)| format!("{number} = {it}")),
            )?;
        } else {
            write_table(out, structure, &label)?;
        }
    }
    if found.input().is_some() {
        writeln!(out, "\nIsomorphism onto the canonical form")?;
        write_mapping(out, &found.mapping()?)?;
    }
    if !record.is_stored() {
        writeln!(out, "\nIt is not in the catalogue; `semicat import` adds it.")?;
    }
    Ok(())
}
