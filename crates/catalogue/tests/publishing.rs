//! Catalogues that appear by a rename, and the files of those that are open.

use semicat_catalogue::{Catalogue, Draft, Error, Query};
use semicat_core::build::Built;
use semicat_core::{Control, families};

fn add(catalogue: &mut Catalogue, family: &str) {
    let built = Built::new(&families::parse(family).unwrap().unwrap(), &Control::default());
    catalogue.insert(built.unwrap().structure()).unwrap();
}

fn size(catalogue: &Catalogue) -> u64 {
    catalogue.count(&Query::all()).unwrap()
}

#[test]
fn a_published_copy_is_one_file_without_a_log() {
    let (local, shared) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (work, shard) = (local.path().join("work.db"), shared.path().join("odd?%41.db"));
    let control = Control::default();
    let mut catalogue = Catalogue::open(&work).unwrap().with_control(&control);
    add(&mut catalogue, "C(2)");
    Catalogue::copy(&work, &shard).unwrap();
    add(&mut catalogue, "C(3)");
    control.cancel();
    catalogue.publish(&shard).unwrap();

    let bytes = std::fs::read(&shard).unwrap();
    // SQLite's header has 2 in these places for a write-ahead log.
    assert_eq!(bytes[18..20], [1, 1]);
    let published = Catalogue::open_read_only(&shard).unwrap();
    assert_eq!((size(&published), published.check().unwrap().faults.len()), (2, 0));
    assert_eq!(shared.path().read_dir().unwrap().count(), 1);
    drop(published);
    assert!(std::fs::read(&shard).unwrap() == bytes);

    let mut resumed = Catalogue::open(&shard).unwrap();
    let snapshot = Catalogue::open_read_only(&shard).unwrap();
    add(&mut resumed, "C(4)");
    assert_eq!(size(&snapshot), 2);
}

#[test]
fn publishing_spares_other_files_and_catalogues_in_use() {
    let folder = tempfile::tempdir().unwrap();
    let [text, busy] = ["text", "busy.db"].map(|name| folder.path().join(name));
    std::fs::write(&text, "precious").unwrap();
    let mut other = Catalogue::open(&busy).unwrap();
    add(&mut other, "C(2)");
    let empty = Catalogue::in_memory().unwrap();
    assert!(matches!(empty.publish(&text), Err(Error::Foreign(_))));
    assert!(matches!(empty.publish(&busy), Err(Error::Refused(_))));
    assert!(!Draft::new(&busy, &Control::default()).unwrap().finish().unwrap());
    assert_eq!(size(&Catalogue::open_read_only(&busy).unwrap()), 1);
}

#[test]
fn the_files_of_any_open_catalogue_are_known() {
    let folder = tempfile::tempdir().unwrap();
    let [path, log, other] = ["c.db", "c.db-wal", "c.db-2"].map(|name| folder.path().join(name));
    let [first, second] = [(); 2].map(|()| Catalogue::open(&path).unwrap());
    drop(first);
    let is_owned = |file| Catalogue::owner_of(file, None).is_some();
    assert!(is_owned(&path) && is_owned(&log) && !is_owned(&other));
    drop(second);
    assert!(!is_owned(&path));
}
