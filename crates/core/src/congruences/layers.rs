//! An action cut into its strongly connected components, from the bottom up.
//!
//! These *layers* are the R-, L- or J-classes. Each run of them from the first is an ideal.

use std::cmp::Reverse;
use std::ops::Range;

use super::action::Action;
use super::inner::{self, Exits, Inner};
use super::{Congruence, NONE, Side};
use crate::{CayleyGraph, Control, Element, Result};

/// One strongly connected component.
pub(super) struct Layer {
    /// Its points, in the order of a breadth-first search from the first.
    pub points: Range<u32>,
    /// Enough congruences of the layer alone that all others are their joins. Finer ones first.
    pub inner: Vec<Inner>,
}

/// The action on *points*, which are the elements numbered layer after layer.
pub(super) struct Layers {
    pub graph: CayleyGraph,
    pub layers: Vec<Layer>,
    /// The number of points before the first layer: 1 for the sink of a semigroupoid, else 0.
    pub sinks: u32,
    /// The layers from this one on are *tips*: single points that no other point leads to.
    pub first_tip: usize,
    side: Side,
    /// The point of each element, the sink aside.
    point_of: Vec<u32>,
}

impl Layers {
    pub fn new(action: &Action, exits: Exits, control: &Control) -> Result<Layers> {
        let (semigroup, graph) = (action.structure.semigroup(), &action.graph);
        let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
        let component = |x| match action.side {
            Side::TwoSided => green.d_class(x),
            Side::Left => green.l_class(x),
            Side::Right => green.r_class(x),
        };
        let mut is_tip = vec![true; semigroup.order()];
        for x in semigroup.elements() {
            pacer.step(graph.letters())?;
            graph.row(x).iter().filter(|&&y| y != x).for_each(|&y| is_tip[y as usize] = false);
        }
        let mut is_new = vec![true; semigroup.order()];
        let mut roots: Vec<Element> = (action.structure.elements())
            .filter(|&x| std::mem::take(&mut is_new[component(x) as usize]))
            .collect();
        let depths = semigroup.d_order(control)?.depths();
        roots.sort_by_key(|&x| (is_tip[x as usize], Reverse(depths[green.d_class(x) as usize])));

        let mut elements: Vec<Element> = action.sink.into_iter().collect();
        let mut point_of = vec![NONE; semigroup.order()];
        elements.iter().for_each(|&sink| point_of[sink as usize] = 0);
        let mut targets = Vec::with_capacity(graph.targets().len());
        targets.resize(elements.len() * graph.letters(), 0);
        let mut ranges = Vec::new();
        for &root in &roots {
            let (start, mut next) = (elements.len(), elements.len());
            point_of[root as usize] = start as u32;
            elements.push(root);
            while let Some(&x) = elements.get(next) {
                pacer.step(graph.letters())?;
                for &y in graph.row(x) {
                    if point_of[y as usize] == NONE {
                        point_of[y as usize] = elements.len() as u32;
                        elements.push(y);
                    }
                    targets.push(point_of[y as usize]);
                }
                next += 1;
            }
            ranges.push(start as u32..next as u32);
        }
        let graph = CayleyGraph::from_valid_edges(graph.letters(), targets);
        let numbered =
            inner::Numbered { action, graph: &graph, elements: &elements, point_of: &point_of };
        let (mut layers, mut held) = (Vec::new(), 0);
        for points in ranges {
            let inner = numbered.inner(points.clone(), exits, &mut held, control)?;
            layers.push(Layer { points, inner });
        }
        point_of.truncate(action.structure.order());
        Ok(Layers {
            graph,
            layers,
            sinks: action.sink.is_some().into(),
            first_tip: roots.partition_point(|&x| !is_tip[x as usize]),
            side: action.side,
            point_of,
        })
    }

    /// From a label for each point.
    pub fn congruence(&self, labels: &[u32]) -> Congruence {
        Congruence::from_labels(self.side, self.point_of.iter().map(|&x| labels[x as usize]))
    }

    /// The class of each point of a semigroup.
    pub fn labels(&self, congruence: &Congruence) -> Vec<u32> {
        let mut labels = vec![0; self.point_of.len()];
        let classes = self.point_of.iter().zip(congruence.class_of());
        classes.for_each(|(&x, &class)| labels[x as usize] = class);
        labels
    }

    /// Whether the first of a layer's `points` can join the class of the lower point `y`, with no
    /// further merging below. If so, it writes the classes that the layer's points then have.
    ///
    /// The layer is strongly connected, so one image fixes all. Most attempts fail at once.
    #[inline]
    pub fn maps_down(&self, points: &Range<u32>, y: u32, class_of: &mut [u32]) -> bool {
        let mut unmapped = points.start + 1;
        class_of[points.start as usize] = y;
        for x in points.clone() {
            for (&xa, &ya) in self.graph.row(x).iter().zip(self.graph.row(class_of[x as usize])) {
                let image = class_of[ya as usize];
                if xa == unmapped {
                    if image < self.sinks {
                        return false;
                    }
                    class_of[xa as usize] = image;
                    unmapped += 1;
                } else if class_of[xa as usize] != image {
                    return false;
                }
            }
        }
        true
    }
}
