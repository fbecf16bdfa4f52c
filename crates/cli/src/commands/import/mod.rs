//! `import`.

mod pipeline;
mod prepare;
mod report;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use semicat_catalogue::{Catalogue, FileKey, Packed, Role, Stored, Writer};
use semicat_core::names;
use serde_json::json;

use super::Answer;
use crate::context::Context;
use crate::failure::explained;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, grouped};
use pipeline::Load;
use prepare::{Prepared, Preparer};
use report::{Report, ReportFormat};
use semicat_engine::Place;
use semicat_engine::Resolved;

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

#[derive(Default)]
struct Totals {
    new: u64,
    duplicate: u64,
    rejected: u64,
}

impl Totals {
    fn read(&self) -> u64 {
        self.new + self.duplicate + self.rejected
    }
}

/// The part of an import that runs in order, on one thread at a time.
struct Importer<'a, 'out> {
    arguments: &'a Arguments,
    context: &'a Context,
    writer: Writer<'a>,
    report: Option<Report<'out>>,
    totals: Totals,
    /// The records read so far from the current source.
    records: u64,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let is_missing = context.flags.db.as_ref().is_some_and(|path| !path.exists());
        let mut catalogue = if self.dry_run && is_missing {
            Catalogue::in_memory()?
        } else {
            context.write_catalogue()?
        };
        let report = self.report.map(|format| Report::new(format, out)).transpose()?;
        let writer = catalogue.write()?;
        let mut importer = Importer {
            arguments: &self,
            context,
            writer,
            report,
            totals: Totals::default(),
            records: 0,
        };
        let preparer = Preparer::new(context, self.report.is_some());
        let imported =
            self.sources.iter().try_for_each(|source| importer.import(source, &preparer));
        let Importer { writer, totals, .. } = importer;
        if let Err(error) = imported {
            let advice =
                if error.is::<BadRecord>() { "; --keep-going skips bad records" } else { "" };
            context.note(format_args!("Nothing was stored{advice}."));
            // Even a closed pipe is a failure here, since it lost the import.
            return Err(if error.is::<std::io::Error>() {
                anyhow::anyhow!("{error:#}")
            } else {
                error
            });
        }
        if !self.dry_run {
            writer.commit()?;
        }
        self.summarise(context, out, &totals)?;
        Ok(Answer::Yes)
    }

    fn summarise(&self, context: &Context, out: &mut Output, totals: &Totals) -> Result<()> {
        let Totals { new, duplicate, rejected } = *totals;
        let summary = format!(
            "Read {}: {} new up to isomorphism, {}, {} rejected.{}",
            grouped(totals.read()),
            grouped(new),
            counted(duplicate, "duplicate", "duplicates"),
            grouped(rejected),
            if self.dry_run { " This was a dry run, so nothing was stored." } else { "" }
        );
        match self.report {
            Some(ReportFormat::Csv) => context.note(summary),
            _ if out.is_json() => out.json(json!({ "read": totals.read(), "new": new, "duplicate": duplicate, "rejected": rejected }))?,
            Some(ReportFormat::Json) => context.note(summary),
            None => writeln!(out, "{summary}")?,
        }
        Ok(())
    }
}

/// Marks a failure that --keep-going would have passed over.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct BadRecord(String);

impl Importer<'_, '_> {
    fn import(&mut self, source: &str, preparer: &Preparer<'_>) -> Result<()> {
        self.records = 0;
        if Path::new(source).is_dir() {
            return match files_in(Path::new(source)).with_context(|| source.to_owned()) {
                Ok(files) => files.iter().try_for_each(|file| self.import(file, preparer)),
                Err(error) => self.reject(source, &error),
            };
        }
        match self.context.resolve(&self.arguments.read.source(source)) {
            Err(error) => self.reject(source, &error.into()),
            Ok(known @ (Resolved::Described(_) | Resolved::Stored(..))) => {
                let givens = self.context.givens_in(known, source.to_owned());
                let file = self.writer.add_file(source)?;
                let prepared = givens.map(|given| preparer.prepare(given.map_err(Into::into)));
                self.store(&source.into(), file, vec![prepared.collect()])
            }
            Ok(Resolved::Text(records, name)) => {
                let path = Path::new(source)
                    .canonicalize()
                    .ok()
                    .filter(|path| source != "-" && path.is_file());
                let file = self
                    .writer
                    .add_file(path.as_deref().and_then(Path::to_str).unwrap_or(&name))?;
                let keep_going = self.arguments.keep_going;
                pipeline::run(*records, &name, preparer, keep_going, |load| {
                    self.store(&name, file, load)
                })
            }
        }
    }

    fn reject(&mut self, source: &str, error: &anyhow::Error) -> Result<()> {
        const MOST_SHOWN: u64 = 100;
        let message = explained(error);
        if !self.arguments.keep_going {
            return Err(BadRecord(message).into());
        }
        self.totals.rejected += 1;
        match self.totals.rejected {
            ..=MOST_SHOWN => self.context.warn(format_args!("skipped {message}")),
            shown if shown == MOST_SHOWN + 1 => {
                self.context.warn("more records are skipped; --report lists them all")
            }
            _ => {}
        }
        self.report
            .iter_mut()
            .try_for_each(|report| report.rejected(source, self.records, &message))
    }

    fn store(&mut self, source: &Arc<str>, file: FileKey, load: Load) -> Result<()> {
        let good = load.iter().flatten().flatten();
        let classes: Vec<&Packed> = good.map(|prepared| &prepared.class).collect();
        let mut stored = self.writer.insert_all(&classes)?.into_iter();
        for outcome in load.into_iter().flatten() {
            self.records += 1;
            match outcome {
                Ok(prepared) => {
                    let stored = stored.next().context("a record was not stored")?;
                    self.accept(source, file, &prepared, stored)?
                }
                Err(failure) => self.reject(source, &failure.at_record(self.records))?,
            }
        }
        Ok(self.context.control.report("importing", self.totals.read(), None)?)
    }

    fn accept(
        &mut self,
        source: &Arc<str>,
        file: FileKey,
        prepared: &Prepared,
        Stored { key, new, .. }: Stored,
    ) -> Result<()> {
        let (record, line) = (self.records, prepared.line);
        let place = || Place::new(source, record, line);
        let warn = |warning: &str| self.context.warn(format_args!("{}: {warning}", place()));
        *(if new { &mut self.totals.new } else { &mut self.totals.duplicate }) += 1;
        self.writer.add_origin(key, file, record, line)?;
        for tag in &self.arguments.tag {
            self.writer.annotate(key, Role::Tag, tag)?;
        }
        let Some(extras) = &prepared.extras else { return Ok(()) };
        let id = prepared.class.id();
        extras.warnings.iter().for_each(|warning| warn(warning));
        for (role, text) in &extras.annotations {
            if *role == Role::Name && names::id_of(text).is_some_and(|shipped| shipped != id) {
                warn(&format!(
                    "as a SOURCE, the name {text} will still mean the structure that ships under it"
                ));
            }
            self.writer.annotate(key, *role, text)?;
        }
        self.report.iter_mut().try_for_each(|report| report.accepted(id, place(), extras, new))
    }
}

/// What a folder holds, sorted. Hidden files, editors' lock files and links to folders are left out.
fn files_in(folder: &Path) -> Result<Vec<String>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), entry.path());
        let is_hidden = [".", "~$"].iter().any(|start| name.to_string_lossy().starts_with(start));
        if !is_hidden && (path.is_file() || entry.file_type()?.is_dir()) {
            files.push(
                path.to_str()
                    .with_context(|| format!("the name of {} is not UTF-8", path.display()))?
                    .to_owned(),
            );
        }
    }
    files.sort();
    Ok(files)
}
