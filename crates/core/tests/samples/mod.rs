//! Structures on which to test.

use std::time::Duration;

use semicat_core::build::Built;
use semicat_core::description::{Generators, TypedTransformation};
use semicat_core::{Control, Description, Structure, families};

pub fn family(name: &str) -> Structure {
    Built::new(&families::parse(name).unwrap().unwrap(), &Control::default())
        .unwrap()
        .into_structure()
}

pub fn patient() -> Control {
    Control::default().with_budget(Duration::from_secs(600))
}

pub fn random_structure(random: &mut fastrand::Rng) -> Option<Structure> {
    let (count, degree) = (random.usize(1..6), random.u32(2..7));
    let (style, monoid) = (random.u8(..5), random.u8(..4) == 0);
    let mut map = |from: u32, to: u32| -> Vec<u32> {
        let (rank, mut points) = (random.u32(1..=to), Vec::from_iter(0..to));
        random.shuffle(&mut points);
        let image = |x: u32| match style {
            0 => random.u32(x.min(to - 1)..to),
            1 => points[(x % rank) as usize],
            _ => points[random.u32(..rank) as usize],
        };
        (0..from).map(image).collect()
    };
    let generators = match style {
        0..3 => Generators::Transformations((0..count).map(|_| map(degree, degree)).collect()),
        3 => {
            let injective = |map: Vec<u32>| {
                (0..map.len()).map(|x| (!map[..x].contains(&map[x])).then_some(map[x])).collect()
            };
            Generators::PartialPermutations(
                (0..count).map(|_| injective(map(degree, degree))).collect(),
            )
        }
        _ => Generators::TypedTransformations(Vec::from_iter((0..count + 1).map(|_| {
            let (source, target) = (map(1, degree)[0], map(1, degree)[0]);
            TypedTransformation { source, target, map: map(2 + source % 2, 2 + target % 2) }
        }))),
    };
    let description = Description::Generated { generators, monoid };
    Built::new(&description, &patient().with_max_elements(40)).ok().map(Built::into_structure)
}
