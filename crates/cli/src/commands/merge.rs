//! `merge`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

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
        let merged = context.merge(&self.files)?;
        if out.is_json() {
            out.json(&merged)?;
            return Ok(Answer::Yes);
        }
        let files = counted(merged.files as u64, "file", "files");
        let (new, duplicate) = (grouped(merged.new), grouped(merged.duplicate));
        writeln!(out, "Merged {files}: {new} new, {duplicate} already here.")?;
        for enumeration in &merged.enumerations {
            let Some(count) = &enumeration.isomorphism else { continue };
            writeln!(out, "Complete: {}, {} up to isomorphism.", enumeration.plan, grouped(count))?;
            for (value, count) in enumeration.tally.iter().flatten() {
                writeln!(out, "  {value}: {}", grouped(count))?;
            }
        }
        Ok(Answer::Yes)
    }
}
