//! The part of an import that runs on all cores: parsing, checking and classifying.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use semicat_catalogue::{Packed, Role};
use semicat_core::SmallTable;
use semicat_core::canonical::{self, Canonical, Classified, Form, SmallCanonical};
use semicat_formats::{Batch, Record, native};

use super::Ignored;
use crate::identify::in_form_order;
use crate::{
    Description, Element, Engine, Error, Given, Id, Input, Kind, Labels, Mapping, Place, Result,
    Structure,
};

pub struct Prepared {
    pub class: Packed,
    /// The line on which the record starts, or 0.
    pub line: u64,
    /// Absent for a bare table, so that millions of those move quickly.
    pub extras: Option<Box<Extras>>,
}

pub struct Extras {
    pub annotations: Vec<(Role, String)>,
    pub warnings: Vec<String>,
    /// Where the elements, or the generators of a large structure, lie in the form, if asked for.
    pub mapping: Option<Mapping>,
}

pub type Outcome = Result<Prepared, Box<Failure>>;

/// A bad record. Its number is known only once the records are back in order.
pub struct Failure {
    /// Absent if the error names the place itself.
    place: Option<Place>,
    error: Error,
}

impl Failure {
    pub fn at_record(self, record: u64) -> Error {
        match self.place {
            Some(place) => self.error.at(Place { record, ..place }),
            None => self.error,
        }
    }
}

const MET_SLOTS: usize = 1 << 18;

pub struct Preparer<'a> {
    engine: &'a Engine,
    wants_mappings: bool,
    /// Bits of recent IDs. A slot may be overwritten, which costs only time.
    met: Box<[AtomicU64]>,
}

impl<'a> Preparer<'a> {
    pub fn new(engine: &'a Engine, wants_mappings: bool) -> Preparer<'a> {
        Preparer {
            engine,
            wants_mappings,
            met: (0..MET_SLOTS).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    pub fn prepare_batch(
        &self,
        batch: Batch,
        source: &str,
        ignored: &Mutex<Ignored>,
    ) -> Vec<Outcome> {
        // A copy for each batch, or the threads would fight over its reference count.
        let source: Arc<str> = source.into();
        let records = batch.parse();
        let mut outcomes = Vec::with_capacity(records.len());
        let mut in_batch = Ignored::default();
        for record in records {
            record.iter().for_each(|record| in_batch.add(record));
            outcomes.push(match record.as_ref().ok().and_then(|record| self.bare_table(record)) {
                Some(prepared) => Ok(prepared),
                None => self.prepare(Given::read(record, &source, 1)),
            });
        }
        ignored.lock().unwrap_or_else(PoisonError::into_inner).merge(in_batch);
        outcomes
    }

    /// The short way, for a small, valid table about which nothing else is said or asked.
    fn bare_table(&self, record: &Record) -> Option<Prepared> {
        let Description::Table(table) = &record.description else { return None };
        let Record { name, aliases, note, labels, warnings, line, .. } = record;
        let is_bare = name.is_none() && note.is_none() && labels.is_none();
        if self.wants_mappings || !(is_bare && aliases.is_empty() && warnings.is_empty()) {
            return None;
        }
        let table = SmallTable::from_table(table)?;
        if table.kind() != Kind::Semigroup || table.non_associative_triple().is_some() {
            return None;
        }
        let class = self.pack_small(&canonical::small(&table)).ok()?;
        Some(Prepared { class, line: *line, extras: None })
    }

    fn pack_small(&self, small: &SmallCanonical) -> Result<Packed> {
        let id = canonical::small_id(&small.table);
        Ok(match self.was_met(id) {
            true => Packed::probably_stored(id, &Form::Small(small.table))?,
            false => Packed::new(Classified::from_small(small, id))?,
        })
    }

    /// The class, and the element of its form that each given one becomes.
    fn pack(&self, structure: &Structure) -> Result<(Packed, Vec<Element>)> {
        if let Some(table) = structure.as_small() {
            let small = canonical::small(table);
            let labelling = small.labelling[..table.order()].iter().map(|&y| y.into()).collect();
            return Ok((self.pack_small(&small)?, labelling));
        }
        let control = &self.engine.control;
        let canonical = Canonical::of(structure, control)?;
        let labelling = canonical.labelling().to_vec();
        let class = match self.was_met(canonical.id()) {
            true => Packed::probably_stored(canonical.id(), canonical.form())?,
            false => Packed::new(Classified::from_canonical(structure, canonical, control)?)?,
        };
        Ok((class, labelling))
    }

    pub fn prepare(&self, given: Result<Given>) -> Outcome {
        let mut given = given.map_err(|error| Failure { place: None, error })?;
        let (place, warnings) = (given.place.clone(), std::mem::take(&mut given.warnings));
        let prepared =
            self.engine.build_unplaced(given).and_then(|input| self.classify(input, warnings));
        prepared.map_err(|error| Failure { place: Some(place), error }.into())
    }

    fn classify(&self, input: Input, warnings: Vec<String>) -> Result<Prepared> {
        let (class, labelling) = self.pack(input.structure())?;
        let mapping = self.wants_mappings.then(|| Mapping::onto_form(&input, &labelling));
        let given = input.short_description().map(|given| native::to_json(given).to_string());
        let Input { place, names, note, labels, .. } = input;
        let labels = match labels {
            Labels::From(_) => None,
            Labels::Named(labels) => {
                Some(serde_json::Value::from(in_form_order(labels, &labelling)).to_string())
            }
        };
        let annotations = [(Role::Note, note), (Role::Given, given), (Role::Labels, labels)];
        let annotations = annotations.into_iter().filter_map(|(role, text)| Some((role, text?)));
        let annotations =
            names.into_iter().map(|name| (Role::Name, name)).chain(annotations).collect();
        let extras = Some(Box::new(Extras { annotations, warnings, mapping }));
        Ok(Prepared { class, line: place.line, extras })
    }

    fn was_met(&self, id: Id) -> bool {
        let [_, _, bits @ ..] = *id.hash();
        let bits = u64::from_be_bytes(bits);
        // Two slots to choose from make overwriting rare, and only reading keeps the caches warm.
        let slots = [bits, bits ^ 1].map(|bits| &self.met[bits as usize % MET_SLOTS]);
        let held = slots.map(|slot| slot.load(Ordering::Relaxed));
        if !held.contains(&bits) {
            slots[usize::from(held[0] != 0)].store(bits, Ordering::Relaxed);
        }
        held.contains(&bits)
    }
}
