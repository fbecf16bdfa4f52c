//! Testing stored tables on all cores.
//!
//! The entries are cut into slices, and each thread runs the same statement on one slice after
//! another, through a connection of its own. Such a helper takes part only if every checksum in its
//! snapshot is that in the caller's, so a write in between costs speed and changes no result.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rusqlite::types::Value as SqlValue;
use rusqlite::{Row, TransactionState};
use rustc_hash::FxHashMap;
use semicat_core::SmallTable;

use super::{LastProfile, is_pinned};
use crate::datum::SqlDatum;
use crate::profiles::Profile;
use crate::query::sql::{CANDIDATE, Compiler};
use crate::query::syntax::{Atom, TableTest};
use crate::{Catalogue, Datum, DatumType, Entry, Field, Query, Result, entry};

/// The work in a slice, a millisecond or two. The unit is one sentence on one small table.
const SLICE: u64 = 1 << 13;

/// The work in any other test on a small table.
const SEARCH: u64 = 32;

/// The most work that a list does ahead of its reader.
const MOST_AHEAD: u64 = 64 * SLICE;

/// The entries of some profiles whose serial numbers lie between two ends.
type Slice = (Vec<Profile>, [u64; 2]);

#[derive(Clone, Copy)]
struct Size {
    entries: u64,
    /// The work for each.
    cost: u64,
}

enum Helper {
    Unopened,
    Ready(Box<Catalogue>),
    Unfit,
}

/// While this lives, the caller's connection sees one state of the file.
pub(super) struct Team<'a> {
    catalogue: &'a Catalogue,
    query: &'a Query,
    owns_transaction: bool,
    state: String,
    helpers: Vec<Helper>,
    /// The profiles that may hold matches.
    sizes: BTreeMap<Profile, Size>,
    /// The matches in profiles that were read ahead, and the work to do ahead next time.
    ahead: (FxHashMap<Profile, Vec<Entry>>, u64),
}

impl Drop for Team<'_> {
    fn drop(&mut self) {
        if self.owns_transaction {
            // It only read, so there is nothing to lose.
            let _ = self.catalogue.connection.execute_batch("COMMIT");
        }
    }
}

impl Catalogue {
    /// A team for a query that tests tables, if there is work and threads enough. The query must
    /// read no kept values, which belong to this connection.
    pub(super) fn team<'a>(&'a self, query: &'a Query) -> Result<Option<Team<'a>>> {
        let cost = |atom: &Atom| match atom {
            Atom::Table(TableTest::Satisfies(_)) => 1,
            Atom::Table(_) => SEARCH,
            _ => 0,
        };
        let cost = query.expression.atoms().into_iter().map(cost).sum::<u64>().min(SLICE / 2);
        if cost == 0
            || is_pinned(query)
            || rayon::current_num_threads() == 1
            || self.connection.path().is_none_or(str::is_empty)
            || self.connection.transaction_state(Some("main"))? == TransactionState::Write
        {
            return Ok(None);
        }
        let owns_transaction = self.connection.is_autocommit();
        if owns_transaction {
            self.connection.execute_batch("BEGIN")?;
        }
        let mut team = Team {
            catalogue: self,
            query,
            owns_transaction,
            state: String::new(),
            helpers: (1..rayon::current_num_threads()).map(|_| Helper::Unopened).collect(),
            sizes: BTreeMap::new(),
            ahead: (FxHashMap::default(), SLICE / 8),
        };
        let Some(state) = self.state()? else { return Ok(None) };
        team.state = state;

        let mut compiler = Compiler::new(self, query)?;
        let sql = format!(
            "SELECT p.profile, p.entries, iif(p.\"order\" > {}, {SLICE}, {cost}) FROM profiles p WHERE {}",
            SmallTable::MAX_ORDER,
            compiler.condition(&query.expression.relaxed(Atom::is_in_profile), CANDIDATE)?,
        );
        let size =
            |row: &Row<'_>| Ok((row.get(0)?, Size { entries: row.get(1)?, cost: row.get(2)? }));
        team.sizes = self.collect_rows(&sql, &compiler.finish()?, size)?.into_iter().collect();
        let work = team.sizes.values().map(Size::work).fold(0, u64::saturating_add);
        Ok((work >= 2 * SLICE).then_some(team))
    }

    /// Text that changes with every write. Format 1 has none.
    fn state(&self) -> Result<Option<String>> {
        if self.is_outdated()? {
            return Ok(None);
        }
        let sql = "SELECT group_concat(name || checksum, ' ' ORDER BY name) FROM main.checksums
                   WHERE EXISTS (SELECT 1 FROM main.checksums WHERE name = 'entries')";
        Ok(self.connection.query_row(sql, [], |row| row.get(0))?)
    }
}

impl Size {
    fn work(&self) -> u64 {
        self.entries.saturating_mul(self.cost)
    }
}

/// `FROM` for one slice, which is given by the parameters 1 to 3.
const FROM_SLICE: &str = "FROM json_each(?1) j CROSS JOIN profiles p ON p.profile = j.value
    CROSS JOIN entries e ON e.entry BETWEEN (p.profile << 32) + ?2 AND (p.profile << 32) + ?3";

impl Team<'_> {
    /// The number of matches.
    pub(super) fn count(&mut self) -> Result<u64> {
        let query = self.query;
        let counts = self.run(
            &self.slices(self.sizes.keys().copied()),
            |it| Ok(format!("SELECT count(*) {FROM_SLICE} WHERE {}", it.entry_matches(query)?)),
            |_, _, row| Ok(row.get::<_, u64>(0)?),
        )?;
        Ok(counts.iter().sum())
    }

    /// The number of matches with each value of a field, of which an entry has one.
    pub(super) fn group_by(&mut self, field: &Field, of: DatumType) -> Result<Vec<(Datum, u64)>> {
        let query = self.query;
        let statement = |compiler: &mut Compiler<'_>| {
            let (value, counts) =
                (compiler.value(field)?.0, compiler.entry_counts(query, Some(field))?);
            Ok(format!("SELECT {value}, count(*) {FROM_SLICE} WHERE {counts} GROUP BY 1"))
        };
        let rows = self.run(&self.slices(self.sizes.keys().copied()), statement, |_, _, row| {
            Ok((Datum::from_sql(row.get_ref(0)?, of)?, row.get::<_, u64>(1)?))
        })?;
        let mut groups = BTreeMap::new();
        rows.into_iter().for_each(|(value, count)| *groups.entry(value).or_default() += count);
        Ok(groups.into_iter().collect())
    }

    /// The matches in a profile. Some of the `later` ones are read with it, and more each time.
    pub(super) fn matches(
        &mut self,
        profile: Profile,
        later: impl Iterator<Item = Profile>,
    ) -> Result<Vec<Entry>> {
        if !self.ahead.0.contains_key(&profile) {
            // A large entry may run out of time, which must not be told of one never reached.
            let mut room = self.ahead.1;
            let fits = |profile: &Profile| {
                let size = self.sizes.get(profile).filter(|it| it.cost < SLICE && room > 0);
                size.inspect(|size| room = room.saturating_sub(size.work())).is_some()
            };
            let profiles: Vec<Profile> =
                [profile].into_iter().chain(later.take_while(fits)).collect();
            let query = self.query;
            let statement = |compiler: &mut Compiler<'_>| {
                let matches = compiler.entry_matches(query)?;
                Ok(format!("SELECT {} {FROM_SLICE} WHERE {matches}", entry::COLUMNS))
            };
            let slices = self.slices(profiles.iter().copied());
            let entries = self.run(&slices, statement, |from, last, row| last.entry(from, row))?;
            let mut found: FxHashMap<_, _> = profiles.iter().map(|&it| (it, Vec::new())).collect();
            entries.into_iter().for_each(|it| found.entry(it.key.profile()).or_default().push(it));
            self.ahead = (found, MOST_AHEAD.min(2 * self.ahead.1));
        }
        Ok(self.ahead.0.remove(&profile).unwrap_or_default())
    }

    /// They hold each key of these profiles once, whatever gaps there are between the keys.
    fn slices(&self, profiles: impl Iterator<Item = Profile>) -> Vec<Slice> {
        /// A damaged count must not fill the memory.
        const MOST_PARTS: u64 = 1 << 16;
        const LAST: u64 = u32::MAX as u64;
        let (mut slices, mut together, mut work) = (Vec::new(), Vec::new(), 0);
        for profile in profiles {
            let size = self.sizes.get(&profile).copied().unwrap_or(Size { entries: 0, cost: 1 });
            if size.work() > SLICE {
                let entries = size.entries.min(LAST);
                let step = (SLICE / size.cost).max(entries.div_ceil(MOST_PARTS));
                let end = |first: u64| if first + step < entries { first + step - 1 } else { LAST };
                let firsts = (0..entries).step_by(step as usize);
                slices.extend(firsts.map(|first| (vec![profile], [first, end(first)])));
                continue;
            }
            together.push(profile);
            work += size.work();
            if work >= SLICE {
                slices.push((std::mem::take(&mut together), [0, LAST]));
                work = 0;
            }
        }
        slices.extend((!together.is_empty()).then_some((together, [0, LAST])));
        slices
    }

    /// The rows of a statement on every slice, in no set order.
    fn run<T: Send>(
        &mut self,
        slices: &[Slice],
        statement: impl Fn(&mut Compiler<'_>) -> Result<String> + Sync,
        read: impl Fn(&Catalogue, &mut LastProfile, &Row<'_>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (query, next) = (self.query, AtomicUsize::new(0));
        let work = |catalogue: &Catalogue| -> Result<Vec<T>> {
            let mut compiler = Compiler::new(catalogue, query)?;
            (0..3).for_each(|_| drop(compiler.bind(SqlValue::Null)));
            let (sql, mut parameters) = (statement(&mut compiler)?, compiler.finish()?);
            let (mut items, mut last) = (Vec::new(), LastProfile::default());
            while let Some((profiles, ends)) = slices.get(next.fetch_add(1, Relaxed)) {
                catalogue.control.check()?;
                parameters[0] = serde_json::Value::from(&profiles[..]).to_string().into();
                [parameters[1], parameters[2]] = ends.map(super::sql_count);
                catalogue.each_row(&sql, &parameters, |row| {
                    read(catalogue, &mut last, row).map(|item| items.push(item))
                })?;
            }
            catalogue.ensure_unchanged().map(|()| items)
        };
        let work = |catalogue: &Catalogue| {
            work(catalogue).inspect_err(|_| next.store(slices.len(), Relaxed))
        };
        let (Catalogue { path, control, outcomes, .. }, state) = (self.catalogue, &self.state);
        let helped = Mutex::new(Vec::new());
        let help = |helper: &mut Helper| {
            if let Helper::Unopened = helper {
                let opened = Catalogue::open_read_only(path).ok();
                let same =
                    opened.filter(|it| it.state().is_ok_and(|it| it.as_ref() == Some(state)));
                *helper =
                    same.map_or(Helper::Unfit, |it| Helper::Ready(it.with_control(control).into()));
            }
            if let Helper::Ready(catalogue) = helper {
                let before = catalogue.undecided();
                let outcome = work(catalogue);
                outcomes.add_undecided(catalogue.undecided() - before);
                helped.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push(outcome);
            }
        };
        let mut items = rayon::in_place_scope(|scope| {
            for helper in self.helpers.iter_mut().take(slices.len().saturating_sub(1)) {
                scope.spawn(|_| help(helper));
            }
            work(self.catalogue)
        })?;
        for outcome in helped.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner()) {
            items.extend(outcome?);
        }
        Ok(items)
    }
}
