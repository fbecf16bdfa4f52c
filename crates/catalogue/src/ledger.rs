//! Changes to the counts of entries and of pairs of duals, gathered during a transaction.

use std::num::Wrapping;

use rusqlite::{Connection, OptionalExtension};
use rustc_hash::FxHashMap;
use semicat_core::Id;

use crate::checksums::{Changes, entry_hash};
use crate::profiles::Profile;
use crate::{Key, Result, kept};

/// An entry that is not its own dual.
#[derive(Clone, Copy)]
struct Half {
    /// The greater of the two hashes, which names the pair.
    greater: (u64, u16),
    is_greater: bool,
    dual: [u8; 10],
    key: Key,
}

impl Half {
    fn of(id: Id, dual_id: Id, key: Key) -> Option<Half> {
        let greater = sortable(id.max(dual_id).hash());
        (id != dual_id).then(|| Half {
            greater,
            is_greater: id > dual_id,
            dual: *dual_id.hash(),
            key,
        })
    }
}

/// A hash as numbers, which sort as its bytes do and faster.
pub(crate) fn sortable(hash: &[u8; 10]) -> (u64, u16) {
    let [leading @ .., a, b] = *hash;
    (u64::from_be_bytes(leading), u16::from_be_bytes([a, b]))
}

#[derive(Default)]
pub(crate) struct Ledger {
    entries: FxHashMap<Profile, i64>,
    pairs: FxHashMap<(Profile, Profile), i64>,
    /// New entries whose duals are yet to be looked for. Most turn up here, and need no search.
    unpaired: Vec<Half>,
    /// The change to the checksum of `entries`.
    checksum: Wrapping<u64>,
}

impl Ledger {
    /// Notes a profile that is dropped if it ends with no entry.
    pub(crate) fn watch(&mut self, profile: Profile) {
        self.entries.entry(profile).or_default();
    }

    /// Notes a row that was added to `entries`.
    pub(crate) fn add(&mut self, id: Id, dual_id: Id, key: Key) {
        *self.entries.entry(key.profile()).or_default() += 1;
        self.checksum += entry_hash(key, id, dual_id);
        self.unpaired.extend(Half::of(id, dual_id, key));
    }

    /// Notes a row that is about to leave `entries`.
    pub(crate) fn take(
        &mut self,
        connection: &Connection,
        id: Id,
        dual_id: Id,
        key: Key,
    ) -> Result<()> {
        self.pair_up(connection)?;
        *self.entries.entry(key.profile()).or_default() -= 1;
        self.checksum -= entry_hash(key, id, dual_id);
        kept::forget_block_of(connection, key)?;
        self.search_duals(connection, Half::of(id, dual_id, key).as_slice(), -1)
    }

    /// Bounds the memory held. Every row added so far must have been noted.
    pub(crate) fn relieve(&mut self, connection: &Connection) -> Result<()> {
        const MOST_UNPAIRED: usize = 1 << 20;
        if self.unpaired.len() < MOST_UNPAIRED { Ok(()) } else { self.pair_up(connection) }
    }

    fn pair_up(&mut self, connection: &Connection) -> Result<()> {
        let (mut halves, mut single) = (std::mem::take(&mut self.unpaired), Vec::new());
        halves.sort_unstable_by_key(|half| half.greater);
        for same_pair in halves.chunk_by(|a, b| a.greater == b.greater) {
            match same_pair {
                [half, dual] => self.count_pair(half, dual.key, 1),
                _ => single.extend_from_slice(same_pair),
            }
        }
        // In order, the searches stay in the cache.
        single.sort_unstable_by_key(|half| sortable(&half.dual));
        self.search_duals(connection, &single, 1)
    }

    fn search_duals(
        &mut self,
        connection: &Connection,
        halves: &[Half],
        change: i64,
    ) -> Result<()> {
        let mut key_of = key_finder(connection)?;
        for half in halves {
            key_of(&half.dual)?.into_iter().for_each(|dual| self.count_pair(half, dual, change));
        }
        Ok(())
    }

    fn count_pair(&mut self, half: &Half, dual: Key, change: i64) {
        let (greater, lesser) = if half.is_greater { (half.key, dual) } else { (dual, half.key) };
        *self.pairs.entry((greater.profile(), lesser.profile())).or_default() += change;
    }

    /// Brings `profiles.entries` and `dual_pairs` up to date.
    pub(crate) fn write(mut self, connection: &Connection, changes: &Changes) -> Result<()> {
        changes.add("entries", self.checksum.0);
        self.pair_up(connection)?;
        let update =
            "UPDATE profiles SET entries = entries + ?2 WHERE profile = ?1 RETURNING entries";
        for (profile, change) in &self.entries {
            let left: i64 = connection
                .prepare_cached(update)?
                .query_row([profile, change], |row| row.get(0))?;
            if left == 0 {
                let delete = "DELETE FROM profiles WHERE profile = ?1";
                connection.prepare_cached(delete)?.execute([profile])?;
            }
        }
        let upsert = "INSERT INTO dual_pairs VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET pairs = pairs + ?3";
        for ((profile, dual_profile), change) in &self.pairs {
            connection.prepare_cached(upsert)?.execute([profile, dual_profile, change])?;
        }
        if self.pairs.values().any(|&change| change <= 0) {
            connection.execute("DELETE FROM dual_pairs WHERE pairs = 0", [])?;
        }
        Ok(())
    }
}

/// Looks entries up by their hashes.
pub(crate) fn key_finder(
    connection: &Connection,
) -> Result<impl FnMut(&[u8; 10]) -> Result<Option<Key>>> {
    let mut statement = connection.prepare_cached("SELECT entry FROM entries WHERE hash = ?1")?;
    Ok(move |hash: &[u8; 10]| {
        Ok(statement.query_row([hash], |row| row.get(0)).optional()?.map(Key))
    })
}
