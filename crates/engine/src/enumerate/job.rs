//! The enumeration of one order, ready to run.

use num_bigint::BigUint;
use semicat_catalogue::{Field, Query, Requirement, Scope};
use semicat_core::invariants::Invariant;
use semicat_core::{Control, Kind, Structure};
use semicat_search::nilpotent::{self, Stratum};
use semicat_search::{Plan, Problem};

use super::collector::Demand;
use super::totals::Totals;
use super::{Enumeration, Subject, restriction};
use crate::{Datum, Error, Result, UpTo};

pub struct Job {
    pub problem: Problem,
    pub demand: Demand,
    /// What the search leaves out because a formula counts it.
    pub by_formula: Totals,
    /// The 3-nilpotent classes that the search is known to find.
    pub at_least: BigUint,
    scope: Scope,
    /// True of exactly what is sought.
    region: Query,
}

impl Job {
    /// One job for each order asked for.
    pub fn all(request: &Enumeration, control: &Control) -> Result<Vec<Job>> {
        let given_order = request.partial.as_ref().map(|table| table.order()..=table.order());
        let orders = request.orders.clone().or(given_order).into_iter().flatten();
        let (query, groups) = (request.query(), request.groups()?);
        let kind = if request.subject == Subject::Semigroupoids {
            Kind::Semigroupoid
        } else {
            Kind::Semigroup
        };
        let job = |order| {
            let mut problem = Problem::new(kind, order);
            problem.partial = request.partial.clone();
            problem.validate()?;
            Job::new(problem, &query, Demand::new(request, groups.clone()), request, control)
        };
        orders.map(job).collect()
    }

    fn new(
        mut problem: Problem,
        query: &Query,
        mut demand: Demand,
        request: &Enumeration,
        control: &Control,
    ) -> Result<Job> {
        let scope = match (&problem.partial, problem.kind) {
            (Some(_), _) => Scope::Other,
            (None, Kind::Semigroup) => Scope::Semigroups,
            (None, Kind::Semigroupoid) => Scope::Semigroupoids,
        };
        let region = match (request.skip_three_nilpotent, problem.kind) {
            (false, _) => query.clone(),
            (true, Kind::Semigroup) => query.clone().requiring(Invariant::ThreeNilpotent, false),
            (true, Kind::Semigroupoid) => {
                query.clone().and_also(&Query::parse("semigroupoid or not three_nilpotent")?)
            }
        };
        problem.restriction.skip_three_nilpotent = request.skip_three_nilpotent;
        demand.filter = (!restriction::restrict(&mut problem, query)).then(|| query.clone());
        let mut job = Job {
            problem,
            demand,
            by_formula: Totals::default(),
            at_least: BigUint::ZERO,
            scope,
            region,
        };
        job.settle_three_nilpotent(control)?;
        Ok(job)
    }

    /// Keeps the 3-nilpotent semigroups out of the search, if none matches or a formula will do.
    fn settle_three_nilpotent(&mut self, control: &Control) -> Result<()> {
        let is_fixed = |field: &Field| match field {
            Field::Invariant(invariant) => Stratum::fixes(*invariant),
            other => *other == Field::Kind,
        };
        if self.problem.partial.is_some()
            || self.region.needs_table()
            || !self.region.fields().iter().all(is_fixed)
        {
            return Ok(());
        }
        let mut matching = Vec::new();
        for stratum in nilpotent::strata(self.problem.order, control)? {
            let example = Structure::from_small(stratum.example)?;
            if self.region.matches(&example, &stratum.invariants(), control)? {
                matching.push(stratum);
            }
        }
        let has_formula = !self.demand.wants_classes()
            && self.demand.defined.is_empty()
            && self.demand.groups.iter().all(|&group| is_fixed(&group.into()));
        if !has_formula && !matching.is_empty() {
            self.at_least = matching.iter().map(|stratum| &stratum.counts.isomorphism).sum();
            return Ok(());
        }
        self.problem.restriction.skip_three_nilpotent = true;
        if self
            .region
            .requirements()
            .contains(&Some(Requirement::Is(Invariant::ThreeNilpotent, true)))
        {
            restriction::exclude_all(&mut self.problem.restriction);
        }
        let classes: BigUint = matching.iter().map(|stratum| &stratum.counts.isomorphism).sum();
        if !self.demand.groups.is_empty() && classes.bits() >= 64 {
            return Err(Error::refused(format_args!(
                "groups are counted up to 2^63, and order {} has more 3-nilpotent semigroups than that",
                self.problem.order
            )));
        }
        for stratum in matching {
            let counts = &stratum.counts;
            let count =
                u64::try_from(self.demand.up_to.of(&counts.isomorphism, &counts.equivalence))
                    .unwrap_or(u64::MAX);
            for group in self.demand.stored_groups() {
                let value = stratum.invariants().get(group).into();
                self.by_formula.add_to_group(group.name(), value, count);
            }
            self.by_formula.add(&Totals::new(stratum.counts));
        }
        Ok(())
    }

    /// How a catalogue knows this job when it is cut by `plan`.
    pub fn record(&self, plan: &Plan) -> semicat_catalogue::Plan {
        let mut fingerprint = plan.fingerprint();
        if let Some(table) = &self.problem.partial {
            let noun =
                if self.problem.kind == Kind::Semigroup { "semigroups" } else { "semigroupoids" };
            fingerprint += &format!(", {noun} completing {table}");
        }
        for &group in &self.demand.groups {
            fingerprint += &format!(", by {:#}", Field::from(group));
        }
        for field in &self.demand.defined {
            fingerprint += &format!(", by {field} as {:#}", field.having(&Datum::Bool(true)));
        }
        if self.demand.up_to == UpTo::Equivalence && self.demand.grouped_by().next().is_some() {
            fingerprint += ", grouped up to equivalence";
        }
        if self.by_formula.counts.isomorphism != BigUint::ZERO {
            fingerprint += ", with the formula";
        }
        let order = self.problem.order as u32;
        let record = semicat_catalogue::Plan::new(
            self.scope,
            order,
            &self.region,
            &fingerprint,
            plan.units().into(),
        );
        if self.demand.stores { record } else { record.counting() }
    }
}
