//! The form of small tables, against a loop over all permutations.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use semicat_core::SmallTable;
use semicat_core::canonical::{Classified, small, small_id};

use crate::samples::*;

fn padded(labels: &[u32]) -> [u8; 16] {
    std::array::from_fn(|x| labels.get(x).map_or(x as u8, |&label| label as u8))
}

fn permutations(n: u32) -> Vec<Vec<u32>> {
    (0..n).fold(vec![Vec::new()], |shorter, x| {
        let insert = |p: &[u32], at: usize| [&p[..at], &[x], &p[at..]].concat();
        shorter.iter().flat_map(|p| (0..=p.len()).map(move |at| insert(p, at))).collect()
    })
}

/// Visits every associative table on `0..n`, filling cell `at` and those after it.
fn each_semigroup(n: usize, cells: &mut [u8; 36], at: usize, visit: &mut dyn FnMut(SmallTable)) {
    // Row and column 5 stand for a product not yet chosen.
    let index = |a: u8, b: u8| usize::from(a) * 6 + usize::from(b);
    if at == n * n {
        return visit(SmallTable::from_fn(n, |a, b| cells[index(a, b)]).unwrap());
    }
    let (a, b) = ((at / n) as u8, (at % n) as u8);
    for value in 0..n as u8 {
        cells[index(a, b)] = value;
        let times = |x: u8, y: u8| cells[index(x, y)];
        let holds = |x: u8, y: u8, z: u8| {
            let (left, right) = (times(times(x, y), z), times(x, times(y, z)));
            left == right || left == 5 || right == 5
        };
        // Each triple that uses the new cell starts with a or ends with b.
        if (0..n as u8).all(|x| (0..n as u8).all(|y| holds(a, x, y) && holds(x, y, b))) {
            each_semigroup(n, cells, at + 1, visit);
        }
    }
    cells[index(a, b)] = 5;
}

#[test]
fn forms_agree_with_brute_force_to_order_five() {
    // OEIS A023814, A027851 and A001423.
    let counts = [(1, 1, 1), (8, 5, 4), (113, 24, 18), (3492, 188, 126), (183_732, 1915, 1160)];
    for (n, (labelled, classes, up_to_duality)) in (1..).zip(counts) {
        let mut copies: HashMap<SmallTable, (u64, u64)> = HashMap::new();
        each_semigroup(n, &mut [5; 36], 0, &mut |table| {
            let found = small(&table);
            assert_eq!(table.relabelled(&found.labelling), found.table);
            let (count, aut_order) = copies.entry(found.table).or_insert((0, found.aut_order));
            assert_eq!(*aut_order, found.aut_order);
            *count += 1;
        });
        assert_eq!(copies.values().map(|&(count, _)| count).sum::<u64>(), labelled);
        assert_eq!(copies.len(), classes);
        let all = permutations(n as u32);
        for (table, &(count, aut_order)) in &copies {
            let fixing = all.iter().filter(|p| table.relabelled(&padded(p)) == *table).count();
            assert_eq!((aut_order, count * aut_order), (fixing as u64, all.len() as u64));
        }
        assert_eq!(copies.keys().map(small_id).collect::<HashSet<_>>().len(), classes);
        let pairs = copies.keys().map(Classified::of_small).filter(|c| c.id <= c.dual_id);
        assert_eq!(pairs.count(), up_to_duality);
    }
}

#[test]
fn symmetric_partial_tables_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let all = permutations(6);
    for _ in 0..300 {
        // Fill the cells orbit by orbit, so that a random permutation is an automorphism.
        let symmetry = padded(&permutation(6, &mut rng));
        let mut cells = [[None; 6]; 6];
        for at in 0..36 {
            let (mut a, mut b) = (at / 6, at % 6);
            let mut value = [15, 15, a as u8, b as u8, rng.u8(..6)][rng.usize(..5)];
            while cells[a][b].is_none() {
                cells[a][b] = Some(value);
                (a, b) = (symmetry[a].into(), symmetry[b].into());
                value = symmetry[usize::from(value)];
            }
        }
        let table = SmallTable::from_fn(6, |a, b| cells[usize::from(a)][usize::from(b)].unwrap());
        let table = table.unwrap();
        let fixing = all.iter().filter(|p| table.relabelled(&padded(p)) == table).count();
        let found = small(&table);
        assert_eq!(found.aut_order, fixing as u64);
        assert_eq!(small(&table.relabelled(&padded(&permutation(6, &mut rng)))).table, found.table);
    }
}

#[test]
fn generators_generate_the_whole_group() {
    let samples = [
        total(6, |a, _| a),
        total(8, |a, b| a ^ b),
        total(12, |a, b| a / 4 * 4 + b % 4),
        total(16, |a, b| a | b),
        total(27, |a, b| {
            (0..3).map(|i| (a / 3u32.pow(i) + b / 3u32.pow(i)) % 3 * 3u32.pow(i)).sum()
        }),
        graph(7, |a, b| if a < 3 { b < 3 } else { b >= 3 && (a + b) % 2 == 1 }),
        graph(17, |a, b| (1..17).any(|x| (x * x + a) % 17 == b)),
    ];
    for structure in samples {
        let found = canonical(&structure);
        let generators = found.automorphisms();
        let mut pending = vec![structure.elements().collect::<Vec<_>>()];
        let mut group = HashSet::new();
        while let Some(p) = pending.pop() {
            if group.insert(p.clone()) {
                let after = |g: &Vec<u32>| p.iter().map(|&x| g[x as usize]).collect();
                pending.extend(generators.iter().map(after));
            }
        }
        assert_eq!(*found.aut_order(), group.len().into());
    }
}

#[test]
fn a_dual_is_classified_as_if_it_had_been_given() {
    each_semigroup(4, &mut [5; 36], 0, &mut |table| {
        let (class, dual) = Classified::with_dual(&table);
        assert_eq!(dual.is_none(), class.id == class.dual_id);
        assert_eq!(dual.unwrap_or(class), Classified::of_small(&table.transposed()));
    });
}
