//! Fields that follow from Green's relations and the order on the D-classes.

use num_bigint::BigUint;

use super::idempotents::{closed_idempotents, small_closed_idempotents};
use super::large::{is_sink, sinks};
use super::small::{Principal, count_classes};
use super::{Cost, Definition, Domain, Method};
use crate::green::DClass;
use crate::invariants::sets::{Set, at, members};
use crate::{Control, Element, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "left_simple",
        meaning: "has one L-class",
        dual: "right_simple",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: left_simple, small: Some(small_left_simple) },
    },
    Definition {
        name: "right_simple",
        meaning: "has one R-class",
        dual: "left_simple",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: right_simple,
            small: Some(|table| small_left_simple(&table.transposed())),
        },
    },
    Definition {
        name: "rectangular_band",
        meaning: "xyx = x for all x and y",
        dual: "rectangular_band",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: rectangular_band, small: Some(small_rectangular_band) },
    },
    Definition {
        name: "rectangular_group",
        meaning: "is simple and orthodox",
        dual: "rectangular_group",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: rectangular_group, small: Some(small_rectangular_group) },
    },
    Definition {
        name: "archimedean",
        meaning: "for all x and y, a power of x lies in the ideal of y",
        dual: "archimedean",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: archimedean, small: Some(small_archimedean) },
    },
    Definition {
        name: "locally_trivial",
        meaning: "exe = e for every idempotent e and every x",
        dual: "locally_trivial",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: locally_trivial, small: Some(small_locally_trivial) },
    },
    Definition {
        name: "cryptic",
        meaning: "H is a congruence",
        dual: "cryptic",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: cryptic, small: Some(small_cryptic) },
    },
    Definition {
        name: "d_chain_length",
        meaning: "the number of steps in a longest chain of D-classes",
        dual: "d_chain_length",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: d_chain_length, small: Some(small_d_chain_length) },
    },
    Definition {
        name: "maximal_d_classes",
        meaning: "the number of D-classes that lie below no other",
        dual: "maximal_d_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: maximal_d_classes, small: Some(small_maximal_d_classes) },
    },
];

fn left_simple(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(structure.semigroup().green_within(control)?.l_count() == 1)
}

fn right_simple(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(structure.semigroup().green_within(control)?.r_count() == 1)
}

fn small_left_simple(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    members(ideals.all).all(|x| at(&ideals.left, x) == ideals.all)
}

fn rectangular_band(structure: &Structure, control: &Control) -> Result<bool> {
    let classes = structure.semigroup().green_within(control)?.d_classes();
    Ok(matches!(classes, [DClass { h_order: 1, .. }]))
}

fn small_rectangular_band(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    (0..n).all(|x| (0..n).all(|y| table.cell(table.cell(x, y), x) == x))
}

fn rectangular_group(structure: &Structure, control: &Control) -> Result<bool> {
    let classes = structure.semigroup().green_within(control)?.d_classes();
    Ok(classes.len() == 1 && closed_idempotents(structure, control)?)
}

fn small_rectangular_group(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    ideals.minimal_ideal() == ideals.all && small_closed_idempotents(table)
}

/// In a finite semigroup, this says that every idempotent lies in the minimal ideal.
fn archimedean(structure: &Structure, control: &Control) -> Result<bool> {
    let classes = structure.semigroup().green_within(control)?.d_classes();
    Ok(classes.iter().filter(|class| class.is_regular()).count() == 1)
}

fn small_archimedean(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    ideals.idempotents & !ideals.minimal_ideal() == 0
}

/// eSe holds the group at e, and an idempotent of each regular D-class below it.
fn locally_trivial(structure: &Structure, control: &Control) -> Result<bool> {
    let order = structure.semigroup().d_order(control)?;
    let classes = structure.semigroup().green().d_classes();
    let mut is_below_idempotent = vec![false; classes.len()];
    for &d in order.top_down() {
        let (class, is_below) = (&classes[d as usize], is_below_idempotent[d as usize]);
        let is_regular = class.is_regular() && !is_sink(structure, class.representative);
        if is_regular && (is_below || class.h_order > 1) {
            return Ok(false);
        }
        for &lower in order.steps(d) {
            is_below_idempotent[lower as usize] |= is_below || is_regular;
        }
    }
    Ok(true)
}

fn small_locally_trivial(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    (0..n).filter(|&e| table.cell(e, e) == e).all(|e| {
        (0..n).all(|x| [e, SmallTable::UNDEFINED].contains(&table.cell(table.cell(e, x), e)))
    })
}

/// Each generator must take all of an H-class into one H-class, on either side. O(|A||S|).
fn cryptic(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    let mut firsts: Vec<Option<Element>> = vec![None; green.h_count()];
    let are_related = |(&x, &y): (&Element, &Element)| {
        green.r_class(x) == green.r_class(y) && green.l_class(x) == green.l_class(y)
    };
    for x in semigroup.elements() {
        pacer.step(2 * semigroup.generators().len())?;
        let first = *firsts[green.h_class(x) as usize].get_or_insert(x);
        for graph in [semigroup.right(), semigroup.left()] {
            if first != x && !graph.row(x).iter().zip(graph.row(first)).all(are_related) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn small_cryptic(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    let are_related = |x: u8, y: u8| {
        at(&ideals.right, x) == at(&ideals.right, y) && at(&ideals.left, x) == at(&ideals.left, y)
    };
    members(ideals.all).all(|x| {
        let first = (ideals.r_class(x) & ideals.l_class(x)).trailing_zeros() as u8;
        first == x
            || members(ideals.all).all(|s| {
                are_related(table.cell(x, s), table.cell(first, s))
                    && are_related(table.cell(s, x), table.cell(s, first))
            })
    })
}

/// Every longest chain ends in the minimal ideal, which in a semigroupoid is the sink.
fn d_chain_length(structure: &Structure, control: &Control) -> Result<BigUint> {
    let depths = structure.semigroup().d_order(control)?.depths();
    let bottom = structure.semigroup().green().minimal_ideal();
    Ok((depths[bottom as usize] as usize - sinks(structure)).into())
}

fn small_d_chain_length(table: &SmallTable) -> u64 {
    let ideals = Principal::new(table);
    let below = ideals.strictly_below();
    let step = |&set: &Set| Some(members(set).fold(0, |lower, x| lower | at(&below, x)));
    // The bound only matters for a table that is not associative.
    std::iter::successors(step(&ideals.all), step).take(16).take_while(|&set| set != 0).count()
        as u64
}

fn maximal_d_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    let depths = structure.semigroup().d_order(control)?.depths();
    Ok(depths.into_iter().filter(|&depth| depth == 0).count().into())
}

fn small_maximal_d_classes(table: &SmallTable) -> u64 {
    let ideals = Principal::new(table);
    let below = ideals.strictly_below();
    let maximal = below.iter().fold(ideals.all, |maximal, lower| maximal & !lower);
    count_classes(&ideals.two_sided(), maximal)
}
