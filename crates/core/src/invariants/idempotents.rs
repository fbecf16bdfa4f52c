//! What the idempotents of a large semigroup generate, decided one J-class at a time.
//!
//! A regular product of idempotents is a product of idempotents of its own J-class (FitzGerald).

use rustc_hash::FxHashMap;

use super::rank::{Entries, JClass};
use crate::green::Green;
use crate::{Control, Element, Result, Semigroup};

/// Whether the idempotents of a regular semigroup form a subsemigroup. One product each.
///
/// They do when, in each egg-box, they fill disjoint rectangles, and each is the product of the
/// first in its row and the first in its column.
pub(crate) fn are_closed(semigroup: &Semigroup, green: &Green) -> bool {
    let mut rows: FxHashMap<u32, (Element, u32)> = FxHashMap::default();
    let mut columns: FxHashMap<u32, Element> = FxHashMap::default();
    for &e in green.idempotents() {
        rows.entry(green.r_class(e)).or_insert((e, 0)).1 += 1;
        columns.entry(green.l_class(e)).or_insert(e);
    }
    green.idempotents().iter().all(|&e| {
        let (first_in_row, length) = rows[&green.r_class(e)];
        let first_in_column = columns[&green.l_class(e)];
        rows[&green.r_class(first_in_column)] == (columns[&green.l_class(first_in_row)], length)
            && semigroup.product(first_in_row, first_in_column) == e
    })
}

/// Whether every element is a product of idempotents: whether each J-class follows from its own
/// idempotents and all that is above it.
pub(super) fn generate(semigroup: &Semigroup, green: &Green, control: &Control) -> Result<bool> {
    let entries = Entries::new(semigroup, green);
    for d in entries.classes_with_letters() {
        let mut letters = semigroup.generators().iter().filter(|&&a| green.d_class(a) == d);
        if letters.all(|&a| green.is_idempotent(a)) {
            continue;
        }
        let class = JClass::new(semigroup, green, &entries, d);
        let mut closure = class.inherited();
        for &e in green.idempotents_of(d) {
            class.extend(&mut closure, e, control)?;
        }
        if !class.is_all(&closure) {
            return Ok(false);
        }
    }
    Ok(true)
}
