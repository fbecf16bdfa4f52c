//! `enumerate semigroups` and `enumerate semigroupoids`.

use std::path::Path;

use anyhow::Result;
use semicat_catalogue::{Catalogue, Query};
use semicat_core::Control;
use semicat_search::Plan;

use super::collector::{Collector, Demand, Hit};
use super::forecast::{self, Forecast, GLANCE, LARGEST_SMALL_ORDER};
use super::job::Job;
use super::pipeline::{Outcome, Task};
use super::report::{EXAMPLES, Report};
use super::request::Request;
use crate::context::Context;
use crate::output::Output;

/// A run that is expected to take more core-seconds is announced, and is saved even if it only counts.
const LONG: f64 = 120.0;

pub fn run(request: &Request, context: &Context, out: &mut Output) -> Result<()> {
    let jobs = Job::all(request, context)?;
    if request.estimate {
        return forecast::print(&jobs, forecast::share(request), None, context, out);
    }
    let prepared = prepare(&jobs, request, forecast::share(request), None, context)?;
    let mut catalogue = None;
    let mut report = Report::new(request, &jobs);
    let mut limit = request.limit.map(u64::from);
    for (job, Prepared { plan, forecast }) in jobs.iter().zip(prepared) {
        let plan = plan.map_or_else(|| Plan::new(&job.problem, &context.control), Ok)?;
        let long = forecast
            .map(|forecast| forecast.core_seconds * forecast::share(request))
            .filter(|&seconds| seconds > LONG);
        if let Some(seconds) = long {
            let threads = rayon::current_num_threads();
            let time = forecast::duration(seconds / threads as f64);
            context.note(format_args!(
                "Order {} should take about {time} in all, with --threads {threads}.",
                job.problem.order
            ));
        }
        let is_named_shard = request.shard.is_some() && context.flags.db.is_some();
        let is_recorded =
            job.demand.stores || is_named_shard || long.is_some() || was_begun(job, &plan, context);
        if is_recorded && catalogue.is_none() {
            catalogue = Some(context.write_catalogue()?);
        }
        let catalogue = catalogue.as_mut().filter(|_| is_recorded);
        let runner = Runner { job, plan: &plan, request, context };
        let outcome =
            runner.run(&job.demand, limit, catalogue, &mut |hit| report.show(hit, out))?;
        let classes = u64::try_from(&outcome.totals.counts.isomorphism).unwrap_or(u64::MAX);
        if job.problem.partial.is_some() && !job.demand.shows && classes > 0 {
            // The run may have been resumed or counted only, so a few completions are found again.
            let demand =
                Demand { stores: false, shows: true, groups: Vec::new(), ..job.demand.clone() };
            runner.run(&demand, Some(classes.min(EXAMPLES as u64)), None, &mut |hit| {
                report.show(hit, out)
            })?;
        }
        report.order(job, &outcome, out)?;
        limit = limit.map(|limit| limit - classes);
        if outcome.stopped {
            break;
        }
    }
    report.finish(context, out)
}

/// Stores all semigroups of orders 1 to 6 in a new catalogue.
pub fn fill_default(catalogue: &mut Catalogue, context: &Context) -> Result<()> {
    let request = Request { order: Some(1..=6), ..Request::default() };
    for job in &Job::all(&request, context)? {
        let runner = Runner {
            job,
            plan: &Plan::new(&job.problem, &context.control)?,
            request: &request,
            context,
        };
        runner.run(&job.demand, None, Some(catalogue), &mut |_| Ok(()))?;
    }
    Ok(())
}

/// What was worked out about a job before any was started.
#[derive(Default)]
struct Prepared {
    plan: Option<Plan>,
    forecast: Option<Forecast>,
}

/// Sizes the large jobs, and refuses at once if `copies` of their entries will not fit in `folder`,
/// or else in the catalogue.
fn prepare(
    jobs: &[Job],
    request: &Request,
    copies: f64,
    folder: Option<&Path>,
    context: &Context,
) -> Result<Vec<Prepared>> {
    // A limit bounds the output, and a shard that counts is saved whatever its length.
    let is_sized = request.limit.is_none() && !(request.count && request.shard.is_some());
    let (mut classes, mut bytes) = (0.0, 0.0);
    let mut prepare = |job: &Job| -> Result<Prepared> {
        if !is_sized {
            return Ok(Prepared::default());
        }
        let mut reserve = |more: f64, is_final: bool| -> Result<()> {
            if !job.demand.stores {
                return Ok(());
            }
            // Entries of this order that are there already may be the same ones.
            let more = (more * copies - stored(job, context) as f64).max(0.0);
            let total =
                (classes + more, bytes + more * forecast::bytes_per_entry(job.problem.order));
            if is_final {
                (classes, bytes) = total;
            }
            let place =
                folder.map_or_else(|| context.catalogue_path(), |folder| Ok(folder.to_owned()))?;
            forecast::check_room(total.0, total.1, &place, request)
        };
        let is_small = job.problem.order <= LARGEST_SMALL_ORDER;
        reserve(forecast::approximately(&job.at_least), is_small)?;
        if is_small {
            return Ok(Prepared::default());
        }
        let plan = Plan::new(&job.problem, &context.control)?;
        let forecast = Forecast::of(job, &plan, GLANCE, context)?;
        reserve(forecast.classes, true)?;
        Ok(Prepared { plan: Some(plan), forecast: Some(forecast) })
    };
    jobs.iter().map(&mut prepare).collect()
}

/// Refuses a request whose shards and their merged catalogue will not fit together.
pub fn check_room_for_shards(
    jobs: &[Job],
    request: &Request,
    folder: &Path,
    context: &Context,
) -> Result<()> {
    if request.count {
        Ok(())
    } else {
        prepare(jobs, request, 2.0, Some(folder), context).map(drop)
    }
}

/// The catalogue as it is, if there is one. A count must not make one, or fail for want of one.
fn existing_catalogue(context: &Context) -> Option<Catalogue> {
    Catalogue::open_read_only(context.catalogue_path().ok().filter(|path| path.exists())?).ok()
}

fn stored(job: &Job, context: &Context) -> u64 {
    let count = |catalogue: Catalogue| {
        catalogue.count(&Query::parse(&format!("order = {}", job.problem.order)).ok()?).ok()
    };
    (job.problem.order > LARGEST_SMALL_ORDER)
        .then(|| existing_catalogue(context).and_then(count))
        .flatten()
        .unwrap_or(0)
}

fn was_begun(job: &Job, plan: &Plan, context: &Context) -> bool {
    existing_catalogue(context)
        .is_some_and(|catalogue| matches!(catalogue.run(&job.record(plan)), Ok(Some(_))))
}

struct Runner<'a> {
    job: &'a Job,
    plan: &'a Plan,
    request: &'a Request,
    context: &'a Context,
}

impl Runner<'_> {
    fn run(
        &self,
        demand: &Demand,
        limit: Option<u64>,
        catalogue: Option<&mut Catalogue>,
        show: &mut dyn FnMut(Hit) -> Result<()>,
    ) -> Result<Outcome> {
        let Runner { job, plan, request, context } = *self;
        let work = |unit: u64, collector: &mut Collector, control: &Control| {
            // One unit carries the formula's share, so that shards and merges add up.
            if unit == 0 {
                collector.add(&job.by_formula);
            }
            plan.run(unit as u32, &mut |found| collector.take(found), control).map(drop)
        };
        Task { plan: job.record(plan), demand, work: &work, limit }
            .run(request, catalogue, show, context)
    }
}
