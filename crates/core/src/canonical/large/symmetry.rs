//! Automorphisms that carry an earlier node of the search to the current one.

use std::cell::OnceCell;

use super::node::Node;
use super::partition::Vertex;
use crate::canonical::Moves;
use crate::{Element, Semigroup};

const UNMAPPED: Vertex = Vertex::MAX;

/// A leaf of the search. Cells only ever split in place, so it records its ancestors' cells too.
pub(super) struct Leaf {
    pub(super) path: Vec<Element>,
    pub(super) trace: Vec<u64>,
    pub(super) arrangement: Vec<Vertex>,
    positions: Vec<u32>,
}

impl Leaf {
    pub(super) fn at(node: &Node) -> Leaf {
        Leaf {
            path: node.path.clone(),
            trace: node.trace.clone(),
            arrangement: node.partition.arrangement().to_vec(),
            positions: node.partition.positions().to_vec(),
        }
    }

    /// Whether this leaf has `vertex` where the cell of this colour and size lies.
    fn holds(&self, colour: u32, size: usize, vertex: Vertex) -> bool {
        (self.positions[vertex as usize].wrapping_sub(colour) as usize) < size
    }

    /// The child to try first when following this leaf: the one likeliest to lead to an
    /// automorphism that moves little.
    pub(super) fn counterpart(&self, node: &Node, colour: u32) -> Element {
        let cell = node.partition.cell(colour);
        match self.path.get(node.path.len()) {
            Some(&x) if node.partition.colour(x) == colour => x,
            _ => *cell.iter().find(|&&x| !self.holds(colour, cell.len(), x)).unwrap_or(&cell[0]),
        }
    }
}

/// Proposes automorphisms, and checks them exactly.
#[derive(Default)]
pub(super) struct Matcher {
    /// The number of edges that enter each element in the given right Cayley graph.
    in_degrees: OnceCell<Vec<u64>>,
}

impl Matcher {
    /// An automorphism that takes an ancestor of `leaf` to `node`, path and all. If `node` is a
    /// leaf, one is found whenever one exists. Higher up it is a guess that saves the descent, as
    /// in saucy (Darga, Sakallah and Markov, 2008).
    pub(super) fn automorphism(&self, leaf: &Leaf, node: &Node) -> Option<Moves> {
        let leaf_path = leaf.path.get(..node.path.len())?;
        let mut images = pair_off(leaf, node);
        images.truncate(node.products.order());
        if !leaf_path.iter().zip(&node.path).all(|(&x, &y)| images[x as usize] == y) {
            return None;
        }
        let moves: Moves = (0..).zip(images.iter().copied()).filter(|(x, y)| x != y).collect();
        (passes_samples(node, &images, &moves) && self.respects_products(node, &images, &moves))
            .then_some(moves)
    }

    /// Checks π(xa) = π(x)π(a) for each x and generator a, in O(n) for each generator that moves
    /// and O(|A|) for each element that does.
    fn respects_products(&self, node: &Node, images: &[Element], moves: &Moves) -> bool {
        let semigroup = node.products.given;
        let (right, image) = (semigroup.right(), |x: Element| images[x as usize]);
        let (moved_letters, fixed_letters): (Vec<usize>, Vec<usize>) = (0..right.letters())
            .partition(|&letter| {
                let generator = semigroup.generators()[letter];
                image(generator) != generator
            });
        let mut edges_into_moved = 0;
        let mut agrees = |xa: Element, product_of_images: Element| {
            edges_into_moved += u64::from(image(xa) != xa);
            image(xa) == product_of_images
        };
        let checked = moves.iter().all(|&(x, y)| {
            fixed_letters.iter().all(|&a| agrees(right.target(x, a), right.target(y, a)))
        }) && moved_letters.iter().all(|&a| {
            let column = node.products.column(image(semigroup.generators()[a]));
            semigroup.elements().all(|x| agrees(right.target(x, a), column[image(x) as usize]))
        });
        // The remaining edges have x and a fixed, so they must not enter an element that moves.
        let in_degrees = self.in_degrees.get_or_init(|| in_degrees(semigroup));
        checked && edges_into_moved == moves.iter().map(|&(x, _)| in_degrees[x as usize]).sum()
    }
}

fn in_degrees(semigroup: &Semigroup) -> Vec<u64> {
    let mut degrees = vec![0; semigroup.order()];
    for &target in semigroup.right().targets() {
        degrees[target as usize] += 1;
    }
    degrees
}

/// Most wrong guesses fail on a few products.
fn passes_samples(node: &Node, images: &[Element], moves: &Moves) -> bool {
    let samples = moves.iter().step_by(moves.len() / 16 + 1);
    samples.clone().zip(samples.skip(1)).all(|(&(x, x_image), &(y, y_image))| {
        images[node.products.product(x, y) as usize] == node.products.product(x_image, y_image)
    })
}

/// A permutation of the vertices that takes each cell of the leaf's ancestor to the same cell of
/// `node`, and fixes what the two cells share.
fn pair_off(leaf: &Leaf, node: &Node) -> Vec<Vertex> {
    let (partition, n) = (&node.partition, node.products.order());
    let len = leaf.arrangement.len();
    let mut pairing =
        Pairing { images: (0..len as Vertex).collect(), sources: vec![UNMAPPED; len] };
    let mut wide_cells = Vec::new();
    for (colour, cell) in partition.cells() {
        match *cell {
            [only] => pairing.send(leaf.arrangement[colour as usize], only),
            _ => wide_cells.push((colour, cell)),
        }
    }
    // Classes go first, since elements follow their classes; and small cells leave least to chance.
    wide_cells.sort_by_key(|&(colour, cell)| ((colour as usize) < n, cell.len()));
    for (colour, cell) in wide_cells {
        let arrives = |vertex: Vertex| {
            partition.colour(vertex) == colour && !leaf.holds(colour, cell.len(), vertex)
        };
        let mut leaving = leaf.arrangement[colour as usize..][..cell.len()].to_vec();
        leaving.retain(|&x| partition.colour(x) != colour && !pairing.close_cycle(x, arrives));
        if leaving.is_empty() {
            continue;
        }
        let mut arriving = cell.to_vec();
        arriving.retain(|&y| arrives(y) && pairing.sources[y as usize] == UNMAPPED);
        if (colour as usize) < n && node.traits.vertices() > n {
            let moved = |class: Vertex| pairing.images[class as usize];
            leaving.sort_by_cached_key(|&x| node.traits.classes(x).map(moved));
            arriving.sort_by_cached_key(|&y| node.traits.classes(y));
        }
        for (x, y) in leaving.into_iter().zip(arriving) {
            pairing.send(x, y);
        }
    }
    pairing.images
}

struct Pairing {
    images: Vec<Vertex>,
    sources: Vec<Vertex>,
}

impl Pairing {
    fn send(&mut self, x: Vertex, y: Vertex) {
        self.images[x as usize] = y;
        self.sources[y as usize] = x;
    }

    /// Sends `x`, which has no image yet, to the start of the chain that ends in it, if
    /// `allowed` accepts that.
    fn close_cycle(&mut self, x: Vertex, allowed: impl Fn(Vertex) -> bool) -> bool {
        let mut start = x;
        while self.sources[start as usize] != UNMAPPED {
            start = self.sources[start as usize];
        }
        let closes = allowed(start);
        if closes {
            self.send(x, start);
        }
        closes
    }
}
