//! Making, listing and removing definitions.

use semicat_catalogue::{Catalogue, closest};
use semicat_query::is_reserved;
use serde::Serialize;

use super::{OwnFields, checked_name, is_taken, normalised};
use crate::{Engine, Error, Field, Query, Result};

/// A query that serves as a yes/no field of one catalogue.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "LeftZero(2)"])?;
/// engine.define("unipotent", "idempotents = 1")?;
/// let proper = engine.define("proper", "unipotent and order > 1")?;
/// assert_eq!(proper.expansion.as_deref(), Some("idempotents = 1 and order > 1"));
/// assert_eq!(engine.count("proper")?.count, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Definition {
    /// The name of the field.
    pub name: String,
    /// The query, as it was written.
    pub query: String,
    /// The query with every definition in it written out, unless it has a `fault`.
    pub expansion: Option<String>,
    /// Why it cannot be used, as when it names an entry that was removed.
    pub fault: Option<String>,
    /// The field, unless it has a `fault`.
    #[serde(skip)]
    pub field: Option<Field>,
}

impl Engine {
    /// Makes a query a yes/no field, in place of any earlier definition of that name. The query may
    /// use other definitions, and follows them as they change. It cannot name a file.
    pub fn define(&self, name: &str, query: &str) -> Result<Definition> {
        let (name, query) = (checked_name(name)?, query.trim());
        let catalogue = self.peek_catalogue()?;
        let mut own = OwnFields::of(&catalogue)?;
        if is_taken(&name) {
            let meaning = name.parse::<Field>().map(|field| format!(" (the field `{field}`)"));
            let meaning = meaning.unwrap_or_default();
            return Err(Error::refused(format!("`{name}` has a meaning already{meaning}")));
        }
        if let Some(column) = own.columns(&name).first() {
            return Err(Error::refused(format!("`{name}` is the imported `{column}` already")));
        }
        if query.is_empty() {
            return Err(Error::refused("the definition is empty"));
        }
        let earlier = own.definitions.insert(name.clone(), query.to_owned());
        let lookup = self.lookup_in(own);
        let parsed = lookup.own().map_err(Error::refused)?.parse_as(&name, query, &lookup);
        self.control.check()?;
        let parsed = parsed?;
        catalogue.check_query(&parsed)?;
        parsed.warnings().iter().for_each(|warning| self.warn(warning));
        catalogue.unknown_terms(&parsed)?.iter().for_each(|clause| self.warn(clause));
        drop(catalogue);

        let made = self.change_own_fields(|writer| {
            writer.set_definition(&name, Some(query))?;
            named(self.definitions_in(writer.view())?, &name)
        })?;
        if let Some(earlier) = earlier.filter(|earlier| earlier != query) {
            self.note(format_args!("`{name}` was `{earlier}`."));
        }
        Ok(made)
    }

    /// Removes a definition, unless another uses it, and hands it back.
    pub fn undefine(&self, name: &str) -> Result<Definition> {
        let definition = self.definition(name)?;
        self.change_own_fields(|writer| Ok(writer.set_definition(&definition.name, None)?))?;
        Ok(definition)
    }

    /// The definition of one name.
    pub fn definition(&self, name: &str) -> Result<Definition> {
        named(self.definitions()?, &normalised(name))
    }

    /// Every definition, by name.
    pub fn definitions(&self) -> Result<Vec<Definition>> {
        self.definitions_in(&self.peek_catalogue()?)
    }

    pub(crate) fn definitions_in(&self, catalogue: &Catalogue) -> Result<Vec<Definition>> {
        let quiet = self.clone().on_notice(drop);
        let lookup = quiet.lookup_in(OwnFields::of(catalogue)?);
        let own = lookup.own().map_err(Error::refused)?;
        let read = |name: &str| {
            // A later release may have given the name to a field of its own.
            if is_reserved(name) {
                return Err(format!("`{name}` is now built in, and has that meaning in queries"));
            }
            let Some(Field::Defined(defined)) = own.field(name, &lookup)? else {
                return Err(format!("`{name}` cannot be a name"));
            };
            match catalogue.check_query(&Query::all().and(defined.expression().clone())) {
                Err(semicat_catalogue::Error::Query(error)) => Err(error.message),
                Err(error) => Err(error.to_string()),
                Ok(()) => Ok(defined),
            }
        };
        let definition = |(name, query): (&String, &String)| {
            let defined = read(name);
            Definition {
                name: name.clone(),
                query: query.clone(),
                expansion: defined.as_ref().ok().map(|it| it.expansion().to_owned()),
                fault: defined.as_ref().err().cloned(),
                field: defined.ok().map(Field::Defined),
            }
        };
        let all = own.definitions.iter().map(definition).collect();
        // Being stopped is no fault of a definition's.
        self.control.check()?;
        Ok(all)
    }
}

fn named(all: Vec<Definition>, name: &str) -> Result<Definition> {
    let meant = closest(name, all.iter().map(|it| &it.name));
    let advice = meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
    let found = all.into_iter().find(|it| it.name == name);
    found.ok_or_else(|| Error::refused(format!("`{name}` is not defined{advice}")))
}
