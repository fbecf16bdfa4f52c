//! What each record of an import turned out to be.

use std::collections::HashMap;
use std::sync::Arc;

use semicat_catalogue::Role;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::prepare::Extras;
use crate::{Error, Id, Mapping, Place, Result};

/// One record of an import.
///
/// ```
/// use semicat_engine::{Engine, ImportOptions, ImportedRecord};
///
/// let mut statuses = Vec::new();
/// let mut report = |record: ImportedRecord| Ok(statuses.push(record.status()));
/// Engine::temporary()?.import_with(["C2", "S2"], &ImportOptions::default(), Some(&mut report))?;
/// assert_eq!(statuses, ["new", "duplicate"]);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImportedRecord {
    /// Where it was given. Its `record` is 0 if a whole source was rejected.
    pub place: Place,
    /// What its source calls it.
    pub name: Option<String>,
    /// Its class, or why it was rejected.
    pub id: Result<Id, Arc<Error>>,
    /// For a duplicate, where its class was first met.
    pub duplicate_of: Option<String>,
    /// The isomorphism onto the entry.
    pub mapping: Option<Mapping>,
}

impl ImportedRecord {
    /// The keys of its JSON object, which are also the columns of a report.
    pub const KEYS: [&str; 10] = [
        "file",
        "record",
        "line",
        "name",
        "status",
        "id",
        "duplicate_of",
        "map",
        "map_of",
        "error",
    ];

    /// `new`, `duplicate` or `rejected`.
    pub fn status(&self) -> &'static str {
        match (&self.id, &self.duplicate_of) {
            (Err(_), _) => "rejected",
            (Ok(_), Some(_)) => "duplicate",
            (Ok(_), None) => "new",
        }
    }

    /// The value under each of [`KEYS`](Self::KEYS).
    pub fn values(&self) -> [Value; 10] {
        let given = |number: u64| (number > 0).then_some(number).into();
        [
            (*self.place.source).into(),
            given(self.place.record),
            given(self.place.line),
            self.name.clone().into(),
            self.status().into(),
            self.id.as_ref().ok().map(Id::to_string).into(),
            self.duplicate_of.clone().into(),
            self.mapping.as_ref().map(Mapping::one_based).into(),
            self.mapping.as_ref().map(Mapping::domain).into(),
            self.id.as_ref().err().map(ToString::to_string).into(),
        ]
    }
}

impl Serialize for ImportedRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Self::KEYS.into_iter().zip(self.values()))
    }
}

pub struct Report<'a> {
    tell: &'a mut dyn FnMut(ImportedRecord) -> Result<()>,
    /// Where each class that this import added was first met.
    firsts: HashMap<Id, Place>,
}

impl<'a> Report<'a> {
    pub fn new(tell: &'a mut dyn FnMut(ImportedRecord) -> Result<()>) -> Report<'a> {
        Report { tell, firsts: HashMap::new() }
    }

    pub fn accepted(&mut self, id: Id, place: Place, extras: Extras, is_new: bool) -> Result<()> {
        let duplicate_of = if is_new {
            self.firsts.insert(id, place.clone());
            None
        } else {
            Some(self.firsts.get(&id).map_or("the catalogue".to_owned(), Place::to_string))
        };
        let Extras { annotations, mapping, .. } = extras;
        let name = annotations.into_iter().find(|(role, _)| *role == Role::Name).map(|it| it.1);
        (self.tell)(ImportedRecord { place, name, id: Ok(id), duplicate_of, mapping })
    }

    pub fn rejected(&mut self, source: &str, record: u64, error: &Arc<Error>) -> Result<()> {
        let (place, id) = (Place::new(source, record, 0), Err(Arc::clone(error)));
        (self.tell)(ImportedRecord { place, name: None, id, duplicate_of: None, mapping: None })
    }
}
