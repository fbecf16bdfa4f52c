//! Sentences in queries: their normal form, and what follows from what.

use semicat_core::Kind;
use semicat_query::{Query, Region};

fn satisfying(sentence: &str) -> Query {
    Query::parse(&format!("satisfies(\"{sentence}\")")).unwrap()
}

#[test]
fn a_run_covers_its_own_sentence_however_it_is_spelt() {
    let stored = satisfying("xy = xz implies y = z").normal_form(4);
    let run = [Region::new([Kind::Semigroup], 4, &stored)];
    let covers = |text: &str| {
        let query = Query::parse("order = 4").unwrap().and_also(&Query::parse(text).unwrap());
        query.coverage(&run).gaps.is_empty()
    };
    assert!(covers("satisfies(∀a, b, c: ab ≠ ac ∨ b = c)"));
    assert!(covers("satisfies(xx = x and (ab = ac -> b = c))"));
    assert!(!covers("satisfies(yx = zx implies y = z)"));
    assert!(!covers("satisfies(exists x: xy = xz implies y = z)"));
    assert!(!covers("not satisfies(xy = xz implies y = z)"));
    assert!(!covers("locally(satisfies(xy = xz implies y = z))"));
}

#[test]
fn a_conjunction_is_known_by_its_parts() {
    let (both, semilattice) =
        (satisfying("x^2 = x and xy = yx"), Query::parse("semilattice").unwrap());
    assert!(both.implies(&semilattice) && semilattice.implies(&both));
    assert!(
        !satisfying("x^2 = x or xy = yx").implies(&Query::parse("band or commutative").unwrap())
    );
    assert!(!satisfying("xy = x or x = x").implies(&satisfying("xy = x or 0 = 0")));
}

#[test]
fn a_sentence_brings_its_warnings_and_faults() {
    assert!(satisfying("xy != yx").warnings()[0].contains("exists x, y"));
    let fault = Query::parse("band and satisfies(\"xy = yx and\")").unwrap_err();
    assert_eq!(fault.message, "nothing follows `and`");
}
