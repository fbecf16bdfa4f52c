//! Whole rows of a small table at once, by byte shuffles. Each function gives `None` where the
//! processor has no such instruction.

#![allow(unsafe_code)]

type Rows = [[u8; 16]; 16];

macro_rules! when_supported {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub(super) fn $name($($argument: $type),*) -> Option<$result> {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("ssse3") {
                // SAFETY: the processor has just been found to support SSSE3.
                return Some(unsafe { ssse3::$name($($argument),*) });
            }
            let _ = ($($argument,)*);
            None
        }
    )*};
}

when_supported! {
    /// Whether the row of ab is the row of a read through the row of b, for all a and b.
    fn is_associative(rows: &Rows, order: usize) -> bool;
    /// The last label must be 15.
    fn relabelled(rows: &Rows, order: usize, labels: &[u8; 16]) -> Rows;
    fn transposed(rows: &Rows) -> Rows;
}

#[cfg(target_arch = "x86_64")]
mod ssse3 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::Rows;

    #[target_feature(enable = "ssse3")]
    pub(super) fn is_associative(rows: &Rows, order: usize) -> bool {
        rows[..order].iter().all(|row| {
            let mut equal = _mm_set1_epi8(-1);
            for (&ab, &b_row) in row.iter().zip(&rows[..order]) {
                let a_bc = _mm_shuffle_epi8(cast(*row), cast(b_row));
                equal =
                    _mm_and_si128(equal, _mm_cmpeq_epi8(cast(rows[usize::from(ab & 15)]), a_bc));
            }
            _mm_movemask_epi8(equal) == 0xffff
        })
    }

    #[target_feature(enable = "ssse3")]
    pub(super) fn relabelled(rows: &Rows, order: usize, labels: &[u8; 16]) -> Rows {
        let mut preimages = [15u8; 16];
        for (x, &label) in (0..).zip(&labels[..order]) {
            preimages[usize::from(label & 15)] = x;
        }
        let mut image = [[15; 16]; 16];
        for (new_row, &x) in image.iter_mut().zip(&preimages[..order]) {
            let cells = _mm_shuffle_epi8(cast(rows[usize::from(x & 15)]), cast(preimages));
            *new_row =
                cast(_mm_and_si128(_mm_shuffle_epi8(cast(*labels), cells), _mm_set1_epi8(15)));
        }
        image
    }

    /// Four perfect shuffles of the 256 cells exchange the two halves of their index.
    #[target_feature(enable = "ssse3")]
    pub(super) fn transposed(rows: &Rows) -> Rows {
        let mut rows: [__m128i; 16] = cast(*rows);
        for _ in 0..4 {
            let old = rows;
            for i in 0..8 {
                rows[2 * i] = _mm_unpacklo_epi8(old[i], old[i + 8]);
                rows[2 * i + 1] = _mm_unpackhi_epi8(old[i], old[i + 8]);
            }
        }
        cast(rows)
    }
}
