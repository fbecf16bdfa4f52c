//! Maps between the point sets of objects (Egri-Nagy and Nehaniv, §5.1).

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::maps::Maps;
use super::{Generated, Universe, json_list};
use crate::description::TypedTransformation;
use crate::{Error, Result};

/// The most points in all. An object that no map leaves takes its size from its largest image.
const MAX_POINTS: u64 = 1 << 24;

/// An arrow is a partial map on the disjoint union of the objects, defined on just its source.
/// Arrows that do not compose then give the empty map.
struct Typed {
    maps: Maps,
    points: u32,
    objects: BTreeMap<u32, Range<u32>>,
}

pub(super) fn generated(arrows: &[TypedTransformation], identities: bool) -> Result<Generated> {
    let mut objects = BTreeMap::new();
    let mut points = 0;
    for (object, degree) in degrees(arrows)? {
        if u64::from(points) + degree > MAX_POINTS {
            return Err(Error::TooLarge(format!(
                "the objects have over {MAX_POINTS} points in all"
            )));
        }
        objects.insert(object, points..points + degree as u32);
        points += degree as u32;
    }
    let typed = Typed { maps: Maps::new(points as usize, true), points, objects };
    let mut generators: Vec<Vec<u8>> = arrows.iter().map(|arrow| typed.encode(arrow)).collect();
    if identities {
        generators.extend(typed.objects.iter().map(|(&object, points)| {
            let map = (0..points.len() as u32).collect();
            typed.encode(&TypedTransformation { source: object, target: object, map })
        }));
    }
    Generated::new(Arc::new(typed), generators, false)
}

fn degrees(arrows: &[TypedTransformation]) -> Result<BTreeMap<u32, u64>> {
    let name = |object: u32| u64::from(object) + 1;
    let mut stated = BTreeMap::new();
    for (number, TypedTransformation { source, map, .. }) in (1..).zip(arrows) {
        if map.is_empty() {
            return Err(Error::Invalid(format!("generator {number} maps no points")));
        }
        let (degree, first) = *stated.entry(*source).or_insert((map.len() as u64, number));
        if degree != map.len() as u64 {
            return Err(Error::Invalid(format!(
                "the degrees clash: object {} has {degree} points in generator {first}, but {} in \
                 generator {number}",
                name(*source),
                map.len()
            )));
        }
    }
    let mut degrees: BTreeMap<u32, u64> =
        stated.iter().map(|(&o, &(degree, _))| (o, degree)).collect();
    for (number, TypedTransformation { target, map, .. }) in (1..).zip(arrows) {
        let largest = map.iter().max().map_or(0, |&point| name(point));
        if let Some((degree, first)) = stated.get(target).filter(|(degree, _)| largest > *degree) {
            return Err(Error::Invalid(format!(
                "the degrees clash: generator {number} maps to point {largest} of object {}, which \
                 has {degree} points in generator {first}",
                name(*target)
            )));
        }
        let degree = degrees.entry(*target).or_insert(0);
        *degree = largest.max(*degree);
    }
    Ok(degrees)
}

impl Typed {
    fn encode(&self, arrow: &TypedTransformation) -> Vec<u8> {
        let (source, target) = (&self.objects[&arrow.source], &self.objects[&arrow.target]);
        let image = |point: u32| target.start + arrow.map[(point - source.start) as usize];
        self.maps
            .encode((0..self.points).map(|point| source.contains(&point).then(|| image(point))))
    }
}

impl Universe for Typed {
    fn element_size(&self) -> usize {
        self.maps.element_size()
    }

    fn identity(&self) -> Option<Vec<u8>> {
        None
    }

    fn sink(&self) -> Option<Vec<u8>> {
        Some(self.maps.encode((0..self.points).map(|_| None)))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        self.maps.multiply(lefts, rights, products)
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let images = self.maps.decode(element);
        let object = |point: u32| self.objects.iter().find(|(_, points)| points.contains(&point));
        let first =
            (0..).zip(&images).find_map(|(point, &image)| object(point).zip(object(image?)));
        let Some(((&source, _), (&target, points))) = first else { return Ok("null".to_owned()) };
        let map = json_list(images.iter().flatten().map(|image| image - points.start + 1));
        let [source, target] = [source, target].map(|object| u64::from(object) + 1);
        Ok(format!(r#"{{"source":{source},"target":{target},"map":{map}}}"#))
    }
}
