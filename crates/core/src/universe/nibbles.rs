//! Maps on sixteen points, packed four bits to a point in one machine word.

#![allow(unsafe_code)]

use super::multiply_words;

pub(super) const POINTS: usize = 16;

/// Composes maps pairwise, by byte shuffles where the processor has them.
pub(super) fn compose(lefts: &[u8], rights: &[u8], products: &mut [u8]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("ssse3") {
        // SAFETY: the processor has just been found to support SSSE3.
        return unsafe { compose_by_shuffle(lefts, rights, products) };
    }
    compose_portably(lefts, rights, products);
}

fn compose_portably(lefts: &[u8], rights: &[u8], products: &mut [u8]) {
    multiply_words(lefts, rights, products, |x, y| {
        let image = |map: u64, point: u64| map >> (4 * point) & 15;
        (0..16).fold(0, |xy, point| xy | image(y, image(x, point)) << (4 * point))
    });
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "ssse3")]
fn compose_by_shuffle(lefts: &[u8], rights: &[u8], products: &mut [u8]) {
    use std::arch::x86_64::*;
    let unpack = |map: u64| {
        let pairs = _mm_cvtsi64_si128(map as i64);
        _mm_and_si128(_mm_unpacklo_epi8(pairs, _mm_srli_epi16::<4>(pairs)), _mm_set1_epi8(15))
    };
    multiply_words(lefts, rights, products, |x, y| {
        let images = _mm_shuffle_epi8(unpack(y), unpack(x));
        let pairs = _mm_maddubs_epi16(images, _mm_set1_epi16(0x1001));
        _mm_cvtsi128_si64(_mm_packus_epi16(pairs, pairs)) as u64
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_fast_and_portable_products_agree() {
        let mut random = fastrand::Rng::with_seed(1);
        let [lefts, rights] = [(); 2].map(|()| [(); 8000].map(|()| random.u8(..)));
        let (mut fast, mut portable) = ([0; 8000], [1; 8000]);
        super::compose(&lefts, &rights, &mut fast);
        super::compose_portably(&lefts, &rights, &mut portable);
        assert_eq!(fast, portable);
    }
}
