//! Stored results, and each way in which a plugin can fail.

use serde_json::Value;

use super::{INCLUDE, assert_says, compile, library};
use crate::scratch::{Run, Scratch};

const BYTES: &str = r#"{"universe": "bytes", "generators": [1]}"#;
const ANALYSE: &[&str] = &["analyse", "probe", "--where", "order <= 3"];

/// The 30 semigroups of orders 1 to 3, and a plugin that does what `FAULT` says.
struct Faulty {
    scratch: Scratch,
    file: String,
}

impl Faulty {
    fn new() -> Faulty {
        let scratch = Scratch::new();
        scratch.text(&["enumerate", "semigroups", "--order", "1..3"]);
        let file = compile(&scratch, "tests/cli/plugins/faulty.c", "faulty", &[INCLUDE]);
        Faulty { scratch, file }
    }

    fn run(&self, fault: &str, arguments: &[&str]) -> Run {
        let mut command = self.scratch.command(arguments);
        Run::of(command.args(["--json", "--plugin", &self.file]).env("FAULT", fault))
    }

    fn analysed(&self, fault: &str, flags: &[&str]) -> Value {
        self.run(fault, &[ANALYSE, flags].concat()).exiting(0).rows()[0]["analysed"].clone()
    }

    fn catalogue(&self) -> Vec<u8> {
        std::fs::read(self.scratch.path("catalogue.db")).unwrap()
    }
}

#[test]
fn each_fault_is_named_and_leaves_the_catalogue_as_it_was() {
    let faulty = Faulty::new();
    let before = faulty.catalogue();
    let import: &[&str] = &["import", BYTES];
    let cases = [
        ("newer", ANALYSE, "needs a newer ABI, version 2"),
        ("too-small", ANALYSE, "size 8"),
        ("null", ANALYSE, "could not start"),
        ("bad-name", ANALYSE, "lower-case"),
        ("built-in", ANALYSE, "\"transformation\" is built in"),
        ("errs", ANALYSE, "the analysis \"probe\" failed: out of ink"),
        ("silent", ANALYSE, "status 99"),
        ("wrong-type", ANALYSE, "\"size\" is integer, but its value is text"),
        ("wrong-text", ANALYSE, "`3.5`"),
        ("undeclared", ANALYSE, "\"weight\" without declaring it"),
        ("no-multiply", import, "lacks open, parse, print or multiply"),
        ("not-associative", import, "not associative"),
        ("no-size", import, "0 bytes"),
        ("errs", import, "the universe \"bytes\" failed: out of ink"),
        ("not-json", &["generate", BYTES, "--elements"], "not JSON"),
        ("clash", &["import", r#"{"universe": "tropical", "generators": [1]}"#], "offered by both"),
    ];
    for (fault, arguments, message) in cases {
        assert_says(&faulty.run(fault, arguments).exiting(2).stderr, message);
        assert!(faulty.catalogue() == before, "{fault} changed the catalogue");
    }
}

#[test]
fn check_finds_broken_laws() {
    let faulty = Faulty::new();
    let check = |fault| faulty.run(fault, &["plugin", "check", "faulty"]);
    check("").exiting(0);
    assert_says(&check("not-associative").exiting(1).stdout, "associativity: (xy)z");
    assert_says(&check("not-json").exiting(1).stdout, "not JSON");
    assert_says(&check("labelled").exiting(1).stdout, "after relabelling, on");
    assert_says(&check("wrong-type").exiting(1).stdout, "wrong type");
}

#[test]
fn only_missing_or_stale_results_are_computed() {
    let faulty = Faulty::new();
    let run = faulty.run("errs", &[ANALYSE, &["--keep-going"]].concat()).exiting(1);
    assert_eq!((&run.rows()[0]["analysed"], &run.rows()[0]["failed"]), (&6.into(), &24.into()));
    assert_eq!(faulty.analysed("", &[]), 24);
    assert_eq!(faulty.analysed("", &[]), 0);
    assert_eq!(faulty.analysed("", &["--force"]), 30);
    // These queries run without the plugin.
    assert_eq!(faulty.scratch.count("probe.size = order"), 30);
    assert_says(
        &faulty.scratch.text(&["export", "probe.size = 2", "--format", "csv"]),
        "probe.size",
    );
    assert_says(&faulty.scratch.error(&["query", "probe.given = 0"]), "probe.given");
    assert_eq!(faulty.analysed("version-2", &[]), 30);
    assert_eq!(faulty.scratch.count("probe.size < 0"), 30);
}

#[test]
fn changed_code_under_one_version_is_warned_of_until_all_is_recomputed() {
    let mut faulty = Faulty::new();
    let warns = |faulty: &Faulty, arguments: &[&str]| {
        faulty.run("", arguments).exiting(0).stderr.contains("came from a library file other")
    };
    assert!(!warns(&faulty, ANALYSE) && !warns(&faulty, ANALYSE));
    faulty.scratch.write("old.db", faulty.catalogue());
    faulty.file = compile(&faulty.scratch, "tests/cli/plugins/faulty.c", "new", &[INCLUDE, "-O1"]);
    assert!(warns(&faulty, ANALYSE));
    assert!(warns(&faulty, &["query", "probe.size = 2"]) && !warns(&faulty, &["query", "band"]));
    faulty.run("", &["analyse", "probe", "--force", "--where", "order > 1"]).exiting(0);
    assert!(warns(&faulty, ANALYSE), "one old result is left");
    assert_eq!(faulty.analysed("", &["--force"]), 30);
    assert!(!warns(&faulty, ANALYSE));

    faulty.scratch.text(&["merge", "old.db", "--db", "merged.db"]);
    assert!(warns(&faulty, &[ANALYSE, &["--db", "merged.db"]].concat()));
    faulty.scratch.text(&["check"]);
}

#[test]
fn an_interrupted_run_keeps_its_work() {
    let faulty = Faulty::new();
    faulty.run("interrupt", &[ANALYSE, &["--threads", "1"]].concat()).exiting(130);
    assert_eq!(faulty.scratch.count("probe.size = order"), 9);
    assert_eq!(faulty.analysed("", &[]), 21);
}

#[test]
fn a_crash_leaves_a_sound_catalogue_from_which_the_run_resumes() {
    let faulty = Faulty::new();
    faulty.scratch.text(&["enumerate", "semigroups", "--order", "4"]);
    let everything = ["analyse", "probe", "--where", "", "--threads", "1"];
    assert!(!matches!(faulty.run("aborts", &everything).status, Some(0..=2)));
    faulty.scratch.text(&["check"]);
    let kept = faulty.scratch.count("probe.size = order");
    assert!((1..100).contains(&kept), "{kept}");
    assert_eq!(faulty.run("", &everything).exiting(0).rows()[0]["analysed"], 218 - kept);
    assert_eq!(faulty.scratch.count("probe.size = order"), 218);
}

#[test]
fn a_crash_names_the_plugin_and_the_entry() {
    let faulty = Faulty::new();
    let trivial = faulty.scratch.row(&["info", "C(1)"])["id"].as_str().unwrap().to_owned();
    let on_entry = format!("crashed in its analysis \"probe\", on {trivial} (");
    let sources: &[&str] = &["analyse", "probe", "C(2)", "C(1)"];
    for (fault, arguments, message) in [
        ("segfault", ANALYSE, on_entry.as_str()),
        ("overflows", ANALYSE, &on_entry),
        ("segfault", sources, "on C(1) (segmentation fault)"),
        ("segfault", &["info", BYTES], "crashed in its universe \"bytes\""),
        ("aborts-at-once", ANALYSE, "crashed as it was loaded (abort)"),
    ] {
        let run = faulty.run(fault, arguments);
        assert_eq!(run.status, None, "it dies of the signal: {run:?}");
        assert_says(&run.stderr, message);
        assert_says(&run.stderr, &faulty.file);
    }
    assert_eq!(faulty.run("segfault", sources).rows()[0]["size"], 2);
}

#[test]
fn a_loop_holds_back_neither_the_other_results_nor_ctrl_c() {
    use rustix::process::{Pid, Signal, kill_process};
    let faulty = Faulty::new();
    let mut command = faulty.scratch.command(ANALYSE);
    command.args(["--threads", "2", "--plugin", &faulty.file]).env("FAULT", "loops");
    let child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let are_stored = (0..300).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(200));
        let run = faulty.scratch.run(&["query", "probe.size = order", "--count", "--json"]);
        run.rows().first().is_some_and(|row| row["count"] == 29)
    });
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(are_stored);
    assert_eq!(output.status.code(), Some(130));
    for message in ["Stopping.", "did not stop when asked; it was on s", "29 results are stored"] {
        assert_says(&String::from_utf8_lossy(&output.stderr), message);
    }
    assert_eq!(faulty.analysed("", &[]), 1);
}

#[test]
fn a_hang_up_stops_a_run_unless_it_is_ignored() {
    let faulty = Faulty::new();
    let run = |hang_up| {
        use std::os::unix::process::CommandExt;
        let mut command = faulty.scratch.command(ANALYSE);
        command.args(["--force", "--plugin", &faulty.file]).env("FAULT", "hangs-up");
        #[allow(unsafe_code)]
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGHUP, hang_up);
                Ok(())
            })
        };
        Run::of(&mut command)
    };
    run(libc::SIG_DFL).exiting(130);
    assert_says(&run(libc::SIG_IGN).exiting(0).stdout, "30 entries analysed");
}

#[test]
fn one_wrong_product_is_refused_with_a_triple() {
    let faulty = Faulty::new();
    let times = |x: u32, y: u32| if (x, y) == (17, 22) { 5 } else { (x + y) % 40 };
    for command in ["import", "info", "generate"] {
        let message = faulty.run("rare", &[command, BYTES]).exiting(2).stderr;
        let numbers = message.split(" = ").skip(1).map(|rest| rest.split([',', ';', '\n']).next());
        let numbers: Vec<u32> = numbers.map(|it| it.unwrap().parse().unwrap()).collect();
        let [x, y, z] = numbers[..] else { panic!("{message}") };
        assert_ne!(times(times(x, y), z), times(x, times(y, z)), "{message}");
    }
}

#[test]
fn the_library_runs_a_plugin() {
    use semicat::plugin::{AnalyseOptions, CheckOptions};
    let Faulty { scratch, file } = Faulty::new();
    let engine = semicat::Engine::open(scratch.path("catalogue.db"));
    let engine = engine.with_plugins(&[scratch.path(&file)]).unwrap();
    let found = engine.analyse("probe", "T(3)").unwrap();
    assert_eq!(found.get("size"), Some(&semicat::Datum::Number(27.into())));

    let (all, mut options) = (engine.parse_query("").unwrap(), AnalyseOptions::default());
    assert_eq!(engine.analyse_entries("probe", &all, &options).unwrap().analysed, 30);
    assert_eq!(scratch.count("probe.size = order"), 30);
    options.shard = Some(semicat::Shard { count: 0, index: 0 });
    assert!(engine.analyse_entries("probe", &all, &options).is_err());

    let mut options = CheckOptions::default();
    options.plugins.push("probe".into());
    let report = engine.check_plugins(&options).unwrap();
    assert!(report.passed && report.verdicts.len() == 2, "{report:?}");
}

#[test]
fn shards_share_out_the_entries_and_merge() {
    let faulty = Faulty::new();
    let mut total = 0;
    for shard in ["1", "2", "3"] {
        faulty.scratch.write(shard, faulty.catalogue());
        let analysed = faulty.analysed("", &["--db", shard, "--shard", &format!("{shard}/3")]);
        assert_ne!(analysed, 0);
        total += analysed.as_u64().unwrap();
    }
    assert_eq!(total, 30);
    faulty.scratch.text(&["merge", "1", "2", "3"]);
    assert_eq!(faulty.scratch.count("probe.size = order"), 30);
}

#[test]
fn files_that_are_no_plugins_do_not_stop_other_commands() {
    let Faulty { scratch, file } = Faulty::new();
    let whole = std::fs::read(scratch.path(&file)).unwrap();
    scratch.write("other.c", "int other(void) { return 0; }");
    let other =
        std::fs::read(scratch.path(&compile(&scratch, scratch.path("other.c"), "other", &[])));
    let mut cases =
        vec![(b"hello".to_vec(), "not a library"), (other.unwrap(), "not a semicat plugin")];
    cases.extend(cfg!(target_os = "linux").then(|| (whole[..5000].to_vec(), "cut short")));
    let tropical = r#"{"universe": "tropical", "semiring": "max-plus", "generators": [[[0]]]}"#;
    let listed = scratch.rows(&["plugin", "list"]);
    let broken = format!("folder/{}", library("broken"));
    for (content, cause) in cases {
        scratch.write(&broken, content);
        let run = |arguments: &[&str]| {
            Run::of(scratch.command(arguments).env("SEMICAT_PLUGIN_PATH", "folder")).exiting(0)
        };
        assert_says(&run(&["info", tropical]).stderr, cause);
        assert_eq!(run(&["info", "T(2)"]).stderr, "", "a command that needs no plugin loads none");
        assert_says(&scratch.error(&["info", "T(2)", "--plugin", &broken]), cause);
        assert_says(&scratch.error(&["plugin", "install", &broken]), cause);
    }
    assert_eq!(scratch.rows(&["plugin", "list"]), listed, "nothing was installed");
}

#[test]
fn the_working_folder_is_never_searched() {
    let Faulty { scratch, file } = Faulty::new();
    let mut command = scratch.command(&["info", BYTES]);
    assert_says(
        &Run::of(command.env("SEMICAT_PLUGIN_PATH", ":")).exiting(2).stderr,
        "no plugin offers",
    );
    std::fs::rename(scratch.path(&file), scratch.path("tropical")).unwrap();
    assert_eq!(scratch.row(&["plugin", "check", "tropical"])["plugin"], "tropical");
}

#[test]
fn clashing_names_are_reported() {
    let faulty = Faulty::new();
    let mut install = faulty.scratch.command(&["plugin", "install", &faulty.file]);
    assert_says(&Run::of(install.env("FAULT", "clash")).exiting(2).stderr, "name clash");
    Run::of(install.env("FAULT", "")).exiting(0);
    let run = faulty.run("", &["plugin", "list"]).exiting(0);
    assert_says(&run.stderr, "two plugins are called \"faulty\"");
    assert_eq!(run.rows()[0]["from"], "--plugin");
}
