//! The folder of a cluster run: its scripts, and the record of the jobs submitted.
//!
//! Only a shard's own job and the merge open its catalogue. Everyone else looks at marker files.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{MAX_SHARDS, Script, command, slurm};
use crate::{Error, Result};

pub const SHARD_SCRIPT: &str = "shard.sh";
pub const MERGE_SCRIPT: &str = "merge.sh";
const RECORD: &str = "jobs.json";
const LOCK: &str = "submit.lock";

/// A job array, whose task t does shard `first` + t.
#[derive(Serialize, Deserialize)]
pub struct Array {
    pub job: u64,
    pub first: u32,
    pub tasks: Vec<u32>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Folder {
    #[serde(skip)]
    pub path: PathBuf,
    pub shards: u32,
    pub catalogue: PathBuf,
    /// Oldest first, so the last that holds a shard is its latest try.
    pub arrays: Vec<Array>,
    pub merge_job: Option<u64>,
    /// Where all those jobs are, if not on the local cluster.
    pub cluster: Option<String>,
}

impl Folder {
    pub fn create(
        path: &Path,
        shards: u32,
        catalogue: &Path,
        scripts: &[Script],
    ) -> Result<Folder> {
        let (catalogue, shown) = (catalogue.to_owned(), path.display());
        let folder = Folder { path: path.to_owned(), shards, catalogue, ..Folder::default() };
        fs::create_dir_all(path).map_err(Error::file("make", path))?;
        if folder.file(RECORD).exists() {
            let status = command("status", path);
            return Err(Error::refused(format!(
                "{shown} holds a run already; see `{status}`, or choose another --dir"
            )));
        }
        if fs::read_dir(path).map_err(Error::file("read", path))?.next().is_some() {
            return Err(Error::refused(format!("{shown} is not empty; choose another --dir")));
        }
        for Script { file, script } in scripts {
            fs::write(file, script).map_err(Error::file("write in", path))?;
        }
        folder.save()?;
        Ok(folder)
    }

    /// Undoes [`create`](Self::create).
    pub fn abandon(self) {
        for name in [RECORD, SHARD_SCRIPT, MERGE_SCRIPT, LOCK] {
            // What is left makes the next submission ask for another folder, which does no harm.
            let _ = fs::remove_file(self.file(name));
        }
    }

    pub fn open(path: &Path) -> Result<Folder> {
        let path = std::path::absolute(path)?;
        let file = path.join(RECORD);
        let text = fs::read_to_string(&file).map_err(|cause| {
            let path = path.display();
            Error::refused(format!(
                "{path} holds no cluster run; name its folder with --dir: {cause}"
            ))
        })?;
        let damaged = || Error::refused(format!("{} is damaged", file.display()));
        let record: serde_json::Value = serde_json::from_str(&text).map_err(|_| damaged())?;
        let folder = Folder::deserialize(&record).ok().filter(Folder::is_sound);
        let mut folder = Folder { path, ..folder.ok_or_else(damaged)? };
        if record.get("cluster").is_none() {
            // The first release did not record it.
            let mut options = folder.directives(SHARD_SCRIPT).unwrap_or_default();
            folder.cluster =
                slurm::clusters_in_environment().or_else(|| slurm::take_clusters(&mut options));
        }
        Ok(folder)
    }

    fn is_sound(&self) -> bool {
        let fits = |Array { first, tasks, .. }: &Array| {
            *first > 0 && tasks.iter().all(|task| task.saturating_add(*first) <= self.shards)
        };
        self.shards <= MAX_SHARDS && self.arrays.iter().all(fits)
    }

    /// Replaces the record in one step.
    pub fn save(&self) -> Result<()> {
        let (draft, record) = (self.file("jobs.new"), self.file(RECORD));
        let write = || {
            fs::write(&draft, serde_json::to_string(self)? + "\n")?;
            fs::rename(&draft, &record)
        };
        write().map_err(Error::file("write", &record))
    }

    /// Keeps two submissions from starting one shard twice, where the file system has locks.
    pub fn lock(&self) -> Result<File> {
        let file = File::create(self.file(LOCK)).map_err(Error::file("write in", &self.path))?;
        if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            let path = self.path.display();
            return Err(Error::refused(format!(
                "another command is submitting the jobs of {path}"
            )));
        }
        Ok(file)
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// The options in a script as it now stands, since the user may edit it.
    pub fn directives(&self, script: &str) -> Result<Vec<String>> {
        let text = fs::read(self.file(script)).map_err(Error::file("read", self.file(script)))?;
        Ok(slurm::directives(&String::from_utf8_lossy(&text)))
    }

    pub fn is_done(&self, shard: u32) -> bool {
        ["done", "db"].iter().all(|ending| self.file(&format!("shard-{shard}.{ending}")).exists())
    }

    pub fn is_merged(&self) -> bool {
        self.file("merge.done").exists()
    }
}
