//! `congruences` and `decompose`.

use serde_json::{Value, json};

use crate::scratch::Scratch;

/// A group of order 2 at one object, an identity at another, and two arrows between them.
const TWO_OBJECTS: &str = r#"{"table": [[1,2,3,4,null],[2,1,4,3,null],
    [null,null,null,null,3],[null,null,null,null,4],[null,null,null,null,5]]}"#;

fn column(rows: &[Value], key: &str) -> Value {
    rows.iter().map(|row| row[key].clone()).collect()
}

fn id(scratch: &Scratch, source: &str) -> Value {
    scratch.row(&["info", source])["id"].clone()
}

#[test]
fn counts_agree_with_gap_and_with_the_listings() {
    let scratch = Scratch::new();
    for (flags, count) in [
        (&[][..], 7),
        (&["--left"], 120),
        (&["--right"], 287),
        (&["--principal"], 6),
        (&["--minimal"], 1),
        (&["--maximal"], 1),
        (&["--max-index", "3"], 3),
        (&["--max-index", "0"], 0),
    ] {
        let command = [&["congruences", "T(3)"], flags].concat();
        assert_eq!(scratch.rows(&command).len(), count, "{flags:?}");
        assert_eq!(scratch.row(&[&command[..], &["--count"]].concat()), json!({"count": count}));
    }
    let bell = scratch.row(&["congruences", "Null(30)", "--count"]);
    assert_eq!(bell["count"], "846749014511809332450147");
}

#[test]
fn the_lattice_of_a_cyclic_group_is_that_of_its_divisors() {
    let scratch = Scratch::new();
    let rows = scratch.rows(&["congruences", "C(12)", "--lattice"]);
    assert_eq!(column(&rows, "index"), json!([12, 6, 4, 3, 2, 1]));
    assert_eq!(column(&rows, "covers"), json!([[], [1], [1], [2], [2, 3], [4, 5]]));
    for row in &rows {
        assert_eq!(row["quotient_id"], id(&scratch, &format!("C({})", row["index"])));
    }
    let brief = scratch.rows(&["congruences", "C(12)", "--lattice", "--brief"]);
    assert_eq!(column(&brief, "covers"), column(&rows, "covers"));
    assert!(brief.iter().all(|row| row.get("classes").is_none()));
}

#[test]
fn single_congruences_come_in_the_labels_of_the_table() {
    let scratch = Scratch::new();
    // A group of order 2, with a zero.
    let table = "*,e,g,z\ne,e,g,z\ng,g,e,z\nz,z,z,z";
    let classes =
        |flags: &[&str]| scratch.row(&[&["congruences", table], flags].concat())["classes"].clone();
    assert_eq!(classes(&["--pairs", "e = g"]), json!([["e", "g"], ["z"]]));
    assert_eq!(classes(&["--least-semilattice"]), json!([["e", "g"], ["z"]]));
    assert_eq!(classes(&["--syntactic", "z"]), json!([["e", "g"], ["z"]]));
    assert_eq!(classes(&["--least-group"]), json!([["e", "g", "z"]]));
    assert_eq!(classes(&["--rees", "z"]), json!([["e"], ["g"], ["z"]]));
    assert!(scratch.error(&["congruences", table, "--pairs", "e"]).contains("x = y"));
    assert!(scratch.error(&["congruences", table, "--pick", "4"]).contains("1 to 3"));
    assert!(
        scratch.error(&["congruences", table, "--least-group", "--left"]).contains("two-sided")
    );
    assert!(
        scratch.error(&["congruences", table, "--minimal", "--maximal"]).contains("cannot be used")
    );
}

#[test]
fn quotients_and_pieces_are_sources() {
    let scratch = Scratch::new();
    for (command, classes) in [
        (&["congruences", "T(4)"][..], 11),
        (&["congruences", TWO_OBJECTS], 3),
        (&["decompose", "C(30)", "--direct"], 3),
        (&["decompose", "Zmod(12)", "--components"], 4),
    ] {
        let listing = scratch.run(&[command, &["--json", "--budget", "60"]].concat()).exiting(0);
        let read = scratch.run_with_input(&["info", "-", "--json"], &listing.stdout).exiting(0);
        assert_eq!(read.rows().len(), classes);
        assert_eq!(column(&read.rows(), "id"), column(&listing.rows(), "id"));
    }
}

#[test]
fn arrows_are_related_only_if_they_compose_alike() {
    let scratch = Scratch::new();
    let rows = scratch.rows(&["congruences", TWO_OBJECTS]);
    assert_eq!(rows[2]["classes"], json!([[1, 2], [3, 4], [5]]));
    assert!(scratch.error(&["congruences", TWO_OBJECTS, "--pairs", "1=5"]).contains("undefined"));
    assert!(scratch.error(&["decompose", TWO_OBJECTS]).contains("semigroupoid"));
}

#[test]
fn residues_split_by_the_chinese_remainder_theorem() {
    let scratch = Scratch::new();
    let found = scratch.row(&["decompose", "Zmod(12)", "--budget", "60"]);
    let of = |part: &str, key| column(found[part].as_array().unwrap(), key);
    assert_eq!(
        of("direct_factors", "id"),
        json!([id(&scratch, "Zmod(4)"), id(&scratch, "Zmod(3)")])
    );
    assert_eq!(found["semilattice"]["id"], id(&scratch, "Product(Chain(2),Chain(2))"));
    assert_eq!(of("components", "archimedean"), json!([true, true, true, true]));
    // B2 has no semilattice quotient, yet no power of an idempotent is 0.
    assert_eq!(scratch.row(&["decompose", "B2", "--components"])["archimedean"], false);
}

#[test]
fn a_search_past_the_budget_is_null_and_the_rest_stands() {
    let found = Scratch::new().row(&["decompose", "Null(23)", "--budget", "0.2"]);
    assert_eq!(found["subdirect_quotients"], Value::Null);
    assert_eq!(found["components"][0]["order"], 23);
}
