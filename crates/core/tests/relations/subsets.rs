use semicat_core::description::ReesMatrix;
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::ideals::{Factor, count_ideals, list_ideals, principal_factor, principal_ideals};
use semicat_core::subsemigroups::{
    Subsemigroup, count_maximal_subsemigroups, count_subsemigroups, list_subsemigroups,
    maximal_subsemigroups,
};

use super::*;

fn small_and_random() -> Vec<Structure> {
    [all_up_to(Kind::Semigroupoid, 5), random(60, 7..=12)].concat()
}

fn lies_in(a: &[Element], b: &[Element]) -> bool {
    a.iter().all(|x| b.binary_search(x).is_ok())
}

fn assert_field(name: &str, whole: &Structure, expected: usize) {
    let value = FurtherField::from_name(name).unwrap().of(whole, &Control::default()).unwrap();
    assert_eq!(value, FieldValue::Number(expected as u64), "{name} of {whole:?}");
}

/// `all` holds every subsemigroup, by size.
fn assert_maximal(whole: &Structure, all: &[Vec<Element>]) {
    let mut expected: Vec<&Vec<Element>> = Vec::new();
    for set in all.iter().rev().skip(1) {
        if !expected.iter().any(|larger| lies_in(set, larger)) {
            expected.push(set);
        }
    }
    let outside = |set: &&Vec<Element>| whole.elements().filter(|x| !set.contains(x)).collect();
    let expected: Vec<Vec<Element>> = expected.iter().rev().map(outside).collect();
    let found = maximal_subsemigroups(whole, &Control::default()).unwrap();
    assert_eq!(found, expected, "{:?}", whole.to_table());
    assert_field("maximal_subsemigroups", whole, expected.len());
}

#[test]
fn subsemigroups_are_the_closed_subsets() {
    let control = Control::default();
    for whole in small_and_random() {
        let expected = closed_subsets(&whole);
        let found = Vec::from_iter(list_subsemigroups(&whole, usize::MAX, &control).unwrap());
        assert_eq!(found, expected);
        assert_field("subsemigroups", &whole, expected.len());
        assert_maximal(&whole, &expected);
    }
}

#[test]
fn a_subset_becomes_a_structure_exactly_when_it_is_closed() {
    for whole in all_up_to(Kind::Semigroupoid, 4) {
        let closed = closed_subsets(&whole);
        for set in subsets_with(&whole, |_| true) {
            let part = Subsemigroup::on(&whole, set.clone(), &Control::default());
            assert_eq!(part.is_ok(), closed.contains(&set));
            let Ok(Subsemigroup { structure, .. }) = part else { continue };
            let table = structure.to_table().unwrap();
            assert_eq!(structure.kind() == Kind::Semigroup, table.is_total());
            for (x, y) in
                structure.elements().flat_map(|x| structure.elements().map(move |y| (x, y)))
            {
                let product = table.get(x, y).map(|xy| set[xy as usize]);
                assert_eq!(product, whole.product(set[x as usize], set[y as usize]));
            }
        }
    }
}

#[test]
fn maximal_subsemigroups_are_the_largest_of_all() {
    let s3 = [[0, 1, 2], [1, 0, 2], [1, 2, 0], [0, 2, 1], [2, 0, 1], [2, 1, 0]];
    let mut rng = fastrand::Rng::with_seed(2);
    let rees = (0..40).map(|_| {
        let mut entry = |i: usize, j: usize| {
            (i % 2 == j || rng.u8(..4) == 0).then(|| s3[rng.usize(..6)].to_vec())
        };
        let matrix = (0..3).map(|i| (0..2).map(|j| entry(i, j)).collect()).collect();
        let over = vec![s3[1].to_vec(), s3[2].to_vec()];
        built(&Description::Rees(ReesMatrix { over, zero: true, matrix }))
    });
    let others = ["T(3)", "I(3)", "Brandt(4)", "S(5)", "Q8"].map(named);
    let mut compared = 0;
    for whole in random(150, 10..=50).into_iter().chain(rees).chain(others) {
        if let Ok(all) = list_subsemigroups(&whole, 4000, &Control::default()) {
            assert_maximal(&whole, &Vec::from_iter(all));
            compared += 1;
        }
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn every_named_group_has_the_maximal_subgroups_that_a_list_shows() {
    for group in names::all().filter(|it| it.is_group()).map(|it| named(it.name)) {
        if group.order() <= 200 {
            let all = list_subsemigroups(&group, usize::MAX, &Control::default()).unwrap();
            assert_maximal(&group, &Vec::from_iter(all));
        }
    }
}

/// From GAP's `NrMaximalSubsemigroups` and `MaximalSubgroups`.
#[test]
fn large_counts_are_those_of_gap() {
    let control = Control::default();
    for (name, count) in [("T(4)", 9), ("T(5)", 23), ("S(6)", 53), ("O(4)", 11), ("Brandt(3)", 6)] {
        assert_eq!(count_maximal_subsemigroups(&named(name), &control), Ok(count), "{name}");
    }
    assert_eq!(count_subsemigroups(&named("S(5)"), &control), Ok(156));
}

fn assert_factor(whole: &Structure, Factor { structure, elements, .. }: &Factor) {
    let zero = elements.len() as Element;
    let number = |x: Element| elements.binary_search(&x).map_or(zero, |at| at as Element);
    for (x, y) in structure.elements().flat_map(|x| structure.elements().map(move |y| (x, y))) {
        let factors = elements.get(x as usize).zip(elements.get(y as usize));
        let expected = factors.map_or(zero, |(&x, &y)| number(whole.product(x, y).unwrap()));
        assert_eq!(structure.product(x, y), Some(expected));
    }
}

#[test]
fn ideals_are_the_subsets_that_absorb() {
    let control = Control::default();
    for whole in small_and_random() {
        let expected = subsets_with(&whole, |set| {
            let stays = |x, y| whole.product(x, y).is_none_or(|xy| set.contains(&xy));
            set.iter().all(|&x| whole.elements().all(|y| stays(x, y) && stays(y, x)))
        });
        let least_with =
            |held: &[Element]| expected.iter().find(|set| held.iter().all(|x| set.contains(x)));
        let ideals = list_ideals(&whole, usize::MAX, &control).unwrap();
        let mut found: Vec<Vec<Element>> = ideals.iter().map(|it| it.elements(&whole)).collect();
        assert!(found.is_sorted_by_key(Vec::len));
        found.sort_by_key(|set| (set.len(), set.clone()));
        assert_eq!(found, expected);
        assert_eq!(count_ideals(&whole, &control), Ok(expected.len().into()));
        assert_field("ideals", &whole, expected.len());

        let principal = principal_ideals(&whole, &control).unwrap();
        for ideal in &ideals {
            let (generators, elements) =
                (ideal.generators(&whole, &control).unwrap(), ideal.elements(&whole));
            assert_eq!(least_with(&generators), Some(&elements));
            let is_principal = elements.iter().any(|&x| least_with(&[x]) == Some(&elements));
            assert_eq!(
                (generators.len() == 1, principal.contains(ideal)),
                (is_principal, is_principal)
            );
            let quotient = ideal.rees_quotient(&whole, &control);
            assert_eq!(quotient.is_ok(), whole.kind() == Kind::Semigroup);
            let Ok(quotient) = quotient else { continue };
            assert_eq!(quotient.structure.order(), whole.order() - elements.len() + 1);
            assert_factor(&whole, &quotient);
            if is_principal {
                let factor = principal_factor(&whole, generators[0], &control).unwrap();
                let class = elements.iter().filter(|&&x| least_with(&[x]) == Some(&elements));
                assert!(class.eq(&factor.elements));
                let zeros = usize::from(elements != expected[0]);
                assert_eq!(factor.structure.order(), factor.elements.len() + zeros);
                assert_factor(&whole, &factor);
            }
        }
    }
}

/// The ideals of the subsets of n points are the antichains, which Dedekind's numbers count.
#[test]
fn ideals_are_counted_without_a_list() {
    let control = Control::default();
    for (points, dedekind) in [(4, 168u32), (5, 7581), (6, 7_828_354)] {
        let table = semicat_core::Table::from_fn(1 << points, |a, b| Some(a & b)).unwrap();
        let subsets = Structure::from_table(&table, &control).unwrap();
        assert_eq!(count_ideals(&subsets, &control), Ok((dedekind - 1).into()));
    }
    assert_eq!(count_ideals(&named("Null(101)"), &control), Ok((1u128 << 100).into()));
    assert!(list_ideals(&named("Null(101)"), 1000, &control).is_err());
}
