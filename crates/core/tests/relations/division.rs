use std::collections::{HashMap, HashSet};

use semicat_core::canonical::Canonical;
use semicat_core::division::{Division, Membership, Obstruction, divides, in_variety};
use semicat_core::subsemigroups::list_subsemigroups;
use semicat_core::{Error, Id, Table};

use super::*;

fn id(structure: &Structure) -> Id {
    Canonical::of(structure, &Control::default()).unwrap().id()
}

fn times(whole: &Structure, x: Element, y: Element) -> Element {
    whole.product(x, y).unwrap()
}

/// Tries every partition of `set` into at most `most` classes, and keeps the quotients.
fn quotients(
    whole: &Structure,
    set: &[Element],
    classes: &mut Vec<u32>,
    most: u32,
    found: &mut HashSet<Id>,
) {
    let count = classes.iter().max().map_or(0, |last| last + 1);
    let class_of = |x: Element| classes.get(set.binary_search(&x).unwrap());
    let mut cells = HashMap::new();
    for (&x, &a) in set.iter().zip(classes.iter()) {
        for (&y, &b) in set.iter().zip(classes.iter()) {
            if class_of(times(whole, x, y)).is_some_and(|&c| *cells.entry((a, b)).or_insert(c) != c)
            {
                return;
            }
        }
    }
    if classes.len() == set.len() {
        let table = Table::from_fn(count as usize, |a, b| Some(cells[&(a, b)])).unwrap();
        found.insert(id(&Structure::from_table(&table, &Control::default()).unwrap()));
        return;
    }
    for class in 0..most.min(count + 1) {
        classes.push(class);
        quotients(whole, set, classes, most, found);
        classes.pop();
    }
}

fn assert_divisors(wholes: &[Structure], largest: usize) {
    let (control, candidates) = (Control::default(), all_up_to(Kind::Semigroup, largest));
    let ids: Vec<Id> = candidates.iter().map(id).collect();
    for whole in wholes {
        let mut divisors = HashSet::new();
        for set in list_subsemigroups(whole, usize::MAX, &control).unwrap() {
            quotients(whole, &set, &mut Vec::new(), largest as u32, &mut divisors);
        }
        for (candidate, id) in candidates.iter().zip(&ids) {
            let found = divides(candidate, whole, &control).unwrap();
            let tables = || (candidate.to_table(), whole.to_table());
            assert_eq!(
                matches!(found, Division::Found { .. }),
                divisors.contains(id),
                "{:?}",
                tables()
            );
        }
    }
}

#[test]
fn small_divisors_are_the_quotients_of_subsemigroups() {
    let wholes = all_up_to(Kind::Semigroup, 5).into_iter().step_by(7).collect::<Vec<_>>();
    assert_divisors(&wholes, 4);
}

#[test]
fn divisors_of_semigroups_with_symmetry() {
    let others = ["I(2)", "PT(2)", "B2^1", "S3", "Q8", "Brandt(3)", "O(3)"].map(named);
    assert_divisors(&[&others[..], &random(8, 8..=11)].concat(), 4);
}

#[test]
#[ignore = "tries four million pairs"]
fn every_pair_up_to_order_5_and_the_divisors_of_t3() {
    assert_divisors(&all_up_to(Kind::Semigroup, 5), 5);
    assert_divisors(&["T(3)", "PT(2)", "Brandt(3)"].map(named), 5);
    assert_divisors(&random(150, 10..=18), 5);
}

#[test]
fn large_divisions() {
    let control = Control::default();
    let answer = |a: &str, b: &str| divides(&named(a), &named(b), &control).unwrap();
    for (a, b) in
        [("T(3)", "T(4)"), ("I(3)", "T(4)"), ("B2^1", "T(5)"), ("S3", "S(4)"), ("S(5)", "T(5)")]
    {
        assert!(matches!(answer(a, b), Division::Found { .. }), "{a} in {b}");
    }
    // The Sylow 2-subgroups of S5 are dihedral.
    assert_eq!(answer("Q8", "T(5)"), Division::Impossible(Obstruction::Exhausted));
    assert!(matches!(answer("C(2)", "O(4)"), Division::Impossible(Obstruction::RegularClass(_))));
    let stopped = control.clone().with_time_limit(std::time::Duration::ZERO);
    assert_eq!(divides(&named("Q8"), &named("T(5)"), &stopped), Err(Error::OutOfTime));
}

/// Whether the free object of the variety of `b` maps onto `a`, generator to generator.
fn is_image_of_free_object(a: &Structure, b: &Structure) -> bool {
    let (generators, n) = (a.semigroup().generators(), b.order() as u32);
    let all = 0..n.pow(generators.len() as u32);
    let projection = |letter: u32| Vec::from_iter(all.clone().map(|at| at / n.pow(letter) % n));
    let letters: Vec<_> = (0..).map(projection).zip(generators.iter().copied()).collect();
    let (mut images, mut pending) =
        (HashMap::new(), std::collections::VecDeque::from(letters.clone()));
    while let Some((values, image)) = pending.pop_front() {
        match images.insert(values.clone(), image) {
            Some(known) if known != image => return false,
            Some(_) => {}
            None => pending.extend(letters.iter().map(|(letter, its_image)| {
                let product = values.iter().zip(letter).map(|(&x, &y)| times(b, x, y));
                (product.collect(), times(a, image, *its_image))
            })),
        }
    }
    true
}

#[test]
fn a_variety_holds_the_images_of_its_free_objects() {
    let (control, all) = (Control::default(), all_up_to(Kind::Semigroup, 4));
    let others = ["B2", "B2^1", "T(2)", "S3"].map(named);
    let (mut inside, mut only_by_powers) = (0, 0);
    for b in all.iter().step_by(7).chain(&others) {
        let rank = if b.order() <= 4 { 3 } else { 2 };
        for a in all.iter().chain(&others).filter(|a| a.semigroup().generators().len() <= rank) {
            let expected = is_image_of_free_object(a, b);
            match in_variety(a, b, &control).unwrap() {
                Membership::Inside(generators) => {
                    assert!(expected, "{a:?} {b:?}");
                    inside += 1;
                    only_by_powers += usize::from(generators[0].0.len() > 1);
                }
                Membership::Outside { identity, assignment, sides } => {
                    assert!(!expected, "{a:?} {b:?}");
                    assert!(identity.holds_in_small(b.as_small().unwrap()));
                    let (u, v) = identity.as_words().unwrap();
                    let value = |word: Vec<u32>| {
                        let factors = word.into_iter().map(|letter| assignment[letter as usize]);
                        factors.reduce(|x, y| times(a, x, y)).unwrap()
                    };
                    assert_eq!([u, v].map(value), sides);
                    assert_ne!(sides[0], sides[1]);
                }
            }
        }
    }
    assert!(inside > only_by_powers && only_by_powers > 30);
}

#[test]
fn large_varieties() {
    let is_in = |a: &str, b: &str| {
        matches!(
            in_variety(&named(a), &named(b), &Control::default()).unwrap(),
            Membership::Inside(_)
        )
    };
    // The two groups of order 8 that are not abelian generate one variety.
    assert!(is_in("Q8", "D8") && is_in("D8", "Q8") && is_in("Q8", "T(4)"));
    assert!(is_in("LeftZero(9)", "T(3)") && is_in("C(6)", "T(3)") && is_in("Null(12)", "B2"));
    assert!(!is_in("T(4)", "T(3)") && !is_in("B2^1", "Brandt(5)") && !is_in("C(7)", "T(5)"));
    // Idempotents commute in an inverse semigroup.
    assert!(!is_in("T(3)", "I(4)") && !is_in("O(3)", "I(3)"));
}

/// These are large enough to be split into their subdirect factors.
#[test]
fn a_product_is_in_a_variety_when_its_factors_are() {
    let (control, all) = (Control::default(), all_up_to(Kind::Semigroup, 3));
    let mut rng = fastrand::Rng::with_seed(4);
    for b in ["T(2)", "B2", "B2^1"].map(named) {
        let (inside, outside): (Vec<_>, Vec<_>) = all
            .iter()
            .filter(|a| a.order() == 3 && a.semigroup().generators().len() <= 2)
            .partition(|a| is_image_of_free_object(a, &b));
        for last in [&inside, &inside, &outside] {
            let factors = [&inside, &inside, last].map(|from| from[rng.usize(..from.len())]);
            let digit = |x: u32, y: u32, place: u32| {
                let unit = 3u32.pow(place);
                unit * times(factors[place as usize], x / unit % 3, y / unit % 3)
            };
            let table =
                Table::from_fn(27, |x, y| Some((0..3).map(|place| digit(x, y, place)).sum()));
            let product = Structure::from_table(&table.unwrap(), &control).unwrap();
            let answer = in_variety(&product, &b, &control).unwrap();
            assert_eq!(matches!(answer, Membership::Inside(_)), std::ptr::eq(last, &inside));
        }
    }
}
