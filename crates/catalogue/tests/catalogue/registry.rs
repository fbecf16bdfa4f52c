//! What must hold of every further field, and the definitions of each.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use semicat_catalogue::{DatumType, Field, Scope};
use semicat_core::fields::{FieldValue, FurtherField, Property};
use semicat_core::{Control, Error, Kind, Structure};

use crate::{family, fill};

pub fn field(name: &str) -> FurtherField {
    FurtherField::from_name(name).unwrap()
}

/// Every semigroup and semigroupoid of order at most 4.
pub fn small_structures() -> Vec<Structure> {
    let tables = (1..=4).flat_map(|order| fill::tables(Scope::Semigroupoids, order));
    tables.map(|table| Structure::from_small(table).unwrap()).collect()
}

pub fn units(s: &Structure) -> Option<u64> {
    let gives = |a, b, c| s.product(a, b) == Some(c);
    let is_identity = |&e: &u32| s.elements().all(|x| gives(e, x, x) && gives(x, e, x));
    let count = s.elements().find(is_identity).map_or(0, |e| {
        s.elements().filter(|&x| s.elements().any(|y| gives(x, y, e) && gives(y, x, e))).count()
    });
    (s.kind() == Kind::Semigroup).then_some(count as u64)
}

pub fn indecomposables(s: &Structure) -> Option<u64> {
    let products: BTreeSet<_> =
        s.elements().flat_map(|a| s.elements().filter_map(move |b| s.product(a, b))).collect();
    Some((s.order() - products.len()) as u64)
}

#[test]
fn units_and_indecomposables_meet_their_definitions() {
    let large = ["T(3)", "I(3)", "S(4)", "LeftZero(17)", "Null(20)", "Monogenic(9,11)"].map(family);
    let control = Control::default().with_budget(Duration::from_secs(600));
    for structure in small_structures().iter().chain(&large) {
        for (name, expected) in
            [("units", units(structure)), ("indecomposables", indecomposables(structure))]
        {
            let expected = expected.map_or(FieldValue::DoesNotApply, FieldValue::Number);
            assert_eq!(field(name).of(structure, &control), Ok(expected), "{name} {structure:?}");
        }
    }
}

#[test]
fn every_field_has_one_value_by_either_method_in_any_labelling_and_the_dual_declared() {
    let control = Control::default();
    for structure in small_structures() {
        let table = structure.as_small().unwrap();
        let shifted = table.relabelled(&std::array::from_fn(|x| ((x + 1) % table.order()) as u8));
        for field in FurtherField::all() {
            let value = field.of(&structure, &control).unwrap();
            assert_eq!(value != FieldValue::DoesNotApply, field.applies_to(structure.kind()));
            assert_eq!(field.of_small(&shifted, &control).unwrap(), value, "{field} {table:?}");
            let of_dual = field.dual().of(&structure.dual(), &control).unwrap();
            assert_eq!(of_dual, value, "{field} {table:?}");
            if field.applies_to(structure.kind()) {
                let general = field.generally(&structure, &control).unwrap();
                assert_eq!(general, value, "{field} {table:?}");
            }
        }
    }
}

#[test]
fn every_property_is_a_field_under_a_name_of_its_own() {
    let mut meanings = BTreeMap::new();
    for (field, meaning) in Field::built_in() {
        assert_eq!(field.to_string().parse::<Field>().unwrap(), field);
        assert_eq!(meanings.insert(field.to_string(), meaning), None, "{field}");
    }
    for property in Property::all() {
        assert_eq!(meanings[property.name()], property.meaning());
        assert_eq!(property.dual().dual(), property);
    }
}

#[test]
fn the_manual_lists_every_further_field() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/invariants.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let section = manual.split("\n## ").find(|it| it.starts_with("Further fields")).unwrap();
    let listed: BTreeSet<String> =
        section.lines().filter(|line| line.starts_with("| `")).map(str::to_owned).collect();
    let row = |field: FurtherField| {
        let mark = if field.applies_to(Kind::Semigroupoid) { " *" } else { "" };
        let type_name = DatumType::from(field.value_type()).name();
        format!("| `{field}`{mark} | {type_name} | {} |", field.meaning())
    };
    let declared: BTreeSet<String> = FurtherField::all().map(row).collect();
    let differing: Vec<_> = listed.symmetric_difference(&declared).collect();
    assert!(differing.is_empty(), "in only one of the manual and the registry: {differing:#?}");
}

#[test]
fn only_a_large_structure_runs_out_of_time_and_a_cancellation_is_no_value() {
    let (hurried, large) = (Control::default().with_budget(Duration::ZERO), family("T(3)"));
    assert_eq!(field("units").of(&large, &hurried), Ok(FieldValue::NotComputed));
    assert_eq!(field("units").of(&family("T(2)"), &hurried), Ok(FieldValue::Number(2)));
    let values = FurtherField::values([field("units")], &large, &hurried).unwrap();
    assert_eq!(values, [(field("units"), FieldValue::NotComputed)]);
    hurried.cancel();
    assert_eq!(field("units").of(&large, &hurried), Err(Error::Cancelled));
}
