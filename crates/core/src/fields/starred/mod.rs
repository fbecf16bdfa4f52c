//! Fountain's starred relations, and the classes of semigroups that they define.
//!
//! a R* b when, for all x and y in S¹, xa = ya exactly if xb = yb, and L* is its dual. H* is their
//! meet and D* their join. a J* b when they lie in the same ideals that are unions of D*-classes.
//! In a semigroupoid, related arrows are also defined with the same x.

mod large;
mod small;

use super::{Cost, Definition, Domain, Method};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "abundant",
        meaning: "each L*-class and each R*-class holds an idempotent",
        dual: "abundant",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: large::abundant, small: Some(small::abundant) },
    },
    Definition {
        name: "adequate",
        meaning: "is abundant, and its idempotents commute",
        dual: "adequate",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: large::adequate, small: Some(small::adequate) },
    },
    Definition {
        name: "left_ample",
        meaning: "each R*-class holds an idempotent x⁺, idempotents commute, and xe = (xe)⁺x",
        dual: "right_ample",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: large::left_ample, small: Some(small::left_ample) },
    },
    Definition {
        name: "right_ample",
        meaning: "each L*-class holds an idempotent x*, idempotents commute, and ex = x(ex)*",
        dual: "left_ample",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: large::right_ample,
            small: Some(|table| small::left_ample(&table.transposed())),
        },
    },
    Definition {
        name: "ample",
        meaning: "is left ample and right ample",
        dual: "ample",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: large::ample,
            small: Some(|table| small::left_ample(table) && small::left_ample(&table.transposed())),
        },
    },
    Definition {
        name: "r_star_classes",
        meaning: "the number of R*-classes (a R* b when xa = ya just if xb = yb, for x and y in S¹)",
        dual: "l_star_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: large::r_classes, small: Some(small::r_classes) },
    },
    Definition {
        name: "l_star_classes",
        meaning: "the number of L*-classes (a L* b when ax = ay just if bx = by, for x and y in S¹)",
        dual: "r_star_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number {
            general: large::l_classes,
            small: Some(|table| small::r_classes(&table.transposed())),
        },
    },
    Definition {
        name: "h_star_classes",
        meaning: "the number of H*-classes (both R*- and L*-related)",
        dual: "h_star_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: large::h_classes, small: Some(small::h_classes) },
    },
    Definition {
        name: "d_star_classes",
        meaning: "the number of classes of D*, the join of R* and L*",
        dual: "d_star_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: large::d_classes, small: Some(small::d_classes) },
    },
    Definition {
        name: "j_star_classes",
        meaning: "the number of J*-classes (in the same ideals that are unions of D*-classes)",
        dual: "j_star_classes",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: large::j_classes, small: Some(small::j_classes) },
    },
];
