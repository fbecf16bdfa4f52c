//! `enumerate` and `cluster`.

use anyhow::Result;
use clap::Subcommand;

use super::Answer;
use crate::context::Context;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _: &Context, _: &mut Output) -> Result<Answer> {
        match self {}
    }
}

/// Stores all semigroups of orders 1 to 6 in a new catalogue.
pub fn fill_default(_: &mut semicat_catalogue::Catalogue, _: &Context) -> Result<()> {
    anyhow::bail!("this build cannot enumerate; name a catalogue with --db FILE")
}
