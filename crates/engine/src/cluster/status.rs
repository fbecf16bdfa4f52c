//! How the shards and the merge of a run stand.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use super::folder::{Array, Folder};
use super::slurm::{self, Task};
use crate::{Engine, Result};

/// How a shard or the merge stands.
///
/// ```
/// use semicat_engine::cluster::State;
///
/// assert!(State::TimedOut.is_stopped() && !State::Waiting.is_stopped());
/// assert_eq!(State::TimedOut.name(), "timed out");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum State {
    /// Its work is finished.
    Done,
    /// It is on a node.
    Running,
    /// It is in the queue.
    Waiting,
    /// Someone cancelled it.
    Cancelled,
    /// It or its node failed.
    Failed,
    /// Slurm has not been given it.
    NotSubmitted,
    /// It passed its memory limit.
    OutOfMemory,
    /// It gave way to another job.
    PreEmpted,
    /// It is unfinished, and Slurm does not say why.
    Stopped,
    /// It passed its time limit.
    TimedOut,
}

impl State {
    /// The state in a word or two.
    pub fn name(self) -> &'static str {
        match self {
            State::Done => "done",
            State::Running => "running",
            State::Waiting => "waiting",
            State::Cancelled => "cancelled",
            State::Failed => "failed",
            State::NotSubmitted => "not submitted",
            State::OutOfMemory => "out of memory",
            State::PreEmpted => "pre-empted",
            State::Stopped => "stopped",
            State::TimedOut => "timed out",
        }
    }

    pub(super) fn is_live(self) -> bool {
        matches!(self, State::Running | State::Waiting)
    }

    /// Whether it needs a retry.
    pub fn is_stopped(self) -> bool {
        self != State::Done && !self.is_live()
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// How a whole run stands.
///
/// ```
/// match semicat_engine::Engine::temporary()?.cluster_status("order-9") {
///     Ok(status) => println!("{:?}, merge {}", status.shards, status.merge.name()),
///     Err(error) => assert!(error.to_string().contains("holds no cluster run")),
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// The shards in each state.
    pub shards: BTreeMap<State, Vec<u32>>,
    /// The job that merges them.
    pub merge: State,
    /// Whether the merge is done.
    pub complete: bool,
    /// Whether anything is stopped.
    pub needs_retry: bool,
    /// What the shards are merged into.
    #[serde(serialize_with = "crate::json::path")]
    pub catalogue: PathBuf,
    /// Our log and Slurm's, where they exist, of the first job that is stopped.
    #[serde(skip)]
    pub logs: Vec<PathBuf>,
    /// What the merge printed, once it is done.
    #[serde(skip)]
    pub summary: Option<String>,
}

impl Engine {
    /// Asks Slurm how the run in `folder` stands.
    pub fn cluster_status(&self, folder: impl AsRef<Path>) -> Result<Status> {
        let folder = Folder::open(folder.as_ref())?;
        let standing = Standing::of(&folder)?;
        let mut shards: BTreeMap<State, Vec<u32>> = BTreeMap::new();
        for (&shard, &(state, _)) in &standing.shards {
            shards.entry(state).or_default().push(shard);
        }
        let stopped = standing.shards.iter().find(|(_, (state, _))| state.is_stopped());
        let (ours, task) = match stopped {
            Some((shard, &(_, task))) => (format!("shard-{shard}.log"), task),
            None => ("merge.log".to_owned(), folder.merge_job.map(|job| (job, None))),
        };
        let slurms = task.map(|task| match task {
            (job, Some(task)) => format!("slurm-{job}_{task}.log"),
            (job, None) => format!("slurm-{job}.log"),
        });
        let needs_retry = stopped.is_some() || standing.merge.is_stopped();
        let logs = [ours].into_iter().chain(slurms).map(|name| folder.file(&name));
        Ok(Status {
            shards,
            merge: standing.merge,
            complete: standing.merge == State::Done,
            needs_retry,
            logs: logs.filter(|log| needs_retry && log.exists()).collect(),
            summary: std::fs::read_to_string(folder.file("merge.done")).ok(),
            catalogue: folder.catalogue,
        })
    }
}

pub(super) struct Standing {
    /// Each shard's state, and its latest try.
    pub shards: BTreeMap<u32, (State, Option<Task>)>,
    pub merge: State,
    /// The arrays that still have a task in the queue.
    pub live_arrays: Vec<u64>,
}

impl Standing {
    pub fn of(folder: &Folder) -> Result<Standing> {
        let jobs = folder.arrays.iter().map(|array| array.job).chain(folder.merge_job);
        let jobs: Vec<u64> = jobs.filter(|_| !folder.is_merged()).collect();
        // Slurm is asked first: a job that has left its queue has left its files.
        let states = slurm::states(folder.cluster.as_deref(), &jobs)?;
        let state = |task: Task| states.get(&task).copied().unwrap_or(State::Stopped);
        let mut shards: BTreeMap<_, _> =
            (1..=folder.shards).map(|shard| (shard, (State::NotSubmitted, None))).collect();
        let mut live_arrays = Vec::new();
        for &Array { job, first, ref tasks } in &folder.arrays {
            for &task in tasks {
                shards.insert(first + task, (state((job, Some(task))), Some((job, Some(task)))));
            }
            if tasks.iter().any(|&task| state((job, Some(task))).is_live()) {
                live_arrays.push(job);
            }
        }
        let is_merged = folder.is_merged();
        for (&shard, (state, _)) in &mut shards {
            if is_merged || folder.is_done(shard) {
                *state = State::Done;
            }
        }
        let merge = match folder.merge_job {
            _ if is_merged => State::Done,
            Some(job) => state((job, None)),
            None => State::NotSubmitted,
        };
        Ok(Standing { shards, merge, live_arrays })
    }
}
