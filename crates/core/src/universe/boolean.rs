//! Binary relations, as rows of bits.

use super::{Universe, json_list, multiply_words, triples};
use crate::Result;

pub(super) struct Relations {
    pub dimension: usize,
}

impl Relations {
    fn row_size(&self) -> usize {
        self.dimension.div_ceil(8).max(1)
    }

    pub fn encode(&self, entry: impl Fn(usize, usize) -> bool) -> Vec<u8> {
        let mut bytes = vec![0; self.element_size()];
        for i in 0..self.dimension {
            for j in 0..self.dimension {
                bytes[i * self.row_size() + j / 8] |= u8::from(entry(i, j)) << (j % 8);
            }
        }
        bytes
    }
}

/// Column k of x times row k of y is an outer product, which one multiplication makes.
fn product_in_a_word(x: u64, y: u64) -> u64 {
    const FIRST_COLUMN: u64 = u64::MAX / 255;
    (0..8).fold(0, |xy, k| xy | ((x >> k & FIRST_COLUMN) * (y >> (8 * k) & 255)))
}

impl Universe for Relations {
    fn element_size(&self) -> usize {
        self.dimension.max(8) * self.row_size()
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(self.encode(|i, j| i == j))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        if self.dimension <= 8 {
            multiply_words(lefts, rights, products, product_in_a_word);
            return Ok(());
        }
        let size = self.row_size();
        products.fill(0);
        for (x, y, xy) in triples(self.element_size(), lefts, rights, products) {
            for (x_row, xy_row) in x.chunks_exact(size).zip(xy.chunks_exact_mut(size)) {
                for (rows, mut bits) in y.chunks(8 * size).zip(x_row.iter().copied()) {
                    while bits != 0 {
                        let y_row = rows.iter().skip(bits.trailing_zeros() as usize * size);
                        xy_row.iter_mut().zip(y_row).for_each(|(sum, term)| *sum |= term);
                        bits &= bits - 1;
                    }
                }
            }
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let row = |row: &[u8]| json_list((0..self.dimension).map(|j| row[j / 8] >> (j % 8) & 1));
        Ok(json_list(element.chunks_exact(self.row_size()).take(self.dimension).map(row)))
    }
}
