//! Tables and generators as other programs leave them.

use semicat_core::Description;
use semicat_formats::Options;

use crate::support::{FLIP_FLOP, check, check_all, record};

#[test]
fn a_line_may_hold_a_whole_table() {
    let two = "123 223 323 warning: each line of 9…order 3… / 111 222 333";
    check(
        &Options::default(),
        [
            ("1 2 3 2 2 3 3 2 3\n1 1 1 2 2 2 3 3 3\n", two),
            ("Order 3\n0,1,2,1,1,2,2,1,2\r\n0,0,0,1,1,1,2,2,2\r\n", two),
            ("1,2.0,3,2,2,3.0,3,2,3\n1,1,1,2,2,2,3,3,3\n", two),
            ("ABCBBCCBC\n\nAAABBBCCC\n", two),
            ("0 0 0 0\n0 1 1 0\n0 0 1 1\n0 0 0 1\n", "11 11 warning: … / 12 21 / 11 22 / 11 12"),
            ("1 1 1 1\n1 1 1 1\n1 1 1 1\n1 1 1 2\n", "1111 1111 1111 1112"),
            ("1 1 1 1\n1 1 1 1\n1 1 1 2\n", "error: …not square…"),
            ("1 1 1 1\n1 2 3 4\n1 3 4 2\n", "error: …not square…"),
            ("1001\n\n1 2\n2 1\n", "12 21"),
        ],
    );
}

#[test]
fn a_dictionary_of_dictionaries_is_a_table() {
    check_all(
        FLIP_FLOP,
        &[
            "{'e': {'e': 'e', 'a': 'a', 'b': 'b'}, 'a': {'b': 'b', 'e': 'a', 'a': 'a'}, 'b': {'e': 'b', 'a': 'a', 'b': 'b'}}",
            "mul = {\n  0: {0:0, 1:1, 2:2},  # identity\n  1: {0:1, 1:1, 2:2},\n  2: {0:2, 1:1, 2:2},\n}\n",
            r#"{"1":{"1":1,"2":2,"3":3},"2":{"1":2,"2":2,"3":3},"3":{"1":3,"2":2,"3":3}}"#,
        ],
    );
    check(
        &Options::default(),
        [
            ("{'a': {'a': 'a', 'b': 'b'}, 'b': {'a': 'b'}}", "error: …the row `b`…"),
            ("{'a': {'a': 'a', 'b': 'c'}, 'b': {'a': 'b', 'b': 'b'}}", "error: …`c`…"),
            ("t = {0: {0: 0, 1: 1}, 1: {0: 1, 1: 0}}\nt[1][1] = 1\n", "12 21 / error: …never run…"),
        ],
    );
}

#[test]
fn the_transformations_of_libsemigroups_count_from_zero() {
    check_all(
        "#24",
        &[
            "[Transf([1, 2, 0]), Transf([0, 0, 2])]",
            "from libsemigroups_pybind11 import FroidurePin, Transf\nS = FroidurePin([Transf([1, 2, 0]),\n  Transf([0, 0, 2])])\nS.size()\n",
            ">>> x = Transf16.make([1, 2, 0])\n>>> S = FroidurePin(x)\n>>> S.add_generator(Transf([0, 0, 2]))\n>>> S.size()\n24\n",
            "gens = []\ngens.append(Transf([1, 2, 0]))\ngens.append(Transf([0, 0, 2]))\nS = FroidurePin(gens)",
            "Transf([1, 2, 0])\nTransf([0, 0, 2])\n",
            "{Transf<>({1, 2, 0}), Transf<>({0, 0, 2})};",
        ],
    );
    check(
        &Options::default(),
        [
            ("[Transf([2, 3, 1])]", "error: …counts from 0…"),
            ("x = Transf([1, 0])\nS = FroidurePin([x * x])", "error: line 2: …never run"),
            ("g = [Transf([1, 0]), Transf([0, 0])]\ng.pop()", "error: line 2: …never run"),
            ("[Transf([1, 0]), Transf([0, 0]),", "error: …"),
        ],
    );
}

#[test]
fn a_range_in_jflap_is_a_choice_of_letters() {
    let file = |label: &str| {
        format!(
            "<structure><type>fa</type><state id=\"0\"><initial/></state><transition><from>0</from>\
             <to>0</to><read>{label}</read></transition></structure>"
        )
    };
    let Description::Automaton(automaton) = record(file("[a-c]")).description else { panic!() };
    assert_eq!((automaton.alphabet.concat(), automaton.states), ("abc".to_owned(), 1));
    check(&Options::default(), [(file("[c-a]"), "error: …is empty")]);
}

#[test]
fn uacalc_lists_have_either_root() {
    let algebra = "<algebra><basicAlgebra><cardinality>2</cardinality><operations><op><opSymbol>\
        <opName>m</opName><arity>2</arity></opSymbol><opTable><intArray><row>0,0</row><row>1,1</row>\
        </intArray></opTable></op></operations></basicAlgebra></algebra>";
    check_all("11 22 / 11 22", &[&format!("<algebras>{algebra}{algebra}</algebras>")]);
}

#[test]
fn mace4_text_that_is_no_model_is_named() {
    let model =
        |keyword: &str| format!("{keyword}( 2, [number=1], [\n function(*(_,_), [0,0,1,1])]).\n");
    let (good, theory) =
        (model("interpretation"), "formulas(assumptions).\n(x*y)*z = x*(y*z).\nend_of_list.\n");
    check(
        &Options::default(),
        [
            (model("interpretaton") + &good, "error: line 1: …`interpretaton` / 11 22"),
            (good.clone() + &model("model") + &good, "11 22 / error: line 3: …`model` / 11 22"),
            (good.clone() + &model("Interpretation"), "11 22 / error: line 3: …`Interpretation`"),
            (model("intrepretation"), "error: line 1: …`intrepretation`"),
            (
                format!("assign(domain_size, 3).\n{theory}"),
                "error: …theory…enumerate --theory FILE…",
            ),
            (format!("{theory}{good}"), "11 22"),
        ],
    );
}

#[test]
fn an_unknown_key_is_a_warning_unless_it_may_be_ours() {
    check(
        &Options::default(),
        [
            (r#"{"description": "C2", "table": [[1,2],[2,1]]}"#, "12 21 warning: …`description`…"),
            (
                r#"{"universe": "transformation", "generators": [[2,1]], "source": {"page": 3}}"#,
                "#2 warning: …`source`…",
            ),
            (r#"{"table": [[1,2],[2,1]], "moniod": true}"#, "error: …did you mean `monoid`?"),
            (
                r#"{"universe": "integer-matrix", "generators": [[[1]]], "modulus": 2}"#,
                "error: …`modulus`…",
            ),
            (
                r#"{"universe": "integer-matrix", "generators": [[[1]]], "modulo": 2}"#,
                "error: …`modulo`…",
            ),
        ],
    );
}
