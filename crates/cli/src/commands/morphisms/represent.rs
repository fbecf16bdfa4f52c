//! `represent`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::algebra::Representation;
use semicat_engine::{Input, Kind};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, counted, number};

const EXAMPLES: &str = "Examples:
  semicat represent 'C(6)'
  semicat represent B2 --json";

/// Past this order, text gives the maps of the generators alone.
const LARGEST_LISTED: usize = 64;

/// Find a faithful representation by transformations with as few states as possible
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The semigroups or semigroupoids
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        context.for_each_input(&self.sources, &self.read, |input| {
            let found = context.represent(&input)?;
            if out.is_json() { Ok(out.json(found)?) } else { write_text(out, &input, found) }
        })?;
        Ok(Answer::Yes)
    }
}

fn write_text(out: &mut Output, input: &Input, representation: Representation) -> Result<()> {
    let (structure, Representation { found, generators, .. }) = (input.structure(), representation);
    let is_typed = structure.kind() == Kind::Semigroupoid;
    write!(out, "{}", counted(found.states() as u64, "state", "states"))?;
    if is_typed {
        let degrees: Vec<String> = found.degrees().iter().map(usize::to_string).collect();
        write!(out, " ({} on {} objects)", degrees.join(" + "), degrees.len())?;
    }
    if found.is_minimal() {
        writeln!(out, ", proved to be the fewest.")?;
    } else {
        let least = found.lower_bound();
        writeln!(
            out,
            ", not proved to be the fewest: at least {least} are needed. Raise --budget to search longer."
        )?;
    }
    let (heading, shown) = match structure.order() {
        ..=LARGEST_LISTED => {
            (if is_typed { "arrow" } else { "element" }, structure.elements().collect())
        }
        _ => ("generator", generators),
    };
    let headings = [Some(heading), is_typed.then_some("type"), Some("map")];
    let mut columns =
        Columns::new(headings.into_iter().flatten().map(|heading| (heading, Align::Left)));
    for x in shown {
        let typed = found.map(x);
        let images: Vec<String> = typed.map.into_iter().map(number).collect();
        let ends = is_typed.then(|| format!("{} → {}", number(typed.source), number(typed.target)));
        columns.row(
            out,
            [Some(input.label(x)), ends, Some(format!("[{}]", images.join(",")))]
                .into_iter()
                .flatten(),
        )?;
    }
    Ok(columns.finish(out)?)
}
