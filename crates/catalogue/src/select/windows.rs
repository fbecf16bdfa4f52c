//! Pages deep inside a long list, found without reading all that comes before them.

use rusqlite::types::Value as SqlValue;

use super::{LastProfile, Page, sql_count};
use crate::entry;
use crate::profiles::{IN_PROFILE, Profile};
use crate::query::sql::Compiler;
use crate::{Catalogue, Entry, Error, Query, Result};

/// What is still wanted of a list that comes in runs.
struct Wanted {
    offset: u64,
    limit: u64,
}

/// The part of one run that is wanted, counted from the nearer end.
struct Window {
    skipped: u64,
    listed: u64,
    is_backwards: bool,
}

impl Wanted {
    fn of(page: &Page) -> Wanted {
        Wanted { offset: page.offset, limit: page.limit.unwrap_or(u64::MAX) }
    }

    /// Moves past a run of `length` matches.
    fn pass(&mut self, length: u64) -> Option<Window> {
        let before = self.offset.min(length);
        let listed = self.limit.min(length - before);
        let after = length - before - listed;
        (self.offset, self.limit) = (self.offset - before, self.limit - listed);
        (listed > 0).then_some(Window {
            skipped: before.min(after),
            listed,
            is_backwards: after < before,
        })
    }
}

impl Window {
    /// `ORDER BY`, `LIMIT` and `OFFSET`.
    fn clauses(&self, column: &str, descending: bool, compiler: &mut Compiler) -> String {
        let direction = if descending == self.is_backwards { "ASC" } else { "DESC" };
        let [limit, offset] =
            [self.listed, self.skipped].map(|count| compiler.bind(sql_count(count)));
        format!("ORDER BY {column} {direction} LIMIT {limit} OFFSET {offset}")
    }
}

impl Catalogue {
    fn read_window(
        &self,
        sql: &str,
        parameters: &[SqlValue],
        window: &Window,
    ) -> Result<Vec<Entry>> {
        let mut last = LastProfile::default();
        let mut entries = self.collect_rows(sql, parameters, |row| last.entry(self, row))?;
        if window.is_backwards {
            entries.reverse();
        }
        Ok(entries)
    }

    /// A page with [`Page::as_stored`], of a query that profiles decide.
    pub(super) fn page_as_stored(&self, query: &Query, page: &Page) -> Result<Vec<Entry>> {
        let (mut wanted, mut entries) = (Wanted::of(page), Vec::new());
        for (profile, matches) in self.candidate_profiles(query, page)? {
            let matches = matches.unwrap_or(0);
            let Some(mut window) = wanted.pass(matches) else { continue };
            let [mut first, mut last] = self.key_range(profile)?;
            // If every key in the range is a match, the place of a match is its key.
            if (last - first + 1) as u64 == matches {
                let skipped = std::mem::take(&mut window.skipped) as i64;
                if window.is_backwards { last -= skipped } else { first += skipped }
            }
            let mut compiler = Compiler::new(self, &query.text)?;
            let [first, last] = [first, last].map(|key| compiler.bind(key));
            let sql = format!(
                "SELECT {} FROM profiles p CROSS JOIN entries e ON e.entry BETWEEN {first} AND {last}
                 WHERE p.profile = {} AND {} {}",
                entry::COLUMNS,
                compiler.bind(profile),
                compiler.entry_matches(query)?,
                window.clauses("e.entry", false, &mut compiler),
            );
            entries.extend(self.read_window(&sql, &compiler.finish()?, &window)?);
        }
        Ok(entries)
    }

    /// The least and the greatest key in a profile that has entries.
    fn key_range(&self, profile: Profile) -> Result<[i64; 2]> {
        let end = |end| format!("(SELECT {end}(e.entry) FROM entries e WHERE {IN_PROFILE})");
        let sql =
            format!("SELECT {}, {} FROM profiles p WHERE p.profile = ?1", end("min"), end("max"));
        let ranges =
            self.collect_rows(&sql, &[profile.into()], |row| Ok([row.get(0)?, row.get(1)?]))?;
        ranges
            .first()
            .copied()
            .ok_or_else(|| Error::Damaged(format!("profile {profile} is missing")))
    }

    /// A page sorted by ID, of a query that profiles decide.
    pub(super) fn page_by_id(&self, query: &Query, page: &Page) -> Result<Vec<Entry>> {
        /// Matches at least this common are met sooner in the index of hashes than by sorting.
        const ONE_IN: u64 = 16;
        let mut compiler = Compiler::new(self, &query.text)?;
        let (weight, rows) = compiler.weighted_matches(query, false)?;
        let direction = if page.descending { "DESC" } else { "ASC" };
        let sql = format!(
            "SELECT p.\"order\", p.kind, sum({weight}) {rows} GROUP BY 1, 2 ORDER BY 1 {direction}, 2"
        );
        let runs: Vec<(i64, String, u64)> =
            self.collect_rows(&sql, &compiler.finish()?, |row| Ok(row.try_into()?))?;

        let stored = self.count(&Query::all())?;
        let (mut wanted, mut entries) = (Wanted::of(page), Vec::new());
        for (order, kind, matches) in runs {
            let Some(window) = wanted.pass(matches) else { continue };
            let mut compiler = Compiler::new(self, &query.text)?;
            let sql = format!(
                "SELECT {} {} AND p.\"order\" = {} AND p.kind = {} {}",
                entry::COLUMNS,
                compiler.matches_from(query, matches * ONE_IN >= stored)?,
                compiler.bind(order),
                compiler.bind(kind),
                window.clauses("e.hash", page.descending, &mut compiler),
            );
            entries.extend(self.read_window(&sql, &compiler.finish()?, &window)?);
        }
        Ok(entries)
    }
}
