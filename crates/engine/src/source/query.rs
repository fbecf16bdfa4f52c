//! Reading a query: its sources, its names, and the plugins on which it depends.

use std::cell::OnceCell;

use semicat_catalogue::{Catalogue, Role};
use semicat_core::canonical::Canonical;
use semicat_core::names;
use semicat_query::syntax::{Atom, Name};
use semicat_query::{Sources, quoted};

use super::{Resolved, STORED, is_built_in};
use crate::own::OwnFields;
use crate::{Datum, Engine, Entry, Field, FileAccess, Id, Query, Result, Source, Structure};

impl Engine {
    /// Reads a query, in which any source can be named. Warns of text that could be meant in two
    /// ways, and of names and tags that nothing has.
    ///
    /// ```
    /// let engine = semicat_engine::Engine::temporary()?;
    /// assert!(engine.parse_query("order <= 6 and contains(T(2))")?.needs_table());
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn parse_query(&self, text: &str) -> Result<Query> {
        self.parse_query_within(text, usize::MAX)
    }

    /// As [`parse_query`](Self::parse_query), with a limit on the order of each structure named.
    #[doc(hidden)]
    pub fn parse_query_within(&self, text: &str, largest: usize) -> Result<Query> {
        let query = Query::parse_in(text, &Lookup { largest, ..self.lookup() });
        // Being stopped is no fault of the query's.
        self.control.check()?;
        let mut query = query?;
        query.warnings().iter().for_each(|warning| self.warn(warning));
        query.warnings_on_semigroupoids().iter().for_each(|warning| self.warn(warning));
        if !query.is_intrinsic() {
            let unknown = self.read_catalogue()?.unknown_terms(&query)?;
            unknown.iter().for_each(|clause| self.warn(clause));
        }
        for analysis in query.clone().analyses() {
            query = self.with_installed(query, analysis)?;
        }
        Ok(query)
    }

    /// The query whose matches are to be sorted or grouped by `fields`. Its verdict then also says
    /// whether they all have current values.
    pub fn arranged_by<'a>(
        &self,
        mut query: Query,
        fields: impl IntoIterator<Item = &'a Field>,
    ) -> Result<Query> {
        for field in fields {
            query = self.showing(query, field)?.arranged_by(field);
        }
        Ok(query)
    }

    /// Makes sure that stale values of `field` are left out of the matches.
    pub(crate) fn showing(&self, query: Query, field: &Field) -> Result<Query> {
        match field {
            Field::Analysis { analysis, .. } if !query.versions.contains_key(analysis) => {
                self.with_installed(query, analysis)
            }
            Field::Defined(defined) => {
                defined.fields().try_fold(query, |query, part| self.showing(query, part))
            }
            _ => Ok(query),
        }
    }

    /// Where the plugin is not installed, the version that last stored results stays current.
    fn with_installed(&self, query: Query, name: &str) -> Result<Query> {
        let catalogue = self.read_catalogue()?;
        if catalogue.analyses()?.iter().any(|stored| stored.name == name && stored.is_imported()) {
            return Ok(query);
        }
        if let Ok(installed) = self.host()?.analysis(name) {
            self.warn_of_changed_code(&catalogue, name)?;
            return Ok(query.with_version(name, &installed.version));
        }
        // Asking for a field of it is an error later, with its place in the text.
        let is_tested = (query.expression.atoms().into_iter())
            .any(|atom| matches!(atom, Atom::Unanalysed(analysis) if analysis == name));
        if is_tested && catalogue.analyses()?.iter().all(|stored| stored.name != name) {
            self.warn(format_args!("no analysis is called `{name}`, so everything is unanalysed"));
        }
        Ok(query)
    }

    fn name_in_query(&self, name: &str) -> Result<Name> {
        let ids = match self.named(name) {
            Ok(None) => return Ok(Name::stored(name)),
            Ok(Some(Resolved::Stored(_, entries))) => entries.iter().map(Entry::id).collect(),
            Ok(Some(described)) => match names::id_of(name) {
                Some(id) => vec![id],
                None => (self.givens_in(described, name.to_owned()))
                    .map(|given| self.class_of(self.build(given?)?.structure()))
                    .collect::<Result<_>>()?,
            },
            // A stored name may look like a malformed family.
            Err(_) if self.stored_under(name)?.is_some() => return Ok(Name::stored(name)),
            Err(error) => return Err(error),
        };
        Ok(Name { written: name.to_owned(), ids, stored: None })
    }

    /// Splits each group of a stored name that has another meaning too, as queries tell them apart.
    pub(crate) fn split_shadowed_names(
        &self,
        catalogue: &Catalogue,
        query: &Query,
        groups: &mut Vec<(Datum, u64)>,
    ) -> Result<()> {
        for (name, _) in catalogue.annotations(Role::Name)? {
            let Ok(place) = groups.binary_search_by_key(&&Datum::Text(name.clone()), |it| &it.0)
            else {
                continue;
            };
            let is_another = |entry: &Entry| self.means_another(&name, entry.id());
            if !is_built_in(&name)
                || !catalogue.annotated(Role::Name, &name)?.iter().any(is_another)
            {
                continue;
            }
            let mut split = Vec::new();
            for label in [format!("{STORED}{name}"), name] {
                let test = self.parse_query(&format!("name = {}", quoted(&label)))?;
                split.push((Datum::Text(label), catalogue.count(&query.clone().and_also(&test))?));
            }
            groups.remove(place);
            groups.extend(split.into_iter().filter(|&(_, count)| count > 0));
            groups.sort();
        }
        Ok(())
    }

    pub(crate) fn class_of(&self, structure: &Structure) -> Result<Id> {
        Ok(Canonical::of(structure, &self.control)?.id())
    }
}

/// What the words of a query mean to one engine.
pub(crate) struct Lookup<'a> {
    engine: &'a Engine,
    largest: usize,
    /// Read when a word is no built-in field, so that most queries need no catalogue.
    own: OnceCell<Result<OwnFields, String>>,
}

impl Engine {
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        Lookup { engine: self, largest: usize::MAX, own: OnceCell::new() }
    }

    /// With these in place of the catalogue's own fields.
    pub(crate) fn lookup_in(&self, own: OwnFields) -> Lookup<'_> {
        Lookup { own: Ok(own).into(), ..self.lookup() }
    }
}

impl Lookup<'_> {
    pub fn own(&self) -> Result<&OwnFields, String> {
        let read = || OwnFields::of(&self.engine.peek_catalogue()?);
        let own = self.own.get_or_init(|| read().map_err(|error| error.to_string()));
        own.as_ref().map_err(String::clone)
    }
}

impl Sources for Lookup<'_> {
    fn structure(&self, source: &str) -> Result<Structure, String> {
        let (mut engine, largest) = (self.engine.clone(), self.largest);
        // A definition must mean the same in every folder, and after a merge.
        if matches!(self.own.get(), Some(Ok(own)) if own.is_defining()) {
            engine = engine.with_file_access(FileAccess::Denied);
        }
        let input = engine.input(Source::in_query(source)).map_err(|error| error.to_string())?;
        match input.built.into_structure() {
            structure if structure.order() <= largest => Ok(structure),
            _ => Err(format!("a structure in a query is limited to {largest} elements here")),
        }
    }

    fn name(&self, name: &str) -> Result<Name, String> {
        self.engine.name_in_query(name).map_err(|error| error.to_string())
    }

    fn field(&self, word: &str) -> Result<Option<Field>, String> {
        self.own()?.field(word, self)
    }

    fn field_names(&self) -> Vec<(String, bool)> {
        self.own().map_or(Vec::new(), OwnFields::names)
    }

    fn id_of(&self, structure: &Structure) -> Result<Id, String> {
        self.engine.class_of(structure).map_err(|error| error.to_string())
    }
}
