//! Slurm, through its commands.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context as _, Result, bail, ensure};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Slurm")]
pub struct Resources {
    /// The partition
    #[arg(long, value_name = "NAME", value_parser = word)]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME", value_parser = word)]
    account: Option<String>,
    /// The time limit of each job, such as 4:00:00
    #[arg(long, value_name = "TIME", value_parser = word)]
    time: Option<String>,
    /// The memory of each job, such as 2G
    #[arg(long, visible_alias = "memory", value_name = "SIZE", value_parser = word)]
    mem: Option<String>,
    /// The cores of each job [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    cpus_per_task: Option<u32>,
    /// Another option for sbatch, as in --sbatch=--qos=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, value_parser = option)]
    sbatch: Vec<String>,
}

/// Text that cannot end or split an #SBATCH line.
fn word(text: &str) -> Result<String, String> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_.,:=@/+%&|[]*".contains(c);
    match text.chars().find(|&c| !is_plain(c)) {
        _ if text.is_empty() => Err("expected a value".to_owned()),
        Some(stray) => Err(format!("{stray:?} cannot be part of a Slurm option")),
        None => Ok(text.to_owned()),
    }
}

fn option(text: &str) -> Result<String, String> {
    if text.starts_with("--") {
        word(text)
    } else {
        Err("expected a long option, such as --qos=long".to_owned())
    }
}

impl Resources {
    /// As options of sbatch.
    pub fn options(&self) -> Vec<String> {
        let cpus = self.cpus_per_task.map(|cpus| cpus.to_string());
        let named = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.mem),
            ("cpus-per-task", &cpus),
        ];
        let given = named
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        given.chain(self.sbatch.iter().cloned()).collect()
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Done,
    Running,
    Waiting,
    /// Out of the queue with its work unfinished, for this reason.
    Stopped(String),
}

impl State {
    fn from_slurm(code: &str) -> State {
        let stopped = |reason: &str| State::Stopped(reason.to_owned());
        match code {
            "TIMEOUT" | "DEADLINE" => stopped("timed out"),
            "PREEMPTED" => stopped("pre-empted"),
            "CANCELLED" | "REVOKED" => stopped("cancelled"),
            "OUT_OF_MEMORY" => stopped("out of memory"),
            "FAILED" | "NODE_FAIL" | "BOOT_FAIL" => stopped("failed"),
            // Only a marker file shows that the work was done.
            "COMPLETED" => stopped("stopped"),
            "PENDING" | "REQUEUED" | "REQUEUE_HOLD" | "SUSPENDED" => State::Waiting,
            // A state that is not known to be final must not lead to a second copy of the job.
            _ => State::Running,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            State::Done => "done",
            State::Running => "running",
            State::Waiting => "waiting",
            State::Stopped(reason) => reason,
        }
    }

    pub fn is_live(&self) -> bool {
        matches!(self, State::Running | State::Waiting)
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self, State::Stopped(_))
    }
}

fn call(program: &str, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<String> {
    let mut command = Command::new(program);
    // A user's default filters for squeue would hide jobs that are still running.
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("SQUEUE_"))
    {
        command.env_remove(name);
    }
    let output = match command.args(arguments).stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!(
                "{program} was not found; run this where Slurm is installed, or see the scripts with --dry-run"
            )
        }
        output => output.with_context(|| format!("cannot run {program}"))?,
    };
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The most tasks that this site allows in one array, when they are numbered from 0.
pub fn array_limit() -> Result<u32> {
    let configuration = call("scontrol", ["show", "config"])?;
    let words = || {
        configuration
            .split(|c: char| c.is_whitespace() || matches!(c, '=' | ','))
            .filter(|word| !word.is_empty())
    };
    let setting = |name: &str| words().skip_while(|word| *word != name).nth(1)?.parse::<u32>().ok();
    let size = setting("MaxArraySize").context("`scontrol show config` gives no MaxArraySize")?;
    let limit = size.min(setting("max_array_tasks").unwrap_or(size));
    ensure!(
        limit > 0,
        "this site allows no job arrays; run `semicat enumerate --shard I/K` in jobs of your own"
    );
    Ok(limit)
}

/// Returns the number of the job.
pub fn submit(options: &[String], script: &Path, arguments: &[String]) -> Result<u64> {
    let options =
        ["--parsable"].into_iter().chain(options.iter().map(String::as_str)).map(OsStr::new);
    let reply = call(
        "sbatch",
        options.chain([script.as_os_str()]).chain(arguments.iter().map(OsStr::new)),
    )?;
    let job = reply.lines().rev().find_map(|line| line.split(';').next()?.trim().parse().ok());
    job.with_context(|| format!("sbatch named no job, but said {reply:?}"))
}

pub fn cancel(job: u64) -> Result<()> {
    call("scancel", [job.to_string()]).map(drop)
}

/// The state of each task of these jobs that Slurm still remembers. A plain job has no task.
pub fn states(jobs: &[u64]) -> Result<BTreeMap<(u64, Option<u32>), State>> {
    if jobs.is_empty() {
        return Ok(BTreeMap::new());
    }
    // The queue forgets a job minutes after its end. Accounting does not, but is optional.
    let list = jobs.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
    let past = call(
        "sacct",
        ["--noheader", "--allocations", "--parsable2", "--format=JobID,State", "--jobs", &list],
    )
    .unwrap_or_default();
    let present = call(
        "squeue",
        ["--noheader", "--me", "--all", "--array", "--states=all", "--format=%i|%T"],
    )?;
    let read = |line: &str| {
        let (id, state) = line.trim().split_once('|')?;
        let (job, task) = match id.split_once('_') {
            Some((job, task)) => (job, Some(task.parse().ok()?)),
            None => (id, None),
        };
        Some(((job.parse().ok()?, task), State::from_slurm(state.split(' ').next()?)))
    };
    let past = past.lines().filter_map(read).filter(|(_, state)| state.is_stopped());
    Ok(past.chain(present.lines().filter_map(read)).collect())
}
