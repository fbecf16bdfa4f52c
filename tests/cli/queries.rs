//! Names in queries, and groups that overlap.

use serde_json::json;

use crate::scratch::Scratch;

fn up_to_order_4() -> Scratch {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "1..4"]);
    scratch
}

#[test]
fn a_name_means_what_it_does_as_a_source() {
    let scratch = up_to_order_4();
    for name in ["C2", "LeftZero(4)", "mine"] {
        scratch.text(&["tag", "--name", name, "C3"]);
    }
    let groups = scratch.rows(&["query", "", "--group-by", "name"]);
    for name in
        ["C2", "stored:C2", "LeftZero(4)", "stored:LeftZero(4)", "mine", "T(2)", "smallsemi:4,1"]
    {
        let found = scratch.row(&["query", &format!("name = \"{name}\"")]);
        assert_eq!(found["id"], scratch.row(&["info", name])["id"], "{name}");
    }
    for name in ["C2", "stored:C2", "LeftZero(4)", "stored:LeftZero(4)", "mine", "C3"] {
        assert!(groups.contains(&json!({"value": name, "count": 1, "complete": false})), "{name}");
    }
    assert!(scratch.error(&["query", "name = \"T(2,3,4)\""]).contains('^'));
}

#[test]
fn an_unknown_name_or_tag_is_pointed_out() {
    let scratch = up_to_order_4();
    scratch.text(&["tag", "keep", "C3"]);
    let run =
        scratch.run(&["query", "order <= 4 and band and name = Nonesuch", "--count", "--json"]);
    assert_eq!(run.rows()[0]["complete"], false);
    assert!(run.stderr.contains("nothing has the name \"Nonesuch\""), "{}", run.stderr);
    let run = scratch.run(&["remove", "--where", "tag != kepe"]);
    assert!(run.stderr.contains("did you mean \"keep\"?"), "{}", run.stderr);
    let run = scratch.run(&["query", "order in [2, 4]", "--count"]);
    assert!(run.stderr.contains("not as an interval"), "{}", run.stderr);
}

#[test]
fn the_total_of_overlapping_groups_is_that_of_the_query() {
    let scratch = up_to_order_4();
    let run = |field| scratch.run(&["query", "", "--up-to", "equivalence", "--group-by", field]);
    let (left, right) = (run("l_trivial"), run("r_trivial"));
    assert_eq!(left.stdout.replace("l_trivial", "r_trivial"), right.stdout);
    // 1 + 4 + 18 + 126, from OEIS A001423.
    assert!(left.stdout.contains("149 matches up to equivalence"), "{}", left.stdout);
    assert!(left.stderr.contains("groups overlap") && !run("band").stderr.contains("overlap"));
}

#[test]
fn an_enumeration_tests_each_table_for_a_further_field() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "5"]);
    for field in ["indecomposables", "units"] {
        let count = ["enumerate", "semigroups", "--order", "5", "--count"];
        let grouped = Scratch::new().row(&[&count[..], &["--group-by", field]].concat());
        let groups = scratch.rows(&["query", "", "--group-by", field]);
        assert_eq!(grouped["groups"][field].as_array().unwrap().len(), groups.len());
        for (theirs, ours) in grouped["groups"][field].as_array().unwrap().iter().zip(groups) {
            assert_eq!((&theirs["value"], &theirs["count"]), (&ours["value"], &ours["count"]));
            let test = format!("{field} = {}", ours["value"]);
            let counted = Scratch::new().row(&[&count[..], &["--where", &test]].concat());
            assert_eq!(counted["isomorphism"], ours["count"], "{test}");
        }
    }
}

#[test]
fn an_export_gains_the_further_fields_that_are_named_and_still_reads_back() {
    let scratch = up_to_order_4();
    let plain = scratch.text(&["export", "order = 4 and group", "--format", "csv"]);
    let named = ["export", "units = 4", "--sort", "indecomposables", "--format"];
    let csv = scratch.text(&[&named[..], &["csv"]].concat());
    let columns = |csv: &str| -> Vec<String> {
        csv.lines().next().unwrap().split(',').map(str::to_owned).collect()
    };
    let before = columns(&plain);
    let (same, added): (Vec<_>, Vec<_>) =
        columns(&csv).into_iter().partition(|it| before.contains(it));
    assert_eq!(same, before);
    assert_eq!(added, ["units", "indecomposables"]);
    assert_eq!(csv.matches(",4,0,\"[[").count(), 2, "{csv}");

    let json = scratch.text(&[&named[..], &["json"]].concat());
    assert_eq!(json.matches(r#""units":4"#).count(), 2);
    for (file, text) in [("groups.csv", csv), ("groups.json", json)] {
        let other = Scratch::new();
        other.write(file, text);
        other.text(&["import", file]);
        assert_eq!(other.count("order = 4 and group"), 2);
    }
}
