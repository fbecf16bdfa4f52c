//! Reading and upgrading a catalogue of the first release.

use std::path::{Path, PathBuf};

use rusqlite::Connection;
use semicat_catalogue::Catalogue;

use crate::{count, family};

const FORMAT_1: &[u8] = include_bytes!("../../../../tests/fixtures/format-1/catalogue.db");

pub fn old_catalogue(folder: &Path) -> PathBuf {
    let path = folder.join("old.db");
    std::fs::write(&path, FORMAT_1).unwrap();
    path
}

fn schema(path: &Path) -> Vec<(String, Option<String>)> {
    let connection = Connection::open(path).unwrap();
    let mut statement =
        connection.prepare("SELECT name, sql FROM sqlite_schema ORDER BY name").unwrap();
    statement.query_map([], |row| row.try_into()).unwrap().map(Result::unwrap).collect()
}

#[test]
fn only_a_committed_write_changes_an_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = old_catalogue(folder.path());
    {
        let old = Catalogue::open_read_only(&path).unwrap();
        assert_eq!((old.format().unwrap(), count(&old, "")), (1, 91));
        assert_eq!(old.check().unwrap().faults, [""; 0]);
        let mut new = Catalogue::in_memory().unwrap();
        let mut writer = new.write().unwrap();
        assert_eq!(writer.merge(&old).unwrap().new, 91);
        writer.commit().unwrap();
        assert_eq!(new.check().unwrap().faults, [""; 0]);

        let mut abandoned = Catalogue::open(&path).unwrap();
        drop(abandoned.write().unwrap());
        assert_eq!(abandoned.format().unwrap(), 1);
    }
    assert!(std::fs::read(&path).unwrap() == FORMAT_1);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn an_upgraded_file_has_the_schema_of_a_new_one() {
    let folder = tempfile::tempdir().unwrap();
    let (old, new) = (old_catalogue(folder.path()), folder.path().join("new.db"));
    Catalogue::open(&new).unwrap();
    // Both are opened before the upgrade, and one has rolled an upgrade back.
    let [mut first, mut second] = [&old; 2].map(|path| Catalogue::open(path).unwrap());
    drop(first.write().unwrap());
    first.insert(&family("C(11)")).unwrap();
    second.insert(&family("C(13)")).unwrap();
    assert_eq!((first.format().unwrap(), count(&first, "")), (2, 93));
    assert_eq!(first.check().unwrap().faults, [""; 0]);
    assert_eq!(schema(&old), schema(&new));
}

#[test]
fn the_bundled_sqlite_does_not_lose_commits_when_its_log_is_reset() {
    assert!(rusqlite::version_number() >= 3_051_003, "{}", rusqlite::version());
}
