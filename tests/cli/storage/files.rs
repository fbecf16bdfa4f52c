//! The catalogue's own files: never opened as anything else, and never left in its owner's way.

use std::fs::Permissions;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::FORMAT_1;
use crate::scratch::{Run, Scratch};

fn files_named(scratch: &Scratch, start: &str) -> Vec<String> {
    let all = scratch.path("").read_dir().unwrap();
    let names = all.map(|file| file.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.starts_with(start)).collect()
}

#[test]
fn no_command_takes_the_catalogue_for_another_kind_of_file() {
    let scratch = Scratch::new();
    scratch.text(&["import", "B2"]);
    // While this is open, the side files exist.
    let other = rusqlite::Connection::open(scratch.path("catalogue.db")).unwrap();
    other.execute_batch("PRAGMA user_version").unwrap();
    symlink("catalogue.db-shm", scratch.path("soft.svg")).unwrap();
    std::fs::hard_link(scratch.path("catalogue.db"), scratch.path("hard.svg")).unwrap();
    for file in ["./catalogue.db", "catalogue.db-wal", "soft.svg", "hard.svg"] {
        let query = format!("contains(\"{file}\")");
        for command in [
            &["import", file][..],
            &["info", file],
            &["dedupe", file],
            &["query", &query],
            &["draw", "B2", "--format", "svg", "-o", file],
            &["info", "B2", "--plugin", file],
            &["plugin", "install", file],
            &["enumerate", "semigroups", "--partial", file],
        ] {
            let error = scratch.error(command);
            assert!(error.contains("is a file of the catalogue"), "{command:?}: {error}");
        }
    }
    let journal = ["draw", "B2", "--format", "svg", "-o", "catalogue.db-journal"];
    assert!(scratch.error(&journal).contains("is a file of the catalogue"));
    assert!(scratch.error(&["merge", "soft.svg"]).contains("not a semicat catalogue"));
    assert_eq!(scratch.row(&["merge", "catalogue.db", "hard.svg"])["duplicate"], 2);
    assert_eq!(files_named(&scratch, "hard"), ["hard.svg"]);
    scratch.text(&["check"]);
}

#[test]
fn importing_a_folder_skips_the_catalogue_in_it() {
    let scratch = Scratch::new();
    scratch.write("d/table.txt", "1 2\n2 1\n");
    for _ in 0..2 {
        let run = scratch.run(&["import", "d", "--db", "d/x.db"]).exiting(0);
        assert!(run.stderr.contains("x.db"), "{run:?}");
    }
    assert_eq!(scratch.row(&["check", "--db", "d/x.db"])["entries"], 1);
}

/// Runs the program as someone who is bound by permissions, which root is not.
fn unprivileged(scratch: &Scratch) -> impl Fn(&[&str]) -> Run {
    let program = scratch.path("semicat");
    let copy = Command::new("cp").arg(env!("CARGO_BIN_EXE_semicat")).arg(&program).status();
    assert!(copy.unwrap().success());
    set_mode(scratch, "", 0o777);
    let is_root = program.metadata().unwrap().uid() == 0;
    move |arguments| {
        let mut command = scratch.other_command(&program);
        Run::of(if is_root { command.uid(65534) } else { &mut command }.args(arguments))
    }
}

fn set_mode(scratch: &Scratch, name: &str, mode: u32) {
    std::fs::set_permissions(scratch.path(name), Permissions::from_mode(mode)).unwrap()
}

#[test]
fn reading_a_protected_catalogue_leaves_nothing_behind() {
    let scratch = Scratch::new();
    let run = unprivileged(&scratch);
    scratch.write("catalogue.db", FORMAT_1);
    set_mode(&scratch, "catalogue.db", 0o444);
    assert_eq!(run(&["query", "--count", "--json"]).exiting(0).rows()[0]["count"], 91);
    run(&["check"]).exiting(0);
    run(&["merge", "catalogue.db", "--db", "mine.db"]).exiting(0);
    assert!(run(&["import", "C(11)"]).exiting(2).stderr.contains("read-only"));
    assert_eq!(files_named(&scratch, "catalogue"), ["catalogue.db"]);
    assert!(std::fs::read(scratch.path("catalogue.db")).unwrap() == FORMAT_1);
}

#[test]
fn a_protected_catalogue_is_read_with_its_log() {
    let scratch = Scratch::new();
    let run = unprivileged(&scratch);
    scratch.text(&["import", "B2"]);
    // While this is open, commits stay in the log.
    let other = rusqlite::Connection::open(scratch.path("catalogue.db")).unwrap();
    other.execute_batch("PRAGMA user_version").unwrap();
    scratch.text(&["import", "C(2)"]);
    let copy = "cp catalogue.db copy.db; cp catalogue.db-wal copy.db-wal; chmod 444 *.db *.db-*";
    assert!(scratch.other_command("sh").args(["-c", copy]).status().unwrap().success());
    for file in ["catalogue.db", "copy.db"] {
        let counted = run(&["query", "--count", "--json", "--db", file]).exiting(0);
        assert_eq!(counted.rows()[0]["count"], 2, "{file}");
    }
    assert_eq!(files_named(&scratch, "copy").len(), 2);
}

#[test]
fn a_side_file_that_keeps_the_owner_out_is_named() {
    let scratch = Scratch::new();
    let run = unprivileged(&scratch);
    run(&["import", "B2"]).exiting(0);
    scratch.write("catalogue.db-shm", [0; 32768]);
    set_mode(&scratch, "catalogue.db-shm", 0o444);
    assert_eq!(run(&["query", "--count", "--json"]).exiting(0).rows()[0]["count"], 1);
    let error = run(&["import", "C(2)"]).exiting(2).stderr;
    assert!(error.contains("catalogue.db-shm"), "{error}");
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn without_locks_a_catalogue_is_read_and_merged_but_not_written() {
    for cause in ["ENOSYS", "ENOLCK"] {
        let scratch = Scratch::new();
        scratch.write("no_locks.c", include_str!("no_locks.c"));
        let flags = format!("-shared -fPIC -DNO_LOCKS={cause} no_locks.c -o no_locks.so");
        Run::of(scratch.other_command("cc").args(flags.split(' '))).exiting(0);
        let run = |arguments: &[&str]| {
            Run::of(scratch.command(arguments).env("LD_PRELOAD", scratch.path("no_locks.so")))
        };
        scratch.write("old.db", FORMAT_1);
        run(&["merge", "old.db"]).exiting(0);
        assert_eq!(run(&["check", "--json"]).exiting(0).rows()[0]["entries"], 91);
        run(&["query", "--count"]).exiting(0);
        for file in ["catalogue.db", "old.db", "new.db"] {
            let error = run(&["import", "C(11)", "--db", file]).exiting(2).stderr;
            assert!(error.contains("no working locks"), "{cause}: {error}");
            assert_eq!(files_named(&scratch, file), [file]);
        }
    }
}
