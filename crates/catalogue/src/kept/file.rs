//! The table `kept`: reading blocks, saving them, and dropping those that would go stale.

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OptionalExtension, Row, params};

use super::block::{BITS, Block, checksum};
use super::{Candidate, Kept, Slot, json_list};
use crate::{Catalogue, Key, Result};

/// The columns of `k` that [`read`] takes.
pub(super) const COLUMNS: &str = "k.field, k.version, k.block, k.checksum, k.cells";

/// The number and the values of a block, unless the row is damaged.
pub(super) fn read(row: &Row<'_>) -> Option<(i64, Block)> {
    let text = |column: usize| row.get_ref(column).ok()?.as_str().ok();
    let (number, cells) = (row.get(2).ok()?, row.get_ref(4).ok()?.as_blob().ok()?);
    if checksum(text(0)?, text(1)?, number, cells) != row.get::<_, i64>(3).ok()? {
        return None;
    }
    Some((number, Block::decode(cells)?))
}

/// The checksum of `entries`, which says which entry has which key. Format 1 has none.
pub(super) fn stamp(catalogue: &Catalogue) -> Result<Option<i64>> {
    if catalogue.is_outdated()? {
        return Ok(None);
    }
    let sql = "SELECT checksum FROM main.checksums WHERE name = 'entries'";
    Ok(catalogue.connection.query_row(sql, [], |row| row.get(0)).optional()?)
}

/// For an entry that gives up its key.
pub(crate) fn forget_block_of(connection: &Connection, key: Key) -> Result<()> {
    connection.prepare_cached("DELETE FROM kept WHERE block = ?1")?.execute([key.0 >> BITS])?;
    Ok(())
}

impl Catalogue {
    /// Reads what the file keeps for those candidates that are not in memory yet. A damaged block
    /// is passed over, and so is computed again.
    pub(super) fn load(&self, slot: Slot, candidates: &[Candidate]) -> Result<()> {
        let Kept { stamp, columns, .. } = &mut *self.kept();
        let column = &mut columns[slot];
        let mut wanted: Vec<_> = candidates.iter().map(|candidate| candidate.profile).collect();
        wanted.retain(|profile| !column.profiles.contains_key(profile));
        if stamp.is_some() && !wanted.is_empty() {
            let shift = 32 - BITS;
            let sql = format!(
                "SELECT {COLUMNS} FROM json_each(?1) j CROSS JOIN main.kept k ON k.field = ?2
                 AND k.block >= j.value << {shift} AND k.block < (j.value + 1) << {shift}
                 WHERE k.version = ?3"
            );
            let name = column.rule.name().to_owned();
            let parameters = [json_list(wanted.iter().copied()), name, column.version.clone()];
            let blocks =
                self.collect_rows(&sql, &parameters.map(Into::into), |row| Ok(read(row)))?;
            for (number, block) in blocks.into_iter().flatten() {
                *column.block_mut(number) = block;
            }
        }
        for profile in wanted {
            column.profiles.entry(profile).or_default();
        }
        Ok(())
    }

    /// Saves the new values if the file can be written now. If not, they stay in memory.
    pub(super) fn save(&self) {
        let kept = &mut *self.kept();
        let is_due = kept.columns.iter().any(|column| !column.unsaved.is_empty());
        if is_due && kept.stamp.is_some() && !kept.is_frozen && self.try_to_save(kept).is_ok() {
            kept.columns.iter_mut().for_each(|column| column.unsaved.clear());
        }
    }

    /// Writes through a second connection, as this one must go on seeing the file as it was.
    fn try_to_save(&self, kept: &Kept) -> Result<()> {
        /// Enough to outlast another reader's save, but not an import.
        const WAIT: Duration = Duration::from_millis(100);
        let path = self.connection.path().unwrap_or_default();
        // With any other journal, a writer would have to wait for this very reader.
        let journal: String =
            self.connection.pragma_query_value(None, "journal_mode", |row| row.get(0))?;
        if path.is_empty() || journal != "wal" || self.connection.is_readonly("main")? {
            return Ok(());
        }
        let other = Catalogue::connect(Path::new(path))?;
        let connection = &other.connection;
        connection.busy_timeout(WAIT)?;
        connection.execute_batch("BEGIN IMMEDIATE")?;
        if other.format()? != self.format()? || stamp(&other)? != kept.stamp {
            return Ok(());
        }
        let mut replace = connection.prepare("REPLACE INTO kept VALUES (?1, ?2, ?3, ?4, ?5)")?;
        for column in &kept.columns {
            let (field, version) = (column.rule.name(), &column.version);
            for &number in &column.unsaved {
                let Some(cells) = column.block(number).map(Block::encode) else { continue };
                let sum = checksum(field, version, number, &cells);
                replace.execute(params![field, number, version, sum, cells])?;
            }
        }
        Ok(connection.execute_batch("COMMIT")?)
    }
}
