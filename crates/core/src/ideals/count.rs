//! Counts ideals without listing them.

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{bottom_up, down_sets};
use crate::{Control, Error, Pacer, Result, Structure};

/// Keeps the recursion within a thread's stack.
const DEEPEST: usize = 1000;

/// The number of non-empty ideals, the whole included.
///
/// It splits the order of the D-classes into unrelated parts, whose counts multiply, and within a
/// part branches on whether one class is in the ideal. Exponential at worst.
pub fn count_ideals(structure: &Structure, control: &Control) -> Result<BigUint> {
    let below = down_sets(structure, control)?;
    let mut all = FixedBitSet::with_capacity(below.len());
    let (mut above, mut pacer) = (vec![all.clone(); below.len()], control.pacer());
    for upper in bottom_up(structure, control)? {
        pacer.step(below.len())?;
        all.insert(upper);
        below[upper].ones().for_each(|lower| above[lower].insert(upper));
    }
    let room = control.memory() / (256 + below.len() / 2);
    let mut counter = Counter { below, above, known: FxHashMap::default(), room, pacer };
    Ok(counter.down_sets(all, 0)? - 1u8)
}

struct Counter<'a> {
    below: Vec<FixedBitSet>,
    above: Vec<FixedBitSet>,
    known: FxHashMap<FixedBitSet, BigUint>,
    /// How many counts may be remembered.
    room: usize,
    pacer: Pacer<'a>,
}

impl Counter<'_> {
    /// The number of down-sets of the order induced on `classes`, the empty one included.
    fn down_sets(&mut self, mut classes: FixedBitSet, depth: usize) -> Result<BigUint> {
        let mut count = BigUint::from(1u8);
        while let Some(first) = classes.minimum() {
            let part = self.take_part(&mut classes, first)?;
            count *= self.of_connected(part, depth)?;
        }
        Ok(count)
    }

    /// Removes from `classes` all that a chain of comparisons joins to `first`, and returns them.
    fn take_part(&mut self, classes: &mut FixedBitSet, first: usize) -> Result<FixedBitSet> {
        let (mut part, mut pending) = (classes.clone(), vec![first]);
        classes.remove(first);
        while let Some(d) = pending.pop() {
            self.pacer.step(1 + classes.len() / 16)?;
            for related in [&self.below[d], &self.above[d]] {
                if !related.is_disjoint(classes) {
                    pending.extend(classes.intersection(related));
                    classes.difference_with(related);
                }
            }
        }
        part.difference_with(classes);
        Ok(part)
    }

    fn of_connected(&mut self, part: FixedBitSet, depth: usize) -> Result<BigUint> {
        if let Some(count) = self.known.get(&part) {
            return Ok(count.clone());
        }
        let size = part.count_ones(..);
        let reach =
            |d: usize| [&self.below[d], &self.above[d]].map(|it| it.intersection_count(&part));
        let reaches: Vec<(usize, [usize; 2])> = part.ones().map(|d| (d, reach(d))).collect();
        let is_chain = reaches.iter().all(|(_, [down, up])| down + up > size);
        let best = reaches.into_iter().max_by_key(|(_, [down, up])| down * up);
        let Some((pivot, _)) = best.filter(|_| !is_chain) else { return Ok((size + 1).into()) };
        if depth == DEEPEST {
            let cause = "the order of the D-classes is too intricate to count the ideals";
            return Err(Error::TooLarge(cause.to_owned()));
        }
        let (mut with, mut without) = (part.clone(), part.clone());
        with.difference_with(&self.below[pivot]);
        without.difference_with(&self.above[pivot]);
        let count = self.down_sets(with, depth + 1)? + self.down_sets(without, depth + 1)?;
        if self.known.len() < self.room {
            self.known.insert(part, count.clone());
        }
        Ok(count)
    }
}
