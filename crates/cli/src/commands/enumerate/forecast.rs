//! What an enumeration will cost, and whether its result fits on the disk.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use semicat_catalogue::Catalogue;
use semicat_search::Plan;
use serde_json::json;

use super::collector::{Collector, Hit};
use super::job::Job;
use super::request::{Request, Subject};
use crate::context::Context;
use crate::output::Output;
use crate::render::grouped;

/// The nodes sampled before any large run, and for each second of --budget under --estimate.
pub const GLANCE: u64 = 500_000;
const NODES_A_SECOND: f64 = 2e6;
const DEFAULT_SECONDS: f64 = 5.0;

/// Up to this order everything takes seconds, and at most a few hundred megabytes.
pub const LARGEST_SMALL_ORDER: usize = 7;

/// The space that an entry takes with its index.
pub fn bytes_per_entry(order: usize) -> f64 {
    (72 + order * order / 2) as f64
}

pub struct Forecast {
    pub core_seconds: f64,
    /// The classes that the search itself will find.
    pub classes: f64,
    pub bytes: f64,
    relative_error: f64,
}

impl Forecast {
    /// Samples `effort` nodes, doing to each class all that the real run will.
    pub fn of(job: &Job, plan: &Plan, effort: u64, context: &Context) -> Result<Forecast> {
        let mut scratch = job.demand.stores.then(Catalogue::in_memory).transpose()?;
        let mut writer = scratch.as_mut().map(Catalogue::write).transpose()?;
        let mut store = |hits: Vec<Hit>| {
            writer
                .as_mut()
                .is_none_or(|writer| hits.iter().all(|hit| writer.insert(&hit.class).is_ok()))
        };
        let mut collector = Collector::new(&job.demand, &context.control, &mut store);
        let mut weigh = |found: &semicat_search::Found| {
            let before = collector.classes();
            // A test that fails here will fail the run, with its message.
            let _ = collector.take(found);
            collector.classes() - before
        };
        let estimate = plan.estimate(effort, &mut weigh, &context.control)?;
        // A sample tends to fall short, and the formula says by how much at least.
        let known = approximately(&job.at_least);
        let shortfall =
            if estimate.output > 0.0 { (known / estimate.output).max(1.0) } else { 1.0 };
        let classes = estimate.output.max(known);
        Ok(Forecast {
            core_seconds: estimate.seconds * shortfall,
            classes,
            bytes: if job.demand.stores {
                classes * bytes_per_entry(job.problem.order)
            } else {
                0.0
            },
            relative_error: estimate.relative_error,
        })
    }
}

pub fn approximately(number: &num_bigint::BigUint) -> f64 {
    number.to_string().parse().unwrap_or(f64::INFINITY)
}

/// The share of the work that the request is for.
pub fn share(request: &Request) -> f64 {
    request.shard.map_or(1.0, |shard| 1.0 / f64::from(shard.count))
}

/// --estimate, for `share` of each job, which may be spread over `shards`.
pub fn print(
    jobs: &[Job],
    share: f64,
    shards: Option<u32>,
    context: &Context,
    out: &mut Output,
) -> Result<()> {
    let seconds = context.flags.budget.map_or(DEFAULT_SECONDS, |budget| budget.as_secs_f64());
    for job in jobs {
        let order = job.problem.order;
        let plan = Plan::new(&job.problem, &context.control)?;
        let effort = if order <= LARGEST_SMALL_ORDER {
            GLANCE
        } else {
            GLANCE.max((seconds * NODES_A_SECOND) as u64)
        };
        let forecast = Forecast::of(job, &plan, effort, context)?;
        let [core_seconds, classes, bytes] =
            [forecast.core_seconds, forecast.classes, forecast.bytes].map(|whole| whole * share);
        let by_formula = &job.by_formula.counts.isomorphism;
        if out.is_json() {
            out.json(json!({
                "order": order,
                "core_hours": core_seconds / 3600.0,
                "classes": classes.round(),
                "bytes": bytes.round(),
                "by_formula": super::report::number(by_formula),
                "relative_error": forecast.relative_error,
                "units": plan.units(),
            }))?;
        } else {
            write!(
                out,
                "Order {order}: about {} on one core, to find {} classes",
                duration(core_seconds),
                rounded(classes)
            )?;
            if job.demand.stores {
                write!(out, ", which take {} on disk", size(bytes))?;
            }
            writeln!(
                out,
                ". The sample's standard error is {:.0}%.",
                100.0 * forecast.relative_error
            )?;
            if let Some(shards) = shards {
                let each = duration(core_seconds / f64::from(shards));
                writeln!(
                    out,
                    "  Each of {shards} shards takes about {each} on one core; allow three times that."
                )?;
            }
            if by_formula.bits() > 0 {
                writeln!(
                    out,
                    "  A formula counts {} more, the 3-nilpotent ones.",
                    grouped(by_formula)
                )?;
            }
        }
        out.flush()?;
    }
    Ok(())
}

/// Refuses to add `classes` that take `bytes` to the catalogue `file`, if its disk is too small.
pub fn check_room(classes: f64, bytes: f64, file: &Path, request: &Request) -> Result<()> {
    let file = std::path::absolute(file)?;
    let Some(free) = file.ancestors().find_map(|folder| fs4::available_space(folder).ok()) else {
        return Ok(());
    };
    if request.force || bytes <= free as f64 {
        return Ok(());
    }
    let mut ways = vec!["--count              counts them, and stores nothing"];
    if request.subject != Subject::ArrowTypes && !request.skip_three_nilpotent {
        ways.push(
            "--skip-3-nilpotent   leaves out the 3-nilpotent semigroups, which are nearly all",
        );
    }
    ways.extend([
        "--where EXPR         stores only those that match",
        "--shard I/K          stores one share",
        "--force              starts anyway",
    ]);
    bail!(
        "storing about {} classes would take about {}, and the disk of {} has {} free. Instead:\n  {}",
        rounded(classes),
        size(bytes),
        file.display(),
        size(free as f64),
        ways.join("\n  ")
    )
}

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
    let (scale, name) = units.iter().rfind(|(scale, _)| amount >= 2.0 * scale).unwrap_or(&units[0]);
    match amount / scale {
        few if few < 10.0 => format!("{few:.1} {name}"),
        many => format!("{} {name}", rounded(many)),
    }
}

pub fn size(bytes: f64) -> String {
    in_units(bytes, &[(1e3, "kB"), (1e6, "MB"), (1e9, "GB"), (1e12, "TB"), (1e15, "PB")])
}

pub fn duration(seconds: f64) -> String {
    in_units(
        seconds,
        &[(1.0, "seconds"), (60.0, "minutes"), (3600.0, "hours"), (86_400.0 * 365.25, "years")],
    )
}
