//! What people attach to entries: names, tags, notes, and where each came from.

use std::time::{SystemTime, UNIX_EPOCH};

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_FKEY;
use rusqlite::params;
use rusqlite::types::ValueRef;
use semicat_core::names;

use crate::entry::COLUMNS;
use crate::select::LastProfile;
use crate::{AnalysisResult, Catalogue, Entry, Error, Key, Result, Writer};

/// What a piece of attached text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A name, which can be given as a source.
    Name,
    /// A tag, for gathering entries.
    Tag,
    /// Free text.
    Note,
    /// The description as it was given, in native JSON.
    Given,
    /// The user's labels for the elements: a JSON list, in the order of the canonical form.
    Labels,
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Role::Name => "name",
            Role::Tag => "tag",
            Role::Note => "note",
            Role::Given => "given",
            Role::Labels => "labels",
        }
    }
}

/// A file from which entries arrive, within one transaction.
#[derive(Clone, Copy, Debug)]
pub struct FileKey {
    pub(crate) file: i64,
    pub(crate) time: i64,
}

/// A place from which an entry arrived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file, or what stood for one.
    pub file: String,
    /// The position among the file's records, from 1.
    pub record: u64,
    /// The line on which the record starts, or 0 if the file has no lines.
    pub line: u64,
    /// When it first arrived from there, as `2026-01-31 23:59:59` in UTC.
    pub date: String,
}

/// Everything attached to one entry.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Details {
    /// The names that ship with the program, then the stored ones.
    pub names: Vec<String>,
    /// The tags.
    pub tags: Vec<String>,
    /// The notes.
    pub notes: Vec<String>,
    /// The description as it was given, in native JSON, unless that was a table.
    pub given: Option<String>,
    /// The user's labels, in the order of the canonical form.
    pub labels: Option<Vec<String>>,
    /// The stored results of analyses.
    pub analyses: Vec<AnalysisResult>,
}

/// The columns of a row of `origins`.
pub(crate) type PendingOrigin = [i64; 5];

impl Writer<'_> {
    /// Attaches text to an entry, and says whether it was not there before. An entry keeps only
    /// its first [`Role::Given`] and its first [`Role::Labels`].
    pub fn annotate(&mut self, key: Key, role: Role, text: &str) -> Result<bool> {
        let sql = match role {
            Role::Name | Role::Tag | Role::Note => {
                "INSERT OR IGNORE INTO annotations VALUES (?1, ?2, ?3)"
            }
            Role::Given | Role::Labels => {
                "INSERT INTO annotations SELECT ?1, ?2, ?3
                 WHERE NOT EXISTS (SELECT 1 FROM annotations WHERE entry = ?1 AND role = ?2)"
            }
        };
        self.insert_row(
            "annotations",
            sql,
            &[ValueRef::Integer(key.0), role.name().into(), text.into()],
        )
    }

    /// Takes text off an entry, and says whether it was there.
    pub fn unannotate(&mut self, key: Key, role: Role, text: &str) -> Result<bool> {
        let sql = "DELETE FROM annotations WHERE entry = ?1 AND role = ?2 AND text = ?3";
        Ok(self.connection()?.prepare_cached(sql)?.execute(params![key.0, role.name(), text])? == 1)
    }

    /// Notes that entries are now arriving from `path`.
    pub fn add_file(&mut self, path: &str) -> Result<FileKey> {
        let sql = "INSERT INTO files (path) VALUES (?1) ON CONFLICT DO UPDATE SET path = path RETURNING file";
        let file = self.connection()?.prepare_cached(sql)?.query_row([path], |row| row.get(0))?;
        let time =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64);
        Ok(FileKey { file, time })
    }

    /// Notes that an entry arrived as a record of a file. A second arrival from there adds nothing.
    /// `key` must be the latest that this writer gave for the entry.
    pub fn add_origin(&mut self, key: Key, file: FileKey, record: u64, line: u64) -> Result<()> {
        const MOST_PENDING: usize = 1 << 19;
        self.origins.push([key.0, file.file, record as i64, line as i64, file.time]);
        if self.origins.len() == MOST_PENDING { self.write_origins() } else { Ok(()) }
    }

    /// Sorted, and many to a statement, origins cost a fraction of what they would one by one.
    pub(crate) fn write_origins(&mut self) -> Result<()> {
        const MANY: usize = 1 << 12;
        self.origins.sort_unstable();
        // Checking the keys, which this writer gave out, would double the cost. But switching
        // that off makes SQLite prepare its statements again.
        let is_worth_it = self.origins.len() >= MANY;
        let check_keys = |on: bool| -> Result<()> {
            if is_worth_it {
                self.catalogue().connection.set_db_config(SQLITE_DBCONFIG_ENABLE_FKEY, on)?;
            }
            Ok(())
        };
        check_keys(false)?;
        let written = self.insert_origins(&self.origins);
        check_keys(true).and(written)?;
        self.origins.clear();
        Ok(())
    }
}

impl Catalogue {
    /// The names, tags, notes and results attached to an entry.
    pub fn details(&self, entry: &Entry) -> Result<Details> {
        let mut details = Details {
            names: names::of(entry.id()).into_iter().map(str::to_owned).collect(),
            analyses: self.results(entry.key)?,
            ..Details::default()
        };
        let mut statement = self
            .connection
            .prepare_cached("SELECT role, text FROM annotations WHERE entry = ?1")?;
        let mut rows = statement.query([entry.key.0])?;
        while let Some(row) = rows.next()? {
            let (role, text): (String, String) = (row.get(0)?, row.get(1)?);
            match role.as_str() {
                "name" if !details.names.contains(&text) => details.names.push(text),
                "tag" => details.tags.push(text),
                "note" => details.notes.push(text),
                "given" => details.given = Some(text),
                "labels" => {
                    let labels = serde_json::from_str::<Vec<String>>(&text).ok();
                    let labels =
                        labels.filter(|labels| labels.len() == entry.id().order() as usize);
                    let malformed =
                        || Error::Damaged(format!("the labels of {} are malformed", entry.id()));
                    details.labels = Some(labels.ok_or_else(malformed)?);
                }
                _ => {}
            }
        }
        Ok(details)
    }

    /// The places from which an entry arrived, earliest first.
    pub fn origins(&self, entry: &Entry) -> Result<Vec<Origin>> {
        let mut statement = self.connection.prepare_cached(
            "SELECT path, record, line, datetime(time, 'unixepoch') FROM origins JOIN files USING (file)
             WHERE entry = ?1 ORDER BY time, path, record",
        )?;
        let origins = statement.query_map([entry.key.0], |row| {
            Ok(Origin {
                file: row.get(0)?,
                record: row.get(1)?,
                line: row.get(2)?,
                date: row.get(3)?,
            })
        })?;
        Ok(origins.collect::<Result<_, _>>()?)
    }

    /// The entries that carry exactly this stored text, by ID.
    pub fn annotated(&self, role: Role, text: &str) -> Result<Vec<Entry>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM annotations a CROSS JOIN entries e ON e.entry = a.entry
             WHERE a.role = '{}' AND a.text = ?1",
            role.name()
        );
        let mut last = LastProfile::default();
        let mut entries =
            self.collect_rows(&sql, &[text.to_owned().into()], |row| last.entry(self, row))?;
        entries.sort_unstable_by_key(Entry::id);
        Ok(entries)
    }

    /// Each stored name or tag, with the number of entries that carry it.
    pub fn annotations(&self, role: Role) -> Result<Vec<(String, u64)>> {
        let mut statement = self.connection.prepare(&format!(
            "SELECT text, count(*) FROM annotations WHERE role = '{}' GROUP BY text ORDER BY text",
            role.name()
        ))?;
        let counts = statement.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?;
        Ok(counts.collect::<Result<_, _>>()?)
    }
}
