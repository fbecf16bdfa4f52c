//! The ambient semigroups in which generators live.

use crate::Result;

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
}
