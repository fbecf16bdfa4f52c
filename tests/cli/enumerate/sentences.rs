//! First-order sentences and theories, in every command that takes them.

use serde_json::{Value, json};

use crate::scratch::Scratch;

/// A left zero semigroup on p and q, with the identity e.
const TABLE: &str = "*,e,p,q\ne,e,p,q\np,p,p,p\nq,q,q,q\n";

#[test]
fn the_command_answers_in_the_labels_of_the_source() {
    let scratch = Scratch::new();
    scratch.write("t.csv", TABLE);
    let sentences =
        ["exists u forall x: ux = x", "x = 1 or xy = x or x = 0", "xy = x or y = e or x != x"];
    let text = scratch.run(&[&["satisfies", "t.csv"], &sentences[..]].concat()).exiting(1).stdout;
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines[0].ends_with("holds: take u = e"), "{text}");
    assert!(lines[1].ends_with("fails: there is no zero"), "{text}");
    assert!(lines[2].contains("fails: it is false at x = e, y = p, e = "), "{text}");
    let row = scratch.row(&["satisfies", "t.csv", "∃u ∀x: ux = x"]);
    assert_eq!((&row["holds"], &row["witness"]), (&json!(true), &json!({"u": "e"})));
    assert!(
        scratch.run(&["satisfies", "t.csv", "xy != yx"]).exiting(1).stderr.contains("exists x, y")
    );
    assert!(scratch.error(&["satisfies", "B2", "x R y", "--lp"]).contains("stamp"));
}

#[test]
fn past_its_budget_a_sentence_is_unknown() {
    let sentence = "abcde = edcba or abcde != edcba";
    let run = Scratch::new().run(&["--json", "--budget", "0.01", "satisfies", "T(4)", sentence]);
    assert_eq!(run.exiting(2).rows()[0]["holds"], Value::Null);
}

#[test]
fn pruning_finds_what_filtering_does() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "4"]);
    for sentence in
        ["xy = xz implies y = z", "xyx = xy and exists e forall x: ex = x", "x <=_R y -> xy = x"]
    {
        let query = format!("order = 4 and satisfies(\"{sentence}\")");
        let fresh = Scratch::new();
        fresh.text(&["enumerate", "semigroups", "--order", "4", "--where", &query]);
        let row = fresh.row(&["query", &query, "--count"]);
        assert_eq!(
            (&row["count"], &row["complete"]),
            (&json!(scratch.count(&query)), &json!(true))
        );
        assert_eq!(fresh.count(""), scratch.count(&query));
        assert_eq!(fresh.row(&["query", "order = 4 and semigroup", "--count"])["complete"], false);
    }
    let local = scratch.count("locally(satisfies(\"x J y implies x = y\"))");
    assert_eq!(local, scratch.count("locally(j_trivial)"));
}

#[test]
fn a_theory_restricts_an_enumeration() {
    let scratch = Scratch::new();
    let theory = "formulas(assumptions).\n(x*y)*z = x*(y*z). e*x = x. all x exists y y*x = e.\n\
                  end_of_list.\nformulas(goals). x*y = y*x. end_of_list.";
    scratch.write("groups.in", theory);
    let enumerate =
        |file| ["enumerate", "semigroups", "--order", "5..6", "--count", "--theory", file];
    // The least group that is not abelian is S3.
    let rows = scratch.rows(&enumerate("groups.in"));
    assert_eq!([&rows[0]["isomorphism"], &rows[1]["isomorphism"]], [0, 1]);
    assert_eq!(scratch.row(&["find", "--theory", "groups.in"])["smallest"], true);
    scratch.write("inverse.in", theory.replace("all x exists y y*x", "x' * x"));
    let error = scratch.error(&enumerate("inverse.in"));
    assert!(error.contains("inverse.in: line 2") && error.contains("function `'`"), "{error}");
    assert!(scratch.error(&enumerate("missing.in")).contains("missing.in"));
}
