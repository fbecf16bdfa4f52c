//! Further fields in a catalogue: the answers, and the keeping of their values.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rusqlite::Connection;
use semicat_catalogue::{Catalogue, Datum, Entry, Error, Field, Page, Query, Role, Scope};
use semicat_core::fields::FurtherField;
use semicat_core::invariants::{Invariant, Value};
use semicat_core::{Control, Kind, Progress, Structure};
use tempfile::TempDir;

use crate::registry::{indecomposables, small_structures, units};
use crate::{count, family, fill, query, semigroups_up_to};

/// Counts the entries for which something was computed, and may cancel after the first of them.
#[derive(Default)]
struct Meter {
    computed: AtomicU64,
    last: AtomicU64,
    cancels: Mutex<Option<Control>>,
}

impl Progress for Meter {
    fn report(&self, task: &str, done: u64, _: Option<u64>) {
        if task.starts_with("computing") {
            let last = self.last.swap(done, Ordering::Relaxed);
            self.computed.fetch_add(done.saturating_sub(last), Ordering::Relaxed);
            self.cancels.lock().unwrap().iter().filter(|_| done > 0).for_each(Control::cancel);
        }
    }
}

/// A count in a fresh snapshot, and the number of entries computed for it.
fn metered(path: &Path, text: &str) -> (u64, u64) {
    let meter = Arc::new(Meter::default());
    let control = Control::default().with_progress(meter.clone());
    let found = count(&Catalogue::open_read_only(path).unwrap().with_control(&control), text);
    (found, meter.computed.load(Ordering::Relaxed))
}

/// The 1 + 5 + 24 + 188 semigroups of orders 1 to 4, in a file.
fn on_disk() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.db");
    let mut catalogue = Catalogue::open(&path).unwrap();
    (1..=4).for_each(|order| fill::enumerate(&mut catalogue, Scope::Semigroups, order, ""));
    (folder, path)
}

fn everything(catalogue: &Catalogue) -> Vec<(Entry, Structure)> {
    let entries = catalogue.query(&Query::all(), &Page::default()).unwrap();
    entries.into_iter().map(|entry| (entry.clone(), catalogue.structure(&entry).unwrap())).collect()
}

fn datum(number: Option<u64>) -> Datum {
    number.map_or(Datum::Unknown, |number| Datum::Number(number.into()))
}

/// Compares counts, groups and lists with a brute force over what the catalogue holds.
fn assert_answers(catalogue: &Catalogue) {
    type Test = fn(&Structure, &dyn Fn(Invariant) -> u64) -> bool;
    use Invariant::{Idempotents, LClasses, RClasses};
    let tests: [(&str, Test); 8] = [
        ("", |_, _| true),
        ("units = 1", |s, _| units(s) == Some(1)),
        ("not units = 1", |s, _| units(s).is_some_and(|units| units != 1)),
        ("not known(units)", |s, _| s.kind() == Kind::Semigroupoid),
        ("indecomposables > units", |s, _| units(s).is_some() && indecomposables(s) > units(s)),
        ("indecomposables = 1 and r_classes >= l_classes", |s, number| {
            indecomposables(s) == Some(1) && number(RClasses) >= number(LClasses)
        }),
        ("order = 3 or not (indecomposables < idempotents)", |s, number| {
            s.order() == 3 || indecomposables(s) >= Some(number(Idempotents))
        }),
        ("satisfies(\"xyx = xy\") and indecomposables = 1", |s, _| {
            let holds = |x, y| s.product(x, y).is_some_and(|xy| s.product(xy, x) == Some(xy));
            indecomposables(s) == Some(1) && s.elements().all(|x| s.elements().all(|y| holds(x, y)))
        }),
    ];
    let all = everything(catalogue);
    for ((text, test), is_up_to_duals) in tests.into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        let number = |entry: &Entry, invariant| entry.invariants().number(invariant).unwrap();
        let mut expected: Vec<_> =
            all.iter().filter(|(entry, s)| test(s, &|name| number(entry, name))).collect();
        let mut query = query(text);
        if is_up_to_duals {
            let ids: Vec<_> = expected.iter().map(|(entry, _)| entry.id()).collect();
            expected.retain(|(it, _)| it.dual_id() >= it.id() || !ids.contains(&it.dual_id()));
            query = query.up_to_equivalence();
        }
        assert_eq!(catalogue.count(&query).unwrap(), expected.len() as u64, "{text}");
        for (name, of) in [("units", units as fn(&_) -> _), ("indecomposables", indecomposables)] {
            let field: Field = name.parse().unwrap();
            let mut groups = BTreeMap::new();
            expected.iter().for_each(|(_, s)| *groups.entry(datum(of(s))).or_insert(0) += 1);
            assert_eq!(
                catalogue.group_by(&query, &field).unwrap(),
                Vec::from_iter(groups),
                "{text}"
            );

            let mut page = Page::default();
            page.sort = Some(field.clone());
            let listed = catalogue.query(&query, &page).unwrap();
            let mut listed: Vec<_> =
                listed.iter().map(|it| (it.value(&field, &Default::default()), it.id())).collect();
            assert!(listed.is_sorted_by_key(|(value, _)| value), "{text}");
            let mut values: Vec<_> =
                expected.iter().map(|(it, s)| (datum(of(s)), it.id())).collect();
            listed.sort();
            values.sort();
            assert_eq!(listed, values, "{text}");
        }
    }
    assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
}

#[test]
fn answers_agree_with_brute_force_whether_or_not_every_dual_is_stored() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    let structures = small_structures();
    for remainders in [&[0, 1][..], &[2]] {
        for (place, structure) in structures.iter().enumerate() {
            if remainders.contains(&(place % 3)) {
                catalogue.insert(structure).unwrap();
            }
        }
        catalogue.insert(&family("T(3)")).unwrap();
        assert_answers(&catalogue);
    }
}

#[test]
fn a_value_is_computed_once_and_only_for_candidates() {
    let (_folder, path) = on_disk();
    let mut catalogue = Catalogue::open(&path).unwrap();
    let id = catalogue.insert(&family("C(3)")).unwrap().id();
    let mut writer = catalogue.write().unwrap();
    writer.annotate(writer.key(id).unwrap().unwrap(), Role::Tag, "mine").unwrap();
    writer.commit().unwrap();
    assert_eq!(metered(&path, "tag = mine and units = 3"), (1, 1));
    assert_eq!(metered(&path, "order = 3 and units = 3"), (1, 23));
    assert_eq!(metered(&path, "order >= 3 and units = 3"), (2, 188));
    assert_eq!(metered(&path, "order >= 3 and units = 3"), (2, 0));
    catalogue.insert(&family("C(5)")).unwrap();
    assert_eq!(metered(&path, "order >= 3 and units > 4"), (1, 1));
}

#[test]
fn no_value_passes_to_the_entry_that_takes_over_a_key() {
    let (folder, path) = on_disk();
    let mut catalogue = Catalogue::open(&path).unwrap();
    let all = everything(&catalogue);
    assert_answers(&catalogue);
    // A snapshot that computes its values only after the keys have changed hands.
    Connection::open(&path).unwrap().execute("DELETE FROM kept WHERE field = 'units'", []).unwrap();
    let late = Catalogue::open_read_only(&path).unwrap();

    let mut writer = catalogue.write().unwrap();
    all.iter().for_each(|(entry, _)| assert!(writer.remove(entry.id()).unwrap()));
    writer.commit().unwrap();
    let mut other = Catalogue::open(folder.path().join("other.db")).unwrap();
    for (place, (_, structure)) in all.iter().enumerate().rev() {
        if place % 2 == 0 { &mut catalogue } else { &mut other }.insert(structure).unwrap();
    }
    assert_eq!(count(&late, "order = 4 and units = 1"), 24);
    assert_answers(&Catalogue::open_read_only(&path).unwrap());

    count(&other, "units = indecomposables");
    let mut writer = catalogue.write().unwrap();
    writer.merge(&other).unwrap();
    writer.commit().unwrap();
    assert_answers(&catalogue);
}

#[test]
fn a_catalogue_that_is_being_written_answers_and_keeps_nothing() {
    let (_folder, path) = on_disk();
    let mut catalogue = Catalogue::open(&path).unwrap();
    let writer = catalogue.write().unwrap();
    assert_eq!(metered(&path, "order = 4 and units = 1"), (24, 188));
    drop(writer);
    assert_eq!(metered(&path, "order = 4 and units = 1"), (24, 188));
    assert_eq!(metered(&path, "order = 4 and units = 1"), (24, 0));
}

#[test]
fn a_catalogue_in_format_1_answers_and_is_left_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.db");
    let fixture =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/format-1/catalogue.db");
    let bytes = std::fs::read(fixture).unwrap();
    std::fs::write(&path, &bytes).unwrap();
    let catalogue = Catalogue::open_read_only(&path).unwrap();
    let expected = everything(&catalogue).iter().filter(|(_, s)| units(s) == Some(1)).count();
    assert!(expected > 0);
    assert_eq!(count(&catalogue, "units = 1"), expected as u64);
    drop(catalogue);
    assert!(std::fs::read(&path).unwrap() == bytes);
}

#[test]
fn a_damaged_block_is_reported_and_never_used() {
    let (_folder, path) = on_disk();
    let text = "order = 4 and units = 1";
    assert_eq!(metered(&path, text), (24, 188));
    let faults = || Catalogue::open_read_only(&path).unwrap().check().unwrap().faults;
    let flip = "UPDATE kept SET cells = unhex(substr(hex(cells), 1, 14) || '07' || substr(hex(cells), 17))";
    for damage in [flip, "UPDATE kept SET checksum = ~checksum", "UPDATE kept SET version = '0'"] {
        Connection::open(&path).unwrap().execute(damage, []).unwrap();
        assert_eq!(faults(), ["some kept values of `units` fail their checksum, and are not used"]);
        assert_eq!(metered(&path, text), (24, 188));
        assert_eq!(faults(), [""; 0]);
    }
}

#[test]
fn what_ran_out_of_time_is_unknown_and_is_tried_again() {
    let (_folder, path) = on_disk();
    Catalogue::open(&path).unwrap().insert(&family("T(3)")).unwrap();
    let hurried = Control::default().with_budget(Duration::ZERO);
    let catalogue = Catalogue::open_read_only(&path).unwrap().with_control(&hurried);
    assert_eq!(count(&catalogue, "order > 4 and (units = 6 or not units = 6)"), 0);
    assert_eq!(count(&catalogue, "not known(units)"), 1);
    assert_eq!(catalogue.undecided(), 1);
    assert_eq!(metered(&path, "units = 6"), (1, 1));
}

#[test]
fn a_cancelled_query_fails_and_keeps_what_it_reached() {
    let (_folder, path) = on_disk();
    let meter = Arc::new(Meter::default());
    let control = Control::default().with_progress(meter.clone());
    *meter.cancels.lock().unwrap() = Some(control.clone());
    let catalogue = Catalogue::open_read_only(&path).unwrap().with_control(&control);
    let outcome = catalogue.count(&query("order = 4 and units = 1"));
    assert!(matches!(outcome, Err(Error::Core(semicat_core::Error::Cancelled))), "{outcome:?}");
    assert_eq!(metered(&path, "order = 4 and units = 1"), (24, 0));
}

#[test]
fn a_complete_answer_is_the_whole_answer() {
    let restrictions =
        ["units = 1", "units >= 1", "indecomposables = 0", "not indecomposables = 1"];
    let others = ["units > 1", "not units = 1", "known(units)", "not known(units)", "band", "true"];
    let tables = fill::tables(Scope::Semigroupoids, 3);
    let mut whole = Catalogue::in_memory().unwrap();
    tables.iter().for_each(|&it| drop(whole.insert(&Structure::from_small(it).unwrap()).unwrap()));
    for restriction in restrictions {
        let mut catalogue = Catalogue::in_memory().unwrap();
        fill::enumerate(&mut catalogue, Scope::Semigroupoids, 3, restriction);
        for text in restrictions.iter().chain(&others) {
            let asked = format!("order = 3 and {text}");
            let is_complete = catalogue.completeness(&query(&asked)).unwrap().is_complete();
            assert!(is_complete || *text != restriction, "{asked}");
            let is_whole = count(&catalogue, &asked) == count(&whole, &asked);
            assert!(is_whole || !is_complete, "{asked} after {restriction}");
        }
        assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
    }
}

#[test]
fn every_field_is_counted_as_its_values_say_though_duals_may_differ() {
    let (catalogue, control) = (semigroups_up_to(4), Control::default());
    let all = everything(&catalogue);
    for further in FurtherField::all() {
        let (field, rows) = (Field::Further(further), Field::Invariant(Invariant::RClasses));
        let value = |s: &Structure| Datum::from(Value::from(further.of(s, &control).unwrap()));
        let values: Vec<Datum> = all.iter().map(|(_, s)| value(s)).collect();
        let sought = &values[values.len() / 2];
        for (text, group) in [(String::new(), &field), (format!("{field} = {sought}"), &rows)] {
            // For each value, the classes up to equivalence that have a match with it.
            let mut classes = BTreeMap::<Datum, BTreeSet<_>>::new();
            for ((entry, _), value) in all.iter().zip(&values) {
                let key = match text.is_empty() {
                    true => value.clone(),
                    false if value == sought => entry.value(group, &Default::default()),
                    false => continue,
                };
                classes.entry(key).or_default().insert(entry.id().min(entry.dual_id()));
            }
            let expected: Vec<_> =
                classes.into_iter().map(|(it, ids)| (it, ids.len() as u64)).collect();
            let found = catalogue.group_by(&query(&text).up_to_equivalence(), group).unwrap();
            assert_eq!(found, expected, "{text} by {group}");
        }
    }
}

#[test]
fn changes_can_be_accepted_after_an_enumeration_by_a_further_field() {
    let (_folder, path) = on_disk();
    let mut catalogue = Catalogue::open(&path).unwrap();
    fill::enumerate(&mut catalogue, Scope::Semigroups, 4, "units = 1");
    assert_eq!(count(&catalogue, "order = 4 and units = 1"), 24);
    Connection::open(&path).unwrap().execute("UPDATE kept SET field = 'unit'", []).unwrap();
    assert!(!catalogue.check().unwrap().faults.is_empty());
    assert_eq!(catalogue.accept_changes().unwrap().faults, [""; 0]);
    assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
}
