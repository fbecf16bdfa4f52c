use semicat_engine::Source;

use crate::{engine, id, refusal, structure, warnings};

#[test]
fn b2_is_read_however_it_is_typeset() {
    for text in [
        "<a, b | aba = a, bab = b, a^2 = b^2 = 0>",
        "<a,b|aba=a,bab=b,aa=bb=0>.",
        "⟨a, b ∣ aba = a, bab = b, a² = b² = 0⟩",
        "Sgp<a b : a*b*a = a; b·a·b = b; 0 = a^{2} = b^(2)>",
        "B_2 = <x₁, x₂ | x_1 x_2 x_1 = x₁, (x₂x₁)^1 x₂ = x_{2}, x₁² = 0, x₂² = 0>",
        r"$\left\langle a,b \mid aba=a,\ bab=b,\; a^{2}=b^2=0 \right\rangle$",
        r"\[ \mathrm{Sgp}\langle\, \alpha,\beta \,|\, \alpha\beta\alpha=\alpha, \beta\cdot\alpha\beta=\beta \\ \alpha^2=\beta^2=0\rangle. \]",
        "The Brandt semigroup\r\n<a, b |\r\n aba = a\r\n bab = b\r\n a^2 =\r\n b^2 = 0\r\n>\r\n",
        "# a comment\n<{a, b} | aba=a, bab=b, aa=0, bb=0>",
        r#"{"presentation": {"generators": "ab", "relations": ["aba=a", ["bab","b"], "a^2=b^2=0"]}}"#,
        r#"{"presentation": {"generators": "ab", "relations": ["aba=a", "bab=b", ["aa",0], [["b","b"],["0"]]]}}"#,
    ] {
        assert_eq!(structure(text).order(), 5, "{text}");
        assert_eq!(id(text), id("Brandt(2)"), "{text}");
        assert_eq!(warnings(text), "", "{text}");
    }
}

#[test]
fn a_one_or_a_prefix_makes_a_monoid() {
    for (text, same) in [
        ("<a, b | a^3 = b^2 = (ab)^2 = 1>", "S(3)"),
        ("<a | a^2 = ε>", "C(2)"),
        ("Mon<a, b | aba = a, bab = b, a^2 = b^2 = 0>", "AdjoinOne(B2)"),
        ("<a | a^2 = a>", "C(1)"),
        ("Mon <a | a^2 = a>", "Chain(2)"),
        ("<a | a^2 = 1, a0 = 0>", "AdjoinZero(C(2))"),
        ("<a | a¹² = 1>", "C(12)"),
        (r#"{"presentation": {"generators": "a", "relations": ["a^4=1"]}}"#, "C(4)"),
    ] {
        assert_eq!(id(text), id(same), "{text}");
    }
}

#[test]
fn faults_are_named() {
    let deep = format!("<a | {}a{} = a>", "(".repeat(99), ")".repeat(99));
    for (text, cause) in [
        ("<a, b | a^2, b^2 = b>", "has no `=`"),
        ("<a | a^2 = e>", "the identity is written 1"),
        ("<a | a2 = a>", "a power is written a^2"),
        ("<x1 | x10 = x1>", "is not a generator"),
        ("<a | a^{-1} = a>", "has an inverse"),
        ("<a | a⁻¹ = a>", "has an inverse"),
        ("<a | a^n = a>", "between a factor and a number"),
        ("<a | a^2 = >", "empty side"),
        ("<a, a | a^2 = a>", "repeated"),
        ("<a | a^2 = a", "expected a presentation"),
        ("<a | a^2 = a>^1", "follows the presentation"),
        ("Sgp<a | a^2 = 1>", "has no 1"),
        ("Inv<a | a^2 = a>", "is not read before"),
        ("Mon_0<a | a^2 = a>", "is not read before"),
        ("<a | a^99999999999 = a>", "past the limit"),
        (&deep, "nesting"),
        (
            r#"{"presentation": {"generators": "a", "relations": ["aa=1"]}, "monoid": false}"#,
            "empty word",
        ),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
}

#[test]
fn doubtful_readings_get_a_warning() {
    for (text, warning) in [
        ("<a, b | a^2=a b^2=b>", "one chain"),
        ("<a, b, ab | ab = a>", "more than one way"),
        ("A monoid of order 2:\n<a | a^2 = a>", "read as a semigroup"),
        ("<a, 1 | a1 = a>", "a letter like any other"),
        ("(ab)*", "syntactic monoid"),
    ] {
        assert!(warnings(text).contains(warning), "{text}: {}", warnings(text));
    }
}

#[test]
fn a_file_holds_several_and_a_title_leaves_a_table_alone() {
    let engine = engine();
    let text = "<a | a^3 = a>, Mon<a | a^3 = a>\n<a | b = a>\n\n<a | a^5 = 0>\n";
    let orders = engine.inputs(text).unwrap().map(|it| it.ok().map(|it| it.structure().order()));
    assert_eq!(orders.collect::<Vec<_>>(), [Some(2), Some(3), None, Some(5)]);
    assert_eq!(id("C2 is <a | a^2 = 1>\n\n1 2 3\n2 3 1\n3 1 2\n"), id("C(3)"));
}

#[test]
fn bare_expressions_and_maps_are_read_or_explained() {
    assert_eq!(id("(ab)*"), id("AdjoinOne(B2)"));
    assert_eq!(id(Source::pasted("a*b*")), id(r#"{"regex": "a*b*"}"#));
    assert!(refusal("a*b*").contains(r#"{"regex": "a*b*"}"#));
    assert!(refusal("[[2,3,1],[1,1,2]]").contains("Transformation([...])"));
}
