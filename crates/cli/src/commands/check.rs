//! `check`.

use std::io::Write;

use anyhow::Result;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{counted, plain};

/// Verify the file, and every archive, ID, dual link, invariant, count and checksum in it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat check")]
pub struct Arguments {
    /// If only checksums are wrong, take the present content as right and renew them
    #[arg(long)]
    accept_changes: bool,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let checked = if self.accept_changes { context.accept_changes() } else { context.check() }?;
        if out.is_json() {
            out.json(&checked)?;
            return Ok(checked.sound.into());
        }
        checked.faults.iter().try_for_each(|fault| writeln!(out, "{}", plain(fault)))?;
        let verdict = match checked.faults.len() {
            0 if self.accept_changes => {
                "all else is sound, and the checksums are renewed".to_owned()
            }
            0 => "all is sound".to_owned(),
            faults => counted(faults as u64, "fault", "faults"),
        };
        let entries = counted(checked.entries, "entry", "entries");
        let enumerations = counted(checked.enumerations, "enumeration", "enumerations");
        writeln!(out, "Checked {entries} and {enumerations}: {verdict}.")?;
        Ok(checked.sound.into())
    }
}
