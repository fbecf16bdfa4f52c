//! `completions` and `man`, both made from the definitions of the flags.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;

use super::Answer;
use crate::args::Cli;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    /// Print a script with which a shell completes commands and flags
    #[command(
        after_help = "Example:\n  semicat completions fish > ~/.config/fish/completions/semicat.fish"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Write a manual page for each command
    #[command(after_help = "Example:\n  semicat man ~/.local/share/man/man1")]
    Man {
        /// Where to write them
        folder: PathBuf,
    },
}

impl Command {
    pub fn run(self, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Completions { shell } => {
                // The generator panics if it cannot write, so it gets a buffer.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "semicat", &mut script);
                out.write_all(&script)?;
            }
            Command::Man { folder } => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
                .with_context(|| format!("cannot write to {}", folder.display()))?,
        }
        Ok(Answer::Yes)
    }
}
