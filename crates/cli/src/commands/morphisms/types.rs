//! `types`.

use std::io::Write;

use anyhow::Result;
use semicat_core::names;
use semicat_engine::Input;
use semicat_engine::algebra::{TypeChoice, TypeStructure};

use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, number, write_list};

const EXAMPLES: &str = r#"Examples:
  semicat types '{"full": {"degrees": [2,3], "arrows": [[1,1],[1,2],[2,2]]}}'
  semicat types '{"table": [[null,null],[null,null]]}' --all"#;

/// Past this many arrows of one type, text gives only their number.
const MOST_LISTED: usize = 24;

/// Give the objects of a semigroupoid, its arrow types and its local semigroups
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The semigroupoids
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// List every type structure, not just the one with most objects
    #[arg(long, conflicts_with = "fewest")]
    all: bool,
    /// Give the type structure with fewest objects
    #[arg(long)]
    fewest: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (choice, advice) = match (self.all, self.fewest) {
            (true, _) => (TypeChoice::All, ""),
            (_, true) => (TypeChoice::Coarsest, " --all lists them."),
            _ => (TypeChoice::Finest, " --all lists them."),
        };
        context.for_each_input(&self.sources, &self.read, |input| {
            for (place, found) in context.type_structures(&input, choice)?.enumerate() {
                let found = found?;
                if out.is_json() {
                    out.json(found)?;
                    continue;
                }
                let (count, [fewest, most]) = (&found.type_structures, found.object_range);
                if place == 0 && fewest < most {
                    writeln!(out, "There are {count} type structures, with {fewest} to {most} objects.{advice}")?;
                }
                write_text(out, &input, &found)?;
            }
            Ok(())
        })?;
        Ok(Answer::Yes)
    }
}

fn write_text(out: &mut Output, input: &Input, found: &TypeStructure) -> Result<()> {
    let objects = counted(found.objects as u64, "object", "objects");
    writeln!(out, "{objects}; the arrow-type semigroupoid is {}.", found.arrow_type_id)?;
    let mut arrows: Vec<_> = found.types.iter().zip(0..).collect();
    arrows.sort_unstable();
    for parallel in arrows.chunk_by(|x, y| x.0 == y.0) {
        let &(source, target) = parallel[0].0;
        let items = match parallel.len() {
            ..=MOST_LISTED => parallel.iter().map(|&(_, x)| input.label(x)).collect(),
            count => vec![counted(count as u64, "arrow", "arrows")],
        };
        write_list(out, &format!("{} → {}", number(source), number(target)), items)?;
    }
    for (object, id) in (0..).zip(&found.local_semigroups) {
        let Some(id) = *id else { continue };
        let name = names::of(id).first().map_or(String::new(), |name| format!(" ({name})"));
        write_list(out, &format!("local at {}", number(object)), [format!("{id}{name}")])?;
    }
    Ok(())
}
