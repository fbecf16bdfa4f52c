//! Transactions that add and remove entries, and keep the counts in step.

use rusqlite::{Connection, OptionalExtension, params};
use rustc_hash::FxHashMap;
use semicat_core::Id;
use semicat_core::canonical::{Classified, Form};
use semicat_core::invariants::Invariants;

use crate::annotations::PendingOrigin;
use crate::entry::archive_in;
use crate::profiles::{self, Profile};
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
    /// Changes to `profiles.entries` and `dual_pairs.pairs` that are yet to be written.
    entry_changes: FxHashMap<Profile, i64>,
    pair_changes: FxHashMap<(Profile, Profile), i64>,
    pub(crate) origins: Vec<PendingOrigin>,
    /// The entry added last. Enumerations add each dual next, which then needs no search.
    latest: Option<(Id, Key)>,
    /// Small entries that were looked up lately, with their archives. Imports meet them again.
    found: FxHashMap<Id, (Key, Vec<u8>)>,
}

impl Catalogue {
    /// Starts a transaction, first waiting for any other process that writes to the file.
    pub fn write(&mut self) -> Result<Writer<'_>> {
        self.patiently("BEGIN IMMEDIATE").map_err(|error| match error {
            // A snapshot is inside a transaction already.
            Error::Storage(_) if !self.connection.is_autocommit() => Error::ReadOnly,
            other => other,
        })?;
        // Cancelling must not keep finished work from being committed.
        self.set_interruptible(false);
        Ok(Writer {
            catalogue: self,
            next_keys: FxHashMap::default(),
            entry_changes: FxHashMap::default(),
            pair_changes: FxHashMap::default(),
            origins: Vec::new(),
            latest: None,
            found: FxHashMap::default(),
        })
    }
}

impl Writer<'_> {
    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.catalogue
    }

    /// The connection, unless SQLite ended the transaction after an error such as a full disk.
    /// Going on would then commit statements one by one.
    pub(crate) fn connection(&self) -> Result<&Connection> {
        let connection = &self.catalogue.connection;
        if connection.is_autocommit() {
            return Err(Error::Storage("an earlier error undid the transaction".to_owned()));
        }
        Ok(connection)
    }

    /// Stores a class. If it is there already, invariants that it lacked are filled in.
    pub fn insert(&mut self, classified: &Classified) -> Result<Stored> {
        let archive = archive::encode(&classified.form)?;
        self.insert_archive(classified.id, classified.dual_id, &classified.invariants, &archive)
    }

    /// Where the class with this ID and canonical form lies, if it is stored.
    pub fn find(&mut self, id: Id, form: &Form) -> Result<Option<Key>> {
        const MOST_REMEMBERED: usize = 1 << 16;
        let archive = archive::encode(form)?;
        if let Some((key, _)) = self.found.get(&id).filter(|(_, stored)| *stored == archive) {
            return Ok(Some(*key));
        }
        let key = self.find_archive(id, &archive)?;
        if let (Some(key), Form::Small(_)) = (key, form) {
            if self.found.len() == MOST_REMEMBERED {
                self.found.clear();
            }
            self.found.insert(id, (key, archive));
        }
        Ok(key)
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
            self.count(id, dual_id, key, 1)?;
            self.latest = Some((id, key));
            return Ok(Stored { key, new: true });
        }
        if let Some(next) = self.next_keys.get_mut(invariants) {
            *next = key;
        }
        let lost = || Error::Damaged(format!("{id} can be neither stored nor found"));
        let stored = self.find_archive(id, archive)?.ok_or_else(lost)?;
        let key = if stored.profile() == key.profile() {
            stored
        } else {
            self.refine(id, dual_id, stored, invariants)?
        };
        Ok(Stored { key, new: false })
    }

    fn find_archive(&self, id: Id, archive: &[u8]) -> Result<Option<Key>> {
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

    pub(crate) fn key_of(&self, hash: &[u8; 10]) -> Result<Option<Key>> {
        let mut statement =
            self.connection()?.prepare_cached("SELECT entry FROM entries WHERE hash = ?1")?;
        Ok(statement.query_row([hash], |row| row.get(0)).optional()?.map(Key))
    }

    /// Where the entry with this ID lies, if it is stored.
    pub fn key(&self, id: Id) -> Result<Option<Key>> {
        self.key_of(id.hash())
    }

    /// The first unused key in the range of the profile that holds `invariants`.
    fn take_key(&mut self, invariants: &Invariants) -> Result<Key> {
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
        // Noted even if nothing is added, so that a profile left empty is dropped.
        self.entry_changes.entry(profile).or_default();
        self.take_key(invariants)
    }

    /// Notes that an entry came (+1) or went (-1).
    fn count(&mut self, id: Id, dual_id: Id, key: Key, change: i64) -> Result<()> {
        *self.entry_changes.entry(key.profile()).or_default() += change;
        let dual = match self.latest {
            _ if dual_id == id => None,
            Some((latest, key)) if latest == dual_id => Some(key),
            _ => self.key(dual_id)?,
        };
        if let Some(dual) = dual {
            let (greater, lesser) = if id > dual_id { (key, dual) } else { (dual, key) };
            *self.pair_changes.entry((greater.profile(), lesser.profile())).or_default() += change;
        }
        Ok(())
    }

    /// Moves an entry to the profile that also has what `fresh` knows.
    fn refine(&mut self, id: Id, dual_id: Id, old: Key, fresh: &Invariants) -> Result<Key> {
        let stored = profiles::load(self.connection()?, old.profile())?;
        let combined = profiles::combined(&stored, fresh);
        if combined != profiles::combined(fresh, &stored) {
            return Err(Error::Damaged(format!("two copies of {id} disagree on its invariants")));
        }
        if combined == stored {
            return Ok(old);
        }
        self.write_origins()?;
        self.latest = None;
        self.found.remove(&id);
        let new = self.take_key(&combined)?;
        self.connection()?
            .execute("UPDATE entries SET entry = ?1 WHERE entry = ?2", [new.0, old.0])?;
        self.count(id, dual_id, old, -1)?;
        self.count(id, dual_id, new, 1)?;
        Ok(new)
    }

    /// Removes an entry with all that is attached to it, and says whether it was there. Every
    /// enumeration that could have stored it is forgotten, so no completeness is claimed wrongly.
    pub fn remove(&mut self, id: Id) -> Result<bool> {
        let Some(entry) = self.catalogue.find(id)? else { return Ok(false) };
        self.write_origins()?;
        self.latest = None;
        self.found.remove(&id);
        self.connection()?
            .prepare_cached("DELETE FROM entries WHERE entry = ?1")?
            .execute([entry.key.0])?;
        self.count(id, entry.dual_id(), entry.key, -1)?;
        self.forget_runs_holding(id)?;
        Ok(true)
    }

    /// Makes everything written durable, at once.
    pub fn commit(mut self) -> Result<()> {
        self.write_origins()?;
        let connection = self.connection()?;
        for (profile, change) in &self.entry_changes {
            let update =
                "UPDATE profiles SET entries = entries + ?2 WHERE profile = ?1 RETURNING entries";
            let left: i64 = connection
                .prepare_cached(update)?
                .query_row([profile, change], |row| row.get(0))?;
            if left == 0 {
                connection
                    .prepare_cached("DELETE FROM profiles WHERE profile = ?1")?
                    .execute([profile])?;
            }
        }
        for ((profile, dual_profile), change) in &self.pair_changes {
            let upsert = "INSERT INTO dual_pairs VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET pairs = pairs + ?3";
            connection.prepare_cached(upsert)?.execute([profile, dual_profile, change])?;
        }
        if self.pair_changes.values().any(|&change| change <= 0) {
            connection.execute("DELETE FROM dual_pairs WHERE pairs = 0", [])?;
        }
        Ok(connection.execute_batch("COMMIT")?)
    }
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
