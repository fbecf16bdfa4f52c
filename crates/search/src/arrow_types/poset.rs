//! Connected posets of up to sixteen points, up to isomorphism.

use rayon::prelude::*;
use semicat_core::{Control, Result};

use crate::bits::{Set, below, has, members, select, single};

/// The new number of each point.
pub(super) type Labels = [u8; 16];

/// A strict partial order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Poset {
    pub size: u8,
    /// The points above each point.
    above: [Set; 16],
}

impl Poset {
    const POINT: Poset = Poset { size: 1, above: [0; 16] };

    pub fn above(&self, x: u8) -> Set {
        self.above[usize::from(x & 15)]
    }

    pub fn dual(&self) -> Poset {
        let mut above = [0; 16];
        for x in 0..self.size {
            members(self.above(x)).for_each(|y| above[usize::from(y)] |= single(x));
        }
        Poset { above, ..*self }
    }

    /// The number of pairs x < y.
    pub fn relations(&self) -> usize {
        self.above.iter().map(|set| set.count_ones() as usize).sum()
    }

    fn relabelled(&self, labels: &Labels) -> Poset {
        let mut above = [0; 16];
        for x in 0..self.size {
            let image = members(self.above(x)).map(|y| single(labels[usize::from(y)])).sum();
            above[usize::from(labels[usize::from(x)])] = image;
        }
        Poset { above, ..*self }
    }

    /// Calls `visit` with each up-set of at most `room` points that holds `taken` and avoids
    /// `refused`.
    fn up_sets(&self, taken: Set, refused: Set, room: usize, visit: &mut impl FnMut(Set)) {
        let Some(x) = members(below(self.size) & !taken & !refused).next() else {
            return visit(taken);
        };
        let with = taken | single(x) | self.above(x);
        if with & refused == 0 && with.count_ones() as usize <= room {
            self.up_sets(with, refused, room, visit);
        }
        self.up_sets(taken, refused | single(x), room, visit);
    }

    /// The connected posets with one more point, a minimal or a maximal one, in canonical form.
    fn children(&self, max_relations: usize) -> Vec<Poset> {
        let mut children = Vec::new();
        for (poset, flipped) in [(*self, false), (self.dual(), true)] {
            poset.up_sets(0, 0, max_relations - self.relations(), &mut |up_set| {
                let mut child = Poset { size: self.size + 1, ..poset };
                child.above[usize::from(self.size)] = up_set;
                let child = Neighbours::of(if flipped { child.dual() } else { child });
                if up_set != 0 && child.may_end_with(self.size) {
                    children.push(child.canonical());
                }
            });
        }
        children
    }
}

/// Hands `visit` the connected posets of each size in turn, in canonical form and in a fixed order.
///
/// Every connected poset has a minimal or maximal point without which it stays connected: take one
/// that does not cut the comparability graph of those points. So each comes from a smaller one.
pub(super) fn connected(
    max_size: usize,
    max_relations: usize,
    control: &Control,
    mut visit: impl FnMut(&[Poset]) -> Result<()>,
) -> Result<()> {
    let mut level = vec![Poset::POINT];
    for size in 1..=max_size {
        control.report("posets by size", size as u64 - 1, Some(max_size as u64))?;
        if size > 1 {
            let alive = level.par_iter().take_any_while(|_| control.check().is_ok());
            level = alive.flat_map_iter(|poset| poset.children(max_relations)).collect();
            control.check()?;
            sort(&mut level, control)?;
            level.dedup();
        }
        visit(&level)?;
    }
    Ok(())
}

/// A parallel quicksort that can be cancelled, since a level may hold tens of millions.
fn sort(posets: &mut [Poset], control: &Control) -> Result<()> {
    const AT_ONCE: usize = 1 << 19;
    control.check()?;
    if posets.len() <= AT_ONCE {
        posets.par_sort_unstable();
        return Ok(());
    }
    let (lesser, _, greater) = posets.select_nth_unstable(posets.len() / 2);
    let (first, second) = rayon::join(|| sort(lesser, control), || sort(greater, control));
    first.and(second)
}

/// A poset that can be read in both directions.
pub(super) struct Neighbours {
    up: Poset,
    down: Poset,
}

impl Neighbours {
    pub fn of(poset: Poset) -> Neighbours {
        Neighbours { up: poset, down: poset.dual() }
    }

    pub fn comparable(&self, x: u8) -> Set {
        self.up.above(x) | self.down.above(x)
    }

    /// Whether the same points are above and below both. Canonical forms number such twins in a row.
    pub fn are_twins(&self, x: u8, y: u8) -> bool {
        self.up.above(x) == self.up.above(y) && self.down.above(x) == self.down.above(y)
    }

    /// Whether no point with fewer neighbours could have been added last. This spares most of the
    /// canonical forms that would only be duplicates.
    fn may_end_with(&self, last: u8) -> bool {
        let degree = |x: u8| self.comparable(x).count_ones();
        let extremal = |x: u8| self.up.above(x) == 0 || self.down.above(x) == 0;
        !(0..last).any(|x| degree(x) < degree(last) && extremal(x) && self.is_connected_without(x))
    }

    fn is_connected_without(&self, removed: u8) -> bool {
        let rest = below(self.up.size) & !single(removed);
        let (mut reached, mut frontier) = (0, rest & rest.wrapping_neg());
        while frontier != 0 {
            reached |= frontier;
            frontier =
                members(frontier).fold(0, |set, x| set | self.comparable(x)) & rest & !reached;
        }
        reached == rest
    }

    fn canonical(&self) -> Poset {
        let mut least = None;
        self.labellings([0; 16], &mut |labels| {
            let image = self.up.relabelled(labels);
            least = Some(least.map_or(image, |least| image.min(least)));
        });
        least.unwrap_or(self.up)
    }

    /// The automorphisms of a canonical form that keep twins in order.
    pub fn automorphisms(&self) -> Vec<Labels> {
        let mut automorphisms = Vec::new();
        self.labellings([0; 16], &mut |labels| {
            if self.up.relabelled(labels) == self.up {
                automorphisms.push(*labels);
            }
        });
        automorphisms
    }

    /// The leaves of individualisation and refinement (McKay, *Practical graph isomorphism*, 1981).
    /// Twins are never told apart, which leaves few enough automorphisms to need no other pruning.
    fn labellings(&self, colours: [u8; 16], visit: &mut dyn FnMut(&Labels)) {
        let size = self.up.size;
        let colours = self.refined(colours);
        let colour = |x: u8| colours[usize::from(x)];
        let mixed = |&x: &u8| (0..x).any(|y| colour(y) == colour(x) && !self.are_twins(x, y));
        let Some(target) = (0..size).filter(mixed).map(colour).min() else {
            let earlier_twins = |x: u8| (0..x).filter(|&y| colour(y) == colour(x)).count() as u8;
            let mut labels = [0; 16];
            (0..size).for_each(|x| labels[usize::from(x)] = colour(x) + earlier_twins(x));
            return visit(&labels);
        };
        let mut untried = select(size, |x| colour(x) == target);
        while let Some(first) = members(untried).next() {
            let twins = select(size, |x| self.are_twins(x, first));
            untried &= !twins;
            self.labellings(
                std::array::from_fn(|x| 2 * colours[x] + u8::from(has(twins, x as u8))),
                visit,
            );
        }
    }

    /// Splits the colours by those above and below until they settle. Each is then the number of
    /// points with a lesser one. A collision in the hash would only leave more to the branching.
    fn refined(&self, mut colours: [u8; 16]) -> [u8; 16] {
        let size = usize::from(self.up.size);
        loop {
            let hashes = colours
                .map(|colour| (u32::from(colour) + 3).wrapping_mul(0x9e37_79b1).wrapping_pow(3));
            let sum = |set: Set| {
                members(set).fold(0u32, |sum, y| sum.wrapping_add(hashes[usize::from(y)] >> 7))
            };
            let mut keys = [u32::MAX; 16];
            for (x, key) in (0..).zip(&mut keys[..size]) {
                let around =
                    sum(self.up.above(x)).wrapping_mul(0x85eb_ca6b) ^ sum(self.down.above(x));
                *key = u32::from(colours[usize::from(x)]) << 26 | around >> 6;
            }
            let mut ranks = [0; 16];
            for (rank, key) in ranks.iter_mut().zip(&keys[..size]) {
                *rank = keys.iter().map(|other| u32::from(other < key)).sum::<u32>() as u8;
            }
            if ranks == colours {
                return colours;
            }
            colours = ranks;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn connected_posets_are_counted_as_in_oeis_a000608() {
        let mut counts = Vec::new();
        let count = |level: &[Poset]| {
            counts.push(level.len());
            Ok(())
        };
        connected(8, 28, &Control::default(), count).unwrap();
        assert_eq!(counts, [1, 1, 3, 10, 44, 238, 1650, 14_512]);
    }
}
