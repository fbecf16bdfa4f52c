//! Direct factors.

use rustc_hash::FxHashSet;

use super::action::Action;
use super::congruence::need_semigroup;
use super::enumerate::keep;
use super::extend::{Bound, Extensions, Step};
use super::inner::Exits;
use super::layers::Layers;
use super::low_index::LowIndex;
use super::{Congruence, Side};
use crate::{Control, Pacer, Result, Structure};

/// With more congruences than this, only those of low index are looked at.
const FEW: usize = 1 << 14;

/// The kernels of the projections onto directly indecomposable factors whose product is the
/// semigroup, the largest factor first. An indecomposable semigroup has only equality.
///
/// A semigroup may have other such factorisations, even up to isomorphism. The search is
/// exponential at worst.
pub fn direct_factors(structure: &Structure, control: &Control) -> Result<Vec<Congruence>> {
    need_semigroup(structure, "a direct decomposition")?;
    let mut pending = vec![Congruence::equality(structure, Side::TwoSided)];
    let mut kernels = Vec::new();
    while let Some(kernel) = pending.pop() {
        match split(&kernel.quotient(structure, control)?, FEW, control)? {
            None => kernels.push(kernel),
            Some(parts) => pending.extend(parts.map(|part| kernel.followed_by(&part))),
        }
    }
    kernels.sort_unstable();
    Ok(kernels)
}

/// Two proper congruences that meet in equality, and whose indices multiply to the order.
fn split(structure: &Structure, few: usize, control: &Control) -> Result<Option<[Congruence; 2]>> {
    let order = structure.order();
    let indices: Vec<usize> = (2..=order.isqrt()).filter(|&it| order.is_multiple_of(it)).collect();
    if indices.is_empty() {
        return Ok(None);
    }
    let action = Action::new(structure, Side::TwoSided, control)?;
    let (layers, mut pacer) = (Layers::new(&action, Exits::Any, control)?, control.pacer());
    let marks = marks(structure, control)?;
    let is_even = |it: &Congruence| is_even(it, &marks);

    let mut search = Extensions::new(&layers, Bound::None, layers.layers.len());
    let mut candidates = Vec::new();
    for _ in 0..few {
        if !search.advance(&mut pacer)? {
            candidates.sort_unstable();
            for first in candidates.into_iter().rev() {
                if let Some(second) = complement(&layers, &first, &mut pacer)? {
                    return Ok(Some([first, second]));
                }
            }
            return Ok(None);
        }
        if indices.contains(&search.classes.len()) {
            pacer.step(order)?;
            let found = layers.congruence(&search.class_of);
            if is_even(&found) {
                keep(&mut candidates, found, control)?;
            }
        }
    }
    for index in indices {
        let mut search = LowIndex::new(&action, index, control)?;
        loop {
            let first = match search.step(&mut pacer)? {
                Step::Found => search.congruence(),
                Step::Working => continue,
                Step::Done => break,
            };
            pacer.step(order)?;
            if first.index() == index
                && is_even(&first)
                && let Some(second) = complement(&layers, &first, &mut pacer)?
            {
                return Ok(Some([first, second]));
            }
        }
    }
    Ok(None)
}

/// For each element, properties that a pair in a direct product has exactly when both its parts do.
fn marks(structure: &Structure, control: &Control) -> Result<Vec<[bool; 5]>> {
    let semigroup = structure.semigroup();
    let (green, mut is_product) =
        (semigroup.green_within(control)?, vec![false; structure.order()]);
    semigroup.right().targets().iter().for_each(|&x| is_product[x as usize] = true);
    let of = |x| {
        let is_least = green.d_class(x) == green.minimal_ideal();
        [
            true,
            is_product[x as usize],
            green.shape(x).is_regular(),
            green.is_idempotent(x),
            is_least,
        ]
    };
    Ok(structure.elements().map(of).collect())
}

/// Whether, for each mark, the classes that have it have it equally often, as a projection's do.
fn is_even(congruence: &Congruence, marks: &[[bool; 5]]) -> bool {
    (0..5).all(|mark| {
        let mut counts = vec![0; congruence.index()];
        for (&class, marks) in congruence.class_of().iter().zip(marks) {
            counts[class as usize] += usize::from(marks[mark]);
        }
        counts.retain(|&count| count > 0);
        counts.windows(2).all(|pair| pair[0] == pair[1])
    })
}

/// A congruence each of whose classes meets each class of `first` once.
fn complement(
    layers: &Layers,
    first: &Congruence,
    pacer: &mut Pacer,
) -> Result<Option<Congruence>> {
    let labels = layers.labels(first);
    let bound = Bound::Index(labels.len() / first.index());
    let (mut search, mut seen) =
        (Extensions::new(layers, bound, layers.layers.len()), FxHashSet::default());
    loop {
        pacer.step(labels.len())?;
        seen.clear();
        let is_apart =
            |classes: &[u32]| classes.iter().zip(&labels).all(|(&x, &y)| seen.insert((x, y)));
        match search.step_where(is_apart, pacer)? {
            Step::Found => return Ok(Some(layers.congruence(&search.class_of))),
            Step::Working => {}
            Step::Done => return Ok(None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::Built;
    use crate::families;

    /// Small semigroups, which brute force can check, never reach the search by low index.
    #[test]
    fn both_searches_split_the_same_semigroups() {
        let control = Control::default();
        for (name, splits) in [
            ("Product(T(2),Monogenic(3,1))", true),
            ("Product(Null(3),Null(3))", true),
            ("Zmod(15)", true),
            ("LeftZero(6)", true),
            ("C(9)", false),
            ("S(4)", false),
            ("Chain(8)", false),
        ] {
            let built = Built::new(&families::parse(name).unwrap().unwrap(), &control).unwrap();
            for few in [0, usize::MAX] {
                let found = split(built.structure(), few, &control).unwrap();
                assert_eq!(found.is_some(), splits, "{name}");
                if let Some([first, second]) = found {
                    assert!(first.meet(&second).unwrap().is_equality());
                    assert_eq!(first.index() * second.index(), built.structure().order());
                }
            }
        }
    }
}
