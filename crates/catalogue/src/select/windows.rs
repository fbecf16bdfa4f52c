//! Pages deep inside a long list, found without reading all that comes before them.

use rusqlite::types::Value as SqlValue;

use super::{LastProfile, Page, sql_count};
use crate::entry;
use crate::profiles::{IN_PROFILE, Profile};
use crate::query::sql::{CANDIDATE, Compiler};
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
    /// The direction in which it is read, and the operator for "is read before".
    fn direction(&self, descending: bool) -> (&'static str, &'static str) {
        if descending == self.is_backwards { ("ASC", "<") } else { ("DESC", ">") }
    }

    /// `ORDER BY`, `LIMIT` and `OFFSET`.
    fn clauses(&self, column: &str, descending: bool, compiler: &mut Compiler) -> String {
        let (direction, _) = self.direction(descending);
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
            let mut compiler = Compiler::new(self, query)?;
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
        let mut compiler = Compiler::new(self, query)?;
        let (weight, rows) = compiler.weighted_matches(query, None)?;
        let direction = if page.descending { "DESC" } else { "ASC" };
        let sql = format!(
            "SELECT p.\"order\", p.kind, sum({weight}) {rows} GROUP BY 1, 2 ORDER BY 1 {direction}, 2"
        );
        let runs: Vec<(i64, String, u64)> =
            self.collect_rows(&sql, &compiler.finish()?, |row| Ok(row.try_into()?))?;

        let stored = self.count(&Query::all())?;
        let (mut wanted, mut entries) = (Wanted::of(page), Vec::new());
        for (order, kind, matches) in runs {
            let Some(mut window) = wanted.pass(matches) else { continue };
            let mut compiler = Compiler::new(self, query)?;
            let mut rows = format!(
                "{} AND {}",
                compiler.matches_from(query, matches * ONE_IN >= stored)?,
                compiler.has_order_and_kind(order, &kind),
            );
            if !query.up_to_equivalence && stored.saturating_sub(matches) < window.skipped {
                let start = self.leap(query, (order, &kind), page.descending, &mut window)?;
                let (_, before) = window.direction(page.descending);
                rows += &format!(" AND {} {before}= e.hash", compiler.bind(start));
            }
            let clauses = window.clauses("e.hash", page.descending, &mut compiler);
            let sql = format!("SELECT {} {rows} {clauses}", entry::COLUMNS);
            entries.extend(self.read_window(&sql, &compiler.finish()?, &window)?);
        }
        Ok(entries)
    }

    /// Skips in the index of hashes as if every entry matched, which is ten times as fast as testing
    /// each. Returns the hash reached, and leaves one match to skip for each other entry passed.
    fn leap(
        &self,
        query: &Query,
        (order, kind): (i64, &str),
        descending: bool,
        window: &mut Window,
    ) -> Result<Vec<u8>> {
        let (direction, before) = window.direction(descending);
        let mut compiler = Compiler::new(self, query)?;
        let sql = format!(
            "SELECT reached.hash, (
                SELECT count(*) FROM profiles p CROSS JOIN entries e ON {IN_PROFILE}
                WHERE ({} AND {}) IS NOT TRUE AND +e.hash {before} reached.hash
             ) FROM (SELECT hash FROM entries ORDER BY hash {direction} LIMIT 1 OFFSET {}) reached",
            compiler.condition(&query.expression, CANDIDATE)?,
            compiler.has_order_and_kind(order, kind),
            compiler.bind(sql_count(window.skipped)),
        );
        let (start, others_passed) = self
            .collect_rows(&sql, &compiler.finish()?, |row| Ok(row.try_into()?))?
            .pop()
            .ok_or_else(|| Error::Damaged("the profiles count entries that are missing".into()))?;
        window.skipped = others_passed;
        Ok(start)
    }
}

impl Compiler<'_> {
    fn has_order_and_kind(&mut self, order: i64, kind: &str) -> String {
        format!("p.\"order\" = {} AND p.kind = {}", self.bind(order), self.bind(kind.to_owned()))
    }
}
