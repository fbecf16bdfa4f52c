//! A scan gives the same answers on any number of threads, and keeps to its snapshot.

use semicat_catalogue::{Catalogue, Field, Page, Query, Scope};

#[path = "catalogue/fill.rs"]
mod fill;

fn on<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// It means the sentence alone, and costs enough for a small catalogue to be cut into slices.
fn costly(sentence: &str) -> Query {
    Query::parse(&format!("satisfies({sentence}){}", " and contains(C(1))".repeat(3))).unwrap()
}

#[test]
fn threads_change_no_answer() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("threads.db");
    fill::enumerate(&mut Catalogue::open(&path).unwrap(), Scope::Semigroups, 5, "");
    let answers = || {
        let catalogue = Catalogue::open_read_only(&path).unwrap();
        let answer = |query: Query| {
            let list = |offset, limit| {
                let mut page = Page::default();
                (page.offset, page.limit) = (offset, limit);
                Vec::from_iter(catalogue.query(&query, &page).unwrap().iter().map(|it| it.id()))
            };
            let field: Field = "nilpotency_degree".parse().unwrap();
            let groups = catalogue.group_by(&query, &field).unwrap();
            (catalogue.count(&query).unwrap(), groups, list(0, None), list(100, Some(50)))
        };
        let left_zero = costly("exists z forall x: zx = z");
        [costly("x = x"), left_zero.clone(), left_zero.up_to_equivalence()].map(answer)
    };
    let alone = on(1, answers);
    assert_eq!(on(4, answers), alone);
    let tables = fill::tables(Scope::Semigroups, 5);
    let has_left_zero = tables.iter().filter(|t| (0..5).any(|z| (0..5).all(|x| t.cell(z, x) == z)));
    assert_eq!([alone[0].0, alone[1].0], [1915, has_left_zero.count() as u64]);
}

#[test]
fn a_write_after_the_snapshot_is_not_seen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("snapshot.db");
    let mut catalogue = Catalogue::open(&path).unwrap();
    fill::enumerate_units(&mut catalogue, Scope::Semigroups, 5, "", &[0]);
    let snapshot = Catalogue::open_read_only(&path).unwrap();
    fill::enumerate_units(&mut catalogue, Scope::Semigroups, 5, "", &[1]);
    assert_eq!(on(4, move || snapshot.count(&costly("x = x")).unwrap()), 958);
    assert_eq!(on(4, move || catalogue.count(&costly("x = x")).unwrap()), 1915);
}
