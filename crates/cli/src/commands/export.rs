//! `export`.

use anyhow::{Result, ensure};
use semicat_engine::{ExportFormat, ExportOptions};

use super::Answer;
use super::selection::Search;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;

const EXAMPLES: &str = "Examples:
  semicat export 'order = 4 and band' --format gap > bands.g
  semicat export 'order <= 5' --format csv > small.csv
  semicat export B2 'T(2)' --format latex
  semicat export table.csv --keep-labels --format text";

/// Write the matches of a query, or any structures, in another program's format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    search: Search,
    /// EXPR may instead be a file, an ID, a name or a family, and more of these may follow
    #[arg(value_name = "SOURCE")]
    more: Vec<String>,
    /// json, csv, gap, mace4, sage, latex, text or presentation
    #[arg(long, value_name = "FORMAT", default_value = "json")]
    format: ExportFormat,
    /// Write tables in your own labels, and a source's elements in its own order
    #[arg(long)]
    keep_labels: bool,
    /// Write generators in place of a table, however small
    #[arg(long, conflicts_with = "keep_labels")]
    generators: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (first, mut options) = (&self.search.expression, ExportOptions::new(self.format));
        (options.labels, options.generators) = (self.keep_labels, self.generators);
        let may_be_query = self.more.is_empty() && self.read.from.is_none();
        let query = if may_be_query { context.query_unless_source(first)? } else { None };
        let Some(query) = query else {
            ensure!(!self.search.arranges(), "--sort, --limit, --offset and --up-to need a query");
            let sources = [first].into_iter().chain(&self.more).map(|it| self.read.source(it));
            context.export_sources(sources, options, out)?;
            return Ok(Answer::Yes);
        };
        let (query, page) = (self.search.relation.up_to.apply(query), self.search.page(context)?);
        let snapshot = context.snapshot()?;
        let verdict = snapshot.export_with(&query, &page, options, out)?;
        snapshot.warn_if_undecided();
        context.note(verdict);
        Ok(Answer::Yes)
    }
}
