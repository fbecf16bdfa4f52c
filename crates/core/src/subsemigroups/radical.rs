//! The group radical (Pin's tutorial, part VII).

use super::closure_of;
use crate::elements::weak_inverses;
use crate::{Control, Element, Result, Semigroup};

/// The least subsemigroup that holds the idempotents and, with any d, both sdt and tds whenever
/// sts = s. In increasing order.
///
/// It is enough that t be a generator: if t = t₁t₂, then t₂s is a weak inverse of t₁ and st₁ one
/// of t₂, and conjugating by these in turn gives sdt or tds. So it takes O(|A||S|²) products.
pub fn group_radical(semigroup: &Semigroup, control: &Control) -> Result<Vec<Element>> {
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    let mut radical = closure_of(semigroup, &mut green.idempotents().to_vec(), control)?;

    // Nothing new comes of an element whose whole ideal is there already.
    let order = semigroup.d_order(control)?;
    let mut is_open = vec![false; green.d_classes().len()];
    for x in semigroup.elements().filter(|&x| !radical.contains(x)) {
        is_open[green.d_class(x) as usize] = true;
    }
    for &d in order.top_down().iter().rev() {
        is_open[d as usize] |= order.steps(d).iter().any(|&below| is_open[below as usize]);
    }
    let matters = |x: &Element| is_open[green.d_class(*x) as usize];
    let partners = |&t: &Element| {
        control.check()?;
        Ok(weak_inverses(semigroup, t).into_iter().filter(matters).collect())
    };
    let partners: Vec<Vec<Element>> =
        semigroup.generators().iter().map(partners).collect::<Result<_>>()?;

    let (mut next, mut conjugates) = (0, Vec::new());
    while let Some(&d) = radical.members().get(next) {
        control.report("group radical", next as u64, Some(radical.len() as u64))?;
        next += 1;
        if !matters(&d) {
            continue;
        }
        for (t, partners) in partners.iter().enumerate() {
            pacer.step(partners.len())?;
            let (dt, td) = (semigroup.right().target(d, t), semigroup.left().target(d, t));
            let both = |&s: &Element| [semigroup.product(s, dt), semigroup.product(td, s)];
            conjugates.extend(partners.iter().flat_map(both).filter(|&x| !radical.contains(x)));
        }
        radical.include(semigroup, &conjugates, &mut pacer)?;
        conjugates.clear();
    }
    Ok(semigroup.elements().filter(|&x| radical.contains(x)).collect())
}
