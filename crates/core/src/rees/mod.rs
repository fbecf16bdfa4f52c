//! Rees matrix semigroups, and the principal factors of any semigroup in that form.
//!
//! An element (i, g, λ) lies in *row* i and *column* λ of the egg-box. The sandwich matrix P is
//! indexed the other way round: (i, g, λ)(j, h, μ) = (i, g·P\[λ\]\[j\]·h, μ). See Howie,
//! *Fundamentals of semigroup theory*.

mod canonical;
mod form;
mod graham;
mod group;
mod schutzenberger;
mod semigroup;
mod universe;

pub use form::ReesForm;
pub(crate) use group::Group;
pub use schutzenberger::SchutzenbergerGroup;
pub use semigroup::{Coordinates, ReesSemigroup};
pub(crate) use universe::generated;
