//! New kinds of element.

use crate::{Json, Result};

/// A semigroup, possibly infinite, in which users give generators:
/// `{"universe": NAME, "generators": [...]}`, with any parameters beside them.
///
/// An element is held as [`element_size`](Self::element_size) bytes. Two elements must be equal
/// exactly when their bytes are, so write each in a normal form.
pub trait Universe: Send + Sync + Sized + 'static {
    /// A lower-case letter, then those, digits, `_` or `-`.
    const NAME: &str;
    /// One line for `plugin list`.
    const DESCRIPTION: &str;
    /// JSON objects, each with `"generators"` and the parameters, on which the laws are tested.
    const EXAMPLES: &[&str];

    /// Reads the parameters. The generators are there to tell a degree or a dimension; each is
    /// passed to [`parse`](Self::parse) afterwards.
    fn new(parameters: &Json, generators: &[Json]) -> Result<Self>;

    /// The length of every element, at least 1.
    fn element_size(&self) -> usize;

    /// Reads an element into `element`, which starts as zeros.
    fn parse(&self, json: &Json, element: &mut [u8]) -> Result<()>;

    /// The JSON that [`parse`](Self::parse) reads as this element.
    fn print(&self, element: &[u8]) -> Result<Json>;

    /// The identity, if there is one. `"monoid": true` adjoins it.
    fn identity(&self) -> Option<Vec<u8>> {
        None
    }

    /// Writes every byte of `product`: `left`, then `right`.
    fn multiply(&self, left: &[u8], right: &[u8], product: &mut [u8]) -> Result<()>;

    /// Multiplies many pairs, held end to end. Override it to take work out of the loop.
    fn multiply_batch(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let size = self.element_size();
        let pairs = lefts.chunks_exact(size).zip(rights.chunks_exact(size));
        pairs
            .zip(products.chunks_exact_mut(size))
            .try_for_each(|((left, right), product)| self.multiply(left, right, product))
    }
}
