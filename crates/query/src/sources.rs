//! How a query finds the other structures that it mentions.

use semicat_core::build::Built;
use semicat_core::canonical::Canonical;
use semicat_core::{Control, Id, Structure, families, names};

use crate::syntax::{Field, Name};

/// Turns the SOURCE of `contains(SOURCE)` into a structure, or says why it cannot.
pub type Resolver<'a> = dyn Fn(&str) -> Result<Structure, String> + 'a;

/// Says what the sources and names in a query mean. An error is a sentence for the user.
#[doc(hidden)]
pub trait Sources {
    fn structure(&self, source: &str) -> Result<Structure, String>;

    fn name(&self, name: &str) -> Result<Name, String>;

    fn id_of(&self, structure: &Structure) -> Result<Id, String>;

    /// The field of the user's own that a word names, if there is one.
    fn field(&self, _word: &str) -> Result<Option<Field>, String> {
        Ok(None)
    }

    /// The names of the user's own fields, each with whether it is yes or no.
    fn field_names(&self) -> Vec<(String, bool)> {
        Vec::new()
    }
}

/// With no catalogue to ask, a name has its built-in meaning and may be a stored one as well.
impl Sources for &Resolver<'_> {
    fn structure(&self, source: &str) -> Result<Structure, String> {
        self(source)
    }

    fn name(&self, name: &str) -> Result<Name, String> {
        let id = names::id_of(name).or_else(|| self.id_of(&built_in(name).ok()?).ok());
        Ok(Name { ids: id.into_iter().collect(), ..Name::stored(name) })
    }

    fn id_of(&self, structure: &Structure) -> Result<Id, String> {
        let canonical = Canonical::of(structure, &Control::default());
        canonical.map(|canonical| canonical.id()).map_err(|error| error.to_string())
    }
}

/// A structure that ships with the program, or a member of a family.
pub(crate) fn built_in(source: &str) -> Result<Structure, String> {
    let description = names::lookup(source).map(Ok).or_else(|| families::parse(source));
    let description = description.ok_or_else(|| format!("no structure is called {source}"))?;
    let built = description.and_then(|description| Built::new(&description, &Control::default()));
    built.map(Built::into_structure).map_err(|error| error.to_string())
}
