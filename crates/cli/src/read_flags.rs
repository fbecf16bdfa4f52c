//! The flags of every command that reads a SOURCE.

use clap::Args;
use semicat_formats::{Format, Options};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading")]
pub struct ReadFlags {
    /// The format [default: told from the content]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// The number of the first element in a table of numbers [default: told from the content]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    pub base: Option<u8>,
}

impl ReadFlags {
    pub fn options(&self) -> Options {
        Options { format: self.from, base: self.base, ..Options::default() }
    }
}
