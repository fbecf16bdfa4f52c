//! The ambient semigroups in which generators live.

mod bipartition;
mod boolean;
mod built_in;
mod cayley;
mod cells;
mod field;
mod free_band;
mod maps;
mod matrix;
mod nibbles;
mod partitioned;
mod typed;

use std::fmt;
use std::sync::Arc;

pub use field::FiniteField;

use crate::{Error, Result};

/// A semigroup, possibly infinite, whose elements are byte strings of one length.
///
/// Two elements must be equal exactly when their bytes are.
pub trait Universe: Send + Sync {
    /// The length of every element, at least 1.
    fn element_size(&self) -> usize;

    /// The identity element, if there is one.
    fn identity(&self) -> Option<Vec<u8>>;

    /// Writes `lefts[i] · rights[i]` to `products[i]`. Each slice holds the same number of
    /// elements, end to end and at any alignment.
    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()>;

    /// The element as JSON text, in the form in which the native format gives a generator.
    fn print(&self, element: &[u8]) -> Result<String>;

    /// The zero that stands for an undefined product, if products can be undefined.
    fn sink(&self) -> Option<Vec<u8>> {
        None
    }
}

/// Generators in their universe: all that the Froidure-Pin algorithm needs.
#[derive(Clone)]
pub struct Generated {
    universe: Arc<dyn Universe>,
    generators: Vec<Vec<u8>>,
    identity: Option<Vec<u8>>,
}

impl Generated {
    /// The products of `generators` and, if `monoid` is set, the universe's identity.
    pub fn new(
        universe: Arc<dyn Universe>,
        generators: Vec<Vec<u8>>,
        monoid: bool,
    ) -> Result<Self> {
        let no_identity = || Error::Invalid("this universe has no identity to adjoin".to_owned());
        let identity = monoid.then(|| universe.identity().ok_or_else(no_identity)).transpose()?;
        if generators.is_empty() && !monoid {
            return Err(no_generators());
        }
        let size = universe.element_size();
        let sink = universe.sink();
        let mut elements = generators.iter().chain(&identity).chain(&sink);
        if size == 0 || elements.any(|element| element.len() != size) {
            return Err(Error::Universe(format!(
                "every element of the universe must take the {size} bytes it declares, at least 1"
            )));
        }
        Ok(Generated { universe, generators, identity })
    }

    /// Where the generators live.
    pub fn universe(&self) -> &Arc<dyn Universe> {
        &self.universe
    }

    /// The generators, as the universe writes them.
    pub fn generators(&self) -> &[Vec<u8>] {
        &self.generators
    }

    /// The universe's identity, if it is adjoined.
    pub fn identity(&self) -> Option<&[u8]> {
        self.identity.as_deref()
    }
}

impl fmt::Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generated")
            .field("generators", &self.generators)
            .field("identity", &self.identity)
            .finish_non_exhaustive()
    }
}

fn no_generators() -> Error {
    Error::Invalid("there are no generators".to_owned())
}

/// The arguments of [`Universe::multiply`], one product at a time.
#[inline]
fn triples<'a>(
    size: usize,
    lefts: &'a [u8],
    rights: &'a [u8],
    products: &'a mut [u8],
) -> impl Iterator<Item = (&'a [u8], &'a [u8], &'a mut [u8])> {
    let factors = lefts.chunks_exact(size).zip(rights.chunks_exact(size));
    factors.zip(products.chunks_exact_mut(size)).map(|((x, y), xy)| (x, y, xy))
}

/// [`Universe::multiply`] for elements that are machine words.
#[inline]
fn multiply_words(
    lefts: &[u8],
    rights: &[u8],
    products: &mut [u8],
    product: impl Fn(u64, u64) -> u64,
) {
    let factors = lefts.as_chunks().0.iter().zip(rights.as_chunks().0);
    for ((&x, &y), xy) in factors.zip(products.as_chunks_mut().0) {
        *xy = product(u64::from_le_bytes(x), u64::from_le_bytes(y)).to_le_bytes();
    }
}

fn json_list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(","))
}
