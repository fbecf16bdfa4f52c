//! Reading and writing other programs' files.

mod models;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::scratch::Scratch;

fn sample(name: &str) -> String {
    format!("{}/crates/formats/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn column(rows: &[Value], key: &str) -> Value {
    rows.iter().map(|row| row[key].clone()).collect()
}

fn model(number: usize, cells: &str) -> String {
    format!("interpretation( 2, [number={number}], [\n  function(*(_,_), [{cells}])]).\n")
}

#[test]
fn automata_and_tropical_matrices_have_the_orders_that_gap_found() {
    let scratch = Scratch::new();
    for (name, orders) in [
        ("gap-automata.txt", json!([6, 2, 5])),
        ("jflap-ab-star-partial.jff", json!([6])),
        ("jflap-even-a-not-minimal.jff", json!([2])),
        ("gap-print-tropical-semigroups.txt", json!([23, 25, 5, 11])),
        ("gap-pickle-tropical-matrices.pickle", json!([23, 25, 5, 11])),
    ] {
        assert_eq!(column(&scratch.rows(&["info", &sample(name)]), "order"), orders, "{name}");
    }
}

#[test]
fn each_flag_that_a_message_names_settles_the_matter() {
    let scratch = Scratch::new();
    let ring = "interpretation(2,[],[function(+(_,_),[0,1,1,0]),function(-(_,_),[0,0,0,1])]).";
    for (text, flag, value, idempotents) in [
        (ring, "--operation", "-", 2),
        ("[[0,2],[2,1]]", "--undefined", "n", 2),
        ("0 -1\n-1 1", "--undefined", "-1", 2),
        ("1 1 2\n2 2 1", "--header", "column", 1),
        ("p p\nq q", "--labels", "p,q", 2),
    ] {
        assert!(scratch.error(&["info", text]).contains(flag), "{text}");
        assert_eq!(scratch.row(&["info", text, flag, value])["idempotents"], idempotents, "{text}");
    }
    assert_eq!(
        scratch.row(&["info", &sample("workbook.xlsx"), "--sheet", "Flip-flop"])["order"],
        3
    );
    assert!(scratch.error(&["info", "[[1]]", "--from", "mace5"]).contains("mace4"));
}

#[test]
fn errors_speak_in_the_users_labels_and_code_page() {
    let scratch = Scratch::new();
    scratch.write("greek.csv", b"*;\xe1;\xe2\r\n\xe1;\xe2;\xe1\r\n\xe2;\xe1;\xe1\r\n");
    let message = scratch.error(&["info", "greek.csv", "--encoding", "windows-1253"]);
    assert!(message.contains("not associative: (α·α)·β"), "{message}");
}

#[test]
fn every_export_imports_as_duplicates() {
    let scratch = Scratch::new();
    scratch.text(&[
        "import",
        &sample("gap-print-all-order-3.txt"),
        &sample("sage-letters-two-wide.txt"),
        "PT(4)",
    ]);
    let reimport = |format: &str, count: u64| {
        scratch.write(format, scratch.text(&["export", "order >= 1", "--format", format]));
        let totals = scratch.row(&["import", format]);
        assert_eq!((&totals["read"], &totals["new"]), (&json!(count), &json!(0)), "{format}");
    };
    reimport("presentation", 20);
    scratch.text(&["import", &sample("kigen-comptab-nil.edn")]);
    for format in ["json", "csv", "gap", "mace4", "sage", "latex", "text"] {
        reimport(format, 21);
    }
}

#[test]
fn dedupe_keeps_the_first_of_each_class_as_it_was_written() {
    let scratch = Scratch::new();
    let models =
        [model(1, "0,0, 1,1"), model(2, "0,1,1,0"), model(3, "1,0,0,1"), model(4, "0,1,0,1")];
    let run = scratch.run_with_input(&["dedupe"], models.join("=== MODEL ===\n")).exiting(0);
    assert_eq!(run.stdout, [0, 1, 3].map(|kept| models[kept].as_str()).concat());
    assert!(run.stderr.contains("Kept 3 of 4"), "{run:?}");
    scratch.write("first", models[..2].concat());
    scratch.write("second", models[2..].concat());
    assert_eq!(
        scratch.text(&["dedupe", "first", "second", "--up-to", "equivalence"]),
        models[..2].concat()
    );
    assert!(!scratch.path("catalogue.db").exists());
}

/// There are 113 associative tables of order 3, in 24 classes, or 18 with duals (OEIS A023814,
/// A027851, A001423).
#[test]
fn dedupe_finds_the_semigroups_among_all_tables_of_order_three() {
    let scratch = Scratch::new();
    let cell = |table: u32, place: u32| table / 3u32.pow(place) % 3;
    let table = |table| {
        format!("{:?}\n", [0, 3, 6].map(|row| [0, 1, 2].map(|column| cell(table, row + column))))
    };
    scratch.write("all", (0..3u32.pow(9)).map(table).collect::<String>());
    assert!(scratch.error(&["dedupe", "all"]).contains("all, line 2: not associative"));
    for (relation, classes) in [("isomorphism", 24), ("equivalence", 18)] {
        let run = scratch.run(&["dedupe", "all", "--keep-going", "--up-to", relation]).exiting(0);
        assert_eq!(run.stdout.lines().count(), classes);
        assert_eq!(run.stderr.matches("not associative").count(), 3usize.pow(9) - 113);
    }
}

#[test]
fn dedupe_mixes_formats_only_as_json() {
    let scratch = Scratch::new();
    let (table, pickle) =
        (sample("sage-letters-two-wide.txt"), sample("gap-pickle-transformations.pickle"));
    assert!(scratch.error(&["dedupe", &table, &pickle]).contains("--json"));
    let rows = scratch.rows(&["dedupe", &table, &pickle]);
    assert_eq!((rows.len(), &rows[0]["labels"][26]), (5, &json!("ba")));
}

#[test]
fn dedupe_passes_a_model_on_before_its_input_ends() {
    let scratch = Scratch::new();
    let mut child = scratch
        .command(&["dedupe", "--quiet"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.as_ref().unwrap().write_all(model(1, "0,0,1,1").as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut first = String::new();
    output.read_line(&mut first).unwrap();
    assert!(first.starts_with("interpretation( 2, [number=1]"));
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_message_passes_no_control_character_to_the_terminal() {
    let message = Scratch::new().error(&["info", "\u{1b}[2Jmissing.txt"]);
    assert!(message.contains("missing.txt") && !message.contains('\u{1b}'), "{message:?}");
}
