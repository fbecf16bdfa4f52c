//! Text that could stand for two things.

use crate::scratch::Scratch;

const LEFT_ZERO_3: &str = "[[1,1,1],[2,2,2],[3,3,3]]";

/// The order of a source, and what was said on the way.
fn order_and_warnings(scratch: &Scratch, source: &str) -> (u64, String) {
    let run = scratch.run(&["--json", "info", source]).exiting(0);
    (run.rows()[0]["order"].as_u64().unwrap(), run.stderr)
}

#[test]
fn a_file_beside_a_name_is_pointed_out() {
    let scratch = Scratch::new();
    scratch.write("C2", LEFT_ZERO_3);
    let (order, warnings) = order_and_warnings(&scratch, "C2");
    assert_eq!(order, 3);
    assert!(warnings.contains("the file was taken"), "{warnings}");
    assert_eq!(order_and_warnings(&scratch, "./C2"), (3, String::new()));
    assert_eq!(order_and_warnings(&scratch, "name:C2"), (2, String::new()));
}

#[test]
fn a_query_means_the_same_in_every_folder() {
    let scratch = Scratch::new();
    scratch.text(&["import", "C4", "S3", "LeftZero(4)"]);
    scratch.write("C2", LEFT_ZERO_3);
    let run = scratch.run(&["--json", "query", r#"contains("C2")"#, "--count"]).exiting(0);
    assert_eq!(run.rows()[0]["count"], 2);
    assert!(run.stderr.contains("the name was taken"), "{run:?}");
    assert_eq!(scratch.count(r#"contains("./C2")"#), 1);
}

#[test]
fn a_folder_does_not_hide_a_name() {
    let scratch = Scratch::new();
    scratch.write("S3/mine.txt", LEFT_ZERO_3);
    let (order, warnings) = order_and_warnings(&scratch, "S3");
    assert_eq!(order, 6);
    assert!(warnings.contains("the name was taken"), "{warnings}");
    assert!(scratch.run(&["import", "S3"]).exiting(0).stderr.contains("the folder was taken"));
    assert_eq!((scratch.count("order = 3"), scratch.count("order = 6")), (1, 0));
}

#[test]
fn a_name_that_means_something_already_is_pointed_out() {
    let scratch = Scratch::new();
    let named = |name: &str| format!(r#"{{"name": "{name}", "table": {LEFT_ZERO_3}}}"#);
    for (name, order) in [("Chain(7)", 7), ("B2", 5), ("smallsemi:2,1", 2), ("mine", 0)] {
        let said = scratch.run(&["import", &named(name)]).exiting(0).stderr;
        assert_eq!(said.contains("built-in meaning"), order > 0, "{name}: {said}");
        if order > 0 {
            let (found, warnings) = order_and_warnings(&scratch, name);
            assert_eq!(found, order);
            assert!(warnings.contains(&format!("stored:{name}")), "{warnings}");
        }
        assert_eq!(order_and_warnings(&scratch, &format!("stored:{name}")), (3, String::new()));
    }
    assert_eq!(scratch.run(&["import", &named("LeftZero(3)")]).exiting(0).stderr, "");
    let said = scratch.run(&["tag", "--name", "A2", "LeftZero(3)"]).exiting(0).stderr;
    assert!(said.contains("built-in meaning"), "{said}");
}

#[test]
fn a_shared_name_is_pointed_out_and_removes_nothing_unasked() {
    let scratch = Scratch::new();
    scratch.text(&["import", "C2", "C3", "C4"]);
    assert_eq!(scratch.run(&["tag", "--name", "mine", "C2"]).exiting(0).stderr, "");
    let said = scratch.run(&["tag", "--name", "mine", "C3"]).exiting(0).stderr;
    assert!(said.contains("stands for 2 entries"), "{said}");
    assert!(scratch.error(&["remove", "mine"]).contains("--yes"));
    assert_eq!(scratch.count(""), 3);
    assert_eq!(scratch.row(&["remove", "mine", "--yes"])["removed"], 2);
}

#[test]
fn a_missing_id_does_not_hide_the_sources_after_it() {
    let scratch = Scratch::new();
    scratch.text(&["import", "C2"]);
    let run = scratch.run(&["--json", "show", "s9-0000000000000000", "C2"]).exiting(1);
    assert_eq!(run.rows()[0]["order"], 2);
    assert!(run.stderr.contains("s9-0000000000000000 is not in the catalogue"));
}

#[test]
fn a_test_that_runs_out_of_time_spoils_completeness() {
    let scratch = Scratch::new();
    scratch.text(&["import", "T(4)"]);
    let id = scratch.row(&["info", "T(4)"])["id"].as_str().unwrap().to_owned();
    let query = format!(r#"id = "{id}" and satisfies("(abcdef)^w = (abcdef)^w (abcdef)^w")"#);
    let row = scratch.row(&["query", &query, "--count", "--budget", "0"]);
    assert_eq!((&row["count"], &row["complete"]), (&0.into(), &false.into()));
}
