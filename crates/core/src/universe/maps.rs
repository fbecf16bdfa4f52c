//! Total and partial maps of a finite set.

use super::cells::{Width, widen};
use super::{Universe, json_list, nibbles, triples};
use crate::Result;

/// A partial map is stored as a total one with an extra point, `degree`, for "undefined".
pub(super) struct Maps {
    degree: usize,
    points: usize,
    /// `None` when a map is packed in one word.
    width: Option<Width>,
}

impl Maps {
    pub fn new(degree: usize, partial: bool) -> Maps {
        match degree + usize::from(partial) {
            0..=nibbles::POINTS => Maps { degree, points: nibbles::POINTS, width: None },
            points => Maps { degree, points, width: Some(Width::holding(points as u64 - 1)) },
        }
    }

    /// Takes the images of the first `degree` points.
    pub fn encode(&self, images: impl IntoIterator<Item = Option<u32>>) -> Vec<u8> {
        let degree = self.degree as u64;
        let images = images.into_iter().map(|image| image.map_or(degree, u64::from));
        let images = images.chain(degree..self.points as u64);
        match self.width {
            Some(width) => width.encode(images),
            None => {
                let shifted = images.enumerate().map(|(point, image)| image << (4 * point));
                shifted.sum::<u64>().to_le_bytes().to_vec()
            }
        }
    }

    pub fn decode(&self, element: &[u8]) -> Vec<Option<u32>> {
        let images = match self.width {
            Some(width) => width.decode(element),
            None => element.iter().flat_map(|pair| [pair & 15, pair >> 4]).map(u64::from).collect(),
        };
        let defined = |&image: &u64| (image < self.degree as u64).then_some(image as u32);
        images.iter().take(self.degree).map(defined).collect()
    }
}

fn compose<const N: usize>(size: usize, lefts: &[u8], rights: &[u8], products: &mut [u8]) {
    for (x, y, xy) in triples(size, lefts, rights, products) {
        let y = y.as_chunks::<N>().0;
        for (image, &middle) in xy.as_chunks_mut::<N>().0.iter_mut().zip(x.as_chunks::<N>().0) {
            *image = y.get(widen(middle) as usize).copied().unwrap_or(middle);
        }
    }
}

impl Universe for Maps {
    fn element_size(&self) -> usize {
        self.width.map_or(8, |width| self.points * width as usize)
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(self.encode((0..self.degree as u32).map(Some)))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let size = self.element_size();
        match self.width {
            None => nibbles::compose(lefts, rights, products),
            Some(Width::One) => compose::<1>(size, lefts, rights, products),
            Some(Width::Two) => compose::<2>(size, lefts, rights, products),
            Some(Width::Four) => compose::<4>(size, lefts, rights, products),
            Some(Width::Eight) => compose::<8>(size, lefts, rights, products),
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        Ok(json_list(self.decode(element).iter().map(|image| image.map_or(0, |point| point + 1))))
    }
}
