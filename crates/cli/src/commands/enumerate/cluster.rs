//! `cluster`: an enumeration as a Slurm job array, and a job that merges its shards.

mod folder;
mod script;
mod slurm;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::{Args, Subcommand};
use serde_json::json;

use super::report::print_estimate;
use super::request::Request;
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;
use folder::{Array, Folder, MERGE_SCRIPT, SHARD_SCRIPT};
use slurm::{Resources, State};

pub const EXAMPLES: &str = "\
Examples:
  semicat cluster submit semigroups --order 9 --count --group-by idempotents --shards 64 --estimate
  semicat cluster submit semigroups --order 8 --skip-3-nilpotent --shards 16 --time 1:00:00 --db 8.db

The shards are merged into --db FILE, or else into merged.db in the folder.";

#[derive(Subcommand)]
pub enum Command {
    /// Write a job array and a job that merges its shards, and submit them
    #[command(after_help = EXAMPLES)]
    Submit(Box<Submit>),
    /// Say how each shard stands; the exit status is 1 if something needs a retry
    #[command(after_help = "Example:\n  semicat cluster status --dir order-9")]
    Status(Place),
    /// Submit again the shards that failed, timed out or were cancelled; each resumes where it stopped
    #[command(after_help = "Example:\n  semicat cluster retry --dir order-9 --time 8:00:00")]
    Retry {
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        resources: Resources,
    },
}

#[derive(Args)]
pub struct Place {
    /// The folder for scripts, logs and shards, which every node must see
    #[arg(long, value_name = "FOLDER", default_value = "semicat-cluster")]
    dir: PathBuf,
}

#[derive(Args)]
pub struct Submit {
    /// The number of shards
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=65_536))]
    shards: u32,
    #[command(flatten)]
    place: Place,
    /// Print the scripts, and write and submit nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    request: Request,
    #[command(flatten)]
    resources: Resources,
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Submit(submit) => submit.run(context, out).map(|()| Answer::Yes),
            Command::Status(place) => status(&Folder::open(&place.dir)?, out),
            Command::Retry { place, resources } => {
                let _lock = Folder::open(&place.dir)?.lock()?;
                launch(&mut Folder::open(&place.dir)?, &resources.options(), out)
                    .map(|()| Answer::Yes)
            }
        }
    }
}

impl Submit {
    fn run(&self, context: &Context, out: &mut Output) -> Result<()> {
        let request = &self.request;
        request.check()?;
        for (flag, given) in [
            ("--shard", request.shard.is_some()),
            ("--limit", request.limit.is_some()),
            ("--list", request.list),
            ("--table", request.table),
        ] {
            ensure!(!given, "{flag} does not apply to a cluster run");
        }
        let path = std::path::absolute(&self.place.dir)?;
        let target = context
            .flags
            .db
            .as_ref()
            .map_or_else(|| Ok(path.join("merged.db")), std::path::absolute)?;
        // Whatever is wrong with the request is found here, and not by every shard after a wait.
        let asked = request.enumeration(context)?;
        context.check_enumeration(&asked)?;
        if request.estimate {
            return print_estimate(&asked, Some(self.shards), context, out);
        }
        if !self.dry_run {
            let merged = context.engine.clone().with_catalogue(&target);
            merged.check_room_for_shards(&asked, &path).map_err(|error| request.advise(error))?;
        }
        let run = script::Run {
            request,
            partial: asked.partial,
            shards: self.shards,
            folder: &path,
            target: &target,
            resources: &self.resources,
            context,
        };
        let scripts = [(SHARD_SCRIPT, run.shard_script()?), (MERGE_SCRIPT, run.merge_script()?)];
        if self.dry_run {
            for (name, text) in scripts {
                if out.is_json() {
                    out.json(json!({ "file": path.join(name).to_string_lossy(), "script": text }))?;
                } else {
                    writeln!(out, "==> {} <==\n{text}", path.join(name).display())?;
                }
            }
            return Ok(());
        }
        slurm::array_limit()?;
        if target.exists() {
            semicat_catalogue::Catalogue::open_read_only(&target)
                .with_context(|| target.display().to_string())?;
        }
        let mut folder = Folder::create(&path, self.shards, &target, &scripts)?;
        let _lock = folder.lock()?;
        let launched = launch(&mut folder, &[], out);
        if launched.is_err() && folder.arrays.is_empty() {
            // Nothing was accepted, so the corrected command may use the folder again.
            folder.abandon();
            return launched;
        }
        launched.context("not all jobs were submitted; `semicat cluster retry` submits the rest")
    }
}

/// How the shards and the merge stand.
struct Standing {
    shards: BTreeMap<u32, State>,
    merge: State,
    /// The arrays that still have a task in the queue.
    live_arrays: Vec<u64>,
}

impl Standing {
    fn of(folder: &Folder) -> Result<Standing> {
        let jobs: Vec<u64> =
            folder.arrays.iter().map(|array| array.job).chain(folder.merge_job).collect();
        // Slurm is asked first: a job that has left its queue has left its files.
        let states = if folder.is_merged() { BTreeMap::new() } else { slurm::states(&jobs)? };
        let state = |job: u64, task: Option<u32>| {
            states.get(&(job, task)).cloned().unwrap_or(State::Stopped("stopped".to_owned()))
        };
        let unsubmitted = State::Stopped("not submitted".to_owned());
        let mut shards: BTreeMap<u32, State> =
            (1..=folder.shards).map(|shard| (shard, unsubmitted.clone())).collect();
        let mut live_arrays = Vec::new();
        for Array { job, first, tasks } in &folder.arrays {
            shards.extend(tasks.iter().map(|&task| (first + task, state(*job, Some(task)))));
            if tasks.iter().any(|&task| state(*job, Some(task)).is_live()) {
                live_arrays.push(*job);
            }
        }
        for (&shard, state) in &mut shards {
            if folder.is_merged() || folder.is_done(shard) {
                *state = State::Done;
            }
        }
        let merge = if folder.is_merged() {
            State::Done
        } else {
            folder.merge_job.map_or(unsubmitted, |job| state(job, None))
        };
        Ok(Standing { shards, merge, live_arrays })
    }

    fn stopped_shards(&self) -> Vec<u32> {
        self.shards
            .iter()
            .filter(|(_, state)| state.is_stopped())
            .map(|(&shard, _)| shard)
            .collect()
    }
}

/// Submits each shard that is neither done nor in the queue, and a merge to follow them.
fn launch(folder: &mut Folder, options: &[String], out: &mut Output) -> Result<()> {
    let standing = Standing::of(folder)?;
    let shards = standing.stopped_shards();
    let needs_merge = !shards.is_empty() || standing.merge.is_stopped();
    let mut jobs = Vec::new();
    if needs_merge {
        if let Some(job) = folder.merge_job.filter(|_| standing.merge.is_live()) {
            slurm::cancel(job)?;
        }
        let limit = slurm::array_limit()?;
        for chunk in shards.chunk_by(|a, b| (a - 1) / limit == (b - 1) / limit) {
            let first = (chunk[0] - 1) / limit * limit + 1;
            let tasks: Vec<u32> = chunk.iter().map(|shard| shard - first).collect();
            let options = [options, &[format!("--array={}", ranges(&tasks))]].concat();
            let job = slurm::submit(&options, &folder.file(SHARD_SCRIPT), &[first.to_string()])?;
            folder.arrays.push(Array { job, first, tasks });
            folder.save()?;
            jobs.push(job);
        }
        // The script itself looks for missing shards: `afterok` would wait for ever on an array in
        // which a task failed, even once that shard was retried.
        let awaited: Vec<String> =
            standing.live_arrays.iter().chain(&jobs).map(u64::to_string).collect();
        let dependency =
            (!awaited.is_empty()).then(|| format!("--dependency=afterany:{}", awaited.join(":")));
        let options: Vec<String> = options.iter().cloned().chain(dependency).collect();
        folder.merge_job = Some(slurm::submit(&options, &folder.file(MERGE_SCRIPT), &[])?);
        folder.save()?;
    }
    let merge_job = folder.merge_job.filter(|_| needs_merge);
    if out.is_json() {
        return Ok(out.json(json!({ "shards": shards, "jobs": jobs, "merge_job": merge_job }))?);
    }
    let Some(merge_job) = merge_job else { return Ok(writeln!(out, "Nothing needs a retry.")?) };
    if !jobs.is_empty() {
        let jobs: Vec<String> = jobs.iter().map(u64::to_string).collect();
        writeln!(
            out,
            "Submitted {} ({}) as job {}.",
            counted(shards.len() as u64, "shard", "shards"),
            ranges(&shards),
            jobs.join(", ")
        )?;
    }
    writeln!(out, "Job {merge_job} will merge the shards into {}.", folder.target.display())?;
    Ok(writeln!(out, "To follow them: {}", folder.command("status"))?)
}

fn status(folder: &Folder, out: &mut Output) -> Result<Answer> {
    let standing = Standing::of(folder)?;
    let mut by_state: BTreeMap<&State, Vec<u32>> = BTreeMap::new();
    standing
        .shards
        .iter()
        .for_each(|(&shard, state)| by_state.entry(state).or_default().push(shard));
    let stopped = standing.stopped_shards();
    let needs_retry = !stopped.is_empty() || standing.merge.is_stopped();
    if out.is_json() {
        let shards: serde_json::Map<_, _> = by_state
            .iter()
            .map(|(state, shards)| (state.name().to_owned(), json!(shards)))
            .collect();
        out.json(json!({
            "shards": shards,
            "merge": standing.merge.name(),
            "complete": standing.merge == State::Done,
            "needs_retry": needs_retry,
            "catalogue": folder.target.to_string_lossy(),
        }))?;
        return Ok(Answer::from(!needs_retry));
    }
    for (state, shards) in by_state {
        writeln!(
            out,
            "{:>14}  {} of {}: {}",
            state.name(),
            shards.len(),
            folder.shards,
            ranges(&shards)
        )?;
    }
    writeln!(out, "{:>14}  {}, into {}", "merge", standing.merge.name(), folder.target.display())?;
    if needs_retry {
        let log = stopped
            .first()
            .map_or_else(|| "merge.log".to_owned(), |shard| format!("shard-{shard}.log"));
        writeln!(
            out,
            "See {}. To resume: {}",
            folder.file(&log).display(),
            folder.command("retry")
        )?;
    } else if let Some(summary) = folder.merge_summary() {
        write!(out, "{summary}")?;
    }
    Ok(Answer::from(!needs_retry))
}

/// Increasing numbers, as in `1-3,7`.
fn ranges(numbers: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}
