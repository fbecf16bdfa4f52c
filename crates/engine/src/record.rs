//! All that is known of one isomorphism class, whether or not it is stored.

use std::io::Write;
use std::sync::{Once, OnceLock};

use semicat_catalogue::class_json;
use semicat_core::canonical::{Canonical, Classified};
use semicat_core::description::Presentation;
use semicat_core::elements::identity_element;
use semicat_core::invariants::Invariants;
use semicat_core::names;
use semicat_core::presentation::confluent_presentation;
use semicat_formats::native;
use semicat_formats::write::{Exporter, Item, gap_expression};
use semicat_search::smallsemi;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::source::shipped;
use crate::{
    Description, Details, Element, Engine, Entry, Error, ExportFormat, Id, Kind, Origin, Result,
    Snapshot, Structure,
};

/// Past this order, a result holds no table.
const LARGEST_TABLE: usize = 1024;
/// The edges of the Cayley graph, which bound the number of relations.
const LARGEST_PRESENTED: usize = 200_000;
/// Past this order, code for GAP is given only where it can use generators.
const LARGEST_IN_GAP: usize = 256;

/// An isomorphism class, with what the catalogue says about it. In JSON it is the IDs, invariants,
/// names, tags and analyses, and `stored`.
///
/// ```
/// let record = semicat_engine::Engine::temporary()?.identify("[[1,2],[2,1]]")?.record;
/// assert_eq!((record.title(), record.is_stored()), ("C2".into(), false));
/// assert_eq!(record.smallsemi()?, Some(2));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[non_exhaustive]
pub struct Record {
    /// The permanent ID.
    pub id: Id,
    /// The ID of the dual.
    pub dual_id: Id,
    /// The invariants.
    pub invariants: Invariants,
    /// Its names, tags, notes and results.
    pub details: Details,
    /// The places from which it was imported, earliest first.
    pub origins: Vec<Origin>,
    /// A short description of an isomorphic structure.
    pub given: Option<Description>,
    pub(crate) entry: Option<Entry>,
    values: OnceLock<Option<Vec<String>>>,
    /// Absent past the limit on elements.
    structure: Option<Structure>,
    pub(crate) engine: Engine,
}

/// The description with which an entry was imported.
pub(crate) fn given_description(details: &Details) -> Option<Description> {
    native::from_text(details.given.as_ref()?).ok()
}

impl Snapshot {
    /// Whether [`record`](Self::record) will find it.
    pub fn knows(&self, id: Id) -> Result<bool> {
        Ok(!names::of(id).is_empty() || self.catalogue.find(id)?.is_some())
    }

    /// A class that is stored, or that ships with the program.
    pub fn record(&self, id: Id) -> Result<Record> {
        if let Some(entry) = self.catalogue.find(id)? {
            return self.stored_record(entry, None);
        }
        let description = shipped(id).ok_or_else(|| Error::NotStored(id.to_string()))?;
        let built = self.engine.built(&description, &self.engine.control)?;
        Ok(Record { given: Some(description), ..self.record_of(built.structure())?.0 })
    }

    /// The class of a structure, and the element of the canonical form that each element becomes.
    pub fn record_of(&self, structure: &Structure) -> Result<(Record, Vec<Element>)> {
        let control = &self.engine.control;
        let canonical = Canonical::of(structure, control)?;
        let labelling = canonical.labelling().to_vec();
        let in_form = Some(canonical.form().to_structure(control)?);
        if let Some(entry) = self.catalogue.find_form(canonical.form())? {
            return Ok((self.stored_record(entry, in_form)?, labelling));
        }
        let Classified { id, dual_id, invariants, .. } =
            Classified::from_canonical(structure, canonical, control)?;
        let mut details = Details::default();
        details.names = names::of(id).into_iter().map(str::to_owned).collect();
        let (origins, given, entry, engine) = (Vec::new(), None, None, self.engine.clone());
        let structure = in_form;
        let record = Record {
            id,
            dual_id,
            invariants,
            details,
            origins,
            given,
            entry,
            values: OnceLock::new(),
            structure,
            engine,
        };
        Ok((record, labelling))
    }

    fn stored_record(&self, entry: Entry, structure: Option<Structure>) -> Result<Record> {
        let details = self.catalogue.details(&entry)?;
        let structure = match structure.map_or_else(|| self.structure(&entry), Ok) {
            Err(Error::Core(semicat_core::Error::TooManyElements { .. })) => None,
            loaded => Some(loaded?),
        };
        Ok(Record {
            id: entry.id(),
            dual_id: entry.dual_id(),
            invariants: entry.invariants().clone(),
            origins: self.catalogue.origins(&entry)?,
            given: given_description(&details).or_else(|| shipped(entry.id())),
            structure,
            entry: Some(entry),
            values: OnceLock::new(),
            details,
            engine: self.engine.clone(),
        })
    }

    /// Writes one class in another program's format.
    pub fn export_record(
        &self,
        record: &Record,
        format: ExportFormat,
        out: &mut dyn Write,
    ) -> Result<()> {
        let columns = self.catalogue.export_fields()?;
        let fields = record.entry.as_ref().map(|it| it.export_values(&columns, &record.details));
        let mut exporter = Exporter::new(format, out);
        exporter.write(&record.item(record.structure()?, &fields.unwrap_or_default()))?;
        exporter.warnings().iter().for_each(|warning| self.engine.warn(warning));
        Ok(exporter.finish()?)
    }
}

impl Record {
    /// Whether the catalogue holds it.
    pub fn is_stored(&self) -> bool {
        self.entry.is_some()
    }

    /// The structure, numbered as the canonical form is. It fails past the limit on elements.
    pub fn structure(&self) -> Result<&Structure> {
        let limit = self.engine.control.max_elements(1);
        Ok(self.structure.as_ref().ok_or(semicat_core::Error::TooManyElements { limit })?)
    }

    /// The label with which an element was imported, or else its number from 1.
    pub fn label(&self, x: Element) -> String {
        let label = self.details.labels.as_ref().and_then(|labels| labels.get(x as usize));
        label.cloned().unwrap_or_else(|| (u64::from(x) + 1).to_string())
    }

    /// The value with which each element was imported, as JSON text, if its universe is at hand and
    /// there are at most 10,000.
    pub fn values(&self) -> Option<&[String]> {
        let find = || {
            let given = given_description(&self.details)?;
            let built = self.engine.with_values(self.structure.as_ref()?, &given)?;
            built.structure().elements().map(|x| built.value(x)).collect()
        };
        self.values.get_or_init(find).as_deref()
    }

    /// An element's label, or else its value, or else its number from 1.
    pub fn shown(&self, x: Element) -> String {
        let value = self.details.labels.is_none().then(|| self.values()?.get(x as usize).cloned());
        value.flatten().unwrap_or_else(|| self.label(x))
    }

    /// Its first name, or else its ID.
    pub fn title(&self) -> String {
        self.details.names.first().cloned().unwrap_or_else(|| self.id.to_string())
    }

    /// The table of the canonical form, counting from 1, up to order 1,024.
    pub fn table(&self) -> Option<Vec<Vec<Option<Element>>>> {
        let structure = self.structure.as_ref().filter(|it| it.order() <= LARGEST_TABLE)?;
        let table = structure.to_table().ok()?;
        let row = |a| structure.elements().map(|b| table.get(a, b).map(|ab| ab + 1)).collect();
        Some(structure.elements().map(row).collect())
    }

    /// Its number among the semigroups of its order in GAP's Smallsemi, up to duality.
    pub fn smallsemi(&self) -> Result<Option<u32>> {
        match self.structure.as_ref().and_then(Structure::as_small) {
            Some(table) if self.id.kind() == Kind::Semigroup => {
                Ok(smallsemi::number(table, &self.engine.control)?)
            }
            _ => Ok(None),
        }
    }

    /// A confluent presentation, and the element that each of its letters stands for.
    pub fn presentation(&self) -> Option<(Presentation, Vec<Element>)> {
        let structure = self.structure.as_ref()?;
        let semigroup = structure.semigroup();
        if semigroup.right().targets().len() > LARGEST_PRESENTED {
            return None;
        }
        let Ok(Description::Presentation(presentation)) = confluent_presentation(structure) else {
            return None;
        };
        let identity = identity_element(semigroup).filter(|_| presentation.monoid);
        let letters = semigroup.generators().iter().copied().filter(|&a| Some(a) != identity);
        Some((presentation, letters.collect()))
    }

    fn item<'a>(&'a self, structure: &'a Structure, fields: &'a [(String, Value)]) -> Item<'a> {
        let mut item = Item::new(structure, self.id);
        (item.given, item.fields) = (self.given.as_ref(), fields);
        (item.names, item.notes) = (&self.details.names, &self.details.notes);
        item
    }

    /// Code for GAP that binds `S`, unless it would be too long to paste.
    pub fn gap_code(&self) -> Option<String> {
        const LONGEST: usize = 300_000;
        let structure = self.structure.as_ref()?;
        let has_generators =
            matches!(self.given, Some(Description::Generated { .. } | Description::Rees(_)));
        if structure.order() > LARGEST_IN_GAP && !has_generators {
            return None;
        }
        let expression =
            gap_expression(&self.item(structure, &[])).ok().filter(|code| code.len() <= LONGEST)?;
        Some(format!("LoadPackage(\"semigroups\");;\nS := {expression};"))
    }

    fn summary(&self) -> Map<String, Value> {
        let mut object = match &self.entry {
            Some(entry) => entry.to_json(&self.details),
            None => class_json(self.id, self.dual_id, &self.invariants),
        };
        object.insert("names".to_owned(), self.details.names.clone().into());
        object.insert("tags".to_owned(), self.details.tags.clone().into());
        object.insert("stored".to_owned(), self.is_stored().into());
        object
    }

    /// As it serialises, with `notes`, `origins`, `smallsemi`, `table`, `labels`, `values` and
    /// `given`.
    pub fn to_full_json(&self) -> Result<Map<String, Value>> {
        let origin = |Origin { file, record, line, date, .. }: &Origin| {
            let line = (*line > 0).then_some(line);
            json!({ "file": file, "record": record, "line": line, "date": date })
        };
        let given = self.details.given.as_ref().and_then(|it| serde_json::from_str(it).ok());
        let parsed = |text: &String| serde_json::from_str(text).unwrap_or_else(|_| json!(text));
        let more = [
            ("notes", json!(self.details.notes)),
            ("origins", self.origins.iter().map(origin).collect()),
            ("smallsemi", json!(self.smallsemi()?.map(|number| [self.id.order(), number]))),
            ("table", json!(self.table())),
            ("labels", json!(self.details.labels)),
            ("values", json!(self.values().map(|all| Vec::from_iter(all.iter().map(parsed))))),
            ("given", given.unwrap_or_default()),
        ];
        let mut object = self.summary();
        object.extend(more.map(|(key, value)| (key.to_owned(), value)));
        Ok(object)
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.summary().serialize(serializer)
    }
}

impl Engine {
    /// Starts to index the Smallsemi numbers of an order in the background, once in a process.
    /// Without an index, each number takes a search.
    pub fn index_smallsemi_numbers(order: u32) {
        static BEGUN: [Once; smallsemi::MAX_ORDER + 1] = [const { Once::new() }; _];
        if let Some(begun) = BEGUN.get(order as usize) {
            // If this fails, numbers are still found one at a time.
            let index = move || smallsemi::prepare(order as usize, &crate::Control::default());
            begun.call_once(|| drop(std::thread::Builder::new().spawn(index)));
        }
    }
}
