//! The part of an import that runs on all cores: parsing, checking and classifying.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};

use anyhow::{Result, anyhow};
use semicat_catalogue::Role;
use semicat_core::canonical::{self, Canonical, Classified, Form};
use semicat_core::{Description, Element, Id};
use semicat_formats::{Batch, Records, native};

use crate::commands::iso::Mapping;
use crate::context::Context;
use crate::failure::explained;
use crate::input::{Given, Input, Labels, Place, number};

pub enum Class {
    Classified(Box<Classified>),
    /// The class was met before, so its invariants are probably stored already.
    Repeat(Box<Form>),
}

pub struct Prepared {
    pub id: Id,
    pub class: Class,
    pub place: Place,
    pub annotations: Vec<(Role, String)>,
    pub warnings: Vec<String>,
    /// Where the elements, or the generators of a large structure, lie in the form, if asked for.
    pub mapping: Option<Box<Mapping>>,
}

/// A bad record. Its number is known only once the records are back in order.
pub struct Failure {
    /// Absent if the error names the place itself.
    place: Option<Place>,
    error: anyhow::Error,
}

impl Failure {
    pub fn at_record(self, record: u64) -> anyhow::Error {
        match self.place {
            Some(place) => anyhow!("{}: {}", Place { record, ..place }, explained(&self.error)),
            None => self.error,
        }
    }
}

pub struct Preparer<'a> {
    context: &'a Context,
    wants_mappings: bool,
    /// Bits of recent IDs. A slot may be overwritten, which costs only time.
    met: Box<[AtomicU64]>,
}

impl<'a> Preparer<'a> {
    pub fn new(context: &'a Context, wants_mappings: bool) -> Preparer<'a> {
        const SLOTS: usize = 1 << 18;
        Preparer { context, wants_mappings, met: (0..SLOTS).map(|_| AtomicU64::new(0)).collect() }
    }

    /// Hands the records to `store` in order, while the next ones are being prepared.
    pub fn pipeline(
        &self,
        records: Records,
        source: &Arc<str>,
        mut store: impl FnMut(Result<Prepared, Failure>) -> Result<()>,
    ) -> Result<()> {
        let prepare = |batch: Batch| -> Vec<Result<Prepared, Failure>> {
            // A copy for each batch, or the threads would fight over its reference count.
            let source: Arc<str> = source.as_ref().into();
            batch
                .parse()
                .into_iter()
                .map(|record| self.prepare(Given::read(record, &source, 1)))
                .collect()
        };
        // Each batch has a channel of its own for its result, and these queue up in order.
        let (queue, results) = mpsc::sync_channel(4 * rayon::current_num_threads());
        std::thread::scope(|threads| {
            threads.spawn(move || {
                rayon::in_place_scope_fifo(|pool| {
                    for batch in records.batches() {
                        let (sender, result) = mpsc::sync_channel(1);
                        // The receiver is gone once storing has failed.
                        if queue.send(result).is_err() {
                            break;
                        }
                        pool.spawn_fifo(move |_| drop(sender.send(prepare(batch))));
                    }
                })
            });
            results
                .into_iter()
                .try_for_each(|result| result.recv()?.into_iter().try_for_each(&mut store))
        })
    }

    pub fn prepare(&self, given: Result<Given>) -> Result<Prepared, Failure> {
        let mut given = given.map_err(|error| Failure { place: None, error })?;
        let (place, warnings) = (given.place.clone(), std::mem::take(&mut given.warnings));
        let prepared =
            self.context.build_unplaced(given).and_then(|input| self.classify(input, warnings));
        prepared.map_err(|error| Failure { place: Some(place), error })
    }

    fn classify(&self, input: Input, warnings: Vec<String>) -> Result<Prepared> {
        let needs_labelling = self.wants_mappings || matches!(input.labels, Labels::Named(_));
        let (id, class, labelling): (Id, Class, Vec<Element>) = match input.structure().as_small() {
            Some(table) => {
                let small = canonical::small(table);
                let id = canonical::small_id(&small.table);
                let labelling = small.labelling[..table.order()]
                    .iter()
                    .filter(|_| needs_labelling)
                    .map(|&y| y.into())
                    .collect();
                let class = match self.was_met(id) {
                    true => Class::Repeat(Form::Small(small.table).into()),
                    false => Class::Classified(Classified::from_small(&small, id).into()),
                };
                (id, class, labelling)
            }
            None => {
                let control = &self.context.control;
                let canonical = Canonical::of(input.structure(), control)?;
                let (id, labelling) = (canonical.id(), canonical.labelling().to_vec());
                let class = match self.was_met(id) {
                    true => Class::Repeat(canonical.form().clone().into()),
                    false => Class::Classified(
                        Classified::from_canonical(input.structure(), canonical, control)?.into(),
                    ),
                };
                (id, class, labelling)
            }
        };
        let mapping = self.wants_mappings.then(|| Mapping::new(&input, &labelling, &number).into());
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
        Ok(Prepared { id, class, place, annotations, warnings, mapping })
    }

    fn was_met(&self, id: Id) -> bool {
        let [bits @ .., _, _] = *id.hash();
        let bits = u64::from_le_bytes(bits);
        // Two slots to choose from make overwriting rare, and only reading keeps the caches warm.
        let slots = [bits, bits >> 32].map(|bits| &self.met[bits as usize % self.met.len()]);
        let held = slots.map(|slot| slot.load(Ordering::Relaxed));
        if !held.contains(&bits) {
            slots[usize::from(held[0] != 0)].store(bits, Ordering::Relaxed);
        }
        held.contains(&bits)
    }
}
