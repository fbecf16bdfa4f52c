//! Counts from peers and from formulas, limits, and bad arguments.

use std::time::Duration;

use semicat_core::congruences::{self, Congruence, Side};
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::{Control, Error};

use crate::{SIDES, family};

fn count(name: &str, side: Side) -> String {
    congruences::count(&family(name), side, None, &Control::default()).unwrap().to_string()
}

/// From GAP's Semigroups package.
#[test]
fn all_principal_and_minimal_two_sided_congruences() {
    let control = Control::default();
    for (name, expected) in [
        ("PT(3)", [7, 6, 1]),
        ("Partition(3)", [16, 12, 3]),
        ("Jones(5)", [6, 5, 2]),
        ("Brauer(4)", [19, 12, 3]),
        ("Sing(4)", [7, 6, 1]),
        ("POI(4)", [5, 4, 1]),
        ("POPI(4)", [9, 8, 1]),
        ("I(4)", [11, 10, 1]),
        ("M(2,3)", [9, 7, 1]),
        ("Catalan(4)", [133, 53, 1]),
    ] {
        let s = family(name);
        let found = [
            congruences::all(&s, Side::TwoSided, None, &control),
            congruences::principal(&s, Side::TwoSided, &control),
            congruences::minimal(&s, Side::TwoSided, &control),
        ];
        assert_eq!(found.map(|list| list.unwrap().len()), expected, "{name}");
    }
    assert_eq!(count("T(5)", Side::TwoSided), "14");
}

/// From GAP. The right congruences of a group are its subgroups.
#[test]
fn one_sided_counts_at_any_number_of_threads() {
    for threads in [1, 2] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            assert_eq!(SIDES.map(|side| count("T(3)", side)), ["7", "120", "287"]);
            assert_eq!(SIDES.map(|side| count("O(4)", side)), ["5", "2634", "385"]);
            assert_eq!(SIDES.map(|side| count("S(5)", side)), ["3", "156", "156"]);
            assert_eq!(count("T(4)", Side::Left), "120121");
        });
    }
}

/// Every partition is a congruence here, and a chain's are its cuts into intervals.
#[test]
fn bell_numbers_and_powers_of_two() {
    assert_eq!(count("Null(30)", Side::TwoSided), "846749014511809332450147");
    assert_eq!(SIDES.map(|side| count("LeftZero(8)", side)), ["4140"; 3]);
    assert_eq!(count("RectangularBand(4,5)", Side::TwoSided), (15 * 52).to_string());
    assert_eq!(count("Chain(14)", Side::TwoSided), (1 << 13).to_string());
    let field = FurtherField::from_name("congruences").unwrap();
    for (name, bell) in [("Null(8)", 4140), ("Null(9)", 21147), ("Null(15)", 1_382_958_545)] {
        assert_eq!(field.of(&family(name), &Control::default()), Ok(FieldValue::Number(bell)));
    }
}

/// S(7) has subgroups of index 1 and 2, and seven of index 7.
#[test]
fn a_low_index_needs_no_look_at_the_rest() {
    let found = congruences::count(&family("S(7)"), Side::Right, Some(7), &Control::default());
    assert_eq!(found, Ok(9u8.into()));
}

/// Each has far too many congruences to look at them all.
#[test]
fn direct_factors_among_very_many_congruences() {
    for (name, orders) in [
        ("Null(24)", &[3, 2, 2, 2][..]),
        ("RectangularBand(7,10)", &[7, 5, 2]),
        ("Product(Chain(5),Chain(6))", &[6, 5]),
    ] {
        let factors = congruences::direct_factors(&family(name), &Control::default()).unwrap();
        assert_eq!(factors.iter().map(Congruence::index).collect::<Vec<_>>(), orders, "{name}");
    }
}

#[test]
fn limits_stop_a_search_that_would_not_end() {
    let band = family("RectangularBand(20,2)");
    let brief = Control::default().with_time_limit(Duration::from_millis(20));
    assert_eq!(congruences::count(&band, Side::TwoSided, None, &brief), Err(Error::OutOfTime));
    assert_eq!(congruences::count(&band, Side::Right, Some(20), &brief), Err(Error::OutOfTime));
    let small = Control::default().with_memory(1 << 20);
    let listed = congruences::all(&band, Side::TwoSided, None, &small);
    assert!(matches!(listed, Err(Error::TooLarge(_))));
    assert_eq!(congruences::minimal(&band, Side::TwoSided, &small).unwrap().len(), 190 + 1);
}

#[test]
fn bad_arguments_are_errors() {
    let (s, control) = (family("T(3)"), Control::default());
    assert!(Congruence::generated_by(&s, Side::Left, &[[0, 27]], &control).is_err());
    assert!(Congruence::syntactic(&s, Side::Left, &[27], &control).is_err());
    assert!(Congruence::rees(&s, Side::Left, &[], &control).is_err());
    let [left, right] = [Side::Left, Side::Right].map(|side| Congruence::equality(&s, side));
    assert!(left.join(&right).is_err());
    assert!(left.meet(&Congruence::equality(&family("T(2)"), Side::Left)).is_err());
    assert!(left.quotient(&family("T(2)"), &control).is_err());
    let mut all = congruences::all(&s, Side::Right, None, &control).unwrap();
    assert_eq!(all.iter().filter(|it| it.quotient(&s, &control).is_ok()).count(), 7);
    all.reverse();
    assert!(congruences::covers(&all, &control).is_err());
}
