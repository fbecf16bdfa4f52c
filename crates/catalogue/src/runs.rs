//! The record of enumerations: which units of which plans are finished.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::AddAssign;
use std::str::FromStr;

use num_bigint::BigUint;
use rusqlite::{OptionalExtension, params};
use semicat_core::{Id, Kind};

use crate::{Catalogue, Error, Query, Result, Writer};

/// What an enumeration ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// All semigroups.
    Semigroups,
    /// All semigroupoids, the semigroups among them.
    Semigroupoids,
    /// Anything else, such as the completions of one table. It makes no answer complete.
    Other,
}

impl Scope {
    /// The name under which the scope is stored and shown.
    pub fn name(self) -> &'static str {
        match self {
            Scope::Semigroups => "semigroups",
            Scope::Semigroupoids => "semigroupoids",
            Scope::Other => "other",
        }
    }

    /// Whether it holds every structure of this kind.
    pub fn includes(self, kind: Kind) -> bool {
        matches!((self, kind), (Scope::Semigroupoids, _) | (Scope::Semigroups, Kind::Semigroup))
    }
}

/// An enumeration of one order, cut into units that are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// What it ranges over.
    pub scope: Scope,
    /// The order.
    pub order: u32,
    /// The query that holds for exactly the structures sought, in normal form. `true` for all.
    pub restriction: String,
    /// Whether it stores what it finds, and does not only count.
    pub stores: bool,
    /// Text that is equal for two plans only if they cut the work in the same way.
    pub fingerprint: String,
    /// The number of units.
    pub unit_count: u64,
}

impl Plan {
    /// A plan that stores every structure of `order` that matches `restriction`.
    pub fn new(
        scope: Scope,
        order: u32,
        restriction: &Query,
        fingerprint: &str,
        unit_count: u64,
    ) -> Plan {
        let (restriction, fingerprint) = (restriction.normal_form(order), fingerprint.to_owned());
        Plan { scope, order, restriction, stores: true, fingerprint, unit_count }
    }

    /// The same plan, keeping only the counts.
    pub fn counting(self) -> Plan {
        Plan { stores: false, ..self }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun =
            if self.scope == Scope::Other { "selected structures" } else { self.scope.name() };
        write!(
            f,
            "{}{noun} of order {}",
            if self.stores { "" } else { "the count of " },
            self.order
        )?;
        if self.restriction != "true" {
            write!(f, " where {}", self.restriction)?;
        }
        Ok(())
    }
}

/// A plan that a catalogue keeps the progress of.
#[derive(Clone, Copy, Debug)]
pub struct RunKey(pub(crate) i64);

/// How many structures were found.
// Not the search's `Counts`: this adds by reference and that by value, and on one type with both,
// released code such as `counts += tally.into()` would no longer compile.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Up to isomorphism.
    pub isomorphism: BigUint,
    /// Up to isomorphism and anti-isomorphism.
    pub equivalence: BigUint,
    /// As tables on a fixed set.
    pub labelled: BigUint,
}

impl AddAssign<&Counts> for Counts {
    fn add_assign(&mut self, other: &Counts) {
        self.isomorphism += &other.isomorphism;
        self.equivalence += &other.equivalence;
        self.labelled += &other.labelled;
    }
}

/// Totals by the value of some field, each value written as text.
pub type Tally = BTreeMap<String, u64>;

/// One of several shares of a plan's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    /// The number of shares.
    pub count: u32,
    /// Which share, from 1.
    pub index: u32,
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Shard> {
        let parse = |(index, count): (&str, &str)| {
            Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text
            .split_once('/')
            .and_then(parse)
            .filter(|shard| (1..=shard.count).contains(&shard.index));
        shard.ok_or_else(|| Error::Refused("expected I/K with I from 1 to K, as in 3/8".to_owned()))
    }
}

/// How far a plan has got.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The plan.
    pub plan: Plan,
    /// The finished units.
    pub units: BTreeSet<u64>,
    /// The sum of their counts.
    pub counts: Counts,
    /// The sum of their tallies.
    pub tally: Tally,
    /// The shards that were begun, and whether each was finished.
    pub shards: BTreeMap<Shard, bool>,
}

impl Run {
    /// Whether every unit is finished.
    pub fn is_finished(&self) -> bool {
        self.units.len() as u64 == self.plan.unit_count
    }

    /// The shards that are not finished, of each way in which the plan was shared out.
    pub fn missing_shards(&self) -> impl Iterator<Item = Shard> {
        let counts: BTreeSet<u32> = self.shards.keys().map(|shard| shard.count).collect();
        let all = counts
            .into_iter()
            .flat_map(|count| (1..=count).map(move |index| Shard { count, index }));
        all.filter(|shard| self.shards.get(shard) != Some(&true))
    }
}

impl Writer<'_> {
    /// Starts keeping the progress of a plan, or finds where it is kept.
    pub fn begin_run(&mut self, plan: &Plan) -> Result<RunKey> {
        if let Some(key) = self.catalogue().run_key(plan)? {
            return Ok(key);
        }
        let Plan { scope, order, restriction, stores, fingerprint, unit_count } = plan;
        let mut statement = self
            .connection()?
            .prepare_cached("INSERT INTO runs VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6)")?;
        Ok(RunKey(statement.insert(params![
            scope.name(),
            order,
            restriction,
            stores,
            fingerprint,
            unit_count
        ])?))
    }

    /// Records a unit whose every structure is stored by this transaction or an earlier one. Says
    /// whether it was not recorded before; if it was, the counts must agree.
    pub fn finish_unit(
        &mut self,
        run: RunKey,
        unit: u64,
        counts: &Counts,
        tally: &Tally,
    ) -> Result<bool> {
        let connection = self.connection()?;
        let mut planned =
            connection.prepare_cached("SELECT 1 FROM runs WHERE run = ?1 AND unit_count > ?2")?;
        if !planned.exists(params![run.0, unit])? {
            return Err(Error::Refused(
                "the enumeration's record is gone, as happens when an entry of its order is removed; run it again".to_owned(),
            ));
        }
        let [isomorphism, equivalence, labelled] =
            [&counts.isomorphism, &counts.equivalence, &counts.labelled].map(BigUint::to_string);
        let tally = (!tally.is_empty()).then(|| serde_json::json!(tally).to_string());
        let row = params![run.0, unit, isomorphism, equivalence, labelled, tally];
        if connection
            .prepare_cached("INSERT OR IGNORE INTO units VALUES (?1, ?2, ?3, ?4, ?5, ?6)")?
            .execute(row)?
            == 1
        {
            return Ok(true);
        }
        let same = "SELECT 1 FROM units WHERE (run, unit, isomorphism, equivalence, labelled, tally) IS (?1, ?2, ?3, ?4, ?5, ?6)";
        if !connection.prepare_cached(same)?.exists(row)? {
            return Err(Error::Damaged(format!(
                "two copies of unit {unit} of an enumeration disagree on its counts"
            )));
        }
        Ok(false)
    }

    /// Records that a shard was begun or finished, so that a merge can name the missing ones.
    pub fn mark_shard(&mut self, run: RunKey, shard: Shard, finished: bool) -> Result<()> {
        self.connection()?.execute(
            "INSERT INTO shards VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET finished = max(finished, ?4)",
            params![run.0, shard.count, shard.index, finished],
        )?;
        Ok(())
    }

    pub(crate) fn forget_runs_holding(&mut self, id: Id) -> Result<()> {
        let sql =
            "DELETE FROM runs WHERE stores AND \"order\" = ?1 AND (scope != 'semigroups' OR ?2)";
        self.connection()?
            .prepare_cached(sql)?
            .execute(params![id.order(), id.kind() == Kind::Semigroup])?;
        Ok(())
    }
}

impl Catalogue {
    /// How far a plan has got here, if it was ever begun.
    pub fn run(&self, plan: &Plan) -> Result<Option<Run>> {
        self.run_key(plan)?.map(|key| self.read_run(key, plan.clone())).transpose()
    }

    /// The counts and the tally of each finished unit of a plan.
    pub fn finished_units(&self, plan: &Plan) -> Result<BTreeMap<u64, (Counts, Tally)>> {
        let mut units = BTreeMap::new();
        if let Some(key) = self.run_key(plan)? {
            self.for_each_unit(key, |unit, counts, tally| {
                units.insert(unit, (counts, tally));
                Ok(())
            })?;
        }
        Ok(units)
    }

    /// Every enumeration that was begun, by order.
    pub fn runs(&self) -> Result<Vec<Run>> {
        self.plans("true")?.into_iter().map(|(key, plan)| self.read_run(key, plan)).collect()
    }

    /// The plans whose every structure is stored.
    pub fn finished_plans(&self) -> Result<Vec<Plan>> {
        let finished =
            "stores AND unit_count = (SELECT count(*) FROM units u WHERE u.run = runs.run)";
        Ok(self.plans(finished)?.into_iter().map(|(_, plan)| plan).collect())
    }

    pub(crate) fn plans(&self, condition: &'static str) -> Result<Vec<(RunKey, Plan)>> {
        let mut statement = self.connection.prepare(&format!(
            "SELECT run, scope, \"order\", restriction, stores, fingerprint, unit_count FROM runs
             WHERE {condition} ORDER BY 3, 2 DESC, 4, 5, 6"
        ))?;
        let plans = statement.query_map([], |row| {
            let name: String = row.get(1)?;
            let scope = [Scope::Semigroups, Scope::Semigroupoids]
                .into_iter()
                .find(|scope| scope.name() == name);
            let plan = Plan {
                scope: scope.unwrap_or(Scope::Other),
                order: row.get(2)?,
                restriction: row.get(3)?,
                stores: row.get(4)?,
                fingerprint: row.get(5)?,
                unit_count: row.get(6)?,
            };
            Ok((RunKey(row.get(0)?), plan))
        })?;
        Ok(plans.collect::<Result<_, _>>()?)
    }

    fn run_key(&self, plan: &Plan) -> Result<Option<RunKey>> {
        let Plan { scope, order, restriction, stores, fingerprint, unit_count } = plan;
        let mut statement = self.connection.prepare_cached(
            "SELECT run FROM runs WHERE (scope, \"order\", restriction, stores, fingerprint, unit_count) = (?1, ?2, ?3, ?4, ?5, ?6)",
        )?;
        let row = params![scope.name(), order, restriction, stores, fingerprint, unit_count];
        Ok(statement.query_row(row, |row| row.get(0)).optional()?.map(RunKey))
    }

    pub(crate) fn for_each_unit(
        &self,
        run: RunKey,
        mut visit: impl FnMut(u64, Counts, Tally) -> Result<()>,
    ) -> Result<()> {
        let mut statement = self.connection.prepare(
            "SELECT unit, isomorphism, equivalence, labelled, tally FROM units WHERE run = ?1",
        )?;
        let mut rows = statement.query([run.0])?;
        while let Some(row) = rows.next()? {
            let malformed =
                || Error::Damaged("the counts of an enumeration are malformed".to_owned());
            let count =
                |column: usize| row.get::<_, String>(column)?.parse().map_err(|_| malformed());
            let counts =
                Counts { isomorphism: count(1)?, equivalence: count(2)?, labelled: count(3)? };
            let tally = row.get::<_, Option<String>>(4)?.map(|text| serde_json::from_str(&text));
            visit(
                row.get(0)?,
                counts,
                tally.transpose().map_err(|_| malformed())?.unwrap_or_default(),
            )?;
        }
        Ok(())
    }

    pub(crate) fn read_run(&self, key: RunKey, plan: Plan) -> Result<Run> {
        let mut statement = self
            .connection
            .prepare("SELECT shard_count, shard, finished FROM shards WHERE run = ?1")?;
        let shards = statement.query_map([key.0], |row| {
            Ok((Shard { count: row.get(0)?, index: row.get(1)? }, row.get(2)?))
        })?;
        let shards = shards.collect::<Result<_, _>>()?;
        let mut run = Run {
            plan,
            units: BTreeSet::new(),
            counts: Counts::default(),
            tally: Tally::new(),
            shards,
        };
        self.for_each_unit(key, |unit, counts, tally| {
            run.units.insert(unit);
            run.counts += &counts;
            for (value, count) in tally {
                let total = run.tally.entry(value).or_default();
                *total = total.saturating_add(count);
            }
            Ok(())
        })?;
        Ok(run)
    }
}
