//! Cross-tables, columns, samples, Smallsemi numbers and `info --where`.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::up_to_order_4;
use crate::scratch::Scratch;

fn test_for(field: &str, value: &Value) -> String {
    if value.is_null() { format!("not known({field})") } else { format!("{field} = {value}") }
}

#[test]
fn each_cell_is_the_count_of_its_query() {
    let scratch = up_to_order_4();
    scratch.text(&["define", "left", "satisfies(\"xyx = xy\")"]);
    let fields = "r_trivial,left,nilpotency_degree";
    for up_to in ["isomorphism", "equivalence"] {
        let cells = scratch.rows(&["query", "order = 4", "--group-by", fields, "--up-to", up_to]);
        for cell in &cells {
            let values = cell["values"].as_object().unwrap().iter();
            let tests: Vec<_> = values.map(|(field, value)| test_for(field, value)).collect();
            let query = format!("order = 4 and {}", tests.join(" and "));
            let count = scratch.row(&["query", &query, "--count", "--up-to", up_to]);
            assert_eq!(cell["count"], count["count"], "{query}, up to {up_to}");
        }
        let sum: u64 = cells.iter().map(|cell| cell["count"].as_u64().unwrap()).sum();
        assert!(if up_to == "isomorphism" { sum == 188 } else { sum > 126 });
    }
}

#[test]
fn a_cross_table_is_printed_sorted_and_cut() {
    let scratch = up_to_order_4();
    let print = |more: &[&str]| {
        scratch
            .text(&[&["query", "order in 2..4", "--group-by", "order,commutative"], more].concat())
    };
    // OEIS A001426 and A027851.
    assert_eq!(
        print(&["--format", "csv"]),
        "order,commutative = no,commutative = yes,all\n2,2,3,5\n3,12,12,24\n4,130,58,188\nall,144,73,217\n"
    );
    let latex = print(&["--format", "latex", "--sort", "-count", "--limit", "1"]);
    assert!(latex.contains("\\hline\n4 & 130 & 58 & 188 \\\\\nall &"), "{latex}");
    let groups =
        scratch.rows(&["query", "--group-by", "order", "--sort", "-order", "--offset", "3"]);
    assert_eq!(groups, [json!({"value": 1, "count": 1, "complete": false})]);
    assert!(
        scratch
            .error(&["query", "--group-by", "order", "--sort", "rank"])
            .contains("`rank` is not")
    );
}

#[test]
fn a_sample_is_uniform_and_repeats_with_its_seed() {
    let scratch = up_to_order_4();
    let draw = |seed: u32| {
        scratch.ids(&["query", "order = 3", "--random", "12", "--seed", &seed.to_string()])
    };
    assert_eq!(draw(1), draw(1));
    let mut drawn = BTreeMap::<String, u32>::new();
    (0..40).flat_map(draw).for_each(|id| *drawn.entry(id).or_default() += 1);
    // Each count is binomial, with mean 20 and deviation 3.2.
    assert_eq!((drawn.len(), drawn.values().sum()), (24, 480));
    assert!(drawn.values().all(|count| (8..=32).contains(count)), "{drawn:?}");
    let all = scratch.ids(&["query", "order = 3", "--random", "99", "--up-to", "equivalence"]);
    assert_eq!(all, scratch.ids(&["query", "order = 3", "--up-to", "equivalence"]));
}

#[test]
fn the_smallsemi_number_is_a_field() {
    let scratch = up_to_order_4();
    let rows = scratch.rows(&[
        "query",
        "order = 4",
        "--sort",
        "smallsemi",
        "--columns",
        "smallsemi",
        "--up-to",
        "equivalence",
    ]);
    assert_eq!(rows, Vec::from_iter((1..=126).map(|number| json!({"smallsemi": number}))));
    let ids = scratch.ids(&["query", "order = 4 and smallsemi = 18"]);
    assert!(ids.contains(&scratch.ids(&["info", "smallsemi:4,18"])[0]));
    assert!(scratch.is_complete("order = 4 and semigroup and smallsemi < 9"));
    scratch.text(&["enumerate", "semigroups", "--order", "8", "--where", "group"]);
    assert!(!scratch.is_complete("order = 8 and group and smallsemi > 0"));
}

#[test]
fn info_tests_what_is_not_stored() {
    let scratch = Scratch::new();
    scratch.text(&["define", "wide", "r_classes > 3"]);
    let matches = |source: &str, query: &str, status: i32| {
        let run = scratch.run(&["--json", "info", source, "--where", query]).exiting(status);
        run.rows()[0].get("matches").cloned()
    };
    assert_eq!(matches("T(3)", "wide and regular and contains(S3)", 0), Some(json!(true)));
    assert_eq!(matches("T(3)", "inverse or name = B2", 1), Some(json!(false)));
    assert_eq!(matches("T(3)", "not nilpotency_degree = 2", 1), Some(json!(null)));
    let all = scratch.row(&["info", "C2", "--all"]);
    assert_eq!(json!([all["units"], all["smallsemi"], all["wide"]]), json!([2, 2, false]));
}

#[test]
fn an_enumeration_up_to_equivalence_agrees_with_the_catalogue() {
    let scratch = up_to_order_4();
    let up_to = ["--up-to", "equivalence"];
    let count = [&["enumerate", "semigroups", "--order", "4", "--count"], &up_to[..]].concat();
    for field in ["r_trivial", "idempotents", "left_reductive"] {
        let counted = scratch.row(&[&count[..], &["--group-by", field]].concat());
        let stored = scratch.rows(&["query", "order = 4", "--group-by", field, up_to[0], up_to[1]]);
        let pair = |row: &Value| json!({"value": row["value"], "count": row["count"]});
        assert_eq!(counted["groups"][field], Value::from_iter(stored.iter().map(pair)), "{field}");
    }
    let listed = scratch.rows(&[&count[..], &["--list"]].concat());
    let mut listed: Vec<&str> = listed.iter().filter_map(|row| row["id"].as_str()).collect();
    let mut stored = scratch.ids(&["query", "order = 4", up_to[0], up_to[1]]);
    listed.sort_unstable();
    stored.sort_unstable();
    assert_eq!(listed, stored);
    assert_eq!(scratch.row(&[&count[..], &["--limit", "100"]].concat())["equivalence"], 100);
}
