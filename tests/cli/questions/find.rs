//! `find`.

use serde_json::{Value, json};

use super::up_to_order_4;
use crate::scratch::Scratch;

fn summary(row: &Value) -> Value {
    json!([row["order"], row["smallest"], row["count"], row["equivalence"]])
}

#[test]
fn the_catalogue_and_the_search_find_the_same() {
    let (empty, filled) = (Scratch::new(), up_to_order_4());
    for (query, expected) in [
        // The left-zero and right-zero semigroups, the 2 by 2 rectangular band, B2 and S3.
        ("not commutative", json!([2, true, 2, 1])),
        ("simple and not r_trivial and not l_trivial and band", json!([4, true, 1, 1])),
        ("inverse and not clifford", json!([5, true, 1, 1])),
        ("group and not commutative", json!([6, true, 1, 1])),
        // 2 by 2 over C2, with the one sandwich matrix that cannot be made constant.
        ("simple and not orthodox", json!([8, true, 1, 1])),
    ] {
        for scratch in [&empty, &filled] {
            let found = scratch.row(&["find", query]);
            assert_eq!(summary(&found), expected, "{query}");
            let again = scratch.row(&["info", &found["table"].to_string(), "--where", query]);
            assert_eq!(again["id"], found["id"]);
        }
    }
    assert!(!empty.path("catalogue.db").exists());
}

#[test]
fn the_cases_for_simple_semigroups_lose_none() {
    let scratch = Scratch::new();
    for order in ["4", "6"] {
        let all = scratch.row(&[
            "enumerate",
            "semigroups",
            "--order",
            order,
            "--count",
            "--where",
            "simple",
        ]);
        let found = scratch.row(&["find", &format!("simple and order = {order}")]);
        assert_eq!(
            [&found["count"], &found["equivalence"]],
            [&all["isomorphism"], &all["equivalence"]]
        );
    }
}

#[test]
fn it_says_how_far_there_is_none() {
    let scratch = up_to_order_4();
    let none = |arguments: &[&str]| {
        let row =
            scratch.run(&[&["--json", "find"], arguments].concat()).exiting(1).rows().remove(0);
        json!([row["found"], row["none_up_to"], row["ending"]])
    };
    assert_eq!(none(&["group and not commutative", "--max-order", "5"]), json!([false, 5, null]));
    assert_eq!(none(&["group and not monoid"]), json!([false, null, "impossible"]));
    let open = "order <= 7 and rank > 6 and idempotents = 2";
    assert_eq!(none(&[open, "--time", "0"]), json!([false, 4, "out_of_time"]));
}

#[test]
fn smallest_is_claimed_only_when_proved() {
    let scratch = up_to_order_4();
    let hurried = scratch.row(&["find", "group and not commutative", "--time", "0"]);
    assert_eq!((&hurried["name"], &hurried["smallest"]), (&json!("S3"), &json!(false)));
    scratch.text(&["import", "C7", "--tag", "mine"]);
    let tagged = scratch.row(&["find", "tag = mine"]);
    assert_eq!(summary(&tagged), json!([7, false, null, null]));
    assert_eq!(tagged["none_up_to"], 4);
    let uncounted = scratch.row(&["find", "inverse and not clifford", "--budget", "0"]);
    assert_eq!(summary(&uncounted), json!([5, true, null, null]));
    assert_eq!(uncounted["count_cut_short"], true);
}
