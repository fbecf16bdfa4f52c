//! Answering queries: counting, grouping, listing and scanning.

mod groups;
mod team;
mod windows;

use std::sync::Arc;

use rusqlite::types::Value as SqlValue;
use rusqlite::{Row, params_from_iter};
use semicat_core::Id;
use semicat_core::canonical::Form;
use semicat_core::invariants::Invariants;

use crate::entry::{self, archive_in};
use crate::profiles::{self, IN_PROFILE, Profile};
use crate::query::sql::{CANDIDATE, Compiler, DUAL, Rows};
use crate::query::syntax::{Atom, Expression};
use crate::{Archive, Catalogue, Details, Entry, Error, Field, Key, Query, Result};

/// Which matches to list, and in what order.
///
/// Ties, and all matches if there is no `sort`, go by order, then by the other invariants, then by
/// ID. So a list does not depend on how the catalogue was filled.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Page {
    /// The field to sort by. Unknown values come last.
    pub sort: Option<Field>,
    /// Whether the greatest value of `sort` comes first.
    pub descending: bool,
    /// How many matches to skip.
    pub offset: u64,
    /// How many to list at most.
    pub limit: Option<u64>,
    /// Lets ties of one order come as they were stored, which makes a deep page cheap. The pages
    /// of one query still fit together, but may differ between catalogues.
    pub as_stored: bool,
}

/// Whether an index leads straight to the few entries that can match.
pub(crate) fn is_pinned(query: &Query) -> bool {
    let pins = |part: &Expression| {
        matches!(part, Expression::Atom(Atom::Id(_) | Atom::Name(..) | Atom::Tag(_)))
    };
    query.expression.conjuncts().iter().any(pins)
}

/// CROSS JOIN fixes the order of the loops, which SQLite has no statistics to choose.
fn tables(entries_first: bool) -> String {
    if entries_first {
        "entries e CROSS JOIN profiles p ON p.profile = e.entry >> 32".to_owned()
    } else {
        format!("profiles p CROSS JOIN entries e ON {IN_PROFILE}")
    }
}

/// The pieces of statements.
impl Compiler<'_> {
    /// `FROM` and `WHERE` for a row of `p` and `e` for each match.
    fn matches(&mut self, query: &Query) -> Result<String> {
        self.matches_from(query, is_pinned(query))
    }

    fn matches_from(&mut self, query: &Query, entries_first: bool) -> Result<String> {
        Ok(format!("FROM {} WHERE {}", tables(entries_first), self.entry_matches(query)?))
    }

    fn entry_matches(&mut self, query: &Query) -> Result<String> {
        self.entry_counts(query, None)
    }

    /// The condition that an entry matches and is not left out for its dual. With a `group`, only a
    /// dual with the same value of that field can stand for it.
    pub(crate) fn entry_counts(&mut self, query: &Query, group: Option<&Field>) -> Result<String> {
        let mut condition = self.condition(&query.expression, CANDIDATE)?;
        if !query.is_in_profile() {
            // Whole profiles are passed over even where the query is no conjunction.
            let possible =
                self.condition(&query.expression.relaxed(Atom::is_in_profile), CANDIDATE)?;
            condition = format!("{possible} AND {condition}");
        }
        if query.up_to_equivalence {
            condition += &format!(
                " AND (e.dual IS NULL OR e.dual > e.hash OR NOT EXISTS ({}))",
                self.matching_dual(query, group)?
            );
        }
        Ok(condition)
    }

    /// Selects the key of the dual of `e`, if that is stored and [matches](Self::dual_matches).
    fn matching_dual(&mut self, query: &Query, group: Option<&Field>) -> Result<String> {
        Ok(format!(
            "SELECT de.entry FROM entries de CROSS JOIN profiles dp ON dp.profile = de.entry >> 32
             WHERE de.hash = e.dual AND {}",
            self.dual_matches(query, group, DUAL)?
        ))
    }

    /// The condition that the dual matches too, and falls in the same group.
    pub(crate) fn dual_matches(
        &mut self,
        query: &Query,
        group: Option<&Field>,
        dual: Rows,
    ) -> Result<String> {
        let matches = self.condition(&query.expression, dual)?;
        let Some(field) = group else { return Ok(matches) };
        Ok(format!("{matches} AND {} IS {}", self.value_in(field, dual)?.0, self.value(field)?.0))
    }

    /// The number of matches in a matching profile `p`, for a query that profiles decide.
    pub(crate) fn profile_weight(
        &mut self,
        query: &Query,
        group: Option<&Field>,
    ) -> Result<String> {
        if !query.up_to_equivalence {
            return Ok("p.entries".to_owned());
        }
        Ok(format!(
            "p.entries - (SELECT ifnull(sum(pairs), 0) FROM dual_pairs d
                CROSS JOIN profiles dp ON dp.profile = d.dual_profile WHERE d.profile = p.profile AND {})",
            self.dual_matches(query, group, DUAL)?
        ))
    }

    /// A number of matches for each row, and the `FROM` and `WHERE` that give the rows.
    fn weighted_matches(
        &mut self,
        query: &Query,
        group: Option<&Field>,
    ) -> Result<(String, String)> {
        if !query.is_in_profile() || group.is_some_and(|field| !field.is_in_profile()) {
            let rows = format!(
                "FROM {} WHERE {}",
                tables(is_pinned(query)),
                self.entry_counts(query, group)?
            );
            return Ok(("1".to_owned(), rows));
        }
        let condition = self.condition(&query.expression, CANDIDATE)?;
        Ok((self.profile_weight(query, group)?, format!("FROM profiles p WHERE {condition}")))
    }

    /// `ORDER BY`, as far as the profile.
    fn ordering(&mut self, page: &Page) -> Result<String> {
        let direction = if page.descending { "DESC" } else { "ASC" };
        let first = match &page.sort {
            None => String::new(),
            Some(Field::Id) => format!("p.\"order\" {direction}, p.kind, e.hash {direction}, "),
            Some(field) => format!("{} {direction} NULLS LAST, ", self.value(field)?.0),
        };
        let ties = if page.as_stored { "p.profile" } else { profiles::COLUMNS.as_str() };
        Ok(format!("ORDER BY {first}p.\"order\", {ties}"))
    }
}

fn sql_count(count: u64) -> SqlValue {
    i64::try_from(count).unwrap_or(i64::MAX).into()
}

/// The invariants of the profile met last, which the next row mostly shares.
#[derive(Default)]
pub(crate) struct LastProfile(Option<(Profile, Arc<Invariants>)>);

impl LastProfile {
    pub(crate) fn entry(&mut self, catalogue: &Catalogue, row: &Row<'_>) -> Result<Entry> {
        let profile = Key(row.get(0)?).profile();
        let invariants = match self.0.take() {
            Some((last, invariants)) if last == profile => invariants,
            _ => Arc::new(profiles::load(&catalogue.connection, profile)?),
        };
        Entry::read(row, &self.0.insert((profile, invariants)).1)
    }
}

impl Catalogue {
    pub(crate) fn each_row<E: From<Error>>(
        &self,
        sql: &str,
        parameters: &[SqlValue],
        mut visit: impl FnMut(&Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let explained = |error: rusqlite::Error| self.explained(error.into());
        let mut statement = self.connection.prepare_cached(sql).map_err(explained)?;
        let mut rows = statement.query(params_from_iter(parameters)).map_err(explained)?;
        while let Some(row) = rows.next().map_err(explained)? {
            visit(row)?;
        }
        Ok(())
    }

    pub(crate) fn collect_rows<T>(
        &self,
        sql: &str,
        parameters: &[SqlValue],
        mut read: impl FnMut(&Row<'_>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.each_row(sql, parameters, |row| read(row).map(|item| items.push(item)))?;
        Ok(items)
    }

    /// The number of matches.
    pub fn count(&self, query: &Query) -> Result<u64> {
        let prepared = self.prepare(query, None)?;
        if prepared.is_none()
            && let Some(mut team) = self.team(query)?
        {
            return team.count();
        }
        let mut compiler = Compiler::new(self, query)?;
        let sql = match compiler.strata(prepared.as_ref(), query, None)? {
            Some(strata) => format!("SELECT ifnull(sum(weight), 0) FROM ({strata})"),
            None => {
                let (weight, rows) = compiler.weighted_matches(query, None)?;
                format!("SELECT ifnull(sum({weight}), 0) {rows}")
            }
        };
        Ok(self
            .collect_rows(&sql, &compiler.finish()?, |row| Ok(row.get::<_, u64>(0)?))?
            .iter()
            .sum())
    }

    pub(crate) fn has_match(&self, query: &Query) -> Result<bool> {
        let _prepared = self.prepare(query, None)?;
        let mut compiler = Compiler::new(self, query)?;
        let sql = format!("SELECT 1 {} LIMIT 1", compiler.matches(query)?);
        Ok(!self.collect_rows(&sql, &compiler.finish()?, |_| Ok(()))?.is_empty())
    }

    /// As [`details`](Self::details), without the results that `query` counts as stale.
    pub fn current_details(&self, query: &Query, entry: &Entry) -> Result<Details> {
        let mut details = self.details(entry)?;
        for result in std::mem::take(&mut details.analyses) {
            let is_current = match query.versions.get(&result.name) {
                Some(version) => *version == result.version,
                None => self
                    .connection
                    .prepare_cached("SELECT 1 FROM analyses WHERE name = ?1 AND version = ?2")?
                    .exists([&result.name, &result.version])?,
            };
            details.analyses.extend(is_current.then_some(result));
        }
        Ok(details)
    }

    /// The matches on one page.
    pub fn query(&self, query: &Query, page: &Page) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        self.for_each(query, page, |entry| {
            entries.push(entry);
            Ok::<(), Error>(())
        })?;
        Ok(entries)
    }

    /// Visits the matches on one page without holding them. An error from `visit` ends the walk.
    pub fn for_each<E: From<Error>>(
        &self,
        query: &Query,
        page: &Page,
        mut visit: impl FnMut(Entry) -> Result<(), E>,
    ) -> Result<(), E> {
        let prepared = self.prepare(query, page.sort.as_ref())?;
        let mut visit = |entry: Entry| match &prepared {
            Some(prepared) => visit(prepared.attach(entry)),
            None => visit(entry),
        };
        if query.is_in_profile() && page.limit.is_some() {
            if page.sort == Some(Field::Id) {
                return self.page_by_id(query, page)?.into_iter().try_for_each(visit);
            }
            if page.as_stored && page.sort.as_ref().is_none_or(Field::is_in_profile) {
                return self.page_as_stored(query, page)?.into_iter().try_for_each(visit);
            }
        }
        let mut last = LastProfile::default();
        let mut compiler = Compiler::new(self, query)?;
        let (mut offset, mut limit) = (page.offset, page.limit.unwrap_or(u64::MAX));
        if is_pinned(query) || page.sort.as_ref().is_some_and(|field| !field.is_in_profile()) {
            let sql = format!(
                "SELECT {} {} {}, e.hash LIMIT {} OFFSET {}",
                entry::COLUMNS,
                compiler.matches(query)?,
                compiler.ordering(page)?,
                compiler.bind(sql_count(limit)),
                compiler.bind(sql_count(offset)),
            );
            return self.each_row(&sql, &compiler.finish()?, |row| visit(last.entry(self, row)?));
        }

        // Sorting the profiles, and then only those that the page touches, keeps a page cheap.
        let mut team = if prepared.is_none() { self.team(query)? } else { None };
        let candidates = self.candidate_profiles(query, page)?;
        let sql = format!(
            "SELECT {} FROM profiles p CROSS JOIN entries e ON {IN_PROFILE} WHERE {} AND p.profile = {}",
            entry::COLUMNS,
            compiler.entry_matches(query)?,
            compiler.bind(0),
        );
        let mut parameters = compiler.finish()?;
        for (place, &(profile, matches)) in candidates.iter().enumerate() {
            if limit == 0 {
                break;
            }
            if let Some(rest) = matches.and_then(|matches| offset.checked_sub(matches)) {
                offset = rest;
                continue;
            }
            parameters.pop();
            parameters.push(profile.into());
            // SQLite's own sort is many times slower on a page deep inside a large profile.
            let mut entries = match &mut team {
                Some(team) => {
                    team.matches(profile, candidates[place + 1..].iter().map(|it| it.0))?
                }
                None => self.collect_rows(&sql, &parameters, |row| last.entry(self, row))?,
            };
            let skipped = offset.min(entries.len() as u64);
            let listed = limit.min(entries.len() as u64 - skipped);
            (offset, limit) = (offset - skipped, limit - listed);
            sort_window(&mut entries, skipped as usize, listed as usize)
                .iter()
                .cloned()
                .try_for_each(&mut visit)?;
        }
        Ok(())
    }

    /// The profiles that may hold matches, in order, each with its number of matches if known.
    fn candidate_profiles(
        &self,
        query: &Query,
        page: &Page,
    ) -> Result<Vec<(Profile, Option<u64>)>> {
        let mut compiler = Compiler::new(self, query)?;
        let weight = if query.is_in_profile() {
            compiler.profile_weight(query, None)?
        } else {
            "NULL".to_owned()
        };
        let sql = format!(
            "SELECT p.profile, {weight} FROM profiles p WHERE {} {}",
            compiler.condition(&query.expression.relaxed(Atom::is_in_profile), CANDIDATE)?,
            compiler.ordering(page)?,
        );
        self.collect_rows(&sql, &compiler.finish()?, |row| Ok(row.try_into()?))
    }

    /// Visits the ID and canonical form of every match, in no set order. The form is read where
    /// SQLite holds it, and nothing is allocated for an entry.
    pub fn scan<E: From<Error>>(
        &self,
        query: &Query,
        mut visit: impl FnMut(Id, Archive<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let _prepared = self.prepare(query, None)?;
        let mut compiler = Compiler::new(self, query)?;
        let sql = format!("SELECT {}, e.archive {}", entry::COLUMNS, compiler.matches(query)?);
        let mut last = LastProfile::default();
        self.each_row(&sql, &compiler.finish()?, |row| {
            visit(last.entry(self, row)?.id(), archive_in(row, 3)?)
        })
    }

    /// At most `limit` matches with their forms, going on from the last entry of the batch before.
    /// The catalogue can be written to between batches.
    pub fn batch(
        &self,
        query: &Query,
        after: Option<&Entry>,
        limit: u32,
    ) -> Result<Vec<(Entry, Form)>> {
        let _prepared = self.prepare(query, None)?;
        let mut compiler = Compiler::new(self, query)?;
        let start = compiler.bind(after.map_or(0, |entry| entry.key.0 + 1));
        let sql = format!(
            "SELECT {}, e.archive FROM profiles p CROSS JOIN entries e
             ON e.entry BETWEEN max(p.profile << 32, {start}) AND (p.profile << 32) + 4294967295
             WHERE p.profile >= {start} >> 32 AND {} ORDER BY p.profile, e.entry LIMIT {limit}",
            entry::COLUMNS,
            compiler.entry_matches(query)?,
        );
        let mut last = LastProfile::default();
        self.collect_rows(&sql, &compiler.finish()?, |row| {
            let entry = last.entry(self, row)?;
            let form = archive_in(row, 3)?.form_of(entry.id())?;
            Ok((entry, form))
        })
    }
}

/// The `length` entries that would follow the first `start` if all were sorted by ID.
fn sort_window(entries: &mut [Entry], start: usize, length: usize) -> &[Entry] {
    let hash = |entry: &Entry| *entry.id().hash();
    if length > 0 {
        entries.select_nth_unstable_by_key(start, hash);
        entries[start..].select_nth_unstable_by_key(length - 1, hash);
    }
    let window = &mut entries[start..][..length];
    window.sort_unstable_by_key(hash);
    window
}
