//! Counts the extensions of congruences to the tips by a formula, without making them.

use std::collections::hash_map::Entry;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::NONE;
use super::extend::Extensions;
use super::layers::Layers;
use crate::{Pacer, Result};

/// A running count.
#[derive(Default)]
pub(super) struct Tally {
    small: u128,
    large: BigUint,
    /// The first tip of each kind, and how many are of that kind.
    kinds: Vec<(u32, usize)>,
    ways: FxHashMap<(usize, usize), BigUint>,
}

impl Tally {
    /// Adds the extensions of a congruence on the layers below the tips.
    ///
    /// Tips are of one kind if each letter fixes both or takes them to one class. Only those of a
    /// kind can form a new class together, and they fit the same old classes.
    #[inline]
    pub fn add(
        &mut self,
        layers: &Layers,
        below: &mut Extensions,
        pacer: &mut Pacer,
    ) -> Result<()> {
        let (graph, class_of) = (&layers.graph, &mut below.class_of);
        self.kinds.clear();
        for x in layers.layers[layers.first_tip..].iter().map(|tip| tip.points.start) {
            pacer.step(self.kinds.len() + graph.letters() + below.classes.len())?;
            class_of[x as usize] = NONE;
            let classes = |x: u32| graph.row(x).iter().map(|&y| class_of[y as usize]);
            match self.kinds.iter_mut().find(|(first, _)| classes(*first).eq(classes(x))) {
                Some((_, tips)) => *tips += 1,
                None => self.kinds.push((x, 1)),
            }
        }
        let (mut small, mut large) = (1u64, None);
        for &(x, tips) in &self.kinds {
            let fits = |&&y: &&u32| layers.maps_down(&(x..x + 1), y, class_of);
            let old = below.classes.iter().filter(fits).count();
            if let Some(product) = small.checked_mul(old as u64 + 1).filter(|_| tips == 1) {
                small = product;
                continue;
            }
            let ways = match self.ways.entry((tips, old)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(ways(tips, old, pacer)?),
            };
            match u64::try_from(&*ways).ok().and_then(|ways| small.checked_mul(ways)) {
                Some(product) => small = product,
                None => *large.get_or_insert_with(|| BigUint::from(1u8)) *= &*ways,
            }
        }
        match large {
            Some(large) => self.large += large * small,
            // This cannot overflow before 2^64 calls.
            None => self.small += u128::from(small),
        }
        Ok(())
    }

    /// The count so far, after which it starts again from 0.
    pub fn take(&mut self) -> BigUint {
        std::mem::take(&mut self.large) + std::mem::take(&mut self.small)
    }
}

/// The ways to put `tips` points into `old` classes and any new ones: an r-Bell number.
fn ways(tips: usize, old: usize, pacer: &mut Pacer) -> Result<BigUint> {
    // After k rounds, `ways[new]` places k points when there are `old + new` classes already.
    let mut ways = vec![BigUint::from(1u8); tips + 1];
    for left in (1..=tips).rev() {
        pacer.step(left * (1 + ways[0].bits() as usize / 64))?;
        for new in 0..left {
            ways[new] = &ways[new] * (old + new) + &ways[new + 1];
        }
    }
    Ok(ways.swap_remove(0))
}
