//! Subdirect and semilattice decompositions of a semigroup, each as congruences.

use std::ops::ControlFlow;

use super::congruence::need_semigroup;
use super::enumerate::{check_room, keep};
use super::extremal::some_minimal;
use super::{Congruence, Side, for_each, is_subdirectly_irreducible, small};
use crate::{Control, Element, Result, Structure};

/// Congruences with subdirectly irreducible quotients that meet in equality, sorted. So the
/// semigroup is a subdirect product of those quotients, and none of them can be left out.
///
/// It looks at no other congruences than those on a chain up to each, in polynomial time.
pub fn subdirect_factors(structure: &Structure, control: &Control) -> Result<Vec<Congruence>> {
    need_semigroup(structure, "a subdirect decomposition")?;
    let universal = Congruence::greatest(structure, Side::TwoSided, control)?;
    // Each kernel, with the meet of those before it.
    let (mut found, mut meet) = (Vec::new(), universal.clone());
    while let Some(&pair) = meet.spanning_pairs().first() {
        check_room(2 * found.len(), structure.order(), control)?;
        let kernel = maximal_apart(structure, pair, control)?;
        let finer = meet.meet(&kernel)?;
        found.push((kernel, std::mem::replace(&mut meet, finer)));
    }
    let (mut kernels, mut later) = (Vec::new(), universal);
    for (kernel, earlier) in found.into_iter().rev() {
        control.check()?;
        if !earlier.meet(&later)?.is_equality() {
            later = later.meet(&kernel)?;
            kernels.push(kernel);
        }
    }
    kernels.sort_unstable();
    Ok(kernels)
}

/// A congruence that is maximal among those that do not relate x and y. All above it do, so its
/// quotient is subdirectly irreducible.
fn maximal_apart(
    structure: &Structure,
    [x, y]: [Element; 2],
    control: &Control,
) -> Result<Congruence> {
    let mut kernel = Congruence::syntactic(structure, Side::TwoSided, &[x], control)?;
    loop {
        control.check()?;
        let [x, y] = [x, y].map(|it| kernel.class_of()[it as usize]);
        // Two minimal congruences cannot share a pair.
        let atoms =
            some_minimal(&kernel.quotient(structure, control)?, Side::TwoSided, 2, control)?;
        match atoms.iter().find(|atom| !atom.relates(x, y)) {
            Some(atom) => kernel = kernel.followed_by(atom),
            None => return Ok(kernel),
        }
    }
}

/// Every congruence whose quotient is subdirectly irreducible, sorted. It looks at the quotient by
/// each congruence.
pub fn subdirect_quotients(structure: &Structure, control: &Control) -> Result<Vec<Congruence>> {
    need_semigroup(structure, "a subdirect decomposition")?;
    let mut kernels = Vec::new();
    let visit = |found: Congruence| {
        control.check()?;
        let quotient = found.quotient(structure, control)?;
        let is_irreducible = match quotient.as_small() {
            Some(table) => small::is_subdirectly_irreducible(table),
            None => is_subdirectly_irreducible(&quotient, control)?,
        };
        if is_irreducible {
            keep(&mut kernels, found, control)?;
        }
        Ok(ControlFlow::<()>::Continue(()))
    };
    for_each(structure, Side::TwoSided, visit, control)?;
    kernels.sort_unstable();
    Ok(kernels)
}

/// A class of the least semilattice congruence. It is a subsemigroup.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// Its elements, in increasing order.
    pub elements: Vec<Element>,
    /// Whether each of its elements has a power in each of its ideals. In a commutative or a
    /// completely regular semigroup, every component is archimedean.
    pub is_archimedean: bool,
    /// The components just below it in the semilattice.
    pub covers: Vec<usize>,
}

/// The [least semilattice congruence](Congruence::least_semilattice), and its classes in order.
pub fn semilattice_components(
    structure: &Structure,
    control: &Control,
) -> Result<(Congruence, Vec<Component>)> {
    let congruence = Congruence::least_semilattice(structure, control)?;
    // A component is archimedean when its idempotents all lie in its minimal ideal, and its regular
    // J-classes are those of the whole semigroup.
    let mut regular_classes = vec![0; congruence.index()];
    for class in structure.semigroup().green_within(control)?.d_classes() {
        let component = congruence.class_of()[class.representative as usize];
        regular_classes[component as usize] += u32::from(class.is_regular());
    }
    let quotient = congruence.quotient(structure, control)?;
    let semilattice = quotient.semigroup();
    let (green, order) = (semilattice.green_within(control)?, semilattice.d_order(control)?);
    let component = |(number, elements): (Element, Vec<Element>)| {
        control.check()?;
        let element = |d: u32| green.d_classes()[d as usize].representative as usize;
        let mut covers: Vec<_> =
            order.covers(green.d_class(number)).into_iter().map(element).collect();
        covers.sort_unstable();
        Ok(Component { elements, is_archimedean: regular_classes[number as usize] == 1, covers })
    };
    let components = (0..).zip(congruence.classes()).map(component).collect::<Result<_>>()?;
    Ok((congruence, components))
}
