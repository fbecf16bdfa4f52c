//! Exhaustive enumeration of semigroups and semigroupoids by order.
