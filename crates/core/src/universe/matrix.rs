//! Square matrices over Z/nZ, finite fields, the capped semiring and the integers.

use super::cells::Width;
use super::{FiniteField, Universe, json_list, triples};
use crate::{Error, Result};

pub(super) enum Semiring {
    Modular(u64),
    Capped(u64),
    Field(FiniteField),
    /// Entries are `i64`, stored by their bits.
    Integers,
}

pub(super) struct Matrices {
    semiring: Semiring,
    dimension: usize,
    width: Width,
}

impl Matrices {
    /// The dimension, and any modulus, must be at least 1.
    pub fn new(semiring: Semiring, dimension: usize) -> Matrices {
        let largest = match semiring {
            Semiring::Modular(modulus) => modulus - 1,
            Semiring::Capped(threshold) => threshold,
            Semiring::Field(ref field) => u64::from(field.order()) - 1,
            Semiring::Integers => u64::MAX,
        };
        Matrices { semiring, dimension, width: Width::holding(largest) }
    }

    /// Takes the entries row after row. Those of a capped matrix must not be negative, and
    /// those over a field must be elements or their negatives.
    pub fn encode(&self, entries: impl Iterator<Item = i64>) -> Vec<u8> {
        self.width.encode(entries.map(|entry| match self.semiring {
            Semiring::Modular(modulus) => i128::from(entry).rem_euclid(modulus.into()) as u64,
            Semiring::Capped(threshold) => threshold.min(entry as u64),
            Semiring::Field(ref field) if entry < 0 => {
                field.multiply(field.characteristic() - 1, entry.unsigned_abs() as u32).into()
            }
            Semiring::Field(_) | Semiring::Integers => entry as u64,
        }))
    }

    fn dot(&self, terms: impl Iterator<Item = (u64, u64)>) -> Option<u64> {
        Some(match self.semiring {
            Semiring::Modular(modulus) if modulus <= 1 << 16 => {
                terms.map(|(a, b)| a * b).sum::<u64>() % modulus
            }
            Semiring::Modular(modulus) => terms.fold(0, |sum, (a, b)| {
                ((u128::from(sum) + u128::from(a) * u128::from(b)) % u128::from(modulus)) as u64
            }),
            Semiring::Capped(threshold) => terms
                .fold(0, |sum: u64, (a, b)| sum.saturating_add(a.saturating_mul(b)))
                .min(threshold),
            Semiring::Field(ref field) => terms
                .fold(0, |sum, (a, b)| field.add(sum, field.multiply(a as u32, b as u32)))
                .into(),
            Semiring::Integers => {
                let mut products = terms.map(|(a, b)| i128::from(a as i64) * i128::from(b as i64));
                i64::try_from(products.try_fold(0, i128::checked_add)?).ok()? as u64
            }
        })
    }
}

impl Universe for Matrices {
    fn element_size(&self) -> usize {
        self.dimension * self.dimension * self.width as usize
    }

    fn identity(&self) -> Option<Vec<u8>> {
        let n = self.dimension;
        Some(self.encode((0..n * n).map(|cell| i64::from(cell / n == cell % n))))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let n = self.dimension;
        let overflow = || {
            let cause =
                "an entry of a product needs more than 64 bits; the semigroup may be infinite";
            Error::Overflow(cause.to_owned())
        };
        let (mut a, mut b, mut ab) = (Vec::new(), Vec::new(), vec![0; n * n]);
        for (x, y, xy) in triples(self.element_size(), lefts, rights, products) {
            self.width.read(x, &mut a);
            self.width.read(y, &mut b);
            for (row, entries) in a.chunks_exact(n).zip(ab.chunks_exact_mut(n)) {
                for (j, entry) in entries.iter_mut().enumerate() {
                    let terms = row.iter().enumerate().map(|(k, &left)| (left, b[k * n + j]));
                    *entry = self.dot(terms).ok_or_else(overflow)?;
                }
            }
            self.width.write(&ab, xy);
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let number = |&entry: &u64| match self.semiring {
            Semiring::Integers => i128::from(entry as i64),
            _ => i128::from(entry),
        };
        let entries = self.width.decode(element);
        Ok(json_list(entries.chunks(self.dimension).map(|row| json_list(row.iter().map(number)))))
    }
}
