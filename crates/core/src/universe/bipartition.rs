//! Partitions of the points 1 to n and -1 to -n.

use super::cells::Width;
use super::{Universe, json_list, triples};
use crate::Result;

/// An element lists the block of each point, with blocks numbered as they first appear.
pub(super) struct Bipartitions {
    degree: usize,
    width: Width,
}

/// Renumbers blocks as they first appear. `numbers` needs a place for each block.
fn normalise(blocks: &mut [u64], numbers: &mut [u64]) {
    numbers.fill(u64::MAX);
    let mut next = 0;
    for block in blocks {
        let number = &mut numbers[*block as usize];
        *number = next.min(*number);
        next += u64::from(*number == next);
        *block = *number;
    }
}

impl Bipartitions {
    /// The degree must be at least 1.
    pub fn new(degree: usize) -> Self {
        Bipartitions { degree, width: Width::holding(2 * degree as u64 - 1) }
    }

    /// Takes a number below 2n for the block of each of 1 to n, then -1 to -n.
    pub fn encode(&self, mut blocks: Vec<u64>) -> Vec<u8> {
        normalise(&mut blocks, &mut vec![0; 2 * self.degree]);
        self.width.encode(blocks)
    }
}

impl Universe for Bipartitions {
    fn element_size(&self) -> usize {
        2 * self.degree * self.width as usize
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(self.encode((0..self.degree as u64).chain(0..self.degree as u64).collect()))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let n = self.degree;
        let (mut upper, mut lower, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        let (mut fused, mut numbers) = (crate::UnionFind::new(0), vec![0; 4 * n]);
        let separate = crate::UnionFind::new(4 * n);
        for (x, y, xy) in triples(self.element_size(), lefts, rights, products) {
            self.width.read(x, &mut upper);
            self.width.read(y, &mut lower);
            // The blocks of y follow those of x, and the middle row fuses them.
            lower.iter_mut().for_each(|block| *block += 2 * n as u64);
            fused.clone_from(&separate);
            for (&above, &below) in upper[n..].iter().zip(&lower) {
                fused.union(above as u32, below as u32);
            }
            blocks.clear();
            let outer = upper[..n].iter().chain(&lower[n..]);
            blocks.extend(outer.map(|&block| u64::from(fused.find(block as u32))));
            normalise(&mut blocks, &mut numbers);
            self.width.write(&blocks, xy);
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let n = self.degree as i64;
        let mut blocks = vec![Vec::new(); 2 * self.degree];
        for (point, block) in (1..=n).chain((1..=n).map(|p| -p)).zip(self.width.decode(element)) {
            blocks[block as usize].push(point);
        }
        Ok(json_list(blocks.iter().filter(|block| !block.is_empty()).map(json_list)))
    }
}
