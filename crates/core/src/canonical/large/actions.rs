//! How the elements act on the R- and L-classes, for semigroups too large for a census of products.
//!
//! Stabilisers show here. Without them the units of a ring, say, would pass for a bare abelian
//! group, and be tried on every basis.

use super::super::mix::mix;
use super::node::Node;
use super::partition::Vertex;
use super::products::Products;
use crate::Result;

/// The products that may be spent on it.
const PRODUCTS: usize = 1 << 26;

/// Signs each element by what it does to each of the rarest classes. O(n) for each class, since
/// one member speaks for all: R is a left congruence, and sy = y holds throughout an R-class or
/// nowhere in it.
pub(super) fn sign(node: &mut Node, hash_bits: u64) -> Result<()> {
    let (n, traits) = (node.products.order(), node.traits);
    let mut cells: Vec<&[Vertex]> = node.partition.cells().map(|(_, cell)| cell).collect();
    cells.retain(|cell| cell[0] as usize >= n);
    cells.sort_by_key(|cell| cell.len());
    let mut classes = Vec::new();
    for cell in cells {
        if classes.len() + cell.len() <= PRODUCTS / n {
            classes.extend_from_slice(cell);
        }
    }
    for class in classes {
        node.control.check()?;
        let member = traits.member(class);
        let side = usize::from(traits.classes(member)[1] == class);
        let products = [Products::column, Products::row][side](node.products, member);
        let (colour, mut total) = (u64::from(node.partition.colour(class)), 0u64);
        for (x, product) in (0..).zip(products) {
            let image = traits.classes(product)[side];
            let equalities = u64::from(product == member) | u64::from(image == class) << 1;
            let input = mix(colour << 32 | u64::from(node.partition.colour(x)));
            let output = u64::from(node.partition.colour(image)) << 32 | equalities;
            let hash = mix(input ^ output) & hash_bits;
            node.partition.sign(x, hash);
            total = total.wrapping_add(hash);
        }
        node.partition.sign(class, total);
    }
    Ok(())
}
