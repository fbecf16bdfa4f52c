//! Theories in the syntax of Mace4 and Prover9.

use semicat_language::theory::Theory;

const ASSOCIATIVE: &str = "(x * y) * z = x * (y * z).";

fn assuming(formulas: &str) -> String {
    format!("formulas(assumptions).\n{ASSOCIATIVE}\n{formulas}\nend_of_list.\n")
}

fn read(text: &str) -> String {
    let theory = Theory::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    theory.sentences.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn formulas_keep_their_meaning() {
    for (formulas, expected) in [
        ("x*y = x*z -> y = z # label(cancel).", "forall x, y, z: xy = xz implies y = z"),
        ("x = y <- x*x = y*y.", "forall x, y: xx = yy implies x = y"),
        ("all a exists b (a*b)*a = a.", "forall a exists b: aba = a"),
        ("-(x*y = x) | y*x = y & x != y.", "forall x, y: not (xy = x) or yx = y and x != y"),
        // The quantifier ends before the `&`, and the last `a` is a constant.
        ("exists a a*a != a & a*x = a.", "exists a forall x: (exists a: aa != a) and ax = a"),
        (
            "e*x = x. x*e = x. x1*x1 = x1.",
            "x_1 x_1 = x_1; exists e: (forall x: ex = x) and (forall x: xe = x)",
        ),
        (
            "0*x = 0. 1*x = x.",
            "exists c_1, c_2: (forall x: c_1 x = c_1) and (forall x: c_2 x = x) and c_1 != c_2",
        ),
        ("x*y = y*x <-> $F.", "forall x, y: xy = yx iff (exists x: x != x)"),
    ] {
        assert_eq!(read(&assuming(formulas)), expected);
    }
}

#[test]
fn a_whole_file_is_read_as_mace4_reads_it() {
    let text = "\u{feff}% A comment. With full stops.\r
        %BEGIN\nformulas(sos). x = y. end_of_list.\nEND%
        set(prolog_style_variables). assign(max_seconds, 60). op(400, infix, [\"o\"]).
        if(Prover9). formulas(sos). X = Y. end_of_list. assign(order, kbo). end_if.
        if(Mace4). assign(end_size, 6). end_if.
        formulas(hints). g(X) = X. end_of_list.
        formulas(sos). f(X, f(Y, Z)) = f(f(X, Y), Z). f(x, X) = x. end_of_list.
        formulas(goals). f(X, X) = X. f(a, x) = x. end_of_list.
        list(distinct). [a, x]. end_of_list.";
    assert_eq!(
        read(text),
        "not (forall x_1: x_1 x_1 = x_1); exists x, a: (forall x_1: xx_1 = x) and not (ax = x) and a != x"
    );
    let warnings = Theory::parse(text).unwrap().warnings;
    assert!(matches!(&warnings[..], [only] if only.contains("end_size")), "{warnings:?}");
    let magma = Theory::parse("formulas(sos). x + y = y + x. end_of_list.").unwrap();
    assert!(magma.warnings[0].contains("associative"));
}

#[test]
fn what_cannot_be_expressed_is_named_with_its_line() {
    for (formulas, part) in [
        ("x' * x = e.", "function `'`"),
        ("i(x) * x = e.", "function `i`"),
        ("m(x, y, z) = x.", "function `m`"),
        ("-x = x.", "function `-`"),
        ("x + y = y + x.", "second operation `+`"),
        ("x <= y <-> x * y = x.", "relation `<=`"),
        ("-p(x * y) | x = y.", "relation `p`"),
        ("rain -> x = y.", "relation `rain`"),
        ("x = y -> y = z -> x = z.", "needs brackets"),
        ("x * = y.", "a term"),
        ("(x = y.", "`)`"),
        ("x * y.", "`=`"),
        (&format!("{}x = y.", "(".repeat(9999)), "nesting"),
        (&format!("{}x = y.", "- ".repeat(9999)), "nesting"),
    ] {
        let error = Theory::parse(&assuming(formulas)).unwrap_err();
        assert!(error.cause().contains(part) && error.line() == Some(3), "{formulas}: {error}");
    }
    for (text, part) in [
        ("", "no formula"),
        ("x = y.", "starts no command"),
        ("formulas(sos). x = y.", "end_of_list"),
        ("formulas(sos). x = y. end_of_list", "full stop"),
        ("formulas(goal). x = y. end_of_list.", "`goals`"),
        ("set(arithmetic).", "arithmetic"),
        ("redeclare(negation, ~).", "redeclare"),
    ] {
        assert!(Theory::parse(text).unwrap_err().cause().contains(part), "{text}");
    }
}

#[test]
fn no_damaged_theory_panics() {
    let text = assuming("all a (- (a*é = x) | exists b f(a, b) != \"c\") # label(q). %BEGIN END%");
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        assert!(Theory::parse(before).is_err() || before.ends_with("end_of_list."));
        drop(Theory::parse(&format!("{before}{after}")));
    }
}
