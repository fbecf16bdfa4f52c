//! The commands that study one or two structures, and store nothing.

mod congruences;
mod decompose;
mod division;
mod language;
mod lists;
mod members;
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
    Ideals(members::Ideals),
    Subsemigroups(members::Subsemigroups),
    Divides(division::Divides),
    InVariety(division::InVariety),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Structure(command) => command.run(context, out),
            Command::Language(command) => command.run(context, out),
            Command::Satisfies(command) => command.run(context, out),
            Command::Congruences(command) => command.run(context, out),
            Command::Decompose(command) => command.run(context, out),
            Command::Ideals(command) => command.run(context, out),
            Command::Subsemigroups(command) => command.run(context, out),
            Command::Divides(command) => command.run(context, out),
            Command::InVariety(command) => command.run(context, out),
        }
    }
}
