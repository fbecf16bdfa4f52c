//! Permutation groups, by generators and order.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use semicat_plugin::{Error, Result};

pub struct Group {
    pub order: BigUint,
    /// The image of each point under each generator. None is the identity.
    pub generators: Vec<Vec<u32>>,
}

impl Default for Group {
    fn default() -> Self {
        Group { order: 1u32.into(), generators: Vec::new() }
    }
}

impl Group {
    /// The least point in the orbit of each.
    pub fn orbits(&self, points: usize) -> Vec<u32> {
        let mut orbits = Orbits::new(points);
        self.generators.iter().for_each(|images| orbits.join_along(images));
        (0..points as u32).map(|x| orbits.least(x)).collect()
    }

    /// The right Cayley graph, with the identity first. The trivial group gets one letter.
    ///
    /// `base` holds points that only the identity fixes all of. An element is known by its images
    /// of a few of them, so the cost is free of the number of points.
    pub fn cayley_graph(&self, base: &[u32]) -> Result<Vec<u32>> {
        if self.generators.is_empty() && self.order == 1u32.into() {
            return Ok(vec![0]);
        }
        let letters = self.generators.len();
        // The action on the images of the points taken so far, which is at last the regular one.
        let mut graph = vec![0; letters];
        for &point in base {
            if self.generators.iter().all(|images| images[point as usize] == point) {
                continue;
            }
            let mut pairs = vec![(0, point)];
            let mut numbers = FxHashMap::from_iter([((0, point), 0)]);
            let mut finer = Vec::new();
            while let Some(&(earlier, x)) = pairs.get(finer.len() / letters) {
                for (letter, images) in self.generators.iter().enumerate() {
                    let pair = (graph[earlier as usize * letters + letter], images[x as usize]);
                    finer.push(*numbers.entry(pair).or_insert_with(|| {
                        pairs.push(pair);
                        pairs.len() as u32 - 1
                    }));
                }
            }
            graph = finer;
            if self.order == pairs.len().into() {
                return Ok(graph);
            }
        }
        Err(Error::failed("internal check failed: the generators and the order disagree"))
    }
}

/// The two generators, or one, of the symmetric group on `points`, each as pairs of a point and
/// its image.
pub fn symmetric_generators(points: &[u32]) -> impl Iterator<Item = Vec<(u32, u32)>> {
    let cycle =
        |cycle: &[u32]| cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
    let cycles = [points.get(..2), (points.len() > 2).then_some(points)];
    cycles.into_iter().flatten().map(cycle)
}

/// Disjoint sets, each known by its least point.
pub struct Orbits {
    parent: Vec<u32>,
}

impl Orbits {
    pub fn new(points: usize) -> Self {
        Orbits { parent: (0..points as u32).collect() }
    }

    pub fn least(&mut self, mut x: u32) -> u32 {
        while self.parent[x as usize] != x {
            let grandparent = self.parent[self.parent[x as usize] as usize];
            self.parent[x as usize] = grandparent;
            x = grandparent;
        }
        x
    }

    pub fn join(&mut self, x: u32, y: u32) {
        let (x, y) = (self.least(x), self.least(y));
        self.parent[x.max(y) as usize] = x.min(y);
    }

    pub fn join_along(&mut self, images: &[u32]) {
        (0..).zip(images).for_each(|(x, &image)| self.join(x, image));
    }
}
