//! `iso`.

use std::io::Write;

use anyhow::Result;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::write_mapping;

const EXAMPLES: &str = "Examples:
  semicat iso B2 'Brandt(2)'
  semicat iso 'LeftZero(3)' 'RightZero(3)'";

/// Decide whether two structures are isomorphic, and give the isomorphism
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The first structure
    #[arg(value_name = "A")]
    from_source: String,
    /// The second structure
    #[arg(value_name = "B")]
    to_source: String,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (a, b) = (
            context.input(self.read.source(&self.from_source))?,
            context.input(self.read.source(&self.to_source))?,
        );
        let found = context.compare(&a, &b)?;
        let (direct, reversing) = (found.isomorphism.as_ref(), found.anti_isomorphism.as_ref());
        if out.is_json() {
            out.json(&found)?;
        } else {
            let verdict = match (direct, reversing) {
                (Some(_), Some(_)) => "Isomorphic, and anti-isomorphic too.",
                (Some(_), None) => "Isomorphic, but not anti-isomorphic.",
                (None, Some(_)) => {
                    "Not isomorphic, but anti-isomorphic: this map reverses products."
                }
                (None, None) => "Neither isomorphic nor anti-isomorphic.",
            };
            writeln!(out, "{verdict}")?;
            direct.or(reversing).map_or(Ok(()), |mapping| write_mapping(out, mapping))?;
        }
        Ok(direct.is_some().into())
    }
}
