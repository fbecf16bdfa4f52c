//! `plugin` and `analyse`.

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
