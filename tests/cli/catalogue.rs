//! Importing, querying and keeping entries.

use serde_json::json;

use crate::scratch::Scratch;

const FLIP_FLOP: &str = "[[1,2,3],[2,2,3],[3,2,3]]";
const GOOD_BAD_GOOD: &str =
    "{\"table\": [[1]]}\n{\"table\": [[2,1],[1,1]]}\n{\"table\": [[1,2],[2,1]]}\n";

/// Every associative table on 0, 1 and 2, as Mace4 prints them.
fn mace4_order_3() -> String {
    let cells =
        |code: usize| -> Vec<usize> { (0..9).map(|cell| code / 3usize.pow(cell) % 3).collect() };
    let is_associative =
        |t: &Vec<usize>| (0..27).all(|x| t[3 * t[x / 3] + x % 3] == t[3 * (x / 9) + t[x % 9]]);
    let model = |t: Vec<usize>| {
        format!("interpretation( 3, [number=1], [\n  function(*(_,_), {t:?})\n]).\n")
    };
    (0..3usize.pow(9)).map(cells).filter(is_associative).map(model).collect()
}

#[test]
fn import_keeps_one_of_each_class_and_a_second_time_adds_nothing() {
    let scratch = Scratch::new();
    scratch.write("models.out", mace4_order_3());
    // OEIS A023814, A027851 and A001423.
    assert_eq!(
        scratch.row(&["import", "models.out"]),
        json!({"read": 113, "new": 24, "duplicate": 89, "rejected": 0})
    );
    assert_eq!(scratch.row(&["query", "--count", "--up-to", "equivalence"])["count"], 18);
    let shown = scratch.row(&["show", "C(3)"]);
    assert_eq!(shown["origins"].as_array().unwrap().len(), 3);
    assert_eq!(scratch.row(&["import", "./models.out"])["new"], 0);
    assert_eq!(scratch.row(&["show", "C(3)"]), shown);
    assert_eq!(scratch.row(&["check"])["sound"], true);
}

#[test]
fn a_bad_record_is_named_and_stops_everything_unless_told_otherwise() {
    let scratch = Scratch::new();
    let refused = scratch.run_with_input(&["import", "C(5)", "-"], GOOD_BAD_GOOD).exiting(2).stderr;
    assert!(
        refused.contains(
            "standard input, line 2 (record 2): not associative: (1·1)·2 = 1, but 1·(1·2) = 2"
        ),
        "{refused}"
    );
    assert_eq!(scratch.count(""), 0);
    scratch.write("in/three.json", GOOD_BAD_GOOD);
    scratch.write("in/deeper/empty.txt", "");
    scratch.write("in/.hidden", "rubbish");
    let totals = json!({"read": 4, "new": 2, "duplicate": 0, "rejected": 2});
    assert_eq!(scratch.row(&["import", "in", "--keep-going", "--dry-run"]), totals);
    assert_eq!(scratch.count(""), 0);
    assert_eq!(scratch.row(&["import", "in", "--keep-going"]), totals);
    assert_eq!(scratch.count(""), 2);
}

#[test]
fn the_report_says_what_each_record_was() {
    let scratch = Scratch::new();
    scratch.write(
        "two.json",
        "{\"name\": \"=1+1\", \"table\": [[1,2],[2,1]]}\n{\"table\": [[2,1],[1,2]]}\n",
    );
    let csv = scratch.text(&["import", "two.json", "--dry-run", "--report", "csv"]);
    assert!(csv.starts_with("file,record,line,name,status,id") && !csv.contains(",=1+1"), "{csv}");
    let rows = scratch.rows(&["import", "two.json", "--report", "json"]);
    assert_eq!((&rows[0]["status"], &rows[1]["status"]), (&json!("new"), &json!("duplicate")));
    assert_eq!(
        (&rows[1]["id"], &rows[1]["duplicate_of"]),
        (&rows[0]["id"], &json!("two.json, line 1"))
    );
    assert_eq!((&rows[0]["map"][0], &rows[0]["map"][1]), (&rows[1]["map"][1], &rows[1]["map"][0]));
}

#[test]
fn show_maps_the_input_onto_the_stored_table() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&["--json", "show", FLIP_FLOP]).exiting(1).rows()[0]["stored"], false);
    scratch.text(&["import", r#"{"name": "mine", "note": "a note", "universe": "transformation", "generators": [[1,1],[2,2]], "monoid": true}"#]);
    let shown = scratch.row(&["show", FLIP_FLOP]);
    let image = |x: usize| shown["map"][x - 1].as_u64().unwrap() as usize;
    for (a, row) in (1..).zip([[1, 2, 3], [2, 2, 3], [3, 2, 3]]) {
        for (b, ab) in (1..).zip(row) {
            assert_eq!(shown["table"][image(a) - 1][image(b) - 1], image(ab));
        }
    }
    assert_eq!(
        (&shown["notes"], &shown["given"]["universe"]),
        (&json!(["a note"]), &json!("transformation"))
    );
    for source in ["mine", &shown["id"].as_str().unwrap()[..8]] {
        assert_eq!(scratch.row(&["show", source])["id"], shown["id"]);
    }
    scratch.run(&["show", "s3-0000000000000000"]).exiting(1);
}

#[test]
fn the_users_labels_are_spoken_and_kept() {
    let scratch = Scratch::new();
    scratch.write("labelled.csv", "*,e,α,β\ne,e,α,β\nα,α,α,β\nβ,β,α,β\n");
    scratch.write("bad.csv", "*,p,q\np,q,p\nq,p,p\n");
    assert!(scratch.error(&["info", "bad.csv"]).contains("(p·p)·q = p, but p·(p·q) = q"));
    assert!(scratch.text(&["iso", "labelled.csv", FLIP_FLOP]).contains("e → 1"));
    scratch.text(&["import", "labelled.csv"]);
    let id = scratch.row(&["info", FLIP_FLOP])["id"].clone();
    assert!(scratch.text(&["show", id.as_str().unwrap()]).contains("│ *e │"));
}

#[test]
fn iso_answers_by_its_exit_status() {
    let scratch = Scratch::new();
    let row = &scratch.run(&["--json", "iso", "LeftZero(3)", "RightZero(3)"]).exiting(1).rows()[0];
    assert_eq!(
        (&row["isomorphic"], &row["anti_isomorphic"], &row["map"]),
        (&json!(false), &json!(true), &json!(null))
    );
    assert_eq!(scratch.row(&["iso", "[[1,2],[2,1]]", "[[2,1],[1,2]]"])["map"], json!([2, 1]));
    assert_eq!(scratch.row(&["iso", "T(5)", "T(5)"])["map_of"], "generators");
}

#[test]
fn entries_of_every_size_survive_an_export() {
    let scratch = Scratch::new();
    scratch.text(&["import", "B2", "T(3)", "T(5)", "Null(20)", FLIP_FLOP]);
    let ids =
        |rows: Vec<serde_json::Value>| rows.iter().map(|row| row["id"].clone()).collect::<Vec<_>>();
    for format in ["json", "csv", "gap"] {
        scratch.write("exported", scratch.text(&["export", "--format", format]));
        assert_eq!(
            ids(scratch.rows(&["info", "exported"])),
            ids(scratch.rows(&["query"])),
            "{format}"
        );
    }
}

#[test]
fn tags_come_and_go_and_removing_many_needs_a_yes() {
    let scratch = Scratch::new();
    scratch.text(&["import", "C(2)", "C(3)", "B2"]);
    assert_eq!(scratch.row(&["tag", "thesis", "--where", "group"])["changed"], 2);
    scratch.run(&["tag", "thesis", "B2", "C(4)"]).exiting(1);
    scratch.text(&["tag", "thesis", "--remove", "C(2)"]);
    assert_eq!(scratch.row(&["stats"])["tags"], json!([{"tag": "thesis", "count": 2}]));
    assert!(scratch.error(&["remove", "--where", "tag = thesis"]).contains("--yes"));
    assert_eq!(scratch.row(&["remove", "--where", "tag = thesis", "--yes"])["removed"], 2);
    assert_eq!((scratch.count(""), scratch.count("name = C2")), (1, 1));
}

#[test]
fn sources_lists_the_small_groups_and_counts_the_rest() {
    let text = Scratch::new().text(&["sources"]);
    assert!(text.contains("Q16") && text.contains("Knast") && !text.contains("C17"), "{text}");
    // OEIS A000001: there are 42 groups of orders 1 to 16.
    let groups = semicat_core::names::all().filter(|named| named.is_group()).count();
    assert!(text.contains(&format!("and {} more", groups - 42)), "{text}");
}

#[test]
fn mistakes_get_a_suggestion_or_the_flag_that_helps() {
    let scratch = Scratch::new();
    assert!(scratch.error(&["query", "comutative"]).contains("did you mean `commutative`?"));
    assert!(scratch.error(&["info", "Brant(2)"]).contains("did you mean Brandt(n)?"));
    assert!(scratch.error(&["info", "missing.txt"]).contains("missing.txt is not a file"));
    let infinite = r#"{"universe": "integer-matrix", "generators": [[[1,1],[0,1]]]}"#;
    assert!(
        scratch.error(&["import", infinite, "--max-elements", "1000"]).contains("--max-elements")
    );
}

#[test]
fn reading_makes_no_catalogue() {
    let scratch = Scratch::new();
    assert_eq!(scratch.row(&["query", "order = 3", "--count"])["complete"], false);
    let info = scratch.row(&["info", "B2"]);
    let is_shown = |field: &&serde_json::Value| {
        ["tag", "note", "origin", "smallsemi"].iter().all(|other| field["name"] != *other)
            && field["further"] == false
    };
    for field in scratch.rows(&["fields"]).iter().filter(is_shown) {
        assert!(info.get(field["name"].as_str().unwrap()).is_some(), "{field}");
    }
    assert!(!scratch.path("catalogue.db").exists());
}
