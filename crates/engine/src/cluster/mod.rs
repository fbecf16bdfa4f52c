//! An enumeration as a Slurm job array of shards, and a job that merges them.

mod folder;
mod launch;
mod script;
mod slurm;
mod status;

use std::path::{Path, PathBuf};

use semicat_catalogue::Catalogue;
use serde::Serialize;

pub use script::Resources;
pub use status::{State, Status};

use crate::enumerate::Enumeration;
use crate::error::At;
use crate::{Engine, Error, Result};
use folder::{Folder, MERGE_SCRIPT, SHARD_SCRIPT};
use launch::launch;

const MAX_SHARDS: u32 = 1 << 16;

/// How an enumeration is spread over a cluster. Every node must see each path here.
///
/// ```
/// let mut options = semicat_engine::cluster::ClusterOptions::default();
/// (options.shards, options.folder) = (64, "order-9".into());
/// options.resources.time = Some("2:00:00".into());
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClusterOptions {
    /// The number of shards, from 1 to 65,536.
    pub shards: u32,
    /// For scripts, logs and shards. They are merged into the engine's catalogue or, if that is the
    /// default one, into `merged.db` here.
    pub folder: PathBuf,
    /// What to ask of Slurm.
    pub resources: Resources,
    /// The `semicat` program that the jobs run. At first it is looked for on their `PATH`.
    pub program: PathBuf,
    /// Plugin files for it to load.
    pub plugins: Vec<PathBuf>,
}

impl Default for ClusterOptions {
    fn default() -> Self {
        ClusterOptions {
            shards: 1,
            folder: "semicat-cluster".into(),
            resources: Resources::default(),
            program: "semicat".into(),
            plugins: Vec::new(),
        }
    }
}

/// A script for sbatch.
///
/// ```
/// use semicat_engine::{Engine, enumerate::Enumeration};
///
/// let request = Enumeration::semigroups(5..=5);
/// let [shard, _merge] = Engine::temporary()?.cluster_scripts(&request, &Default::default())?;
/// assert!(shard.script.contains("--order=5"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Script {
    /// Where it would be written.
    #[serde(serialize_with = "crate::json::path")]
    pub file: PathBuf,
    /// Its text.
    pub script: String,
}

/// What was handed to Slurm.
///
/// ```
/// match semicat_engine::Engine::temporary()?.cluster_retry("order-9", &Default::default()) {
///     Ok(submitted) => println!("shards {:?} as {:?}", submitted.shards, submitted.jobs),
///     Err(error) => assert!(error.to_string().contains("holds no cluster run")),
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Submitted {
    /// The shards.
    pub shards: Vec<u32>,
    /// The job arrays that hold them.
    pub jobs: Vec<u64>,
    /// The job that will merge them.
    pub merge_job: Option<u64>,
    /// The shards that would have passed the site's limit on queued jobs.
    pub held_back: Vec<u32>,
    /// Whether that limit kept out any shard, or the merge.
    pub needs_retry: bool,
    /// What the shards will be merged into.
    #[serde(skip)]
    pub catalogue: PathBuf,
}

impl Engine {
    /// The scripts of a shard and of the merge. Nothing is written, and Slurm is not needed.
    pub fn cluster_scripts(
        &self,
        request: &Enumeration,
        options: &ClusterOptions,
    ) -> Result<[Script; 2]> {
        if request.shard.is_some() || request.limit.is_some() || request.list {
            return Err(Error::refused("a cluster run cannot be one shard, have a limit, or list"));
        }
        if !(1..=MAX_SHARDS).contains(&options.shards) {
            return Err(Error::refused("a cluster run has 1 to 65,536 shards"));
        }
        // Whatever is wrong with the request is found here, and not by every shard after a wait.
        self.check_enumeration(request)?;
        let (folder, target) = self.cluster_paths(options)?;
        let run = script::Run { engine: self, request, options, folder: &folder, target: &target };
        Ok([
            Script { file: folder.join(SHARD_SCRIPT), script: run.shard_script()? },
            Script { file: folder.join(MERGE_SCRIPT), script: run.merge_script()? },
        ])
    }

    /// Writes the scripts into a new folder, and submits as many jobs as the site will take.
    pub fn cluster_submit(
        &self,
        request: &Enumeration,
        options: &ClusterOptions,
    ) -> Result<Submitted> {
        let scripts = self.cluster_scripts(request, options)?;
        let (path, target) = self.cluster_paths(options)?;
        if target.exists() {
            Catalogue::open_read_only(&target).at(target.display())?;
        }
        self.clone().with_catalogue(&target).check_room_for_shards(request, &path)?;
        let mut folder = Folder::create(&path, options.shards, &target, &scripts)?;
        let _lock = folder.lock()?;
        let launched = launch(&mut folder, Vec::new());
        if launched.is_err() && folder.arrays.is_empty() {
            // Nothing was accepted, so the corrected command may use the folder again.
            folder.abandon();
            return launched;
        }
        launched.at("not all jobs were submitted; `semicat cluster retry` submits the rest")
    }

    /// Submits each shard that is neither done nor in the queue, and a new merge. `resources`
    /// override those in the scripts.
    pub fn cluster_retry(
        &self,
        folder: impl AsRef<Path>,
        resources: &Resources,
    ) -> Result<Submitted> {
        let _lock = Folder::open(folder.as_ref())?.lock()?;
        launch(&mut Folder::open(folder.as_ref())?, resources.options()?)
    }

    /// The run's folder, and the catalogue that the shards are merged into.
    fn cluster_paths(&self, options: &ClusterOptions) -> Result<(PathBuf, PathBuf)> {
        let folder = std::path::absolute(&options.folder)?;
        let target =
            if self.is_default() { folder.join("merged.db") } else { self.catalogue_path()? };
        Ok((folder, std::path::absolute(target)?))
    }
}

/// Increasing numbers, as in `1-3,7`.
#[doc(hidden)]
pub fn ranges(numbers: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a.checked_add(1) == Some(*b)).map(range).collect::<Vec<_>>().join(",")
}

/// A `cluster` command on this folder, which a person can paste.
#[doc(hidden)]
pub fn command(name: &str, folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let folder = folder.to_string_lossy();
    format!("semicat cluster {name} --dir {}", shlex::try_quote(&folder).unwrap_or_default())
}
