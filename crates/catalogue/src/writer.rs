//! Transactions that add and remove entries.

use std::num::Wrapping;

use rusqlite::ffi::SQLITE_CONSTRAINT_PRIMARYKEY;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Statement, params, params_from_iter};
use rustc_hash::FxHashMap;
use semicat_core::Id;
use semicat_core::canonical::Classified;
use semicat_core::invariants::Invariants;

use crate::annotations::PendingOrigin;
use crate::checksums::{Changes, row_hash};
use crate::entry::archive_in;
use crate::ledger::{Ledger, key_finder};
use crate::profiles;
use crate::{Catalogue, Error, Key, Result, archive};

/// The outcome of [`Writer::insert`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stored {
    /// Where the entry lies.
    pub key: Key,
    /// Whether the class was not there before.
    pub new: bool,
}

/// One transaction. Nothing is stored until [`commit`](Self::commit), and dropping it undoes all.
pub struct Writer<'a> {
    catalogue: &'a mut Catalogue,
    next_keys: FxHashMap<Invariants, Key>,
    pub(crate) ledger: Ledger,
    pub(crate) origins: Vec<PendingOrigin>,
    pub(crate) changes: Changes,
}

impl Catalogue {
    /// Starts a transaction, first waiting for any other process that writes to the file.
    pub fn write(&mut self) -> Result<Writer<'_>> {
        // A snapshot is inside a transaction already.
        if !self.connection.is_autocommit() {
            return Err(Error::ReadOnly);
        }
        self.start_log()?;
        let changes = self.fresh_changes()?;
        self.retry_while_busy("BEGIN IMMEDIATE")?;
        // Cancelling must not keep finished work from being committed.
        self.set_interruptible(false);
        let writer = Writer {
            catalogue: self,
            next_keys: FxHashMap::default(),
            ledger: Ledger::default(),
            origins: Vec::new(),
            changes,
        };
        writer.catalogue.upgrade()?;
        writer.catalogue.watch_changes()?;
        Ok(writer)
    }
}

impl Writer<'_> {
    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.catalogue
    }

    pub(crate) fn connection(&self) -> Result<&Connection> {
        in_transaction(self.catalogue)
    }

    /// Lets the ledger catch up, if it holds much.
    pub(crate) fn relieve_ledger(&mut self) -> Result<()> {
        self.ledger.relieve(in_transaction(self.catalogue)?)
    }

    /// Stores a class. If it is there already, invariants that it lacked are filled in.
    pub fn insert(&mut self, classified: &Classified) -> Result<Stored> {
        let archive = archive::encode(&classified.form)?;
        self.insert_archive(classified.id, classified.dual_id, &classified.invariants, &archive)
    }

    pub(crate) fn insert_archive(
        &mut self,
        id: Id,
        dual_id: Id,
        invariants: &Invariants,
        archive: &[u8],
    ) -> Result<Stored> {
        let key = self.take_key(invariants)?;
        let dual = (dual_id != id).then_some(dual_id.hash());
        let added = self
            .connection()?
            .prepare_cached("INSERT OR IGNORE INTO entries VALUES (?1, ?2, ?3, ?4)")?
            .execute(params![key.0, id.hash(), dual, archive])?;
        if added == 1 {
            self.ledger.add(id, dual_id, key);
            self.relieve_ledger()?;
            return Ok(Stored { key, new: true });
        }
        if let Some(next) = self.next_keys.get_mut(invariants) {
            *next = key;
        }
        let key = self.refine(id, dual_id, self.stored_key(id, archive)?, key)?;
        Ok(Stored { key, new: false })
    }

    /// Adds rows to `origins`, many to a statement, leaving out those that are there.
    pub(crate) fn insert_origins(&self, origins: &[PendingOrigin]) -> Result<()> {
        let connection = self.connection()?;
        let mut one = connection.prepare_cached(&insertion("IGNORE", "origins", 5, 1))?;
        let mut sum = Wrapping(0);
        let hash = |origin: &PendingOrigin| Wrapping(row_hash(origin.map(ValueRef::Integer)));
        // FAIL stops at the first row that is there, which tells the checksum which rows went in.
        let many = insertion("FAIL", "origins", 5, ROWS_A_STATEMENT);
        for rows in origins.chunks(ROWS_A_STATEMENT) {
            let mut added = 0;
            if rows.len() == ROWS_A_STATEMENT {
                let values = params_from_iter(rows.as_flattened());
                added = match connection.prepare_cached(&many)?.execute(values) {
                    Err(error)
                        if error.sqlite_extended_error_code()
                            == Some(SQLITE_CONSTRAINT_PRIMARYKEY) =>
                    {
                        connection.changes() as usize
                    }
                    outcome => outcome?,
                };
            }
            for (place, row) in rows.iter().enumerate() {
                if place < added || one.execute(*row)? == 1 {
                    sum += hash(row);
                }
            }
        }
        self.changes.add("origins", sum.0);
        Ok(())
    }

    /// Adds a row to a table that has no trigger for that, unless its key is there. Says whether it
    /// was added.
    pub(crate) fn insert_row(&self, table: &str, sql: &str, row: &[ValueRef<'_>]) -> Result<bool> {
        let values = params_from_iter(row);
        let is_new = self.connection()?.prepare_cached(sql)?.execute(values)? == 1;
        if is_new {
            self.changes.add(table, row_hash(row.iter().copied()));
        }
        Ok(is_new)
    }

    /// Adds `rows` to a table, many to a statement, leaving out those that are there. `run` binds
    /// some of them and executes the statement.
    pub(crate) fn insert_rows<'r, Row>(
        &self,
        table: &'static str,
        columns: usize,
        rows: &'r [Row],
        mut run: impl FnMut(&mut Statement<'_>, &'r [Row]) -> Result<()>,
    ) -> Result<()> {
        let (full, rest) = rows.split_at(rows.len() / ROWS_A_STATEMENT * ROWS_A_STATEMENT);
        for (rows, count) in [(full, ROWS_A_STATEMENT), (rest, 1)] {
            if !rows.is_empty() {
                let sql = insertion("IGNORE", table, columns, count);
                let mut statement = self.connection()?.prepare_cached(&sql)?;
                rows.chunks(count).try_for_each(|rows| run(&mut statement, rows))?;
            }
        }
        Ok(())
    }

    /// Where a class lies that has just been offered to the table.
    pub(crate) fn stored_key(&self, id: Id, archive: &[u8]) -> Result<Key> {
        let lost = || Error::Damaged(format!("{id} can be neither stored nor found"));
        self.find_archive(id, archive)?.ok_or_else(lost)
    }

    pub(crate) fn find_archive(&self, id: Id, archive: &[u8]) -> Result<Option<Key>> {
        let mut statement = self
            .connection()?
            .prepare_cached("SELECT entry, archive FROM entries WHERE hash = ?1")?;
        let mut rows = statement.query([id.hash()])?;
        let Some(row) = rows.next()? else { return Ok(None) };
        let stored = archive_in(row, 1)?;
        if stored.0 != archive {
            stored.form_of(id)?;
            return Err(Error::Collision(id));
        }
        Ok(Some(Key(row.get(0)?)))
    }

    /// Where the entry with this ID lies, if it is stored.
    pub fn key(&self, id: Id) -> Result<Option<Key>> {
        key_finder(self.connection()?)?(id.hash())
    }

    /// The first unused key in the range of the profile that holds `invariants`.
    pub(crate) fn take_key(&mut self, invariants: &Invariants) -> Result<Key> {
        if let Some(next) = self.next_keys.get_mut(invariants) {
            if next.0 as u32 == u32::MAX {
                return Err(Error::Refused(
                    "2^32 entries share one vector of invariants, which is the limit".to_owned(),
                ));
            }
            return Ok(std::mem::replace(next, Key(next.0 + 1)));
        }
        let profile = profiles::find_or_add(self.connection()?, invariants)?;
        let next = self
            .connection()?
            .prepare_cached("SELECT ifnull(max(entry) + 1, ?1) FROM entries WHERE entry BETWEEN ?1 AND ?1 + 4294967295")?
            .query_row([profile << 32], |row| row.get(0))?;
        self.next_keys.insert(invariants.clone(), Key(next));
        self.ledger.watch(profile);
        self.take_key(invariants)
    }

    /// Moves the entry at `old` to the profile that also has what the profile of `fresh` knows.
    pub(crate) fn refine(&mut self, id: Id, dual_id: Id, old: Key, fresh: Key) -> Result<Key> {
        if old.profile() == fresh.profile() {
            return Ok(old);
        }
        let stored = profiles::load(self.connection()?, old.profile())?;
        let fresh = profiles::load(self.connection()?, fresh.profile())?;
        let combined = profiles::combined(&stored, &fresh);
        if combined != profiles::combined(&fresh, &stored) {
            return Err(Error::Damaged(format!("two copies of {id} disagree on its invariants")));
        }
        if combined == stored {
            return Ok(old);
        }
        self.write_origins()?;
        let new = self.take_key(&combined)?;
        self.ledger.take(in_transaction(self.catalogue)?, id, dual_id, old)?;
        self.connection()?
            .execute("UPDATE entries SET entry = ?1 WHERE entry = ?2", [new.0, old.0])?;
        self.ledger.add(id, dual_id, new);
        Ok(new)
    }

    /// Removes an entry with all that is attached to it, and says whether it was there. Every
    /// enumeration that could have stored it is forgotten, so no completeness is claimed wrongly.
    pub fn remove(&mut self, id: Id) -> Result<bool> {
        let Some(entry) = self.catalogue.find(id)? else { return Ok(false) };
        self.write_origins()?;
        self.ledger.take(in_transaction(self.catalogue)?, id, entry.dual_id(), entry.key)?;
        self.connection()?
            .prepare_cached("DELETE FROM entries WHERE entry = ?1")?
            .execute([entry.key.0])?;
        self.forget_runs_holding(id)?;
        Ok(true)
    }

    /// Makes everything written durable, at once.
    pub fn commit(mut self) -> Result<()> {
        self.write_origins()?;
        std::mem::take(&mut self.ledger).write(self.connection()?, &self.changes)?;
        self.changes.write(self.connection()?)?;
        Ok(self.connection()?.execute_batch("COMMIT")?)
    }
}

const ROWS_A_STATEMENT: usize = 128;

fn insertion(on_conflict: &str, table: &str, columns: usize, rows: usize) -> String {
    let values = vec![format!("({})", vec!["?"; columns].join(", ")); rows].join(", ");
    format!("INSERT OR {on_conflict} INTO {table} VALUES {values}")
}

/// The connection, unless SQLite ended the transaction after an error such as a full disk. Going
/// on would then commit statements one by one.
fn in_transaction(catalogue: &Catalogue) -> Result<&Connection> {
    if catalogue.connection.is_autocommit() {
        return Err(Error::Storage("an earlier error undid the transaction".to_owned()));
    }
    Ok(&catalogue.connection)
}

impl Drop for Writer<'_> {
    fn drop(&mut self) {
        if let Ok(connection) = self.connection() {
            // If this fails too, SQLite rolls back when the file is next opened.
            let _ = connection.execute_batch("ROLLBACK");
        }
        self.catalogue.set_interruptible(true);
    }
}
