//! Queries on results that another version of the plugin stored.

use serde_json::{Value, json};

use super::{INCLUDE, assert_says, compile};
use crate::scratch::{Run, Scratch};

#[test]
fn results_of_another_version_count_as_not_analysed() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "1..3"]);
    let file = compile(&scratch, "tests/cli/plugins/faulty.c", "faulty", &[INCLUDE]);
    let run = |fault: &str, arguments: &[&str]| {
        let mut command = scratch.command(arguments);
        Run::of(command.args(["--json", "--plugin", &file]).env("FAULT", fault)).exiting(0)
    };
    const ALL: &str = "order <= 3 and semigroup";
    run("", &["analyse", "probe", "--where", ALL]);
    let count = |fault| {
        let row = &run(fault, &["query", "order <= 3 and semigroup and probe.size > 0", "--count"])
            .rows()[0];
        json!([row["count"], row["complete"]])
    };
    assert_eq!((count(""), count("version-2")), (json!([30, true]), json!([0, false])));

    let groups = run("version-2", &["query", ALL, "--group-by", "probe.size"]);
    assert_eq!(groups.rows(), [json!({"value": null, "count": 30, "complete": false})]);
    assert_says(&groups.stderr, "analyse probe --where");
    let sorted = run("version-2", &["query", ALL, "--sort", "probe.size"]);
    assert!(sorted.rows().iter().all(|row| row["probe.size"] == Value::Null));
    assert_says(&sorted.stderr, "no current result of `probe`");
    let exported = |fault| run(fault, &["export", "order = 1"]).stdout;
    assert_says(&exported(""), r#""probe.size":1"#);
    assert_says(&exported("version-2"), r#""probe.size":null"#);
    assert_says(&run("", &["query", "unanalysed(prob)"]).stderr, "no analysis is called `prob`");
}
