//! What a worker does with each structure that it meets: test it, count it, classify it.

mod grouping;

use std::collections::HashMap;
use std::ops::ControlFlow;

use semicat_catalogue::{Datum, Query};
use semicat_core::canonical::Classified;
use semicat_core::fields::{FieldValue, FurtherField, Property};
use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_core::{Control, Error, Result, SmallTable, Structure};
use semicat_search::arrow_types::ArrowType;
use semicat_search::{Found, Tally};

use super::totals::Totals;
use super::{Enumeration, Shape};
use crate::{Field, UpTo};

/// The classes handed to the writer at a time.
const BATCH: usize = 256;

/// The field by which arrow-types are always grouped.
pub const OBJECTS: &str = "objects";

/// What is wanted of the structures.
#[derive(Clone, Default)]
pub struct Demand {
    /// The test that the search does not make itself.
    pub filter: Option<Query>,
    pub groups: Vec<Property>,
    /// The defined fields by which it is grouped.
    pub defined: Vec<Field>,
    pub up_to: UpTo,
    pub stores: bool,
    /// Whether each class is to be seen as it was found.
    pub shows: bool,
    /// The tag for what is stored.
    pub tag: Option<&'static str>,
}

impl Demand {
    pub fn new(request: &Enumeration, groups: Vec<Property>) -> Demand {
        let shows = request.list || request.limit.is_some();
        let (defined, up_to) = (request.defined(), request.up_to);
        Demand { groups, defined, up_to, stores: !request.count, shows, ..Demand::default() }
    }

    pub fn wants_classes(&self) -> bool {
        self.stores || self.shows
    }

    /// The groups that the invariants decide.
    pub fn stored_groups(&self) -> impl Iterator<Item = Invariant> {
        self.groups.iter().filter_map(|group| match group {
            Property::Stored(invariant) => Some(*invariant),
            Property::Further(_) => None,
        })
    }

    /// The fields that a unit's totals may be grouped by.
    pub fn fields(&self) -> Vec<String> {
        self.grouped_by().map(|field| field.to_string()).chain([OBJECTS.to_owned()]).collect()
    }
}

/// One isomorphism class that matches.
pub struct Hit {
    pub class: Classified,
    /// What it adds to the counts.
    pub tally: Tally,
    pub shape: Option<Shape>,
}

/// Gathers one unit.
pub struct Collector<'a> {
    demand: &'a Demand,
    control: &'a Control,
    /// Takes a batch, and says whether more are wanted.
    deliver: &'a mut dyn FnMut(Vec<Hit>) -> bool,
    batch: Vec<Hit>,
    counts: Tally,
    totals: Totals,
    /// For each vector of invariants met: whether it matches, if it alone decides, and its classes.
    profiles: HashMap<Invariants, (Option<bool>, u64)>,
    filter_needs_table: bool,
    /// For each further field that is grouped by, the classes with each value.
    further: Vec<(FurtherField, HashMap<FieldValue, u64>)>,
    grouped_singly: Vec<(String, Field)>,
    failure: Option<Error>,
}

impl<'a> Collector<'a> {
    pub fn new(
        demand: &'a Demand,
        control: &'a Control,
        deliver: &'a mut dyn FnMut(Vec<Hit>) -> bool,
    ) -> Self {
        let further = demand.groups.iter().filter_map(|group| match group {
            Property::Further(field) => Some((*field, HashMap::new())),
            Property::Stored(_) => None,
        });
        Collector {
            further: further.filter(|_| demand.up_to == UpTo::Isomorphism).collect(),
            grouped_singly: demand.grouped_singly(),
            demand,
            control,
            deliver,
            batch: Vec::new(),
            counts: Default::default(),
            totals: Totals::default(),
            profiles: HashMap::new(),
            filter_needs_table: demand.filter.as_ref().is_some_and(Query::needs_table),
            failure: None,
        }
    }

    /// The isomorphism classes that matched so far.
    pub fn classes(&self) -> u64 {
        self.counts.isomorphism
    }

    /// Adds what was counted by other means.
    pub fn add(&mut self, totals: &Totals) {
        self.totals.add(totals);
    }

    /// A sink for the search. [`finish`](Self::finish) says why it stopped, if it did.
    pub fn take(&mut self, found: &Found) -> ControlFlow<()> {
        self.failure = self.take_found(found).err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn take_found(&mut self, found: &Found) -> Result<()> {
        let demand = self.demand;
        let mut kept = [true, found.has_dual()];
        if demand.filter.is_some() || !demand.groups.is_empty() || !demand.defined.is_empty() {
            let table = found.table();
            let invariants = Invariants::of_small(&table, found.aut_order(), found.is_self_dual());
            kept[1] = kept[1]
                && self.admit(invariants.dual(), &|| Structure::from_small(table.transposed()))?;
            let pair = (!self.grouped_singly.is_empty())
                .then(|| [(table, invariants.clone()), (table.transposed(), invariants.dual())]);
            kept[0] = self.admit(invariants, &|| Structure::from_small(table))?;
            if let Some(pair) = pair {
                let classes = &pair[usize::from(!kept[0])..1 + usize::from(kept[1])];
                let (totals, fields) = (&mut self.totals, &self.grouped_singly);
                grouping::add_classes(totals, classes, fields, demand.up_to, self.control)?;
            }
        }
        self.counts += found.tally(kept[0], kept[1]);
        if !demand.wants_classes() || kept == [false, false] {
            return Ok(());
        }
        let (class, dual) = Classified::with_dual(&found.table());
        let shape = |table: SmallTable| Shape::Table(Box::new(table));
        let start = self.batch.len();
        if kept[0] {
            let shape = demand.shows.then(|| shape(found.table()));
            self.batch.push(Hit { class, tally: found.tally(true, false), shape });
        }
        if let Some(class) = dual.filter(|_| kept[1]) {
            let tally = Tally { equivalence: u64::from(!kept[0]), ..found.tally(false, true) };
            self.batch.push(Hit {
                class,
                tally,
                shape: demand.shows.then(|| found.dual().map(shape)).flatten(),
            });
        }
        if let (UpTo::Equivalence, [first, second]) = (demand.up_to, &mut self.batch[start..]) {
            // As in a query, the lesser ID stands for the pair. It comes last, for the limit's sake.
            if first.class.id < second.class.id {
                std::mem::swap(first, second);
            }
            (first.shape, first.tally.equivalence, second.tally.equivalence) = (None, 0, 1);
        }
        self.deliver_if_due()
    }

    pub fn take_graph(&mut self, graph: &ArrowType) -> Result<()> {
        self.control.check()?;
        let tally = Tally { isomorphism: 1, ..Default::default() };
        if self.demand.filter.is_some() || self.demand.wants_classes() {
            let structure = Structure::from_table(&graph.to_table()?, self.control)?;
            let class = Classified::of(&structure, self.control)?;
            if !self.admit(class.invariants.clone(), &|| Ok(structure.clone()))? {
                return Ok(());
            }
            if self.demand.wants_classes() {
                let shape = self.demand.shows.then(|| Shape::Graph(graph.clone()));
                self.batch.push(Hit { class, tally, shape });
            }
        }
        self.counts += tally;
        self.totals.add_to_group(OBJECTS, Datum::Number(graph.size().objects.into()), 1);
        self.deliver_if_due()
    }

    /// Says whether a class matches, and if so counts it under its invariants.
    fn admit(
        &mut self,
        invariants: Invariants,
        structure: &dyn Fn() -> Result<Structure>,
    ) -> Result<bool> {
        let profile = self.profiles.entry(invariants);
        let invariants = profile.key().clone();
        let (verdict, classes) = profile.or_default();
        let matches = match (&self.demand.filter, *verdict) {
            (None, _) => true,
            (_, Some(known)) => known,
            (Some(query), None) => query.matches(&structure()?, &invariants, self.control)?,
        };
        *verdict = Some(matches).filter(|_| !self.filter_needs_table);
        *classes += u64::from(matches);
        if matches && !self.further.is_empty() {
            let structure = structure()?;
            for (field, by_value) in &mut self.further {
                *by_value.entry(field.of(&structure, self.control)?).or_default() += 1;
            }
        }
        Ok(matches)
    }

    fn deliver_if_due(&mut self) -> Result<()> {
        // Someone may be waiting to see the very first class.
        if self.batch.len() >= BATCH || self.demand.shows { self.deliver_batch() } else { Ok(()) }
    }

    fn deliver_batch(&mut self) -> Result<()> {
        let wanted = self.batch.is_empty() || (self.deliver)(std::mem::take(&mut self.batch));
        if wanted { Ok(()) } else { Err(Error::Cancelled) }
    }

    pub fn finish(mut self) -> Result<Totals> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.deliver_batch()?;
        for (field, by_value) in self.further {
            for (value, classes) in by_value {
                self.totals.add_to_group(field.name(), Value::from(value).into(), classes);
            }
        }
        for group in self.demand.stored_groups().filter(|_| self.demand.up_to == UpTo::Isomorphism)
        {
            let mut by_value = HashMap::<_, u64>::new();
            for (invariants, (_, classes)) in
                self.profiles.iter().filter(|(_, (_, classes))| *classes > 0)
            {
                *by_value.entry(invariants.get(group)).or_default() += classes;
            }
            for (value, classes) in by_value {
                self.totals.add_to_group(group.name(), value.into(), classes);
            }
        }
        self.totals.add(&Totals::new(self.counts));
        Ok(self.totals)
    }
}
