use semicat_catalogue::{Catalogue, Scope};
use semicat_core::Kind;

use crate::queries::{analyse, random_query};
use crate::{count, family, fill, query, semigroups_up_to};

fn is_complete(catalogue: &Catalogue, text: &str) -> bool {
    catalogue.completeness(&query(text)).unwrap().is_complete()
}

#[test]
fn every_possible_order_must_be_covered() {
    let catalogue = semigroups_up_to(3);
    for text in [
        "order <= 3 and group",
        "band and not order > 3",
        "order in (1, 3) and satisfies(xx = x)",
        "group and not regular",
    ] {
        assert!(is_complete(&catalogue, text), "{text}");
    }
    for text in [
        "group",
        "order <= 4 and group",
        "order <= 3 or group",
        "order > 99999999999999 and band",
        "order <= rank and band",
    ] {
        assert!(!is_complete(&catalogue, text), "{text}");
    }
    let gaps = catalogue.completeness(&query("band and (order <= 6 or order > 8)")).unwrap().gaps;
    assert_eq!(
        gaps.iter().map(|gap| (gap.first, gap.last)).collect::<Vec<_>>(),
        [(4, Some(6)), (9, None)]
    );
}

#[test]
fn a_query_that_a_semigroupoid_could_match_needs_those_too() {
    let mut catalogue = semigroups_up_to(2);
    let verdict = catalogue.completeness(&query("order = 2 and idempotents = 0")).unwrap();
    assert!(!verdict.is_complete() && verdict.is_complete_for_semigroups());
    assert_eq!(verdict.gaps[0].kind, Kind::Semigroupoid);
    fill::enumerate(&mut catalogue, Scope::Semigroupoids, 2, "");
    assert!(is_complete(&catalogue, "order = 2 and idempotents = 0"));
}

#[test]
fn a_restricted_enumeration_covers_what_implies_its_restriction() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    fill::enumerate(&mut catalogue, Scope::Semigroups, 4, "not three_nilpotent");
    for text in [
        "order = 4 and inverse",
        "order = 4 and semigroup and idempotents > 1",
        "order = 4 and satisfies(aa = a)",
    ] {
        assert!(is_complete(&catalogue, text), "{text}");
    }
    assert!(!is_complete(&catalogue, "order = 4 and commutative"));
    fill::enumerate(&mut catalogue, Scope::Semigroups, 4, "nilpotent");
    assert!(is_complete(&catalogue, "order = 4 and commutative"));
}

#[test]
fn an_unfinished_run_or_a_removal_claims_nothing() {
    let mut catalogue = semigroups_up_to(2);
    fill::enumerate_units(&mut catalogue, Scope::Semigroups, 3, "", &[1]);
    assert!(!is_complete(&catalogue, "order = 3 and band"));
    fill::enumerate_units(&mut catalogue, Scope::Semigroups, 3, "", &[0]);
    assert!(is_complete(&catalogue, "order = 3 and band"));

    let id = catalogue.identify(&family("LeftZero(3)")).unwrap().unwrap().id();
    let mut writer = catalogue.write().unwrap();
    assert!(writer.remove(id).unwrap());
    writer.commit().unwrap();
    assert!(
        !is_complete(&catalogue, "order = 3 and band")
            && is_complete(&catalogue, "order = 2 and band")
    );
    assert_eq!(catalogue.check().unwrap().faults, [""; 0]);
}

#[test]
fn missing_and_stale_results_leave_an_answer_open() {
    let mut catalogue = semigroups_up_to(3);
    analyse(&mut catalogue, "1", "order = 2");
    assert!(is_complete(&catalogue, "order = 2 and band and parity.odd"));
    assert!(!is_complete(&catalogue, "order <= 3 and band and not parity.odd"));
    analyse(&mut catalogue, "2", "order = 3");
    assert!(!is_complete(&catalogue, "order = 2 and band and parity.odd"));
}

#[test]
fn a_complete_answer_is_the_true_one() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut everything = Catalogue::in_memory().unwrap();
    (1..=4).for_each(|order| fill::enumerate(&mut everything, Scope::Semigroupoids, order, ""));
    let mut proved = 0;
    for _ in 0..25 {
        let mut catalogue = Catalogue::in_memory().unwrap();
        let restrictions = [random_query(&mut random, 1), random_query(&mut random, 1)];
        fill::enumerate(&mut catalogue, Scope::Semigroups, 4, &restrictions[0]);
        fill::enumerate(&mut catalogue, Scope::Semigroupoids, 4, &restrictions[1]);
        for _ in 0..40 {
            let text = format!(
                "order = 4 and {} and {}",
                random_query(&mut random, 2),
                random_query(&mut random, 0)
            );
            if is_complete(&catalogue, &text) {
                assert_eq!(
                    count(&catalogue, &text),
                    count(&everything, &text),
                    "{text} from {restrictions:?}"
                );
                proved += u32::from(count(&catalogue, &text) > 0);
            }
        }
    }
    assert!(proved > 50, "only {proved} answers with a match were complete");
}
