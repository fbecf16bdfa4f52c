//! `remove`.

use std::io::Write;

use anyhow::{Result, bail};

use super::Answer;
use super::selection::Targets;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;

const EXAMPLES: &str = r#"Examples:
  semicat remove smallsemi:4,18
  semicat remove --where 'tag = "scratch"' --yes"#;

/// Delete entries, with their names, tags, origins and results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Go ahead when --where, or one name, stands for several entries
    #[arg(long)]
    yes: bool,
    #[command(flatten)]
    targets: Targets,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let selection = self.targets.select(context)?;
        if selection.is_broad && !self.yes {
            let entries = counted(selection.ids.len() as u64, "entry", "entries");
            bail!("{entries} match, and nothing was removed; add --yes to remove them");
        }
        let done = context.remove(&selection)?;
        if out.is_json() {
            out.json(done)?;
        } else {
            writeln!(out, "Removed {}.", counted(done.removed, "entry", "entries"))?;
        }
        Ok((done.missing == 0).into())
    }
}
