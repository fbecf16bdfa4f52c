//! Enumerating arrow-types.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use semicat_catalogue::{Plan, Scope};
use semicat_search::arrow_types::{self, ArrowType, Census, Selection, Size};
use serde::Serialize;

use super::collector::{Collector, Demand, OBJECTS};
use super::request::{ANY, range_text};
use super::results::{self, Reporter};
use super::room::Room;
use super::task::{Outcome, Task};
use super::{Enumerated, Enumeration, amounts};
use crate::scratch::Store;
use crate::{Control, Datum, Engine, Error, Result};

/// The graphs in a unit.
const UNIT: u64 = 64;

const TAG: &str = "arrow-type";

pub fn run(engine: &Engine, request: &Enumeration, reporter: &mut Reporter) -> Result<()> {
    let mut census = arrow_types::count(&request.selection(), &engine.control)?;
    let demand = Demand {
        filter: request.matching.clone(),
        tag: Some(TAG),
        ..Demand::new(request, Vec::new())
    };
    let mut all = Outcome::default();
    if demand.wants_classes() || demand.filter.is_some() || request.shard.is_some() {
        census = visit(engine, request, &demand, &census, &mut all, reporter)?;
    } else {
        all.totals.counts.isomorphism = census.values().sum();
    }
    let result = Enumerated { cells: (!all.stopped).then_some(census), ..reporter.summary(&all) };
    reporter.finished(result)
}

/// Tests, stores or shows the graphs, as one run for each number of arrows. Counts the matches.
fn visit(
    engine: &Engine,
    request: &Enumeration,
    demand: &Demand,
    census: &Census,
    all: &mut Outcome,
    reporter: &mut Reporter,
) -> Result<Census> {
    if demand.filter.is_none() && request.limit.is_none() {
        let mut room = Room::new(engine, request, None)?;
        for (size, &graphs) in census {
            room.reserve(size.arrows, graphs as f64 * request.share(), 0.0)?;
        }
    }
    let (query, mut store) = (request.query(), None);
    let mut matched = Census::new();
    for arrows in census.keys().map(|size| size.arrows).collect::<BTreeSet<_>>() {
        let row = census.iter().filter(|(size, _)| size.arrows == arrows);
        let objects: Vec<usize> = row.clone().map(|(size, _)| size.objects).collect();
        let objects = objects[0]..=objects[objects.len() - 1];
        let units = row.map(|(_, graphs)| graphs).sum::<u64>().div_ceil(UNIT);
        let plan = Plan::new(
            Scope::Other,
            arrows as u32,
            &query,
            &format!("arrow-types v1, objects {}", range_text(&objects)),
            units,
        );
        let plan = if demand.stores { plan } else { plan.counting() };

        let graphs = list_units(
            &Selection { arrows: arrows..=arrows, objects },
            units,
            request,
            &engine.control,
        )?;
        let work = |unit: u64, collector: &mut Collector, _: &Control| {
            graphs[unit as usize].iter().try_for_each(|graph| collector.take_graph(graph))
        };
        let found = u64::try_from(&all.totals.counts.isomorphism).unwrap_or(u64::MAX);
        let limit = request.limit.map(|limit| limit.get().saturating_sub(found));
        let task = Task { engine, request, plan, demand, work: &work, limit };
        if task.must_be_recorded() && store.is_none() {
            store = Some(Store::open(engine, request.scratch.as_deref())?);
        }
        let outcome = task.run(store.as_mut(), reporter)?;
        for (objects, graphs) in outcome.totals.grouping(OBJECTS).counts {
            if let Datum::Number(objects) = objects
                && let Ok(objects) = objects.try_into()
            {
                matched.insert(Size { arrows, objects }, graphs);
            }
        }
        all.absorb(&outcome);
        if all.stopped {
            break;
        }
    }
    Ok(matched)
}

/// The graphs of each unit. Those of other shards are left empty.
fn list_units(
    selection: &Selection,
    units: u64,
    request: &Enumeration,
    control: &Control,
) -> Result<Vec<Vec<ArrowType>>> {
    let bytes = (units * UNIT) as f64
        * request.share()
        * (size_of::<ArrowType>() + 2 * selection.arrows.end() + 16) as f64;
    if bytes > control.memory() as f64 {
        return Err(Error::refused(format_args!(
            "the graphs with {} arrows would take {} of memory; take one shard at a time",
            selection.arrows.end(),
            amounts::size(bytes)
        )));
    }
    let (mut graphs, mut listed) = (vec![Vec::new(); units as usize], 0);
    let mut keep = |graph: &ArrowType| {
        if request.includes(listed / UNIT) {
            graphs[(listed / UNIT) as usize].push(graph.clone());
        }
        listed += 1;
        ControlFlow::Continue(())
    };
    arrow_types::list(selection, &mut keep, control)?;
    Ok(graphs)
}

/// Counts of arrow-types in whole rows and whole columns, as in Table 1 of Egri-Nagy and Nehaniv.
///
/// ```
/// let table = semicat_engine::Engine::temporary()?.arrow_type_table(3, 2)?;
/// assert_eq!(table.by_arrows, [2, 7, 21]);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ArrowTypeTable {
    /// The sum of each row, from one arrow on.
    pub by_arrows: Vec<u64>,
    /// The sum of each column, from one object on.
    pub by_objects: Vec<u64>,
    /// The cells of those rows and columns that are not 0.
    #[serde(serialize_with = "results::cells")]
    pub cells: Census,
}

impl ArrowTypeTable {
    /// Whether the count of this size was made, or is 0 for want of any such graph.
    pub fn is_known(&self, Size { arrows, objects }: Size) -> bool {
        arrows <= self.by_arrows.len()
            || objects <= self.by_objects.len()
            || objects > arrows.saturating_mul(2)
            || arrows > objects.saturating_mul(objects)
    }
}

impl Engine {
    /// Counts the arrow-types that have at most `arrows` arrows or at most `objects` objects.
    pub fn arrow_type_table(&self, arrows: usize, objects: usize) -> Result<ArrowTypeTable> {
        let parts = [
            Selection { arrows: 1..=arrows, objects: ANY },
            Selection { arrows: ANY, objects: 1..=objects },
        ];
        parts.iter().try_for_each(Selection::validate)?;
        let mut cells = Census::new();
        for part in &parts {
            cells.extend(arrow_types::count(part, &self.control)?);
        }
        let sums = |count: usize, key: fn(&Size) -> usize| {
            let line = |at| cells.iter().filter(move |(size, _)| key(size) == at);
            (1..=count).map(|at| line(at).map(|(_, graphs)| graphs).sum()).collect()
        };
        let (by_arrows, by_objects) =
            (sums(arrows, |size| size.arrows), sums(objects, |size| size.objects));
        Ok(ArrowTypeTable { by_arrows, by_objects, cells })
    }
}
