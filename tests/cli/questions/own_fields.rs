//! Definitions, imported values, notes, origins and files of IDs.

use serde_json::json;

use super::up_to_order_4;
use crate::scratch::Scratch;

#[test]
fn a_definition_is_a_field() {
    let scratch = up_to_order_4();
    scratch.text(&["define", "shallow", "nilpotency_degree <= 2"]);
    scratch.text(&["define", "odd", "shallow or band"]);
    let count = |query: &str| scratch.count(&format!("order = 4 and ({query})"));
    let (yes, no) = (count("nilpotency_degree <= 2 or band"), count("nilpotency_degree > 2"));
    assert_eq!([count("odd"), count("odd = no"), count("known(odd)")], [yes, no, yes + no]);
    assert_eq!(count("not known(odd)"), 188 - yes - no);
    assert_eq!(count("odd != band"), count("nilpotency_degree <= 2"));
    assert_eq!(count("locally(odd)"), count("locally(nilpotency_degree <= 2 or band)"));

    let expected = json!([[false, no], [true, yes], [null, 188 - yes - no]]);
    let pairs = |rows: &[serde_json::Value]| -> serde_json::Value {
        rows.iter().map(|row| json!([row["value"], row["count"]])).collect()
    };
    assert_eq!(pairs(&scratch.rows(&["query", "order = 4", "--group-by", "odd"])), expected);
    let counted =
        scratch.row(&["enumerate", "semigroups", "--order", "4", "--count", "--group-by", "odd"]);
    assert_eq!(pairs(counted["groups"]["odd"].as_array().unwrap()), expected);
    let sorted = scratch.rows(&["query", "order = 4", "--sort", "-odd", "--columns", "odd"]);
    assert_eq!(sorted.iter().rposition(|row| row["odd"] == true), Some(yes as usize - 1));
}

#[test]
fn a_definition_cannot_shadow_loop_or_break_another() {
    let scratch = Scratch::new();
    scratch.text(&["define", "a", "band"]);
    scratch.text(&["define", "b", "a and monoid"]);
    scratch.write("table.txt", "[[1]]");
    for (arguments, message) in [
        (["regular", "band"], "has a meaning"),
        (["IsAbelian", "band"], "`commutative`"),
        (["or", "band"], "has a meaning"),
        (["x y", "band"], "cannot be a name"),
        (["a", "b"], "defined by itself"),
        (["c", "c"], "defined by itself"),
        (["c", "rank"], "is a number"),
        (["c", "contains(table.txt)"], "is not an ID"),
        (["a", "--remove"], "break the definition of `b`"),
    ] {
        let error = scratch.error(&[&["define"], &arguments[..]].concat());
        assert!(error.contains(message), "{arguments:?}: {error}");
    }
    assert_eq!(scratch.rows(&["define"])[1]["expansion"], "band and monoid");
    scratch.text(&["define", "b", "--remove"]);
    assert!(scratch.error(&["query", "b"]).contains("no field `b`"));
}

#[test]
fn a_redefinition_leaves_nothing_stale() {
    let scratch = Scratch::new();
    scratch.text(&["define", "inner", "semilattice"]);
    scratch.text(&["define", "outer", "inner and order = 4"]);
    scratch.text(&["enumerate", "semigroups", "--order", "4", "--where", "outer"]);
    assert_eq!((scratch.count("outer"), scratch.is_complete("outer")), (5, true));
    scratch.text(&["define", "inner", "band"]);
    assert!(!scratch.is_complete("outer"));
    scratch.text(&["enumerate", "semigroups", "--order", "4", "--where", "outer"]);
    assert_eq!((scratch.count("outer"), scratch.is_complete("outer")), (46, true));
}

#[test]
fn a_merge_carries_own_fields_and_refuses_a_clash() {
    let scratch = Scratch::new();
    for (db, meaning, genus) in [("a.db", "band", 1), ("b.db", "band", 2), ("c.db", "group", 1)] {
        scratch.write("mine.csv", format!("id,genus\nB2,{genus}\n"));
        scratch.text(&["--db", db, "import", "B2"]);
        scratch.text(&["--db", db, "import-fields", "mine.csv"]);
        scratch.text(&["--db", db, "define", "nice", meaning]);
    }
    scratch.text(&["merge", "a.db", "a.db"]);
    assert_eq!(scratch.count("genus = 1 and not nice"), 1);
    assert!(scratch.error(&["merge", "b.db"]).contains("some values of `mine`"));
    assert!(scratch.error(&["merge", "c.db"]).contains("both as `band` and as `group`"));
    scratch.text(&["check"]);
}

#[test]
fn a_missing_value_keeps_an_answer_from_being_complete() {
    let scratch = up_to_order_4();
    let ids = scratch.ids(&["query", "order = 2"]);
    let row = |place: usize| format!("{},{place}.0,TRUE,\"a, b\"\r\n", ids[place]);
    let rows = format!("\u{feff}id,genus,flat,label\r\n{}{}{}", row(0), row(1), row(2));
    scratch.write("mine.csv", format!("{rows}{},NA,no,\r\n", ids[3]));
    assert_eq!(scratch.row(&["import-fields", "mine.csv"])["entries"], 4);
    let all = "order = 2 and semigroup and";
    assert_eq!(scratch.count("genus > 0 and mine.flat and label = \"a, b\""), 2);
    assert!(!scratch.is_complete(&format!("{all} flat")));
    assert!(scratch.is_complete(&format!("{all} known(flat) and flat")));

    scratch.write("mine.csv", format!("id;label;flat;genus\n{};;no;7\n", ids[4]));
    assert!(scratch.error(&["import-fields", "mine.csv"]).contains("--replace or --update"));
    scratch.text(&["import-fields", "mine.csv", "--update"]);
    assert!(scratch.is_complete(&format!("{all} flat")));
    assert!(!scratch.is_complete(&format!("{all} genus > 0")));
    let groups = scratch.rows(&["query", "order = 2 and semigroup", "--group-by", "genus"]);
    assert_eq!(groups[0]["complete"], false);

    for (rows, message) in [
        ("id,x\n\nC2,1\nC7,1\n", "line 4: C7 is not in the catalogue"),
        ("id,x\nC2,1\nC(2),2\n", "line 2 has other values"),
        ("id,x\nC2,1,2\n", "3 cells"),
        ("id,x,X\nC2,1,2\n", "two columns"),
    ] {
        scratch.write("mine.csv", rows);
        let error = scratch.error(&["import-fields", "mine.csv", "--replace"]);
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(scratch.count("known(flat)"), 5);
    scratch.text(&["import-fields", "--remove", "mine"]);
    assert!(scratch.error(&["query", "flat"]).contains("no field"));
    scratch.text(&["check"]);
}

#[test]
fn notes_and_origins_are_set_and_queried() {
    let scratch = Scratch::new();
    scratch.write("models.txt", "[[1,2],[2,1]]");
    scratch.text(&["import", "models.txt", "B2"]);
    scratch.text(&["tag", "--note", "100% Sharp", "B2"]);
    scratch.text(&["tag", "--origin", "my thesis", "B2", "C2"]);
    for (query, count) in [
        ("note contains sharp", 1),
        ("note contains \"%x\"", 0),
        ("note = \"100% Sharp\" and known(note)", 1),
        ("origin = models.txt", 1),
        ("origin = s.txt", 0),
        ("origin = \"my thesis\"", 2),
    ] {
        assert_eq!(scratch.count(query), count, "{query}");
        let tested = scratch.run(&["--json", "info", "B2", "C2", "--where", query]).rows();
        assert_eq!(tested.iter().filter(|row| row["matches"] == true).count() as u64, count);
    }
    scratch.text(&["tag", "--origin", "--remove", "my thesis", "C2"]);
    let groups = scratch.rows(&["query", "--group-by", "origin"]);
    assert!(groups.iter().any(|row| row["value"] == "my thesis" && row["count"] == 1));
    scratch.text(&["check"]);
}

#[test]
fn a_file_of_ids_is_a_source() {
    let scratch = up_to_order_4();
    let ids = scratch.ids(&["query", "order = 3 and band"]);
    scratch.write("ids.txt", format!("id\n{} # all of them\n", ids.join("\r\n")));
    assert_eq!(scratch.ids(&["info", "ids.txt"]), ids);
    assert_eq!(scratch.ids(&["show", "ids.txt"]), ids);
    assert_eq!(scratch.row(&["import", "ids.txt"])["duplicate"], 10);
    let absent = scratch.ids(&["info", "LeftZero(9)"]).remove(0);
    let list = format!("{}\n{absent}\n", ids[0]);
    let run = scratch.run_with_input(&["tag", "few", "-"], &list).exiting(1);
    assert!(run.stderr.contains(&format!("line 2: {absent} is not")), "{}", run.stderr);
    assert_eq!(scratch.count("tag = few"), 1);
    scratch.write("ids.txt", format!("{}\nB2\n", ids[0]));
    assert!(scratch.error(&["info", "ids.txt"]).contains("line 2: `B2` is not an ID"));
    assert!(scratch.error(&["info", "T(2"]).contains("broken family"));
}
