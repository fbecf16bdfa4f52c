//! What must be said to declare a further field. Nothing has a default.

use num_bigint::BigUint;

use crate::{Control, Result, SmallTable, Structure};

pub(super) struct Definition {
    pub name: &'static str,
    pub meaning: &'static str,
    /// The name of the field whose value in the dual this one has, which is often its own.
    pub dual: &'static str,
    pub domain: Domain,
    pub cost: Cost,
    /// Starts at 1. Raise it when a correction changes any value, and catalogues will drop the
    /// values that they kept.
    pub version: u32,
    pub method: Method,
}

/// Where a field applies. Its methods are called for no other structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Semigroups,
    AlsoSemigroupoids,
}

/// How long a further field takes to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cost {
    /// A few microseconds at most for a small table. A query computes it before it tests tables.
    Cheap,
    /// A search. A query computes it last, for the entries that pass all its other tests.
    Costly,
}

/// A field's type, and how to compute it.
///
/// `general` takes any order, and must [`check`](Control::check) its control in any long loop.
/// `small` is an optional shortcut, which allocates nothing and cannot be interrupted.
pub(super) enum Method {
    Bool {
        general: fn(&Structure, &Control) -> Result<bool>,
        small: Option<fn(&SmallTable) -> bool>,
    },
    Number {
        general: fn(&Structure, &Control) -> Result<BigUint>,
        small: Option<fn(&SmallTable) -> u64>,
    },
    /// A number whose shortcut declines the tables that would take it too long.
    Count {
        general: fn(&Structure, &Control) -> Result<BigUint>,
        small: fn(&SmallTable) -> Option<u64>,
    },
}
