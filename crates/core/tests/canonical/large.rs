//! Families with known automorphism groups, on both sides of each threshold in the definition.

use std::time::Duration;

use fastrand::Rng;
use num_bigint::BigUint;
use semicat_core::canonical::{Canonical, Form, isomorphism};
use semicat_core::description::Generators;
use semicat_core::rees::ReesSemigroup;
use semicat_core::{Control, Description, Error, Structure};

use crate::samples::*;

fn totient(n: u32) -> u32 {
    let primes = (2..=n).filter(|&p| n.is_multiple_of(p) && (2..p).all(|d| !p.is_multiple_of(d)));
    primes.fold(n, |count, p| count / p * (p - 1))
}

fn cyclic(n: u32) -> Structure {
    by_graph(n, &[1], |a, b| (a + b) % n)
}

/// The vector space of dimension `d` over the field of `p` elements.
fn elementary_abelian(d: u32, p: u32) -> Structure {
    let basis: Vec<u32> = (0..d).map(|i| p.pow(i)).collect();
    by_graph(p.pow(d), &basis, |a, b| basis.iter().map(|e| (a / e + b / e) % p * e).sum())
}

#[test]
fn every_order_around_the_small_form() {
    for n in 2..20 {
        check_order("null", &total(n, |_, _| 0), factorial(n - 1));
        check_order("left zero", &total(n, |a, _| a), factorial(n));
        check_order("chain", &total(n, u32::min), 1u8);
        check_order("cyclic", &cyclic(n), totient(n));
        check_order("discrete category", &partial(n, |a, b| (a == b).then_some(a)), factorial(n));
        check_order("parallel arrows", &partial(n, |_, _| None), factorial(n));
    }
}

#[test]
fn the_form_is_a_table_or_a_graph_by_order_and_generators() {
    let shape = |structure: &Structure| match check("shape", structure).form() {
        Form::Small(_) => "small",
        Form::Table(_) => "table",
        Form::Graph { .. } => "graph",
    };
    assert_eq!([15, 16, 256, 257].map(|n| shape(&cyclic(n))), ["small", "table", "table", "graph"]);
    // A chain of k idempotents, with a cyclic group below it, needs k + 1 generators.
    let chain_over_group =
        |k: u32| total(260, |a, b| if a.max(b) < 260 - k { (a + b) % (260 - k) } else { a.min(b) });
    assert_eq!([128, 129].map(|k| shape(&chain_over_group(k))), ["graph", "table"]);
}

#[test]
fn many_generators_and_huge_symmetry() {
    check_order("null", &total(200, |_, _| 0), factorial(199));
    check_order("left zero", &total(200, |a, _| a), factorial(200));
    check_order("band", &total(300, |a, b| a / 20 * 20 + b % 20), factorial(15) * factorial(20));
    check_order("semilattice", &total(511, |a, b| ((a + 1) | (b + 1)) - 1), factorial(9));
    check_order("Brandt", &rees(1, 17, 17, |a, b| (a == b).then_some(0)), factorial(17));
    let over_c5 = factorial(8) * 4u8 * BigUint::from(5u8).pow(7);
    check_order("Brandt over C5", &rees(5, 8, 8, |a, b| (a == b).then_some(0)), over_c5);
    let diagonal = (0..4).map(|i| (0..4).map(|j| (i == j).then_some(0)).collect()).collect();
    let over_s4 = ReesSemigroup::new(named("S4"), diagonal, true).unwrap();
    check_order(
        "Brandt over S4",
        &over_s4.to_structure(&Control::default()).unwrap(),
        24u32.pow(5),
    );
    for (d, p) in [(4, 2), (9, 2), (6, 3), (3, 7)] {
        check_order("vector space", &elementary_abelian(d, p), general_linear(d, p));
    }
}

#[test]
fn extraspecial_groups() {
    // Triples (u, v, z) with (u, v, z)(u', v', z') = (u + u', v + v', z + z' + u·v'). The orders
    // are from Winter, *The automorphism group of an extraspecial p-group*, 1972.
    let heisenberg = |m: u32, p: u32| {
        let places: Vec<u32> = (0..2 * m).map(|i| p.pow(i)).collect();
        let centre = p.pow(2 * m);
        by_graph(centre * p, &places, |a, b| {
            let dot: u32 = (0..m).map(|i| a / p.pow(i) % p * (b / p.pow(m + i) % p)).sum();
            let sum: u32 = places.iter().map(|e| (a / e + b / e) % p * e).sum();
            sum + (a / centre + b / centre + dot) % p * centre
        })
    };
    check_order("3^(1+4)", &heisenberg(2, 3), 81 * 51_840 * 2u64);
    check_order("2^(1+6)", &heisenberg(3, 2), 64 * 40_320u64);
}

#[test]
fn an_affine_group_whose_generators_look_alike() {
    // x ↦ ax + b modulo 43. Such a group is its own automorphism group.
    let product = |f: u32, g: u32| {
        ((f / 43 + 1) * (g / 43 + 1) % 43 - 1) * 43 + (f % 43 * (g / 43 + 1) + g) % 43
    };
    check_order("AGL(1, 43)", &by_graph(43 * 42, &[1, 2 * 43], product), 43 * 42u32);
}

#[test]
#[ignore = "slow"]
fn both_sides_of_the_limit_on_counting_cliques() {
    for q in [509, 521] {
        let squares: Vec<bool> = (0..q).map(|d| (1..q).any(|x| x * x % q == d)).collect();
        check_order("Paley", &graph(q, |a, b| squares[a.abs_diff(b) as usize]), q * (q - 1) / 2);
    }
}

#[test]
fn graphs_as_nilpotent_semigroups() {
    check_order("rook's graph", &graph(16, rook), 1152u32);
    check_order("Shrikhande", &graph(16, shrikhande), 192u32);
    let paley = |a: u32, b: u32| (1..51).any(|x| (x * x + a) % 101 == b);
    check_order("Paley", &graph(101, paley), 101 * 50u32);
    check_order("cube", &graph(128, |a, b| (a ^ b).is_power_of_two()), factorial(7) * 128u32);
    let union = |a: u32, b: u32| {
        a / 16 == b / 16 && [rook, shrikhande][a as usize / 16 % 2](a % 16, b % 16)
    };
    check_order("union", &graph(96, union), (BigUint::from(1152 * 192u32).pow(3)) * 36u8);
    // Ten pentagons and five decagons: refinement alone cannot tell their vertices apart.
    let cycles = |a: u32, b: u32| {
        let len = if a < 50 { 5 } else { 10 };
        (a < 50) == (b < 50) && a / len == b / len && [1, len - 1].contains(&a.abs_diff(b))
    };
    let aut_order = factorial(10) * 10u64.pow(10) * factorial(5) * 20u64.pow(5);
    check_order("cycles", &graph(100, cycles), aut_order);
}

#[test]
fn a_projective_plane_as_a_rees_matrix() {
    let on_line = |a: u32, b: u32| [0, 1, 3, 8, 12, 18].contains(&((a + 31 - b) % 31));
    let plane = rees(1, 31, 31, |a, b| on_line(a, b).then_some(0));
    check_order("PG(2, 5)", &plane, general_linear(3, 5) / 4u8);
}

#[test]
fn semigroupoids() {
    check_order("groupoid", &groupoid(4, 3), 24 * 27 * 2u32);
    check_order("large groupoid", &groupoid(7, 7), factorial(7) * 7u32.pow(6) * 6u8);
    let path = partial(300, |a, b| (a / 100 == 0 && b / 100 == 1).then_some(200 + (a + b) % 100));
    check_order("two steps", &path, 100 * 100 * totient(100));
}

#[test]
fn both_sides_of_the_census_and_commutator_limits() {
    for n in [2896, 2897, 65_536, 65_537] {
        check_order("cyclic", &cyclic(n), totient(n));
    }
}

#[test]
fn both_sides_of_the_limits_on_standing_pivots() {
    // Disjoint left zero semigroups with a zero: classes stand if no larger than their number.
    let left_zeros = |count: u32, size: u32| {
        let zero = count * size;
        let union = total(zero + 1, |a, b| if a / size == b / size { a } else { zero });
        check_order("left zeros", &union, factorial(count) * factorial(size).pow(count));
    };
    left_zeros(6, 6);
    left_zeros(6, 7);
}

#[test]
fn both_sides_of_the_limit_on_standing_products() {
    for count in [204, 205] {
        let aut_order = factorial(count) * BigUint::from(4u8).pow(count);
        check_order("copies of C5", &copies_of_c5(count), aut_order);
    }
}

#[test]
fn the_papers_examples() {
    // Araújo, Bünau and Mitchell, Examples 4.4, 4.5 and 4.6.
    let generated = |maps: &[&[u32]]| {
        let maps = maps.iter().map(|map| map.iter().map(|y| y - 1).collect()).collect();
        build(&Description::Generated {
            generators: Generators::Transformations(maps),
            monoid: false,
        })
    };
    check_order("Knast", &named("Knast"), 1u8);
    check_order(
        "4.5",
        &generated(&[&[2, 3, 4, 5, 6, 7, 8, 9, 1], &[4, 2, 3, 4, 5, 6, 7, 8, 9]]),
        54u8,
    );
    let clifford = generated(&[
        &[1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 8],
        &[1, 1, 4, 5, 6, 7, 3, 8, 9, 10, 11, 12],
        &[1, 1, 4, 3, 5, 6, 7, 8, 9, 10, 11, 12],
    ]);
    check_order("4.6", &clifford, 480u32);
}

#[test]
fn one_id_from_several_universes() {
    for descriptions in [
        ["GL(2,2)", "S(3)", "Dihedral(3)"],
        ["GL(3,2)", "PSL(2,7)", "Dual(GL(3,2))"],
        ["GL(4,2)", "A(8)", "A8"],
        ["Zmod(720)", "Product(Zmod(16),Zmod(45))", "Product(Zmod(9),Zmod(80))"],
        [
            "RectangularBand(9,31)",
            "Product(LeftZero(9),RightZero(31))",
            "Dual(RectangularBand(31,9))",
        ],
    ] {
        let ids = descriptions.map(|text| canonical(&named(text)).id());
        assert_eq!(ids, [ids[0]; 3], "{descriptions:?}");
    }
    // Total maps, as relations and as matrices over the field of two elements.
    let maps = [[1, 2, 3, 0], [1, 0, 2, 3], [0, 0, 2, 3]];
    let matrices = |cell: fn(bool) -> i64| {
        maps.map(|map| map.map(|y| (0..4).map(|x| cell(x == y)).collect()).to_vec()).to_vec()
    };
    let relations = maps.map(|map| map.map(|y| (0..4).map(|x| x == y).collect()).to_vec()).to_vec();
    for generators in [
        Generators::BooleanMatrices(relations),
        Generators::ModularMatrices { modulus: 2, matrices: matrices(i64::from) },
    ] {
        let structure = build(&Description::Generated { generators, monoid: false });
        assert_eq!(canonical(&structure).id(), canonical(&named("T(4)")).id());
    }
}

#[test]
fn random_semigroups_of_maps_keep_their_forms_in_disguise() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        // Closing the generators under a conjugation gives symmetry to find.
        let degree = rng.u32(4..7);
        let symmetry = permutation(degree as usize, &mut rng);
        let range = rng.u32(2..5);
        let mut maps: Vec<Vec<u32>> = vec![(0..degree).map(|_| rng.u32(..range)).collect()];
        for at in 0..5 {
            let mut conjugate = maps[at].clone();
            for (&x, &y) in symmetry.iter().zip(&maps[at]) {
                conjugate[x as usize] = symmetry[y as usize];
            }
            maps.push(conjugate);
        }
        let name = format!("{maps:?}");
        let generators = Generators::Transformations(maps);
        let structure = build(&Description::Generated { generators, monoid: false });
        if structure.order() < 700 {
            check(&name, &structure);
        }
    }
}

#[test]
fn isomorphisms_are_found_and_lookalikes_are_told_apart() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(2));
    let (a, b) = (graph(16, rook), graph(16, shrikhande));
    assert_eq!(isomorphism(&a, &b, &control), Ok(None));
    let copy = relabelled(&b, &mut rng);
    let map = isomorphism(&b, &copy, &control).unwrap().unwrap();
    assert_eq!(b.to_table().unwrap().relabelled(&map), copy.to_table().unwrap());
}

#[test]
fn limits_are_honoured() {
    let structure = cyclic(5000);
    let outcome = |control: Control| Canonical::of(&structure, &control).err();
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(outcome(cancelled), Some(Error::Cancelled));
    assert_eq!(outcome(Control::default().with_time_limit(Duration::ZERO)), Some(Error::OutOfTime));
    for memory in [1000, 900_000] {
        assert!(matches!(
            outcome(Control::default().with_memory(memory)),
            Some(Error::TooLarge(_))
        ));
    }
}
