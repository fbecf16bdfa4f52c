//! Fields that depend on the congruences.

use num_bigint::BigUint;

use super::{Cost, Definition, Domain, Method};
use crate::congruences::{self, Side, small};
use crate::{Control, Result, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "congruence_free",
        meaning: "there is no congruence but equality and the universal one",
        dual: "congruence_free",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: congruences::is_congruence_free,
            small: Some(small::is_congruence_free),
        },
    },
    Definition {
        name: "subdirectly_irreducible",
        meaning: "the congruences other than equality have a least member",
        dual: "subdirectly_irreducible",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: congruences::is_subdirectly_irreducible,
            small: Some(small::is_subdirectly_irreducible),
        },
    },
    Definition {
        name: "fundamental",
        meaning: "no congruence but equality lies inside H",
        dual: "fundamental",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: congruences::is_fundamental,
            small: Some(small::is_fundamental),
        },
    },
    Definition {
        name: "congruences",
        meaning: "the number of two-sided congruences",
        dual: "congruences",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Count {
            general: |structure, control| count(structure, Side::TwoSided, control),
            small: |table| small::count(table, Side::TwoSided),
        },
    },
    Definition {
        name: "left_congruences",
        meaning: "the number of equivalences in which x ~ y implies sx ~ sy",
        dual: "right_congruences",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Count {
            general: |structure, control| count(structure, Side::Left, control),
            small: |table| small::count(table, Side::Left),
        },
    },
    Definition {
        name: "right_congruences",
        meaning: "the number of equivalences in which x ~ y implies xs ~ ys",
        dual: "left_congruences",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Count {
            general: |structure, control| count(structure, Side::Right, control),
            small: |table| small::count(table, Side::Right),
        },
    },
];

fn count(structure: &Structure, side: Side, control: &Control) -> Result<BigUint> {
    congruences::count(structure, side, None, control)
}
