//! The notation for generators in data/.

use crate::Description;
use crate::description::{Generators, Images};

/// Reads `cycles (1,2,3)(4,5) (1,2)`, `family Jones(4)`, or `maps 2,3,1 1,1,0` with 0 for undefined.
pub(super) fn parse(text: &str) -> Option<Description> {
    let generators = match text.split_once(' ')? {
        ("cycles", _) => Generators::Transformations(permutations(text)?),
        ("maps", list) => {
            let map = |images: &str| {
                images.split(',').map(|y| Some(y.parse::<u32>().ok()?.checked_sub(1))).collect()
            };
            let maps: Vec<Vec<Option<u32>>> = list.split(' ').map(map).collect::<Option<_>>()?;
            match maps.iter().map(|map| map.iter().copied().collect()).collect() {
                Some(total) => Generators::Transformations(total),
                None => Generators::PartialTransformations(maps),
            }
        }
        ("family", member) => return crate::families::parse(member)?.ok(),
        _ => return None,
    };
    Some(Description::Generated { generators, monoid: false })
}

/// The direct product of groups given as `cycles`, each on points of its own.
pub(super) fn direct_product(factors: &[&str]) -> Option<Description> {
    let factors: Vec<Vec<Images>> =
        factors.iter().map(|f| permutations(f)).collect::<Option<_>>()?;
    let degree = factors.iter().map(|factor| factor[0].len() as u32).sum();
    let (mut generators, mut start) = (Vec::new(), 0);
    for factor in &factors {
        let end = start + factor[0].len() as u32;
        for images in factor {
            let shifted = images.iter().map(|image| start + image);
            generators.push((0..start).chain(shifted).chain(end..degree).collect());
        }
        start = end;
    }
    Some(Description::Generated {
        generators: Generators::Transformations(generators),
        monoid: false,
    })
}

fn permutations(text: &str) -> Option<Vec<Images>> {
    let cycle = |points: &str| -> Option<Vec<u32>> {
        points.split(',').map(|point| point.parse::<u32>().ok()?.checked_sub(1)).collect()
    };
    let cycles = |word: &str| -> Option<Vec<Vec<u32>>> {
        word.strip_prefix('(')?.strip_suffix(')')?.split(")(").map(cycle).collect()
    };
    let words = text.strip_prefix("cycles ")?.split(' ');
    let generators: Vec<Vec<Vec<u32>>> = words.map(cycles).collect::<Option<_>>()?;
    let degree = generators.iter().flatten().flatten().max()? + 1;
    let images = |cycles: &Vec<Vec<u32>>| {
        let mut images: Images = (0..degree).collect();
        for cycle in cycles {
            for (&point, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                images[point as usize] = next;
            }
        }
        images
    };
    Some(generators.iter().map(images).collect())
}
