//! `import`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::{Error, ImportOptions, Imported, ImportedRecord};
use semicat_formats::write::csv_row;

use super::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, grouped};

const EXAMPLES: &str = "Examples:
  semicat import models.out
  semicat import results/ --tag thesis --keep-going
  semicat import models.out --dry-run --report csv";

/// Add structures to the catalogue, keeping one of each isomorphism class
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files in any supported format, folders, names or families
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// Skip bad records and store the rest [default: store nothing if any is bad]
    #[arg(long)]
    keep_going: bool,
    /// Say what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Print what each record turned out to be, and its isomorphism onto the entry
    #[arg(long, value_enum, value_name = "FORMAT")]
    report: Option<ReportFormat>,
    /// Put this tag on everything read; may be repeated
    #[arg(long, value_name = "TAG")]
    tag: Vec<String>,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ReportFormat {
    Csv,
    Json,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = ImportOptions::default();
        (options.keep_going, options.dry_run, options.tags) =
            (self.keep_going, self.dry_run, self.tag);
        if self.report == Some(ReportFormat::Csv) {
            csv_row(out, &ImportedRecord::KEYS.map(Into::into))?;
        }
        let mut report = |record: ImportedRecord| match self.report {
            Some(ReportFormat::Csv) => Ok(csv_row(out, &record.values())?),
            _ => Ok(out.json(record)?),
        };
        let report = self.report.map(|_| &mut report as _);
        let imported = context.import_with(self.read.sources(&self.sources), &options, report);
        let imported = imported.map_err(|error| {
            context.note("Nothing was stored.");
            match error {
                // Even a closed pipe is a failure here, since it lost the import.
                Error::Io(cause) => anyhow::anyhow!("{cause}"),
                other => other.into(),
            }
        })?;
        let Imported { read, new, duplicate, rejected, .. } = imported;
        let summary = format!(
            "Read {}: {} new up to isomorphism, {}, {} rejected.{}",
            grouped(read),
            grouped(new),
            counted(duplicate, "duplicate", "duplicates"),
            grouped(rejected),
            if self.dry_run { " This was a dry run, so nothing was stored." } else { "" }
        );
        match self.report {
            Some(ReportFormat::Csv) => context.note(summary),
            _ if out.is_json() => out.json(imported)?,
            Some(ReportFormat::Json) => context.note(summary),
            None => writeln!(out, "{summary}")?,
        }
        Ok(Answer::Yes)
    }
}
