//! A theory of Mace4 or Prover9, as a query.

use std::io::Read;
use std::path::Path;

use semicat_language::theory::Theory;
use semicat_query::quoted;

use crate::{Engine, Error, FileAccess, Query, Result};

/// Far more than a query can hold, even if most is comments.
const MAX_BYTES: u64 = 1 << 22;

impl Engine {
    /// Reads an input file of Mace4 or Prover9, or standard input for `-`. The query matches the
    /// semigroups that satisfy its assumptions and none of its goals, for some choice of its
    /// constants.
    ///
    /// ```
    /// use semicat_engine::{Engine, Enumeration};
    ///
    /// let (engine, folder) = (Engine::temporary()?, tempfile::tempdir()?);
    /// let path = folder.path().join("bands.in");
    /// std::fs::write(&path, "formulas(assumptions). x * x = x. end_of_list.")?;
    /// let bands = Enumeration::semigroups(3..=3).matching(engine.theory(&path)?).counting();
    /// assert_eq!(engine.enumerate(&bands)?[0].isomorphism, 10u32.into());
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn theory(&self, path: impl AsRef<Path>) -> Result<Query> {
        let path = path.as_ref();
        if self.file_access != FileAccess::Allowed {
            return Err(Error::refused("a theory is a file, and no file can be read here"));
        }
        let (file, place): (Box<dyn Read>, _) = match path.to_str() {
            Some("-") => (Box::new(std::io::stdin()), "standard input".to_owned()),
            _ => (Box::new(self.open_file(path)?), path.display().to_string()),
        };
        let mut bytes = Vec::new();
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Error::file("read", path))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::refused("a theory is past the limit of 4 MiB").at(place));
        }
        // Comments may be in any encoding.
        let theory = Theory::parse(&String::from_utf8_lossy(&bytes))
            .map_err(|error| Error::refused(error).at(&place))?;
        theory.warnings.iter().for_each(|warning| self.warn(format_args!("{place}: {warning}")));
        let tests =
            theory.sentences.iter().map(|it| format!("satisfies({})", quoted(&it.to_string())));
        let text = tests.reduce(|all, test| format!("{all} and {test}"));
        Query::parse(text.as_deref().unwrap_or("semigroup"))
            .map_err(|error| Error::refused(error.message).at(place))
    }
}
