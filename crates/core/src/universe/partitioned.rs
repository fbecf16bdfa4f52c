//! Partitioned binary relations: digraphs on the points 1 to n and -1 to -n.

use super::cells::Width;
use super::{Universe, json_list, triples};
use crate::Result;

/// An element lists, for 1 to n and then -1 to -n, the bit mask of the points that it leads to.
pub(super) struct PartitionedRelations {
    degree: usize,
    width: Width,
}

fn bits(mask: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl PartitionedRelations {
    pub const MAX_DEGREE: usize = 32;

    /// The degree must be from 1 to `MAX_DEGREE`.
    pub fn new(degree: usize) -> Self {
        PartitionedRelations { degree, width: Width::holding(u64::MAX >> (64 - 2 * degree)) }
    }

    /// Takes the neighbours of 1 to n and of -1 to -n.
    pub fn encode(&self, halves: &[Vec<Vec<i64>>; 2]) -> Result<Vec<u8>, String> {
        let n = self.degree;
        if halves[1].len() != n {
            let other = halves[1].len();
            return Err(format!(
                "has {n} lists for positive points, but {other} for negative ones"
            ));
        }
        let add = |mask: u64, &point: &i64| match point.unsigned_abs() {
            size if size == 0 || size > n as u64 => {
                Err(format!("has the point {point}, but points are 1 to {n} and -1 to -{n}"))
            }
            size => Ok(mask | 1 << (size - 1 + if point < 0 { n as u64 } else { 0 })),
        };
        let masks = halves.iter().flatten().map(|points| points.iter().try_fold(0, add));
        Ok(self.width.encode(masks.collect::<Result<Vec<_>, _>>()?))
    }

    /// Where the paths end that start with `edges` of one factor, and take the two in turn.
    fn ends(&self, factors: [&[u64]; 2], mut side: usize, mut edges: u64) -> u64 {
        let n = self.degree;
        let upper = u64::MAX >> (64 - n);
        // The middle row is the lower one of the first factor, and the upper one of the second.
        let (outer, mut crossed, mut ends) = ([upper, upper << n], [0; 2], 0);
        while edges != 0 {
            ends |= edges & outer[side];
            let middle = edges & !outer[side] & !crossed[side];
            crossed[side] |= middle;
            side = 1 - side;
            edges = bits(middle).fold(0, |all, point| all | factors[side][(point + n) % (2 * n)]);
        }
        ends
    }
}

impl Universe for PartitionedRelations {
    fn element_size(&self) -> usize {
        2 * self.degree * self.width as usize
    }

    fn identity(&self) -> Option<Vec<u8>> {
        let n = self.degree;
        Some(self.width.encode((0..2 * n).map(|point| 1 << ((point + n) % (2 * n)))))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let (mut a, mut b, mut ab) = (Vec::new(), Vec::new(), vec![0; 2 * self.degree]);
        for (x, y, xy) in triples(self.element_size(), lefts, rights, products) {
            self.width.read(x, &mut a);
            self.width.read(y, &mut b);
            let factors = [&a[..], &b[..]];
            for (point, ends) in ab.iter_mut().enumerate() {
                let side = point / self.degree;
                *ends = self.ends(factors, side, factors[side][point]);
            }
            self.width.write(&ab, xy);
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let n = self.degree as i64;
        let name = |bit: usize| if (bit as i64) < n { bit as i64 + 1 } else { n - 1 - bit as i64 };
        let half = |masks: &[u64]| json_list(masks.iter().map(|&it| json_list(bits(it).map(name))));
        Ok(json_list(self.width.decode(element).chunks(self.degree).map(half)))
    }
}
