//! What the fields' general methods share.

use crate::{Element, Kind, Pacer, Result, Semigroup, Structure};

/// The number of elements of the structure's semigroup that are not its own.
pub(super) fn sinks(structure: &Structure) -> usize {
    usize::from(structure.kind() == Kind::Semigroupoid)
}

/// Whether `x` stands for the undefined products.
#[inline]
pub(super) fn is_sink(structure: &Structure, x: Element) -> bool {
    x as usize == structure.order()
}

/// The product xy, counting the work, which grows with the length of the word of `x`.
#[inline]
pub(super) fn product(
    semigroup: &Semigroup,
    x: Element,
    y: Element,
    pacer: &mut Pacer,
) -> Result<Element> {
    if semigroup.held_table().is_some() {
        return pacer.step(1).map(|()| semigroup.product(x, y));
    }
    let times =
        |(z, length), letter: u32| (semigroup.left().target(z, letter as usize), length + 1);
    let (xy, length) = semigroup.letters_backwards(x).fold((y, 0), times);
    pacer.step(length).map(|()| xy)
}
