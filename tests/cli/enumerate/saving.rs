//! What a run saves when its reader leaves, and when it works in a scratch folder.

use std::path::Path;
use std::process::{Child, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use super::words;
use crate::scratch::{Run, Scratch};

/// The filter makes the run long and its output small.
const LONG: &str = "enumerate semigroups --order 7 --where self_dual --threads 1 --json --scratch local --db shared/7.db";

fn without_reader(scratch: &Scratch, line: &str) -> Run {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(scratch.command(&words(line)).stdout(writer))
}

fn with_folders() -> Scratch {
    let scratch = Scratch::new();
    ["local", "shared"].iter().for_each(|name| std::fs::create_dir(scratch.path(name)).unwrap());
    scratch
}

fn files(folder: &Path) -> Vec<String> {
    let name = |file: std::fs::DirEntry| file.file_name().into_string().unwrap();
    let mut names: Vec<_> = folder.read_dir().unwrap().flatten().map(name).collect();
    names.sort();
    names
}

/// Starts the long run, and waits until it has published a unit.
fn midway(scratch: &Scratch) -> Child {
    let mut command = scratch.command(&words(LONG));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let has_a_unit = || {
        let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
        rusqlite::Connection::open_with_flags(scratch.path("shared/7.db"), flags)
            .and_then(|file| file.query_row("SELECT 1 FROM units", [], |_| Ok(())))
            .is_ok()
    };
    while !has_a_unit() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before its first checkpoint");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    child
}

#[test]
fn a_run_that_stores_outlives_its_reader() {
    for flags in ["", " --list", " --json"] {
        let scratch = Scratch::new();
        without_reader(&scratch, &format!("enumerate semigroups --order 1..5{flags}")).exiting(0);
        assert_eq!(scratch.count(""), 1 + 5 + 24 + 188 + 1915);
    }
}

#[test]
fn a_shard_that_counts_outlives_its_reader_and_a_plain_count_does_not() {
    let scratch = Scratch::new();
    without_reader(&scratch, "enumerate semigroups --order 1..4 --count --shard 1/1 --db 1.db")
        .exiting(0);
    assert_eq!(scratch.row(&words("merge 1.db"))["enumerations"][3]["isomorphism"], 188);
    // Order 10 would never end.
    let run = without_reader(
        &scratch,
        "enumerate semigroups --order 1..10 --count --list --limit 999999999999",
    );
    assert_eq!(run.exiting(0).stderr, "");
}

#[test]
fn a_verdict_that_follows_long_output_outlives_its_reader() {
    let scratch = Scratch::new();
    scratch.write("tables.json", "[[1]]\n".repeat(10_000) + "[[1,1],[2,2]]\n");
    without_reader(&scratch, "satisfies tables.json xy=yx --json").exiting(1);
}

#[test]
fn shards_from_a_scratch_folder_are_whole_files_that_merge() {
    let scratch = with_folders();
    for shard in 1..=2 {
        let place = format!("--shard {shard}/2 --scratch local --db shared/{shard}.db");
        scratch.text(&words(&format!("enumerate semigroups --order 4..5 {place}")));
        // These bytes of SQLite's header are 2 in a file that needs a write-ahead log.
        let file = std::fs::read(scratch.path(&format!("shared/{shard}.db"))).unwrap();
        assert_eq!(file[18..20], [1, 1]);
    }
    scratch.text(&words("merge shared/1.db shared/2.db"));
    assert_eq!(scratch.count(""), 188 + 1915);
    assert_eq!(files(&scratch.path("shared")), ["1.db", "2.db"]);
    assert!(files(&scratch.path("local")).is_empty());
}

#[test]
fn a_scratch_run_keeps_what_the_catalogue_held_and_spares_other_files() {
    let scratch = with_folders();
    scratch.text(&words("import B2"));
    scratch.text(&words("enumerate semigroups --order 3 --scratch local"));
    assert_eq!(scratch.count(""), 1 + 24);

    scratch.write("notes.txt", "mine");
    scratch.error(&words("enumerate semigroups --order 3 --scratch local --db notes.txt"));
    assert_eq!(std::fs::read(scratch.path("notes.txt")).unwrap(), b"mine");
    assert!(
        scratch
            .error(&words("enumerate semigroups --order 3 --scratch nowhere"))
            .contains("nowhere")
    );
}

#[test]
fn a_killed_run_resumes_from_its_checkpoint_alone() {
    let scratch = with_folders();
    let mut child = midway(&scratch);
    child.kill().unwrap();
    child.wait().unwrap();
    std::fs::remove_dir_all(scratch.path("local")).unwrap();
    std::fs::create_dir(scratch.path("local")).unwrap();

    let resumed = scratch.run(&words(LONG)).exiting(0);
    assert!(resumed.stderr.contains("Resuming"), "{resumed:?}");
    let self_dual = 2 * 836_021 - 1_627_672;
    assert_eq!(resumed.rows()[0]["isomorphism"], self_dual);
    assert_eq!(scratch.row(&words("query --count --db shared/7.db"))["count"], self_dual);
}

#[test]
fn what_another_process_wrote_is_not_replaced() {
    let scratch = with_folders();
    scratch.text(&words("import B2 --db other.db"));
    let child = midway(&scratch);
    std::fs::rename(scratch.path("other.db"), scratch.path("shared/7.db")).unwrap();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("changed by another process"));
    assert_eq!(scratch.row(&words("query --count --db shared/7.db"))["count"], 1);
}

#[test]
fn the_room_for_shards_allows_for_the_merge() {
    let scratch = Scratch::new();
    let row = scratch.row(&words("enumerate semigroups --order 5 --estimate"));
    let copies = row["bytes_to_merge"].as_f64().unwrap() / row["bytes"].as_f64().unwrap();
    assert_eq!(copies.round(), 3.0);
    let message = scratch.error(&words("cluster submit semigroups --order 10 --shards 2"));
    assert!(message.contains("in 3 copies") && message.contains("--force"), "{message}");
}
