//! Products without a table, by walks in the Cayley graphs.

use std::cell::OnceCell;
use std::ops::Range;

use crate::green::Green;

/// A shortest word for an element: a letter, then the word of `rest` unless `length` is 1.
#[derive(Clone, Copy, Default)]
struct Word {
    letter: u32,
    rest: u32,
    length: u32,
}

/// A breadth-first spanning tree of one Cayley graph.
struct Tree {
    words: Vec<Word>,
    shortest_first: Vec<u32>,
}

impl Tree {
    fn new(generators: &[u32], graph: &[u32]) -> Tree {
        let letters = generators.len();
        let mut words = vec![Word::default(); graph.len() / letters];
        let mut shortest_first = Vec::with_capacity(words.len());
        let (mut rest, mut length, mut targets) = (0, 1, generators);
        for next in 0.. {
            for (letter, &x) in (0..).zip(targets) {
                if words[x as usize].length == 0 {
                    words[x as usize] = Word { letter, rest, length };
                    shortest_first.push(x);
                }
            }
            let Some(&x) = shortest_first.get(next) else { break };
            (rest, length) = (x, words[x as usize].length + 1);
            targets = &graph[x as usize * letters..][..letters];
        }
        Tree { words, shortest_first }
    }

    /// The product of every element with `y`, on the side opposite to that of `graph`.
    fn translate(&self, graph: &[u32], y: u32, products: &mut Vec<u32>) {
        let letters = graph.len() / self.words.len();
        products.resize(self.words.len(), 0);
        for &x in &self.shortest_first {
            let Word { letter, rest, length } = self.words[x as usize];
            let from = if length == 1 { y } else { products[rest as usize] };
            products[x as usize] = graph[from as usize * letters + letter as usize];
        }
    }
}

/// A semigroup. A semigroupoid's sink is an element like any other here.
pub struct Cayley<'a> {
    pub generators: &'a [u32],
    right: &'a [u32],
    left: &'a [u32],
    left_tree: Tree,
    right_tree: OnceCell<Tree>,
    green: OnceCell<Green>,
}

impl<'a> Cayley<'a> {
    pub fn new(generators: &'a [u32], right: &'a [u32], left: &'a [u32]) -> Self {
        let (left_tree, right_tree) = (Tree::new(generators, left), OnceCell::new());
        Cayley { generators, right, left, left_tree, right_tree, green: OnceCell::new() }
    }

    pub fn order(&self) -> usize {
        self.left_tree.words.len()
    }

    pub fn elements(&self) -> Range<u32> {
        0..self.order() as u32
    }

    pub fn letters(&self) -> usize {
        self.generators.len()
    }

    /// `x` times each generator.
    #[inline]
    pub fn right(&self, x: u32) -> &'a [u32] {
        &self.right[x as usize * self.letters()..][..self.letters()]
    }

    /// Each generator times `x`.
    #[inline]
    pub fn left(&self, x: u32) -> &'a [u32] {
        &self.left[x as usize * self.letters()..][..self.letters()]
    }

    pub fn green(&self) -> &Green {
        self.green.get_or_init(|| Green::new(self.letters(), self.right, self.left))
    }

    /// The length of the shortest word for `y`, which is the cost of multiplying by it.
    #[inline]
    pub fn length(&self, y: u32) -> usize {
        self.left_tree.words[y as usize].length as usize
    }

    #[inline]
    pub fn product(&self, mut x: u32, mut y: u32) -> u32 {
        loop {
            let Word { letter, rest, length } = self.left_tree.words[y as usize];
            x = self.right[x as usize * self.letters() + letter as usize];
            if length == 1 {
                return x;
            }
            y = rest;
        }
    }

    /// Writes xy for every x. O(n).
    pub fn column(&self, y: u32, products: &mut Vec<u32>) {
        self.left_tree.translate(self.left, y, products);
    }

    /// Writes xy for every y. O(n).
    pub fn row(&self, x: u32, products: &mut Vec<u32>) {
        let tree = self.right_tree.get_or_init(|| Tree::new(self.generators, self.right));
        tree.translate(self.right, x, products);
    }

    /// The image of every element under the homomorphism that sends the generators to `letters`.
    pub fn evaluate<T: Copy>(&self, letters: &[T], times: impl Fn(T, T) -> T) -> Vec<T> {
        let mut values = vec![letters[0]; self.order()];
        for &x in &self.left_tree.shortest_first {
            let Word { letter, rest, length } = self.left_tree.words[x as usize];
            let first = letters[letter as usize];
            values[x as usize] =
                if length == 1 { first } else { times(first, values[rest as usize]) };
        }
        values
    }

    /// The elements z with xz = z for all x.
    pub fn right_zeros(&self) -> impl Iterator<Item = u32> {
        self.elements().filter(|&z| self.left(z).iter().all(|&y| y == z))
    }

    pub fn zero(&self) -> Option<u32> {
        self.right_zeros().find(|&z| self.right(z).iter().all(|&y| y == z))
    }
}
