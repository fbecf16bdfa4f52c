//! What the search hands to its caller, and how it is counted.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

use num_bigint::BigUint;
use semicat_core::SmallTable;

use crate::grid::Grid;

/// One equivalence class: a table, and its dual if that is another answer.
pub struct Found<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) aut_order: u64,
    pub(crate) self_dual: bool,
    /// The labelled answers that are isomorphic to the table, and to its dual if that is distinct.
    pub(crate) labelled: [u64; 2],
    /// The labels under which the dual completes the partial table.
    pub(crate) dual_labels: Option<[u8; 16]>,
}

impl Found<'_> {
    /// The table. It completes the partial table, if one was given.
    pub fn table(&self) -> SmallTable {
        self.grid.to_table()
    }

    /// The dual, unless it is isomorphic to the table or is not an answer to the problem.
    pub fn dual(&self) -> Option<SmallTable> {
        let dual = self.has_dual().then(|| self.table().transposed())?;
        Some(self.dual_labels.map_or(dual, |labels| dual.relabelled(&labels)))
    }

    /// Whether there is a [`dual`](Self::dual).
    pub fn has_dual(&self) -> bool {
        self.labelled[1] > 0
    }

    /// The number of automorphisms.
    pub fn aut_order(&self) -> u64 {
        self.aut_order
    }

    /// Whether the table is isomorphic to its dual.
    pub fn is_self_dual(&self) -> bool {
        self.self_dual
    }

    /// What this class adds to the counts, if the caller keeps the table, its dual or both.
    #[inline]
    pub fn tally(&self, table: bool, dual: bool) -> Tally {
        let (table, dual) = (u64::from(table), u64::from(dual && self.has_dual()));
        Tally {
            isomorphism: table + dual,
            equivalence: table | dual,
            labelled: u128::from(table * self.labelled[0] + dual * self.labelled[1]),
        }
    }
}

/// One set of tables, counted in three ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts<Classes = BigUint, Tables = BigUint> {
    /// The isomorphism classes.
    pub isomorphism: Classes,
    /// The classes up to isomorphism and anti-isomorphism that hold one of the tables.
    pub equivalence: Classes,
    /// The tables on a fixed set of elements. With a partial table, its completions.
    pub labelled: Tables,
}

/// Counts in machine words, which hold whatever a search can visit.
pub type Tally = Counts<u64, u128>;

impl From<Tally> for Counts {
    fn from(tally: Tally) -> Counts {
        Counts {
            isomorphism: tally.isomorphism.into(),
            equivalence: tally.equivalence.into(),
            labelled: tally.labelled.into(),
        }
    }
}

impl<Classes: AddAssign, Tables: AddAssign> AddAssign for Counts<Classes, Tables> {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.isomorphism += other.isomorphism;
        self.equivalence += other.equivalence;
        self.labelled += other.labelled;
    }
}

impl<Classes: AddAssign, Tables: AddAssign> Add for Counts<Classes, Tables> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl<Classes: AddAssign + Default, Tables: AddAssign + Default> Sum for Counts<Classes, Tables> {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), Add::add)
    }
}
