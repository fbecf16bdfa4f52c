//! Nothing is lost: full disks, locks, permissions and damaged files.

use std::fs::Permissions;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::scratch::{Run, Scratch};

/// OEIS A027851.
const ORDER_5: u64 = 1915;
const FILL: [&str; 4] = ["enumerate", "semigroups", "--order", "5"];

/// A folder with order 5 in `full.db` and in `tables.txt`, and a catalogue that holds only T(3).
fn prepared() -> Scratch {
    let scratch = Scratch::new();
    scratch.text(&[&FILL[..], &["--db", "full.db"]].concat());
    scratch.write("tables.txt", scratch.text(&["export", "--db", "full.db", "--format", "mace4"]));
    scratch.text(&["import", "T(3)"]);
    scratch
}

#[track_caller]
fn assert_sound(scratch: &Scratch) {
    assert_eq!(scratch.row(&["check"])["faults"], json!([]));
    assert_eq!(scratch.count("order = 27"), 1);
    let answer = scratch.row(&["query", "order = 5 and semigroup", "--count"]);
    assert!(answer["complete"] == false || answer["count"] == ORDER_5, "{answer}");
}

#[test]
fn a_write_that_finds_no_room_loses_nothing() {
    for arguments in [&["import", "tables.txt"][..], &["merge", "full.db"], &FILL] {
        let scratch = prepared();
        // No file may grow past 100 blocks, which is less than the log of any of these needs.
        let limited = r#"trap "" XFSZ; ulimit -f 100; exec "$0" "$@""#;
        let mut command = scratch.other_command("sh");
        let refused =
            Run::of(command.args(["-c", limited, env!("CARGO_BIN_EXE_semicat")]).args(arguments));
        assert!(refused.exiting(2).stderr.contains("disk"));
        assert_sound(&scratch);
        scratch.text(arguments);
        assert_eq!(scratch.count("order = 5"), ORDER_5);
    }
}

#[test]
fn a_read_only_catalogue_answers_and_refuses_to_change() {
    let scratch = prepared();
    // Root may write anywhere, so it runs a copy of the program as nobody.
    let is_root = scratch.path("catalogue.db").metadata().unwrap().uid() == 0;
    assert!(
        Command::new("cp")
            .arg(env!("CARGO_BIN_EXE_semicat"))
            .arg(scratch.path("semicat"))
            .status()
            .unwrap()
            .success()
    );
    let run = |arguments: &[&str]| {
        let mut command = scratch.other_command(scratch.path("semicat"));
        Run::of(if is_root { command.uid(65534).args(arguments) } else { command.args(arguments) })
    };
    let set_mode = |name: &str, mode: u32| {
        std::fs::set_permissions(scratch.path(name), Permissions::from_mode(mode)).unwrap()
    };
    for (folder, file) in [(0o555, 0o666), (0o555, 0o444), (0o777, 0o444)] {
        set_mode("", folder);
        set_mode("catalogue.db", file);
        assert_eq!(run(&["query", "--count", "--json"]).exiting(0).rows()[0]["count"], 1);
        assert!(run(&["import", "B2"]).exiting(2).stderr.contains("read-only"));
    }
    assert_sound(&scratch);
}

#[test]
fn writers_take_turns_and_readers_never_wait() {
    let scratch = prepared();
    let spawn = |arguments: &[&str]| {
        scratch
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    // It holds the lock until its input ends, and has it once it has drained more than a pipe holds.
    let mut first = spawn(&["import", "-"]);
    let mut input = first.stdin.take().unwrap();
    input.write_all(&std::fs::read(scratch.path("tables.txt")).unwrap()).unwrap();
    let mut second = spawn(&["import", "T(4)"]);
    let mut notices = BufReader::new(second.stderr.take().unwrap()).lines();
    assert!(notices.next().unwrap().unwrap().starts_with("Waiting for another process"));
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_eq!(scratch.count(""), 1));
        }
    });
    drop(input);
    assert!(first.wait().unwrap().success() && second.wait().unwrap().success());
    assert_eq!(scratch.count(""), ORDER_5 + 2);
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let scratch = prepared();
    for arguments in [
        &["query", "--json"][..],
        &["query"],
        &["export", "--format", "csv"],
        &["info", "tables.txt"],
    ] {
        let mut command = scratch.command(arguments);
        let mut child = command
            .args(["--db", "full.db"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments:?}: {output:?}");
    }
}

#[test]
fn a_closed_pipe_does_not_turn_no_into_yes() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = Scratch::new().command(&["iso", "C(2)", "Null(2)"]).stdout(writer).status();
    assert_eq!(status.unwrap().code(), Some(1));
}

#[test]
fn a_truncated_file_is_reported_and_not_merged() {
    let scratch = prepared();
    let whole = std::fs::read(scratch.path("full.db")).unwrap();
    for length in [whole.len() / 2, whole.len() - 8192, 8192] {
        scratch.write("cut.db", &whole[..length]);
        assert_eq!(
            scratch.run(&["check", "--db", "cut.db", "--json"]).exiting(1).rows()[0]["sound"],
            false
        );
        assert!(scratch.error(&["query", "--db", "cut.db"]).contains("damaged"));
        assert!(
            scratch
                .error(&["merge", "full.db", "cut.db"])
                .contains("cut.db: the catalogue is damaged")
        );
        assert_eq!(scratch.count(""), 1);
    }
}

#[test]
fn a_flipped_bit_in_an_archive_is_never_read_as_another_table() {
    for source in ["B2", "T(3)", "T(5)"] {
        let scratch = Scratch::new();
        scratch.text(&["import", source]);
        let id = scratch.row(&["info", source])["id"].as_str().unwrap().to_owned();
        let connection = rusqlite::Connection::open(scratch.path("catalogue.db")).unwrap();
        let mut archive: Vec<u8> =
            connection.query_row("SELECT archive FROM entries", [], |row| row.get(0)).unwrap();
        let place = archive.len() - 4;
        archive[place] ^= 1;
        connection.execute("UPDATE entries SET archive = ?1", [archive]).unwrap();

        assert!(scratch.run(&["check"]).exiting(1).stdout.contains(&format!("{id}: its archive")));
        for arguments in
            [&["show", &id][..], &["export"], &["query", "satisfies(xy = yx)"], &["import", source]]
        {
            assert!(scratch.error(arguments).contains("damaged"), "{source}: {arguments:?}");
        }
        scratch.text(&["remove", &id]);
        assert_eq!(scratch.row(&["import", source])["new"], 1);
        assert_eq!(scratch.row(&["check"])["sound"], true);
    }
}

#[test]
fn random_damage_makes_no_command_panic() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroupoids", "--order", "1..3"]);
    scratch.text(&["import", "T(3)", "B2", "--tag", "kept"]);
    let whole = std::fs::read(scratch.path("catalogue.db")).unwrap();
    let used: Vec<usize> = (100..whole.len()).filter(|&place| whole[place] != 0).collect();
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..25 {
        let mut damaged = whole.clone();
        (0..3)
            .for_each(|_| damaged[used[random.usize(used.len() / 3..used.len())]] = random.u8(..));
        scratch.write("catalogue.db", &damaged);
        for arguments in [&["check"][..], &["query"], &["export"], &["show", "B2"], &["stats"]] {
            let run = scratch.run(arguments);
            assert!(matches!(run.status, Some(0..=2)), "{arguments:?}: {run:?}");
        }
    }
}
