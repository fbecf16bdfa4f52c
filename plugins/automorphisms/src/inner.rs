//! Inner automorphisms of a semigroup of transformations or partial maps (Algorithm 2).
//!
//! Let X be the orbit of the generators under all automorphisms. A permutation of the points
//! normalises the semigroup exactly when it normalises X, and induces the identity exactly when it
//! commutes with each generator. So two calls to nauty give the order, with no search through the
//! stabiliser of the images and kernels.

use num_bigint::BigUint;
use semicat_plugin::{Error, Result, Structure, Value};

use crate::Poll;
use crate::cayley::Cayley;
use crate::colours::saturation;
use crate::group::Group;
use crate::nauty::Graph;

const UNIVERSES: [&str; 3] = ["transformation", "partial-transformation", "partial-permutation"];

/// The most pairs of a map and a point to hand to nauty.
const MAX_ARROWS: usize = 5_000_000;

/// The image of each point, counted from 1, with 0 for undefined.
pub type Map = Vec<u32>;

pub fn order(
    structure: &Structure,
    cayley: &Cayley,
    group: &Group,
    orbit_of: &[u32],
    poll: Poll,
) -> Result<Value> {
    if !structure.universe().is_some_and(|name| UNIVERSES.contains(&name)) {
        return Ok(Value::Unknown("not given by transformations or partial maps".to_owned()));
    }
    let map = |x: u32| -> Result<Map> {
        let value = structure.value(x).ok_or_else(|| Error::failed("an element has no value"))?;
        let images = value.array()?;
        images.iter().map(|image| image.integer(0..=images.len() as u32)).collect()
    };
    Ok(match count(cayley, group, orbit_of, &map, poll)? {
        Some(order) => Value::Integer(order.to_string()),
        None => Value::Unknown(format!("it needs a graph of over {MAX_ARROWS} vertices")),
    })
}

pub fn count(
    cayley: &Cayley,
    group: &Group,
    orbit_of: &[u32],
    map: &dyn Fn(u32) -> Result<Map>,
    poll: Poll,
) -> Result<Option<BigUint>> {
    if group.generators.is_empty() {
        return Ok(Some(group.order.clone()));
    }
    // Corollary 3.3: with every constant map, every automorphism is inner. The weaker hypothesis
    // of Theorem 3.2 is not enough: [1,1,1], [2,2,2] and [1,2,1] meet it, yet no permutation of the
    // three points swaps the two constants.
    let images = map(cayley.right_zeros().next().unwrap_or(0))?;
    let degree = images.len();
    let is_constant = images.iter().all(|&image| image == images[0] && image > 0);
    if is_constant && cayley.right_zeros().count() == degree {
        return Ok(Some(group.order.clone()));
    }
    let invariant_set = saturation(orbit_of, cayley.generators);
    if invariant_set.len().saturating_mul(degree) > MAX_ARROWS {
        return Ok(None);
    }
    let mut generators = cayley.generators.to_vec();
    generators.sort_unstable();
    generators.dedup();
    let all = normaliser(degree, invariant_set.into_iter().map(|x| Ok((0, map(x)?))), poll)?;
    let idle = normaliser(degree, generators.into_iter().map(|x| Ok((x.into(), map(x)?))), poll)?;
    Ok(Some(all.order / idle.order))
}

/// The permutations of the points that conjugate each of some distinct maps to one of its colour.
pub fn normaliser(
    degree: usize,
    maps: impl Iterator<Item = Result<(u64, Map)>>,
    poll: Poll,
) -> Result<Group> {
    const POINT: u8 = 0;
    const IMAGE: u8 = 1;
    const MAP: u8 = 2;
    const ARROW: u8 = 3;
    let mut graph = Graph::default();
    for _ in 0..degree {
        graph.vertex(POINT, 0);
    }
    let images = graph.copies(IMAGE, 0..degree as u32);
    for coloured in maps {
        let (colour, map) = coloured?;
        let vertex = graph.vertex(MAP, colour);
        for (point, image) in (0..).zip(map).filter(|&(_, image)| image > 0) {
            graph.triple(ARROW, (image - 1 == point).into(), [point, vertex, images + image - 1]);
        }
    }
    graph.automorphisms(degree, poll)
}
