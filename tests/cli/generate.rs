//! `generate`, `morphisms` and `represent`.

use serde_json::{Value, json};

use crate::scratch::Scratch;

/// Example 3.4 of Egri-Nagy and Nehaniv.
const TWO_TYPES: &str = r#"{"table": [[1,2,3,4,5,null], [2,1,3,5,4,null],
    [null,null,null,null,null,3], [null,null,null,null,null,3], [null,null,null,null,null,3],
    [null,null,null,null,null,6]]}"#;

const NOTHING_COMPOSES: &str = r#"{"table": [[null,null,null],[null,null,null],[null,null,null]]}"#;

fn fields(row: &Value, keys: &[&str]) -> Value {
    keys.iter().map(|&key| row[key].clone()).collect()
}

#[test]
fn generate_gives_the_example_of_the_paper() {
    let source = r#"{"universe": "transformation", "monoid": true,
        "generators": [[2,2,4,4,5,6],[5,3,4,4,6,6]]}"#;
    let scratch = Scratch::new();
    let row = scratch.row(&["generate", source, "--rules", "--elements"]);
    assert_eq!(fields(&row, &["order", "rules", "products"]), json!([7, 5, 9]));
    assert_eq!(row["relations"][1], json!(["abb", "aba"]));
    assert_eq!(row["elements"][0], json!({"word": "1", "value": [1, 2, 3, 4, 5, 6]}));
    assert_eq!(row["elements"][6], json!({"word": "aba", "value": [4, 4, 4, 4, 6, 6]}));
    let text = scratch.text(&["generate", source, "--rules", "--elements"]);
    assert!(text.starts_with("7 elements from 2 generators, with 5 rules"), "{text}");
    assert!(text.contains("7  aba   [4,4,4,4,6,6]") && text.contains("bba   →  bb"), "{text}");
}

#[test]
fn generate_counts_classes_and_reads_any_source() {
    let scratch = Scratch::new();
    let row = scratch.row(&["generate", "T(5)", "--green"]);
    // Bell(5) kernels and 31 images.
    assert_eq!(
        fields(&row, &["r_classes", "l_classes", "d_classes", "idempotents"]),
        json!([52, 31, 5, 196])
    );
    let row = scratch.row(&["generate", TWO_TYPES, "--green"]);
    assert_eq!(fields(&row, &["kind", "order", "idempotents"]), json!(["semigroupoid", 6, 2]));
    assert_eq!(
        scratch.row(&["generate", "[[0,1],[1,0]]", "--elements"])["elements"][1]["value"],
        0
    );
    assert!(
        scratch.error(&["generate", "T(9)", "--max-elements", "1000"]).contains("--max-elements")
    );
    let doubling = r#"{"universe": "integer-matrix", "generators": [[[2]]]}"#;
    assert!(scratch.error(&["generate", doubling]).contains("overflow"));
}

#[test]
fn morphisms_are_counted_and_listed() {
    let scratch = Scratch::new();
    assert_eq!(scratch.row(&["morphisms", TWO_TYPES, TWO_TYPES, "--count"])["count"], 9);
    let strict = scratch.rows(&["morphisms", TWO_TYPES, TWO_TYPES, "--strict"]);
    assert_eq!(strict.len(), 6);
    assert!(strict.iter().any(|row| row["map"] == json!([1, 2, 3, 5, 4, 6])));
    assert_eq!(
        scratch.rows(&["morphisms", "S(4)", "S(3)", "--surjective", "--limit", "2"]).len(),
        2
    );
    assert_eq!(scratch.text(&["morphisms", "C(3)", "C(3)"]).lines().count(), 4);
    assert_eq!(scratch.run(&["morphisms", "C(3)", "C(4)", "--injective"]).exiting(1).stdout, "");
}

#[test]
fn a_representation_reads_back_as_the_same_structure() {
    let scratch = Scratch::new();
    for (source, states) in [(TWO_TYPES, 4), (NOTHING_COMPOSES, 4), ("C(6)", 5), ("T(5)", 5)] {
        let row = scratch.row(&["represent", source, "--budget", "60"]);
        assert_eq!(fields(&row, &["states", "minimal"]), json!([states, true]));
        assert_eq!(
            scratch.row(&["iso", source, &row["generated_by"].to_string()])["isomorphic"],
            true
        );
    }
    assert!(scratch.text(&["represent", "GL(2,5)", "--budget", "0"]).contains("not proved"));
}

#[test]
fn types_are_listed_with_their_local_semigroups() {
    let scratch = Scratch::new();
    let id = |source: &str| scratch.row(&["info", source])["id"].clone();
    let row = scratch.row(&["types", TWO_TYPES]);
    assert_eq!(row["arrow_types"], json!([[1, 1], [1, 2], [2, 2]]));
    assert_eq!(row["local_semigroups"], json!([id("C(2)"), id("C(1)")]));
    assert_eq!(row["arrow_type_id"], id(r#"{"table": [[1,2,null],[null,null,2],[null,null,3]]}"#));
    assert_eq!(scratch.rows(&["types", NOTHING_COMPOSES, "--all"]).len(), 25);
    assert_eq!(scratch.row(&["types", NOTHING_COMPOSES, "--fewest"])["objects"], 2);
    assert!(
        scratch
            .text(&["types", NOTHING_COMPOSES])
            .contains("25 type structures, with 2 to 6 objects")
    );
}
