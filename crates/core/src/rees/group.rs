//! Arithmetic in a base that is a group.

use crate::elements::identity_element;
use crate::{Element, Error, Result, Semigroup};

/// A group with its identity and inverses at hand.
pub(crate) struct Group<'a> {
    semigroup: &'a Semigroup,
    pub(crate) identity: Element,
    inverses: Vec<Element>,
}

impl<'a> Group<'a> {
    /// Fails unless `semigroup` is a group. O(|A||S|).
    pub(crate) fn new(semigroup: &'a Semigroup) -> Result<Group<'a>> {
        let not_a_group =
            || Error::Invalid("the base of the Rees matrix is not a group".to_owned());
        let right = semigroup.right();
        let identity = identity_element(semigroup).ok_or_else(not_a_group)?;
        let mut inverse_rows = Vec::new();
        for letter in 0..right.letters() {
            let inverse = semigroup.elements().find(|&x| right.target(x, letter) == identity);
            inverse_rows.push(semigroup.row(inverse.ok_or_else(not_a_group)?));
        }
        let mut inverses = vec![identity; semigroup.order()];
        for &x in semigroup.shortlex() {
            let (prefix, letter) = semigroup.split_last(x);
            let rest = prefix.map_or(identity, |prefix| inverses[prefix as usize]);
            inverses[x as usize] = inverse_rows[letter][rest as usize];
        }
        Ok(Group { semigroup, identity, inverses })
    }

    pub(crate) fn inverse(&self, g: Element) -> Element {
        self.inverses[g as usize]
    }

    pub(crate) fn product(&self, g: Element, h: Element) -> Element {
        self.semigroup.product(g, h)
    }
}
