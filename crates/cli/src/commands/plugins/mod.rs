//! `plugin` and `analyse`.

mod analyse;
mod check;
mod manage;

use anyhow::Result;
use clap::Subcommand;

use super::Answer;
use crate::context::Context;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Analyse(analyse::Arguments),
    /// List, write, install and test plugins
    #[command(subcommand, after_help = manage::EXAMPLES)]
    Plugin(manage::Command),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Analyse(command) => command.run(context, out),
            Command::Plugin(command) => command.run(context, out),
        }
    }
}
