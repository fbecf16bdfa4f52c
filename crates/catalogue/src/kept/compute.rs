//! Computing the values that some entries lack, on all cores.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rusqlite::Row;
use semicat_core::fields::{Cost, FieldValue};
use semicat_core::{Control, SmallTable};

use super::{Candidate, Filter, Rule, Slot, json_list};
use crate::entry::archive_in;
use crate::profiles::IN_PROFILE;
use crate::query::sql::{CANDIDATE, Compiler};
use crate::select::is_pinned;
use crate::{Archive, Catalogue, Error, Key, Query, Result};

/// The columns of `e` that [`Batch::push`] takes.
pub(super) const COLUMNS: &str = "e.entry, e.hash, e.archive";

/// Entries copied out of SQLite, for other threads to work on.
#[derive(Default)]
pub(super) struct Batch {
    entries: Vec<(Key, [u8; 10], Range<usize>)>,
    archives: Vec<u8>,
}

impl Batch {
    pub(super) fn push(&mut self, row: &Row<'_>) -> Result<()> {
        let start = self.archives.len();
        self.archives.extend_from_slice(archive_in(row, 2)?.0);
        self.entries.push((Key(row.get(0)?), row.get(1)?, start..self.archives.len()));
        Ok(())
    }

    /// Each entry's key, hash and archive.
    pub(super) fn par_iter(
        &self,
    ) -> impl IndexedParallelIterator<Item = (Key, &[u8; 10], Archive<'_>)> {
        let entries = self.entries.par_iter();
        entries.map(|(key, hash, place)| (*key, hash, Archive(&self.archives[place.clone()])))
    }
}

/// Puts each rule's value for one entry in `values`.
pub(super) fn evaluate(
    rules: &[Arc<dyn Rule>],
    (hash, archive): (&[u8; 10], Archive<'_>),
    values: &mut [Option<FieldValue>],
    control: &Control,
) -> Result<()> {
    control.check()?;
    if let Some(table) = &archive.small()? {
        for (rule, value) in rules.iter().zip(values) {
            *value = Some(rule.of_small(table, control)?);
        }
        return Ok(());
    }
    let form = archive.form()?;
    if form.id().hash() != hash {
        return Err(Error::Damaged("an archive does not match its ID".to_owned()));
    }
    let structure = form.to_structure(control)?;
    for (rule, value) in rules.iter().zip(values) {
        *value = Some(rule.of(&structure, control)?);
    }
    Ok(())
}

impl Catalogue {
    /// Gives a value in each of `slots` to every entry of the candidates that passes the filter.
    /// What was computed before a failure or a cancellation is kept.
    pub(super) fn fill(
        &self,
        query: &Query,
        slots: &[Slot],
        candidates: &[Candidate],
        filter: Option<Filter>,
    ) -> Result<()> {
        slots.iter().try_for_each(|&slot| self.load(slot, candidates))?;
        let kept = self.kept();
        let rules: Vec<_> =
            slots.iter().map(|&slot| Arc::clone(&kept.columns[slot].rule)).collect();
        let lacking = |candidate: &Candidate| {
            let most = slots.iter().map(|&slot| kept.columns[slot].lacking(candidate)).max()?;
            (most > 0).then_some((candidate.profile, most))
        };
        let lacking: Vec<_> = candidates.iter().filter_map(lacking).collect();
        drop(kept);
        if lacking.is_empty() {
            return Ok(());
        }

        let mut compiler = Compiler::new(self, query)?;
        let tables = if is_pinned(query) {
            "entries e CROSS JOIN profiles p ON p.profile = e.entry >> 32".to_owned()
        } else {
            format!(
                "json_each({}) j CROSS JOIN profiles p ON p.profile = j.value
                 CROSS JOIN entries e ON {IN_PROFILE}",
                compiler.bind(json_list(lacking.iter().map(|&(profile, _)| profile)))
            )
        };
        let tests: Vec<_> = slots.iter().map(|slot| format!("lacks({slot}, e.entry)")).collect();
        let mut sql = format!("SELECT {COLUMNS} FROM {tables} WHERE ({})", tests.join(" OR "));
        if let Some(Filter { any, small }) = &filter {
            sql += &format!(
                " AND {} AND (p.\"order\" > {} OR {})",
                compiler.condition(any, CANDIDATE)?,
                SmallTable::MAX_ORDER,
                compiler.condition(small, CANDIDATE)?,
            );
        }
        let names: Vec<&str> = rules.iter().map(|rule| rule.name()).collect();
        let mut pass = Pass {
            catalogue: self,
            slots,
            rules: &rules,
            task: format!("computing {}", names.join(", ")),
            done: 0,
            total: filter.is_none().then(|| lacking.iter().map(|(_, count)| count).sum()),
            saved: Instant::now(),
        };

        // A batch is a few milliseconds of cheap work. Many large archives would fill the memory.
        const MOST_BYTES: usize = 1 << 22;
        let is_cheap = rules.iter().all(|rule| rule.cost() == Cost::Cheap);
        let most_entries = if is_cheap { 1 << 15 } else { 1 << 10 };
        let mut batch = Batch::default();
        let outcome = self.each_row(&sql, &compiler.finish()?, |row| {
            batch.push(row)?;
            let is_full = batch.entries.len() >= most_entries || batch.archives.len() >= MOST_BYTES;
            if is_full { pass.compute(&std::mem::take(&mut batch)) } else { Ok(()) }
        });
        let outcome = outcome.and_then(|()| pass.compute(&batch));
        self.save();
        outcome
    }
}

/// One walk over the entries that lack values.
struct Pass<'a> {
    catalogue: &'a Catalogue,
    slots: &'a [Slot],
    rules: &'a [Arc<dyn Rule>],
    task: String,
    done: u64,
    total: Option<u64>,
    saved: Instant,
}

impl Pass<'_> {
    fn compute(&mut self, batch: &Batch) -> Result<()> {
        /// The most work that a crash can lose.
        const BETWEEN_SAVES: Duration = Duration::from_secs(10);
        if batch.entries.is_empty() {
            return Ok(());
        }
        let (rules, control) = (self.rules, &self.catalogue.control);
        control.report(&self.task, self.done, self.total)?;
        let mut values = vec![None; batch.entries.len() * rules.len()];
        let outcome = batch.par_iter().zip(values.par_chunks_mut(rules.len())).try_for_each(
            |((_, hash, archive), values)| evaluate(rules, (hash, archive), values, control),
        );
        let mut kept = self.catalogue.kept();
        let undecided = values.iter().filter(|value| **value == Some(FieldValue::NotComputed));
        self.catalogue.outcomes.add_undecided(undecided.count() as u64);
        for ((key, ..), values) in batch.entries.iter().zip(values.chunks_mut(rules.len())) {
            for (&slot, value) in self.slots.iter().zip(values) {
                value.take().into_iter().for_each(|value| kept.columns[slot].set(*key, value));
            }
        }
        drop(kept);
        outcome?;
        if self.saved.elapsed() >= BETWEEN_SAVES {
            self.catalogue.save();
            self.saved = Instant::now();
        }
        self.done += batch.entries.len() as u64;
        Ok(control.report(&self.task, self.done, self.total)?)
    }
}
