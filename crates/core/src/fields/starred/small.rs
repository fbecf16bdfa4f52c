//! The starred relations of a small table. A relation is the class of each element.

use crate::SmallTable;
use crate::fields::idempotents::small_commuting_idempotents;
use crate::fields::small::{Principal, count_classes, idempotents};
use crate::invariants::sets::{Set, at, members};

type Relation = [Set; 16];

fn elements(table: &SmallTable) -> Set {
    (1 << table.order()) - 1
}

/// Each column is coded by its kernel: a cell gets the last row that holds its value, unless that
/// is the element itself or undefined.
fn r_star(table: &SmallTable) -> Relation {
    const ITSELF: u8 = 16;
    const UNDEFINED: u8 = 17;
    let n = table.order();
    let (mut kernels, mut classes) = ([0u128; 16], [0; 16]);
    for (a, column) in table.transposed().rows()[..n].iter().enumerate() {
        let mut labels = [0; 16];
        (0..).zip(&column[..n]).for_each(|(x, &cell)| labels[usize::from(cell & 15)] = x);
        (labels[a], labels[usize::from(SmallTable::UNDEFINED)]) = (ITSELF, UNDEFINED);
        let label = |cell: u8| u128::from(labels[usize::from(cell & 15)]);
        kernels[a] = column[..n].iter().fold(0, |code, &cell| code << 8 | label(cell));
        for b in 0..=a {
            let is_related = Set::from(kernels[a] == kernels[b]);
            classes[a] |= is_related << b;
            classes[b] |= is_related << a;
        }
    }
    classes
}

fn combined(table: &SmallTable, combine: fn(Set, Set) -> Set) -> Relation {
    let (r, l) = (r_star(table), r_star(&table.transposed()));
    std::array::from_fn(|x| combine(r[x], l[x]))
}

/// The number of strong components of a reflexive relation, by Warshall's algorithm.
fn count_components(mut relation: Relation, all: Set) -> u64 {
    for via in members(all) {
        let onwards = at(&relation, via);
        relation = relation.map(|set| if set >> via & 1 == 1 { set | onwards } else { set });
    }
    count_classes(&relation, all)
}

pub(super) fn r_classes(table: &SmallTable) -> u64 {
    count_classes(&r_star(table), elements(table))
}

pub(super) fn h_classes(table: &SmallTable) -> u64 {
    count_classes(&combined(table, |r, l| r & l), elements(table))
}

pub(super) fn d_classes(table: &SmallTable) -> u64 {
    count_components(combined(table, |r, l| r | l), elements(table))
}

pub(super) fn j_classes(table: &SmallTable) -> u64 {
    let (related, ideals) = (combined(table, |r, l| r | l), Principal::new(table));
    let steps = std::array::from_fn(|x| related[x] | ideals.right[x] | ideals.left[x]);
    count_components(steps, ideals.all)
}

fn has_idempotents(table: &SmallTable, classes: &Relation) -> bool {
    members(idempotents(table)).fold(0, |all, e| all | at(classes, e)) == elements(table)
}

pub(super) fn abundant(table: &SmallTable) -> bool {
    has_idempotents(table, &r_star(table)) && has_idempotents(table, &r_star(&table.transposed()))
}

pub(super) fn adequate(table: &SmallTable) -> bool {
    small_commuting_idempotents(table) && abundant(table)
}

pub(super) fn left_ample(table: &SmallTable) -> bool {
    if !small_commuting_idempotents(table) {
        return false;
    }
    let (classes, all) = (r_star(table), idempotents(table));
    // An undefined product has no class, and gives "undefined" again.
    let plus = |x: u8| (at(&classes, x) & all).trailing_zeros().min(15) as u8;
    let holds = |x: u8, xe: u8| xe == table.cell(plus(xe), x);
    has_idempotents(table, &classes)
        && members(elements(table)).all(|x| members(all).all(|e| holds(x, table.cell(x, e))))
}
