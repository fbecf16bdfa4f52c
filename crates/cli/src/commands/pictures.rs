//! `draw` and `serve`.

mod draw;
mod serve;

use anyhow::Result;
use clap::Subcommand;

use super::Answer;
use crate::context::Context;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Draw(draw::Arguments),
    Serve(serve::Arguments),
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Draw(command) => command.run(context, out),
            Command::Serve(command) => command.run(context, out),
        }
    }
}
