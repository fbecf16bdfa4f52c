//! References to structures, for papers.

use semicat_formats::write::citation;
use serde::Serialize;

use crate::{Engine, Record, Result, Source};

/// What identifies a class in print.
///
/// ```
/// let cited = semicat_engine::Engine::temporary()?.cite("C(2)")?;
/// assert_eq!(cited.smallsemi, Some([2, 2]));
/// assert!(cited.bibtex.starts_with("@misc{semicat:s2-"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Citation {
    /// The permanent ID.
    pub id: String,
    /// The number of elements.
    pub order: u32,
    /// The shipped names, then the stored ones.
    pub names: Vec<String>,
    /// The order and the number in GAP's Smallsemi, which holds it or its dual.
    pub smallsemi: Option<[u32; 2]>,
    /// The version of semicat.
    pub version: &'static str,
    /// All this as one line.
    pub text: String,
    /// All this as a BibTeX entry.
    pub bibtex: String,
}

impl Record {
    /// How to cite it.
    pub fn citation(&self) -> Result<Citation> {
        let (order, number, names) =
            (self.id.order(), self.smallsemi()?, self.details.names.clone());
        let version = env!("CARGO_PKG_VERSION");
        let [text, bibtex] = citation(self.id, &names, number, version);
        let (id, smallsemi) = (self.id.to_string(), number.map(|number| [order, number]));
        Ok(Citation { id, order, names, smallsemi, version, text, bibtex })
    }
}

impl Engine {
    /// How to cite the only structure in a source. It need not be stored.
    pub fn cite(&self, source: impl Into<Source>) -> Result<Citation> {
        self.identify(source)?.record.citation()
    }
}
