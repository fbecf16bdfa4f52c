//! Enumerations that are restricted by further fields.

use semicat_core::Kind;
use semicat_core::fields::FurtherField;
use semicat_core::invariants::ValueType;
use semicat_engine::{Engine, Enumeration};

/// An enumeration that is only grouped by a field is not pruned by it.
fn assert_pruning_is_right(names: impl IntoIterator<Item = &'static str>) {
    let engine = Engine::temporary().unwrap();
    for name in names {
        let applies = FurtherField::from_name(name).unwrap().applies_to(Kind::Semigroupoid);
        let partial = applies.then(|| Enumeration::semigroupoids(4..=4));
        for request in partial.into_iter().chain([Enumeration::semigroups(5..=5)]) {
            let mut grouped = request.clone().counting();
            grouped.group_by = vec![name.parse().unwrap()];
            let whole = engine.enumerate(&grouped).unwrap().remove(0);
            for (value, classes) in &whole.groups[0].counts {
                let query = engine.parse_query(&format!("{name} = {value}")).unwrap();
                let found = engine.enumerate(&request.clone().matching(query).counting()).unwrap();
                assert_eq!(found[0].isomorphism, (*classes).into(), "{name} = {value}");
            }
        }
    }
}

#[test]
fn pruning_by_what_a_field_implies_loses_and_gains_nothing() {
    assert_pruning_is_right(["brandt", "left_zero", "medial", "surjective", "left_ample", "units"]);
}

#[test]
#[ignore = "slow"]
fn nor_does_it_for_any_other_field() {
    let fields = FurtherField::all().filter(|field| field.value_type() == ValueType::Bool);
    assert_pruning_is_right(fields.map(FurtherField::name).chain([
        "annihilators",
        "index",
        "period",
    ]));
}
