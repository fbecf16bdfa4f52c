//! Adding structures to the catalogue, one of each isomorphism class.

mod ignored;
mod prepare;
mod report;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::sync_channel;
use std::sync::{Arc, Mutex, PoisonError};

use semicat_catalogue::{Catalogue, FileKey, Packed, Role, Stored, Writer};
use semicat_formats::Records;
use serde::Serialize;

pub(crate) use ignored::Ignored;
pub use report::ImportedRecord;

use crate::error::At;
use crate::source::Resolved;
use crate::{Engine, Error, FileAccess, Place, Result, Source, pipeline};
use prepare::{Outcome, Prepared, Preparer};
use report::Report;

/// Consecutive records that are stored together, in the batches in which they were read.
type Load = Vec<Vec<Outcome>>;

/// Larger loads are stored faster, until they no longer fit the processor's cache.
const LOAD_BYTES: usize = 8 << 20;

/// Enough to keep the other threads busy while the catalogue writes out its origins.
const LOADS_AHEAD: usize = 2;

/// How to import.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let mut options = semicat_engine::ImportOptions::default();
/// options.tags.push("thesis".into());
/// engine.import_with(["B2", "A2"], &options, None)?;
/// assert_eq!(engine.count("tag = \"thesis\"")?.count, 2);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Skip bad records and store the rest. Otherwise nothing is stored if any is bad.
    pub keep_going: bool,
    /// Say what would happen, and store nothing.
    pub dry_run: bool,
    /// Tags to put on everything read.
    pub tags: Vec<String>,
}

/// How many records an import met.
///
/// ```
/// let imported = semicat_engine::Engine::temporary()?.import(["B2", "Brandt(2)"])?;
/// assert_eq!((imported.new, imported.duplicate), (1, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Imported {
    /// All of them.
    pub read: u64,
    /// Those that added a class.
    pub new: u64,
    /// Those whose class was there, or came earlier.
    pub duplicate: u64,
    /// Those that were skipped.
    pub rejected: u64,
}

impl Engine {
    /// Stores every structure in the sources, which may be folders too. It is all or nothing.
    pub fn import(&self, sources: impl IntoIterator<Item = impl Into<Source>>) -> Result<Imported> {
        self.import_with(sources, &ImportOptions::default(), None)
    }

    /// As [`import`](Self::import). `report` is told what each record turned out to be.
    pub fn import_with(
        &self,
        sources: impl IntoIterator<Item = impl Into<Source>>,
        options: &ImportOptions,
        report: Option<&mut dyn FnMut(ImportedRecord) -> Result<()>>,
    ) -> Result<Imported> {
        let mut catalogue = match options.dry_run && !self.ready_catalogue_path()?.exists() {
            true => Catalogue::in_memory()?,
            false => self.write_catalogue()?,
        };
        let preparer = Preparer::new(self, report.is_some());
        let (totals, names) = Importer {
            engine: self,
            options,
            writer: catalogue.write()?,
            report: report.map(Report::new),
            totals: Imported::default(),
            names: BTreeSet::new(),
            records: 0,
        }
        .run(sources, &preparer)?;
        if !options.dry_run {
            self.warn_of_shared_names(&catalogue, &names);
        }
        Ok(totals)
    }
}

/// The part of an import that runs in order, on one thread.
struct Importer<'a, 'report> {
    engine: &'a Engine,
    options: &'a ImportOptions,
    writer: Writer<'a>,
    report: Option<Report<'report>>,
    totals: Imported,
    /// The names that entries have gained.
    names: BTreeSet<String>,
    /// The records read so far from the current source.
    records: u64,
}

impl Importer<'_, '_> {
    fn run(
        mut self,
        sources: impl IntoIterator<Item = impl Into<Source>>,
        preparer: &Preparer<'_>,
    ) -> Result<(Imported, BTreeSet<String>)> {
        sources.into_iter().try_for_each(|source| self.import(&source.into(), preparer))?;
        if !self.options.dry_run {
            self.writer.commit()?;
        }
        Ok((self.totals, self.names))
    }

    fn import(&mut self, source: &Source, preparer: &Preparer<'_>) -> Result<()> {
        let (engine, text, path) = (self.engine, &source.text, Path::new(&source.text));
        self.records = 0;
        if engine.file_access == FileAccess::Allowed && source.may_be_path() && path.is_dir() {
            if engine.is_name(text) {
                engine.warn_of_name_beside(text, "folder");
            }
            let within = |file: String| Source::new(file).with_options(source.options.clone());
            return match files_in(path).at(text) {
                Ok(mut files) => {
                    for own in files.extract_if(.., |it| engine.is_catalogue_file(Path::new(it))) {
                        engine
                            .warn(format_args!("{own} is a file of a catalogue, and was skipped"));
                    }
                    files.into_iter().try_for_each(|it| self.import(&within(it), preparer))
                }
                Err(error) => self.reject(text, error),
            };
        }
        match engine.resolve(source) {
            Err(error) => self.reject(text, error),
            Ok(Resolved::Text(records, name)) => {
                let path = path.canonicalize().ok().filter(|it| **text == *name && it.is_file());
                let origin = path.as_deref().and_then(Path::to_str).unwrap_or(&name);
                let file = self.writer.add_file(origin)?;
                self.import_records(*records, &name, file, preparer)
            }
            Ok(known) => {
                let file = self.writer.add_file(text)?;
                let prepared = engine.givens_in(known, text.clone()).map(|it| preparer.prepare(it));
                self.store(text, file, vec![prepared.collect()])
            }
        }
    }

    /// Stores one load while the next ones are read and classified.
    fn import_records(
        &mut self,
        records: Records,
        source: &str,
        file: FileKey,
        preparer: &Preparer<'_>,
    ) -> Result<()> {
        let (engine, keep_going) = (self.engine, self.options.keep_going);
        let (gathered, loads) = sync_channel(LOADS_AHEAD);
        let (is_over, ignored) = (&AtomicBool::new(false), &Mutex::default());
        let gather = move || {
            let send = |load: Result<Load>| gathered.send(load).map_err(|_| Error::Cancelled);
            let check = || match is_over.load(Ordering::Relaxed) {
                true => Err(Error::Cancelled),
                false => Ok(engine.control.check()?),
            };
            let (mut load, mut bytes) = (Load::new(), 0);
            let prepare = |batch| preparer.prepare_batch(batch, source, ignored);
            let ended = pipeline::map_in_order(records.batches(), check, prepare, |batch| {
                let must_stop = !keep_going && batch.iter().any(Result::is_err);
                bytes += size_of_val(&batch[..]);
                bytes += batch.iter().flatten().map(|it| it.class.size()).sum::<usize>();
                load.push(batch);
                if must_stop || bytes >= LOAD_BYTES {
                    bytes = 0;
                    send(Ok(std::mem::take(&mut load)))?;
                }
                if must_stop { Err(Error::Cancelled) } else { Ok(()) }
            });
            drop(send(ended.map(|()| load)));
        };
        std::thread::scope(|threads| {
            std::thread::Builder::new().spawn_scoped(threads, gather)?;
            let stored = loads.into_iter().try_for_each(|load| self.store(source, file, load?));
            is_over.store(true, Ordering::Relaxed);
            stored
        })?;
        ignored.lock().unwrap_or_else(PoisonError::into_inner).warn(engine, source);
        Ok(())
    }

    fn reject(&mut self, source: &str, error: Error) -> Result<()> {
        if !self.options.keep_going || matches!(error, Error::Cancelled) {
            return Err(error.in_record());
        }
        self.totals.rejected += 1;
        self.totals.read += 1;
        let error = Arc::new(error);
        const MOST_TOLD: u64 = 100;
        if self.totals.rejected <= MOST_TOLD {
            self.engine.skipped(&error);
        } else if self.totals.rejected == MOST_TOLD + 1 {
            self.engine.warn("more records are skipped; a report lists them all");
        }
        self.report.iter_mut().try_for_each(|report| report.rejected(source, self.records, &error))
    }

    fn store(&mut self, source: &str, file: FileKey, load: Load) -> Result<()> {
        let good = load.iter().flatten().flatten();
        let classes: Vec<&Packed> = good.map(|prepared| &prepared.class).collect();
        let mut stored = self.writer.insert_all(&classes)?.into_iter();
        for outcome in load.into_iter().flatten() {
            self.records += 1;
            match outcome {
                Ok(prepared) => {
                    let lost = || Error::refused("a record was not stored");
                    self.accept(source, file, prepared, stored.next().ok_or_else(lost)?)?
                }
                Err(failure) => self.reject(source, failure.at_record(self.records))?,
            }
        }
        Ok(self.engine.control.report("importing", self.totals.read, None)?)
    }

    fn accept(
        &mut self,
        source: &str,
        file: FileKey,
        Prepared { class, line, extras }: Prepared,
        Stored { key, new, .. }: Stored,
    ) -> Result<()> {
        let (id, record) = (class.id(), self.records);
        self.totals.read += 1;
        *(if new { &mut self.totals.new } else { &mut self.totals.duplicate }) += 1;
        self.writer.add_origin(key, file, record, line)?;
        for tag in &self.options.tags {
            self.writer.annotate(key, Role::Tag, tag)?;
        }
        let Some(extras) = extras else { return Ok(()) };
        let place = Place::new(source, record, line);
        let warn = |warning: &str| self.engine.warn(format_args!("{place}: {warning}"));
        extras.warnings.iter().for_each(|warning| warn(warning));
        for (role, text) in &extras.annotations {
            if self.writer.annotate(key, *role, text)? && *role == Role::Name {
                self.engine.clash_with_built_in(text, id).iter().for_each(|clash| warn(clash));
                self.names.insert(text.clone());
            }
        }
        self.report.as_mut().map_or(Ok(()), |report| report.accepted(id, place, *extras, new))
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
            let not_text =
                || Error::refused(format!("the name of {} is not UTF-8", path.display()));
            files.push(path.to_str().ok_or_else(not_text)?.to_owned());
        }
    }
    files.sort();
    Ok(files)
}
