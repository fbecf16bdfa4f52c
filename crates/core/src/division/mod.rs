//! Whether one semigroup divides another, and whether it lies in the variety of another.
//!
//! A divides B if it is a quotient of a subsemigroup of B. It lies in the variety of B if it
//! satisfies every identity of B, or, what is the same, divides a direct power of B. Both searches
//! are exponential at worst: give them a [`Control`] with a time limit. Every witness is checked
//! before it is returned.

mod laws;
mod obstruction;
mod powers;
mod search;
mod variety;

pub use obstruction::Obstruction;
use rustc_hash::FxHashMap;
pub use variety::{Membership, in_variety};

use crate::canonical::isomorphism;
use crate::{Control, Element, Error, Kind, Result, Structure};

/// Whether A divides B, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Division {
    /// A subsemigroup of B maps onto A.
    Found {
        /// Generators of the subsemigroup, each with its image.
        generators: Vec<(Element, Element)>,
        /// All its elements, in increasing order, each with its image.
        map: Vec<(Element, Element)>,
    },
    /// None does.
    Impossible(Obstruction),
}

/// Whether `divisor` is a quotient of a subsemigroup of `whole`.
pub fn divides(divisor: &Structure, whole: &Structure, control: &Control) -> Result<Division> {
    divides_within(divisor, whole, u64::MAX, control)
}

/// Fails with [`Error::TooLarge`] once the search has taken `effort` steps.
fn divides_within(
    a: &Structure,
    b: &Structure,
    effort: u64,
    control: &Control,
) -> Result<Division> {
    if a.kind() != Kind::Semigroup || b.kind() != Kind::Semigroup {
        let cause = "division and varieties are for semigroups, in which every product is defined";
        return Err(Error::Invalid(cause.to_owned()));
    }
    if let Some(obstruction) = obstruction::find(a, b, control)? {
        return Ok(Division::Impossible(obstruction));
    }
    let generators = if a.order() == b.order() {
        let Some(images) = isomorphism(b, a, control)? else {
            return Ok(Division::Impossible(Obstruction::NotIsomorphic));
        };
        b.semigroup().generators().iter().map(|&x| (x, images[x as usize])).collect()
    } else {
        match search::lifts(a.semigroup(), b.semigroup(), effort, control)? {
            Some(generators) => generators,
            None => return Ok(Division::Impossible(Obstruction::Exhausted)),
        }
    };
    let tuples: Vec<_> = generators.iter().map(|&(x, image)| (vec![x], image)).collect();
    let map = checked_map(a, b, &tuples, control)?.into_iter();
    let mut map: Vec<(Element, Element)> = map.map(|(tuple, image)| (tuple[0], image)).collect();
    map.sort_unstable();
    Ok(Division::Found { generators, map })
}

/// Extends a map from some elements of a power of `b` to all that they generate, and fails unless
/// that is a homomorphism onto `a`. It shares no code with the searches.
fn checked_map(
    a: &Structure,
    b: &Structure,
    generators: &[(Vec<Element>, Element)],
    control: &Control,
) -> Result<FxHashMap<Vec<Element>, Element>> {
    let failed = |fault: &str| Err(Error::FailedCheck(format!("a division is not {fault}")));
    let (a, b, mut pacer) = (a.semigroup(), b.semigroup(), control.pacer());
    let (mut map, mut is_image) = (FxHashMap::default(), vec![false; a.order()]);
    let (mut products, mut pending) = (generators.to_vec(), Vec::new());
    loop {
        for (tuple, image) in products.drain(..) {
            pacer.step(4 * tuple.len())?;
            match map.get(&tuple) {
                Some(&known) if known != image => return failed("a homomorphism"),
                Some(_) => {}
                None => {
                    is_image[image as usize] = true;
                    map.insert(tuple.clone(), image);
                    pending.push((tuple, image));
                }
            }
        }
        let Some((tuple, image)) = pending.pop() else { break };
        products.extend(generators.iter().map(|(factor, its_image)| {
            let product = tuple.iter().zip(factor).map(|(&x, &y)| b.product(x, y)).collect();
            (product, a.product(image, *its_image))
        }));
    }
    if is_image.contains(&false) { failed("onto") } else { Ok(map) }
}
