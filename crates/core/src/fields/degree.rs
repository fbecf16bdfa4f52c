//! The least degree of a faithful representation by transformations.

use std::time::Duration;

use num_bigint::BigUint;

use super::{Cost, Definition, Domain, Method};
use crate::semigroupoid::represent;
use crate::{Control, Error, Result, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "min_degree",
        meaning: "the least n for which it embeds in T(n), whose maps act on the right",
        dual: "min_left_degree",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Number { general: min_degree, small: None },
    },
    Definition {
        name: "min_left_degree",
        meaning: "the same for maps that act on the left: the `min_degree` of the dual",
        dual: "min_degree",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Costly,
        version: 1,
        method: Method::Number {
            general: |structure, control| min_degree(&structure.dual_within(control)?, control),
            small: None,
        },
    },
];

/// Only the caller's time limit ends the search, and a degree that is not proved least is no value.
fn min_degree(structure: &Structure, control: &Control) -> Result<BigUint> {
    let found = represent(structure, None, &control.clone().with_budget(Duration::MAX))?;
    if found.is_minimal() { Ok(found.states().into()) } else { Err(Error::OutOfTime) }
}
