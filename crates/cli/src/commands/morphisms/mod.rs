//! `morphisms`, `represent` and `types`.

mod homomorphisms;
mod represent;
mod types;

use anyhow::Result;
use clap::Subcommand;

use super::Answer;
use crate::context::Context;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Morphisms(homomorphisms::Arguments),
    Represent(represent::Arguments),
    Types(types::Arguments),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Morphisms(command) => command.run(context, out),
            Command::Represent(command) => command.run(context, out),
            Command::Types(command) => command.run(context, out),
        }
    }
}
