//! Slurm, through its commands.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::ErrorKind;
use std::process::{Command, Stdio};

use super::State;
use crate::{Error, Result};

/// A job, and the task if it is an array.
pub type Task = (u64, Option<u32>);

/// Variables that would hide our jobs, send a command elsewhere, or change what a job is.
const MEDDLING: [&str; 8] = [
    "SQUEUE_",
    "SACCT_",
    "SCANCEL_",
    "SLURM_CLUSTERS",
    "SBATCH_CLUSTERS",
    "SBATCH_ARRAY_INX",
    "SBATCH_ERROR",
    "SBATCH_WAIT=",
];

/// Runs a command on the named clusters, or else on the local one.
fn call(program: &str, clusters: Option<&str>, arguments: &[impl AsRef<OsStr>]) -> Result<String> {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        if MEDDLING.iter().any(|start| format!("{}=", name.display()).starts_with(start)) {
            command.env_remove(name);
        }
    }
    // Otherwise a long list of tasks is cut short.
    command.env("SLURM_BITSTR_LEN", "0").args(clusters.map(|name| format!("--clusters={name}")));
    let output = match command.args(arguments).stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(Error::refused(format!(
                "{program} was not found; run this where Slurm is installed, or see the scripts with --dry-run"
            )));
        }
        output => output.map_err(Error::file("run", program))?,
    };
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::refused(format!("{program} failed: {}", said.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The options in a script's `#SBATCH` lines. `SBATCH_*` variables override those lines but not
/// the command line, so they are repeated there.
pub fn directives(script: &str) -> Vec<String> {
    let is_header = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let lines = script.lines().take_while(is_header);
    lines.filter_map(|line| shlex::split(line.strip_prefix("#SBATCH")?)).flatten().collect()
}

/// Takes the choice of clusters out of the options of sbatch. The last one counts.
pub fn take_clusters(options: &mut Vec<String>) -> Option<String> {
    let (mut clusters, mut words) = (None, std::mem::take(options).into_iter());
    while let Some(word) = words.next() {
        let joined =
            ["--clusters=", "--cluster=", "-M"].iter().find_map(|it| word.strip_prefix(it));
        match joined {
            _ if ["--clusters", "--cluster", "-M"].contains(&word.as_str()) => {
                clusters = words.next();
            }
            Some(names) => clusters = Some(names.to_owned()),
            None => options.push(word),
        }
    }
    clusters
}

pub fn clusters_in_environment() -> Option<String> {
    let read = |name| std::env::var(name).ok().filter(|names| !names.is_empty());
    read("SBATCH_CLUSTERS").or_else(|| read("SLURM_CLUSTERS"))
}

/// The most tasks that each of the clusters allows in one array, when they are numbered from 0.
pub fn array_limit(clusters: Option<&str>) -> Result<u32> {
    if let Some((first, rest)) = clusters.and_then(|names| names.split_once(',')) {
        return Ok(array_limit(Some(first))?.min(array_limit(Some(rest))?));
    }
    let configuration = call("scontrol", clusters.filter(|&it| it != "all"), &["show", "config"])?;
    let words = || {
        configuration
            .split(|c: char| c.is_whitespace() || matches!(c, '=' | ','))
            .filter(|word| !word.is_empty())
    };
    let setting = |name: &str| words().skip_while(|word| *word != name).nth(1)?.parse::<u32>().ok();
    match setting("MaxArraySize").map(|size| size.min(setting("max_array_tasks").unwrap_or(size))) {
        None => Err(Error::refused("`scontrol show config` gives no MaxArraySize")),
        Some(0) => Err(Error::refused(
            "this site allows no job arrays; run `semicat enumerate --shard I/K` in jobs of your own",
        )),
        Some(limit) => Ok(limit),
    }
}

pub enum Reply {
    /// The job, and its cluster if any were named.
    Accepted(u64, Option<String>),
    /// The user may not have so many jobs in the queue, where each task of an array counts.
    OverLimit(Error),
}

pub fn submit(clusters: Option<&str>, arguments: &[String]) -> Result<Reply> {
    let reply = match call("sbatch", clusters, &[&["--parsable".to_owned()], arguments].concat()) {
        // AssocMaxSubmitJobLimit, QOSMaxSubmitJobPerUserLimit and their kin.
        Err(error) if error.to_string().contains("SubmitJob") => {
            return Ok(Reply::OverLimit(error));
        }
        reply => reply?,
    };
    let accepted = reply.lines().rev().find_map(|line| {
        let mut parts = line.trim().split(';');
        let job = parts.next()?.parse().ok()?;
        Some(Reply::Accepted(job, parts.next().or(clusters).map(str::to_owned)))
    });
    accepted.ok_or_else(|| Error::refused(format!("sbatch named no job, but said {reply:?}")))
}

pub fn cancel(cluster: Option<&str>, job: u64) -> Result<()> {
    call("scancel", cluster, &[job.to_string()]).map(drop)
}

/// The state of each task of these jobs that Slurm still remembers.
pub fn states(cluster: Option<&str>, jobs: &[u64]) -> Result<BTreeMap<Task, State>> {
    if jobs.is_empty() {
        return Ok(BTreeMap::new());
    }
    // The queue forgets a job minutes after its end. Accounting does not, but is optional.
    let list = jobs.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
    let past =
        ["--noheader", "--allocations", "--parsable2", "--format=JobID,State", "--jobs", &list];
    let past = call("sacct", cluster, &past).unwrap_or_default();
    let present = ["--noheader", "--me", "--all", "--array", "--states=all", "--format=%i|%T"];
    let present = call("squeue", cluster, &present)?;
    let past = past.lines().filter_map(tasks).flatten().filter(|(_, state)| state.is_stopped());
    Ok(past.chain(present.lines().filter_map(tasks).flatten()).collect())
}

/// Reads `7|FAILED`, `7_1|RUNNING`, or `7_[2-4,6%2]|CANCELLED by 0` for tasks that never started.
fn tasks(line: &str) -> Option<Vec<(Task, State)>> {
    let (id, code) = line.trim().split_once('|')?;
    let state = state(code.split(' ').next()?);
    let Some((job, list)) = id.split_once('_') else {
        return Some(vec![((id.parse().ok()?, None), state)]);
    };
    let (job, mut tasks) = (job.parse().ok()?, Vec::new());
    for range in list.trim_matches(['[', ']']).split('%').next()?.split(',') {
        let (range, step) = range.split_once(':').unwrap_or((range, "1"));
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let [first, last, step] = [first, last, step].map(|it| it.parse::<u16>().ok());
        let range = (first?..=last?).step_by(step?.max(1).into());
        tasks.extend(range.map(|task| ((job, Some(task.into())), state)));
    }
    Some(tasks)
}

fn state(code: &str) -> State {
    match code {
        "TIMEOUT" | "DEADLINE" => State::TimedOut,
        "PREEMPTED" => State::PreEmpted,
        "CANCELLED" | "REVOKED" => State::Cancelled,
        "OUT_OF_MEMORY" => State::OutOfMemory,
        "FAILED" | "NODE_FAIL" | "BOOT_FAIL" => State::Failed,
        // Only a marker file shows that the work was done.
        "COMPLETED" => State::Stopped,
        "PENDING" | "REQUEUED" | "REQUEUE_HOLD" | "SUSPENDED" => State::Waiting,
        // A state that is not known to be final must not lead to a second copy of the job.
        _ => State::Running,
    }
}
