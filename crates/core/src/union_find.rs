//! Disjoint sets.

/// A partition of `0..len` that only coarsens.
///
/// Union by size with path halving (Tarjan and van Leeuwen, 1984): m operations take O(m α(m)).
#[derive(Clone, Debug)]
pub struct UnionFind {
    parent: Vec<u32>,
    size: Vec<u32>,
}

impl UnionFind {
    /// Puts each of `0..len` in a set of its own.
    pub fn new(len: usize) -> Self {
        UnionFind { parent: (0..len as u32).collect(), size: vec![1; len] }
    }

    /// The representative of the set that holds `x`.
    #[inline]
    pub fn find(&mut self, mut x: u32) -> u32 {
        while self.parent[x as usize] != x {
            let grandparent = self.parent[self.parent[x as usize] as usize];
            self.parent[x as usize] = grandparent;
            x = grandparent;
        }
        x
    }

    /// Joins the sets of `x` and `y`, and says whether they were distinct.
    #[inline]
    pub fn union(&mut self, x: u32, y: u32) -> bool {
        let (x, y) = (self.find(x) as usize, self.find(y) as usize);
        if x != y {
            let (small, large) = if self.size[x] <= self.size[y] { (x, y) } else { (y, x) };
            self.parent[small] = large as u32;
            self.size[large] += self.size[small];
        }
        x != y
    }

    /// The size of the set that holds `x`.
    pub fn size_of(&mut self, x: u32) -> usize {
        let root = self.find(x);
        self.size[root as usize] as usize
    }
}
