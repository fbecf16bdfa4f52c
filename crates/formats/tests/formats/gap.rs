//! What people type into GAP, and what it prints back. The orders are GAP's.

use semicat_core::Description;
use semicat_core::description::{Automaton, Generators};
use semicat_formats::Options;

use crate::support::{check, check_all, record};

/// Expressions that GAP itself evaluates in the optional test.
pub const TYPED: [(&str, &str); 29] = [
    ("FullTransformationMonoid(3)", "#27"),
    ("SymmetricInverseMonoid(3)", "#34"),
    ("PartialTransformationMonoid(2)", "#9"),
    ("CyclicGroup(IsPermGroup, 6)", "#6"),
    ("MonogenicSemigroup(3, 2)", "#4"),
    ("JonesMonoid(4)", "#14"),
    ("Semigroup( [ NewMatrix(IsPlistMatrixRep,Integers,2,[ [ 0, 1 ], [ -1, 0 ] ]) ] )", "#4"),
    ("Monoid(Transformation([1,1]), Transformation([2,2]))", "#3"),
    ("Semigroup([Transformation([2,3,1]), Transformation([1,1])], rec(acting := false))", "#24"),
    ("Semigroup(Transformation([1,3],[2,1]))", "#2"),
    ("Semigroup(List([[2,3,1],[1,1,3]], Transformation))", "#24"),
    ("Semigroup(List([[2,3,1],[1,1,3]], x -> Transformation(x)))", "#24"),
    ("Semigroup(Semigroup(Transformation([2,3,1])), Transformation([1,1,3]))", "#24"),
    ("Group((1,2,3)(4,5))", "#6"),
    ("Group([(1,2), (1, 2, 3, 4)])", "#24"),
    ("AlternatingGroup(4)", "#12"),
    ("AlternatingGroup([2..6])", "#60"),
    ("SymmetricGroup(1)", "#1"),
    ("Monoid(PartialPerm([2],[2]))", "#1"),
    ("Monoid(PartialPerm([2,0]))", "#3"),
    ("InverseSemigroup(PartialPerm([2,3,0]))", "#14"),
    ("InverseMonoid(Bipartition([[1,2,-1],[3,-2,-3]]))", "#6"),
    ("Semigroup(BooleanMat([[2],[1,2]]))", "#2"),
    ("Semigroup(Matrix(Integers, [[0,-1],[1,0]]))", "#4"),
    ("SemigroupByGenerators([[[1,1],[0,1]] * One(ZmodnZ(6))])", "#6"),
    ("Semigroup(Z(5)^0 * [[1,1],[0,1]])", "#5"),
    (
        "ReesZeroMatrixSemigroup(Semigroup(Transformation([1,1]), Transformation([2,2])), [[Transformation([1,1]), 0]])",
        "#5",
    ),
    ("ReesMatrixSemigroup(SymmetricGroup(3), [[(), (1,2)]])", "#12"),
    ("Semigroup(Transformation([3,2..1]))", "#2"),
];

#[test]
fn typed_expressions_are_read() {
    check(&Options::default(), TYPED);
}

#[test]
fn a_script_gives_its_structures_and_not_their_parts() {
    check(
        &Options::default(),
        [
            (
                "a := Transformation([2,3,1]);; b := Transformation([1,1,3]);;\ngens := [a, b];\nS := Semigroup(gens);\nSize(S); Print(S, \"\\n\");\n",
                "#24",
            ),
            ("a := Transformation([2,3,1]);\nb := Transformation([1,1,3]);\n", "#24"),
            (
                "G := Group((1,2));\nP := [[(), ()], [(), (1,2)]];\nR := ReesMatrixSemigroup(G, P);\n",
                "#8",
            ),
            (
                "S := Semigroup(Transformation([2,1]));\nT := Semigroup(S, Transformation([1,1]));\nall := [S, T];\n",
                "#2 / #4",
            ),
            ("S := Group((1,2));\nS := Group((1,2,3));\nT := S;\n", "#2 / #3"),
            (
                "# saved\nreturn [ [ [ 1, 2 ], [ 2, 1 ] ], [ [ 1, 1 ], [ 2, 2 ] ] ];\n",
                "12 21 / 11 22",
            ),
            (
                "t := [[1,1,1],[1,1,1],[1,1,2]];;\nS := SemigroupByMultiplicationTable(t);;\n",
                "111 111 112",
            ),
            (
                "gens := [];\nAdd(gens, Transformation([2,3,1]));\nAppend(gens, [Transformation([1,1,3])]);\nS := Semigroup(gens);",
                "#24",
            ),
            (
                "LoadPackage(\"semigroups\");\nf := function(x) if x then return 1; fi; end;\nS := Group((1,2));\nQUIT;",
                "#2",
            ),
            (
                "Semigroup( [ Transformation( [ 2, 1 ] ) ] )\nMonoid( [ Transformation( [ 1, 1 ] ) ] )\n",
                "#2 / #2",
            ),
            ("[ [ 1, 1, 1 ], [ 1, 1, 1 ], [ 1, 1, 2 ] ]", "111 111 112"),
            ("[ [ 0, 1 ], [ 1, 0 ] ]", "12 21"),
            ("[ [ 1, 2 ], [ 2, 1 ] ][ [ 1, 1 ], [ 2, 2 ] ]", "12 21 / 11 22"),
            ("[ (1,2)(3), [1,2] ]", "#7"),
            ("L := [];\nAdd(L, [[1,2],[2,1]]);\nS := Group((1,2,3));\nAdd(L, S);\n", "12 21 / #3"),
            ("t := [];\nAdd(t, [1,1]);\nAdd(t, [2,2]);\n", "11 22"),
        ],
    );
}

#[test]
fn what_only_running_would_tell_is_refused_or_named() {
    check(
        &Options::default(),
        [
            (
                "S := Group((1,2));\nT := WreathProduct(S, S);\n",
                "#2 warning: at line 2…WreathProduct…",
            ),
            ("S := RandomSemigroup(3);", "error: line 1: …RandomSemigroup…never run…"),
            ("a := Transformation([2,1]);\nS := Semigroup(a + a);", "error: line 2: …never run…"),
            (
                "t := [[1,2],[2,1]];\nt[1][1] := 2;\nS := SemigroupByMultiplicationTable(t);",
                "error: line 3: `t` is changed at line 2…",
            ),
            (
                "gens := [Transformation([2,1])];\nfor i in [1..3] do\n  Add(gens, f(i));\nod;\nS := Semigroup(gens);",
                "error: line 5: …changed…",
            ),
            ("t := [[0,1],[1,0]] + 1;", "error: …never run…"),
            ("Exec(\"true\"); S := Semigroup(Exec(\"true\"));", "error: …never run…"),
            ("[ <transformation on 120 pts with rank 120> ]", "error: …only a summary…"),
            ("<small semigroup of size 3>", "error: …only a summary…"),
            (
                "ReesMatrixSemigroup( Group( [ f1 ] ), [ [ f1 ] ] )",
                "error: …`f1`…MultiplicationTable",
            ),
            ("Semigroup(Transformation([1,5]))", "error: …generator 1: the image 5…"),
            ("Semigroup(Transformation([0,1]))", "error: …counts from 1"),
            ("Semigroup(Transformation([1]), PartialPerm([1]))", "error: …generator 1…"),
            ("SemigroupByMultiplicationTable([[0,1],[1,0]])", "error: …from 1 to 2"),
            ("S := Group((1,2);\nT := Group((1,2,3));", "error: line 1: … / #3"),
            ("[ Group((1,2)),\n Group(?),\n Group((1,2,3)) ]", "#2 / error: line 2: … / #3"),
            ("[ [ [ 1, 2 ], [ 2, 1 ] ], [ [ 1, 1 ]", "12 21 / error: … / error: …"),
        ],
    );
}

#[test]
fn a_transcript_gives_each_structure_once() {
    check(
        &Options::default(),
        [
            (
                " GAP 4.12 isn't (yet\ngap> S := Semigroup(Transformation([2,3,1]),\n> Transformation([1,1,3]));\n\
             <transformation semigroup of degree 3 with 2 generators>\ngap> Size(S);\n#I  found 24\n24\n\
             gap> Print(S);\nSemigroup( [ Transformation( [ 2, 3, 1 ] ), Transformation( [ 1, 1 ] ) ] )\n\
             gap> Idempotents(S);\n[ Transformation( [ 1, 1 ] ), IdentityTransformation ]\ngap> ",
                "#24",
            ),
            (
                "gap> Orbits(G);\n[ [ 1, 2 ], [ 3, 4 ] ]\ngap> Display(MultiplicationTable(SmallSemigroup(2, 4)));\n\
             [ [  1,  1 ],\n  [  2,  2 ] ]\n",
                "11 22",
            ),
            (
                "gap> Print(t);\n[ [ 1, 1 ], [ 2, 2 ] ]gap> Idempotents(S);\n[ IdentityTransformation ]\n",
                "11 22",
            ),
            ("gap> S := Group((1,2));;\ngap> orbits;\n[ [ 1, 2 ], [ 3, 4 ] ]\n", "#2"),
            ("gap> GeneratorsOfMonoid(M);\n[ Transformation( [ 1, 1 ] ) ]\n", "#2"),
            ("gap> t := [[1,2],[2,1]];\n[ [ 1, 2 ], [ 2, 1 ] ]\n", "12 21"),
            (
                "gap> S := RandomSmallSemigroup(3);\n<small semigroup of size 3>\n",
                "error: line 1: …",
            ),
        ],
    );
}

#[test]
fn automata_may_be_partial_or_nondeterministic() {
    let automaton = |text: &str| match record(text).description {
        Description::Automaton(Automaton { alphabet, transitions, .. }) => {
            (alphabet.concat(), transitions)
        }
        other => panic!("{other:?}"),
    };
    assert_eq!(
        automaton("aut := Automaton(\"det\",2,2,[[2,],[,1]],[1],[1]);"),
        ("ab".to_owned(), vec![(0, Some(0), 1), (1, Some(1), 0)])
    );
    assert_eq!(
        automaton(
            "Automaton(\"epsilon\",2,\"x@\",[ [ [ 1, 2 ], [  ] ], [ [  ], [ 1 ] ] ],[ 1 ],[ 2 ]);;"
        ),
        ("x".to_owned(), vec![(0, Some(0), 0), (0, Some(0), 1), (1, None, 0)])
    );
    check(
        &Options::default(),
        [("Automaton(\"det\",2,\"a\",[[3,1]],[1],[1])", "error: …3 is not one of the 2 states")],
    );
}

#[test]
fn tropical_matrices_go_to_the_plugin() {
    for (text, parameters, element) in [
        (
            "Matrix(IsTropicalMinPlusMatrix, [[infinity]], 4)",
            r#"{"semiring":"min-plus","threshold":4}"#,
            r#"[["inf"]]"#,
        ),
        (
            "Matrix(IsProjectiveMaxPlusMatrix, [[-infinity]])",
            r#"{"semiring":"projective-max-plus"}"#,
            r#"[["-inf"]]"#,
        ),
        (
            "Matrix(IsNTPMatrix, [[4]], 2, 3)",
            r#"{"semiring":"natural","threshold":2,"period":3}"#,
            "[[4]]",
        ),
    ] {
        let generators = Generators::Plugin {
            universe: "tropical".into(),
            parameters: parameters.into(),
            elements: vec![element.into()],
        };
        assert_eq!(
            record(format!("Monoid({text})")).description,
            Description::Generated { generators, monoid: true }
        );
    }
}

#[test]
fn damaged_package_files_are_refused() {
    check(
        &Options::default(),
        [
            (b"MLIS\x011PABRMLIS\x010".as_slice(), "error: …`PABR`…"),
            (b"MLIS\x012MLIS\x010SREF\x011", "error: …still open"),
            (b"MLIS\x012TRANMLIS\x010", "error: …cut short"),
            (b"MLIS\x011PERM\x016Exec()", "error: …not a permutation"),
            (b"MLIS\x011PERM\x015(1,2)\r\n", "#2"),
            (b"\x01\x02\x02\x01\n\x01", "12 21 / error: line 2: …cut short"),
            (b"t1221\nt13\nt10\n", "#2 / error: line 2: generator 1… / #1"),
            (b"\x01\x02\x02\x01\n\x01\x01\n\x01\n", "12 21 / error: line 2: …not a square / 1"),
        ],
    );
}

#[test]
fn a_value_that_has_changed_is_not_read_as_it_was() {
    let after =
        |change: &str| format!("a := [Transformation([2,1])];\n{change}\nS := Semigroup(a);");
    check(
        &Options::default(),
        [
            (
                after("b := a; Add(b, Transformation([1,1]));"),
                "#4 / error: line 3: …`a` is changed at line 2…",
            ),
            (after("b := a; Add(a, Transformation([1,1]));"), "#4 warning: at line 2…changes…"),
            (
                after("f := function(l) Remove(l); end; f(a);"),
                "error: line 3: `a` is changed at line 2…",
            ),
            (
                "r := [1]; t := [r, r];\nAdd(r, 1);\nS := SemigroupByMultiplicationTable(t);"
                    .into(),
                "error: line 3: `t` is changed at line 2…",
            ),
            ("t := []; r := [1,1]; Add(t, r); r := [2]; Add(r, 2); Add(t, r);".into(), "11 22"),
            ("a := Transformation([2,3,1]);\na := a^n;".into(), "error: line 2: …never run…"),
            ("t := [[1,1],[2,2]]\n mod 2;".into(), "11 22 / error: line 2: …never run"),
            ("Semigroup(PermList([1,1]))".into(), "error: …repeats a point"),
        ],
    );
}

#[test]
fn the_prompts_partial_permutations_do_not_pass_for_something_else() {
    let generators = |shown: &str| format!("gap> GeneratorsOfSemigroup(S);\n{shown}\n");
    check(
        &Options::default(),
        [
            (generators("[ [1,2], [2,1] ]"), "error: line 2: …lists of numbers…"),
            (generators("[ [ [ 0, 1 ], [ 1, 0 ] ] ]"), "error: line 2: …lists of numbers…"),
            (generators("[ (1,2), (3,4) ]"), "#4 warning: …partial permutations…"),
            (generators("[ (1,2,3), (1,3,2) ]"), "#3"),
            ("gap> gens;\n[ [1,2], [2,1] ]\n".into(), "12 21 warning: …partial permutations…"),
            ("[ [1,2], [2,1] ]".into(), "12 21 warning: …partial permutations…"),
            ("[ [ [1,2], [2,1] ] ]".into(), "12 21 warning: …partial permutations…"),
        ],
    );
    check_all(
        "12 21",
        &[
            "[[1,2], [2,1]]",
            "[ [1, 2], [2, 1] ]",
            "[ [ 1, 2 ], [ 2, 1 ] ]",
            "[ [0,1], [1,0] ]",
            "[ [1,2],\n  [2,1] ]",
            "t = [ [1,2], [2,1] ]",
            "t := [ [1,2], [2,1] ];",
        ],
    );
    check_all("11 22", &["[ [1,1], [2,2] ]"]);
}

#[test]
fn a_table_computed_from_a_known_semigroup_is_new() {
    check_all(
        "#2 / 1234 2143 3412 4321",
        &["gap> S := Group((1,2));;\ngap> MultiplicationTable(DirectProduct(S, S));\n\
           [ [ 1, 2, 3, 4 ], [ 2, 1, 4, 3 ], [ 3, 4, 1, 2 ], [ 4, 3, 2, 1 ] ]\n"],
    );
    check_all(
        "#2",
        &["gap> S := Group((1,2));;\ngap> MultiplicationTable(S);\n[ [ 1, 2 ], [ 2, 1 ] ]\n"],
    );
}

#[test]
fn a_statement_that_is_not_understood_is_named() {
    let after = |statement: &str| format!("S := Group((1,2));\n{statement}\n");
    check(
        &Options::default(),
        [
            (after("T := TranslationalHull(S);"), "#2 warning: at line 2…`TranslationalHull`…"),
            (after("TranslationalHull(S);"), "#2 warning: at line 2…`TranslationalHull`…"),
            (after("T := S / c;"), "#2 warning: at line 2…`/`…"),
            (after("L := [Hull(S), Hull(S)];"), "#2 warning: at line 2…`Hull`…"),
            (after("t := MultiplicationTable(Hull(S));"), "#2 warning: at line 2…`Hull`…"),
            (after("r := rec(other := Group((1,2,3)));"), "#2 warning: at line 2…`rec(…"),
            (after("L[1] := S;"), "#2 warning: at line 2…`L` is changed…"),
            (after("Read(\"more.g\");"), "#2 warning: at line 2…`Read`…"),
            (after(&"Hull(S);\n".repeat(30)), "#2 warning: …from line 22, more warnings…"),
            (after("n := Size(S); IsBand(S); Display(Hull(S)); f := x -> x; k := 3;"), "#2"),
            (after("f := function(S) local T; S := 1; end;"), "#2"),
            ("a := (1,2);\nb := a * c;".into(), "#2 warning: at line 2…`*`…"),
            ("T := Hull(U);".into(), "error: line 1: …`Hull`…"),
        ],
    );
}

#[test]
fn nothing_is_computed_from_what_such_a_statement_assigns_or_may_change() {
    let statements = [
        "S := TranslationalHull(S);",
        "S := Hull();",
        "S := Idempotents(S);",
        "S := S!.parent;",
        "S := U;",
        "for S in all do Print(S); od;",
        "if true then S := Hull(S); fi;",
        "f := function() S := Hull(S); end; f();",
        "f := function() S := Hull(S); end; x := f();",
        "f := function() S := Hull(S); end; for i in [1..2] do f(); od;",
    ];
    let after =
        |start: &str, statement: &str| format!("{start}\n{statement}\nK := CyclicGroup(3);");
    let wanted = "#3 warning: at line 2…";
    let earlier = "#2 warning: at line 2…passed over…`S` as it was before this statement";
    let script = |it| format!("S := Group((1,2));\n{it}\nK := DirectProduct(S, S);");
    let outcome = format!("{earlier} / error: line 3: …");
    check(&Options::default(), statements.map(|it| (script(it), outcome.as_str())));
    let changes = [
        "t := TransposedMat(t);",
        "Scramble(t);",
        "x := Remove(t);",
        "x := TransposedMatDestructive(t);",
        "r[1] := 2;",
        "Add(r, 2);",
        "u := t; Sort(t);",
        "u := t[1]; u[1] := 2;",
        "for u in t do u[1] := 2; od;",
        "for i in [1..2] do Scramble(i, t); od;",
    ];
    check(&Options::default(), changes.map(|it| (after("r := [1,1]; t := [r, r];", it), wanted)));
    check(
        &Options::default(),
        [
            (
                "S := Group((1,2));\nS := TranslationalHull(S);",
                "#2 warning: at line 2…`TranslationalHull`…as it was before…",
            ),
            (
                "S := Group((1,2));\nS := Hull(S : fast);",
                "#2 warning: …as it was before… / error: line 2: …",
            ),
            (
                "gap> S := Group((1,2));;\ngap> S := Hull(S);;\ngap> MultiplicationTable(S);\n[ [ 1 ] ]\n",
                "#2 warning: …`Hull`…as it was before… / 1",
            ),
            // A semigroup does not share the list of its generators.
            ("g := [(1,2)]; S := Group(g);\nScramble(g);", "#2 warning: …`Scramble`…"),
            ("t := [[1]];\nfor r in t do Print(r); od;", "1 warning: …`for`…"),
        ],
    );
}
