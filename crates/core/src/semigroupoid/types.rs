//! The sources and targets of arrows.

use crate::{Element, Structure, UnionFind};

/// A source and a target for each arrow, such that ab is defined exactly when the target of a is
/// the source of b. Objects are numbered in the order in which the arrows meet them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Types {
    ends: Vec<[u32; 2]>,
    objects: usize,
}

impl Types {
    /// The type structure with most objects, of which every other is a quotient. O(|A||S|).
    pub fn finest(structure: &Structure) -> Types {
        let semigroup = structure.semigroup();
        let is_arrow = |x: Element| (x as usize) < structure.order();
        // An arrow starts where its first letter does and ends where its last letter does.
        let mut ends = vec![[0, 0]; structure.order()];
        for &x in semigroup.shortlex().iter().filter(|&&x| is_arrow(x)) {
            let (prefix, letter) = semigroup.split_last(x);
            let source = 2 * letter as u32;
            ends[x as usize] = [prefix.map_or(source, |p| ends[p as usize][0]), source + 1];
        }
        let mut objects = UnionFind::new(2 * semigroup.generators().len());
        for x in structure.elements() {
            for (&xa, &a) in semigroup.right().row(x).iter().zip(semigroup.generators()) {
                if is_arrow(xa) {
                    let [x, a, xa] = [x, a, xa].map(|arrow| ends[arrow as usize]);
                    objects.union(x[1], a[0]);
                    objects.union(x[0], xa[0]);
                    objects.union(a[1], xa[1]);
                }
            }
        }
        Types::renumbered(ends, 2 * semigroup.generators().len(), |end| objects.find(end))
    }

    fn renumbered(
        mut ends: Vec<[u32; 2]>,
        bound: usize,
        mut class: impl FnMut(u32) -> u32,
    ) -> Types {
        let mut numbers = vec![None; bound];
        let mut objects = 0;
        for end in ends.as_flattened_mut() {
            *end = *numbers[class(*end) as usize].get_or_insert_with(|| {
                objects += 1;
                objects as u32 - 1
            });
        }
        Types { ends, objects }
    }

    /// The number of objects.
    pub fn objects(&self) -> usize {
        self.objects
    }

    pub(super) fn arrows(&self) -> std::ops::Range<Element> {
        0..self.ends.len() as Element
    }

    /// The object at which `arrow` starts.
    #[inline]
    pub fn source(&self, arrow: Element) -> u32 {
        self.ends[arrow as usize][0]
    }

    /// The object at which `arrow` ends.
    #[inline]
    pub fn target(&self, arrow: Element) -> u32 {
        self.ends[arrow as usize][1]
    }

    /// The objects at which no arrow ends, and those at which none starts.
    ///
    /// Two objects may be merged unless an arrow ends at one and another starts at the other. So
    /// the graph to be coloured is complete multipartite: these two sets are parts, and every
    /// other object is a part by itself.
    pub(super) fn mergeable(&self) -> [Vec<u32>; 2] {
        [1, 0].map(|side| {
            let mut used = vec![false; self.objects];
            self.ends.iter().for_each(|ends| used[ends[side] as usize] = true);
            (0..self.objects as u32).filter(|&object| !used[object as usize]).collect()
        })
    }

    /// The type structure in which each object has become `image[object]`.
    pub(super) fn merged(&self, image: &[u32]) -> Types {
        Types::renumbered(self.ends.clone(), self.objects, |object| image[object as usize])
    }

    /// The one type structure with fewest objects.
    pub fn coarsest(&self) -> Types {
        let mut image: Vec<u32> = (0..self.objects as u32).collect();
        for part in self.mergeable() {
            part.iter().for_each(|&object| image[object as usize] = part[0]);
        }
        self.merged(&image)
    }

    /// Whether any two objects are joined by arrows, taken in either direction.
    pub fn is_connected(&self) -> bool {
        let mut components = UnionFind::new(self.objects);
        for &[source, target] in &self.ends {
            components.union(source, target);
        }
        components.size_of(0) == self.objects
    }
}
