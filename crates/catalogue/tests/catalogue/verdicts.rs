//! Answers that could pass for theorems: names, groups of duals, and stale results.

use semicat_catalogue::{
    Analysis, AnalysisField, Catalogue, Datum, DatumType, Field, Page, Query, Role, Scope, quoted,
};
use semicat_core::invariants::Invariant;

use crate::queries::analyse;
use crate::{count, family, fill, query, semigroups_up_to};

fn attach(catalogue: &mut Catalogue, matching: &str, role: Role, text: &str) {
    let entries = catalogue.query(&query(matching), &Page::default()).unwrap();
    let mut writer = catalogue.write().unwrap();
    for entry in entries {
        let key = writer.key(entry.id()).unwrap().unwrap();
        writer.annotate(key, role, text).unwrap();
    }
    writer.commit().unwrap();
}

/// Stores `probe.value` for the matches.
fn probe(catalogue: &mut Catalogue, matching: &str, value: Datum) {
    let entries = catalogue.query(&query(matching), &Page::default()).unwrap();
    let field = AnalysisField::new("value", DatumType::Text, "anything");
    let mut writer = catalogue.write().unwrap();
    let handle = writer.declare(&Analysis::new("probe", "1", vec![field])).unwrap();
    for entry in entries {
        writer.store_result(&handle, entry.id(), std::slice::from_ref(&value)).unwrap();
    }
    writer.commit().unwrap();
}

fn verdict(catalogue: &Catalogue, text: &str) -> String {
    catalogue.completeness(&query(text)).unwrap().to_string()
}

#[test]
fn a_group_counts_what_its_query_counts() {
    let mut catalogue = semigroups_up_to(4);
    for role in [Role::Name, Role::Tag] {
        attach(&mut catalogue, "r_trivial and order = 3", role, "right");
        attach(&mut catalogue, "band and order = 3", role, "bands");
    }
    probe(&mut catalogue, "l_trivial", Datum::Text("left".into()));
    let others = ["kind", "name", "tag", "probe.value"].map(|name| name.parse().unwrap());
    for field in Invariant::ALL.map(Field::Invariant).into_iter().chain(others) {
        for text in ["true", "r_classes >= l_classes", "satisfies(\"xyx = xy\") or monoid"] {
            let groups = catalogue.group_by(&query(text).up_to_equivalence(), &field).unwrap();
            let labelled: Vec<String> = (groups.iter().filter(|group| group.0 != Datum::Unknown))
                .map(|(value, _)| format!("{field} = {}", quoted(&value.to_string())))
                .chain(["false".to_owned()])
                .collect();
            for (value, size) in groups {
                let test = match value {
                    Datum::Text(value) => format!("{field} = {}", quoted(&value)),
                    Datum::Unknown if matches!(field, Field::Name | Field::Tag) => {
                        format!("not ({})", labelled.join(" or "))
                    }
                    Datum::Unknown => format!("not known({field})"),
                    value => format!("{field} = {value}"),
                };
                let narrowed = query(&format!("({text}) and {test}")).up_to_equivalence();
                assert_eq!(size, catalogue.count(&narrowed).unwrap(), "{narrowed}");
            }
        }
    }
}

#[test]
fn shipped_names_and_families_are_names() {
    let mut catalogue = semigroups_up_to(4);
    attach(&mut catalogue, "order = 4 and semilattice and monoid", Role::Name, "Lattice");
    let found = catalogue.query(&query("name = \"T(2)\""), &Page::default()).unwrap();
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].id(), catalogue.identify(&family("T(2)")).unwrap().unwrap().id());

    let mut page = Page::default();
    page.sort = Some(Field::Name);
    let entries = catalogue.query(&Query::all(), &page).unwrap();
    let first_name = |entry| catalogue.details(entry).unwrap().names.first().cloned();
    let names: Vec<Option<String>> = entries.iter().map(first_name).collect();
    assert!(names.is_sorted_by_key(|name| (name.is_none(), name.clone())), "{names:?}");
    assert!(names.contains(&Some("C3".into())) && names.contains(&Some("Lattice".into())));
    let groups = catalogue.group_by(&Query::all(), &Field::Name).unwrap();
    assert!(groups.contains(&(Datum::Text("C3".into()), 1)));
}

#[test]
fn what_is_misspelt_is_no_theorem() {
    let mut catalogue = semigroups_up_to(2);
    attach(&mut catalogue, "group", Role::Tag, "thesis");
    attach(&mut catalogue, "group", Role::Name, "favourite");
    probe(&mut catalogue, "true", Datum::Text("C2 x C2".into()));
    for (test, meant) in [
        ("tag = thesi", "thesis"),
        ("tag != Thesis", "thesis"),
        ("name = favorite", "favourite"),
        ("probe.value = \"C2xC2\"", "C2 x C2"),
    ] {
        let verdict = verdict(&catalogue, &format!("order <= 2 and semigroup and {test}"));
        assert!(verdict.starts_with("Not complete"), "{verdict}");
        assert!(verdict.contains(&format!("did you mean \"{meant}\"?")), "{verdict}");
    }
    for test in ["tag = thesis", "name = favourite", "name = B2", "probe.value = \"S3\""] {
        let verdict = verdict(&catalogue, &format!("order <= 2 and semigroup and {test}"));
        assert!(verdict.starts_with("Complete:"), "{verdict}");
    }
}

#[test]
fn results_of_another_version_are_missing() {
    let mut catalogue = semigroups_up_to(3);
    analyse(&mut catalogue, "1", "true");
    let odd: Field = "parity.odd".parse().unwrap();
    let all = || query("order <= 3 and semigroup");
    let matching = all().and_also(&query("parity.odd"));
    assert!(catalogue.completeness(&matching).unwrap().is_complete());
    let newer = matching.with_version("parity", "2");
    assert_eq!(catalogue.count(&newer).unwrap(), 0);
    assert_eq!(catalogue.completeness(&newer).unwrap().unanalysed, ["parity"]);

    // The orders 1, 2 and 3 have 1, 5 and 24 semigroups.
    analyse(&mut catalogue, "2", "order = 3");
    let groups = catalogue.group_by(&all(), &odd).unwrap();
    assert_eq!(groups, [(Datum::Bool(true), 24), (Datum::Unknown, 6)]);
    assert!(!catalogue.completeness(&all().arranged_by(&odd)).unwrap().is_complete());
    let mut page = Page::default();
    page.sort = Some(odd.clone());
    let value = |entry: &semicat_catalogue::Entry| {
        entry.value(&odd, &catalogue.current_details(&all(), entry).unwrap())
    };
    let values: Vec<Datum> = catalogue.query(&all(), &page).unwrap().iter().map(value).collect();
    assert_eq!(values, [vec![Datum::Bool(true); 24], vec![Datum::Unknown; 6]].concat());
}

#[test]
fn the_advice_on_a_field_with_no_value_works() {
    let mut catalogue = semigroups_up_to(2);
    probe(&mut catalogue, "true", Datum::Unknown);
    let text = "order <= 2 and semigroup and probe.value = \"x\"";
    let found = catalogue.completeness(&query(text)).unwrap();
    assert!(!found.is_complete_for_semigroups() && found.unanalysed.is_empty());
    assert!(found.to_string().contains("add `and known(probe.value)`"));
    assert!(
        verdict(&catalogue, &format!("{text} and known(probe.value)")).starts_with("Complete:")
    );
}

#[test]
fn nothing_contains_a_larger_structure() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    let text = "order = 3 and (contains(T(5)) or has_quotient(B2))";
    assert_eq!(verdict(&catalogue, text), "Complete: no structure at all can match.");
    assert!(verdict(&catalogue, "order = 5 and contains(B2)").starts_with("Not complete"));
    assert!(verdict(&catalogue, "order = 3 and not contains(T(5))").starts_with("Not complete"));
    fill::enumerate(&mut catalogue, Scope::Semigroups, 3, "band or contains(T(5))");
    let text = "order = 3 and (band or contains(T(5)))";
    assert!(verdict(&catalogue, text).starts_with("Complete:"));
    assert_eq!(count(&catalogue, "not contains(T(5))"), count(&catalogue, "band"));
}

#[test]
fn the_deepest_query_is_answered() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    let nested = |depth: usize| {
        format!("{}band{}", "group or order = 2 and not (".repeat(depth), ")".repeat(depth))
    };
    fill::enumerate(&mut catalogue, Scope::Semigroups, 2, &nested(64));
    assert_eq!(count(&catalogue, &nested(64)), count(&catalogue, "group or band"));
    let text = "order = 2 and band";
    assert!(verdict(&catalogue, text).starts_with("Complete:"));
    assert!(Query::parse(&nested(65)).unwrap_err().message.contains("limit of 64"));
}
