//! The constants, relations and further operations of a model, in each format that has them.

use semicat_formats::{Options, Record, native};
use serde_json::json;

use crate::support::{check, options_with, records};

/// One model: a left zero product, a constant, a unary operation and a ternary one.
fn in_each_format() -> [String; 5] {
    let op = |name, arity, values| {
        format!(
            "<op><opSymbol><opName>{name}</opName><arity>{arity}</arity></opSymbol><opTable><intArray><row>{values}</row></intArray></opTable></op>"
        )
    };
    let ops =
        [op("1", 0, "1"), op("*", 2, "0,0,1,1"), op("1", 1, "1,1"), op("1", 3, "0,1,0,1,0,0,0,0")];
    [
        "interpretation(2,[],[function(1,[1]),function(*(_,_),[0,0,1,1]),function(1(_),[1,1]),function(1(_,_,_),[0,1,0,1,0,0,0,0])]).".into(),
        r#"[[2,[],[["function","1",0,1],["function","*",2,[[0,0],[1,1]]],["function","1",1,[1,1]],["function","1",3,[[[0,1],[0,1]],[[0,0],[0,0]]]]]]]"#.into(),
        format!("<algebra><basicAlgebra><cardinality>2</cardinality><operations>{}</operations></basicAlgebra></algebra>", ops.concat()),
        "2 0 1 2 0 1 0 1 1 1 1 3 0 0 0 0 1 0 1 0 ".replace(' ', "\n"),
        expected().to_string(),
    ]
}

fn expected() -> serde_json::Value {
    json!({"table": [[1, 1], [2, 2]], "operations": [
        {"function": "1", "arity": 0, "values": [2]},
        {"function": "1", "arity": 1, "values": [2, 2]},
        {"function": "1", "arity": 3, "values": [1, 2, 1, 2, 1, 1, 1, 1]},
    ]})
}

fn keeping() -> Options {
    options_with(|it| it.keep_operations = true)
}

#[test]
fn they_are_kept_when_asked_for_and_otherwise_named() {
    for text in in_each_format() {
        let kept = &records(&text, &keeping())[0];
        assert_eq!((native::record_to_json(kept), &kept.ignored), (expected(), &None), "{text}");
        let Record { operations, ignored, .. } = &records(&text, &Options::default())[0];
        let ignored: Vec<_> =
            ignored.iter().flat_map(|all| &**all).map(|it| it.to_string()).collect();
        assert_eq!(ignored, ["the constant `1`", "the unary operation `1`", "the operation `1`"]);
        assert!(operations.is_empty());
    }
}

#[test]
fn relations_and_unassigned_cells_come_back_from_json() {
    let model = "interpretation(2,[],[function(*(_,_),[0,0,1,1]),relation(<(_,_),[0,1,-,0]),function(f(_),[-,0])]).";
    let first = &records(model, &keeping())[0];
    let json = native::record_to_json(first);
    assert_eq!(
        json["operations"][0],
        json!({"relation": "<", "arity": 2, "values": [0, 1, null, 0]})
    );
    assert_eq!(records(json.to_string(), &keeping())[0].operations, first.operations);
}

#[test]
fn bad_ones_are_refused() {
    let model = |item: &str| format!("interpretation(2,[],[function(*(_,_),[0,0,1,1]),{item}]).");
    let json = |item: &str| format!(r#"{{"table": [[1]], "operations": [{item}]}}"#);
    check(
        &keeping(),
        [
            (model("function(e,[2])"), "error: line 1: the constant `e` has a value out of range…"),
            (model("relation(p(_),[0,2])"), "error: line 1: the relation `p` has a value out of…"),
            (json(r#"{"function": "f", "arity": 1, "values": [0]}"#), "error: …out of range…"),
            (json(r#"{"function": "f", "arity": 1, "values": []}"#), "error: …has 0 values…"),
            (json(r#"{"function": "f", "arity": 99, "values": [1]}"#), "error: …limit…"),
            (json(r#"{"arity": 0, "values": [1]}"#), "error: …`function` or `relation`…"),
        ],
    );
}
