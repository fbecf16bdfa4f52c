//! Killing writers at random moments.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Instant;

use rusqlite::types::Value;
use serde_json::json;

use super::{FORMAT_1, remove_catalogue, select, slow_trials};
use crate::scratch::Scratch;

/// OEIS A027851.
const ORDER_5: u64 = 1915;
const ENUMERATE: &[&str] = &["enumerate", "semigroups", "--order", "5"];

/// All that a user could lose, as rows that do not depend on keys or clocks.
const CONTENT: &str = "
    SELECT hash, 'entry', dual, archive FROM entries
    UNION ALL SELECT hash, role, text, 0 FROM annotations JOIN entries USING (entry)
    UNION ALL SELECT hash, path, record, line FROM origins JOIN files USING (file) JOIN entries USING (entry)
    UNION ALL SELECT hash, 'result', name, value FROM results JOIN analysis_fields USING (field) JOIN entries USING (entry)
    UNION ALL SELECT fingerprint, \"order\", unit, labelled FROM units JOIN runs USING (run)";

type Content = std::collections::BTreeSet<String>;

fn content(scratch: &Scratch) -> Content {
    let file = scratch.path("catalogue.db");
    let rows = if file.exists() { select(&file, CONTENT).unwrap() } else { Vec::new() };
    rows.iter().map(|row: &Vec<Value>| format!("{row:?}")).collect()
}

/// A folder with order 5 in `full.db` and in `tables.txt`.
fn prepared() -> Scratch {
    let scratch = Scratch::new();
    scratch.text(&[ENUMERATE, &["--db", "full.db"]].concat());
    scratch.write("tables.txt", scratch.text(&["export", "--db", "full.db", "--format", "mace4"]));
    scratch
}

/// Kills the command `kills` times, each time on a catalogue that begins as `start`. What was there
/// must remain, and running the command again must end as an undisturbed run does.
fn survives(scratch: &Scratch, start: Option<&[u8]>, command: &[&str], kills: usize, seed: u64) {
    let reset = || {
        remove_catalogue(&scratch.path("catalogue.db"));
        start.into_iter().for_each(|bytes| scratch.write("catalogue.db", bytes));
    };
    reset();
    let (before, clock) = (content(scratch), Instant::now());
    scratch.text(command);
    let (mut duration, after) = (clock.elapsed(), content(scratch));
    assert!(after.len() > before.len() && scratch.count("order = 5 and semigroup") == ORDER_5);

    let (mut random, mut killed, mut kept) = (fastrand::Rng::with_seed(seed), 0, 0);
    while killed < kills {
        reset();
        let mut child =
            scratch.command(command).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration.mul_f64(random.f64()));
        child.kill().unwrap();
        if child.wait().unwrap().signal().is_none() {
            // It had ended, so aim earlier.
            duration = duration.mul_f64(0.95);
            continue;
        }
        killed += 1;
        let trial = format!("kill {killed} of {command:?}");
        if scratch.path("catalogue.db").exists() {
            assert_eq!(scratch.row(&["check"])["faults"], json!([]), "{trial}");
        }
        let left = content(scratch);
        assert!(before.is_subset(&left) && left.is_subset(&after), "{trial}");
        let is_atomic = ["import", "merge"].contains(&command[0]);
        assert!(!is_atomic || left == before || left == after, "{trial}");
        kept += usize::from(left != before);
        let answer = scratch.row(&["query", "order = 5 and semigroup", "--count"]);
        assert!(answer["complete"] == false || answer["count"] == ORDER_5, "{trial}: {answer}");
        scratch.text(command);
        assert!(content(scratch) == after, "{trial}");
    }
    println!("{command:?}: {killed} kills, {kept} of them after a commit, and nothing lost");
}

/// Shares the kills between a file that the command must upgrade and one in today's format.
fn old_and_new_survive(scratch: &Scratch, command: &[&str], kills: usize, seed: u64) {
    scratch.write("new.db", FORMAT_1);
    scratch.text(&["import", "C(11)", "--db", "new.db"]);
    let new = std::fs::read(scratch.path("new.db")).unwrap();
    survives(scratch, Some(FORMAT_1), command, kills / 2, seed);
    survives(scratch, Some(&new), command, kills - kills / 2, seed + 1);
}

fn kill_import_enumerate_and_merge(each: usize, seed: u64) {
    let scratch = prepared();
    old_and_new_survive(&scratch, &["import", "tables.txt"], each, seed);
    old_and_new_survive(&scratch, ENUMERATE, each - each / 3, seed);
    survives(&scratch, None, &[ENUMERATE, &["--scratch", "."]].concat(), each / 3, seed);
    old_and_new_survive(&scratch, &["merge", "full.db"], each - each / 3, seed);
    survives(&scratch, None, &["merge", "full.db"], each / 3, seed);
}

fn kill_analyse(kills: usize, seed: u64) {
    let scratch = prepared();
    scratch.text(&["analyse", "automorphisms", "--where", "band", "--db", "full.db"]);
    let start = std::fs::read(scratch.path("full.db")).unwrap();
    let analyse = ["analyse", "automorphisms", "--where", "order = 5"];
    survives(&scratch, Some(&start), &analyse, kills, seed);
}

#[test]
fn a_killed_import_enumeration_or_merge_loses_nothing() {
    kill_import_enumerate_and_merge(3, 7);
}

#[test]
fn a_killed_analysis_by_nauty_loses_nothing() {
    kill_analyse(3, 7);
}

#[test]
#[ignore = "slow"]
fn many_random_kills_lose_nothing_with_nauty() {
    let (kills, seed) = slow_trials();
    kill_import_enumerate_and_merge(kills / 4, seed);
    kill_analyse(kills - kills / 4 * 3, seed);
}
