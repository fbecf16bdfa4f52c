use std::path::Path;
use std::time::Duration;

use rusqlite::Connection;
use semicat_catalogue::{Catalogue, Error, Page, Query, Role, Scope};
use semicat_core::canonical::Classified;
use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_core::{Control, IdPrefix};

use crate::{count, family, fill, semigroups_up_to};

fn stored_at(path: &Path) {
    let mut catalogue = Catalogue::open(path).unwrap();
    fill::enumerate(&mut catalogue, Scope::Semigroupoids, 3, "");
    for text in ["T(3)", "T(5)", "Null(40)"] {
        catalogue.insert(&family(text)).unwrap();
    }
}

#[test]
fn entries_of_every_size_come_back_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("odd?name#%41.db");
    stored_at(&path);
    let catalogue = Catalogue::open_read_only(&path).unwrap();
    for text in ["C(3)", "T(3)", "T(5)", "Null(40)"] {
        let entry = catalogue.identify(&family(text)).unwrap().unwrap();
        let again =
            Classified::of(&catalogue.structure(&entry).unwrap(), &Control::default()).unwrap();
        assert!(again.id == entry.id() && again.invariants == *entry.invariants(), "{text}");
    }
    assert!(catalogue.identify(&family("T(4)")).unwrap().is_none());
    assert!(matches!(
        catalogue.find("s3-".parse::<IdPrefix>().unwrap()),
        Err(Error::Ambiguous(..))
    ));
    assert!(catalogue.find("s27-".parse::<IdPrefix>().unwrap()).unwrap().is_some());
    let soundness = catalogue.check().unwrap();
    assert_eq!((soundness.entries, soundness.enumerations, soundness.faults.len()), (61, 1, 0));
}

#[test]
fn the_view_spells_ids_and_has_a_column_for_each_invariant() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.db");
    stored_at(&path);
    let plain = Connection::open(&path).unwrap();
    for entry in Catalogue::open(&path).unwrap().query(&Query::all(), &Page::default()).unwrap() {
        let compared = plain.query_row(
            "SELECT * FROM catalogue WHERE id = ?1",
            [entry.id().to_string()],
            |row| {
                assert_eq!(row.get::<_, String>("dual_id")?, entry.dual_id().to_string());
                for invariant in Invariant::ALL {
                    let expected = match entry.invariants().get(invariant) {
                        Value::Bool(truth) => i64::from(truth).into(),
                        Value::Number(number) => {
                            i64::try_from(&number).map_or(number.to_string().into(), Into::into)
                        }
                        Value::Id(id) => id.to_string().into(),
                        _ => rusqlite::types::Value::Null,
                    };
                    assert_eq!(
                        row.get::<_, rusqlite::types::Value>(invariant.name())?,
                        expected,
                        "{invariant}"
                    );
                }
                Ok(())
            },
        );
        compared.unwrap();
    }
}

#[test]
fn foreign_and_newer_files_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let [text, foreign, newer] = ["text", "foreign", "newer"].map(|name| folder.path().join(name));
    std::fs::write(&text, "1 2\n2 1\n").unwrap();
    Connection::open(&foreign).unwrap().execute_batch("CREATE TABLE entries (x)").unwrap();
    stored_at(&newer);
    Connection::open(&newer).unwrap().pragma_update(None, "user_version", 99).unwrap();
    for (path, message) in [
        (&text, "not a semicat catalogue"),
        (&foreign, "not a semicat catalogue"),
        (&newer, "format 99"),
    ] {
        let before = std::fs::read(path).unwrap();
        for opened in [Catalogue::open(path), Catalogue::open_read_only(path)] {
            assert!(opened.err().unwrap().to_string().contains(message));
        }
        assert!(std::fs::read(path).unwrap() == before);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[test]
fn a_dropped_writer_stores_nothing_and_a_snapshot_stands_still() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.db");
    let mut catalogue = Catalogue::open(&path).unwrap();
    let class = Classified::of(&family("C(2)"), &Control::default()).unwrap();
    assert!(catalogue.write().unwrap().insert(&class).unwrap().new);
    assert_eq!(count(&catalogue, ""), 0);

    let mut snapshot = Catalogue::open_read_only(&path).unwrap();
    catalogue.insert(&family("C(2)")).unwrap();
    assert_eq!((count(&catalogue, ""), count(&snapshot, "")), (1, 0));
    assert!(matches!(snapshot.insert(&family("C(3)")), Err(Error::ReadOnly)));
}

#[test]
fn a_second_writer_waits_with_a_notice() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.db");
    let mut first = Catalogue::open(&path).unwrap();
    let (notify, notices) = std::sync::mpsc::channel();
    let mut second = Catalogue::open(&path).unwrap().on_wait(move || notify.send(()).unwrap());
    let writer = first.write().unwrap();
    let waiting = std::thread::spawn(move || second.insert(&family("C(2)")).is_ok());
    notices.recv_timeout(Duration::from_secs(120)).unwrap();
    writer.commit().unwrap();
    assert!(waiting.join().unwrap());
}

#[test]
fn a_later_computation_fills_in_what_was_unknown() {
    let mut catalogue = semigroups_up_to(1);
    let full = Classified::of(&family("T(3)"), &Control::default()).unwrap();
    let mut hasty = full.clone();
    let without_rank = |invariant| {
        if invariant == Invariant::Rank { Value::Unknown } else { full.invariants.get(invariant) }
    };
    hasty.invariants = Invariants::from_values(full.id.kind(), without_rank);
    catalogue.insert(&family("T(3)").dual()).unwrap();
    for (class, ranked) in [(&hasty, 1), (&full, 2), (&hasty, 2)] {
        let mut writer = catalogue.write().unwrap();
        let stored = writer.insert(class).unwrap();
        if stored.new {
            writer.annotate(stored.key, Role::Tag, "kept").unwrap();
        }
        writer.commit().unwrap();
        assert_eq!((count(&catalogue, "rank = 3"), count(&catalogue, "tag = kept")), (ranked, 1));
    }
    assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
}

#[test]
fn check_names_each_kind_of_damage() {
    let first = "(SELECT min(entry) FROM entries WHERE dual IS NOT NULL)";
    for (damage, fault) in [
        (
            format!("UPDATE entries SET archive = zeroblob(9) WHERE entry = {first}"),
            "archive does not match",
        ),
        (format!("UPDATE entries SET dual = zeroblob(10) WHERE entry = {first}"), "its dual is"),
        (format!("DELETE FROM entries WHERE entry = {first}"), "entries, but has"),
        (
            "UPDATE profiles SET rank = 2 WHERE \"order\" = 27".to_owned(),
            "rank is 3, but is stored as 2",
        ),
        ("UPDATE dual_pairs SET pairs = pairs + 1".to_owned(), "pairs of duals"),
        ("UPDATE units SET isomorphism = '30'".to_owned(), "found 60, but 58 are stored"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("c.db");
        stored_at(&path);
        Connection::open(&path).unwrap().execute_batch(&damage).unwrap();
        let faults = Catalogue::open_read_only(&path).unwrap().check().unwrap().faults;
        assert!(faults.iter().any(|found| found.contains(fault)), "{damage}: {faults:?}");
    }
}
