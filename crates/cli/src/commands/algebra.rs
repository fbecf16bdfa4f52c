//! `structure`, `language` and `satisfies`.

mod congruences;
mod decompose;
mod language;
mod lists;
mod satisfies;
mod structure;

use anyhow::Result;
use clap::Subcommand;

use super::Answer;
use crate::context::Context;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Structure(structure::Arguments),
    Language(language::Arguments),
    Satisfies(satisfies::Arguments),
    Congruences(congruences::Arguments),
    Decompose(decompose::Arguments),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Structure(command) => command.run(context, out),
            Command::Language(command) => command.run(context, out),
            Command::Satisfies(command) => command.run(context, out),
            Command::Congruences(command) => command.run(context, out),
            Command::Decompose(command) => command.run(context, out),
        }
    }
}
