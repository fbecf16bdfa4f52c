//! `export`.

use anyhow::Result;
use semicat_engine::ExportFormat;

use super::Answer;
use super::selection::Search;
use crate::context::Context;
use crate::output::Output;

const EXAMPLES: &str = "Examples:
  semicat export 'order = 4 and band' --format gap > bands.g
  semicat export 'order <= 5' --format csv > small.csv";

/// Write the matches of a query in another program's format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    search: Search,
    /// json, csv, gap, mace4, sage, latex, text or presentation
    #[arg(long, value_name = "FORMAT", default_value = "json")]
    format: ExportFormat,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (query, page) = (self.search.query(context)?, self.search.page(context)?);
        let snapshot = context.snapshot()?;
        let verdict = snapshot.export(&query, &page, self.format, out)?;
        snapshot.warn_if_undecided();
        context.note(verdict);
        Ok(Answer::Yes)
    }
}
