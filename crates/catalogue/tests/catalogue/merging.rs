use semicat_catalogue::{Catalogue, Page, Query, Role, Scope};

use crate::queries::analyse;
use crate::{count, family, fill, query};

/// Half of order 3, with a tag, an origin and an analysis on an entry that both halves hold.
fn half(unit: usize, version: &str) -> Catalogue {
    let mut catalogue = Catalogue::in_memory().unwrap();
    fill::enumerate_units(&mut catalogue, Scope::Semigroups, 3, "", &[unit]);
    let id = catalogue.insert(&family("T(3)")).unwrap().id();
    let mut writer = catalogue.write().unwrap();
    let (key, file) =
        (writer.key(id).unwrap().unwrap(), writer.add_file(&format!("file {unit}")).unwrap());
    writer.annotate(key, Role::Tag, &format!("tag {unit}")).unwrap();
    writer.add_origin(key, file, 1, 1).unwrap();
    writer.commit().unwrap();
    analyse(&mut catalogue, version, "");
    catalogue
}

fn contents(catalogue: &Catalogue) -> Vec<String> {
    let describe = |entry: &_| {
        format!("{:?} {:?}", catalogue.details(entry).unwrap(), catalogue.origins(entry).unwrap())
    };
    catalogue
        .query(&Query::all(), &Page::default())
        .unwrap()
        .iter()
        .map(|entry| format!("{} {}", entry.id(), describe(entry)))
        .collect()
}

#[test]
fn merging_is_idempotent_and_takes_any_order() {
    let halves = [half(0, "0.9"), half(1, "0.10")];
    let merged = |order: &[usize]| {
        let mut catalogue = Catalogue::in_memory().unwrap();
        for &half in order {
            let mut writer = catalogue.write().unwrap();
            writer.merge(&halves[half]).unwrap();
            writer.commit().unwrap();
        }
        catalogue
    };
    let is_complete = |catalogue: &Catalogue| {
        catalogue.completeness(&query("order = 3 and band")).unwrap().is_complete()
    };
    assert!(!is_complete(&merged(&[0, 0])));
    let whole = merged(&[0, 1]);
    assert!(is_complete(&whole));
    assert_eq!(contents(&whole), contents(&merged(&[1, 0, 1])));
    // Twelve entries have results of the older version only.
    assert_eq!(
        (count(&whole, "parity.odd"), count(&whole, "tag = 'tag 0' and tag = 'tag 1'")),
        (25 - 12, 1)
    );
    assert_eq!(whole.analyses().unwrap()[0].version, "0.10");
    assert_eq!(count(&whole, "unanalysed(parity)"), 12);
    assert_eq!(whole.check().unwrap().faults, [""; 0]);
}

#[test]
fn a_catalogue_that_lost_an_entry_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shard.db");
    fill::enumerate(&mut Catalogue::open(&path).unwrap(), Scope::Semigroups, 3, "");
    let lose = "DELETE FROM entries WHERE entry = (SELECT max(entry) FROM entries)";
    rusqlite::Connection::open(&path).unwrap().execute_batch(lose).unwrap();
    let mut catalogue = Catalogue::in_memory().unwrap();
    let error =
        catalogue.write().unwrap().merge(&Catalogue::open_read_only(&path).unwrap()).unwrap_err();
    assert!(error.to_string().contains("entries does not match its checksum"), "{error}");
    assert_eq!(count(&catalogue, ""), 0);
}
