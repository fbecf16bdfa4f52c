//! An analysis of entries, computed in parallel and stored as the results come.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use semicat_catalogue::{self as catalogue, AnalysisField, Catalogue, Shard};
use semicat_core::canonical::Form;
use semicat_host::{Analysis, Field, Scope, ValueType};
use serde::Serialize;

use super::analyse::datum;
use super::workers::{Outcome, Workers};
use crate::wording::counted;
use crate::{Control, Datum, DatumType, Engine, Error, Id, Query, Result};

/// A crash loses about this much work, and a plugin that fails within it changes nothing.
const COMMIT_EVERY: Duration = Duration::from_secs(3);
/// Pages grow or shrink until each takes about this long.
const PAGE_TIME: Duration = Duration::from_millis(500);
/// The most entries to read at once, and to leave for a last commit that a user waits for.
const MAX_PAGE: u32 = 16_384;
/// How often cancellation is looked for.
const TICK: Duration = Duration::from_millis(50);
/// How long a plugin is given to stop.
const GRACE: Duration = Duration::from_millis(250);
/// An entry that takes longer is named.
const SLOW: Duration = Duration::from_secs(10);

/// Which entries [`Engine::analyse_entries`] takes, and what it does when the plugin fails.
///
/// ```
/// let mut options = semicat_engine::plugin::AnalyseOptions::default();
/// options.shard = "2/8".parse().ok();
/// options.keep_going = true;
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AnalyseOptions {
    /// Only this share of the entries, chosen by ID.
    pub shard: Option<Shard>,
    /// Recompute current results too.
    pub force: bool,
    /// Warn of each entry on which the analysis fails, and go on.
    pub keep_going: bool,
}

/// What [`Engine::analyse_entries`] did.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let bands = engine.parse_query("band")?;
/// if let Ok(report) = engine.analyse_entries("automorphisms", &bands, &Default::default()) {
///     assert_eq!(report.analysed, 0, "the catalogue is empty");
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AnalyseReport {
    /// The analysis.
    pub analysis: String,
    /// Its plugin's version.
    pub version: String,
    /// The share that was taken.
    #[serde(serialize_with = "crate::json::optional_text")]
    pub shard: Option<Shard>,
    /// The entries whose results were stored.
    pub analysed: u64,
    /// The matches that had a result from this version already.
    pub current: u64,
    /// The entries that were passed over.
    pub failed: u64,
    /// The stored fields, as a query names them.
    #[serde(skip)]
    pub fields: Vec<String>,
}

impl Engine {
    /// Runs a plugin's analysis on each match that has no result from this version, and stores the
    /// results for queries.
    ///
    /// Cancelling keeps what is finished, and the same call goes on from there. It returns even if
    /// the plugin does not stop, whose thread is then left running.
    pub fn analyse_entries(
        &self,
        analysis: &str,
        query: &Query,
        options: &AnalyseOptions,
    ) -> Result<AnalyseReport> {
        if let Some(shard) = options.shard.filter(|it| !(1..=it.count).contains(&it.index)) {
            return Err(Error::refused(format!("there is no shard {shard}")));
        }
        let analysis = self.host()?.analysis(analysis)?;
        let declaration = declaration(analysis)?;
        let Analysis { name, version, .. } = analysis;
        // Reading first, so that a run with nothing to do makes no file.
        let snapshot = self.snapshot()?;
        let (matches, mut query) = (snapshot.catalogue.count(query)?, query.clone());
        if !options.force && is_declared(&snapshot.catalogue, &declaration)? {
            query = query.unanalysed_by(name);
            self.warn_of_changed_code(&snapshot.catalogue, name)?;
        }
        let due = snapshot.catalogue.count(&query)?;
        snapshot.warn_if_undecided();
        drop(snapshot);
        let report = AnalyseReport {
            analysis: name.clone(),
            version: version.clone(),
            shard: options.shard,
            analysed: 0,
            current: matches.saturating_sub(due),
            failed: 0,
            fields: declaration.fields.iter().map(|it| format!("{name}.{}", it.name)).collect(),
        };
        if due == 0 {
            return Ok(report);
        }
        let (waiting, committed) = (Vec::new(), Instant::now());
        Job { engine: self, analysis, options, declaration, waiting, committed, report }
            .run(&query, due)
    }

    /// Warns if results of the installed version of an analysis came from another library file.
    pub(crate) fn warn_of_changed_code(&self, catalogue: &Catalogue, name: &str) -> Result<()> {
        let Ok(analysis) = self.host()?.analysis(name) else { return Ok(()) };
        let libraries = catalogue.libraries(name, &analysis.version)?;
        if libraries.iter().any(|theirs| analysis.fingerprint().is_some_and(|ours| ours != theirs))
        {
            self.warn(format_args!(
                "some results of {name} {} came from a library file other than the one now loaded. If \
                 its code has changed, raise its version, or recompute them all with \
                 `semicat analyse {name} --force --where EXPR`",
                analysis.version
            ));
        }
        Ok(())
    }
}

struct Job<'a> {
    engine: &'a Engine,
    analysis: &'a Analysis,
    options: &'a AnalyseOptions,
    declaration: catalogue::Analysis,
    /// Results that are not yet committed.
    waiting: Vec<(Id, Vec<Datum>)>,
    committed: Instant,
    report: AnalyseReport,
}

impl Job<'_> {
    fn run(mut self, query: &Query, due: u64) -> Result<AnalyseReport> {
        let (engine, name) = (self.engine, &self.analysis.name);
        let mut catalogue = engine.write_catalogue()?;
        let (owner, owned_name) = (engine.clone(), name.clone());
        let work = Arc::new(move |form: &Form| stored_values(&owner, &owned_name, form));
        let workers = Workers::start(rayon::current_num_threads(), work)?;
        let outcome = self.feed(&workers, &mut catalogue, query, due);
        workers.close();
        workers.wait_for_all(GRACE);
        if outcome.is_ok() || engine.control.check().is_err() {
            for id in workers.active_for(GRACE) {
                engine.warn(format_args!(
                    "the analysis \"{name}\" did not stop when asked; it was on {id}"
                ));
            }
            let last = workers.take_done().into_iter();
            self.waiting.extend(last.filter_map(|(id, values)| Some((id, values.ok()?))));
            // The handle that was cancelled would stop this write too.
            self.commit(&mut catalogue.with_control(&Control::default()))?;
        }
        if outcome.is_err() && self.report.analysed > 0 {
            let kept = counted(self.report.analysed, "result is", "results are");
            engine.note(format_args!("{kept} stored; the same command goes on from there."));
        }
        outcome.map(|()| self.report)
    }

    /// Reads pages of entries and commits results, while the workers compute.
    fn feed(
        &mut self,
        workers: &Workers,
        catalogue: &mut Catalogue,
        query: &Query,
        due: u64,
    ) -> Result<()> {
        let (threads, shard) = (rayon::current_num_threads() as u32, self.options.shard);
        let (mut size, mut last, mut last_read) = (4 * threads, None, Instant::now());
        let (mut seen, mut is_all_read, mut named) = (0, false, HashSet::new());
        loop {
            let has_room = !is_all_read && workers.wait_for_room(TICK);
            let is_over = is_all_read && workers.wait_for_all(TICK);
            for outcome in workers.take_done() {
                self.accept(outcome)?;
                seen += 1;
            }
            self.engine.control.report("analysing", seen, Some(due))?;
            if is_over {
                return Ok(());
            }
            if self.committed.elapsed() >= COMMIT_EVERY || self.waiting.len() >= MAX_PAGE as usize {
                self.commit(catalogue)?;
            }
            for id in workers.active_for(SLOW).into_iter().filter(|&id| named.insert(id)) {
                let (name, seconds) = (&self.analysis.name, SLOW.as_secs());
                self.engine.note(format_args!("{name} has been on {id} for {seconds} seconds."));
            }
            if has_room {
                let fitting = f64::from(size) * PAGE_TIME.div_duration_f64(last_read.elapsed());
                size = (fitting as u32).min(2 * size).min(MAX_PAGE).max(threads);
                last_read = Instant::now();
                let page = catalogue.batch(query, last.as_ref(), size)?;
                last = page.last().map(|(entry, _)| entry.clone());
                is_all_read = last.is_none();
                let page = page.into_iter().map(|(entry, form)| (entry.id(), form));
                let (ours, others): (Vec<_>, Vec<_>) =
                    page.partition(|&(id, _)| shard.is_none_or(|shard| holds(shard, id)));
                seen += others.len() as u64;
                workers.push(ours);
            }
        }
    }

    fn accept(&mut self, (id, outcome): Outcome) -> Result<()> {
        match outcome {
            Ok(values) => self.waiting.push((id, values)),
            // The caller stopped it, and the results after it are still wanted.
            Err(_) if self.engine.control.check().is_err() => {}
            Err(error) if self.options.keep_going => {
                self.engine.warn(error.at(id));
                self.report.failed += 1;
            }
            Err(error) => return Err(error.at(id)),
        }
        Ok(())
    }

    /// The analysis is declared with its first results, so a failure before them leaves no trace.
    fn commit(&mut self, catalogue: &mut Catalogue) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let mut writer = catalogue.write()?;
        let handle = writer.declare(&self.declaration)?;
        let mut stored = 0;
        for (id, values) in &self.waiting {
            stored += u64::from(writer.store_result(&handle, *id, values)?);
        }
        if let Some(fingerprint) = self.analysis.fingerprint() {
            writer.record_library(&handle, fingerprint, self.report.analysed + stored)?;
        }
        writer.commit()?;
        self.waiting.clear();
        self.report.analysed += stored;
        self.committed = Instant::now();
        Ok(())
    }
}

fn stored_values(engine: &Engine, analysis: &str, form: &Form) -> Result<Vec<Datum>> {
    let (analysis, control) = (engine.host()?.analysis(analysis)?, &engine.control);
    let values = analysis.fields.iter().zip(analysis.run(&form.to_structure(control)?, control)?);
    Ok(values.filter(|(field, _)| is_stored(field)).map(|(_, value)| datum(value)).collect())
}

/// Shares go by the ID alone, so they agree between copies of a catalogue and between runs.
fn holds(shard: Shard, id: Id) -> bool {
    let hash = id.hash().iter().fold(0u128, |number, &byte| number << 8 | u128::from(byte));
    hash % u128::from(shard.count) + 1 == u128::from(shard.index)
}

fn is_stored(field: &Field) -> bool {
    field.scope != Scope::Representation
}

fn declaration(analysis: &Analysis) -> Result<catalogue::Analysis> {
    let field = |field: &Field| {
        let datum_type = match field.value_type {
            ValueType::Boolean => DatumType::Bool,
            ValueType::Integer => DatumType::Number,
            ValueType::Json => DatumType::Json,
            _ => DatumType::Text,
        };
        AnalysisField::new(&field.name, datum_type, &field.description)
    };
    let fields: Vec<_> = analysis.fields.iter().filter(|it| is_stored(it)).map(field).collect();
    let Analysis { name, version, .. } = analysis;
    if fields.is_empty() {
        return Err(Error::refused(format!(
            "every field of {name} depends on the representation, so there is nothing to store"
        )));
    }
    Ok(catalogue::Analysis::new(name, version, fields))
}

/// Whether the catalogue's current results are of this version and have these fields.
fn is_declared(catalogue: &Catalogue, ours: &catalogue::Analysis) -> Result<bool> {
    Ok(catalogue.analyses()?.iter().any(|known| {
        let has = |field: &AnalysisField| {
            known.fields.iter().any(|it| it.name == field.name && it.datum_type == field.datum_type)
        };
        known.name == ours.name && known.version == ours.version && ours.fields.iter().all(has)
    }))
}
