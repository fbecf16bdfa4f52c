//! `cluster`, against stand-ins for Slurm's commands. The scripts that it writes are really run.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::json;

use super::{counts, words};
use crate::scratch::{Run, Scratch};

/// A folder with a name that a shell or Slurm would like to interpret.
const FOLDER: &str = "it's $(touch hit) 100%a";

struct Site(Scratch);

impl Site {
    /// Jobs are numbered from 101, and arrays hold at most three tasks.
    fn new() -> Site {
        let scratch = Scratch::new();
        for (name, body) in [
            ("scontrol", "echo 'MaxArraySize            = 3'"),
            (
                "sbatch",
                r#"[ ! -e full ] || { echo 'queue is full' >&2; exit 1; }
                case "$*" in *--array=*-*\ /*) [ ! -e strict ] || over=1 ;; esac
                [ ! -e strict ] || [ "$(wc -l <submitted)" -lt "$(cat strict)" ] || over=1
                [ -z "$over" ] || { echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; }
                case "$1" in --clusters=*) where=";${1##*[=,]}" ;; esac
                echo "$*" >>submitted; echo "$((100 + $(wc -l <submitted)))$where""#,
            ),
            ("squeue", r#"case "$1" in --clusters=*) cat "queue-${1#*=}" ;; *) cat queue ;; esac"#),
            ("sacct", "cat history"),
            ("scancel", r#"echo "$*" >>cancelled"#),
        ] {
            let name = format!("bin/{name}");
            scratch.write(&name, format!("#!/bin/sh\n{body}\n"));
            std::fs::set_permissions(scratch.path(&name), PermissionsExt::from_mode(0o755))
                .unwrap();
        }
        scratch.write("queue", "");
        Site(scratch)
    }

    fn cluster(&self, arguments: &[&str]) -> Run {
        let path = format!("{}:{}", self.0.path("bin").display(), std::env::var("PATH").unwrap());
        Run::of(
            self.0
                .command(&[&["cluster"], arguments, &["--json", "--dir", FOLDER]].concat())
                .env("PATH", path),
        )
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path(name)).unwrap()
    }

    fn run_script(&self, script: &str, first: u32, task: u32) -> bool {
        let mut command = Command::new("sh");
        command
            .arg(self.0.path(FOLDER).join(script))
            .arg(first.to_string())
            .current_dir(self.0.path(""));
        command.env("SLURM_ARRAY_TASK_ID", task.to_string()).status().unwrap().success()
    }
}

#[test]
fn shards_are_submitted_within_the_limit_retried_and_merged() {
    let site = Site::new();
    let mut submit = words("submit semigroups --order 6 --shards 4 --partition short --time 5:00");
    submit.extend(["--where", "satisfies(\"xy = yx\")\n  and kind = \"semigroup\""]);
    site.cluster(&submit).exiting(0);
    let submitted = site.read("submitted");
    let lines: Vec<&str> = submitted.lines().collect();
    assert!(lines[0].contains("--array=0-2 ") && lines[0].ends_with("shard.sh 1"), "{submitted}");
    assert!(lines[1].contains("--array=0 ") && lines[1].ends_with("shard.sh 4"), "{submitted}");
    assert!(lines[2].contains("--dependency=afterany:101:102 "), "{submitted}");
    assert!(
        site.read(&format!("{FOLDER}/shard.sh"))
            .contains("\n#SBATCH --partition=short\n#SBATCH --time=5:00\n")
    );
    // Only the command line overrides the SBATCH_* variables.
    assert!(lines.iter().all(|line| line.contains(" --partition=short --time=5:00 ")));
    assert!(site.cluster(&submit).exiting(2).stderr.contains("holds a run already"));

    assert!(site.run_script("shard.sh", 1, 0));
    assert!(!site.run_script("merge.sh", 0, 0));
    site.0.write("queue", "101_1|TIMEOUT\n101_2|PREEMPTED\n102_0|RUNNING\n103|PENDING\n");
    let status = &site.cluster(&["status"]).exiting(1).rows()[0];
    assert_eq!(
        status["shards"],
        json!({ "done": [1], "running": [4], "timed out": [2], "pre-empted": [3] })
    );

    assert_eq!(
        site.cluster(&words("retry --time 9:00")).exiting(0).rows()[0]["shards"],
        json!([2, 3])
    );
    assert_eq!(site.read("cancelled"), "103\n");
    let submitted = site.read("submitted");
    assert!(
        submitted.contains("--time=9:00 --array=1-2 ") && submitted.contains("afterany:102:104 "),
        "{submitted}"
    );

    for (first, task) in [(1, 1), (1, 2), (4, 0)] {
        assert!(site.run_script("shard.sh", first, task));
    }
    assert!(site.run_script("merge.sh", 0, 0));
    assert_eq!(site.cluster(&["status"]).exiting(0).rows()[0]["complete"], true);
    assert_eq!(site.cluster(&["retry"]).exiting(0).rows()[0]["merge_job"], json!(null));
    assert_eq!(site.0.count("order = 6 and commutative"), 2143);
    assert!(!site.0.path("hit").exists());
}

#[test]
fn a_partial_table_and_its_flags_reach_the_shards() {
    let site = Site::new();
    site.0.write("table", "0 0\n? ?\n");
    site.cluster(&words("submit semigroups --partial table --count --group-by band --shards 1"))
        .exiting(0);
    site.0.write("table", "");
    assert!(site.run_script("shard.sh", 1, 0));
    let row = serde_json::from_str(&site.read(&format!("{FOLDER}/shard-1.done"))).unwrap();
    assert_eq!(counts(&row), [3, 3, 3]);
    assert_eq!(row["groups"]["band"][1], json!({ "value": true, "count": 2 }));
}

#[test]
fn nothing_is_left_by_a_dry_run_a_bad_request_or_a_refusal() {
    let site = Site::new();
    let submit = |more: &[&str]| {
        site.cluster(&[&words("submit semigroups --order 4 --shards 2"), more].concat())
    };
    assert_eq!(submit(&["--dry-run"]).exiting(0).rows().len(), 2);
    submit(&["--where", "no_such_field"]).exiting(2);
    submit(&["--partition", "a\ntouch hit"]).exiting(2);
    submit(&["--limit", "1"]).exiting(2);
    assert!(!site.0.path(FOLDER).exists() && !site.0.path("submitted").exists());

    site.0.write("full", "");
    assert!(submit(&[]).exiting(2).stderr.contains("queue is full"));
    std::fs::remove_file(site.0.path("full")).unwrap();
    submit(&[]).exiting(0);
}

#[test]
fn a_run_is_followed_on_the_cluster_that_took_it() {
    let site = Site::new();
    site.cluster(&words("submit semigroups --order 4 --shards 4 --sbatch=--clusters=east,west"))
        .exiting(0);
    let submitted = site.read("submitted");
    let clusters: Vec<_> =
        submitted.split(char::is_whitespace).filter(|it| it.starts_with("--clusters")).collect();
    assert_eq!(clusters, ["--clusters=east,west", "--clusters=west", "--clusters=west"]);

    site.0.write("queue-west", "CLUSTER: west\n102_0|RUNNING\n103|PENDING\n");
    site.0.write("history", "101_[0,2%1]|CANCELLED by 0\n101_1|OUT_OF_MEMORY\n");
    assert_eq!(
        site.cluster(&["status"]).exiting(1).rows()[0]["shards"],
        json!({ "running": [4], "cancelled": [1, 3], "out of memory": [2] })
    );
    let elsewhere = words("retry --sbatch=--clusters=east");
    assert!(site.cluster(&elsewhere).exiting(2).stderr.contains("cannot move to east"));
    assert_eq!(site.cluster(&["retry"]).exiting(0).rows()[0]["shards"], json!([1, 2, 3]));
    assert_eq!(site.read("cancelled"), "--clusters=west 103\n");

    site.0.write("queue-west", "");
    assert_eq!(site.cluster(&elsewhere).exiting(0).rows()[0]["shards"], json!([1, 2, 3, 4]));
    site.0.write("queue-east", "101_0|RUNNING\n106_[0-2]|PENDING\n107_0|PENDING\n108|PENDING\n");
    assert_eq!(
        site.cluster(&["status"]).exiting(0).rows()[0]["shards"],
        json!({ "waiting": [1, 2, 3, 4] })
    );
}

#[test]
fn what_passes_the_limit_on_jobs_waits_for_a_retry() {
    let site = Site::new();
    let submit = words("submit semigroups --order 4 --shards 3");
    site.0.write("submitted", "");
    site.0.write("strict", "0");
    assert!(site.cluster(&submit).exiting(2).stderr.contains("as many jobs in the queue"));

    site.0.write("strict", "2");
    let first = &site.cluster(&submit).exiting(1).rows()[0];
    assert_eq!([&first["shards"], &first["held_back"]], [&json!([1, 2]), &json!([3])]);
    assert_eq!(first["merge_job"], json!(null));

    site.0.write("queue", "101_0|RUNNING\n102_1|RUNNING\n");
    site.0.write("strict", "4");
    assert_eq!(site.cluster(&["retry"]).exiting(0).rows()[0]["shards"], json!([3]));
    assert!(site.read("submitted").contains("afterany:101:102:103 "));
}
