//! The partial order on D-classes.

use super::Green;
use crate::{Pacer, Result, Semigroup};

/// The order in which a D-class is below another if it lies in the ideal that the other generates.
#[derive(Clone, Debug)]
pub struct DOrder {
    starts: Vec<usize>,
    steps: Vec<u32>,
    top_down: Vec<u32>,
    /// The place of each class in `top_down`.
    places: Vec<u32>,
}

impl DOrder {
    pub(crate) fn new(semigroup: &Semigroup, green: &Green, pacer: &mut Pacer) -> Result<DOrder> {
        let count = green.d_classes().len();
        let mut starts = vec![0];
        let mut steps = Vec::new();
        let mut last_reached_from = vec![u32::MAX; count];
        let mut waiting = vec![0u32; count];
        for (d, class) in (0..).zip(green.d_classes()) {
            pacer.step((class.rows + class.columns) as usize * semigroup.generators().len())?;
            last_reached_from[d as usize] = d;
            // L is a right congruence, so one element of each column is enough; and dually.
            let egg_box = green.egg_box(d);
            let right = (0..class.columns).map(|j| semigroup.right().row(egg_box.cell(0, j)[0]));
            let left = (0..class.rows).map(|i| semigroup.left().row(egg_box.cell(i, 0)[0]));
            for lower in right.chain(left).flatten().map(|&x| green.d_class(x)) {
                if std::mem::replace(&mut last_reached_from[lower as usize], d) != d {
                    steps.push(lower);
                    waiting[lower as usize] += 1;
                }
            }
            starts.push(steps.len());
        }
        // Kahn's topological sort.
        let mut top_down: Vec<u32> =
            (0..count as u32).filter(|&d| waiting[d as usize] == 0).collect();
        let mut places = vec![0; count];
        for place in 0..count {
            let d = top_down[place] as usize;
            pacer.step(1 + starts[d + 1] - starts[d])?;
            places[d] = place as u32;
            for &lower in &steps[starts[d]..starts[d + 1]] {
                waiting[lower as usize] -= 1;
                if waiting[lower as usize] == 0 {
                    top_down.push(lower);
                }
            }
        }
        Ok(DOrder { starts, steps, top_down, places })
    }

    /// All classes, each before those below it. The minimal ideal is last.
    pub fn top_down(&self) -> &[u32] {
        &self.top_down
    }

    /// The place of `d` in [`top_down`](Self::top_down).
    pub(crate) fn place(&self, d: u32) -> u32 {
        self.places[d as usize]
    }

    /// The classes that one multiplication by a generator reaches from `d`. These steps generate
    /// the order; unlike [`covers`](Self::covers), they depend on the generators.
    pub fn steps(&self, d: u32) -> &[u32] {
        &self.steps[self.starts[d as usize]..self.starts[d as usize + 1]]
    }

    /// For each class, whether it is `d` or below `d`. Linear in the number of steps.
    pub fn ideal(&self, d: u32) -> Vec<bool> {
        let mut below = vec![false; self.top_down.len()];
        below[d as usize] = true;
        for &upper in &self.top_down[self.places[d as usize] as usize..] {
            if below[upper as usize] {
                self.steps(upper).iter().for_each(|&lower| below[lower as usize] = true);
            }
        }
        below
    }

    /// The classes just below `d`, from the top down: its edges in the Hasse diagram.
    pub fn covers(&self, d: u32) -> Vec<u32> {
        let place = |d: u32| self.places[d as usize];
        let mut covers = self.steps(d).to_vec();
        covers.sort_unstable_by_key(|&lower| place(lower));
        let last = covers.last().map_or(0, |&lower| place(lower));
        let mut reached = rustc_hash::FxHashSet::default();
        covers.retain(|&lower| {
            let is_cover = reached.insert(lower);
            let mut pending = vec![lower];
            while let Some(upper) = pending.pop().filter(|_| is_cover) {
                let steps = self.steps(upper).iter();
                pending.extend(steps.filter(|&&next| place(next) <= last && reached.insert(next)));
            }
            is_cover
        });
        covers
    }

    /// For each class, the number of steps in the longest chain from a maximal class down to it.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.top_down.len()];
        for &d in &self.top_down {
            for &lower in self.steps(d) {
                depths[lower as usize] = depths[lower as usize].max(depths[d as usize] + 1);
            }
        }
        depths
    }
}
