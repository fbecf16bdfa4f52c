//! Two-sided, left and right congruences: single ones, all of them, and their lattice.
//!
//! ```
//! use semicat_core::congruences::{self, Congruence, Side};
//! use semicat_core::{Control, Structure, Table};
//!
//! let control = Control::default();
//! let table = Table::from_fn(6, |a, b| Some((a + b) % 6))?;
//! let group = Structure::from_table(&table, &control)?;
//! assert_eq!(congruences::count(&group, Side::TwoSided, None, &control)?, 4u8.into());
//!
//! let parity = Congruence::generated_by(&group, Side::TwoSided, &[[0, 2]], &control)?;
//! assert_eq!(parity.classes(), [[0, 2, 4], [1, 3, 5]]);
//! assert_eq!(parity.quotient(&group, &control)?.order(), 2);
//! # Ok::<(), semicat_core::Error>(())
//! ```
//!
//! In a semigroupoid, related arrows must have the same products defined, on the side or sides in
//! question. So the two-sided congruences are the kernels of the strict homomorphisms, and the
//! greatest of them need not be universal.
//!
//! All of it works on the Cayley graphs, seen as one set with some maps on it.

mod action;
mod congruence;
mod decompose;
mod direct;
mod enumerate;
mod extend;
mod extremal;
mod inner;
mod joins;
mod lattice;
mod layers;
mod low_index;
mod refine;
pub(crate) mod small;
mod tally;

pub use congruence::Congruence;
pub use decompose::{Component, semilattice_components, subdirect_factors, subdirect_quotients};
pub use direct::direct_factors;
pub use enumerate::{all, count, for_each};
pub use extremal::{
    is_congruence_free, is_fundamental, is_subdirectly_irreducible, maximal, minimal, principal,
};
pub use lattice::covers;

/// The multiplications that an equivalence must survive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// Those on both sides.
    #[default]
    TwoSided,
    /// If x ~ y, then sx ~ sy.
    Left,
    /// If x ~ y, then xs ~ ys.
    Right,
}

impl Side {
    /// `two-sided`, `left` or `right`.
    pub fn name(self) -> &'static str {
        match self {
            Side::TwoSided => "two-sided",
            Side::Left => "left",
            Side::Right => "right",
        }
    }
}

/// Marks a place that holds no element or class yet.
const NONE: u32 = u32::MAX;
