//! The commands, a module each.

mod algebra;
mod check;
mod cite;
mod dedupe;
mod draw;
mod enumerate;
mod export;
mod fields;
mod find;
mod generate;
mod import;
mod info;
mod iso;
mod manual;
mod merge;
mod morphisms;
mod own_fields;
mod plugins;
mod query;
mod remove;
mod selection;
mod serve;
mod show;
mod sources;
mod stats;
mod tag;

use anyhow::Result;
use clap::Subcommand;

use crate::context::Context;
use crate::output::Output;

/// How a command that did not fail ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    /// Not isomorphic, not in the catalogue, damage found.
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}

#[derive(Subcommand)]
pub enum Command {
    Query(query::Arguments),
    Find(find::Arguments),
    Show(show::Arguments),
    Info(info::Arguments),
    Iso(iso::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Cite(cite::Arguments),
    Dedupe(dedupe::Arguments),
    #[command(flatten)]
    Enumerate(enumerate::Command),
    Generate(generate::Arguments),
    #[command(flatten)]
    Algebra(algebra::Command),
    #[command(flatten)]
    Morphisms(morphisms::Command),
    #[command(flatten)]
    Plugins(plugins::Command),
    Draw(draw::Arguments),
    Serve(serve::Arguments),
    #[command(flatten)]
    OwnFields(own_fields::Command),
    Tag(tag::Arguments),
    Remove(remove::Arguments),
    Merge(merge::Arguments),
    Check(check::Arguments),
    Stats(stats::Arguments),
    Fields(fields::Arguments),
    Sources(sources::Arguments),
    #[command(flatten)]
    Manual(manual::Command),
}

impl Command {
    /// Whether it prints before its verdict is in or its changes are made, so that stopping with
    /// the reader of its output would pass half a run off as a success.
    fn must_finish(&self) -> bool {
        match self {
            Command::Enumerate(command) => command.must_finish(),
            Command::Info(command) => command.is_test(),
            other => matches!(
                other,
                Command::Show(_)
                    | Command::Find(_)
                    | Command::Iso(_)
                    | Command::Merge(_)
                    | Command::Check(_)
                    | Command::Algebra(
                        algebra::Command::Satisfies(_)
                            | algebra::Command::Divides(_)
                            | algebra::Command::InVariety(_)
                    )
                    | Command::Plugins(plugins::Command::Plugin(_))
            ),
        }
    }

    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        if self.must_finish() {
            out.outlive_reader();
        }
        match self {
            Command::Query(command) => command.run(context, out),
            Command::Find(command) => command.run(context, out),
            Command::OwnFields(command) => command.run(context, out),
            Command::Show(command) => command.run(context, out),
            Command::Info(command) => command.run(context, out),
            Command::Iso(command) => command.run(context, out),
            Command::Import(command) => command.run(context, out),
            Command::Export(command) => command.run(context, out),
            Command::Cite(command) => command.run(context, out),
            Command::Dedupe(command) => command.run(context, out),
            Command::Enumerate(command) => command.run(context, out),
            Command::Generate(command) => command.run(context, out),
            Command::Algebra(command) => command.run(context, out),
            Command::Morphisms(command) => command.run(context, out),
            Command::Plugins(command) => command.run(context, out),
            Command::Draw(command) => command.run(context, out),
            Command::Serve(command) => command.run(context, out),
            Command::Tag(command) => command.run(context, out),
            Command::Remove(command) => command.run(context, out),
            Command::Merge(command) => command.run(context, out),
            Command::Check(command) => command.run(context, out),
            Command::Stats(command) => command.run(context, out),
            Command::Fields(command) => command.run(context, out),
            Command::Sources(command) => command.run(out),
            Command::Manual(command) => command.run(out),
        }
    }
}
