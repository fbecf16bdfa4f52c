//! Yes/no, costly and one-sided fields in the kept columns.

use std::collections::{BTreeMap, BTreeSet};

use semicat_catalogue::{Catalogue, Datum, Field, Page, Query};
use semicat_core::invariants::Value;
use semicat_core::{Control, Id};

use crate::registry::{field, small_structures};
use crate::{family, query};

const FIELDS: [&str; 3] = ["left_ample", "r_star_classes", "min_degree"];

const QUERIES: [&str; 7] = [
    "",
    "left_reductive",
    "not left_ample",
    "left_ample or right_simple",
    "r_star_classes > l_star_classes and surjective",
    "min_degree = 3 and not left_reductive",
    "min_degree < min_left_degree or not known(medial)",
];

/// Compares each answer with one found entry by entry, with no column.
fn assert_answers(catalogue: &Catalogue) {
    let control = Control::default();
    let entries = catalogue.query(&Query::all(), &Page::default()).unwrap();
    let all: Vec<_> = entries.iter().map(|it| (it, catalogue.structure(it).unwrap())).collect();
    let value =
        |name, structure| Datum::from(Value::from(field(name).of(structure, &control).unwrap()));
    let values: BTreeMap<Id, _> =
        all.iter().map(|(entry, s)| (entry.id(), FIELDS.map(|name| value(name, s)))).collect();
    for text in QUERIES {
        let asked = query(text);
        let matches =
            all.iter().filter(|(it, s)| asked.matches(s, it.invariants(), &control).unwrap());
        let matches: Vec<_> = matches.map(|(it, _)| (it.id(), it.id().min(it.dual_id()))).collect();
        assert!(!matches.is_empty(), "{text}");
        for is_up_to_duals in [false, true] {
            let asked = if is_up_to_duals { query(text).up_to_equivalence() } else { query(text) };
            let class = |&(id, least): &(Id, Id)| if is_up_to_duals { least } else { id };
            let classes = BTreeSet::from_iter(matches.iter().map(class));
            assert_eq!(catalogue.count(&asked).unwrap(), classes.len() as u64, "{text}");
            for (place, name) in FIELDS.into_iter().enumerate() {
                let by: Field = name.parse().unwrap();
                let mut groups = BTreeMap::<&Datum, BTreeSet<Id>>::new();
                for found in &matches {
                    groups.entry(&values[&found.0][place]).or_default().insert(class(found));
                }
                let groups = groups.into_iter().map(|(it, ids)| (it.clone(), ids.len() as u64));
                let found = catalogue.group_by(&asked, &by).unwrap();
                assert_eq!(found, Vec::from_iter(groups), "{text} by {name}, {is_up_to_duals}");

                let mut page = Page::default();
                (page.sort, page.descending) = (Some(by.clone()), is_up_to_duals);
                let mut listed = catalogue.query(&asked, &page).unwrap();
                assert_eq!(listed.len(), classes.len(), "{text} by {name}");
                if page.descending {
                    listed.reverse();
                }
                assert!(listed.is_sorted_by_key(|it| &values[&it.id()][place]), "{text} by {name}");
                for entry in listed {
                    assert_eq!(entry.value(&by, &Default::default()), values[&entry.id()][place]);
                }
            }
        }
    }
}

#[test]
fn counts_groups_and_sorting_agree_with_the_values_as_the_catalogue_grows() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.db");
    let mut structures = small_structures();
    structures.extend(["C(16)", "Monogenic(9,9)"].map(family));
    // At first many entries lack their duals.
    for remainder in [0, 1] {
        let mut catalogue = Catalogue::open(&path).unwrap();
        for structure in structures.iter().skip(remainder).step_by(2) {
            catalogue.insert(structure).unwrap();
        }
        assert_answers(&catalogue);
    }
    let catalogue = Catalogue::open_read_only(&path).unwrap();
    assert_answers(&catalogue);
    assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
}
