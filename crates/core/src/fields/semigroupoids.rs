//! Stored invariants that are for semigroups alone, extended to semigroupoids as `groupoid` extends
//! `group`. They have names of their own because `regular` and the like also tell a query, and the
//! proof that its answer is complete, to leave semigroupoids out.
//!
//! None of these properties changes when a zero is adjoined, so the sink does no harm.

use super::idempotents::{
    closed_idempotents, is_block_group, is_inverse, is_regular, small_closed_idempotents,
};
use super::small::{Principal, count_classes};
use super::{Cost, Definition, Domain, Method};
use crate::green::Green;
use crate::invariants::sets::{Set, members};
use crate::{Control, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "regular_semigroupoid",
        meaning: "`regular`, for semigroupoids too: every x has a y with xyx = x",
        dual: "regular_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| Ok(is_regular(green(structure, control)?)),
            small: Some(|table| Principal::new(table).is_regular()),
        },
    },
    Definition {
        name: "inverse_semigroupoid",
        meaning: "`inverse`, for semigroupoids too: every x has just one y with xyx = x and yxy = y",
        dual: "inverse_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| Ok(is_inverse(green(structure, control)?)),
            small: Some(|table| Principal::new(table).is_inverse()),
        },
    },
    Definition {
        name: "orthodox_semigroupoid",
        meaning: "`orthodox`, for semigroupoids too: is regular, and products of idempotents are idempotent",
        dual: "orthodox_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: orthodox, small: Some(small_orthodox) },
    },
    Definition {
        name: "block_group_semigroupoid",
        meaning: "`block_group`, for semigroupoids too: no R-class or L-class holds two idempotents",
        dual: "block_group_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| Ok(is_block_group(green(structure, control)?)),
            small: Some(|table| Principal::new(table).is_block_group()),
        },
    },
    Definition {
        name: "aperiodic_semigroupoid",
        meaning: "`aperiodic`, for semigroupoids too: every subgroup is trivial",
        dual: "aperiodic_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: aperiodic, small: Some(small_aperiodic) },
    },
    Definition {
        name: "r_trivial_semigroupoid",
        meaning: "`r_trivial`, for semigroupoids too: every R-class has one element",
        dual: "l_trivial_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| is_trivial(structure, Green::r_count, control),
            small: Some(|table| are_distinct(table, &Principal::new(table).right)),
        },
    },
    Definition {
        name: "l_trivial_semigroupoid",
        meaning: "`l_trivial`, for semigroupoids too: every L-class has one element",
        dual: "r_trivial_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| is_trivial(structure, Green::l_count, control),
            small: Some(|table| are_distinct(table, &Principal::new(table).left)),
        },
    },
    Definition {
        name: "j_trivial_semigroupoid",
        meaning: "`j_trivial`, for semigroupoids too: every J-class has one element",
        dual: "j_trivial_semigroupoid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: |structure, control| is_trivial(structure, |it| it.d_classes().len(), control),
            small: Some(|table| are_distinct(table, &Principal::new(table).two_sided())),
        },
    },
];

fn green<'a>(structure: &'a Structure, control: &Control) -> Result<&'a Green> {
    structure.semigroup().green_within(control)
}

fn orthodox(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(is_regular(green(structure, control)?) && closed_idempotents(structure, control)?)
}

fn small_orthodox(table: &SmallTable) -> bool {
    Principal::new(table).is_regular() && small_closed_idempotents(table)
}

fn aperiodic(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(green(structure, control)?.d_classes().iter().all(|class| class.h_order == 1))
}

fn small_aperiodic(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    members(ideals.idempotents).all(|e| ideals.r_class(e) & ideals.l_class(e) == 1 << e)
}

fn is_trivial(
    structure: &Structure,
    count: fn(&Green) -> usize,
    control: &Control,
) -> Result<bool> {
    Ok(count(green(structure, control)?) == structure.semigroup().order())
}

fn are_distinct(table: &SmallTable, ideals: &[Set; 16]) -> bool {
    count_classes(ideals, (1 << table.order()) - 1) == table.order() as u64
}
