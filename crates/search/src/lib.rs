//! Exhaustive enumeration of semigroups and semigroupoids by order.
//!
//! A [`Problem`] says what is wanted, and its [`Plan`] cuts the search into units. Running a unit
//! hands each class [`Found`] to the caller, once, and keeps none of them.
//!
//! ```
//! use semicat_core::{Control, Kind};
//! use semicat_search::{Plan, Problem};
//!
//! let control = Control::default();
//! let mut problem = Problem::new(Kind::Semigroup, 5);
//! problem.restriction.monoid = true;
//! assert_eq!(Plan::new(&problem, &control)?.count(&control)?.isomorphism, 228);
//! # Ok::<(), semicat_core::Error>(())
//! ```

mod bits;
mod clauses;
mod diagonal;
mod estimate;
mod found;
mod grid;
mod partitions;
mod plan;
mod problem;
mod properties;
mod split;
mod symmetry;
mod typing;
mod walker;
mod words;

pub mod arrow_types;
pub mod nilpotent;
pub mod smallsemi;

pub use estimate::Estimate;
pub use found::{Counts, Found, Tally};
pub use plan::Plan;
pub use problem::{PartialTable, Problem, Restriction};
pub use walker::Sink;
