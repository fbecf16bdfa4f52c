//! A smallest semigroup that matches a query.

mod answer;
mod search;

use std::time::{Duration, Instant};

use semicat_core::{SmallTable, names, within_limits};

pub use answer::{Ending, Matches, Smallest};
use search::Search;

use crate::source::shipped;
use crate::{Engine, Error, Kind, Page, Query, Record, Result, Snapshot};

/// How far to look.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let mut options = semicat_engine::FindOptions::default();
/// options.max_order = Some(4);
/// let found = engine.find(&engine.parse_query("inverse and not clifford")?, &options)?;
/// assert_eq!((found.example.is_none(), found.none_up_to), (true, 4));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FindOptions {
    /// The greatest order to look at.
    pub max_order: Option<u32>,
    /// The time for enumerating, after which only stored and named semigroups are tried. The default
    /// is a minute, or no limit if there is a `max_order`.
    pub time: Option<Duration>,
    /// The time for counting the matches of the order found. The default is ten seconds.
    pub counting_time: Option<Duration>,
}

/// The greatest order that can be enumerated.
const SEARCHED: u32 = SmallTable::MAX_ORDER as u32;

impl Engine {
    /// A smallest semigroup that matches, or a smallest proper semigroupoid if only those can. It
    /// asks the catalogue where that is complete, enumerates elsewhere, and stores no entry.
    pub fn find(&self, query: &Query, options: &FindOptions) -> Result<Smallest> {
        const MINUTE: Duration = Duration::from_secs(60);
        let implies = |text: &str| Query::parse(text).map(|it| query.implies(&it));
        let is_partial = implies("semigroupoid")? && !implies("semigroup")?;
        let kind = if is_partial { Kind::Semigroupoid } else { Kind::Semigroup };
        let mut each = query.clone();
        each.up_to_equivalence = false;
        let time = options.time.or(options.max_order.is_none().then_some(MINUTE));
        let mut finder = Finder {
            snapshot: self.snapshot()?,
            search: query
                .is_intrinsic()
                .then(|| Search::new(self, &each, kind, time))
                .transpose()?,
            query: each.and_also(&Query::parse(kind.name())?),
            options,
            answer: Smallest::new(kind),
        };
        let outcome = finder.run();
        if let (Err(Error::Cancelled), 1..) = (&outcome, finder.answer.none_up_to) {
            self.note(format_args!("There is none up to order {}.", finder.answer.none_up_to));
        }
        finder.snapshot.warn_if_undecided();
        outcome.map(|()| finder.answer)
    }
}

struct Finder<'a> {
    snapshot: Snapshot,
    /// Absent if only a catalogue can decide the query.
    search: Option<Search>,
    /// With its kind.
    query: Query,
    options: &'a FindOptions,
    answer: Smallest,
}

impl Finder<'_> {
    fn run(&mut self) -> Result<()> {
        let last = self.options.max_order.unwrap_or(u32::MAX);
        for order in 1..=last.min(SEARCHED) {
            if let Some(example) = self.of_order(order)? {
                return self.accept(example);
            }
        }
        if last > SEARCHED {
            let example = self.known(SEARCHED + 1, last)?;
            let before = example.as_ref().map_or(last, |it| it.id.order() - 1);
            let gap = self.first_gap(SEARCHED + 1, before)?;
            self.rule_out(
                SEARCHED + 1,
                gap.map_or(before, |gap| gap - 1),
                gap.map(|_| Ending::TooLarge),
            );
            if let Some(example) = example {
                return self.accept(example);
            }
        }
        let beyond = self.between(self.answer.none_up_to.saturating_add(1), u32::MAX)?;
        if self.answer.none_up_to == u32::MAX || beyond.implies(&Query::parse("false")?) {
            (self.answer.ending, self.answer.none_up_to) = (Some(Ending::Impossible), u32::MAX);
        }
        Ok(())
    }

    /// The query at these orders. `u32::MAX` is no bound.
    fn between(&self, first: u32, last: u32) -> Result<Query> {
        let last = if last == u32::MAX { String::new() } else { last.to_string() };
        Ok(self.query.clone().and_also(&Query::parse(&format!("order in {first}..{last}"))?))
    }

    /// The least of these orders at which the catalogue may lack a match, or have failed to see it.
    fn first_gap(&self, first: u32, last: u32) -> Result<Option<u32>> {
        let verdict = self.snapshot.verdict(&self.between(first, last)?)?;
        let mut rest = verdict.clone();
        let gaps = std::mem::take(&mut rest.coverage.gaps);
        let gap =
            if rest.is_complete() { gaps.iter().map(|it| it.first).min() } else { Some(first) };
        Ok(gap.filter(|_| first <= last))
    }

    /// Notes that these orders have no match, and why the next one is in doubt, if it is.
    fn rule_out(&mut self, first: u32, last: u32, doubt: Option<Ending>) {
        if self.answer.none_up_to == first - 1 {
            self.answer.none_up_to = last;
        }
        let is_searchable = self.search.is_some();
        let doubt = doubt.map(|it| if is_searchable { it } else { Ending::NeedsCatalogue });
        self.answer.ending = self.answer.ending.or(doubt);
    }

    /// A match of an order that could be enumerated.
    fn of_order(&mut self, order: u32) -> Result<Option<Record>> {
        if let Some(example) = self.stored(order, order)? {
            return Ok(Some(example));
        }
        if self.first_gap(order, order)?.is_none() {
            self.rule_out(order, order, None);
            return Ok(None);
        }
        let start = Instant::now();
        match self.search.as_ref().map(|search| search.first(order)).transpose()?.flatten() {
            Some(Some(structure)) => return Ok(Some(self.snapshot.record_of(&structure)?.0)),
            Some(None) => self.rule_out(order, order, None),
            None => {
                self.rule_out(order, order - 1, Some(Ending::OutOfTime));
                return self.named(order, order);
            }
        }
        if start.elapsed() >= Duration::from_secs(1) {
            self.snapshot.engine.note(format_args!("There is none of order {order}."));
        }
        Ok(None)
    }

    /// The least match of these orders that is stored or has a name.
    fn known(&self, first: u32, last: u32) -> Result<Option<Record>> {
        let stored = self.stored(first, last)?;
        let last = stored.as_ref().map_or(last, |it| it.id.order() - 1);
        Ok(self.named(first, last)?.or(stored))
    }

    fn stored(&self, first: u32, last: u32) -> Result<Option<Record>> {
        let mut page = Page::default();
        page.limit = Some(1);
        let found = self.snapshot.catalogue.query(&self.between(first, last)?, &page)?;
        found.first().map(|entry| self.snapshot.record(entry.id())).transpose()
    }

    /// The least match among the classes that ship with the program, as far as a few budgets reach.
    fn named(&self, first: u32, last: u32) -> Result<Option<Record>> {
        const BUDGETS: u32 = 3;
        let query = self.between(first, last)?;
        if self.search.is_none() || query.implies(&Query::parse("false")?) {
            return Ok(None);
        }
        let mut ids: Vec<_> = names::all().map(|named| named.id).collect();
        ids.retain(|&id| (first..=last).contains(&id.order()) && shipped(id).is_some());
        ids.sort_by_key(|id| id.order());
        let control = &self.snapshot.engine.control;
        let (mut budget, mut spent) = (control.budgeted(), 0);
        for id in ids {
            control.check()?;
            if budget.check().is_err() {
                (budget, spent) = (control.budgeted(), spent + 1);
            }
            if spent == BUDGETS {
                break;
            }
            let record = match self.snapshot.record(id) {
                Err(Error::Core(semicat_core::Error::TooManyElements { .. })) => break,
                record => record?,
            };
            let Ok(structure) = record.structure() else { break };
            if within_limits(query.matches(structure, &record.invariants, &budget))? == Some(true) {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    fn accept(&mut self, example: Record) -> Result<()> {
        const COUNTING_TIME: Duration = Duration::from_secs(10);
        let order = example.id.order();
        self.answer.count = if self.first_gap(order, order)?.is_none() {
            let query = self.between(order, order)?;
            let isomorphism = self.snapshot.count(&query)?;
            let equivalence = self.snapshot.count(&query.up_to_equivalence())?;
            equivalence.verdict.is_complete().then(|| Matches {
                isomorphism: isomorphism.count.into(),
                equivalence: equivalence.count.into(),
            })
        } else if let Some(search) = self.search.as_ref().filter(|_| order <= SEARCHED) {
            let count = search.count(order, self.options.counting_time.unwrap_or(COUNTING_TIME))?;
            self.answer.is_count_cut_short = count.is_none();
            count
        } else {
            None
        };
        self.answer.smallest = self.answer.none_up_to == order - 1;
        self.answer.ending = self.answer.ending.filter(|_| !self.answer.smallest);
        self.answer.example = Some(example);
        Ok(())
    }
}
