//! The finer structure of a finite semigroup, computed from its Cayley graphs (Froidure and Pin,
//! *Algorithms for computing finite semigroups*, §5 and §6, and Pin's tutorial on it).

mod blocks;
mod inverses;
mod local;
mod powers;
mod preorder;
mod presentation;
mod radical;
mod subsemigroups;

pub use blocks::{Block, blocks};
pub use inverses::{inverses, weak_inverses};
pub use local::{local_monoid, local_monoids, local_monoids_of_small};
pub use powers::OmegaPowers;
pub use preorder::{Preimages, Preorder, Quotient};
pub use presentation::confluent_presentation;
pub use radical::group_radical;
pub use subsemigroups::{Subsemigroup, subsemigroups};

use crate::{Element, Semigroup};

/// The identity element, if there is one. O(|A||S|).
pub fn identity_element(semigroup: &Semigroup) -> Option<Element> {
    let fixes = |row: &[Element]| row == semigroup.generators();
    semigroup
        .elements()
        .find(|&e| fixes(semigroup.right().row(e)) && fixes(semigroup.left().row(e)))
}

/// The zero, if there is one. O(|A||S|).
pub fn zero_element(semigroup: &Semigroup) -> Option<Element> {
    let products = |z| semigroup.right().row(z).iter().chain(semigroup.left().row(z));
    semigroup.elements().find(|&z| products(z).all(|&product| product == z))
}
