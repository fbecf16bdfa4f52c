//! Connected arrow-types, as posets whose points are blown up into strong components.

use super::poset::{Labels, Neighbours, Poset};
use super::{ArrowType, Size};
use crate::bits::members;

/// For each point, the number of objects with all arrows among them, loops included. Zero stands for
/// one object with no loop. These are all the strong components that a transitive graph can have.
pub(super) type Weights = [u8; 16];

/// Calls `visit` once for each class of weights on `poset` that stays within `limit`.
pub(super) fn for_each_weighting(
    poset: &Poset,
    limit: Size,
    visit: &mut dyn FnMut(&Weights, Size),
) {
    let neighbours = Neighbours::of(*poset);
    let size = Size { arrows: poset.relations(), objects: poset.size.into() };
    // With no arrow to spare there is one weighting, and no need to know the automorphisms.
    let automorphisms =
        if size.arrows < limit.arrows { neighbours.automorphisms() } else { Vec::new() };
    Weigher { points: poset.size, neighbours, automorphisms, limit, visit }.weigh([0; 16], 0, size);
}

struct Weigher<'a> {
    points: u8,
    neighbours: Neighbours,
    automorphisms: Vec<Labels>,
    limit: Size,
    visit: &'a mut dyn FnMut(&Weights, Size),
}

impl Weigher<'_> {
    /// Tries all weights from `point` on, where they are still zero.
    fn weigh(&mut self, mut weights: Weights, point: u8, size: Size) {
        if point == self.points || size.arrows == self.limit.arrows {
            // A lone point with no loop is an isolated object.
            if size.arrows > 0 && self.is_greatest(&weights) {
                (self.visit)(&weights, size);
            }
            return;
        }
        self.weigh(weights, point + 1, size);
        let at = usize::from(point);
        let follows_twin = point > 0 && self.neighbours.are_twins(point - 1, point);
        let objects = |x: u8| usize::from(weights[usize::from(x)].max(1));
        let adjacent: usize = members(self.neighbours.comparable(point)).map(objects).sum();
        for weight in 1..=if follows_twin { weights[at - 1] } else { u8::MAX } {
            let k = usize::from(weight);
            let grown = size + Size { arrows: k * k + (k - 1) * adjacent, objects: k - 1 };
            if !grown.fits(self.limit) {
                break;
            }
            weights[at] = weight;
            self.weigh(weights, point + 1, grown);
        }
    }

    fn is_greatest(&self, weights: &Weights) -> bool {
        let points = usize::from(self.points);
        self.automorphisms.iter().all(|labels| {
            let image = labels[..points].iter().map(|&x| weights[usize::from(x)]);
            image.le(weights[..points].iter().copied())
        })
    }
}

/// Adds the component to `graph`, on new objects.
pub(super) fn append(graph: &mut ArrowType, poset: &Poset, weights: &Weights) {
    let mut objects = Vec::with_capacity(poset.size.into());
    for &weight in &weights[..poset.size.into()] {
        let first = graph.objects;
        graph.objects += weight.max(1);
        objects.push(first..graph.objects);
    }
    for (x, sources) in (0..).zip(&objects) {
        let reached = poset.above(x) | u16::from(weights[usize::from(x)] > 0) << x;
        for source in sources.clone() {
            let targets = members(reached).flat_map(|y| objects[usize::from(y)].clone());
            graph.arrows.extend(targets.map(|target| (source, target)));
        }
    }
}
