//! `cluster`: an enumeration as a Slurm job array, and a job that merges its shards.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use clap::{Args, Subcommand};
use semicat_engine::cluster::{self, ClusterOptions, Status, Submitted, command, ranges};

use super::report;
use super::request::Request;
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::render::counted;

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

#[derive(Args)]
#[command(next_help_heading = "Slurm")]
pub struct Resources {
    /// The partition
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// The time limit of each job, such as 4:00:00
    #[arg(long, value_name = "TIME")]
    time: Option<String>,
    /// The memory of each job, such as 2G
    #[arg(long, visible_alias = "memory", value_name = "SIZE")]
    mem: Option<String>,
    /// The cores of each job [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    cpus_per_task: Option<u32>,
    /// Another option for sbatch, as in --sbatch=--qos=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
}

impl From<Resources> for cluster::Resources {
    fn from(flags: Resources) -> Self {
        let mut it = Self::default();
        (it.partition, it.account, it.time) = (flags.partition, flags.account, flags.time);
        (it.mem, it.cpus_per_task, it.sbatch) = (flags.mem, flags.cpus_per_task, flags.sbatch);
        it
    }
}

impl Command {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        match self {
            Command::Submit(submit) => submit.run(context, out),
            Command::Status(Place { dir }) => {
                write_status(&context.cluster_status(&dir)?, &dir, out)
            }
            Command::Retry { place: Place { dir }, resources } => {
                write_submitted(&context.cluster_retry(&dir, &resources.into())?, &dir, out)
            }
        }
    }
}

impl Submit {
    fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let request = &self.request;
        for (flag, given) in [
            ("--shard", request.shard.is_some()),
            ("--limit", request.limit.is_some()),
            ("--list", request.list),
            ("--table", request.table),
        ] {
            ensure!(!given, "{flag} does not apply to a cluster run");
        }
        let enumeration = request.enumeration(context)?;
        if request.estimate {
            report::print_estimate(&enumeration, Some(self.shards), context, out)?;
            return Ok(Answer::Yes);
        }
        let mut options = ClusterOptions::default();
        (options.shards, options.folder) = (self.shards, self.place.dir);
        (options.resources, options.plugins) =
            (self.resources.into(), context.flags.plugin.clone());
        options.program = std::env::current_exe().context("cannot tell where this program is")?;
        if !self.dry_run {
            let submitted = context
                .cluster_submit(&enumeration, &options)
                .map_err(|error| request.advise(error))?;
            return write_submitted(&submitted, &options.folder, out);
        }
        for script in context.cluster_scripts(&enumeration, &options)? {
            if out.is_json() {
                out.json(&script)?;
            } else {
                writeln!(out, "==> {} <==\n{}", script.file.display(), script.script)?;
            }
        }
        Ok(Answer::Yes)
    }
}

fn write_submitted(submitted: &Submitted, folder: &Path, out: &mut Output) -> Result<Answer> {
    let Submitted { shards, jobs, held_back, .. } = submitted;
    let answer = Answer::from(!submitted.needs_retry);
    if out.is_json() {
        out.json(submitted)?;
        return Ok(answer);
    }
    let listed =
        |it: &[u32]| format!("{} ({})", counted(it.len() as u64, "shard", "shards"), ranges(it));
    if !jobs.is_empty() {
        let jobs: Vec<String> = jobs.iter().map(u64::to_string).collect();
        writeln!(out, "Submitted {} as job {}.", listed(shards), jobs.join(", "))?;
    }
    if let Some(job) = submitted.merge_job {
        writeln!(out, "Job {job} will merge the shards into {}.", submitted.catalogue.display())?;
        writeln!(out, "To follow them: {}", command("status", folder))?;
    } else if submitted.needs_retry {
        let others = if held_back.is_empty() { String::new() } else { listed(held_back) + " and " };
        writeln!(out, "The site's limit on queued jobs kept out {others}the merge.")?;
        writeln!(out, "When some jobs have ended: {}", command("retry", folder))?;
    } else {
        writeln!(out, "Nothing needs a retry.")?;
    }
    Ok(answer)
}

fn write_status(status: &Status, folder: &Path, out: &mut Output) -> Result<Answer> {
    let answer = Answer::from(!status.needs_retry);
    if out.is_json() {
        out.json(status)?;
        return Ok(answer);
    }
    let total: usize = status.shards.values().map(Vec::len).sum();
    for (state, shards) in &status.shards {
        writeln!(out, "{:>14}  {} of {total}: {}", state.name(), shards.len(), ranges(shards))?;
    }
    writeln!(out, "{:>14}  {}, into {}", "merge", status.merge.name(), status.catalogue.display())?;
    for log in &status.logs {
        writeln!(out, "See {}.", log.display())?;
    }
    if status.needs_retry {
        writeln!(out, "To resume: {}", command("retry", folder))?;
    }
    write!(out, "{}", status.summary.as_deref().unwrap_or_default())?;
    Ok(answer)
}
