//! Green's relations of a small table, for the fields' shortcuts. Undefined products are in no set.

use crate::SmallTable;
use crate::invariants::sets::{Set, at, class_of, members};

pub(super) fn idempotents(table: &SmallTable) -> Set {
    (0..table.order() as u8).fold(0, |set, x| set | Set::from(table.cell(x, x) == x) << x)
}

/// The number of distinct `sets` that belong to elements of `among`.
pub(super) fn count_classes(sets: &[Set; 16], mut among: Set) -> u64 {
    let mut count = 0;
    while let Some(x) = members(among).next() {
        among &= !class_of(sets, x);
        count += 1;
    }
    count
}

/// The principal one-sided ideals.
pub(super) struct Principal {
    pub all: Set,
    pub idempotents: Set,
    /// xS¹ for each x.
    pub right: [Set; 16],
    /// S¹x for each x.
    pub left: [Set; 16],
}

impl Principal {
    #[inline]
    pub fn new(table: &SmallTable) -> Principal {
        let n = table.order();
        let all = (1 << n) - 1;
        let (mut right, mut left) = ([0; 16], [0; 16]);
        for (x, cells) in table.rows()[..n].iter().enumerate() {
            let mut row = 1 << x;
            left[x] |= row;
            for (y, &cell) in cells[..n].iter().enumerate() {
                let product: Set = 1 << (cell & 15) & all;
                row |= product;
                left[y] |= product;
            }
            right[x] = row;
        }
        Principal { all, idempotents: idempotents(table), right, left }
    }

    #[inline]
    pub fn r_class(&self, x: u8) -> Set {
        class_of(&self.right, x)
    }

    #[inline]
    pub fn l_class(&self, x: u8) -> Set {
        class_of(&self.left, x)
    }

    /// S¹xS¹ for each x.
    pub fn two_sided(&self) -> [Set; 16] {
        self.left.map(|left| members(left).fold(0, |ideal, y| ideal | at(&self.right, y)))
    }

    /// For each x, the elements of the D-classes below its own.
    pub fn strictly_below(&self) -> [Set; 16] {
        let ideals = self.two_sided();
        let mut below = [0; 16];
        members(self.all)
            .for_each(|x| below[usize::from(x)] = at(&ideals, x) & !class_of(&ideals, x));
        below
    }

    pub fn minimal_ideal(&self) -> Set {
        let ideals = self.two_sided();
        members(self.all).fold(self.all, |least, x| least & at(&ideals, x))
    }

    pub fn is_regular(&self) -> bool {
        members(self.all & !self.idempotents).all(|x| self.r_class(x) & self.idempotents != 0)
    }

    /// Whether no R-class or L-class holds two idempotents.
    pub fn is_block_group(&self) -> bool {
        members(self.idempotents)
            .all(|e| (self.r_class(e) | self.l_class(e)) & self.idempotents == 1 << e)
    }

    pub fn is_inverse(&self) -> bool {
        self.is_regular() && self.is_block_group()
    }
}
