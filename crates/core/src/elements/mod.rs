//! Single elements of a semigroup: the identity, the zero, powers and inverses.

mod inverses;
mod powers;

pub use inverses::{inverses, weak_inverses};
pub use powers::OmegaPowers;

use crate::{Element, Error, Result, Semigroup};

pub(crate) fn check_elements(order: usize, elements: &[Element]) -> Result<()> {
    if elements.iter().any(|&x| x as usize >= order) {
        return Err(Error::Invalid("an element is not one of the semigroup".to_owned()));
    }
    Ok(())
}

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
