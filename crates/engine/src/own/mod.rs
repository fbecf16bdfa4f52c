//! Fields of the user's own: definitions, and values imported from elsewhere.

mod columns;
mod definitions;
mod values;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use semicat_catalogue::{Analysis, Catalogue, Writer};
use semicat_query::{Defined, Sources, is_reserved};

pub use definitions::Definition;
pub use values::{ImportedFields, OnExisting, ValueOptions};

use crate::{DatumType, Engine, Error, Field, Query, Result};

/// The most definitions in a chain, each using the next.
const MAX_CHAIN: usize = 32;

/// The user's own fields in one catalogue.
#[derive(Default)]
pub(crate) struct OwnFields {
    definitions: BTreeMap<String, String>,
    imported: Vec<Analysis>,
    /// The definitions that are being read, outermost first.
    open: RefCell<Vec<String>>,
    read: RefCell<BTreeMap<String, Field>>,
}

impl OwnFields {
    pub fn of(catalogue: &Catalogue) -> Result<OwnFields> {
        let mut imported = catalogue.analyses()?;
        imported.retain(Analysis::is_imported);
        Ok(OwnFields { definitions: catalogue.definitions()?, imported, ..OwnFields::default() })
    }

    /// Whether the text that is being read is that of a definition.
    pub fn is_defining(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    /// The imported fields that are called `name` after the dot.
    fn columns(&self, name: &str) -> Vec<Field> {
        let has_it = |set: &&Analysis| set.fields.iter().any(|field| field.name == name);
        let field =
            |set: &Analysis| Field::Analysis { analysis: set.name.clone(), field: name.to_owned() };
        self.imported.iter().filter(has_it).map(field).collect()
    }

    /// Each name, with whether it is yes or no.
    pub fn names(&self) -> Vec<(String, bool)> {
        let columns = self.imported.iter().flat_map(|set| &set.fields);
        (self.definitions.keys().map(|name| (name.clone(), true)))
            .chain(columns.map(|it| (it.name.clone(), it.datum_type == DatumType::Bool)))
            .collect()
    }

    /// The field that a word names. A definition is read with `sources`, which leads back here.
    pub fn field(&self, word: &str, sources: &dyn Sources) -> Result<Option<Field>, String> {
        let name = normalised(word);
        match (self.definitions.get(&name), self.columns(&name).as_slice()) {
            (None, []) => Ok(None),
            (None, [only]) => Ok(Some(only.clone())),
            (None, [first, second, ..]) => {
                Err(format!("`{word}` could be `{first}` or `{second}`; write it in full"))
            }
            (Some(_), [column, ..]) => Err(format!(
                "`{word}` is both a definition and the imported `{column}`; remove the definition"
            )),
            (Some(text), []) => self.defined(name, text, sources).map(Some),
        }
    }

    fn defined(&self, name: String, text: &str, sources: &dyn Sources) -> Result<Field, String> {
        if let Some(field) = self.read.borrow().get(&name) {
            return Ok(field.clone());
        }
        if self.open.borrow().contains(&name) {
            return Err(format!("`{name}` would be defined by itself"));
        }
        if self.open.borrow().len() == MAX_CHAIN {
            return Err(format!("definitions are nested past the limit of {MAX_CHAIN}"));
        }
        let query = self.parse_as(&name, text, sources);
        let query = query.map_err(|error| format!("in `{name}`: {}", error.message))?;
        let field = Field::Defined(Arc::new(Defined::new(&name, &query)));
        self.read.borrow_mut().insert(name, field.clone());
        Ok(field)
    }

    /// Reads `text` as the definition of `name`.
    fn parse_as(
        &self,
        name: &str,
        text: &str,
        sources: &dyn Sources,
    ) -> Result<Query, crate::QueryError> {
        self.open.borrow_mut().push(name.to_owned());
        let query = Query::parse_in(text, sources);
        self.open.borrow_mut().pop();
        query
    }
}

/// Names are kept as built-in ones are read: in any case, and with `-` for `_`.
fn normalised(name: &str) -> String {
    name.trim().to_lowercase().replace('-', "_")
}

/// The name as it is kept, if a query could hold it.
fn checked_name(name: &str) -> Result<String> {
    const LONGEST: usize = 64;
    let kept = normalised(name);
    let is_word = kept.starts_with(char::is_alphabetic)
        && kept.chars().all(|c| c.is_alphanumeric() || c == '_')
        && kept.chars().count() <= LONGEST;
    is_word.then_some(kept).ok_or_else(|| {
        Error::refused(format!(
            "`{name}` cannot be a name: it must start with a letter, and have at most {LONGEST} \
             letters, digits and underscores"
        ))
    })
}

/// Whether a query, a sorting or a result's JSON has a use for the name already.
fn is_taken(name: &str) -> bool {
    const KEYS: [&str; 7] = ["count", "dual_id", "names", "tags", "table", "matches", "stored"];
    is_reserved(name) || KEYS.contains(&name)
}

impl Engine {
    /// Reads the name of a field, which may be one that was defined or imported.
    ///
    /// ```
    /// let engine = semicat_engine::Engine::temporary()?;
    /// engine.define("unipotent", "idempotents = 1")?;
    /// assert_eq!(engine.parse_field("Unipotent")?.to_string(), "unipotent");
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn parse_field(&self, text: &str) -> Result<Field> {
        Ok(semicat_query::field_in(text.trim(), &self.lookup())?)
    }

    /// Makes a change to the user's own fields, unless it would break a definition.
    fn change_own_fields<T>(&self, change: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        let mut catalogue = self.write_catalogue()?;
        let mut writer = catalogue.write()?;
        let before = self.definitions_in(writer.view())?;
        let outcome = change(&mut writer)?;
        for after in self.definitions_in(writer.view())? {
            let was_broken = before.iter().any(|it| it.name == after.name && it.fault.is_some());
            if let Some(fault) = after.fault.filter(|_| !was_broken) {
                return Err(Error::refused(format!(
                    "nothing was changed, as it would break the definition of `{}`: {fault}",
                    after.name
                )));
            }
        }
        self.control.check()?;
        writer.commit()?;
        Ok(outcome)
    }
}
