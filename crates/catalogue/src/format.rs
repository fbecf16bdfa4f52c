//! The formats of the file, and upgrading from one to the next.

use std::collections::BTreeMap;

use rusqlite::Connection;
use rusqlite::config::DbConfig;

use crate::{Catalogue, Error, Result};

/// "SCAT", in SQLite's header.
pub(crate) const APPLICATION_ID: u32 = 0x5343_4154;

/// The format that this release writes.
pub(crate) const FORMAT: u32 = 2;

const SCHEMA: &str = include_str!("../schema.sql");

/// The schema of a format, and what the later formats add to it.
pub(crate) fn split_schema(format: u32) -> (&'static str, &'static str) {
    let marker = format!("-- Added in format {}.", format + 1);
    SCHEMA.split_at(SCHEMA.find(&marker).unwrap_or(SCHEMA.len()))
}

/// The words of each definition, without its comments.
fn definitions(connection: &Connection) -> Result<BTreeMap<String, Vec<String>>> {
    let mut statement =
        connection.prepare("SELECT name, ifnull(sql, '') FROM main.sqlite_schema")?;
    let definitions = statement.query_map([], |row| {
        let sql: String = row.get(1)?;
        let code = sql.lines().filter_map(|line| line.split("--").next());
        Ok((row.get(0)?, code.flat_map(str::split_whitespace).map(str::to_owned).collect()))
    })?;
    Ok(definitions.collect::<Result<_, _>>()?)
}

impl Catalogue {
    /// The format of the file.
    pub fn format(&self) -> Result<u32> {
        Ok(self.connection.pragma_query_value(None, "user_version", |row| row.get(0))?)
    }

    /// Whether the file is in an older format, which a write would upgrade.
    pub fn is_outdated(&self) -> Result<bool> {
        Ok(self.format()? < FORMAT)
    }

    pub(crate) fn has_no_schema(&self) -> Result<bool> {
        Ok(self.format()? == 0 && !self.connection.table_exists(None, "entries")?)
    }

    /// Makes the tables, if the file is empty.
    pub(crate) fn create_schema(&self) -> Result<()> {
        if self.has_no_schema()? {
            self.connection.execute_batch("PRAGMA page_size = 8192")?;
            self.retry_while_busy("BEGIN IMMEDIATE")?;
            // Another process may have done it while this one waited.
            if self.has_no_schema()? {
                self.connection.pragma_update(None, "application_id", APPLICATION_ID)?;
                self.extend_schema(SCHEMA)?;
            }
            self.connection.execute_batch("COMMIT")?;
        }
        Ok(())
    }

    /// Lets an older file be read unchanged: empty temporary tables stand in for those it lacks.
    pub(crate) fn adapt_to_format(&self) -> Result<()> {
        let (_, missing) = split_schema(self.supported_format()?);
        Ok(self.connection.execute_batch(&missing.replace("CREATE TABLE", "CREATE TEMP TABLE"))?)
    }

    /// Brings the file to the current format, inside the caller's transaction.
    pub(crate) fn upgrade(&self) -> Result<()> {
        let found = self.supported_format()?;
        // Even if another process has done the upgrade, the stand-ins would hide its tables.
        for stand_in in self.texts("SELECT name FROM sqlite_temp_schema WHERE type = 'table'")? {
            self.connection.execute_batch(&format!("DROP TABLE temp.\"{stand_in}\""))?;
        }
        if found < FORMAT { self.extend_schema(split_schema(found).1) } else { Ok(()) }
    }

    fn extend_schema(&self, statements: &str) -> Result<()> {
        self.connection.execute_batch(statements)?;
        self.add_missing_checksums()?;
        Ok(self.connection.pragma_update(None, "user_version", FORMAT)?)
    }

    /// The tables, indexes and views that are not defined as the format says. A user may add more.
    pub(crate) fn altered_definitions(&self) -> Result<Vec<String>> {
        let fresh = Connection::open_in_memory()?;
        fresh.execute_batch(split_schema(self.format()?).0)?;
        let found = definitions(&self.connection)?;
        let mut expected = definitions(&fresh)?;
        expected.retain(|name, definition| found.get(name) != Some(definition));
        Ok(expected.into_keys().collect())
    }

    fn supported_format(&self) -> Result<u32> {
        match self.format()? {
            0 => Err(Error::Damaged("its header names no format".to_owned())),
            found @ ..=FORMAT => Ok(found),
            // A newer release may have upgraded the file in its log, which the header does not show.
            found => {
                self.connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
                Err(Error::Newer { path: self.path.clone(), found, supported: FORMAT })
            }
        }
    }
}
