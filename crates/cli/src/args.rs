//! The command line as typed: the flags that every command takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser};

use crate::commands::Command;

const AFTER_HELP: &str = "\
A SOURCE is a file in any supported format, - for standard input, the same text given inline, an ID,
a name such as B2, a family such as 'T(3)', or smallsemi:N,K. `semicat sources` lists them.

Exit status: 0 for success, 1 for a negative answer, 2 for bad input or a refusal.

Examples:
  semicat query 'order <= 6 and inverse and not commutative'
  semicat import models.out
  semicat show B2";

/// A persistent catalogue of finite semigroups, semigroupoids and Rees matrix semigroups
#[derive(Parser)]
#[command(name = "semicat", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Global options")]
pub struct Global {
    /// The catalogue [default: $SEMICAT_DB, else one in your data folder that starts with all semigroups of orders 1 to 6]
    #[arg(long, global = true, value_name = "FILE")]
    pub db: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Load this plugin too; may be repeated
    #[arg(long, global = true, value_name = "FILE")]
    pub plugin: Vec<PathBuf>,
    /// Print no progress and no notes; warnings and errors remain
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Stop building a semigroup that passes N elements [default: what fits in half the memory]
    #[arg(long, global = true, value_name = "N")]
    pub max_elements: Option<NonZeroUsize>,
    /// The time allowed for each result that may be left uncomputed, such as the rank [default: 2]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub budget: Option<Duration>,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 0.5 or 60".to_owned())
}
