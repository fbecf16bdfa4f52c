//! The part of an import that runs on all cores: parsing, checking and classifying.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Result, anyhow};
use semicat_catalogue::{Packed, Role};
use semicat_core::canonical::{self, Canonical, Classified, Form, SmallCanonical};
use semicat_core::{Description, Element, Id, Kind, SmallTable, Structure};
use semicat_formats::{Batch, Record, native};

use crate::commands::iso::Mapping;
use crate::context::Context;
use crate::failure::explained;
use crate::render::number;
use semicat_engine::{Given, Input, Labels, Place};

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
    error: anyhow::Error,
}

impl Failure {
    pub fn at_record(self, record: u64) -> anyhow::Error {
        match self.place {
            Some(place) => anyhow!(
                "{}: {}",
                Place::new(&place.source, record, place.line),
                explained(&self.error)
            ),
            None => self.error,
        }
    }
}

const MET_SLOTS: usize = 1 << 18;

pub struct Preparer<'a> {
    context: &'a Context,
    wants_mappings: bool,
    /// Bits of recent IDs. A slot may be overwritten, which costs only time.
    met: Box<[AtomicU64]>,
}

impl<'a> Preparer<'a> {
    pub fn new(context: &'a Context, wants_mappings: bool) -> Preparer<'a> {
        Preparer {
            context,
            wants_mappings,
            met: (0..MET_SLOTS).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    pub fn prepare_batch(&self, batch: Batch, source: &str) -> Vec<Outcome> {
        // A copy for each batch, or the threads would fight over its reference count.
        let source: Arc<str> = source.into();
        let records = batch.parse();
        let mut outcomes = Vec::with_capacity(records.len());
        for record in records {
            outcomes.push(match record.as_ref().ok().and_then(|record| self.bare_table(record)) {
                Some(prepared) => Ok(prepared),
                None => self.prepare(Given::read(record, &source, 1).map_err(Into::into)),
            });
        }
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
        let control = &self.context.control;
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
        let prepared = self
            .context
            .build_unplaced(given)
            .map_err(Into::into)
            .and_then(|input| self.classify(input, warnings));
        prepared.map_err(|error| Failure { place: Some(place), error }.into())
    }

    fn classify(&self, input: Input, warnings: Vec<String>) -> Result<Prepared> {
        let (class, labelling) = self.pack(input.structure())?;
        let mapping = self.wants_mappings.then(|| Mapping::new(&input, &labelling, &number));
        let Input { description, place, names, note, labels, .. } = input;
        let given = description
            .filter(|given| !matches!(given, Description::Table(_)))
            .map(|given| native::to_json(&given).to_string());
        let labels = match labels {
            Labels::From(_) => None,
            Labels::Named(labels) => {
                let mut placed: Vec<(Element, String)> =
                    labelling.into_iter().zip(labels).collect();
                placed.sort_unstable();
                serde_json::Value::from_iter(placed.into_iter().map(|(_, label)| label))
                    .to_string()
                    .into()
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
