//! A finite structure as the universe of its own elements.

use std::sync::Arc;

use super::{Generated, Universe, multiply_words};
use crate::elements::identity_element;
use crate::{Element, Error, Kind, Result, Structure};

struct Cayley(Structure);

fn encode(x: Element) -> Vec<u8> {
    u64::from(x).to_le_bytes().to_vec()
}

impl Generated {
    /// All of `structure`, from the generators that it holds.
    pub fn of(structure: Structure) -> Result<Generated> {
        let mut generators = structure.semigroup().generators().to_vec();
        generators.retain(|x| structure.elements().contains(x));
        Generated::within(structure, &generators, false)
    }

    /// The products of some elements of `structure`. They print as their numbers, from 1.
    pub fn within(structure: Structure, generators: &[Element], monoid: bool) -> Result<Generated> {
        if let Some(&stray) = generators.iter().find(|&&x| x as usize >= structure.order()) {
            let (stray, order) = (u64::from(stray) + 1, structure.order());
            return Err(Error::Invalid(format!("{stray} is not one of the {order} elements")));
        }
        let generators = generators.iter().copied().map(encode).collect();
        Generated::new(Arc::new(Cayley(structure)), generators, monoid)
    }
}

impl Universe for Cayley {
    fn element_size(&self) -> usize {
        8
    }

    fn identity(&self) -> Option<Vec<u8>> {
        identity_element(self.0.semigroup()).map(encode)
    }

    fn sink(&self) -> Option<Vec<u8>> {
        (self.0.kind() == Kind::Semigroupoid).then(|| encode(self.0.order() as Element))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let semigroup = self.0.semigroup();
        let product = |x: u64, y: u64| semigroup.product(x as Element, y as Element).into();
        multiply_words(lefts, rights, products, product);
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let x = element.first_chunk().map(|&bytes| u64::from_le_bytes(bytes));
        Ok(x.filter(|&x| x < self.0.order() as u64)
            .map_or("null".to_owned(), |x| (x + 1).to_string()))
    }
}
