//! The facts from which the invariants follow, whichever way they were found.

use super::{AutOrder, Invariant, Invariants, UNKNOWN};
use crate::{Id, Kind};

/// The shape of a D-class.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub rows: u32,
    pub columns: u32,
    pub h_order: u32,
    pub idempotents: u32,
}

/// Totals over the D-classes.
#[derive(Default)]
pub(super) struct Classes {
    pub order: u32,
    pub idempotents: u32,
    pub r: u32,
    pub l: u32,
    pub h: u32,
    pub d: u32,
    pub regular_d: u32,
    regular_r: u32,
    regular_l: u32,
    regular_h: u32,
    max_subgroup: u32,
}

impl Classes {
    #[inline]
    pub fn add(&mut self, Shape { rows, columns, h_order, idempotents }: Shape) {
        let regular = u32::from(idempotents > 0);
        self.order += rows * columns * h_order;
        self.idempotents += idempotents;
        self.r += rows;
        self.l += columns;
        self.h += rows * columns;
        self.d += 1;
        self.regular_d += regular;
        self.regular_r += regular * rows;
        self.regular_l += regular * columns;
        self.regular_h += regular * rows * columns;
        self.max_subgroup = self.max_subgroup.max(regular * h_order);
    }

    pub fn are_regular(&self) -> bool {
        self.regular_d == self.d
    }
}

/// What only a semigroup has.
pub(super) struct Total {
    pub minimal_ideal: Shape,
    pub group: Option<Id>,
    pub left_identities: u32,
    pub right_identities: u32,
    pub nilpotency_degree: Option<u32>,
    pub commutative: bool,
    pub orthodox: bool,
    pub idempotent_generated: bool,
    pub monogenic: bool,
}

/// The type structures of a semigroupoid.
pub(super) struct Objects {
    pub fewest: u32,
    pub most: u32,
    pub identities: u32,
    pub connected: bool,
}

pub(super) enum Details {
    Semigroup(Total),
    Semigroupoid(Objects),
}

pub(super) struct Summary {
    pub classes: Classes,
    pub rank: Option<u32>,
    pub details: Details,
}

impl Summary {
    #[inline]
    pub fn invariants(self, aut_order: AutOrder, self_dual: bool) -> Invariants {
        use Invariant::*;
        let classes = &self.classes;
        let (mut all, objects) = match self.details {
            Details::Semigroupoid(objects) => (Invariants::unknown(Kind::Semigroupoid), objects),
            Details::Semigroup(total) => {
                let identities = total.left_identities.min(total.right_identities);
                let objects = Objects { fewest: 1, most: 1, identities, connected: true };
                (total.invariants(classes), objects)
            }
        };
        all.aut_order = aut_order;
        let mut count = |invariant: Invariant, value| all.counts[invariant as usize] = value;
        count(Order, classes.order);
        count(Idempotents, classes.idempotents);
        count(RClasses, classes.r);
        count(LClasses, classes.l);
        count(HClasses, classes.h);
        count(DClasses, classes.d);
        count(RegularDClasses, classes.regular_d);
        count(MaxSubgroupOrder, classes.max_subgroup);
        count(Rank, self.rank.unwrap_or(UNKNOWN));
        count(MinObjects, objects.fewest);
        count(MaxObjects, objects.most);
        let category = objects.identities == objects.most;
        all.set_flag(SelfDual, self_dual);
        all.set_flag(Category, category);
        // Then each arrow is R-related to an identity, so it has a right inverse.
        all.set_flag(Groupoid, category && classes.r == objects.most);
        all.set_flag(Connected, objects.connected);
        all
    }
}

impl Total {
    #[inline]
    fn invariants(&self, classes: &Classes) -> Invariants {
        use Invariant::*;
        let mut all = Invariants { group: self.group, ..Invariants::unknown(Kind::Semigroup) };
        let Shape { rows, columns, h_order, .. } = self.minimal_ideal;
        let mut count = |invariant: Invariant, value| all.counts[invariant as usize] = value;
        count(MinimalIdealOrder, rows * columns * h_order);
        count(MinimalIdealRows, rows);
        count(MinimalIdealColumns, columns);
        count(LeftIdentities, self.left_identities);
        count(RightIdentities, self.right_identities);
        count(NilpotencyDegree, self.nilpotency_degree.unwrap_or(UNKNOWN));

        let &Classes { order, idempotents, .. } = classes;
        let (regular, band) = (classes.are_regular(), idempotents == order);
        let has_zero = rows * columns * h_order == 1;
        // Each regular R-, L- or H-class is counted once, and holds at least, or at most, one.
        let block_group = idempotents == classes.regular_r && idempotents == classes.regular_l;
        let ds = idempotents == classes.regular_h;
        let aperiodic = classes.max_subgroup == 1;
        all.set_flag(Commutative, self.commutative);
        all.set_flag(Monoid, self.left_identities > 0 && self.right_identities > 0);
        all.set_flag(Group, classes.h == 1);
        all.set_flag(Band, band);
        all.set_flag(Semilattice, band && self.commutative);
        all.set_flag(Regular, regular);
        all.set_flag(Inverse, regular && block_group);
        all.set_flag(CompletelyRegular, regular && ds);
        all.set_flag(Clifford, regular && ds && block_group);
        all.set_flag(Orthodox, self.orthodox);
        all.set_flag(Simple, classes.d == 1);
        all.set_flag(ZeroSimple, has_zero && regular && classes.d == 2);
        all.set_flag(HasZero, has_zero);
        all.set_flag(Nilpotent, self.nilpotency_degree.is_some());
        all.set_flag(ThreeNilpotent, self.nilpotency_degree == Some(3));
        all.set_flag(Aperiodic, aperiodic);
        all.set_flag(RTrivial, classes.r == order);
        all.set_flag(LTrivial, classes.l == order);
        all.set_flag(JTrivial, classes.d == order);
        all.set_flag(BlockGroup, block_group);
        all.set_flag(Ds, ds);
        all.set_flag(Da, ds && aperiodic);
        all.set_flag(IdempotentGenerated, self.idempotent_generated);
        all.set_flag(Monogenic, self.monogenic);
        all
    }
}
