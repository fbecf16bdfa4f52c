//! Quick reasons why one semigroup cannot divide another.

use crate::elements::OmegaPowers;
use crate::green::DClass;
use crate::{Control, Element, Result, Structure};

/// Why A does not divide B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstruction {
    /// A is the larger.
    Order,
    /// They have one order, and are not isomorphic.
    NotIsomorphic,
    /// B is commutative, and A is not.
    Commutativity,
    /// A has more idempotents.
    Idempotents,
    /// No D-class of B has room for the regular D-class of this element of A: as many rows, columns
    /// and idempotents, and a group whose order is a multiple.
    RegularClass(Element),
    /// No element of B has at least the index, and a multiple of the period, of one of A.
    Powers {
        /// The element of A.
        element: Element,
        /// Its index.
        index: usize,
        /// Its period.
        period: usize,
    },
    /// A search of all ways to lift generators of A found none that works.
    Exhausted,
}

/// Whether a subsemigroup's D-class that lies in `large` could map onto the regular class `small`.
pub(super) fn has_room(large: &DClass, small: &DClass) -> bool {
    large.rows >= small.rows
        && large.columns >= small.columns
        && large.idempotents >= small.idempotents
        && large.h_order.is_multiple_of(small.h_order)
}

/// Whether an element with the first index and period could map to one with the second.
pub(super) fn covers_powers(large: (usize, usize), small: (usize, usize)) -> bool {
    large.0 >= small.0 && large.1.is_multiple_of(small.1)
}

pub(super) fn find(a: &Structure, b: &Structure, control: &Control) -> Result<Option<Obstruction>> {
    if a.order() > b.order() {
        return Ok(Some(Obstruction::Order));
    }
    let (a, b, mut pacer) = (a.semigroup(), b.semigroup(), control.pacer());
    if !a.is_commutative() && b.is_commutative() {
        return Ok(Some(Obstruction::Commutativity));
    }
    let (small, large) = (a.green_within(control)?, b.green_within(control)?);
    for class in small.d_classes().iter().filter(|class| class.is_regular()) {
        pacer.step(large.d_classes().len())?;
        if !large.d_classes().iter().any(|other| has_room(other, class)) {
            return Ok(Some(Obstruction::RegularClass(class.representative)));
        }
    }
    if small.idempotents().len() > large.idempotents().len() {
        return Ok(Some(Obstruction::Idempotents));
    }
    // The elements of B are looked at only until each element of A is provided for.
    let (mut in_a, mut in_b) = (OmegaPowers::new(a), OmegaPowers::new(b));
    let (mut offered, mut unread) = (Vec::new(), b.elements());
    for &element in a.shortlex() {
        let wanted @ (index, period) = in_a.index_and_period(element);
        pacer.step(16 * (index + period))?;
        while !offered.iter().any(|&powers| covers_powers(powers, wanted)) {
            let Some(x) = unread.next() else {
                return Ok(Some(Obstruction::Powers { element, index, period }));
            };
            let powers = in_b.index_and_period(x);
            pacer.step(16 * (powers.0 + powers.1))?;
            offered.extend((!offered.contains(&powers)).then_some(powers));
        }
        // Its powers are then all of A, and need nothing more.
        if index + period > a.order() {
            break;
        }
    }
    Ok(None)
}
