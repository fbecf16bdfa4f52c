//! Semigroups whose elements are told apart by what they do to the right zeros (Theorem 3.2).
//!
//! Such a semigroup is one of maps on its right zeros, and holds every constant map. So each
//! automorphism is conjugation by one permutation of those few points, which nauty finds from the
//! maps that are shaped like a generator. O(n) beside that.

use rustc_hash::{FxHashMap, FxHashSet};
use semicat_plugin::Result;

use crate::Poll;
use crate::cayley::Cayley;
use crate::colours::{add, mix};
use crate::group::Group;
use crate::inner;

/// A map on at most 16 points, four bits to an image.
type Packed = u64;

/// The most maps to hand to nauty.
const MAX_MAPS: usize = 50_000;

fn image(map: Packed, point: usize) -> usize {
    (map >> (4 * point) & 15) as usize
}

fn pack(degree: usize, image: impl Fn(usize) -> usize) -> Packed {
    (0..degree).fold(0, |map, point| map | (image(point) as Packed) << (4 * point))
}

/// A hash that conjugate maps share.
fn shape(map: Packed, degree: usize) -> u64 {
    let mut preimages = [0; 16];
    (0..degree).for_each(|point| preimages[image(map, point)] += 1);
    let mut shape = 0;
    for point in 0..degree {
        let mut walker = point;
        let returns = (0..4).fold(0, |bits, _| {
            walker = image(map, walker);
            bits << 1 | u64::from(walker == point)
        });
        add(
            &mut shape,
            mix(0, returns << 16 | preimages[point] << 8 | preimages[image(map, point)]),
        );
    }
    shape
}

/// The group, unless there are over 16 right zeros or they do not tell the elements apart.
pub fn automorphisms(cayley: &Cayley, poll: Poll) -> Result<Option<Group>> {
    let points: Vec<u32> = cayley.right_zeros().take(17).collect();
    let degree = points.len();
    if !(2..=16).contains(&degree) {
        return Ok(None);
    }
    // Right zeros form an ideal, so every product is found.
    let number = |x: u32| points.iter().position(|&point| point == x).unwrap_or(0);
    let of_letter = |letter| pack(degree, |point| number(cayley.right(points[point])[letter]));
    let letters: Vec<Packed> = (0..cayley.letters()).map(of_letter).collect();
    let maps = cayley.evaluate(&letters, |a, x| pack(degree, |point| image(x, image(a, point))));
    let mut element_of = FxHashMap::with_capacity_and_hasher(maps.len(), Default::default());
    if (0u32..).zip(&maps).any(|(x, &map)| element_of.insert(map, x).is_some()) {
        return Ok(None);
    }
    poll()?;
    let shapes: FxHashSet<u64> = letters.iter().map(|&map| shape(map, degree)).collect();
    let alike = maps.iter().map(|&map| (shape(map, degree), map));
    let alike: Vec<_> = alike.filter(|(shape, _)| shapes.contains(shape)).collect();
    if alike.len() > MAX_MAPS {
        return Ok(None);
    }
    let unpack = |map| (0..degree).map(|point| image(map, point) as u32 + 1).collect();
    let alike = alike.into_iter().map(|(shape, map)| Ok((shape, unpack(map))));
    let mut group = inner::normaliser(degree, alike, poll)?;
    for by in &mut group.generators {
        poll()?;
        let mut back = [0; 16];
        by.iter().enumerate().for_each(|(point, &to)| back[to as usize] = point);
        let conjugate = |map| pack(degree, |point| by[image(map, back[point])] as usize);
        // It permutes a generating set, so every conjugate is an element.
        *by = maps.iter().map(|&map| element_of[&conjugate(map)]).collect();
    }
    Ok(Some(group))
}
