//! Looks ahead in the search: how every element stands towards those already mapped.
//!
//! A map on a subsemigroup may keep all its own products and still extend to nothing, as when the
//! units of a group ring are permuted with no regard for the elements that they fix. So at each
//! level every element gets a print, a hash of its products with the mapped elements. The two sides
//! must have the same prints. This is one round of colour refinement, at O(n) for each multiplier.

use crate::cayley::Cayley;
use crate::colours::{add, equalities, mix};

/// The print of every element, before some level.
#[derive(Clone, Default)]
struct Layer {
    prints: Vec<u64>,
    /// Stands for the multiset of the prints.
    sum: u64,
}

pub struct Prints {
    sources: Vec<Layer>,
    images: Vec<Layer>,
    /// How many of a level's new elements are multiplied by.
    multipliers: usize,
}

impl Prints {
    /// `levels` gives the elements that each level adds.
    pub fn new<'a>(
        cayley: &Cayley,
        colour_of: &[u32],
        levels: impl Iterator<Item = &'a [u32]>,
    ) -> Self {
        let multipliers = ((1 << 14) / cayley.order()).clamp(1, 64);
        let mut sources =
            vec![Layer { prints: colour_of.iter().map(|&it| it.into()).collect(), sum: 0 }];
        for (level, added) in levels.enumerate() {
            sources.push(sources[level].after(cayley, added, multipliers));
        }
        Prints { images: sources.clone(), sources, multipliers }
    }

    /// The steps that one level with this many new elements costs.
    pub fn cost(&self, added: usize) -> u64 {
        (4 * added.min(self.multipliers) * self.sources[0].prints.len()) as u64
    }

    /// Whether `x` may go to `image` at this level.
    pub fn allow(&self, level: usize, x: u32, image: u32) -> bool {
        self.sources[level].prints[x as usize] == self.images[level].prints[image as usize]
    }

    /// Takes the images of the level's new elements, and says whether the sides still agree.
    pub fn agree_after(&mut self, cayley: &Cayley, level: usize, images: &[u32]) -> bool {
        self.images[level + 1] = self.images[level].after(cayley, images, self.multipliers);
        self.images[level + 1].sum == self.sources[level + 1].sum
    }
}

impl Layer {
    fn after(&self, cayley: &Cayley, added: &[u32], multipliers: usize) -> Layer {
        let mut before = self.prints.clone();
        for (place, &x) in (1..).zip(added) {
            before[x as usize] = mix(before[x as usize], place);
        }
        let mut prints = before.clone();
        let (mut column, mut row) = (Vec::new(), Vec::new());
        for &c in added.iter().take(multipliers) {
            cayley.column(c, &mut column);
            cayley.row(c, &mut row);
            for (x, (&xc, &cx)) in (0..).zip(column.iter().zip(&row)) {
                let hash = [c, x, xc, cx]
                    .iter()
                    .fold(equalities(x, c, xc, cx), |hash, &y| mix(hash, before[y as usize]));
                for (role, y) in (0..).zip([x, xc, cx]) {
                    add(&mut prints[y as usize], hash.rotate_left(19 * role));
                }
            }
        }
        let sum = prints.iter().fold(0u64, |sum, &print| sum.wrapping_add(mix(0, print)));
        Layer { prints, sum }
    }
}
