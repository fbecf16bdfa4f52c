//! Sets of at most sixteen small numbers.
#![allow(unsafe_code)]

/// A set of numbers below 16, one bit each.
pub(crate) type Set = u16;

#[inline(always)]
pub(crate) fn single(member: u8) -> Set {
    1 << (member & 15)
}

/// The numbers below `bound`, which is at most 16.
#[inline(always)]
pub(crate) fn below(bound: u8) -> Set {
    ((1u32 << bound) - 1) as Set
}

#[inline(always)]
pub(crate) fn has(set: Set, member: u8) -> bool {
    set & single(member) != 0
}

/// The members in increasing order.
#[inline(always)]
pub(crate) fn members(set: Set) -> Members {
    Members(set)
}

#[derive(Clone)]
pub(crate) struct Members(Set);

impl Iterator for Members {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        if self.0 == 0 {
            return None;
        }
        let least = self.0.trailing_zeros() as u8;
        self.0 &= self.0 - 1;
        Some(least)
    }
}

/// The numbers below `bound` that pass `test`.
#[inline]
pub(crate) fn select(bound: u8, mut test: impl FnMut(u8) -> bool) -> Set {
    (0..bound).fold(0, |set, x| set | Set::from(test(x)) << x)
}

/// The positions of the `sets` that meet `other`.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn meeting(sets: &[Set; 16], other: Set) -> Set {
    use std::arch::x86_64::*;
    // SAFETY: every x86-64 processor has SSE2, and the two unaligned loads cover `sets` exactly.
    unsafe {
        let (other, zero) = (_mm_set1_epi16(other as i16), _mm_setzero_si128());
        let halves = sets.as_ptr().cast::<__m128i>();
        let low = _mm_cmpeq_epi16(_mm_and_si128(_mm_loadu_si128(halves), other), zero);
        let high = _mm_cmpeq_epi16(_mm_and_si128(_mm_loadu_si128(halves.add(1)), other), zero);
        !(_mm_movemask_epi8(_mm_packs_epi16(low, high)) as Set)
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable_meeting as meeting;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(crate) fn portable_meeting(sets: &[Set; 16], other: Set) -> Set {
    select(16, |at| sets[usize::from(at)] & other != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_and_portable_paths_agree() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let sets = std::array::from_fn(|_| random.u16(..) & random.u16(..));
            let other = random.u16(..) & random.u16(..);
            assert_eq!(meeting(&sets, other), portable_meeting(&sets, other));
        }
    }
}
