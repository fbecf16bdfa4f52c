//! `enumerate`. Expected counts are from the OEIS, from Egri-Nagy and Nehaniv, or from a query
//! that filters a whole stored order.

#[cfg(unix)]
mod cluster;
#[cfg(unix)]
mod saving;
mod sentences;
#[cfg(target_os = "linux")]
mod slurm;

use serde_json::{Value, json};

use crate::scratch::{Run, Scratch};

fn counts(row: &Value) -> [u64; 3] {
    ["isomorphism", "equivalence", "labelled"].map(|key| row[key].as_u64().unwrap())
}

/// A command line with no space inside a word.
fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn is_complete(scratch: &Scratch, query: &str) -> bool {
    scratch.row(&["query", query, "--count"])["complete"] == true
}

/// The hashes of all entries, in the order of their keys or of their values.
fn hashes(scratch: &Scratch, file: &str, order_by: &str) -> Vec<Vec<u8>> {
    let connection = rusqlite::Connection::open(scratch.path(file)).unwrap();
    let mut statement =
        connection.prepare(&format!("SELECT hash FROM entries ORDER BY {order_by}")).unwrap();
    statement.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

const ORDER_5: [u64; 3] = [1915, 1160, 183_732];
const ORDER_6: [u64; 3] = [28_634, 15_973, 17_061_118];

#[test]
fn stored_orders_are_complete_and_stored_once() {
    let scratch = Scratch::new();
    let command = words("enumerate semigroups --order 4..5");
    let rows = scratch.rows(&command);
    assert_eq!([counts(&rows[0]), counts(&rows[1])], [[188, 126, 3492], ORDER_5]);
    assert_eq!(scratch.count(""), 188 + 1915);
    assert!(is_complete(&scratch, "order = 5 and semigroup"));
    assert!(!is_complete(&scratch, "order = 3 and semigroup"));
    let again = &scratch.rows(&command)[1];
    assert_eq!((counts(again), &again["new"]), (ORDER_5, &json!(0)));
    scratch.text(&["check"]);
}

#[test]
fn counting_makes_no_catalogue() {
    let scratch = Scratch::new();
    assert!(scratch.text(&words("enumerate semigroups --order 6 --count")).contains("17,061,118"));
    assert!(!scratch.path("catalogue.db").exists());
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let scratch = Scratch::new();
    scratch.text(&words("enumerate semigroups --order 5 --threads 1 --db one.db"));
    scratch.text(&words("enumerate semigroups --order 5 --threads 5 --db five.db"));
    assert_eq!(hashes(&scratch, "one.db", "entry"), hashes(&scratch, "five.db", "entry"));
}

#[test]
fn a_restricted_search_finds_what_a_query_on_everything_finds() {
    let scratch = Scratch::new();
    scratch.text(&words("enumerate semigroupoids --order 5"));
    let mut queries: Vec<String> = semicat_core::invariants::Invariant::ALL
        .iter()
        .filter(|field| field.value_type() == semicat_core::invariants::ValueType::Bool)
        .map(|field| field.name().to_owned())
        .collect();
    queries.extend(
        [
            "not three_nilpotent",
            "idempotents in 2..3 and not commutative",
            "idempotents = 0",
            "rank = 3 and has_zero",
            "aut_order > 2",
            "left_identities > right_identities",
            "order = 4",
            "semigroupoid and min_objects = 2",
            r#"satisfies("xy = x") or satisfies("xyx = yx")"#,
            r#"satisfies("xyx = xy") and monoid"#,
            r#"satisfies("x^w y = y")"#,
        ]
        .map(str::to_owned),
    );
    for query in &queries {
        let row = scratch.row(&[
            "enumerate",
            "semigroupoids",
            "--order",
            "5",
            "--count",
            "--where",
            query,
        ]);
        let up_to_equivalence = scratch.row(&["query", query, "--count", "--up-to", "equivalence"]);
        assert_eq!(row["isomorphism"], scratch.count(query), "{query}");
        assert_eq!(row["equivalence"], up_to_equivalence["count"], "{query}");
    }
}

#[test]
fn a_restricted_region_covers_only_itself() {
    let scratch = Scratch::new();
    let row =
        scratch.row(&words("enumerate semigroups --order 5 --where r_trivial --skip-3-nilpotent"));
    assert_eq!(row["isomorphism"], scratch.count(""));
    assert_eq!(scratch.count("three_nilpotent or not r_trivial"), 0);
    assert!(is_complete(&scratch, "order = 5 and r_trivial and monoid"));
    assert!(!is_complete(&scratch, "order = 5 and r_trivial"));
    assert!(!is_complete(&scratch, "order = 5 and l_trivial and monoid"));
}

#[test]
fn skipping_3_nilpotent_semigroups_keeps_the_proper_semigroupoids() {
    let scratch = Scratch::new();
    let row = scratch.row(&words("enumerate semigroupoids --order 4 --skip-3-nilpotent"));
    assert_eq!(row["isomorphism"], 424 - 9);
    assert!(is_complete(&scratch, "order = 4 and semigroupoid"));
    assert!(!is_complete(&scratch, "order = 4"));
}

#[test]
fn the_formula_reaches_past_any_search() {
    let row = Scratch::new()
        .row(&words("enumerate semigroups --order 10 --count --where three_nilpotent"));
    assert_eq!(row["isomorphism"], "24834563582168716305");
    assert_eq!(row["equivalence"], "12417282095522918811");
}

#[test]
fn groups_are_those_of_a_query() {
    let scratch = Scratch::new();
    scratch.text(&words("enumerate semigroups --order 5"));
    // The formula serves the first list, and cannot serve the second.
    for fields in ["rank,commutative,l_classes,nilpotency_degree", "aut_order,minimal_ideal_group"]
    {
        let row = scratch.row(&[
            "enumerate",
            "semigroups",
            "--order",
            "5",
            "--count",
            "--group-by",
            fields,
        ]);
        assert_eq!(counts(&row), ORDER_5);
        for field in fields.split(',') {
            let pairs = |rows: &[Value]| {
                let mut pairs: Vec<_> =
                    rows.iter().map(|row| format!("{} {}", row["value"], row["count"])).collect();
                pairs.sort();
                pairs
            };
            let expected = scratch.rows(&["query", "", "--group-by", field]);
            assert_eq!(
                pairs(row["groups"][field].as_array().unwrap()),
                pairs(&expected),
                "{field}"
            );
        }
    }
}

#[test]
fn a_limit_finds_the_smallest_counterexample_and_claims_nothing() {
    let scratch = Scratch::new();
    let query = "group and not commutative";
    let rows = scratch.rows(&[
        "enumerate",
        "semigroups",
        "--order",
        "1..9",
        "--limit",
        "1",
        "--where",
        query,
    ]);
    assert_eq!(rows.len(), 6);
    assert_eq!((counts(&rows[5]), &rows[5]["complete"]), ([1, 1, 120], &json!(false)));
    assert_eq!(rows[5]["examples"][0]["id"], scratch.row(&["info", "S(3)"])["id"]);
    assert!(is_complete(&scratch, &format!("order <= 5 and {query}")));
    assert!(!is_complete(&scratch, &format!("order = 6 and {query}")));

    assert_eq!(scratch.row(&words("enumerate semigroups --order 8 --limit 7 --db 8.db"))["new"], 7);
}

#[test]
fn completions_keep_the_given_cells_and_cover_no_region() {
    let scratch = Scratch::new();
    // With 1 as a left zero: the left zero semigroup, the null semigroup and the semilattice.
    let command = ["enumerate", "semigroups", "--partial", "1 1; ? ?"];
    for _ in 0..2 {
        let row = scratch.row(&command);
        assert_eq!(counts(&row), [3, 3, 3]);
        let examples = row["examples"].as_array().unwrap();
        assert_eq!(
            examples.iter().filter(|example| example["table"][0] == json!([1, 1])).count(),
            3
        );
    }
    assert!(!is_complete(&scratch, "order = 2 and semigroup"));
    assert_eq!(
        counts(&scratch.row(&["enumerate", "semigroups", "--partial", "? ?; ? ?"])),
        [5, 4, 8]
    );

    let from_input = scratch
        .run_with_input(&words("enumerate semigroupoids --count --json --partial -"), "- ?\n? -\n");
    assert_eq!(counts(&from_input.exiting(0).rows()[0]), [1, 1, 1]);
}

#[test]
fn shards_merge_into_a_single_run() {
    let scratch = Scratch::new();
    scratch.text(&words("enumerate semigroups --order 5 --db whole.db"));
    for shard in 1..=3 {
        let row = scratch.row(&words(&format!(
            "enumerate semigroups --order 5 --shard {shard}/3 --db {shard}.db"
        )));
        assert_eq!(row["complete"], false);
    }
    assert!(scratch.run(&words("merge 1.db 3.db")).exiting(0).stderr.contains("2/3"));
    assert!(!is_complete(&scratch, "order = 5 and semigroup"));
    scratch.text(&words("merge 2.db"));
    assert!(is_complete(&scratch, "order = 5 and semigroup"));
    assert_eq!(hashes(&scratch, "catalogue.db", "hash"), hashes(&scratch, "whole.db", "hash"));
}

#[test]
fn counting_shards_add_up_with_the_formula_once() {
    let scratch = Scratch::new();
    let count = "enumerate semigroups --order 6 --count --group-by commutative";
    for shard in 1..=2 {
        scratch.text(&words(&format!("{count} --shard {shard}/2 --db {shard}.db")));
    }
    let merged = &scratch.row(&words("merge 1.db 2.db"))["enumerations"][0];
    assert_eq!(counts(merged), ORDER_6);
    assert_eq!(merged["tally"]["commutative = yes"], 2143);
    assert_eq!(counts(&scratch.row(&words(count))), ORDER_6);
    assert!(!is_complete(&scratch, "order = 6 and commutative"));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_claims_nothing_and_resumes() {
    use std::process::Stdio;

    let scratch = Scratch::new();
    // The filter makes the run long and its output small.
    let command = words("enumerate semigroups --order 7 --where self_dual --threads 1 --json");
    let saved_units = || -> u64 {
        let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
        let connection = rusqlite::Connection::open_with_flags(scratch.path("catalogue.db"), flags);
        connection
            .and_then(|open| open.query_row("SELECT count(*) FROM units", [], |row| row.get(0)))
            .unwrap_or(0)
    };
    let mut child =
        scratch.command(&command).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    while saved_units() == 0 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let process = rustix::process::Pid::from_child(&child);
    rustix::process::kill_process(process, rustix::process::Signal::INT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("The same command resumes"));
    assert!(!is_complete(&scratch, "order = 7 and self_dual and regular"));

    let resumed = Run::of(&mut scratch.command(&command)).exiting(0);
    assert!(resumed.stderr.contains("Resuming"));
    let self_dual = 2 * 836_021 - 1_627_672;
    assert_eq!(resumed.rows()[0]["isomorphism"], self_dual);
    assert_eq!(scratch.count(""), self_dual);
    assert!(is_complete(&scratch, "order = 7 and self_dual and regular"));
}

#[test]
fn what_cannot_fit_is_refused_before_anything_starts() {
    let scratch = Scratch::new();
    let message = scratch.error(&words("enumerate semigroups --order 10"));
    assert!(
        message.contains("--skip-3-nilpotent")
            && message.contains("--count")
            && message.contains("PB"),
        "{message}"
    );
    assert!(!scratch.path("catalogue.db").exists());
}

#[test]
fn an_estimate_is_of_the_right_size() {
    let row = Scratch::new().row(&words("enumerate semigroups --order 6 --estimate"));
    assert!((14_000.0..57_000.0).contains(&row["classes"].as_f64().unwrap()), "{row}");
}

#[test]
fn bad_requests_name_their_fault() {
    let scratch = Scratch::new();
    for (line, cause) in [
        ("semigroups", "--order"),
        ("semigroups --order 0", "start at 1"),
        ("semigroups --order 5..3", "range is empty"),
        ("semigroups --order 16 --count", "up to order 15"),
        ("semigroups --order 3 --where comutative", "commutative"),
        ("semigroups --order 3 --where tag=\"x\"", "stored entries"),
        ("semigroups --order 3 --count --group-by name", "invariants only"),
        ("semigroups --order 3 --shard 0/2", "I/K"),
        ("semigroups --order 3 --partial ?,?;?,?", "order 2, not 3"),
        ("semigroups --partial missing.txt", "cannot open missing.txt"),
        ("semigroups --arrows 3", "--order"),
        ("arrow-types --order 3", "--arrows"),
        ("arrow-types", "--objects"),
        ("arrow-types --count --objects 12", "at most 10 objects"),
    ] {
        let message = scratch.error(&words(&format!("enumerate {line}")));
        assert!(message.contains(cause), "{line}: {message}");
    }
    assert!(!scratch.path("catalogue.db").exists());
}

#[test]
fn table_1_is_printed_with_its_unknown_cells() {
    let scratch = Scratch::new();
    let row = scratch.row(&words("enumerate arrow-types --table"));
    assert_eq!(row["by_arrows"], json!([2, 7, 21, 70, 218, 721, 2360]));
    assert_eq!(row["by_objects"], json!([1, 6, 31, 203, 1653, 17_156, 227_844]));
    let text = scratch.text(&words("enumerate arrow-types --table --arrows 3 --objects 2"));
    let lines: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        lines[1..6],
        ["1 1 1 2", "2 3 3 1 7", "3 1 8 8 3 1 21", "4 1 ? ? ? ? ?", "Σ 1 6 ? ? ? ?"]
    );
}

#[test]
fn arrow_types_are_stored_in_shards_and_can_be_filtered() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.row(&words("enumerate arrow-types --arrows 5 --db whole.db"))["isomorphism"],
        218
    );
    let shard = |shard| {
        scratch.row(&words(&format!("enumerate arrow-types --arrows 5 --shard {shard}/2")))["isomorphism"].as_u64().unwrap()
    };
    assert_eq!(shard(1) + shard(2), 218);
    assert_eq!(hashes(&scratch, "catalogue.db", "hash"), hashes(&scratch, "whole.db", "hash"));
    assert_eq!(scratch.count("tag = \"arrow-type\" and order = 5"), scratch.count(""));
    assert!(!is_complete(&scratch, "order = 5 and semigroupoid"));
    // A category with no parallel arrows is a preorder (OEIS A001930).
    assert_eq!(
        scratch.row(&words("enumerate arrow-types --objects 4 --count --where category"))["isomorphism"],
        33
    );
}
