//! Fields about the rows and columns of the table. In a Cayley graph, the edges that leave an
//! element decide its whole row or column.

use rustc_hash::FxHashMap;

use super::elements::{indecomposables, small_indecomposables};
use super::{Cost, Definition, Domain, Method};
use crate::{CayleyGraph, Control, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "surjective",
        meaning: "every element is a product of two",
        dual: "surjective",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| Ok(indecomposables(structure, control)? == 0u8.into()),
            small: Some(|table| small_indecomposables(table) == 0),
        },
    },
    Definition {
        name: "left_zero",
        meaning: "xy = x for all x and y",
        dual: "right_zero",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, _| Ok(has_only_loops(structure.semigroup().right())),
            small: Some(small_left_zero),
        },
    },
    Definition {
        name: "right_zero",
        meaning: "xy = y for all x and y",
        dual: "left_zero",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, _| Ok(has_only_loops(structure.semigroup().left())),
            small: Some(|table| small_left_zero(&table.transposed())),
        },
    },
    Definition {
        name: "left_reductive",
        meaning: "the columns of the table are distinct: a = b if xa = xb for all x",
        dual: "right_reductive",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| has_distinct_rows(structure.semigroup().left(), control),
            small: Some(|table| small_right_reductive(&table.transposed())),
        },
    },
    Definition {
        name: "right_reductive",
        meaning: "the rows of the table are distinct: a = b if ax = bx for all x",
        dual: "left_reductive",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| has_distinct_rows(structure.semigroup().right(), control),
            small: Some(small_right_reductive),
        },
    },
    Definition {
        name: "medial",
        meaning: "wxyz = wyxz for all w, x, y and z",
        dual: "medial",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: medial, small: Some(small_medial) },
    },
];

fn has_only_loops(graph: &CayleyGraph) -> bool {
    (0..graph.order() as u32).all(|x| graph.row(x).iter().all(|&target| target == x))
}

fn small_left_zero(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    (0..n).all(|x| (0..n).all(|y| table.cell(x, y) == x))
}

/// For each row of `width` cells, the place of the first that equals it.
fn first_equals(cells: &[u32], width: usize, control: &Control) -> Result<Vec<u32>> {
    let rows = cells.len() / width;
    control.check_memory(64 * rows, "comparing rows")?;
    let mut firsts = FxHashMap::with_capacity_and_hasher(rows, Default::default());
    let mut pacer = control.pacer();
    let first = |(place, row)| pacer.step(width).map(|()| *firsts.entry(row).or_insert(place));
    (0..).zip(cells.chunks_exact(width)).map(first).collect()
}

fn has_distinct_rows(graph: &CayleyGraph, control: &Control) -> Result<bool> {
    let firsts = first_equals(graph.targets(), graph.letters(), control)?;
    Ok((0..).zip(firsts).all(|(x, first)| x == first))
}

fn small_right_reductive(table: &SmallTable) -> bool {
    let rows = &table.rows()[..table.order()];
    (1..rows.len()).all(|x| !rows[..x].contains(&rows[x]))
}

/// It is enough that generators commute between generators. So sort the elements m by the products
/// wmz, one side at a time, and compare the classes of xy and yx. O(|A||S|).
fn medial(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let (right, left, letters) = (semigroup.right(), semigroup.left(), semigroup.right().letters());
    control.check_memory(4 * left.targets().len(), "comparing rows")?;
    let by_row = first_equals(right.targets(), letters, control)?;
    let rows: Vec<u32> = left.targets().iter().map(|&wm| by_row[wm as usize]).collect();
    let classes = first_equals(&rows, letters, control)?;
    Ok(semigroup.generators().iter().all(|&x| {
        let mut pairs = right.row(x).iter().zip(left.row(x));
        pairs.all(|(&xy, &yx)| classes[xy as usize] == classes[yx as usize])
    }))
}

fn small_medial(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    let row = |w: u8, m: u8| &table.rows()[usize::from(table.cell(w, m) & 15)];
    let commute = |x: u8, y: u8| {
        let (xy, yx) = (table.cell(x, y), table.cell(y, x));
        xy == yx || (0..n).all(|w| row(w, xy) == row(w, yx))
    };
    (0..n).all(|x| (0..x).all(|y| commute(x, y)))
}
