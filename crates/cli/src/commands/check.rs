//! `check`.

use std::io::Write;

use anyhow::{Result, ensure};
use semicat_catalogue::{Catalogue, Error, Soundness};
use serde_json::json;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::{counted, plain};

/// Verify the file, and every archive, ID, dual link, invariant and count in it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semicat check")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let path = context.ready_catalogue_path()?;
        ensure!(path.exists(), "there is no catalogue at {}", path.display());
        let soundness = match Catalogue::open_read_only(&path) {
            Err(Error::Damaged(fault)) => {
                let mut soundness = Soundness::default();
                soundness
                    .faults
                    .push(format!("the file cannot be opened, and may be cut short: {fault}"));
                soundness
            }
            opened => opened?.with_control(&context.control).check()?,
        };
        let Soundness { entries, enumerations, faults, .. } = soundness;
        if out.is_json() {
            out.json(json!({ "sound": faults.is_empty(), "entries": entries, "enumerations": enumerations, "faults": faults }))?;
        } else {
            faults.iter().try_for_each(|fault| writeln!(out, "{}", plain(fault)))?;
            writeln!(
                out,
                "Checked {} and {}: {}.",
                counted(entries, "entry", "entries"),
                counted(enumerations, "enumeration", "enumerations"),
                if faults.is_empty() {
                    "all is sound".to_owned()
                } else {
                    counted(faults.len() as u64, "fault", "faults")
                }
            )?;
        }
        Ok(faults.is_empty().into())
    }
}
