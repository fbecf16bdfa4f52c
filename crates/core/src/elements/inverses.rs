//! Inverses and weak inverses (Pin's tutorial, part V).

use crate::{Element, Semigroup};

/// The t with tst = t, in increasing order: those for which st is an idempotent L-equivalent to t.
/// O(|S|) look-ups.
pub fn weak_inverses(semigroup: &Semigroup, s: Element) -> Vec<Element> {
    let green = semigroup.green();
    let absorbs = |&(t, st): &(Element, Element)| {
        green.l_class(st) == green.l_class(t) && green.is_idempotent(st)
    };
    (0..).zip(semigroup.row(s)).filter(absorbs).map(|(t, _)| t).collect()
}

/// The t with tst = t and sts = s, in increasing order: the weak inverses in the D-class of s.
pub fn inverses(semigroup: &Semigroup, s: Element) -> Vec<Element> {
    let green = semigroup.green();
    let mut found = weak_inverses(semigroup, s);
    found.retain(|&t| green.d_class(t) == green.d_class(s));
    found
}
