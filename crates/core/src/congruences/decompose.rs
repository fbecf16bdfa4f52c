//! Direct, subdirect and semilattice decompositions of a semigroup, each as congruences.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::congruence::need_semigroup;
use super::enumerate::{check_room, keep};
use super::{Congruence, Side, for_each, is_subdirectly_irreducible, minimal, small};
use crate::{Control, Element, Result, Structure};

/// The kernels of the projections onto directly indecomposable factors whose product is the
/// semigroup, the largest factor first. An indecomposable semigroup has only equality.
///
/// A semigroup may have other such factorisations, even up to isomorphism. To show that a factor is
/// indecomposable takes a look at each of its congruences, unless its order is prime.
pub fn direct_factors(structure: &Structure, control: &Control) -> Result<Vec<Congruence>> {
    need_semigroup(structure, "a direct decomposition")?;
    let mut pending = vec![Congruence::equality(structure, Side::TwoSided)];
    let mut kernels = Vec::new();
    while let Some(kernel) = pending.pop() {
        match split(&kernel.quotient(structure, control)?, control)? {
            None => kernels.push(kernel),
            Some(parts) => pending.extend(parts.map(|part| {
                let labels = kernel.class_of().iter().map(|&x| part.class_of()[x as usize]);
                Congruence::from_labels(Side::TwoSided, labels)
            })),
        }
    }
    kernels.sort_unstable();
    Ok(kernels)
}

/// Two proper congruences that meet in equality, and whose indices multiply to the order.
fn split(structure: &Structure, control: &Control) -> Result<Option<[Congruence; 2]>> {
    let order = structure.order();
    if !(2..=order.isqrt()).any(|divisor| order.is_multiple_of(divisor)) {
        return Ok(None);
    }
    // Those whose classes all have one size.
    let (mut by_index, mut held) = (BTreeMap::<usize, Vec<Congruence>>::new(), 0);
    let (mut pacer, mut last_seen, mut trial) = (control.pacer(), vec![0u64; order], 0);
    let visit = |found: Congruence| {
        let (index, size) = (found.index(), order / found.index());
        if index == 1 || size == 1 || found.class_sizes().iter().any(|&it| it != size) {
            return Ok(ControlFlow::Continue(()));
        }
        for other in by_index.get(&size).into_iter().flatten() {
            pacer.step(16)?;
            trial += 1;
            let mut cells = found.class_of().iter().zip(other.class_of());
            if cells.all(|(&x, &y)| {
                std::mem::replace(&mut last_seen[x as usize * size + y as usize], trial) != trial
            }) {
                return Ok(ControlFlow::Break([found, other.clone()]));
            }
        }
        held += 1;
        check_room(held, order, control)?;
        by_index.entry(index).or_default().push(found);
        Ok(ControlFlow::Continue(()))
    };
    for_each(structure, Side::TwoSided, visit, control)
}

/// The subdirectly irreducible quotients of a semigroup.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubdirectQuotients {
    /// Every congruence with such a quotient, sorted.
    pub kernels: Vec<Congruence>,
    /// The places of some that meet in equality, so that the semigroup is a subdirect product of
    /// their quotients. None can be left out, and small quotients are preferred.
    pub irredundant: Vec<usize>,
}

/// Finds them by a look at the quotient by each congruence.
pub fn subdirect_quotients(structure: &Structure, control: &Control) -> Result<SubdirectQuotients> {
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

    // Congruences meet in equality when each minimal one is missing from one of them.
    let atoms = minimal(structure, Side::TwoSided, control)?;
    let pairs: Vec<[Element; 2]> = atoms.iter().map(|atom| atom.spanning_pairs()[0]).collect();
    let parts = |kernel: &Congruence, atom: usize| !kernel.relates(pairs[atom][0], pairs[atom][1]);
    let mut parted_by = vec![0usize; pairs.len()];
    for kernel in &kernels {
        control.check()?;
        (0..pairs.len()).for_each(|atom| parted_by[atom] += usize::from(parts(kernel, atom)));
    }
    let mut irredundant = Vec::new();
    for (place, kernel) in kernels.iter().enumerate() {
        control.check()?;
        if (0..pairs.len()).any(|atom| parted_by[atom] == 1 && parts(kernel, atom)) {
            irredundant.push(place);
        } else {
            (0..pairs.len()).for_each(|atom| parted_by[atom] -= usize::from(parts(kernel, atom)));
        }
    }
    Ok(SubdirectQuotients { kernels, irredundant })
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
