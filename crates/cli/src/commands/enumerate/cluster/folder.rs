//! The folder of a cluster run: its scripts, and the record of the jobs submitted.
//!
//! A shard's catalogue is opened only by the job that writes it, and then by the merge. Everyone
//! else looks at marker files, so no SQLite file is shared over a network file system.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use serde_json::{Value, json};

pub const SHARD_SCRIPT: &str = "shard.sh";
pub const MERGE_SCRIPT: &str = "merge.sh";
const RECORD: &str = "jobs.json";
const LOCK: &str = "submit.lock";

/// A job array, whose task t does shard `first` + t.
pub struct Array {
    pub job: u64,
    pub first: u32,
    pub tasks: Vec<u32>,
}

pub struct Folder {
    path: PathBuf,
    pub shards: u32,
    pub target: PathBuf,
    /// Oldest first, so the last that holds a shard is its latest try.
    pub arrays: Vec<Array>,
    pub merge_job: Option<u64>,
}

impl Folder {
    pub fn create(
        path: &Path,
        shards: u32,
        target: &Path,
        scripts: &[(&str, String)],
    ) -> Result<Folder> {
        let folder = Folder {
            path: path.to_owned(),
            shards,
            target: target.to_owned(),
            arrays: Vec::new(),
            merge_job: None,
        };
        fs::create_dir_all(path).with_context(|| format!("cannot make {}", path.display()))?;
        ensure!(
            !folder.file(RECORD).exists(),
            "{} holds a run already; see `{}`, or choose another --dir",
            path.display(),
            folder.command("status")
        );
        ensure!(
            fs::read_dir(path)?.next().is_none(),
            "{} is not empty; choose another --dir",
            path.display()
        );
        for (name, text) in scripts {
            fs::write(folder.file(name), text)
                .with_context(|| format!("cannot write in {}", path.display()))?;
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
        let text = fs::read_to_string(&file).with_context(|| {
            format!("{} holds no cluster run; name its folder with --dir", path.display())
        })?;
        let small =
            |value: &Value| u32::try_from(value.as_u64()?).ok().filter(|&number| number <= 1 << 16);
        let array = |array: &Value| {
            let tasks = array["tasks"].as_array()?.iter().map(small).collect::<Option<_>>()?;
            Some(Array {
                job: array["job"].as_u64()?,
                first: small(&array["first"]).filter(|&first| first > 0)?,
                tasks,
            })
        };
        let read = |record: Value| {
            Some(Folder {
                path,
                shards: small(&record["shards"])?,
                target: record["catalogue"].as_str()?.into(),
                arrays: record["arrays"].as_array()?.iter().map(array).collect::<Option<_>>()?,
                merge_job: record["merge_job"].as_u64(),
            })
        };
        serde_json::from_str(&text)
            .ok()
            .and_then(read)
            .with_context(|| format!("{} is damaged", file.display()))
    }

    /// Replaces the record in one step.
    pub fn save(&self) -> Result<()> {
        let array =
            |array: &Array| json!({ "job": array.job, "first": array.first, "tasks": array.tasks });
        let record = json!({
            "shards": self.shards,
            "catalogue": self.target.to_string_lossy(),
            "arrays": self.arrays.iter().map(array).collect::<Vec<_>>(),
            "merge_job": self.merge_job,
        });
        let draft = self.file("jobs.new");
        let saved = fs::write(&draft, format!("{record}\n"))
            .and_then(|()| fs::rename(&draft, self.file(RECORD)));
        saved.with_context(|| format!("cannot write {}", self.file(RECORD).display()))
    }

    /// Keeps two submissions from starting one shard twice, where the file system has locks.
    pub fn lock(&self) -> Result<File> {
        let file = File::create(self.file(LOCK))
            .with_context(|| format!("cannot write in {}", self.path.display()))?;
        let is_taken = matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock));
        ensure!(!is_taken, "another command is submitting the jobs of {}", self.path.display());
        Ok(file)
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn is_done(&self, shard: u32) -> bool {
        ["done", "db"].iter().all(|ending| self.file(&format!("shard-{shard}.{ending}")).exists())
    }

    pub fn is_merged(&self) -> bool {
        self.file("merge.done").exists()
    }

    /// What the merge printed, once it is done.
    pub fn merge_summary(&self) -> Option<String> {
        fs::read_to_string(self.file("merge.done")).ok()
    }

    /// A `cluster` command on this folder, which a person can paste.
    pub fn command(&self, name: &str) -> String {
        format!(
            "semicat cluster {name} --dir {}",
            shlex::try_quote(&self.path.to_string_lossy()).unwrap_or_default()
        )
    }
}
