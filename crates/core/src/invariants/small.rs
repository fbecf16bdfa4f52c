//! Invariants of small tables, with sets of elements as bit masks.

use std::sync::OnceLock;

use super::sets::{Set, at, class_of, collect, members};
use super::summary::{Classes, Details, Objects, Shape, Summary, Total};
use crate::{Element, Id, Kind, SmallTable, canonical};

/// The principal ideals of a table.
struct Ideals<'a> {
    table: &'a SmallTable,
    all: Set,
    /// xS, Sx and S¹xS¹ for each x. The first two need not hold x.
    rows: [Set; 16],
    columns: [Set; 16],
    two_sided: [Set; 16],
    /// The elements that are no product of two others, which every generating set holds.
    irreducible: Set,
}

impl<'a> Ideals<'a> {
    #[inline]
    fn new(table: &'a SmallTable) -> Self {
        let n = table.order();
        let all = (1 << n) - 1;
        let (mut rows, mut columns, mut reducible) = ([0; 16], [0; 16], 0);
        for (a, cells) in table.rows()[..n].iter().enumerate() {
            let (mut row, mut new) = (0, 0);
            for (b, &cell) in cells[..n].iter().enumerate() {
                let product: Set = 1 << (cell & 15) & all;
                row |= product;
                columns[b] |= product;
                new |= product & !(1 << b);
            }
            rows[a] = row;
            reducible |= new & !(1 << a);
        }
        let mut two_sided = [0; 16];
        for x in 0..n {
            let left = columns[x] | 1 << x;
            two_sided[x] = members(left).fold(left, |ideal, y| ideal | at(&rows, y));
        }
        Ideals { table, all, rows, columns, two_sided, irreducible: all & !reducible }
    }

    /// All products of elements of `generators`.
    fn closure(&self, generators: Set) -> Set {
        let (mut found, mut pending) = (generators, generators);
        while pending != 0 && found != self.all {
            let x = pending.trailing_zeros() as u8;
            let new =
                collect(members(generators).map(|a| self.table.cell(x, a))) & self.all & !found;
            found |= new;
            pending = pending & (pending - 1) | new;
        }
        found
    }

    /// Each J-class needs its own generators, whatever is chosen above it.
    fn smallest_generating_set(&self) -> Set {
        let mut chosen = self.irreducible;
        let mut missing = self.all & !self.closure(chosen);
        while let Some(x) = members(missing).next() {
            let class = class_of(&self.two_sided, x);
            missing &= !class;
            let given = self.all & !class | chosen;
            let mut sizes = 0..=class.count_ones();
            chosen |= sizes.find_map(|size| self.extension(given, class, size)).unwrap_or(class);
        }
        chosen
    }

    /// At most `size` of the `candidates` that, with `given`, generate everything.
    fn extension(&self, given: Set, candidates: Set, size: u32) -> Option<Set> {
        let closure = self.closure(given);
        if closure == self.all || size == 0 {
            return (closure == self.all).then_some(0);
        }
        members(candidates & !closure).find_map(|x| {
            let later = candidates & Set::MAX << x;
            Some(self.extension(closure | 1 << x, later, size - 1)? | 1 << x)
        })
    }

    fn nilpotency_degree(&self) -> u32 {
        let (mut products, mut length) = (self.all, 1);
        // The bound on the length only matters for a table that is not associative.
        while products.count_ones() > 1 && length < 16 {
            products = members(products).fold(0, |longer, x| longer | at(&self.rows, x));
            length += 1;
        }
        length
    }
}

pub(super) fn smallest_generating_set(table: &SmallTable) -> Vec<Element> {
    members(Ideals::new(table).smallest_generating_set()).map(Element::from).collect()
}

#[inline]
pub(super) fn summarise(table: &SmallTable) -> Summary {
    let ideals = Ideals::new(table);
    let elements = 0..table.order() as u8;
    let idempotents =
        elements.clone().fold(0, |set, x| set | Set::from(table.cell(x, x) == x) << x);
    let with_self = |sets: &[Set; 16]| std::array::from_fn(|x| sets[x] | 1 << x);
    let (right, left) = (with_self(&ideals.rows), with_self(&ideals.columns));
    let mut classes = Classes::default();
    let (mut minimal_ideal, mut group) = (Shape::default(), 1);
    let mut unseen = ideals.all;
    while let Some(x) = members(unseen).next() {
        let d = class_of(&ideals.two_sided, x);
        unseen &= !d;
        let mut shape =
            Shape { rows: 1, columns: 1, h_order: 1, idempotents: (d & idempotents).count_ones() };
        let mut h = d;
        if d != 1 << x {
            // Within a J-class, comparable principal one-sided ideals are equal.
            let (r, l) = (d & at(&right, x), d & at(&left, x));
            h = r & l;
            shape.h_order = h.count_ones();
            shape.rows = l.count_ones() / shape.h_order;
            shape.columns = r.count_ones() / shape.h_order;
        }
        classes.add(shape);
        if d == at(&ideals.two_sided, x) {
            (minimal_ideal, group) = (shape, h);
        }
    }
    let rank = ideals.smallest_generating_set().count_ones();
    let details = match table.kind() {
        Kind::Semigroupoid => Details::Semigroupoid(objects(table, idempotents)),
        Kind::Semigroup => {
            // An idempotent is a left identity for its right ideal.
            let identities = |ideal: &[Set; 16]| {
                members(idempotents).filter(|&e| at(ideal, e) == ideals.all).count() as u32
            };
            let nilpotent = classes.idempotents == 1 && minimal_ideal.h_order == 1;
            let commutes = |a: u8| (0..a).all(|b| table.cell(a, b) == table.cell(b, a));
            // A product of idempotents is never one of the irreducible elements.
            let may_generate = ideals.irreducible & !idempotents == 0;
            Details::Semigroup(Total {
                minimal_ideal,
                group: group_id(table, group),
                left_identities: identities(&ideals.rows),
                right_identities: identities(&ideals.columns),
                nilpotency_degree: nilpotent.then(|| ideals.nilpotency_degree()),
                commutative: ideals.rows == ideals.columns && elements.clone().all(commutes),
                orthodox: classes.are_regular() && ideals.closure(idempotents) == idempotents,
                idempotent_generated: may_generate && ideals.closure(idempotents) == ideals.all,
                monogenic: rank == 1,
            })
        }
    };
    Summary { classes, rank: Some(rank), details }
}

#[inline]
fn group_id(table: &SmallTable, group: Set) -> Option<Id> {
    /// The orders at which the cyclic group is the only one.
    const ONE_GROUP: Set = 1 << 1 | 1 << 2 | 1 << 3 | 1 << 5 | 1 << 7 | 1 << 11 | 1 << 13 | 1 << 15;
    static CYCLIC: [OnceLock<Option<Id>>; 16] = [const { OnceLock::new() }; 16];
    let order = group.count_ones() as usize;
    let identify = || {
        let mut elements = [0; 16];
        elements.iter_mut().zip(members(group)).for_each(|(place, x)| *place = x);
        let product = |a: u8, b: u8| table.cell(elements[usize::from(a)], elements[usize::from(b)]);
        let place = |x: u8| (group & ((1 << x) - 1)).count_ones() as u8;
        let group = SmallTable::from_fn(order, |a, b| place(product(a, b)))?;
        Some(canonical::small_id(&canonical::small(&group).table))
    };
    let cyclic = || {
        let group = SmallTable::from_fn(order, |a, b| (a + b) % order as u8)?;
        Some(canonical::small_id(&canonical::small(&group).table))
    };
    if ONE_GROUP >> order & 1 == 1 { *CYCLIC[order].get_or_init(cyclic) } else { identify() }
}

/// The objects of a semigroupoid, each seen as the set of arrows that start or end there.
fn objects(table: &SmallTable, idempotents: Set) -> Objects {
    let arrows = 0..table.order() as u8;
    let defined = |a: u8, b: u8| table.cell(a, b) != SmallTable::UNDEFINED;
    let (mut sources, mut targets, mut components) = <(Partition, Partition, Partition)>::default();
    let (mut before, mut after) = (0, 0);
    for a in arrows.clone() {
        let next = collect(arrows.clone().filter(|&b| defined(a, b)));
        let previous = collect(arrows.clone().filter(|&b| defined(b, a)));
        let right_multiples = collect(members(next).map(|b| table.cell(a, b))) | 1 << a;
        let left_multiples = collect(members(previous).map(|b| table.cell(b, a))) | 1 << a;
        sources.join(next);
        sources.join(right_multiples);
        targets.join(previous);
        targets.join(left_multiples);
        components.join(next | right_multiples | left_multiples);
        (before, after) = (before | previous, after | next);
    }
    // An object with arrows both in and out is found among the sources and among the targets.
    let through = sources.count_meeting(after);
    let (starts, ends) = (sources.count_meeting(!after), targets.count_meeting(!before));
    let is_identity = |&e: &u8| {
        let keeps = |x: u8, product: u8| product == x || product == SmallTable::UNDEFINED;
        arrows.clone().all(|x| keeps(x, table.cell(e, x)) && keeps(x, table.cell(x, e)))
    };
    Objects {
        fewest: through + starts.min(1) + ends.min(1),
        most: through + starts + ends,
        identities: members(idempotents).filter(is_identity).count() as u32,
        connected: components.count_meeting(Set::MAX) == 1,
    }
}

/// Disjoint sets of arrows, each kept at the place of its least member.
#[derive(Default)]
struct Partition([Set; 16]);

impl Partition {
    fn join(&mut self, set: Set) {
        let mut union = set;
        for part in &mut self.0 {
            let met = if *part & set != 0 { *part } else { 0 };
            union |= met;
            *part ^= met;
        }
        self.0[union.trailing_zeros() as usize & 15] |= union;
    }

    fn count_meeting(&self, set: Set) -> u32 {
        self.0.iter().filter(|&&part| part & set != 0).count() as u32
    }
}
