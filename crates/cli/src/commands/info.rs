//! `info`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::Class;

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
            let class = context.classify(&input)?;
            if out.is_json() {
                return Ok(out.json(class)?);
            }
            let Class { id, dual_id, invariants, names, .. } = class;
            writeln!(
                out,
                "{separator}{}: {} of order {}",
                plain(&input.title()),
                headline(&invariants),
                id.order()
            )?;
            separator = "\n";
            write_list(out, "known as", names.into_iter().map(str::to_owned))?;
            Ok(write_invariants(out, id, dual_id, &invariants)?)
        })?;
        Ok(Answer::Yes)
    }
}
