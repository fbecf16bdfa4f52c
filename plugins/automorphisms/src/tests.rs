//! Each algorithm against the others, against brute force, and against semicat's own search.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use fastrand::Rng;
use num_bigint::BigUint;
use semicat_core::canonical::Canonical;
use semicat_core::{CayleyGraph, Control, Semigroup, Structure};
use semicat_plugin::{Error, Result};

use crate::backtrack::Search;
use crate::cayley::Cayley;
use crate::colours::Colours;
use crate::group::Group;
use crate::inner::{self, Map};
use crate::strategy::{self, Method};
use crate::{constants, products, rees};

fn go_on() -> Result<()> {
    Ok(())
}

/// All products of `generators`, unless there are more than `limit`.
fn close<T: Clone + Eq + Hash>(
    generators: &[T],
    times: impl Fn(&T, &T) -> T,
    limit: usize,
) -> Option<(Semigroup, Vec<T>)> {
    let (mut elements, mut numbers) = (Vec::new(), HashMap::new());
    let mut number = |x: T, elements: &mut Vec<T>| {
        *numbers.entry(x).or_insert_with_key(|x| {
            elements.push(x.clone());
            elements.len() as u32 - 1
        })
    };
    let letters: Vec<u32> = generators.iter().map(|a| number(a.clone(), &mut elements)).collect();
    let mut right = Vec::new();
    while let Some(x) = elements.get(right.len() / letters.len()).cloned() {
        right.extend(generators.iter().map(|a| number(times(&x, a), &mut elements)));
        if elements.len() > limit {
            return None;
        }
    }
    let right = CayleyGraph::new(letters.len(), right).unwrap();
    Some((Semigroup::from_right_graph(letters, right).unwrap(), elements))
}

fn then(x: &Map, y: &Map) -> Map {
    x.iter().map(|&point| if point == 0 { 0 } else { y[point as usize - 1] }).collect()
}

fn view(semigroup: &Semigroup) -> Cayley<'_> {
    Cayley::new(semigroup.generators(), semigroup.right().targets(), semigroup.left().targets())
}

/// Runs every algorithm that applies, and checks its order and its generators.
fn agreed_group(semigroup: &Semigroup, case: &dyn std::fmt::Debug) -> Group {
    let cayley = view(semigroup);
    let (chosen, _) = strategy::automorphisms(&cayley, &go_on).unwrap();
    let mut colours = Colours::of(&cayley, &go_on).unwrap();
    let mut others = Vec::from_iter(Search::new(&cayley, &colours).run(1 << 20, &go_on).unwrap());
    colours.refine_by_products(&cayley, 1 << 16, &go_on).unwrap();
    others.extend(Search::new(&cayley, &colours).looking_ahead().run(1 << 20, &go_on).unwrap());
    others.extend(constants::automorphisms(&cayley, &go_on).unwrap());
    others.extend(rees::automorphisms(&cayley, &go_on).unwrap());
    let multipliers = colours.invariant_generators(&cayley);
    if multipliers.len() * cayley.order() < 3000 {
        others.push(products::of(&cayley, colours.all(), &multipliers, &go_on).unwrap());
    }
    let structure = Structure::from_semigroup(semigroup.clone());
    let canonical = Canonical::of(&structure, &Control::default()).unwrap();
    let n = cayley.order();
    for group in others.iter().chain([&chosen]) {
        assert_eq!(&group.order, canonical.aut_order(), "{case:?}");
        assert_eq!(group.orbits(n), chosen.orbits(n), "{case:?}");
        for images in &group.generators {
            assert_eq!(images.iter().collect::<HashSet<_>>().len(), n);
            let image = |x: u32| images[x as usize];
            for (x, &a) in
                semigroup.elements().flat_map(|x| cayley.generators.iter().map(move |a| (x, a)))
            {
                assert_eq!(image(semigroup.product(x, a)), semigroup.product(image(x), image(a)));
            }
        }
        if group.order <= 2000u32.into() {
            let graph = group.cayley_graph(cayley.generators).unwrap();
            assert_eq!(group.order, (graph.len() / group.generators.len().max(1)).into());
        }
    }
    chosen
}

fn symmetric_group(degree: u32) -> Vec<Map> {
    let cycle: Map = (1..=degree).map(|point| point % degree + 1).collect();
    let swap: Map = [2, 1].into_iter().chain(3..=degree).collect();
    close(&[cycle, swap], then, usize::MAX).unwrap().1
}

fn conjugate(x: &Map, by: &Map) -> Map {
    let mut conjugate = x.clone();
    by.iter().zip(then(x, by)).for_each(|(&point, image)| conjugate[point as usize - 1] = image);
    conjugate
}

fn inner_order(generators: &[Map]) -> Option<(BigUint, BigUint)> {
    let (semigroup, elements) = close(generators, then, 700)?;
    let group = agreed_group(&semigroup, &generators);
    let (orbit_of, map) = (group.orbits(elements.len()), |x: u32| Ok(elements[x as usize].clone()));
    let inner = inner::count(&view(&semigroup), &group, &orbit_of, &map, &go_on).unwrap().unwrap();
    let members: HashSet<&Map> = elements.iter().collect();
    let conjugates = |by: &Map| generators.iter().map(|x| conjugate(x, by)).collect::<Vec<_>>();
    let induced =
        symmetric_group(generators[0].len() as u32).iter().map(conjugates).collect::<HashSet<_>>();
    let by_brute_force = induced.iter().filter(|images| images.iter().all(|x| members.contains(x)));
    assert_eq!(inner, by_brute_force.count().into(), "{generators:?}");
    Some((group.order, inner))
}

/// `SEMICAT_TEST_ROUNDS` makes the random tests that many times longer.
fn rounds(usual: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("SEMICAT_TEST_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (0..usual * factor).map(Rng::with_seed)
}

#[test]
fn random_semigroups_of_maps() {
    let mut with_outer = 0;
    for mut random in rounds(500) {
        let (degree, least) = (random.u32(2..=5), u32::from(random.u8(..3) > 0));
        let mut generators: Vec<Map> = (0..random.u8(1..=3))
            .map(|_| (0..degree).map(|_| random.u32(least..=degree)).collect())
            .collect();
        // Most random semigroups are rigid, so some are given a symmetry.
        let symmetry = random.choice(symmetric_group(degree)).unwrap();
        for at in 0..generators.len() * random.usize(..3) {
            generators.push(conjugate(&generators[at], &symmetry));
        }
        generators.extend((random.u8(..4) == 0).then_some(symmetry));
        with_outer += u32::from(inner_order(&generators).is_some_and(|(all, inner)| all != inner));
    }
    assert!(with_outer > 0, "the sample should hold outer automorphisms");
}

#[test]
fn separating_constants_need_not_make_every_automorphism_inner() {
    let orders = inner_order(&[vec![1, 1, 1], vec![2, 2, 2], vec![1, 2, 1]]);
    assert_eq!(orders, Some((2u32.into(), 1u32.into())));
}

/// With a zero if `matrix` has one.
fn rees_semigroup(group: &[Map], matrix: &[Vec<Option<Map>>]) -> Semigroup {
    type Triple = Option<(usize, Map, usize)>;
    let times = |x: &Triple, y: &Triple| {
        let ((i, g, j), (k, h, l)) = (x.as_ref()?, y.as_ref()?);
        Some((*i, then(&then(g, matrix[*j][*k].as_ref()?), h), *l))
    };
    let first = matrix[0].iter().position(Option::is_some).unwrap();
    let rows = (0..matrix.len()).map(|j| Some((first, group[0].clone(), j)));
    let columns = (0..matrix[0].len()).map(|i| Some((i, group[0].clone(), 0)));
    let subgroup = group.iter().map(|g| Some((first, g.clone(), 0)));
    let generators: Vec<Triple> = rows.chain(columns).chain(subgroup).collect();
    close(&generators, times, usize::MAX).unwrap().0
}

#[test]
fn random_rees_matrix_semigroups() {
    let groups: [&[Map]; 6] = [
        &[vec![1]],
        &[vec![2, 1]],
        &[vec![2, 3, 1]],
        &[vec![2, 1, 3, 4], vec![1, 2, 4, 3]],
        &[vec![2, 3, 1], vec![2, 1, 3]],
        &[vec![2, 3, 4, 1], vec![3, 2, 1, 4]],
    ];
    for mut random in rounds(250) {
        let group = close(groups[random.usize(..6)], then, 8).unwrap().1;
        let (rows, columns, zeros) = (random.usize(1..=4), random.usize(2..=4), random.u8(..3));
        let choices = random.usize(1..=group.len());
        // The entries that are never zero keep the matrix regular.
        let mut entry = |j: usize, i: usize| {
            let present = i % rows == j || j % columns == i || random.u8(..2) >= zeros;
            present.then(|| group[random.usize(..choices)].clone())
        };
        let matrix: Vec<Vec<_>> =
            (0..rows).map(|j| (0..columns).map(|i| entry(j, i)).collect()).collect();
        let semigroup = rees_semigroup(&group, &matrix);
        assert!(rees::automorphisms(&view(&semigroup), &go_on).unwrap().is_some());
        agreed_group(&semigroup, &matrix);
    }
}

/// The nilpotent semigroup of Theorem 7.1, whose automorphisms are those of the graph.
fn of_graph(vertices: u32, adjacent: impl Fn(u32, u32) -> bool) -> Semigroup {
    let times = |&x: &u32, &y: &u32| vertices + u32::from(x.max(y) < vertices && adjacent(x, y));
    close(&Vec::from_iter(0..vertices), times, usize::MAX).unwrap().0
}

#[test]
fn random_nilpotent_semigroups_with_twins() {
    for mut random in rounds(100) {
        let (kinds, edges) = (random.u32(1..=7), random.u64(..));
        let adjacent = |x: u32, y: u32| edges >> (x % kinds * 8 + y % kinds) & 1 == 1;
        agreed_group(&of_graph(random.u32(1..=40), adjacent), &(kinds, edges));
    }
}

#[test]
fn strongly_regular_graphs_are_told_apart() {
    // Six Shrikhande graphs, with 192 automorphisms each, and six 4 × 4 rook's graphs, with 1152.
    let semigroup = of_graph(192, |x, y| {
        let step = ((x + 4 - y % 4) % 4, (x / 4 + 4 - y / 4 % 4) % 4);
        let shrikhande = matches!(step, (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3));
        x / 16 == y / 16 && if x < 96 { shrikhande } else { (step.0 == 0) != (step.1 == 0) }
    });
    let (group, _) = strategy::automorphisms(&view(&semigroup), &go_on).unwrap();
    assert_eq!(group.order, BigUint::from(192u32 * 1152).pow(6) * 720u32 * 720u32);
}

#[test]
fn a_search_that_makes_no_headway_is_handed_to_nauty() {
    // A cycle whose first thirty vertices have no edge, so they hardly constrain each other.
    let semigroup = of_graph(101, |x, y| matches!((x + 101 - y) % 101, 37 | 64));
    let (group, method) = strategy::automorphisms(&view(&semigroup), &go_on).unwrap();
    assert_eq!((group.order, method), (202u32.into(), Method::Products));
}

#[test]
fn stopping_nauty_on_one_thread_spares_the_others() {
    let semigroup = of_graph(40, |x, y| x / 5 == y / 5);
    let order = BigUint::from(120u32).pow(8) * 40_320u32;
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                for _ in 0..5 {
                    assert_eq!(products::of_table(&view(&semigroup), &go_on).unwrap().order, order);
                }
            });
        }
        for _ in 0..20 {
            let stopped = products::of_table(&view(&semigroup), &|| Err(Error::failed("stop")));
            assert_eq!(stopped.err(), Some(Error::failed("stop")));
        }
    });
}
