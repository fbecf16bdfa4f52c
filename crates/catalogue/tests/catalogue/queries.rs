use std::collections::BTreeSet;

use semicat_catalogue::{
    Analysis, AnalysisField, Catalogue, Datum, DatumType, Page, Query, Role, Scope, quoted,
};
use semicat_core::canonical::Classified;
use semicat_core::{Control, Structure};

use crate::{count, family, fill, query, semigroups_up_to};

#[test]
fn counts_agree_with_cullens_table() {
    let catalogue = semigroups_up_to(4);
    let by_order = |text: &str| -> Vec<u64> {
        let groups = catalogue.group_by(&query(text), &"order".parse().unwrap()).unwrap();
        groups.into_iter().map(|(_, count)| count).collect()
    };
    assert_eq!(by_order(""), [1, 5, 24, 188]);
    assert_eq!(by_order("commutative"), [1, 3, 12, 58]);
    assert_eq!(by_order("satisfies(xy = yx)"), [1, 3, 12, 58]);
    assert_eq!(by_order("group"), [1, 1, 1, 2]);
    assert_eq!(by_order("self_dual and not commutative"), [6]);
    // OEIS A001423.
    let equivalence: Vec<u64> =
        catalogue.holdings().unwrap().iter().map(|holding| holding.equivalence).collect();
    assert_eq!(equivalence, [1, 4, 18, 126]);
}

pub fn random_query(random: &mut fastrand::Rng, depth: u32) -> String {
    let numbers = [
        "order",
        "idempotents",
        "r_classes",
        "l_classes",
        "rank",
        "nilpotency_degree",
        "min_objects",
    ];
    let tests = [
        "band",
        "commutative",
        "r_trivial",
        "monoid",
        "nilpotent",
        "three_nilpotent",
        "regular",
        "category",
        "semigroup",
        "known(nilpotency_degree)",
        "satisfies(xy = x)",
        "satisfies(xyx = xy)",
        "satisfies(xy = yx)",
        "minimal_ideal_group = C2",
    ];
    let mut pick = |items: &[&str]| random.choice(items).unwrap().to_string();
    let (number, other, test) = (pick(&numbers), pick(&numbers), pick(&tests));
    let comparison = pick(&["<", "<=", "=", "!=", ">=", ">"]);
    match random.u32(0..if depth == 0 { 4 } else { 9 }) {
        0 | 1 => test,
        2 => format!("{number} {comparison} {}", random.u32(0..5)),
        3 => format!("{number} {comparison} {other}"),
        4 => format!("not {}", random_query(random, depth - 1)),
        5 | 6 => {
            format!("({} and {})", random_query(random, depth - 1), random_query(random, depth - 1))
        }
        _ => {
            format!("({} or {})", random_query(random, depth - 1), random_query(random, depth - 1))
        }
    }
}

#[test]
fn sql_agrees_with_a_filter_in_memory() {
    let mut random = fastrand::Rng::with_seed(1);
    // With some left out, so that not every dual is stored.
    let tables = (1..=4)
        .flat_map(|order| fill::tables(Scope::Semigroupoids, order))
        .filter(|_| random.u32(0..4) > 0);
    let classes: Vec<_> = tables
        .map(|table| (Structure::from_small(table).unwrap(), Classified::of_small(&table)))
        .collect();
    let mut catalogue = Catalogue::in_memory().unwrap();
    classes.iter().for_each(|(structure, _)| drop(catalogue.insert(structure).unwrap()));

    for _ in 0..150 {
        let text = random_query(&mut random, 3);
        let exact = query(&text);
        assert_eq!(query(&exact.to_string()).to_string(), exact.to_string());
        let matches = classes.iter().filter(|(structure, class)| {
            exact.matches(structure, &class.invariants, &Control::default()).unwrap()
        });
        let ids: BTreeSet<_> = matches.clone().map(|(_, class)| class.id).collect();
        let lesser =
            matches.filter(|(_, class)| class.id <= class.dual_id || !ids.contains(&class.dual_id));
        let lesser = lesser.map(|(_, class)| class.id).collect();
        for (query, expected) in [(exact.clone(), ids), (exact.up_to_equivalence(), lesser)] {
            let listed: Vec<_> = catalogue
                .query(&query, &Page::default())
                .unwrap()
                .iter()
                .map(|entry| entry.id())
                .collect();
            assert_eq!(listed.iter().copied().collect::<BTreeSet<_>>(), expected, "{text}");
            assert_eq!(catalogue.count(&query).unwrap(), listed.len() as u64, "{text}");
            let groups = catalogue.group_by(&query, &"d_classes".parse().unwrap()).unwrap();
            assert_eq!(
                groups.iter().map(|(_, count)| count).sum::<u64>(),
                listed.len() as u64,
                "{text}"
            );

            let mut page = Page::default();
            (page.offset, page.limit) = (random.u64(0..200), Some(7));
            let paged: Vec<_> =
                catalogue.query(&query, &page).unwrap().iter().map(|entry| entry.id()).collect();
            assert_eq!(
                paged,
                listed.iter().copied().skip(page.offset as usize).take(7).collect::<Vec<_>>(),
                "{text}"
            );
        }
    }
}

#[test]
fn every_page_by_id_is_a_slice_of_the_sorted_list() {
    let mut catalogue = semigroups_up_to(4);
    fill::enumerate(&mut catalogue, Scope::Semigroupoids, 2, "");
    let ids = |query: &Query, page: &Page| -> Vec<_> {
        catalogue.query(query, page).unwrap().iter().map(|entry| entry.id()).collect()
    };
    // The last is neither true nor false of a group.
    let most_of_order_4 = ["", "not nilpotent", "not group or nilpotency_degree = 2"];
    for text in most_of_order_4.into_iter().chain(["band", "inverse and order = 3"]) {
        for query in [query(text), query(text).up_to_equivalence()] {
            for descending in [false, true] {
                let mut sorted = ids(&query, &Page::default());
                sorted.sort_by(|a, b| {
                    let (x, y) = if descending { (b, a) } else { (a, b) };
                    let by_kind = a.kind().cmp(&b.kind());
                    x.order().cmp(&y.order()).then(by_kind).then(x.hash().cmp(y.hash()))
                });
                let mut page = Page::default();
                (page.sort, page.descending, page.limit) = ("id".parse().ok(), descending, Some(3));
                for offset in 0..=sorted.len() {
                    page.offset = offset as u64;
                    let expected = &sorted[offset..sorted.len().min(offset + 3)];
                    assert_eq!(ids(&query, &page), expected, "`{text}` from {offset}");
                }
            }
        }
    }
}

#[test]
fn an_unknown_value_matches_neither_a_test_nor_its_negation() {
    let catalogue = semigroups_up_to(3);
    let either =
        count(&catalogue, "nilpotency_degree = 2") + count(&catalogue, "not nilpotency_degree = 2");
    assert_eq!(either, count(&catalogue, "nilpotent"));
    assert!(either < count(&catalogue, ""));
}

#[test]
fn spellings_of_one_condition_agree() {
    let catalogue = semigroups_up_to(4);
    for text in [
        "order in 2..3",
        "2 <= order <= 3",
        "order in (2, 3)",
        "order not in [1, 4..]",
        "!(order == 1 || ORDER ≥ 4)",
    ] {
        assert_eq!(count(&catalogue, text), 5 + 24, "{text}");
    }
}

#[test]
fn huge_numbers_compare_and_sort_as_numbers() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    for order in [5, 21, 22, 40] {
        catalogue.insert(&family(&format!("Null({order})"))).unwrap();
    }
    // 21! is the first factorial past 2^63.
    assert_eq!(count(&catalogue, "aut_order = 51090942171709440000"), 1);
    assert_eq!(count(&catalogue, "aut_order > 99999999999999999999"), 1);
    assert_eq!(count(&catalogue, "aut_order > order"), 4);
    let mut page = Page::default();
    (page.sort, page.descending) = ("aut_order".parse().ok(), true);
    let orders: Vec<u32> = catalogue
        .query(&Query::all(), &page)
        .unwrap()
        .iter()
        .map(|entry| entry.id().order())
        .collect();
    assert_eq!(orders, [40, 22, 21, 5]);
}

#[test]
fn names_and_tags_stay_text() {
    let mut catalogue = semigroups_up_to(2);
    let id = catalogue.identify(&family("C(2)")).unwrap().unwrap().id();
    let hostile = r#"x'); DROP TABLE entries; --"\"#;
    let mut writer = catalogue.write().unwrap();
    let key = writer.key(id).unwrap().unwrap();
    assert!(
        writer.annotate(key, Role::Tag, hostile).unwrap()
            && writer.annotate(key, Role::Name, hostile).unwrap()
    );
    writer.commit().unwrap();
    assert_eq!(
        count(&catalogue, &format!("tag = {0} and name = {0} and name = C2", quoted(hostile))),
        1
    );
    assert_eq!(count(&catalogue, &format!("tag != {}", quoted(hostile))), 5);
    assert_eq!(count(&catalogue, &format!("id = \"{}\"", &id.to_string()[..12])), 1);
}

#[test]
fn other_structures_and_local_monoids_can_be_asked_about() {
    let catalogue = semigroups_up_to(4);
    assert_eq!(count(&catalogue, "(contains(C(2)) or contains(C(3))) and aperiodic"), 0);
    assert_eq!(
        count(&catalogue, "contains(C(2)) or contains(C(3))"),
        count(&catalogue, "not aperiodic")
    );
    assert_eq!(count(&catalogue, "group and has_quotient(C(2))"), 3);
    // A monoid is one of its own local monoids, and holds the others.
    assert_eq!(
        count(&catalogue, "monoid and locally(commutative)"),
        count(&catalogue, "monoid and commutative")
    );
    assert_eq!(count(&catalogue, "regular and locally(group)"), count(&catalogue, "simple"));
}

pub fn parity(version: &str) -> Analysis {
    let field = AnalysisField::new("odd", DatumType::Bool, "the order is odd");
    Analysis::new("parity", version, vec![field])
}

pub fn analyse(catalogue: &mut Catalogue, version: &str, text: &str) {
    let entries = catalogue.query(&query(text), &Page::default()).unwrap();
    let mut writer = catalogue.write().unwrap();
    let handle = writer.declare(&parity(version)).unwrap();
    for entry in entries {
        assert!(
            writer
                .store_result(&handle, entry.id(), &[Datum::Bool(entry.id().order() % 2 == 1)])
                .unwrap()
        );
    }
    writer.commit().unwrap();
}

#[test]
fn stored_results_are_queried_and_go_stale() {
    let mut catalogue = semigroups_up_to(3);
    analyse(&mut catalogue, "1", "order <= 2");
    assert_eq!((count(&catalogue, "parity.odd"), count(&catalogue, "not parity.odd")), (1, 5));
    let pending = Query::all().unanalysed_by("parity");
    let first = catalogue.batch(&pending, None, 20).unwrap();
    assert_eq!(first.len() + catalogue.batch(&pending, Some(&first[19].0), 20).unwrap().len(), 24);
    analyse(&mut catalogue, "2", "order = 3");
    assert_eq!((catalogue.count(&pending).unwrap(), count(&catalogue, "parity.odd")), (6, 24));

    let error = |text: &str| catalogue.count(&query(text)).unwrap_err().to_string();
    assert!(error("parity.odd > 1").contains("yes or no"));
    assert!(error("parity.even").contains("the fields of `parity` are odd"));
    assert!(error("parrity.odd").contains("did you mean `parity.odd`"));
    let unknown = catalogue.completeness(&query("band and no.such")).unwrap_err().to_string();
    assert!(unknown.ends_with("    band and no.such\n             ^^^^^^^"), "{unknown}");
}

#[test]
fn an_error_points_at_its_place() {
    let error = |text: &str| Query::parse(text).unwrap_err().to_string();
    assert_eq!(
        error("order ≤ 4 and comutative"),
        "there is no field `comutative`; did you mean `commutative`?\n    order ≤ 4 and comutative\n                  ^^^^^^^^^^"
    );
    for (text, message) in [
        ("IsInversSemigroup", "did you mean `inverse`"),
        ("IsZeroSimpelSemigroup", "did you mean `zero_simple`"),
        ("order", "is a number"),
        ("band = 1", "yes or no"),
        ("band regular", "expected `and`"),
        ("(band", "closing bracket"),
        ("name = \"B2", "no closing quote"),
        ("name < \"B2\"", "is text"),
        ("3 = 4", "expected a field"),
        ("contains(Nothing)", "no structure is called"),
        ("locally(tag = x)", "`locally` takes"),
        (&"(".repeat(1000), "limit of 64"),
    ] {
        assert!(error(text).contains(message), "{text}: {}", error(text));
    }
}

#[test]
fn the_longest_query_runs() {
    assert_eq!(count(&semigroups_up_to(2), &vec!["order=2"; 1400].join(" or ")), 5);
}
