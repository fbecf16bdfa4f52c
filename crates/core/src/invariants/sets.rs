//! Sets of elements of a small table, as bit masks.

/// A set of elements. The top bit stands for "undefined".
pub(crate) type Set = u16;

#[inline]
pub(crate) fn members(mut set: Set) -> impl Iterator<Item = u8> + Clone {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as u8);
        set &= set.wrapping_sub(1);
        first
    })
}

#[inline]
pub(crate) fn collect(elements: impl Iterator<Item = u8>) -> Set {
    elements.fold(0, |set, x| set | 1 << (x & 15))
}

#[inline]
pub(crate) fn at(sets: &[Set; 16], x: u8) -> Set {
    sets[usize::from(x & 15)]
}

/// The elements whose set is the same as that of `x`.
#[inline]
pub(crate) fn class_of(sets: &[Set; 16], x: u8) -> Set {
    (0..16).fold(0, |class, y| class | Set::from(sets[y] == at(sets, x)) << y)
}
