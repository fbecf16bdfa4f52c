//! Joining another catalogue to this one.

use std::sync::Arc;

use rusqlite::Row;
use rusqlite::types::ValueRef;

use crate::entry::{self, archive_in};
use crate::ledger::key_finder;
use crate::profiles::{self, IN_PROFILE};
use crate::{Catalogue, Entry, Error, Key, Plan, Result, Shard, Writer};

/// What a merge brought.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Merged {
    /// Entries that were not here.
    pub new: u64,
    /// Entries that were.
    pub duplicate: u64,
    /// Finished shards that were here already.
    pub repeated_shards: Vec<(Plan, Shard)>,
}

impl Writer<'_> {
    /// Adds all that `other` holds, in constant memory. The result does not depend on the order of
    /// merges, and merging twice adds nothing. A damaged catalogue is refused.
    ///
    /// To tell which of the two is damaged, first [`verify`](Catalogue::verify) `other`. A snapshot
    /// is not verified twice.
    pub fn merge(&mut self, other: &Catalogue) -> Result<Merged> {
        other.verify()?;
        let mut merged = Merged::default();
        self.merge_entries(other, &mut merged)?;
        self.merge_annotations(other)?;
        self.merge_own_fields(other)?;
        self.merge_analyses(other)?;
        self.merge_runs(other, &mut merged)?;
        other.ensure_unchanged()?;
        Ok(merged)
    }

    fn merge_entries(&mut self, other: &Catalogue, merged: &mut Merged) -> Result<()> {
        let total = other.count(&crate::Query::all())?;
        let mut entries = other.connection.prepare(&format!(
            "SELECT {}, e.archive FROM profiles p CROSS JOIN entries e ON {IN_PROFILE} WHERE p.profile = ?1",
            entry::COLUMNS
        ))?;
        let mut profiles = other
            .connection
            .prepare(&format!("SELECT {}, profile FROM profiles p", *profiles::COLUMNS))?;
        let mut profiles = profiles.query([])?;
        while let Some(profile) = profiles.next()? {
            let invariants = Arc::new(profiles::read(profile)?);
            let mut rows = entries.query([profile.get::<_, i64>("profile")?])?;
            while let Some(row) = rows.next()? {
                let (entry, archive) = (Entry::read(row, &invariants)?, archive_in(row, 3)?);
                let stored =
                    self.insert_archive(entry.id(), entry.dual_id(), &invariants, archive.0)?;
                *(if stored.new { &mut merged.new } else { &mut merged.duplicate }) += 1;
                let done = merged.new + merged.duplicate;
                if done.is_multiple_of(4096) {
                    self.catalogue().control.report("merging", done, Some(total))?;
                }
            }
        }
        Ok(())
    }

    /// Visits `columns` of a table `t` that hangs on entries, with each entry's key here.
    pub(crate) fn each_attached(
        &mut self,
        other: &Catalogue,
        columns: &str,
        tables: &str,
        mut visit: impl FnMut(&mut Self, Key, &Row<'_>) -> Result<()>,
    ) -> Result<()> {
        let sql = format!(
            "SELECT {columns}, e.hash FROM {tables} CROSS JOIN entries e ON e.entry = t.entry"
        );
        let mut statement = other.connection.prepare(&sql)?;
        let hash_column = statement.column_count() - 1;
        let mut rows = statement.query([])?;
        while let Some(row) = rows.next()? {
            let key = key_finder(self.connection()?)?(&row.get(hash_column)?)?;
            visit(
                self,
                key.ok_or_else(|| Error::Damaged("an entry has no profile".to_owned()))?,
                row,
            )?;
        }
        Ok(())
    }

    fn merge_annotations(&mut self, other: &Catalogue) -> Result<()> {
        self.each_attached(other, "role, text", "annotations t", |writer, key, row| {
            let sql = "INSERT OR IGNORE INTO annotations VALUES (?1, ?2, ?3)";
            let row = [ValueRef::Integer(key.0), row.get_ref(0)?, row.get_ref(1)?];
            writer.insert_row("annotations", sql, &row).map(drop)
        })?;
        let mut last_file = None;
        self.each_attached(
            other,
            "path, record, line, time",
            "origins t JOIN files USING (file)",
            |writer, key, row| {
                let (path, record, line, time): (String, i64, i64, i64) = row.try_into()?;
                let file = match last_file.take() {
                    Some((last, file)) if last == path => file,
                    _ => writer.add_file(&path)?,
                };
                last_file = Some((path, file));
                let origin = [key.0, file.file, record, line, time];
                let add = "INSERT OR IGNORE INTO origins VALUES (?1, ?2, ?3, ?4, ?5)";
                if !writer.insert_row("origins", add, &origin.map(ValueRef::Integer))? {
                    let keep_earlier = "UPDATE origins SET time = ?5, line = ?4
                    WHERE (entry, file, record) = (?1, ?2, ?3) AND (?5, ?4) < (time, line)";
                    writer.connection()?.prepare_cached(keep_earlier)?.execute(origin)?;
                }
                Ok(())
            },
        )
    }

    /// Of two versions of an analysis the later becomes current, and of two results the later stays.
    fn merge_analyses(&mut self, other: &Catalogue) -> Result<()> {
        for (theirs, (_, their_handle)) in
            other.analyses()?.into_iter().zip(other.analysis_handles()?)
        {
            let mut joint = theirs.clone();
            if let Some(ours) =
                self.catalogue().analyses()?.into_iter().find(|ours| ours.name == theirs.name)
            {
                for field in &ours.fields {
                    if theirs.fields.iter().any(|known| {
                        known.name == field.name && known.datum_type != field.datum_type
                    }) {
                        return Err(Error::Refused(format!(
                            "{}.{} has different types in the two catalogues; analyse both with one version of the plugin",
                            ours.name, field.name
                        )));
                    }
                }
                joint.version = std::cmp::max_by_key(ours.version, theirs.version, |version| {
                    precedence(version)
                });
            }
            let handle = self.declare(&joint)?;
            self.merge_libraries(&handle, other, &their_handle)?;
            let tables =
                format!("(SELECT * FROM analysed WHERE analysis = {}) t", their_handle.analysis);
            self.each_attached(other, "t.entry, version", &tables, |writer, key, row| {
                let (their_key, version): (i64, String) = row.try_into()?;
                if writer
                    .analysed_by(&handle, key)?
                    .is_some_and(|ours| precedence(&ours) >= precedence(&version))
                {
                    return Ok(());
                }
                writer.replace_result(
                    &handle,
                    key,
                    &version,
                    &other.values(&their_handle, Key(their_key))?,
                )
            })?;
        }
        Ok(())
    }

    fn merge_runs(&mut self, other: &Catalogue, merged: &mut Merged) -> Result<()> {
        for (their_key, plan) in other.plans("true")? {
            let known = self.catalogue().run(&plan)?.map(|run| run.shards).unwrap_or_default();
            let key = self.begin_run(&plan)?;
            other.for_each_unit(their_key, |unit, counts, tally| {
                self.finish_unit(key, unit, &counts, &tally).map(drop)
            })?;
            for (shard, finished) in other.read_run(their_key, plan.clone())?.shards {
                self.mark_shard(key, shard, finished)?;
                if finished && known.get(&shard) == Some(&true) {
                    merged.repeated_shards.push((plan.clone(), shard));
                }
            }
        }
        Ok(())
    }
}

/// Orders versions by their numbers, so that 0.10 follows 0.9. A suffix makes one earlier.
fn precedence(version: &str) -> (Vec<u64>, bool, String) {
    let numbers = &version
        [..version.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(version.len())];
    (
        numbers.split('.').filter_map(|number| number.parse().ok()).collect(),
        numbers == version,
        version.to_owned(),
    )
}
