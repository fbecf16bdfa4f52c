//! Keeping the first structure of each class in some files, as it was written.

use std::collections::HashSet;
use std::collections::hash_map::{Entry, HashMap};
use std::io::Write;
use std::sync::Arc;

use semicat_core::SmallTable;
use semicat_core::canonical::{self, Canonical, Form, ModelForm, Operation};
use semicat_formats::{Batch, ErrorKind, Format, Frame, Record, Records, native};
use serde::Serialize;

use crate::source::Resolved;
use crate::{
    Control, Description, Engine, Error, Given, Id, Result, Source, Structure, Table, UpTo,
    pipeline,
};

/// How to deduplicate.
///
/// ```
/// use semicat_engine::{DedupeOptions, Engine, UpTo};
///
/// let mut options = DedupeOptions::default();
/// options.up_to = UpTo::Equivalence;
/// let duals = "[[1,1],[2,2]]\n[[1,2],[1,2]]";
/// assert_eq!(Engine::temporary()?.dedupe([duals], &options, &mut Vec::new())?.kept, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DedupeOptions {
    /// What counts as the same. A model's dual has the product reversed, and all else as it was.
    pub up_to: UpTo,
    /// Skip bad records. Otherwise the first one ends the run.
    pub keep_going: bool,
    /// Write native JSON, so that files in several formats can be mixed.
    pub as_json: bool,
    /// Ignore a model's constants, relations and other operations.
    pub product_only: bool,
}

/// How many records [`Engine::dedupe`] met.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let met = engine.dedupe(["[[1,2],[2,1]]\n[[2,1],[1,2]]"], &Default::default(), &mut Vec::new())?;
/// assert_eq!((met.read, met.kept), (2, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Deduplicated {
    /// All of them.
    pub read: u64,
    /// Those that were written.
    pub kept: u64,
    /// The bad ones.
    pub skipped: u64,
}

impl Engine {
    /// Writes the first structure of each class to `out`, as it comes. The catalogue is not used.
    pub fn dedupe(
        &self,
        files: impl IntoIterator<Item = impl Into<Source>>,
        options: &DedupeOptions,
        out: &mut dyn Write,
    ) -> Result<Deduplicated> {
        let (seen, totals) = Default::default();
        let mut filter = Filter { engine: self, options, out, layout: None, seen, totals };
        let outcome = files.into_iter().try_for_each(|file| {
            let mut file: Source = file.into();
            file.options.keep_text = !options.as_json;
            file.options.keep_operations = !options.product_only;
            match self.resolve(&file)? {
                Resolved::Text(records, name) => filter.run(*records, &name),
                Resolved::Listed(_) => Err(Error::refused(format!(
                    "{} is a list of IDs, in which the same class is the same text",
                    file.text
                ))),
                _ => Err(Error::refused(format!("{} is not a file", file.text))),
            }
        });
        // What was kept before a failure is still a whole file.
        filter.close()?;
        outcome.map(|()| filter.totals)
    }
}

/// A class, by its canonical form.
enum Class {
    /// The cells of the table, row after row.
    Small(Box<[u8]>),
    Large(Id, Box<Form>),
    Model(ModelForm),
}

impl Class {
    fn of(structure: &Structure, up_to: UpTo, control: &Control) -> Result<Class> {
        let with_dual = up_to == UpTo::Equivalence;
        if let Some(table) = structure.as_small() {
            let dual = with_dual.then(|| canonical_cells(&table.transposed()));
            return Ok(Class::Small(dual.into_iter().fold(canonical_cells(table), Ord::min)));
        }
        let mut least = Canonical::of(structure, control)?;
        if with_dual {
            least = std::cmp::min_by_key(
                least,
                Canonical::of(&structure.dual_within(control)?, control)?,
                Canonical::id,
            );
        }
        Ok(Class::Large(least.id(), Box::new(least.form().clone())))
    }

    fn of_model(
        product: &Table,
        further: &[Operation],
        up_to: UpTo,
        control: &Control,
    ) -> Result<Class> {
        let mut least = ModelForm::of(product, further, control)?;
        if up_to == UpTo::Equivalence {
            least = least.min(ModelForm::of(&product.transposed(), further, control)?);
        }
        Ok(Class::Model(least))
    }
}

fn canonical_cells(table: &SmallTable) -> Box<[u8]> {
    let (form, order) = (canonical::small(table).table, table.order());
    let mut cells = Vec::with_capacity(order * order);
    form.rows()[..order].iter().for_each(|row| cells.extend_from_slice(&row[..order]));
    cells.into()
}

#[derive(Default)]
struct Seen {
    small: HashSet<Box<[u8]>>,
    large: HashMap<Id, Box<Form>>,
    models: HashSet<ModelForm>,
}

impl Seen {
    /// Whether the class is new.
    fn insert(&mut self, class: Class) -> Result<bool> {
        match class {
            Class::Small(cells) => Ok(self.small.insert(cells)),
            Class::Model(form) => Ok(self.models.insert(form)),
            Class::Large(id, form) => match self.large.entry(id) {
                Entry::Occupied(known) if *known.get() == form => Ok(false),
                Entry::Occupied(_) => Err(semicat_catalogue::Error::Collision(id).into()),
                Entry::Vacant(place) => {
                    place.insert(form);
                    Ok(true)
                }
            },
        }
    }
}

/// A record, ready to be kept or dropped.
struct Candidate {
    class: Class,
    text: Vec<u8>,
    warnings: Vec<String>,
}

struct Filter<'a> {
    engine: &'a Engine,
    options: &'a DedupeOptions,
    out: &'a mut dyn Write,
    /// The format of the output, once the first file has set it.
    layout: Option<(Format, Frame)>,
    seen: Seen,
    totals: Deduplicated,
}

impl Filter<'_> {
    fn run(&mut self, records: Records, name: &str) -> Result<()> {
        let frame = self.choose_layout(records.format(), name)?;
        let (engine, up_to) = (self.engine, self.options.up_to);
        let prepare = |batch: Batch| -> Vec<Result<Candidate>> {
            // A copy for each batch, or the threads would fight over its reference count.
            let name: Arc<str> = name.into();
            let records = batch.parse().into_iter();
            records
                .filter(|record| !matches!(record, Err(error) if error.kind() == ErrorKind::Empty))
                .map(|record| candidate(record, &name, up_to, engine))
                .collect()
        };
        let check = || Ok(engine.control.check()?);
        pipeline::map_in_order(records.batches(), check, prepare, |candidates| {
            candidates.into_iter().try_for_each(|candidate| self.consider(candidate, frame))?;
            self.out.flush()?;
            Ok(engine.control.report("filtering", self.totals.read, None)?)
        })
    }

    fn choose_layout(&mut self, found: Format, name: &str) -> Result<Frame> {
        let format = match found {
            _ if self.options.as_json || found.frame().is_none() => Format::Json,
            Format::Sage => Format::Table,
            _ => found,
        };
        let unwritable = || Error::refused(format!("{format} cannot be written"));
        let frame = format.frame().ok_or_else(unwritable)?;
        let (first, _) = *self.layout.get_or_insert((format, frame));
        if first != format {
            return Err(Error::refused(format!(
                "{name} is in the format {found}, but the output so far is {first}; with --json, \
                 formats can be mixed"
            )));
        }
        Ok(frame)
    }

    fn consider(&mut self, candidate: Result<Candidate>, frame: Frame) -> Result<()> {
        self.totals.read += 1;
        let Candidate { class, text, warnings } = match candidate {
            Err(error) if self.options.keep_going && !matches!(error, Error::Cancelled) => {
                self.totals.skipped += 1;
                self.engine.skipped(&Arc::new(error));
                return Ok(());
            }
            other => other.map_err(Error::in_record)?,
        };
        warnings.iter().for_each(|warning| self.engine.warn(warning));
        if self.seen.insert(class)? {
            let before = if self.totals.kept == 0 { frame.open } else { frame.between };
            self.totals.kept += 1;
            [before.as_bytes(), &text, frame.after.as_bytes()]
                .into_iter()
                .try_for_each(|part| self.out.write_all(part))?;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if let Some((_, frame)) = self.layout.filter(|_| self.totals.kept > 0) {
            self.out.write_all(frame.close.as_bytes())?;
        }
        Ok(self.out.flush()?)
    }
}

fn candidate(
    mut record: Result<Record, semicat_formats::Error>,
    name: &Arc<str>,
    up_to: UpTo,
    engine: &Engine,
) -> Result<Candidate> {
    let text = record.as_mut().map_or(Vec::new(), |record| {
        record
            .text
            .take()
            .unwrap_or_else(|| native::record_to_json(record).to_string().into_bytes())
    });
    let further = record.as_mut().map_or(Vec::new(), |it| std::mem::take(&mut it.operations));
    let given = Given::read(record, name, 1)?;
    let warnings =
        given.warnings.iter().map(|warning| format!("{}: {warning}", given.place)).collect();
    let input = engine.build(given)?;
    let class = match &input.description {
        Some(Description::Table(product)) if !further.is_empty() => {
            Class::of_model(product, &further, up_to, &engine.control)?
        }
        _ => Class::of(input.structure(), up_to, &engine.control)?,
    };
    Ok(Candidate { class, text, warnings })
}
