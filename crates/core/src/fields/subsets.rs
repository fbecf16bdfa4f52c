//! Fields that count ideals and subsemigroups.

use super::{Cost, Definition, Domain, Method};
use crate::SmallTable;
use crate::ideals::count_ideals;
use crate::subsemigroups::{count_maximal_subsemigroups, count_subsemigroups};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "ideals",
        meaning: "the number of non-empty two-sided ideals, the whole included",
        dual: "ideals",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Number { general: count_ideals, small: Some(small_ideals) },
    },
    Definition {
        name: "subsemigroups",
        meaning: "the number of non-empty subsemigroups, the whole included",
        dual: "subsemigroups",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Number {
            general: |structure, control| Ok(count_subsemigroups(structure, control)?.into()),
            small: Some(small_subsemigroups),
        },
    },
    Definition {
        name: "maximal_subsemigroups",
        meaning: "the number of maximal subsemigroups, among those that are proper and not empty",
        dual: "maximal_subsemigroups",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Number {
            general: |structure, control| {
                Ok(count_maximal_subsemigroups(structure, control)?.into())
            },
            small: None,
        },
    },
];

/// The products of x and y, either way round, as bits.
fn products(table: &SmallTable, x: u32, y: u32) -> u16 {
    let bit = |product: Option<u32>| product.map_or(0, |z| 1 << z);
    bit(table.get(x, y)) | bit(table.get(y, x))
}

fn small_ideals(table: &SmallTable) -> u64 {
    let n = table.order() as u32;
    let mut multiples = [0; 16];
    (0..n)
        .for_each(|x| multiples[x as usize] = (0..n).fold(0, |all, y| all | products(table, x, y)));
    closed_sets(0, 0, n, &|_, x| multiples[x as usize])
}

fn small_subsemigroups(table: &SmallTable) -> u64 {
    let n = table.order() as u32;
    let with = |set: u16, x: u32| {
        (0..n).filter(|y| set >> y & 1 == 1).fold(0, |all, y| all | products(table, x, y))
    };
    closed_sets(0, 0, n, &with)
}

/// Counts the closed sets that extend `closed` by elements from `first` on, by Close-by-One.
/// `forced(set, x)` is what a set must hold once x has joined it.
fn closed_sets(closed: u16, first: u32, n: u32, forced: &impl Fn(u16, u32) -> u16) -> u64 {
    let count_with = |added: u32| {
        let (mut set, mut pending) = (closed, 1u16 << added);
        while pending != 0 {
            let x = pending.trailing_zeros();
            if x < added {
                return 0;
            }
            set |= 1 << x;
            pending = (pending | forced(set, x)) & !set;
        }
        1 + closed_sets(set, added + 1, n, forced)
    };
    (first..n).filter(|x| closed >> x & 1 == 0).map(count_with).sum()
}
