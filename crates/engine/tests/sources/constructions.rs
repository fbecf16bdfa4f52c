use std::collections::BTreeSet;

use semicat_engine::formats::native;
use semicat_engine::{Description, Element, FileAccess, Given, Id, Source, Structure, Table};

use crate::{counts, engine, id, refusal, structure};

/// The class of a product that is written out in full.
fn brute<T: PartialEq>(all: Vec<T>, product: impl Fn(&T, &T) -> T) -> Id {
    let number = |x: T| all.iter().position(|it| *it == x).map(|it| it as Element);
    let table =
        Table::from_fn(all.len(), |x, y| number(product(&all[x as usize], &all[y as usize])));
    let engine = engine();
    let input = engine.build(Given::new(Description::Table(table.unwrap()), "brute")).unwrap();
    engine.classify(&input).unwrap().id
}

fn times(s: &Structure, x: Element, y: Element) -> Element {
    s.product(x, y).unwrap()
}

#[test]
fn products_are_numbered_as_pairs_with_or_without_a_table() {
    for (first, second) in [("T(2)", "B2"), ("Monogenic(3,2)", "LeftZero(3)"), ("T(4)", "I(3)")] {
        let (s, t) = (structure(first), structure(second));
        let (product, n) = (structure(&format!("Product({first},{second})")), t.order() as Element);
        assert_eq!(product.order(), s.order() * t.order());
        let some = || product.elements().step_by(1 + product.order() / 100);
        for (x, y) in some().flat_map(|x| some().map(move |y| (x, y))) {
            assert_eq!(
                times(&product, x, y),
                times(&s, x / n, y / n) * n + times(&t, x % n, y % n)
            );
        }
    }
    // T(5) has 196 idempotents, 52 R-classes and 31 L-classes; T(3) has 10, 5 and 7.
    assert_eq!(counts("Product(T(5),T(3))"), [3125 * 27, 1960, 52 * 5, 31 * 7]);
    assert_eq!(counts("AdjoinZero(Dual(T(6)))"), [46_657, 1058, 64, 204]);
    assert_eq!(id("Product(C(2),C(3),C(5))"), id("C(30)"));
}

#[test]
fn powers_unions_and_wreath_products_meet_their_definitions() {
    for name in ["T(2)", "B2", "Monogenic(2,2)"] {
        let s = structure(name);
        let subset = |mask: u32| s.elements().filter(|x| mask >> x & 1 == 1).collect();
        let subsets: Vec<BTreeSet<Element>> = (1..1 << s.order()).map(subset).collect();
        let product = |a: &BTreeSet<_>, b: &BTreeSet<_>| {
            a.iter()
                .flat_map(|&x| b.iter().map(move |&y| (x, y)))
                .map(|(x, y)| times(&s, x, y))
                .collect()
        };
        assert_eq!(id(format!("Power({name})")), brute(subsets, product), "{name}");
    }
    // From GAP's WreathProduct.
    assert_eq!(counts("Wreath(T(2),S(3))"), [384, 27, 8, 27]);
    assert_eq!(counts("Wreath(S(2),T(2))"), [16, 5, 3, 3]);
    assert_eq!(counts("Wreath(T(2),T(2))"), [64, 21, 12, 17]);
    // A left zero semigroup fixes its own points 0 and 1, and sends the identity 2 to itself.
    let (s, moved) = (structure("Monogenic(2,1)"), |p: usize, t: usize| if p == 2 { t } else { p });
    let pairs = (0..16).map(|x| ([x & 1, x >> 1 & 1, x >> 2 & 1], x as usize >> 3)).collect();
    let product = |(f, t): &([u32; 3], usize), (g, _): &([u32; 3], usize)| {
        ([0, 1, 2].map(|p| times(&s, f[p], g[moved(p, *t)])), *t)
    };
    assert_eq!(id("Wreath(Monogenic(2,1),LeftZero(2))"), brute(pairs, product));
    assert_eq!(structure("RegularWreath(C(2),S(3))").order(), 64 * 6);
    assert_eq!(id("ZeroUnion(Null(3),Null(4))"), id("Null(6)"));
    assert_eq!(id("ZeroUnion(C(2),Chain(2))"), id("1 2 4 4\n2 1 4 4\n4 4 3 4\n4 4 4 4"));
}

#[test]
fn ideals_quotients_and_subsemigroups_take_words_or_values() {
    let of_t3 = |name: &str, elements: &str| {
        format!(r#"{{"construction":"{name}","of":"T(3)",{elements}}}"#)
    };
    let as_generators = r#""elements":{"universe":"transformation","generators":[[1,2,2]]}"#;
    for elements in [r#""words":[[3]]"#, r#""values":[[1,2,2]]"#, as_generators] {
        assert_eq!(id(of_t3("ideal", elements)), id("Sing(3)"));
        assert_eq!(id(of_t3("rees-quotient", elements)), id("AdjoinZero(S(3))"));
        assert_eq!(id(of_t3("subsemigroup", elements)), id("C(1)"));
        let description = native::from_text(&of_t3("ideal", elements)).unwrap();
        assert_eq!(native::from_json(&native::to_json(&description)).unwrap(), description);
    }
    assert!(refusal(&of_t3("ideal", r#""values":[[1,2]]"#)).contains("no element"));
    assert!(refusal(&of_t3("ideal", r#""words":[[9]]"#)).contains("no element"));
    assert!(refusal(&of_t3("dual", r#""words":[[1]]"#)).contains("does not apply"));
    let infinite = r#"{"universe":"integer-matrix","generators":[[[1,1],[0,1]],[[0,-1],[1,0]]]}"#;
    assert_eq!(
        id(format!(r#"{{"construction":"subsemigroup","of":{infinite},"words":[[2,1]]}}"#)),
        id("C(6)")
    );
}

#[test]
fn an_argument_is_any_source() {
    let (engine, folder) = (engine(), tempfile::tempdir().unwrap());
    let path = folder.path().join("flip.txt");
    std::fs::write(&path, r#"{"name": "mine", "table": [[1,2,3],[2,2,3],[3,2,3]]}"#).unwrap();
    let file = path.to_str().unwrap();
    engine.import([file]).unwrap();
    let wanted = id("Product(AdjoinOne(RightZero(2)),C(2))");
    let stored = id(file).to_string();
    for argument in
        [file, "mine", &stored, "[[1,2,3],[2,2,3],[3,2,3]]", "Mon<a,b | aa=ba=a, bb=ab=b>"]
    {
        let input = engine.input(format!("product({argument}, smallsemi:2,2)")).unwrap();
        assert_eq!(engine.classify(&input).unwrap().id, wanted, "{argument}");
    }
    let dual = format!("Dual({file})");
    assert!(engine.input(Source::pasted(&dual)).is_err());
    assert!(engine.clone().with_file_access(FileAccess::Denied).input(dual).is_err());
    assert!(engine.input(format!(r#"{{"reference": {file:?}}}"#)).is_err());
    assert!(refusal("Dual(Brant2)").contains("Brant2 is not"));
    assert!(refusal("Dual([[2,1],[1,1]])").contains("not associative"));
    assert!(refusal("Dual([[1,null],[null,2]])").contains("semigroupoid"));
    assert!(refusal("Power(T(4))").contains("stopped after"));
}

#[test]
fn a_rees_matrix_takes_an_identity_and_keeps_its_coordinates() {
    let rees = |matrix| format!(r#"{{"rees":{{"over":[[1]],"matrix":{matrix}}},"monoid":true}}"#);
    assert_eq!(id(rees("[[[1],0],[0,[1]]]")), id("AdjoinOne(B2)"));
    assert_eq!(id(rees("[[[1]]]")), id("C(1)"));
    let input = engine().input(rees("[[[1],[1]]]")).unwrap();
    let labels: BTreeSet<_> = input.structure().elements().map(|x| input.label(x)).collect();
    assert_eq!(labels, ["\"1\"", "[1,[1],1]", "[2,[1],1]"].map(String::from).into());
}
