//! `ideals`, `subsemigroups`, `divides` and `in-variety`, and their results as sources.

use serde_json::{Value, json};

use crate::scratch::Scratch;

const PARTIAL: &str = r#"{"table": [[1, 2, null], [null, null, 2], [null, null, 3]]}"#;

fn column(rows: &[Value], key: &str) -> Value {
    rows.iter().map(|row| row[key].clone()).collect()
}

#[test]
fn every_line_reads_back_as_the_class_that_it_names() {
    let scratch = Scratch::new();
    let listings: [&[&str]; 8] = [
        &["ideals", "T(4)"],
        &["ideals", "T(4)", "--quotients"],
        &["ideals", "T(4)", "--principal-factors"],
        &["ideals", "*,0,a\n0,0,a\na,a,a", "--quotients"],
        &["ideals", PARTIAL],
        &["subsemigroups", "B2^1"],
        &["subsemigroups", "I(4)", "--maximal"],
        &["subsemigroups", PARTIAL],
    ];
    for listing in listings {
        let lines = scratch.text(&[listing, &["--json"]].concat());
        let listed = Vec::from_iter(lines.lines().map(|line| serde_json::from_str(line).unwrap()));
        let read = scratch.run_with_input(&["info", "-", "--json"], &lines).exiting(0).rows();
        assert!(listed.len() > 1, "{listing:?}");
        assert_eq!(column(&read, "id"), column(&listed, "id"), "{listing:?}");
    }
}

#[test]
fn results_pipe_into_import_iso_and_draw() {
    let scratch = Scratch::new();
    let all = scratch.text(&["subsemigroups", "S(4)", "--json"]);
    let imported = scratch.run_with_input(&["import", "-", "--json"], all).exiting(0).rows();
    // 1, C2, C3, C4, C2 x C2, S3, D8, A4 and S4.
    assert_eq!((&imported[0]["read"], &imported[0]["new"]), (&json!(30), &json!(9)));
    assert_eq!(
        scratch.row(&["subsemigroups", "S(4)", "--up-to", "isomorphism", "--count"])["count"],
        9
    );

    let factor = scratch.text(&["ideals", "I(2)", "--principal-factors", "--pick", "2", "--json"]);
    scratch.run_with_input(&["iso", "-", "B2"], &factor).exiting(0);
    assert!(scratch.run_with_input(&["draw", "-"], &factor).exiting(0).stdout.starts_with("<svg"));
    assert!(scratch.error(&["ideals", "I(2)", "--pick", "4"]).contains("from 1 to 3"));
}

#[test]
fn elements_keep_their_labels() {
    let (scratch, table) =
        (Scratch::new(), "*,one,g,nil\none,one,g,nil\ng,g,one,nil\nnil,nil,nil,nil");
    let maximal = scratch.rows(&["subsemigroups", table, "--maximal"]);
    assert_eq!(column(&maximal, "elements"), json!([["one", "g"], ["one", "nil"]]));
    assert_eq!(column(&maximal, "removed"), json!([["nil"], ["g"]]));
    assert_eq!(maximal[0]["name"], "C2");
    let witness = scratch.row(&["divides", "*,e,a\ne,e,a\na,a,e", table]);
    assert_eq!(witness["map"], json!([["one", "e"], ["g", "a"]]));
}

#[test]
fn an_open_question_is_neither_yes_nor_no() {
    let scratch = Scratch::new();
    for (command, key) in [("divides", "divides"), ("in-variety", "in_variety")] {
        let run = scratch.run(&[command, "Q8", "T(5)", "--budget", "0", "--json"]).exiting(2);
        assert!(run.rows()[0][key].is_null() && run.stderr.contains("not decided"));
        assert!(scratch.error(&[command, "B2", PARTIAL]).contains("undefined products"));
    }
}

#[test]
fn a_separating_identity_separates() {
    let scratch = Scratch::new();
    let answer = scratch.run(&["in-variety", "B2^1", "B2", "--json"]).exiting(1).rows();
    let identity = answer[0]["identity"].as_str().unwrap();
    scratch.run(&["satisfies", "B2", identity]).exiting(0);
    scratch.run(&["satisfies", "B2^1", identity]).exiting(1);
}

#[test]
fn hasse_diagrams_have_the_covers() {
    let scratch = Scratch::new();
    // The subgroups of S3, a cube, the chain of T(3)'s congruences, and cosets of subgroups again.
    for (source, view, nodes, edges) in [
        ("S3", "subsemigroups", 6, 8),
        ("Null(4)", "ideals", 8, 12),
        ("T(3)", "congruences", 7, 6),
        ("S3", "right-congruences", 6, 8),
    ] {
        let graph = scratch.text(&["draw", source, "--view", view, "--format", "dot"]);
        let found = (graph.matches("[label=").count(), graph.matches(" -> ").count());
        assert_eq!(found, (nodes, edges), "{view}");
    }
    assert!(scratch.error(&["draw", "T(3)", "--view", "subsemigroups"]).contains("more than 256"));
}

/// The counts come from a brute force over Smallsemi's tables and their transposes.
#[test]
fn queries_relate_entries_to_a_source() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "1..4"]);
    for (test, count) in [
        ("embeds_in(T(3))", 45),
        ("in_variety(T(2))", 48),
        ("in_variety(B2)", 44),
        ("variety_contains(Null(2))", 133),
    ] {
        let query = format!("order <= 4 and {test}");
        let found = scratch.row(&["query", &query, "--count"]);
        assert_eq!((&found["count"], &found["complete"]), (&json!(count), &json!(true)), "{test}");
        let enumerated = Scratch::new();
        enumerated.text(&["enumerate", "semigroups", "--order", "1..4", "--where", test]);
        assert_eq!(enumerated.row(&["query", &query, "--count"])["count"], count, "{test}");
        assert_eq!(enumerated.row(&["query", &query, "--count"])["complete"], true, "{test}");
        enumerated.text(&["check"]);
    }
    assert!(
        scratch.error(&["query", &format!("divides('{PARTIAL}')")]).contains("undefined products")
    );
}

#[test]
fn a_bound_on_the_order_makes_an_answer_complete() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "1..4"]);
    scratch.text(&["import", PARTIAL]);
    let answer = |query: &str| scratch.row(&["query", query, "--count"]);
    // T(2) has the subsemigroups 1, C2, U1, RightZero(2), the last with an identity, and itself. Its
    // quotients are 1, U1, C2 with a zero, and itself.
    for (query, count) in [("embeds_in(T(2))", 6), ("quotient_of(T(2))", 4), ("divides(T(2))", 7)] {
        assert_eq!(
            (&answer(query)["count"], &answer(query)["complete"]),
            (&json!(count), &json!(true))
        );
    }
    for query in ["divides(B2)", "not divides(T(2))", "in_variety(C(2))", "has_divisor(C(2))"] {
        assert_eq!(answer(query)["complete"], false, "{query}");
    }
    assert_eq!(scratch.count("not divides(C(2))"), 1 + 5 + 24 + 188 - 2);
    // A right-zero semigroup divides T(2), and its dual does not.
    assert_eq!(scratch.count("divides(T(2)) and satisfies(\"xy = y\")"), 2);
    assert_eq!(scratch.count("divides(T(2)) and satisfies(\"xy = x\")"), 1);
    let classes =
        ["query", "divides(T(2)) or divides(LeftZero(2))", "--count", "--up-to", "equivalence"];
    assert_eq!(scratch.row(&classes)["count"], 7);
}
