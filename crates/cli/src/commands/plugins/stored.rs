//! `analyse --where`: results for entries, computed in parallel and stored as they come.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use rayon::prelude::*;
use semicat_catalogue::{
    self as catalogue, AnalysisField, Catalogue, Datum, DatumType, Entry, Shard,
};
use semicat_core::canonical::Form;
use semicat_core::{Control, Error, Id};
use semicat_host::{Analysis, Field, Scope, ValueType};
use serde_json::json;

use super::Answer;
use super::analyse::datum;
use crate::commands::selection::warn_if_undecided;
use crate::context::Context;
use crate::output::Output;
use crate::render::{counted, grouped, plain};

/// A crash loses about this much work, and a plugin that fails within it changes nothing.
const COMMIT_EVERY: Duration = Duration::from_secs(3);

/// Pages grow or shrink until each takes about this long.
const PAGE_TIME: Duration = Duration::from_millis(500);
const MAX_PAGE: u32 = 32_768;

pub struct Job<'a> {
    pub analysis: &'a Analysis,
    pub matching: &'a str,
    pub shard: Option<Shard>,
    pub force: bool,
    pub keep_going: bool,
}

impl Job<'_> {
    pub fn run(&self, context: &Context, out: &mut Output) -> Result<Answer> {
        let declaration = declaration(self.analysis)?;
        let mut query = context.parse_query(self.matching)?;
        // Reading first, so that a run with nothing to do makes no file.
        let snapshot = context.read_catalogue()?;
        let matches = snapshot.count(&query)?;
        if !self.force && is_declared(&snapshot, &declaration)? {
            query = query.unanalysed_by(&declaration.name);
        }
        let due = snapshot.count(&query)?;
        warn_if_undecided(context, &snapshot);
        drop(snapshot);
        let mut store =
            Store { declaration, waiting: Vec::new(), since: Instant::now(), stored: 0 };
        let mut failed = 0;
        if due > 0 {
            context.cancel_on_interrupt()?;
            let mut catalogue = context.write_catalogue()?;
            let outcome = self.work(context, &mut catalogue, &query, due, &mut store);
            if outcome.is_ok() || context.control.check().is_err() {
                // The handle that Ctrl-C cancelled would stop this write too.
                store.commit(&mut catalogue.with_control(&Control::default()))?;
            }
            if outcome.is_err() && store.stored > 0 {
                let kept = counted(store.stored, "result is", "results are");
                context.note(format_args!("{kept} stored; the same command goes on from there."));
            }
            failed = outcome?;
        }
        self.report(out, store.stored, matches.saturating_sub(due), failed)?;
        Ok((failed == 0).into())
    }

    /// Returns the number of entries passed over.
    fn work(
        &self,
        context: &Context,
        catalogue: &mut Catalogue,
        query: &catalogue::Query,
        due: u64,
        store: &mut Store,
    ) -> Result<u64> {
        let mut size = 16 * rayon::current_num_threads() as u32;
        let mut page = catalogue.batch(query, None, size)?;
        let (mut seen, mut failed) = (0, 0);
        while let Some((last, _)) = page.last() {
            context.control.report("analysing", seen, Some(due))?;
            let (mut outcomes, mut took) = (Vec::new(), Duration::ZERO);
            // This thread writes and reads the catalogue while the pool computes.
            let next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    let start = Instant::now();
                    outcomes = self.analyse(&page, &context.control);
                    took = start.elapsed();
                });
                if store.since.elapsed() >= COMMIT_EVERY {
                    store.commit(catalogue)?;
                }
                anyhow::Ok(catalogue.batch(query, Some(last), size)?)
            });
            for (id, outcome) in outcomes {
                match outcome {
                    Ok(values) => store.waiting.push((id, values)),
                    Err(Error::Cancelled) => {}
                    Err(error) if self.keep_going => {
                        context.warn(format_args!("{id}: {error}"));
                        failed += 1;
                    }
                    Err(error) => return Err(anyhow::Error::new(error).context(id.to_string())),
                }
            }
            context.control.check()?;
            seen += page.len() as u64;
            let fitting = page.len() as f64 * PAGE_TIME.div_duration_f64(took);
            size = (fitting as u32)
                .min(4 * size)
                .min(MAX_PAGE)
                .max(rayon::current_num_threads() as u32);
            page = next?;
        }
        Ok(failed)
    }

    fn analyse(
        &self,
        page: &[(Entry, Form)],
        control: &Control,
    ) -> Vec<(Id, Result<Vec<Datum>, Error>)> {
        let stored_values = |form: &Form| {
            let values = self.analysis.run(&form.to_structure(control)?, control)?;
            let fields = self.analysis.fields.iter().zip(values);
            Ok(fields
                .filter(|(field, _)| is_stored(field))
                .map(|(_, value)| datum(value))
                .collect())
        };
        let ours =
            page.par_iter().filter(|(entry, _)| self.shard.is_none_or(|it| holds(it, entry.id())));
        ours.map(|(entry, form)| (entry.id(), stored_values(form))).collect()
    }

    fn report(&self, out: &mut Output, analysed: u64, current: u64, failed: u64) -> Result<()> {
        let Analysis { name, version, .. } = self.analysis;
        if out.is_json() {
            return Ok(out.json(json!({
                "analysis": name, "version": version, "shard": self.shard.map(|it| it.to_string()),
                "analysed": analysed, "current": current, "failed": failed,
            }))?);
        }
        let shard = self.shard.map(|shard| format!(" in shard {shard}")).unwrap_or_default();
        let (analysed, version) = (counted(analysed, "entry", "entries"), plain(version));
        write!(
            out,
            "{name} {version}: {analysed} analysed{shard}, {} already current",
            grouped(current)
        )?;
        if failed > 0 {
            write!(out, ", {} failed", grouped(failed))?;
        }
        let fields = self.analysis.fields.iter().filter(|field| is_stored(field));
        let fields: Vec<String> = fields.map(|field| format!("{name}.{}", field.name)).collect();
        Ok(writeln!(out, "\nQueries can use {}.", fields.join(", "))?)
    }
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
        bail!("every field of {name} depends on the representation, so there is nothing to store");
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

/// Results on their way to the catalogue.
struct Store {
    declaration: catalogue::Analysis,
    waiting: Vec<(Id, Vec<Datum>)>,
    since: Instant,
    stored: u64,
}

impl Store {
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
        writer.commit()?;
        self.waiting.clear();
        (self.stored, self.since) = (self.stored + stored, Instant::now());
        Ok(())
    }
}
