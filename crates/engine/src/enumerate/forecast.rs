//! What an enumeration will cost.

use std::time::Duration;

use num_bigint::BigUint;
use semicat_catalogue::Catalogue;
use semicat_search::Plan;
use serde::Serialize;

use super::collector::{Collector, Hit};
use super::job::Job;
use super::room::{WHILE_WRITTEN, bytes_per_entry};
use super::{Enumeration, Subject};
use crate::{Control, Engine, Error, Result, json};

/// The nodes sampled before any large run, and for each second that an estimate may take.
pub const GLANCE: u64 = 500_000;
const NODES_A_SECOND: f64 = 2e6;

/// Up to this order everything takes seconds, and at most a few hundred megabytes.
pub const LARGEST_SMALL_ORDER: usize = 7;

/// The predicted cost of one order. It is right on average, but more often low than high.
///
/// ```
/// use semicat_engine::{Engine, Enumeration};
///
/// let (engine, request) = (Engine::temporary()?, Enumeration::semigroups(5..=5));
/// for forecast in engine.estimate(&request, std::time::Duration::from_secs(1))? {
///     assert!((1000.0..4000.0).contains(&forecast?.classes));
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The order.
    pub order: usize,
    /// The time on one core of this machine.
    pub core_hours: f64,
    /// The classes that the search will find.
    pub classes: f64,
    /// The disk space that they take, or 0 for a count.
    pub bytes: f64,
    /// The space in use at once if the whole order is run in shards and merged: the shards, the
    /// merged catalogue and its log.
    pub bytes_to_merge: f64,
    /// The further classes that a formula counts, the 3-nilpotent ones.
    #[serde(serialize_with = "json::big")]
    pub by_formula: BigUint,
    /// The standard error of the sample, as a fraction.
    pub relative_error: f64,
    /// The units of the whole order.
    pub units: u32,
}

impl Engine {
    /// Predicts the cost of each order in turn. A large one is sampled for about `time`.
    pub fn estimate(
        &self,
        request: &Enumeration,
        time: Duration,
    ) -> Result<impl Iterator<Item = Result<Forecast>> + use<>> {
        request.validate()?;
        if request.subject == Subject::ArrowTypes {
            return Err(Error::refused("arrow-types are not estimated; count them instead"));
        }
        let (control, share) = (self.control.clone(), request.share());
        Ok(Job::all(request, &control)?.into_iter().map(move |job| {
            let (order, plan) = (job.problem.order, Plan::new(&job.problem, &control)?);
            let seconds = if order <= LARGEST_SMALL_ORDER { 0.0 } else { time.as_secs_f64() };
            let effort = GLANCE.max((seconds * NODES_A_SECOND) as u64);
            let Sample { core_seconds, classes, relative_error } =
                Sample::of(&job, &plan, effort, &control)?;
            let bytes = if job.demand.stores { classes * bytes_per_entry(order) } else { 0.0 };
            Ok(Forecast {
                order,
                core_hours: core_seconds * share / 3600.0,
                classes: (classes * share).round(),
                bytes: (bytes * share).round(),
                bytes_to_merge: (bytes * (1.0 + WHILE_WRITTEN)).round(),
                by_formula: job.by_formula.counts.isomorphism,
                relative_error,
                units: plan.units(),
            })
        }))
    }
}

/// What a sample says of all units of a job.
pub struct Sample {
    pub core_seconds: f64,
    /// The classes that the search itself will find.
    pub classes: f64,
    relative_error: f64,
}

impl Sample {
    /// Samples `effort` nodes, doing to each class all that the real run will.
    pub fn of(job: &Job, plan: &Plan, effort: u64, control: &Control) -> Result<Sample> {
        let mut scratch = job.demand.stores.then(Catalogue::in_memory).transpose()?;
        let mut writer = scratch.as_mut().map(Catalogue::write).transpose()?;
        let mut store = |hits: Vec<Hit>| {
            writer
                .as_mut()
                .is_none_or(|writer| hits.iter().all(|hit| writer.insert(&hit.class).is_ok()))
        };
        let mut collector = Collector::new(&job.demand, control, &mut store);
        let mut weigh = |found: &semicat_search::Found| {
            let before = collector.classes();
            // A test that fails here will fail the run, with its message.
            let _ = collector.take(found);
            collector.classes() - before
        };
        let estimate = plan.estimate(effort, &mut weigh, control)?;
        // A sample tends to fall short, and the formula says by how much at least.
        let known = approximately(&job.at_least);
        let shortfall =
            if estimate.output > 0.0 { (known / estimate.output).max(1.0) } else { 1.0 };
        Ok(Sample {
            core_seconds: estimate.seconds * shortfall,
            classes: estimate.output.max(known),
            relative_error: estimate.relative_error,
        })
    }
}

pub fn approximately(number: &BigUint) -> f64 {
    number.to_string().parse().unwrap_or(f64::INFINITY)
}

/// Rough amounts, in words.
pub mod amounts {
    use crate::wording::grouped;

    /// Two significant digits.
    pub fn rounded(number: f64) -> String {
        if number >= 1e15 {
            return format!("{number:.1e}");
        }
        let step = 10f64.powf((number.log10().floor() - 1.0).max(0.0));
        grouped(((number / step).round() * step) as u64)
    }

    /// `amount` in the largest unit of which it makes at least two.
    fn in_units(amount: f64, units: &[(f64, &str)]) -> String {
        let (scale, name) =
            units.iter().rfind(|(scale, _)| amount >= 2.0 * scale).unwrap_or(&units[0]);
        match amount / scale {
            few if few < 10.0 => format!("{few:.1} {name}"),
            many => format!("{} {name}", rounded(many)),
        }
    }

    /// As in `380 GB`.
    pub fn size(bytes: f64) -> String {
        in_units(bytes, &[(1e3, "kB"), (1e6, "MB"), (1e9, "GB"), (1e12, "TB"), (1e15, "PB")])
    }

    /// As in `4.5 hours`.
    pub fn duration(seconds: f64) -> String {
        in_units(
            seconds,
            &[(1.0, "seconds"), (60.0, "minutes"), (3600.0, "hours"), (86_400.0 * 365.25, "years")],
        )
    }
}
