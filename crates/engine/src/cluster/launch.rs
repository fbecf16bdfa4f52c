//! Submits each shard that is neither done nor in the queue, and a merge to follow them.

use std::path::Path;

use super::folder::{Array, Folder, MERGE_SCRIPT, SHARD_SCRIPT};
use super::slurm::{self, Reply};
use super::status::Standing;
use super::{Submitted, ranges};
use crate::{Error, Result};

/// `options` override those in the scripts.
pub fn launch(folder: &mut Folder, mut options: Vec<String>) -> Result<Submitted> {
    let standing = Standing::of(folder)?;
    let stopped = standing.shards.iter().filter(|(_, (state, _))| state.is_stopped());
    let due: Vec<u32> = stopped.map(|(&shard, _)| shard).collect();
    let mut report = Submitted { catalogue: folder.catalogue.clone(), ..Submitted::default() };
    if due.is_empty() && !standing.merge.is_stopped() {
        return Ok(report);
    }
    let clusters = choose_clusters(folder, &standing, slurm::take_clusters(&mut options))?;
    let limit = slurm::array_limit(clusters.as_deref())?;
    if let Some(job) = folder.merge_job.filter(|_| standing.merge.is_live()) {
        slurm::cancel(folder.cluster.as_deref(), job)?;
    }
    let mut launcher = Launcher { folder, options, clusters, refusal: None };

    // A site does not say how many more jobs it will take, so a refused array is halved.
    let (mut rest, mut most) = (&due[..], due.len());
    while let Some(&lowest) = rest.first().filter(|_| most > 0) {
        let first = (lowest - 1) / limit * limit + 1;
        let tasks = rest.iter().take(most).map(|shard| shard - first);
        let tasks: Vec<u32> = tasks.take_while(|&task| task < limit).collect();
        let array = format!("--array={}", ranges(&tasks));
        let Some(job) = launcher.submit(Some(array), SHARD_SCRIPT, Some(first))? else {
            most = tasks.len() / 2;
            continue;
        };
        rest = &rest[tasks.len()..];
        launcher.folder.arrays.push(Array { job, first, tasks });
        launcher.folder.merge_job = None;
        launcher.folder.save()?;
        report.jobs.push(job);
    }
    (report.shards, report.held_back) = (due[..due.len() - rest.len()].to_vec(), rest.to_vec());

    if rest.is_empty() {
        // The script itself looks for missing shards: `afterok` would wait for ever on an array in
        // which a task failed, even once that shard was retried.
        let awaited: Vec<_> =
            standing.live_arrays.iter().chain(&report.jobs).map(u64::to_string).collect();
        let dependency =
            (!awaited.is_empty()).then(|| format!("--dependency=afterany:{}", awaited.join(":")));
        report.merge_job = launcher.submit(dependency, MERGE_SCRIPT, None)?;
        launcher.folder.merge_job = report.merge_job;
        launcher.folder.save()?;
    }
    report.needs_retry = report.merge_job.is_none();
    match launcher.refusal {
        Some(refusal) if report.needs_retry && report.jobs.is_empty() => Err(refusal.at(
            "you have as many jobs in the queue as this site allows; try again when some have ended",
        )),
        _ => Ok(report),
    }
}

/// Job numbers and dependencies hold within one cluster, so a run moves only while it is idle.
fn choose_clusters(
    folder: &Folder,
    standing: &Standing,
    asked: Option<String>,
) -> Result<Option<String>> {
    let in_script = slurm::take_clusters(&mut folder.directives(SHARD_SCRIPT)?);
    if standing.live_arrays.is_empty() && !standing.merge.is_live() {
        let chosen = asked.or_else(|| folder.cluster.clone()).or(in_script);
        return Ok(chosen.or_else(slurm::clusters_in_environment));
    }
    match asked.or(in_script.filter(|_| folder.cluster.is_none())) {
        Some(other) if !other.split(',').any(|name| Some(name) == folder.cluster.as_deref()) => {
            let ours = folder.cluster.as_deref().unwrap_or("the local cluster");
            Err(Error::refused(format!(
                "this run has jobs in the queue of {ours}, so it cannot move to {other} yet"
            )))
        }
        _ => Ok(folder.cluster.clone()),
    }
}

/// Slurm reads a log's whole path as a pattern, and fails a job whose log it cannot open. A % can
/// be escaped, but a backslash cannot.
fn log_pattern(folder: &Path, rest: &str) -> String {
    match folder.display().to_string().replace('%', "%%") {
        folder if folder.contains('\\') => "/dev/null".to_owned(),
        folder => format!("{folder}/slurm-{rest}"),
    }
}

struct Launcher<'a> {
    folder: &'a mut Folder,
    options: Vec<String>,
    /// Those to choose from, and after the first job the one that was chosen.
    clusters: Option<String>,
    /// What Slurm last said of its limit on jobs.
    refusal: Option<Error>,
}

impl Launcher<'_> {
    /// The job's number, or `None` if it would pass the limit on jobs.
    fn submit(
        &mut self,
        option: Option<String>,
        script: &str,
        argument: Option<u32>,
    ) -> Result<Option<u64>> {
        let mut line = self.folder.directives(script)?;
        for option in &mut line {
            if let Some(rest) = option.strip_prefix("--output=slurm-") {
                *option = format!("--output={}", log_pattern(&self.folder.path, rest));
            }
        }
        slurm::take_clusters(&mut line);
        line.extend(self.options.iter().cloned().chain(option));
        line.push(self.folder.file(script).display().to_string());
        line.extend(argument.map(|first| first.to_string()));
        match slurm::submit(self.clusters.as_deref(), &line)? {
            Reply::Accepted(job, cluster) => {
                let Folder { cluster: ours, arrays, .. } = &mut *self.folder;
                if cluster != *ours && (self.clusters != *ours || arrays.is_empty()) {
                    // The old numbers would name other people's jobs there.
                    arrays.clear();
                    *ours = cluster;
                }
                self.clusters = ours.clone();
                Ok(Some(job))
            }
            Reply::OverLimit(refusal) => {
                self.refusal = Some(refusal);
                Ok(None)
            }
        }
    }
}
