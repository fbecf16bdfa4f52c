//! Which children of a node are known to be symmetric.

use super::super::mix::mix;
use super::node::Node;
use crate::canonical::{Moves, inverse};
use crate::{Element, Result, UnionFind};

/// Sifting stops after this many random elements in a row have shown nothing new.
const FRUITLESS_SIFTS: usize = 6;

/// Sifting holds permutations with at most this many entries in all.
const SIFTING_ENTRIES: usize = 1 << 25;

/// Orbits on a node's target cell, under automorphisms that fix the node's path.
pub(super) struct Orbits {
    colour: u32,
    sets: UnionFind,
    /// For the representative of each orbit, whether one of its elements has been tried.
    is_tried: Vec<bool>,
    /// The number of automorphisms that have been looked at, and that have been sifted.
    absorbed: usize,
    sifted: usize,
}

impl Orbits {
    pub(super) fn new(node: &Node, colour: u32, tried: &[Element]) -> Orbits {
        let n = node.products.order();
        let mut is_tried = vec![false; n];
        tried.iter().for_each(|&x| is_tried[x as usize] = true);
        Orbits { colour, sets: UnionFind::new(n), is_tried, absorbed: 0, sifted: 0 }
    }

    /// Marks the orbit of `x` as tried, and says whether it was untried.
    pub(super) fn claim(&mut self, x: Element) -> bool {
        !std::mem::replace(&mut self.is_tried[self.sets.find(x) as usize], true)
    }

    pub(super) fn size_of(&mut self, x: Element) -> usize {
        self.sets.size_of(x)
    }

    fn join(&mut self, x: Element, y: Element) -> bool {
        let roots = [self.sets.find(x), self.sets.find(y)];
        let tried = roots.iter().any(|&root| self.is_tried[root as usize]);
        roots.iter().for_each(|&root| self.is_tried[root as usize] = tried);
        self.sets.union(x, y)
    }

    /// Takes in those of the new automorphisms that happen to fix the path.
    pub(super) fn absorb(&mut self, node: &Node, automorphisms: &[Moves]) {
        let new = &automorphisms[std::mem::replace(&mut self.absorbed, automorphisms.len())..];
        if new.is_empty() {
            return;
        }
        let mut on_path = vec![false; node.products.order()];
        node.path.iter().for_each(|&x| on_path[x as usize] = true);
        for moves in new.iter().filter(|moves| !moves.iter().any(|&(x, _)| on_path[x as usize])) {
            for &(x, image) in moves {
                if node.partition.colour(x) == self.colour {
                    self.join(x, image);
                }
            }
        }
    }

    /// Finds products of the automorphisms that fix the path, by the random Schreier-Sims method
    /// (Seress, *Permutation group algorithms*, §4.3), composing at most about `budget`
    /// permutations. Missing some costs time only.
    pub(super) fn sift(
        &mut self,
        node: &Node,
        automorphisms: &[Moves],
        budget: usize,
    ) -> Result<()> {
        let (n, known) = (node.products.order(), automorphisms.len());
        let room = (SIFTING_ENTRIES.min(node.control.memory() / 64) / n).min(budget);
        if std::mem::replace(&mut self.sifted, known) == known || known + node.path.len() > room {
            return Ok(());
        }
        let mut chain = Chain::new(n, &node.path);
        for moves in automorphisms {
            let mut images: Vec<Element> = (0..n as Element).collect();
            moves.iter().for_each(|&(x, image)| images[x as usize] = image);
            chain.add(images);
        }
        let (mut walk, mut bits): (Vec<Element>, u64) = ((0..n as Element).collect(), 0);
        let mut fruitless = 0;
        while fruitless < FRUITLESS_SIFTS && chain.work < budget && chain.inverses.len() < 2 * room
        {
            node.control.check()?;
            for generator in 0..known {
                bits = mix(bits);
                if bits.is_multiple_of(2) {
                    chain.divide(&mut walk, generator);
                }
            }
            let mut residue = walk.clone();
            if chain.strip(&mut residue) {
                let cell = node.partition.cell(self.colour).iter();
                let joins = cell.filter(|&&x| self.join(x, residue[x as usize])).count();
                fruitless = if joins == 0 { fruitless + 1 } else { 0 };
            } else {
                chain.add(residue);
            }
        }
        Ok(())
    }
}

const UNREACHED: u32 = u32::MAX;

/// Part of a stabiliser chain whose base is a path.
struct Chain {
    images: Vec<Vec<Element>>,
    inverses: Vec<Vec<Element>>,
    levels: Vec<Level>,
    /// The number of compositions so far.
    work: usize,
}

/// The orbit of one base point under the generators that fix the earlier ones.
struct Level {
    orbit: Vec<Element>,
    generators: Vec<usize>,
    /// The generator by which each point of the orbit was reached.
    reached_by: Vec<u32>,
    is_stale: bool,
}

impl Chain {
    fn new(n: usize, base: &[Element]) -> Chain {
        let level = |&point: &Element| Level {
            orbit: vec![point],
            generators: Vec::new(),
            reached_by: vec![UNREACHED; n],
            is_stale: false,
        };
        let levels = base.iter().map(level).collect();
        Chain { images: Vec::new(), inverses: Vec::new(), levels, work: 0 }
    }

    fn add(&mut self, images: Vec<Element>) {
        for level in &mut self.levels {
            level.generators.push(self.images.len());
            level.is_stale = true;
            if images[level.orbit[0] as usize] != level.orbit[0] {
                break;
            }
        }
        self.inverses.push(inverse(&images));
        self.images.push(images);
    }

    /// Follows `permutation` by the inverse of a generator.
    fn divide(&mut self, permutation: &mut [Element], generator: usize) {
        let inverse = &self.inverses[generator];
        permutation.iter_mut().for_each(|image| *image = inverse[*image as usize]);
        self.work += 1;
    }

    /// Makes `permutation` fix as much of the base as it can, and says whether that is all of it.
    fn strip(&mut self, permutation: &mut [Element]) -> bool {
        const LONGEST_WORD: usize = 24;
        for at in 0..self.levels.len() {
            let point = self.levels[at].orbit[0];
            for length in 0.. {
                let image = permutation[point as usize];
                if image == point {
                    break;
                }
                self.levels[at].refresh(&self.images);
                // A residue that is given up on becomes a generator, which shortens the words.
                match self.levels[at].reached_by[image as usize] {
                    generator if generator == UNREACHED || length == LONGEST_WORD => return false,
                    generator => self.divide(permutation, generator as usize),
                }
            }
        }
        true
    }
}

impl Level {
    /// Breadth-first search, so that words are short.
    fn refresh(&mut self, images: &[Vec<Element>]) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        self.orbit.drain(1..).for_each(|x| self.reached_by[x as usize] = UNREACHED);
        let mut next = 0;
        while let Some(&x) = self.orbit.get(next) {
            for &generator in &self.generators {
                let y = images[generator][x as usize];
                if y != self.orbit[0] && self.reached_by[y as usize] == UNREACHED {
                    self.reached_by[y as usize] = generator as u32;
                    self.orbit.push(y);
                }
            }
            next += 1;
        }
    }
}
