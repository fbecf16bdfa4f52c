//! UACalc and JFLAP.

use semicat_core::Description;
use semicat_formats::Options;

use crate::support::{check, options_with, record};

fn algebra(operations: &[(&str, &str)]) -> String {
    let operation = |(name, values): &(&str, &str)| {
        format!(
            "<op><opSymbol><opName>{name}</opName><arity>2</arity></opSymbol><opTable><intArray><row>{values}</row></intArray></opTable></op>"
        )
    };
    let operations: String = operations.iter().map(operation).collect();
    format!(
        "<basicAlgebra><algName>A</algName><cardinality>2</cardinality><universe><elem>p</elem><elem>q</elem></universe><operations>{operations}</operations></basicAlgebra>"
    )
}

#[test]
fn uacalc_gives_one_operation_of_a_basic_algebra() {
    let (one, two) =
        (algebra(&[("mul", "0,0,1,1")]), algebra(&[("meet", "0,0,0,1"), ("join", "0,1,1,1")]));
    let found = record(format!("<algebra>{one}</algebra>"));
    assert_eq!((found.name.as_deref(), found.label(1).as_str()), (Some("A"), "q"));
    check(
        &Options::default(),
        [
            (format!("<algebra>{two}</algebra>"), "error: …--operation"),
            (
                format!(
                    "<algebraList>\n<algebra><powerAlgebra><root>{one}</root></powerAlgebra></algebra>\n<algebra>{one}</algebra></algebraList>"
                ),
                "error: line 2: …`powerAlgebra`… / 11 22",
            ),
            (
                format!("<algebra>{}</algebra>", algebra(&[("mul", "0,0,1")])),
                "error: …4 cells, not 3",
            ),
            (format!("<algebra>\n{one}"), "error: …invalid XML…"),
            ("<!DOCTYPE a [<!ENTITY x \"y\">]><algebra>&x;</algebra>".to_owned(), "error: …DTD…"),
            ("32769\n2\n0\n0\n".to_owned(), "error: …order 32769 is past the limit…"),
            ("2\n2\n0\n1\n0\n".to_owned(), "error: …needs 4 values…"),
        ],
    );
    let choosing = |name: &str| options_with(|it| it.operation = Some(name.to_owned()));
    check(&choosing("join"), [(format!("<algebra>{two}</algebra>"), "12 22")]);
    check(&choosing("2"), [("2\n2\n0\n0\n0\n0\n0\n1\n2\n0\n1\n0\n1\n", "11 22")]);
}

#[test]
fn jflap_spells_words_through_new_states() {
    let automaton = |kind: &str, to: u8| {
        format!(
            "<structure>&#13;<type>{kind}</type><automaton><state id=\"5\"><initial/></state><state id=\"2\"><final/></state>\
             <transition><from>5</from><to>2</to><read>ba</read></transition>\n\
             <transition><from>2</from><to>{to}</to><read/></transition></automaton></structure>"
        )
    };
    let Description::Automaton(found) = record(automaton("fa", 5)).description else { panic!() };
    assert_eq!((found.alphabet.concat(), found.states), ("ab".to_owned(), 3));
    assert_eq!(found.transitions, [(0, Some(1), 2), (2, Some(0), 1), (1, None, 0)]);
    assert_eq!((found.initial, found.accepting), (vec![0], vec![1]));
    check(
        &Options::default(),
        [(automaton("pda", 5), "error: …`pda`…"), (automaton("fa", 7), "error: line 2: …`7`…")],
    );
}

#[test]
fn labels_that_may_not_mean_what_they_say_get_warnings() {
    let lambda = "<structure><type>fa</type><state id=\"0\"><initial/></state>\
                  <transition><from>0</from><to>0</to><read>λ</read></transition></structure>";
    assert!(record(lambda).warnings[0].contains("empty word"));
    let one_label = algebra(&[("mul", "0,0,1,1")]).replace("<elem>q</elem>", "");
    check(
        &Options::default(),
        [(format!("<algebra>{one_label}</algebra>"), "11 22 warning: …labels…")],
    );
    assert!(record(r#"{"regex": "a", "monoid": false}"#).warnings[0].contains("monoid"));
}
