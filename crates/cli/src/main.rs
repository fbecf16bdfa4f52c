//! The `semicat` command: it parses, wires and prints.

mod args;
mod commands;
mod context;
mod failure;
mod interrupt;
mod output;
mod progress;
mod read_flags;
mod render;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use commands::Answer;
use context::Context;
use output::Output;

fn main() -> ExitCode {
    match run(args::Cli::parse()) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(error) => failure::report(&error),
    }
}

fn run(cli: args::Cli) -> anyhow::Result<Answer> {
    semicat_engine::plugin::report_crashes();
    let context = Context::new(cli.global)?;
    let mut out = Output::new(&context);
    let answer = cli.command.run(&context, &mut out);
    context.progress().clear();
    let flushed = out.flush();
    let answer = answer?;
    match flushed {
        // A reader that left early must not turn "no" into success.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(answer),
    }
}
