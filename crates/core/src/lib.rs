//! The mathematics of finite semigroups and semigroupoids.
//!
//! A [`Description`] is a structure as someone gave it. Built and checked, it becomes a
//! [`Structure`], from which come the [canonical form](canonical), the [`Id`] and the
//! [invariants].
//!
//! Products read left to right, and elements are numbered from 0. Only messages count from 1.
//! Nothing here touches a file, a database or a terminal.
//!
//! A function that returns no [`Result`] trusts its arguments: the number of an element, letter or
//! class must be in range, and a [`Green`](green::Green) must go with the semigroup that it was
//! made from. Otherwise it may panic, or return something meaningless.

mod associativity;
mod closure;
mod control;
mod error;
mod id;
mod preimages;
mod semigroup;
mod small;
mod structure;
mod table;
mod union_find;

pub mod build;
pub mod canonical;
pub mod congruences;
pub mod description;
pub mod division;
pub mod elements;
pub mod families;
pub mod fields;
pub mod froidure_pin;
pub mod green;
pub mod ideals;
pub mod identities;
pub mod invariants;
pub mod morphism;
pub mod names;
pub mod preorder;
pub mod presentation;
pub mod rees;
pub mod semigroupoid;
pub mod sentences;
#[doc(hidden)]
pub mod spelling;
pub mod subsemigroups;
pub mod toolbox;
pub mod universe;

#[doc(hidden)]
pub use control::Pacer;
pub use control::{Control, Progress};
pub use description::Description;
/// The first release's name for [`within_limits`].
pub use error::within_limits as affordable;
pub use error::{Error, Result, within_limits};
pub use id::{Id, IdPrefix, Kind};
#[doc(hidden)]
pub use preimages::Preimages;
pub use semigroup::{CayleyGraph, Semigroup};
pub use small::SmallTable;
pub use structure::Structure;
pub use table::Table;
#[doc(hidden)]
pub use union_find::UnionFind;

/// An element of a finite structure, by its number from 0.
pub type Element = u32;

/// A word in the generators, each letter being a generator's number from 0.
pub type Word = Vec<u32>;
