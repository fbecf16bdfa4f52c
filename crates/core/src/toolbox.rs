//! The first release's paths and signatures for what is in [`elements`], [`green`](crate::green),
//! [`preorder`](crate::preorder), [`presentation`](crate::presentation) and
//! [`subsemigroups`](mod@crate::subsemigroups).
//!
//! A [`Green`] that is passed in goes unused, since a semigroup keeps its own.

pub use crate::elements::{OmegaPowers, identity_element, zero_element};
use crate::green::Green;
pub use crate::green::{Block, blocks};
#[doc(hidden)]
pub use crate::preimages::Preimages;
pub use crate::preorder::{Preorder, Quotient};
pub use crate::presentation::confluent_presentation;
pub use crate::subsemigroups::{Subsemigroup, local_monoids, subsemigroups};
use crate::{Control, Element, Result, Semigroup, Structure, elements};

/// See [`elements::weak_inverses`].
pub fn weak_inverses(semigroup: &Semigroup, _green: &Green, s: Element) -> Vec<Element> {
    elements::weak_inverses(semigroup, s)
}

/// See [`elements::inverses`].
pub fn inverses(semigroup: &Semigroup, _green: &Green, s: Element) -> Vec<Element> {
    elements::inverses(semigroup, s)
}

/// See [`crate::subsemigroups::local_monoid`].
pub fn local_monoid(
    structure: &Structure,
    _green: &Green,
    e: Element,
    control: &Control,
) -> Result<Subsemigroup> {
    crate::subsemigroups::local_monoid(structure, e, control)
}

/// See [`crate::subsemigroups::group_radical`].
pub fn group_radical(
    semigroup: &Semigroup,
    _green: &Green,
    control: &Control,
) -> Result<Vec<Element>> {
    crate::subsemigroups::group_radical(semigroup, control)
}

impl Subsemigroup {
    /// See [`generated_by`](Self::generated_by).
    pub fn from_subset(
        parent: &Semigroup,
        _green: &Green,
        elements: Vec<Element>,
        control: &Control,
    ) -> Result<Subsemigroup> {
        Subsemigroup::generated_by(parent, elements, control)
    }
}
