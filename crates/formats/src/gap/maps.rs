//! Products, powers and inverses of permutations, transformations and partial permutations.

use super::elements::{self, Kind, kind};
use super::term::{Orbit, Term};
use crate::error::{Result, refuse};
use crate::input::Allowance;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Permutation,
    Transformation,
    Partial,
}

/// The images of the first points, from 0. Later points are fixed, or undefined if it is partial.
#[derive(Clone)]
pub(super) struct Map {
    sort: Sort,
    images: Vec<Option<u32>>,
}

impl Map {
    /// `None` for any other kind of value.
    pub fn read(term: &Term, allowance: &mut Allowance) -> Result<Option<Map>> {
        let (sort, pairs) = match (kind(term), term.as_call()) {
            (Some(Kind::Transformation), None | Some(("PermList", _)))
                if !matches!(term, Term::Name(_)) =>
            {
                (Sort::Permutation, elements::transformation(term)?)
            }
            (Some(Kind::Transformation), _) => {
                (Sort::Transformation, elements::transformation(term)?)
            }
            (Some(Kind::PartialPermutation), _) => {
                (Sort::Partial, elements::partial_permutation(term)?)
            }
            _ => return Ok(None),
        };
        let mut images = elements::padded(&[pairs])?.remove(0);
        allowance.spend(images.len())?;
        if sort != Sort::Partial {
            images = elements::completed(&images).into_iter().map(Some).collect();
        }
        let map = Map { sort, images };
        if sort == Sort::Partial && !map.is_injective() {
            refuse!("a partial permutation repeats an image");
        }
        Ok(Some(map))
    }

    fn image(&self, point: u32) -> Option<u32> {
        let beyond = (self.sort != Sort::Partial).then_some(point);
        self.images.get(point as usize).copied().unwrap_or(beyond)
    }

    fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(&self.images).filter_map(|(point, &image)| Some((point, image?)))
    }

    fn is_injective(&self) -> bool {
        elements::is_injective(&self.pairs().map(|(_, image)| image).collect::<Vec<_>>())
    }

    pub fn is_permutation(&self) -> bool {
        self.sort == Sort::Permutation
    }

    pub fn is_partial(&self) -> bool {
        self.sort == Sort::Partial
    }

    /// This map, and then `next`.
    pub fn then(&self, next: &Map) -> Result<Map> {
        let sort = match (self.sort, next.sort) {
            (Sort::Permutation, sort) | (sort, Sort::Permutation) => sort,
            (first, second) if first == second => first,
            _ => refuse!("a transformation and a partial permutation have no product"),
        };
        let degree = self.images.len().max(next.images.len()) as u32;
        let images = (0..degree).map(|point| next.image(self.image(point)?)).collect();
        Ok(Map { sort, images })
    }

    pub fn inverse(&self) -> Result<Map> {
        if !self.is_injective() {
            refuse!("a transformation that is not a permutation has no one inverse");
        }
        let mut images = vec![None; self.images.len()];
        self.pairs().for_each(|(point, image)| images[image as usize] = Some(point));
        Ok(Map { sort: self.sort, images })
    }

    /// GAP's identity for some maps. For partial ones it is defined on the points that they touch.
    pub fn identity(maps: &[Map]) -> Map {
        let sorts = || maps.iter().map(|map| map.sort);
        let sort = sorts().find(|&sort| sort != Sort::Permutation).unwrap_or(Sort::Permutation);
        let mut images = Vec::new();
        if sort == Sort::Partial {
            images.resize(maps.iter().map(|map| map.images.len()).max().unwrap_or(0), None);
            for point in maps.iter().flat_map(Map::pairs).flat_map(<[u32; 2]>::from) {
                images[point as usize] = Some(point);
            }
        }
        Map { sort, images }
    }

    pub fn acts_as(&self, other: &Map) -> bool {
        let degree = self.images.len().max(other.images.len()) as u32;
        (0..degree).all(|point| self.image(point) == other.image(point))
    }

    /// By repeated squaring, in O(degree × log exponent).
    pub fn power(&self, exponent: i64) -> Result<Map> {
        if exponent == 0 {
            return Ok(Map::identity(std::slice::from_ref(self)));
        }
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let (exponent, mut power) = (exponent.unsigned_abs(), base.clone());
        for bit in (0..exponent.ilog2()).rev() {
            power = power.then(&power)?;
            if exponent >> bit & 1 == 1 {
                power = power.then(&base)?;
            }
        }
        Ok(power)
    }

    pub fn term(&self) -> Term {
        let number = |image: &Option<u32>| image.map_or(0, |image| i64::from(image) + 1);
        let images = || vec![Term::integers(self.images.iter().map(number))];
        match self.sort {
            Sort::Transformation => Term::call("Transformation", images()),
            Sort::Partial => Term::call("PartialPerm", images()),
            Sort::Permutation => Term::Orbits(self.cycles()),
        }
    }

    fn cycles(&self) -> Vec<Orbit> {
        let (mut unseen, mut cycles) = (self.images.clone(), Vec::new());
        for start in 0..unseen.len() {
            let (mut point, mut points) = (start, Vec::new());
            while let Some(image) = unseen[point].take() {
                points.push(point as i64 + 1);
                point = image as usize;
            }
            cycles.extend((points.len() > 1).then_some(Orbit { points, is_cycle: true }));
        }
        if cycles.is_empty() { vec![Orbit { points: Vec::new(), is_cycle: true }] } else { cycles }
    }
}
