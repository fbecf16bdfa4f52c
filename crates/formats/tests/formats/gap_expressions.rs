//! GAP's expressions. The orders are GAP's, and the optional test asks it for them again.

use semicat_formats::Options;

use crate::support::{check, options_with, records, summary};

/// Scripts whose last statement assigns `S`, and the order of each structure in them.
#[rustfmt::skip]
pub const SCRIPTS: &[(&str, &str)] = &[
    ("a := Transformation([2,3,4,1]);; b := Transformation([1,2,2,4]);; S := Semigroup(a^2, a*b);", "#68"),
    ("a := Transformation([2,3,4,1]);; b := Transformation([1,2,2,4]);; S := Semigroup(b*a^-1, b^(1,3));", "#41"),
    ("a := (1,2,3,4,5,6);; n := 1;; S := Group(a^(n+1), a / a);", "#3"),
    ("S := Group((1,2,3,4,5,6,7,8)^(2*3^2 - -2^2 mod 5));", "#8"),
    ("x := PartialPerm([2,3,0]);; S := Semigroup(x * x^-1, x^0, Inverse(x));", "#6"),
    ("x := PartialPerm([2],[4]);; S := Semigroup(One(x), x * (4,2));", "#2"),
    ("x := Bipartition([[1,-2],[2,-3],[3,-1]]);; y := Bipartition([[1,2],[3,-3],[-1,-2]]);; S := Monoid(x*y, y*x^-1);", "#5"),
    ("m := Matrix(IsBooleanMat, [[0,1,0],[0,0,1],[1,1,0]]);; S := Semigroup(m^2, One(m));", "#4"),
    ("T := Semigroup(Transformation([2,3,1]), Transformation([1,1,3]));; S := Semigroup(T.2 * T.1);", "#24 / #2"),
    ("T := Monoid(Transformation([2,2,3]));; S := Semigroup(T, Transformation([1,3,3]));", "#2 / #5"),
    ("T := InverseSemigroup(PartialPerm([2,0]));; S := Semigroup(T, PartialPerm([2,1]));", "#5 / #7"),
    ("S := Semigroup(POI(3), PartialPerm([2,1,3]));", "#30"),
    ("S := Semigroup(JonesMonoid(3), Bipartition([[1,-2],[2,-1],[3,-3]]));", "#11"),
    ("S := Semigroup(OrderEndomorphisms(3), Transformation([3,2,1]));", "#17"),
    ("S := Semigroup(PartialTransformationMonoid(2), Transformation([1,2,1]));", "#23"),
    ("g := [(1,2), (1,2,3), (3,4)];; S := Group(Concatenation(g{[1,3]}, [g[1]]));", "#4"),
    ("S := Semigroup(List([1..3], i -> ConstantTransformation(3, i)));", "#3"),
    ("F := FreeSemigroup(\"x\", \"y\");; S := F / [[F.1^3, F.1], [F.2^2, F.2], [F.2*F.1, F.1*F.2]];", "#5"),
    ("F := FreeMonoid(2);; a := F.1;; b := F.2;; r := [[a^2, One(F)], [b^3, a^0], [(a*b)^2, One(F)]];; S := F\n / r;", "#6"),
    ("F := FreeSemigroup(\"a\", \"b\");; S := F / ParseRelations(GeneratorsOfSemigroup(F), \"a^3=a, b^2=b, (ab)^2=ab, ba=ab\");", "#4"),
    ("F := FreeGroup(\"u\", \"v\");; AssignGeneratorVariables(F);; S := F / [u^4, v^2, u^v * u];", "#8"),
    ("F := FreeSemigroup(1);; T := F / [[F.1^7, F.1^3]];; S := Semigroup(T.1^2);", "#6 / #3"),
    ("F := FreeSemigroup(1);; T := F / [[F.1^7, F.1^3]];; S := SemigroupIdeal(T, T.1^2);", "#6 / #5"),
    ("S := AsSemigroup(IsBipartitionSemigroup, Semigroup(Transformation([2,3,3]), Transformation([1,1,2])));", "#7"),
    ("S := AsMonoid(IsFpMonoid, JonesMonoid(3));", "#5"),
    ("S := Range(IsomorphismPartialPermSemigroup(SymmetricGroup(3)));", "#6"),
    ("S := SemigroupIdeal(FullTransformationMonoid(3), Transformation([1,1]));", "#21"),
    ("S := SemigroupIdeal(BrauerMonoid(3), Bipartition([[1,3],[2,-2],[-1,-3]]));", "#9"),
    ("T := SymmetricInverseMonoid(3);; I := SemigroupIdeal(T, PartialPerm([1]));; S := T / I;", "#34 / #10 / #25"),
    ("T := POI(2);; c := ReesCongruenceOfSemigroupIdeal(SemigroupIdeal(T, PartialPerm([2])));; S := T / c;", "#6 / #2"),
    ("S := DirectProduct(LeftZeroSemigroup(2), FullTransformationMonoid(2), MonogenicSemigroup(2, 2));", "#24"),
    ("S := MonoidByAdjoiningIdentity(DualSemigroup(FullTransformationMonoid(2)));", "#5"),
    ("S := MagmaWithZeroAdjoined(Semigroup(Transformation([2,1])));", "#3"),
    ("R := ReesMatrixSemigroup(Group((1,2)), [[(), ()], [(), (1,2)]]);; S := Semigroup(RMSElement(R, 2, (1,2), 1));", "#8 / #2"),
    ("R := ReesZeroMatrixSemigroup(SymmetricGroup(3), [[(), 0, (1,2,3)], [0, (), ()]]);; x := RMSElement(R, 3, (), 1);; S := Semigroup(x * x, MultiplicativeZero(R));", "#37 / #4"),
    ("S := ReesMatrixSemigroup(DihedralGroup(IsPermGroup, 8), [[(), (2,4)]]);", "#16"),
    ("S := DihedralGroup(IsPermGroup, 10);", "#10"),
    ("S := BrandtSemigroup(SymmetricGroup(3), 2);", "#25"),
    ("S := FreeSemilattice(IsTransformationMonoid, 3);", "#8"),
    ("S := TrivialSemigroup(IsPartialPermSemigroup, 5);", "#1"),
    ("B := FreeBand(3);; S := Semigroup(B.1 * B.2, B.3);", "#159 / #6"),
    ("S := ReesZeroMatrixSemigroup(POI(2), [[PartialPerm([2]), 0]]);", "#13"),
    ("T := FullTransformationMonoid(4);; S := SemigroupIdeal(T, T.3 * T.1 * T.3);", "#256 / #232"),
    ("T := SymmetricInverseMonoid(3);; S := Semigroup(T.3 * T.2);", "#34 / #2"),
    ("S := TriangularBooleanMatMonoid(1);", "#1"),
    ("S := GLM(2, 2);", "#16"),
    ("S := Semigroup(PBR([[-1]], [[1]]), PBR([[1]], [[]]));", "#2"),
    ("S := Semigroup(Matrix(GF(5), [[Z(5), Z(5)^0], [0*Z(5), -Z(5)^2]]));", "#4"),
    ("S := Semigroup(Matrix(GF(3^2), [[Z(9), Z(3)], [Z(3)^0, Z(3^2)^3]]));", "#1"),
    ("S := Group([[Z(2^3), Z(2)^0], [Z(2)^0, 0*Z(2)]]);", "#9"),
];

#[test]
fn scripts_give_the_orders_that_gap_gives() {
    check(&Options::default(), SCRIPTS.iter().copied());
}

#[test]
fn the_text_that_is_kept_gives_the_same_structure() {
    for (script, _) in SCRIPTS {
        for record in records(script, &options_with(|it| it.keep_text = true)) {
            let text = format!("S := {};", String::from_utf8(record.text.unwrap()).unwrap());
            let again = records(&text, &Options::default());
            assert_eq!(again[0].description, record.description, "{text}");
        }
    }
}

#[test]
fn a_table_may_be_computed() {
    let script = "n := 3;; t := List([1..n], i -> List([1..n], j -> (i + j - 2) mod n + 1));";
    assert_eq!(summary(script, &Options::default()), "123 231 312");
}

#[test]
fn what_gap_chooses_is_not_guessed() {
    check(
        &Options::default(),
        [
            ("T := POI(3);; S := Semigroup(T.1);", "#20 / error: …only GAP can tell…"),
            (
                "T := Semigroup(Transformation([1,2]), Transformation([1,1]));; S := Semigroup(T.1);",
                "#2 / error: …only GAP can tell…",
            ),
            ("Semigroup(LeftZeroSemigroup(2), Transformation([2,1]));", "error: …GAP chooses…"),
            ("Semigroup(Transformation([1,1])^-1);", "error: …no one inverse…"),
            ("F := FreeSemigroup(2);", "error: …infinite…"),
            ("F := FreeSemigroup(2);; S := F / [[F.1, F.3]];", "error: …no generator `3`…"),
            ("F := FreeSemigroup(2);; S := F / [[F.1, One(F)]];", "error: …no empty word…"),
            ("F := FreeSemigroup(1);; S := F / [[F.1^99999999999, F.1]];", "error: …limit…"),
        ],
    );
}

#[test]
fn a_part_of_a_list_is_never_out_of_date() {
    let after =
        |change: &str| format!("r := [1,1]; t := [r, [2,2]];\n{change}\nK := CyclicGroup(3);");
    let changes = [
        "u := t[1]; Add(u, 2);",
        "Append(t[1], [2]);",
        "Sort(t[2]);",
        "u := List([1], i -> t[i]); u[1][1] := 2;",
    ];
    check(&Options::default(), changes.map(|it| (after(it), "#3 warning: at line 2…")));
    check(
        &Options::default(),
        [
            (
                "a := (1,2);; AssignGeneratorVariables(G);; S := Group(a);",
                "error: …`a` is changed…",
            ),
            ("x := (1,2);; g := List([(1,2,3)], x -> x^2);; S := Group(g[1], x);", "#6"),
        ],
    );
}

#[test]
fn long_chains_of_operators_need_no_deep_stack() {
    for link in ["* a ", "^ 1 ", "+ - 1 ", "-> x "] {
        let script = format!("a := (1,2);; S := Group(a {});", link.repeat(30_000));
        let found = summary(script, &Options::default());
        assert!(found == "#2" || found.contains("never run"), "{found}");
    }
    let nested = format!("S := {}1{};", "List([1..9999], x -> ".repeat(30), ")".repeat(30));
    assert!(summary(nested, &Options::default()).contains("limit"));
}
