//! The further fields, by both their methods, against their definitions and known values.

mod definitions;
#[path = "../samples/mod.rs"]
mod samples;
mod sentences;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::time::Duration;

use definitions::Plain;
use samples::{family, patient, random_structure};
use semicat_core::canonical::Canonical;
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::rees::ReesSemigroup;
use semicat_core::{Control, Kind, SmallTable, Structure, morphism};
use semicat_search::{Found, Plan, Problem};

fn field(name: &str) -> FurtherField {
    FurtherField::from_name(name).unwrap()
}

/// One table of each isomorphism class. Semigroupoids include semigroups.
fn tables(kind: Kind, order: usize) -> Vec<Structure> {
    let (control, mut tables) = (patient(), Vec::<SmallTable>::new());
    let plan = Plan::new(&Problem::new(kind, order), &control).unwrap();
    for unit in 0..plan.units() {
        let mut keep = |found: &Found| {
            tables.extend([found.table()].into_iter().chain(found.dual()));
            ControlFlow::Continue(())
        };
        assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
    }
    tables.into_iter().map(|table| Structure::from_small(table).unwrap()).collect()
}

/// Checks both methods, the dual and other generators. Returns the values seen of each field.
fn check(
    structures: impl IntoIterator<Item = Structure>,
) -> BTreeMap<FurtherField, BTreeSet<String>> {
    let (control, mut seen) = (patient(), BTreeMap::<_, BTreeSet<_>>::new());
    for structure in structures {
        let (plain, dual, table) =
            (Plain::new(&structure), structure.dual(), structure.to_table().unwrap());
        let tabulated = Structure::from_table(&table, &control).unwrap();
        for field in FurtherField::all().filter(|field| field.applies_to(structure.kind())) {
            let Some(expected) = plain.value(field.name()) else { continue };
            let found = [
                field.generally(&structure, &control),
                field.of(&tabulated, &control),
                field.dual().of(&dual, &control),
            ];
            assert_eq!(found, [(); 3].map(|()| Ok(expected.clone())), "{field} of {table:?}");
            seen.entry(field).or_default().insert(expected.to_string());
        }
    }
    seen
}

fn assert_all_vary(seen: &BTreeMap<FurtherField, BTreeSet<String>>) {
    assert_eq!(seen.len(), 49);
    assert_eq!(seen.iter().find(|(_, values)| values.len() < 2), None);
}

#[test]
fn all_structures_up_to_order_5_meet_the_definitions() {
    assert_all_vary(&check((1..=5).flat_map(|order| tables(Kind::Semigroupoid, order))));
}

#[test]
#[ignore = "slow"]
fn all_structures_of_order_6_meet_the_definitions() {
    check(tables(Kind::Semigroupoid, 6));
}

fn random_rees(random: &mut fastrand::Rng) -> Option<Structure> {
    let bases = ["C(1)", "C(2)", "C(3)", "Chain(2)", "Null(2)", "Monogenic(2,2)", "LeftZero(2)"];
    let base = family(random.choice(bases)?);
    let (rows, columns, zero) = (random.usize(1..4), random.usize(1..4), random.bool());
    let mut entry = || (!zero || random.bool()).then(|| random.u32(..base.order() as u32));
    let matrix = (0..columns).map(|_| (0..rows).map(|_| entry()).collect()).collect();
    ReesSemigroup::new(base, matrix, zero).ok()?.to_structure(&patient()).ok()
}

fn check_random(trials: usize) {
    let mut random = fastrand::Rng::with_seed(18);
    let maps = std::iter::repeat_with(|| random_structure(&mut random)).flatten();
    check(maps.filter(|structure| structure.order() > 6).take(trials));
    check(std::iter::repeat_with(|| random_rees(&mut random)).flatten().take(trials / 2));
}

#[test]
fn random_structures_meet_the_definitions() {
    check_random(150);
}

#[test]
#[ignore = "slow"]
fn many_random_structures_meet_the_definitions() {
    check_random(10_000);
}

#[test]
fn families_meet_the_definitions() {
    let names = "C(15) C(18) S(4) Monogenic(9,9) Monogenic(15,1) Null(15) Null(20) LeftZero(17) \
        RightZero(15) Chain(15) Chain(16) RectangularBand(3,5) Brandt(4) T(3) I(3) Sing(3) POI(3) \
        Catalan(4) Zmod(24) M(2,2) Jones(4) AdjoinZero(S(4)) AdjoinOne(S(4)) AdjoinZero(Null(16)) \
        Product(S(3),RectangularBand(2,2)) Product(S(3),Chain(3)) Product(Brandt(2),C(4)) \
        Product(Brandt(2),RectangularBand(2,2)) Product(Monogenic(3,1),Null(6)) \
        Product(Monogenic(3,2),RectangularBand(2,3)) Product(FreeSemilattice(3),Null(3))";
    assert_all_vary(&check(names.split_whitespace().map(family)));
}

#[test]
fn large_families_have_their_known_values() {
    // In T(n) the index is that of a path, and the period that of S(n).
    let cases = [
        ("T(6)", "index=5 period=60 d_chain_length=5 unit_regular=yes r_star_classes=203"),
        ("T(6)", "cryptic=no e_solid=no medial=no locally_inverse=no abundant=yes ample=no"),
        ("I(5)", "index=5 period=60 factorisable=yes ample=yes e_unitary=no f_inverse=no"),
        ("S(7)", "period=420 index=1 f_inverse=yes cryptic=yes archimedean=yes left_simple=yes"),
        ("Monogenic(300,77)", "index=300 period=77 d_chain_length=299 r_star_classes=300"),
        // Order-preserving, decreasing maps are R*-related when their kernels are equal.
        ("Catalan(8)", "abundant=yes adequate=no r_star_classes=128 l_star_classes=128 index=7"),
        ("Null(500)", "annihilators=500 maximal_d_classes=499 j_star_classes=2 medial=yes"),
    ];
    for (name, values) in cases {
        let structure = family(name);
        for (key, expected) in values.split(' ').filter_map(|pair| pair.split_once('=')) {
            let found = field(key).of(&structure, &patient()).unwrap();
            assert_eq!(found.to_string(), expected, "{key} of {name}");
        }
    }
}

#[test]
fn the_least_degree_is_that_of_the_first_full_monoid_that_holds_a_copy() {
    let control = patient();
    let full = ["T(1)", "T(2)", "T(3)", "T(4)"].map(family);
    for structure in (1..=4).flat_map(|order| tables(Kind::Semigroup, order)) {
        // Every semigroup of order n acts faithfully on S¹.
        let first = full.iter().position(|it| morphism::embeds(&structure, it, &control).unwrap());
        let expected = Ok(FieldValue::Number(first.unwrap_or(4) as u64 + 1));
        let id = Canonical::of(&structure, &control).unwrap().id();
        assert_eq!(field("min_degree").of(&structure, &control), expected, "{id}");
        assert_eq!(field("min_left_degree").of(&structure.dual(), &control), expected, "{id}");
    }
}

#[test]
fn a_degree_that_is_not_proved_least_is_no_value() {
    let hurried = Control::default().with_budget(Duration::from_millis(1));
    assert_eq!(
        field("min_degree").of(&family("Partition(4)"), &hurried),
        Ok(FieldValue::NotComputed)
    );
    // A small table gets all the time that it needs.
    let no_time = Control::default().with_budget(Duration::ZERO);
    assert_eq!(field("min_degree").of(&family("C(6)"), &no_time), Ok(FieldValue::Number(5)));
}
