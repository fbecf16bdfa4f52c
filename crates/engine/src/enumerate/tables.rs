//! Enumerating semigroups and semigroupoids.

use semicat_catalogue::Catalogue;
use semicat_search::Plan;

use super::collector::{Collector, Demand};
use super::forecast::{GLANCE, LARGEST_SMALL_ORDER, Sample, amounts, approximately};
use super::job::Job;
use super::results::{EXAMPLES, Reporter};
use super::room::Room;
use super::task::Task;
use super::{Enumerated, Enumeration};
use crate::scratch::Store;
use crate::{Control, Engine, Query, Result};

/// A run that is expected to take more core-seconds is announced, and is saved even if it only counts.
const LONG: f64 = 120.0;

pub fn run(engine: &Engine, request: &Enumeration, reporter: &mut Reporter) -> Result<()> {
    let jobs = Job::all(request, &engine.control)?;
    let prepared = prepare(engine, request, &jobs, Room::new(engine, request, None)?)?;
    let mut store = None;
    let mut limit = request.limit.map(u64::from);
    for (job, prepared) in jobs.iter().zip(prepared) {
        let order = job.problem.order;
        let (plan, seconds) = match prepared {
            Some((plan, sample)) => (plan, sample.core_seconds * request.share()),
            None => (Plan::new(&job.problem, &engine.control)?, 0.0),
        };
        if seconds > LONG {
            let threads = rayon::current_num_threads();
            engine.note(format_args!(
                "Order {order} should take about {} in all, on {}.",
                amounts::duration(seconds / threads as f64),
                crate::wording::counted(threads as u64, "thread", "threads")
            ));
        }
        let work = |unit: u64, collector: &mut Collector, control: &Control| {
            // One unit carries the formula's share, so that shards and merges add up.
            if unit == 0 {
                collector.add(&job.by_formula);
            }
            plan.run(unit as u32, &mut |found| collector.take(found), control).map(drop)
        };
        let (plan, demand) = (job.record(&plan), &job.demand);
        let task = Task { engine, request, plan, demand, work: &work, limit };
        let is_recorded = task.must_be_recorded() || seconds > LONG || was_begun(&task);
        if is_recorded && store.is_none() {
            store = Some(Store::open(engine, request.scratch.as_deref())?);
        }
        let outcome = task.run(store.as_mut().filter(|_| is_recorded), reporter)?;
        let counts = &outcome.totals.counts;
        let classes = demand.up_to.of(&counts.isomorphism, &counts.equivalence);
        let classes = u64::try_from(classes).unwrap_or(u64::MAX);
        if job.problem.partial.is_some() && !demand.shows && classes > 0 {
            // The run may have been resumed or counted only, so a few completions are found again.
            let demand = Demand {
                stores: false,
                shows: true,
                groups: Vec::new(),
                defined: Vec::new(),
                ..demand.clone()
            };
            Task { demand: &demand, limit: Some(classes.min(EXAMPLES)), ..task }
                .run(None, reporter)?;
        }
        let result = Enumerated {
            order: Some(order),
            equivalence: Some(counts.equivalence.clone()),
            labelled: Some(counts.labelled.clone()),
            groups: demand
                .grouped_by()
                .map(|by| outcome.totals.grouping(&by.to_string()))
                .collect(),
            ..reporter.summary(&outcome)
        };
        reporter.finished(result)?;
        if outcome.stopped {
            break;
        }
        limit = limit.map(|limit| limit.saturating_sub(classes));
    }
    Ok(())
}

/// Plans and samples the large jobs before any is started, and fails at once if there is no room.
pub fn prepare(
    engine: &Engine,
    request: &Enumeration,
    jobs: &[Job],
    mut room: Room,
) -> Result<Vec<Option<(Plan, Sample)>>> {
    // A limit bounds the output, and a shard that counts is saved whatever its length.
    let is_sized = request.limit.is_none() && !(request.count && request.shard.is_some());
    let prepare = |job: &Job| {
        let (order, known) = (job.problem.order, approximately(&job.at_least) * request.share());
        if !is_sized {
            return Ok(None);
        }
        if order <= LARGEST_SMALL_ORDER {
            return room.reserve(order, known, 0.0).map(|()| None);
        }
        let stored = if request.count { 0.0 } else { stored(engine, order).unwrap_or(0) as f64 };
        // What the formula knows can refuse a request without the wait for a plan.
        room.clone().reserve(order, known, stored)?;
        let plan = Plan::new(&job.problem, &engine.control)?;
        let sample = Sample::of(job, &plan, GLANCE, &engine.control)?;
        room.reserve(order, sample.classes * request.share(), stored)?;
        Ok(Some((plan, sample)))
    };
    jobs.iter().map(prepare).collect()
}

/// The catalogue as it is, if there is one. A count must not make one, or fail for want of one.
fn existing_catalogue(engine: &Engine) -> Option<Catalogue> {
    engine.catalogue_path().ok().filter(|path| path.exists())?;
    engine.peek_catalogue().ok()
}

fn stored(engine: &Engine, order: usize) -> Option<u64> {
    existing_catalogue(engine)?.count(&Query::parse(&format!("order = {order}")).ok()?).ok()
}

fn was_begun(task: &Task) -> bool {
    existing_catalogue(task.engine)
        .is_some_and(|catalogue| matches!(catalogue.run(&task.plan), Ok(Some(_))))
}
