//! The blocks of the regular D-classes (Pin's tutorial, part VI).

use crate::UnionFind;
use crate::green::Green;

/// A least rectangle of an egg-box that holds every idempotent of its rows and columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Its rows in the egg-box, in increasing order.
    pub rows: Vec<u32>,
    /// Its columns, in increasing order.
    pub columns: Vec<u32>,
}

/// The blocks of D-class `d`, by their first rows; none unless it is regular.
///
/// Each idempotent joins its row to its column. Quasi-linear in the number of idempotents.
pub fn blocks(green: &Green, d: u32) -> Vec<Block> {
    let class = &green.d_classes()[d as usize];
    if !class.is_regular() {
        return Vec::new();
    }
    let lines = class.rows + class.columns;
    let mut joined = UnionFind::new(lines as usize);
    for &e in green.idempotents_of(d) {
        joined.union(green.row(e), class.rows + green.column(e));
    }
    let (mut blocks, mut block_of_root) = (Vec::new(), vec![None; lines as usize]);
    for line in 0..lines {
        let number = *block_of_root[joined.find(line) as usize].get_or_insert_with(|| {
            blocks.push(Block::default());
            blocks.len() - 1
        });
        match line.checked_sub(class.rows) {
            None => blocks[number].rows.push(line),
            Some(column) => blocks[number].columns.push(column),
        }
    }
    blocks
}
