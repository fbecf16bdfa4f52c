//! `cite`.

use std::io::Write;

use anyhow::Result;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::plain;

const EXAMPLES: &str = "Examples:
  semicat cite B2
  semicat cite smallsemi:4,18 --bibtex >> references.bib";

/// Print a line and a BibTeX entry with a structure's ID, names and Smallsemi number
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, IDs, names or families
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// Print just the BibTeX
    #[arg(long)]
    bibtex: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (snapshot, mut separator) = (context.snapshot()?, "");
        for source in self.read.sources(&self.sources) {
            for found in snapshot.identify(source)? {
                let citation = found?.record.citation()?;
                if out.is_json() {
                    out.json(citation)?;
                    continue;
                }
                write!(out, "{}", std::mem::replace(&mut separator, "\n"))?;
                if !self.bibtex {
                    writeln!(out, "{}\n", plain(&citation.text))?;
                }
                writeln!(out, "{}", citation.bibtex)?;
            }
        }
        Ok(Answer::Yes)
    }
}
