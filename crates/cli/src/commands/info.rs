//! `info`.

use std::io::Write;

use anyhow::{Context as _, Result};
use semicat_catalogue::class_json;
use semicat_core::canonical::Classified;
use semicat_core::names;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{headline, plain, write_invariants, write_list};

const EXAMPLES: &str = r#"Examples:
  semicat info 'T(4)'
  semicat info '{"universe": "transformation", "generators": [[2,3,1],[1,1,3]]}'"#;

/// Print the ID and invariants of each structure, storing nothing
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
        let mut separator = "";
        context.for_each_input(&self.sources, &self.read, |input| {
            let classified = Classified::of(input.structure(), &context.control);
            let Classified { id, dual_id, invariants, .. } =
                classified.with_context(|| input.place.to_string())?;
            let known_as: Vec<String> = names::of(id).into_iter().map(str::to_owned).collect();
            if out.is_json() {
                let mut object = class_json(id, dual_id, &invariants);
                object.insert("name".to_owned(), input.names.first().cloned().into());
                object.insert("names".to_owned(), known_as.into());
                return Ok(out.json(object)?);
            }
            writeln!(
                out,
                "{separator}{}: {} of order {}",
                plain(&input.title()),
                headline(&invariants),
                id.order()
            )?;
            separator = "\n";
            write_list(out, "known as", known_as)?;
            Ok(write_invariants(out, id, dual_id, &invariants)?)
        })?;
        Ok(Answer::Yes)
    }
}
