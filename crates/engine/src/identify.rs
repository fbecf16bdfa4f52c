//! From a source to its isomorphism classes.

use semicat_catalogue::class_json;
use semicat_core::canonical::Classified;
use semicat_core::invariants::Invariants;
use semicat_core::names;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use crate::error::At;
use crate::source::{Resolved, only};
use crate::{
    Element, Engine, Id, Input, Labels, Mapping, PrincipalFactor, Record, Result, Snapshot, Source,
};

/// The ID and invariants of a structure, found without the catalogue.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let class = engine.classify(&engine.input("Brandt(2)")?)?;
/// assert_eq!((class.id.order(), class.names[0]), (5, "B2"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Class {
    /// The permanent ID.
    pub id: Id,
    /// The ID of the dual.
    pub dual_id: Id,
    /// The invariants.
    pub invariants: Invariants,
    /// What its source called it.
    pub name: Option<String>,
    /// The names under which it ships with the program.
    pub names: Vec<&'static str>,
}

impl Serialize for Class {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = class_json(self.id, self.dual_id, &self.invariants);
        object.insert("name".to_owned(), self.name.clone().into());
        object.insert("names".to_owned(), self.names.clone().into());
        object.serialize(serializer)
    }
}

/// A structure from a source, with its class and its isomorphism onto the canonical form.
///
/// ```
/// let found = semicat_engine::Engine::temporary()?.identify("*,e,a\ne,e,a\na,a,e")?;
/// assert_eq!(found.record.title(), "C2");
/// assert_eq!(found.mapping()?.pairs[1][0], "a");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[non_exhaustive]
pub struct Identified {
    /// Its class.
    pub record: Record,
    /// What to call it in a heading.
    pub title: String,
    /// Guesses that the reader made, and things that it passed over.
    pub warnings: Vec<String>,
    /// The structure as given, and where each element lies in the canonical form. Absent for an
    /// entry that was called by its ID or its stored name.
    given: Option<(Input, Vec<Element>)>,
}

impl Identified {
    /// The structure as it was given, unless it was called by its ID or its stored name.
    pub fn input(&self) -> Option<&Input> {
        self.given.as_ref().map(|(input, _)| input)
    }

    /// The isomorphism onto the canonical form: on all elements, or on generators if it is large.
    pub fn mapping(&self) -> Result<Mapping> {
        if let Some((input, labelling)) = &self.given {
            return Ok(Mapping::onto_form(input, labelling));
        }
        let structure = self.record.structure()?;
        let (identity, number) = (Vec::from_iter(structure.elements()), |y| Labels::From(1).of(y));
        Ok(Mapping::new(structure, &|x| self.record.label(x), &identity, &number))
    }

    /// That isomorphism on just what was given: a table's elements, or else the generators.
    pub fn mapping_as_given(&self) -> Mapping {
        let given = self.given.as_ref();
        given.map(|(input, images)| Mapping::onto_form_as_given(input, images)).unwrap_or_default()
    }

    /// What the source calls each element of the canonical form, or else its stored value or its
    /// number there.
    pub fn labels(&self) -> Labels {
        match &self.given {
            Some((Input { labels: Labels::Named(labels), .. }, labelling)) => {
                Labels::Named(in_form_order(labels.iter().cloned(), labelling))
            }
            Some(_) => Labels::From(1),
            None => (self.record.details.labels.clone())
                .or_else(|| self.record.values().map(<[_]>::to_vec))
                .map_or(Labels::From(1), Labels::Named),
        }
    }

    /// [`Record::to_full_json`], then `rees_forms` and the [`mapping`](Self::mapping).
    pub fn to_full_json(&self) -> Result<impl Serialize + use<>> {
        #[derive(Serialize)]
        struct Full {
            #[serde(flatten)]
            record: Map<String, Value>,
            rees_forms: Vec<PrincipalFactor>,
            #[serde(flatten)]
            mapping: Mapping,
        }
        Ok(Full {
            record: self.record.to_full_json()?,
            rees_forms: self.record.engine.principal_factors(self.record.structure()?)?,
            mapping: self.mapping()?,
        })
    }
}

/// Labels, moved to where their elements lie in the canonical form.
pub(crate) fn in_form_order(
    labels: impl IntoIterator<Item = String>,
    labelling: &[Element],
) -> Vec<String> {
    let mut placed: Vec<(&Element, String)> = labelling.iter().zip(labels).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, label)| label).collect()
}

impl Engine {
    /// The ID and invariants of a structure.
    pub fn classify(&self, input: &Input) -> Result<Class> {
        let Classified { id, dual_id, invariants, .. } =
            Classified::of(input.structure(), &self.control).at(&input.place)?;
        let (name, names) = (input.names.first().cloned(), names::of(id));
        Ok(Class { id, dual_id, invariants, name, names })
    }

    /// The class of the only structure in a source, and what the catalogue says about it.
    pub fn identify(&self, source: impl Into<Source>) -> Result<Identified> {
        let (source, snapshot) = (source.into(), self.snapshot()?);
        only(snapshot.identify(&source)?, &source.text)
    }
}

impl Snapshot {
    /// The class of each structure in a source.
    pub fn identify(
        &self,
        source: impl Into<Source>,
    ) -> Result<Box<dyn Iterator<Item = Result<Identified>> + '_>> {
        let source = source.into();
        let resolved = self.engine.resolve(&source)?;
        if let Resolved::Stored(_, entries) = resolved {
            return Ok(Box::new(entries.into_iter().map(move |entry| {
                let (record, title) = (self.record(entry.id())?, source.text.clone());
                Ok(Identified { record, title, warnings: Vec::new(), given: None })
            })));
        }
        Ok(Box::new(self.engine.givens_in(resolved, source.text).map(|given| {
            let mut given = given?;
            let warnings = std::mem::take(&mut given.warnings);
            let input = self.engine.build(given)?;
            let (mut record, labelling) = self.record_of(input.structure()).at(&input.place)?;
            record.given = record.given.or_else(|| input.short_description().cloned());
            Ok(Identified {
                record,
                title: input.title(),
                warnings,
                given: Some((input, labelling)),
            })
        })))
    }
}
