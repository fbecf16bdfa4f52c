//! Arrow-types against Table 1 of Egri-Nagy and Nehaniv, and against trying every graph.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, RangeInclusive};

use semicat_core::{Control, Structure};
use semicat_search::arrow_types::{self, ArrowType, Census, Selection};

const ANY: RangeInclusive<usize> = 0..=usize::MAX;

fn census(arrows: RangeInclusive<usize>, objects: RangeInclusive<usize>) -> Census {
    arrow_types::count(&Selection { arrows, objects }, &Control::default()).unwrap()
}

fn list(arrows: RangeInclusive<usize>, objects: RangeInclusive<usize>) -> Vec<ArrowType> {
    let mut graphs = Vec::new();
    let mut keep = |graph: &ArrowType| {
        graphs.push(graph.clone());
        ControlFlow::Continue(())
    };
    arrow_types::list(&Selection { arrows, objects }, &mut keep, &Control::default()).unwrap();
    graphs
}

#[test]
fn rows_of_table_1() {
    let rows: [&[u64]; 7] = [
        &[1, 1],
        &[3, 3, 1],
        &[1, 8, 8, 3, 1],
        &[1, 8, 23, 23, 11, 3, 1],
        &[6, 34, 67, 64, 32, 11, 3, 1],
        &[3, 42, 132, 211, 185, 97, 36, 11, 3, 1],
        &[2, 35, 205, 486, 652, 536, 283, 110, 36, 11, 3, 1],
    ];
    for (arrows, row) in (1..).zip(rows) {
        assert_eq!(Vec::from_iter(census(arrows..=arrows, ANY).into_values()), row);
    }
    let row_8 = [27, 254, 925, 1763, 2063, 1583, 837, 334, 115];
    assert_eq!(Vec::from_iter(census(8..=8, 1..=12).into_values()), row_8);
}

#[test]
fn columns_of_table_1() {
    // The eighth sum is from OEIS A091073.
    for (objects, sum) in (1..).zip([1, 6, 31, 203, 1653, 17_156, 227_844, 3_898_213]) {
        assert_eq!(census(ANY, objects..=objects).values().sum::<u64>(), sum);
    }
    let column_7 = [3905, 7306, 11_768, 16_702, 21_204, 24_359, 25_604, 24_773, 22_279, 18_727];
    assert_eq!(Vec::from_iter(census(9..=18, 7..=7).into_values()), column_7);
}

#[test]
fn impossible_sizes_are_empty_and_huge_ones_refused() {
    assert!(census(5..=5, 2..=2).is_empty());
    assert!(census(20..=20, 41..=41).is_empty());
    let everything = Selection { arrows: ANY, objects: ANY };
    assert!(arrow_types::count(&everything, &Control::default()).is_err());
}

#[test]
fn the_list_has_the_counted_sizes_and_holds_semigroupoids() {
    let mut sizes = Census::new();
    for graph in list(1..=7, ANY) {
        *sizes.entry(graph.size()).or_default() += 1;
        Structure::from_table(&graph.to_table().unwrap(), &Control::default()).unwrap();
    }
    assert_eq!(sizes, census(1..=7, ANY));
}

#[test]
fn the_list_holds_each_graph_on_four_objects_once() {
    let pairs = || (0..4u8).flat_map(|x| (0..4).map(move |y| (x, y)));
    let maps = (0..256u32).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let permutations: Vec<_> = maps.filter(|map| (0..4).all(|x| map.contains(&x))).collect();
    let class = |arrows: &[(u8, u8)]| {
        let bits = |map: &[u32; 4]| -> u32 {
            arrows.iter().map(|&(x, y)| 1 << (4 * map[x as usize] + map[y as usize])).sum()
        };
        permutations.iter().map(bits).min()
    };
    let mut expected = BTreeSet::new();
    for bits in 0..1u32 << 16 {
        let has = |x: u8, y: u8| bits >> (4 * x + y) & 1 == 1;
        let arrows: Vec<_> = pairs().filter(|&(x, y)| has(x, y)).collect();
        let transitive = arrows.iter().all(|&(x, y)| (0..4).all(|z| !has(y, z) || has(x, z)));
        if transitive && (0..4).all(|x| (0..4).any(|y| has(x, y) || has(y, x))) {
            expected.insert(class(&arrows));
        }
    }
    let mut listed: Vec<_> = list(ANY, 4..=4).iter().map(|graph| class(graph.arrows())).collect();
    listed.sort_unstable();
    assert_eq!(listed, Vec::from_iter(expected));
}
