//! Enumerating one order, for a first match or for their number.

use std::num::NonZeroU64;
use std::time::Duration;

use super::Matches;
use crate::enumerate::Shape;
use crate::{Control, Engine, Enumerated, Enumeration, Error, Kind, Query, Result, Structure};

/// What the search can prune by. Each is asked for if the query as a whole implies it.
const PRUNING: [&str; 8] = [
    "commutative",
    "monoid",
    "band",
    "has_zero",
    "regular",
    "inverse",
    "idempotents = 1",
    "not three_nilpotent",
];

pub(super) struct Search {
    /// On a catalogue of its own, since a long count records its units.
    engine: Engine,
    _folder: tempfile::TempDir,
    /// With the deadline of the search for an example.
    control: Control,
    query: Query,
    kind: Kind,
    is_simple: bool,
}

impl Search {
    pub fn new(
        engine: &Engine,
        query: &Query,
        kind: Kind,
        time: Option<Duration>,
    ) -> Result<Search> {
        let folder = tempfile::tempdir().map_err(Error::file("write in", std::env::temp_dir()))?;
        let of_kind = query.clone().and_also(&Query::parse(kind.name())?);
        let mut query = query.clone();
        for text in PRUNING {
            let consequence = Query::parse(text)?;
            if kind == Kind::Semigroup && of_kind.implies(&consequence) {
                query = query.and_also(&consequence);
            }
        }
        let control = engine.control.clone();
        Ok(Search {
            engine: engine.clone().with_catalogue(folder.path().join("find.db")).on_notice(drop),
            _folder: folder,
            control: time.map_or(control.clone(), |time| control.with_time_limit(time)),
            is_simple: kind == Kind::Semigroup && of_kind.implies(&Query::parse("simple")?),
            query,
            kind,
        })
    }

    /// Queries that share out the matches of an order, and keep each with its dual.
    ///
    /// A finite simple semigroup is a rectangle of groups of one order g, each with an idempotent.
    /// As xy is R-related to x, the idempotent (xy)^g is a left identity for x. These identities
    /// prune, where "simple" itself can be tested only on a full table.
    fn cases(&self, order: u32) -> Result<Vec<Query>> {
        if !self.is_simple {
            return Ok(vec![self.query.clone()]);
        }
        let case = |g: u32| {
            let laws = format!("satisfies(\"(xy)^{g} x = x\") and satisfies(\"x^{g} x = x\")");
            let class = match g {
                1 => "band",
                _ if g == order => "group",
                _ => "not band",
            };
            let case =
                Query::parse(&format!("{class} and idempotents = {} and {laws}", order / g))?;
            Ok(self.query.clone().and_also(&case))
        };
        let cases = (1..=order).filter(|&g| order.is_multiple_of(g)).map(case);
        let (mut cases, nothing) = (cases.collect::<Result<Vec<_>>>()?, Query::parse("false")?);
        cases.retain(|case| !case.implies(&nothing));
        Ok(cases)
    }

    /// `None` if the time ran out.
    fn run(
        &self,
        (order, query): (u32, Query),
        limit: Option<NonZeroU64>,
        control: &Control,
    ) -> Result<Option<Enumerated>> {
        let orders = order as usize..=order as usize;
        let request = match self.kind {
            Kind::Semigroup => Enumeration::semigroups(orders),
            Kind::Semigroupoid => Enumeration::semigroupoids(orders),
        };
        let request = Enumeration { limit, ..request.matching(query).counting() };
        let engine = self.engine.clone().with_control(control.clone());
        match control.check().map_err(Error::from).and_then(|()| engine.enumerate(&request)) {
            Err(error) if matches!(error.cause(), Error::Core(semicat_core::Error::OutOfTime)) => {
                // The caller's own deadline is not ours to pass over.
                self.engine.control.check()?;
                Ok(None)
            }
            results => Ok(results?.pop()),
        }
    }

    /// A match, if there is one. The outer `None` means that the time ran out.
    pub fn first(&self, order: u32) -> Result<Option<Option<Structure>>> {
        for case in self.cases(order)? {
            let Some(result) = self.run((order, case), Some(NonZeroU64::MIN), &self.control)?
            else {
                return Ok(None);
            };
            match result.examples.into_iter().flatten().next().map(|found| found.shape) {
                Some(Shape::Table(table)) => return Ok(Some(Some(Structure::from_small(*table)?))),
                None if result.complete => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(None))
    }

    /// The number of matches, unless finding it takes longer than `time`.
    pub fn count(&self, order: u32, time: Duration) -> Result<Option<Matches>> {
        // Up to a limit, a search starts at once. Without one it first takes a sample of itself.
        const FEW: Option<NonZeroU64> = NonZeroU64::new(1000);
        let control = self.engine.control.clone().with_time_limit(time);
        let mut total = Matches::default();
        for case in self.cases(order)? {
            let result = match self.run((order, case.clone()), FEW, &control)? {
                Some(result) if result.stopped => self.run((order, case), None, &control)?,
                result => result,
            };
            let Some(result) = result else { return Ok(None) };
            total.isomorphism += result.isomorphism;
            total.equivalence += result.equivalence.unwrap_or_default();
        }
        Ok(Some(total))
    }
}
