//! A checksum for each table: the sum of a hash of each row, so that a write adjusts it in constant
//! time. It detects accidents, and is no defence against forgery.
//!
//! Temporary triggers report every change to a row, so a new table needs no code here. Only
//! insertions into [`BULK_TABLES`] are reported by the code that makes them, which is faster.

use std::num::Wrapping;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use rusqlite::functions::FunctionFlags;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, params};
use semicat_core::Id;

use crate::format::{FORMAT, split_schema};
use crate::{Catalogue, Key, Result};

/// Inserting into one of these must be followed by [`Changes::add`], as in `Writer::insert_row`.
const BULK_TABLES: &[&str] = &["entries", "origins", "annotations", "analysed", "results"];

/// A table that has a checksum, with the columns that count towards it.
struct Table {
    name: String,
    columns: Vec<String>,
}

static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
    let read = || -> rusqlite::Result<Vec<Table>> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(split_schema(FORMAT).0)?;
        let mut statement = connection.prepare(
            "SELECT t.name, group_concat(c.name, ' ' ORDER BY c.cid)
             FROM sqlite_schema t, pragma_table_info(t.name) c
             WHERE t.type = 'table' AND t.name NOT IN ('checksums', 'kept', 'sqlite_sequence')
                 AND (t.name, c.name) != ('entries', 'archive')
             GROUP BY t.name",
        )?;
        let tables = statement.query_map([], |row| {
            let columns = row.get::<_, String>(1)?.split(' ').map(str::to_owned).collect();
            Ok(Table { name: row.get(0)?, columns })
        })?;
        tables.collect()
    };
    read().expect("the schema is valid SQL")
});

impl Table {
    /// The columns of `row`, as an SQL list.
    fn columns_of(&self, row: &str) -> String {
        let columns = self.columns.iter().map(|column| format!("{row}.\"{column}\""));
        columns.collect::<Vec<_>>().join(", ")
    }
}

/// The hash of a row. It is part of the format. Each step is a bijection of the state, so a change
/// within one word always changes the result.
#[inline]
pub(crate) fn row_hash<'a>(values: impl IntoIterator<Item = ValueRef<'a>>) -> u64 {
    #[inline]
    fn mix(state: u64, word: u64) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let product = (state ^ word).wrapping_mul(ODD);
        let product = (product ^ product >> 32).wrapping_mul(ODD);
        product ^ product >> 29
    }
    fn mix_bytes(state: u64, bytes: &[u8]) -> u64 {
        bytes.chunks(8).fold(mix(state, bytes.len() as u64), |state, chunk| {
            mix(state, chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
        })
    }
    values.into_iter().fold(0, |state, value| match value {
        ValueRef::Null => mix(state, 1),
        ValueRef::Integer(number) => mix(mix(state, 2), number as u64),
        ValueRef::Real(number) => mix(mix(state, 3), number.to_bits()),
        ValueRef::Text(bytes) => mix_bytes(mix(state, 4), bytes),
        ValueRef::Blob(bytes) => mix_bytes(mix(state, 5), bytes),
    })
}

/// The hash of a row of `entries`.
pub(crate) fn entry_hash(key: Key, id: Id, dual_id: Id) -> u64 {
    let dual = if dual_id == id { ValueRef::Null } else { ValueRef::Blob(dual_id.hash()) };
    row_hash([ValueRef::Integer(key.0), ValueRef::Blob(id.hash()), dual])
}

/// What the current transaction adds to each checksum, in the order of [`TABLES`].
#[derive(Clone)]
pub(crate) struct Changes(Arc<Mutex<Vec<Wrapping<u64>>>>);

impl Changes {
    fn sums(&self) -> MutexGuard<'_, Vec<Wrapping<u64>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes rows that were inserted into one of [`BULK_TABLES`], by the sum of their hashes.
    pub(crate) fn add(&self, table: &str, hash: u64) {
        if let Some(place) = TABLES.iter().position(|known| known.name == table) {
            self.sums()[place] += hash;
        }
    }

    pub(crate) fn write(&self, connection: &Connection) -> Result<()> {
        let sums = self.sums().clone();
        for (table, change) in TABLES.iter().zip(sums).filter(|(_, change)| change.0 != 0) {
            // A lost checksum stays lost, for `check` to report.
            if let Some(old) = stored_checksum(connection, table)? {
                connection
                    .prepare_cached("UPDATE checksums SET checksum = ?2 WHERE name = ?1")?
                    .execute(params![table.name, old.wrapping_add(change.0 as i64)])?;
            }
        }
        Ok(())
    }
}

fn stored_checksum(connection: &Connection, table: &Table) -> Result<Option<i64>> {
    let mut statement =
        connection.prepare_cached("SELECT checksum FROM checksums WHERE name = ?1")?;
    Ok(statement.query_row([&table.name], |row| row.get(0)).optional()?)
}

impl Catalogue {
    /// The record of changes, emptied for a new transaction.
    pub(crate) fn fresh_changes(&mut self) -> Result<Changes> {
        if let Some(changes) = &self.changes {
            changes.sums().fill(Wrapping(0));
            return Ok(changes.clone());
        }
        let changes = Changes(Arc::new(Mutex::new(vec![Wrapping(0); TABLES.len()])));
        let shared = changes.clone();
        // The arguments are the table's place, 1 or -1, and the row.
        self.connection.create_scalar_function(
            "row_changed",
            -1,
            FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DIRECTONLY,
            move |call| {
                let (place, sign): (usize, i64) = (call.get(0)?, call.get(1)?);
                let hash = row_hash((2..call.len()).map(|column| call.get_raw(column)));
                shared.sums()[place] += hash.wrapping_mul(sign as u64);
                Ok(true)
            },
        )?;
        // Without this, REPLACE would not report the row that it deletes.
        self.connection.execute_batch("PRAGMA recursive_triggers = ON")?;
        Ok(self.changes.insert(changes).clone())
    }

    /// Makes the triggers, unless they are there. A rollback can take them away.
    pub(crate) fn watch_changes(&self) -> Result<()> {
        let any_trigger = "SELECT 1 FROM sqlite_temp_schema WHERE type = 'trigger'";
        if self.connection.prepare_cached(any_trigger)?.exists([])? {
            return Ok(());
        }
        // The ledger sees every change to `entries`.
        for (place, table) in TABLES.iter().enumerate().filter(|(_, it)| it.name != "entries") {
            let report = |sign: i8, row: &str| {
                format!("SELECT row_changed({place}, {sign}, {});", table.columns_of(row))
            };
            let (added, taken, name) = (report(1, "new"), report(-1, "old"), &table.name);
            let mut events = vec![("UPDATE", format!("{added} {taken}")), ("DELETE", taken)];
            if !BULK_TABLES.contains(&name.as_str()) {
                events.push(("INSERT", added));
            }
            for (event, body) in events {
                self.connection.execute_batch(&format!(
                    "CREATE TEMP TRIGGER {name}_{event} AFTER {event} ON main.{name} BEGIN {body} END"
                ))?;
            }
        }
        Ok(())
    }

    /// Gives each table that has no checksum that of its present rows.
    pub(crate) fn add_missing_checksums(&self) -> Result<()> {
        for table in TABLES.iter() {
            if stored_checksum(&self.connection, table)?.is_none() {
                let checksum = self.computed_checksum(table)?;
                let row = params![table.name, checksum, checksum != 0];
                self.connection.execute("INSERT INTO checksums VALUES (?1, ?2, ?3)", row)?;
            }
        }
        Ok(())
    }

    /// The tables whose rows do not add up to their checksums. Format 1 has no checksums.
    pub(crate) fn changed_tables(&self) -> Result<Vec<&'static str>> {
        let mut changed = Vec::new();
        if self.format()? >= 2 {
            for table in TABLES.iter() {
                let stored = stored_checksum(&self.connection, table)?;
                if stored != Some(self.computed_checksum(table)?) {
                    changed.push(table.name.as_str());
                }
            }
        }
        Ok(changed)
    }

    /// Whether every row had a checksum from the time when it was computed, or last recomputed.
    pub(crate) fn checksums_cover_history(&self) -> Result<bool> {
        let sql = "SELECT ifnull(max(inherited) = 0, 0) FROM checksums";
        Ok(self.connection.query_row(sql, [], |row| row.get(0))?)
    }

    /// Takes the present rows as right.
    pub(crate) fn renew_checksums(&self) -> Result<()> {
        // A change by other means may have given a key to another entry.
        self.connection.execute("DELETE FROM kept", [])?;
        self.connection.execute_batch("DELETE FROM checksums")?;
        self.add_missing_checksums()?;
        Ok(self.connection.execute_batch("UPDATE checksums SET inherited = 0")?)
    }

    fn computed_checksum(&self, table: &Table) -> Result<i64> {
        let sql =
            format!("SELECT {} FROM main.{} t NOT INDEXED", table.columns_of("t"), table.name);
        let mut statement = self.connection.prepare(&sql)?;
        let (mut rows, mut sum) = (statement.query([])?, Wrapping(0));
        while let Some(row) = rows.next()? {
            sum += row_hash((0..table.columns.len()).map(|column| row.get_ref_unwrap(column)));
        }
        Ok(sum.0 as i64)
    }
}
