//! Single entries: finding, reading and adding one.

use std::sync::Arc;

use rusqlite::{Row, params};
use semicat_core::canonical::{Canonical, Classified, Form};
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_core::{Id, IdPrefix, Structure};

use crate::profiles::{self, Profile};
use crate::{Archive, Catalogue, Datum, Details, Error, Field, Result};

/// Where an entry lies in one catalogue. Unlike its ID, this means nothing elsewhere, and may not
/// outlast a write by another process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub(crate) i64);

impl Key {
    pub(crate) fn profile(self) -> Profile {
        self.0 >> 32
    }
}

/// A stored isomorphism class.
#[derive(Clone)]
pub struct Entry {
    pub(crate) key: Key,
    id: Id,
    dual_id: Id,
    invariants: Arc<Invariants>,
    pub(crate) further: Vec<(FurtherField, FieldValue)>,
}

/// The columns of `e` that [`Entry::read`] takes.
pub(crate) const COLUMNS: &str = "e.entry, e.hash, e.dual";

impl Entry {
    /// Reads a row that starts with [`COLUMNS`].
    pub(crate) fn read(row: &Row<'_>, invariants: &Arc<Invariants>) -> Result<Entry> {
        let order = invariants.number(Invariant::Order).and_then(|order| u32::try_from(order).ok());
        let order = order.ok_or_else(|| Error::Damaged("an entry has no order".to_owned()))?;
        let id = |hash: [u8; 10]| Id::new(invariants.kind(), order, hash);
        let (hash, dual) = (row.get(1)?, row.get::<_, Option<[u8; 10]>>(2)?);
        let dual_id = id(dual.unwrap_or(hash));
        Ok(Entry {
            key: Key(row.get(0)?),
            id: id(hash),
            dual_id,
            invariants: Arc::clone(invariants),
            further: Vec::new(),
        })
    }

    /// The permanent ID.
    pub fn id(&self) -> Id {
        self.id
    }

    /// The ID of the dual, which need not be stored.
    pub fn dual_id(&self) -> Id {
        self.dual_id
    }

    /// The invariants.
    pub fn invariants(&self) -> &Invariants {
        &self.invariants
    }

    /// The further fields that were named by the query that listed this entry, or by its sorting.
    pub fn further(&self) -> &[(FurtherField, FieldValue)] {
        &self.further
    }

    /// The value of a field, several names or tags being joined by commas. A further field is
    /// unknown unless the entry [has it](Self::further).
    pub fn value(&self, field: &Field, details: &Details) -> Datum {
        match field {
            Field::Invariant(invariant) => self.invariants.get(*invariant).into(),
            Field::Further(field) => {
                let found = self.further.iter().find(|(known, _)| known == field);
                found.map_or(Datum::Unknown, |(_, value)| Value::from(value.clone()).into())
            }
            Field::Kind => Datum::Text(self.id.kind().name().to_owned()),
            Field::Id => Datum::Text(self.id.to_string()),
            Field::Name => Datum::Text(details.names.join(", ")),
            Field::Tag => Datum::Text(details.tags.join(", ")),
            Field::Note => Datum::Text(details.notes.join(", ")),
            Field::Analysis { analysis, field } => {
                let results = details.analyses.iter().filter(|result| result.name == *analysis);
                let found =
                    results.flat_map(|result| &result.values).find(|(name, _)| name == field);
                found.map_or(Datum::Unknown, |(_, value)| value.clone())
            }
            _ => Datum::Unknown,
        }
    }
}

impl Catalogue {
    /// Stores the class of `structure`, unless it is there already. For many, use a
    /// [`Writer`](crate::Writer).
    pub fn insert(&mut self, structure: &Structure) -> Result<Entry> {
        let classified = Classified::of(structure, &self.control)?;
        let mut writer = self.write()?;
        writer.insert(&classified)?;
        let entry = writer.catalogue().get(classified.id)?;
        writer.commit()?;
        Ok(entry)
    }

    /// The entry isomorphic to `structure`, if there is one.
    pub fn identify(&self, structure: &Structure) -> Result<Option<Entry>> {
        let canonical = Canonical::of(structure, &self.control)?;
        self.find_form(canonical.form())
    }

    /// The entry with this canonical form. The whole form is compared, not only its hash.
    pub fn find_form(&self, form: &Form) -> Result<Option<Entry>> {
        match self.find(form.id())? {
            Some(entry) if self.form(&entry)? != *form => Err(Error::Collision(entry.id)),
            found => Ok(found),
        }
    }

    /// The one entry whose ID is, or starts with, the one given.
    pub fn find(&self, id: impl Into<IdPrefix>) -> Result<Option<Entry>> {
        let prefix: IdPrefix = id.into();
        let (first, last) = (prefix.first(), prefix.last());
        let mut statement = self.connection.prepare_cached(&format!(
            "SELECT {COLUMNS} FROM entries e CROSS JOIN profiles p ON p.profile = e.entry >> 32
             WHERE e.hash BETWEEN ?1 AND ?2 AND p.kind = ?3 AND p.\"order\" = ?4 LIMIT 2"
        ))?;
        let mut rows = statement.query(params![
            first.hash(),
            last.hash(),
            first.kind().name(),
            first.order()
        ])?;
        let mut found: Option<Entry> = None;
        while let Some(row) = rows.next()? {
            let invariants = profiles::load(&self.connection, Key(row.get(0)?).profile())?;
            let entry = Entry::read(row, &Arc::new(invariants))?;
            if let Some(earlier) = found {
                return Err(Error::Ambiguous(earlier.id, entry.id));
            }
            found = Some(entry);
        }
        Ok(found)
    }

    pub(crate) fn get(&self, id: Id) -> Result<Entry> {
        self.find(id)?
            .ok_or_else(|| Error::Damaged(format!("{id} was stored, but cannot be found")))
    }

    /// The canonical form of an entry, checked against its ID.
    pub fn form(&self, entry: &Entry) -> Result<Form> {
        let mut statement =
            self.connection.prepare_cached("SELECT archive FROM entries WHERE hash = ?1")?;
        let mut rows = statement.query([entry.id.hash()])?;
        let row = rows
            .next()?
            .ok_or_else(|| Error::Refused(format!("{} is no longer stored", entry.id)))?;
        archive_in(row, 0)?.form_of(entry.id)
    }

    /// An entry as a structure, numbered as its canonical form is.
    pub fn structure(&self, entry: &Entry) -> Result<Structure> {
        Ok(self.form(entry)?.to_structure(&self.control)?)
    }
}

pub(crate) fn archive_in<'a>(row: &'a Row<'_>, column: usize) -> Result<Archive<'a>> {
    let bytes = row.get_ref(column)?.as_blob();
    bytes.map(Archive).map_err(|_| Error::Damaged("an archive is not bytes".to_owned()))
}
