//! `dedupe`.

use std::collections::HashSet;
use std::collections::hash_map::{Entry, HashMap};
use std::io::Write;
use std::sync::{Arc, mpsc};

use anyhow::{Result, anyhow, bail};
use rayon::prelude::*;
use semicat_core::canonical::{self, Canonical, Form};
use semicat_core::{Id, SmallTable, Structure};
use semicat_formats::{Batch, ErrorKind, Format, Frame, Record, Records, native};

use super::Answer;
use super::selection::UpTo;
use crate::context::Context;
use crate::failure::explained;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, grouped};
use semicat_engine::Given;
use semicat_engine::Resolved;

const EXAMPLES: &str = "Only the product is compared: constants and other operations are not.
With --json, and for files that cannot be cut and joined (workbooks, CSV listings, .alg, JFLAP),
the output is native JSON.

Examples:
  mace4 -n 5 -m -1 -f monoids.in | semicat dedupe > classes.out
  semicat dedupe run1.out run2.out.gz --up-to equivalence";

/// Keep the first structure of each class, as it was written; needs no catalogue
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files in one format
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<String>,
    /// What counts as the same
    #[arg(long, value_enum, value_name = "RELATION", default_value = "isomorphism")]
    up_to: UpTo,
    /// Skip bad records [default: stop at the first]
    #[arg(long)]
    keep_going: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let flags = self.read.clone().keeping_text(!out.is_json());
        let mut filter = Filter {
            context,
            arguments: &self,
            out,
            layout: None,
            seen: Seen::default(),
            read: 0,
            kept: 0,
            skipped: 0,
        };
        let outcome =
            self.files.iter().try_for_each(|file| match context.resolve(&flags.source(file))? {
                Resolved::Text(records, name) => filter.run(*records, &name),
                _ => bail!("{file} is not a file"),
            });
        // What was kept before a failure is still a whole file.
        filter.close()?;
        outcome?;
        let skipped = if filter.skipped > 0 {
            format!("; skipped {}", grouped(filter.skipped))
        } else {
            String::new()
        };
        let (kept, read) = (grouped(filter.kept), counted(filter.read, "record", "records"));
        context.note(format_args!("Kept {kept} of {read}, up to {}{skipped}.", self.up_to.name()));
        Ok(Answer::Yes)
    }
}

/// A class, by its canonical form.
enum Class {
    /// The cells of the table, row after row.
    Small(Box<[u8]>),
    Large(Id, Box<Form>),
}

impl Class {
    fn of(structure: &Structure, up_to: UpTo, context: &Context) -> Result<Class> {
        let with_dual = up_to == UpTo::Equivalence;
        if let Some(table) = structure.as_small() {
            let dual = with_dual.then(|| canonical_cells(&table.transposed()));
            return Ok(Class::Small(dual.into_iter().fold(canonical_cells(table), Ord::min)));
        }
        let mut least = Canonical::of(structure, &context.control)?;
        if with_dual {
            least = std::cmp::min_by_key(
                least,
                Canonical::of(&structure.dual(), &context.control)?,
                Canonical::id,
            );
        }
        Ok(Class::Large(least.id(), Box::new(least.form().clone())))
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
}

impl Seen {
    /// Whether the class is new.
    fn insert(&mut self, class: Class) -> Result<bool> {
        match class {
            Class::Small(cells) => Ok(self.small.insert(cells)),
            Class::Large(id, form) => match self.large.entry(id) {
                Entry::Occupied(known) if *known.get() == form => Ok(false),
                Entry::Occupied(_) => bail!("two classes have the ID {id}; please report this"),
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
    context: &'a Context,
    arguments: &'a Arguments,
    out: &'a mut Output,
    /// The format of the output, once the first file has set it.
    layout: Option<(Format, Frame)>,
    seen: Seen,
    read: u64,
    kept: u64,
    skipped: u64,
}

impl Filter<'_> {
    fn run(&mut self, records: Records, name: &Arc<str>) -> Result<()> {
        let frame = self.choose_layout(records.format(), name)?;
        // A thread of its own reads, so that a slow producer's models pass as they come.
        let at_once = 4 * rayon::current_num_threads();
        let (sender, receiver) = mpsc::sync_channel(at_once);
        let reader = std::thread::Builder::new()
            .spawn(move || records.batches().try_for_each(|batch| sender.send(batch).ok()))?;
        while let Ok(first) = receiver.recv() {
            let batches: Vec<Batch> =
                [first].into_iter().chain(receiver.try_iter().take(at_once)).collect();
            let (context, up_to) = (self.context, self.arguments.up_to);
            let prepare = |batch: Batch| {
                // A copy for each batch, or the threads would fight over its reference count.
                let name: Arc<str> = name.as_ref().into();
                let is_there = |record: &Result<Record, semicat_formats::Error>| !matches!(record, Err(error) if error.kind() == ErrorKind::Empty);
                batch
                    .parse()
                    .into_iter()
                    .filter(is_there)
                    .map(|record| candidate(record, &name, up_to, context))
                    .collect()
            };
            let prepared: Vec<Vec<Result<Candidate>>> =
                batches.into_par_iter().map(prepare).collect();
            prepared
                .into_iter()
                .flatten()
                .try_for_each(|candidate| self.consider(candidate, frame))?;
            self.out.flush()?;
            self.context.control.report("filtering", self.read, None)?;
        }
        reader.join().map(drop).map_err(|_| anyhow!("reading {name} failed; please report this"))
    }

    fn choose_layout(&mut self, found: Format, name: &str) -> Result<Frame> {
        let format = match found {
            _ if self.out.is_json() || found.frame().is_none() => Format::Json,
            Format::Sage => Format::Table,
            _ => found,
        };
        let frame = format.frame().ok_or_else(|| anyhow!("{format} cannot be written"))?;
        let (first, _) = *self.layout.get_or_insert((format, frame));
        if first != format {
            bail!(
                "{name} is in the format {found}, but the output so far is {first}; with --json, formats can be mixed"
            );
        }
        Ok(frame)
    }

    fn consider(&mut self, candidate: Result<Candidate>, frame: Frame) -> Result<()> {
        self.read += 1;
        let Candidate { class, text, warnings } = match candidate {
            Err(error) if self.arguments.keep_going => {
                self.skipped += 1;
                self.context.warn(format_args!("skipped {}", explained(&error)));
                return Ok(());
            }
            other => other.map_err(|error| {
                anyhow!("{}; --keep-going skips bad records", explained(&error))
            })?,
        };
        warnings.iter().for_each(|warning| self.context.warn(warning));
        if self.seen.insert(class)? {
            let before = if self.kept == 0 { frame.open } else { frame.between };
            self.kept += 1;
            [before.as_bytes(), &text, frame.after.as_bytes()]
                .into_iter()
                .try_for_each(|part| self.out.write_all(part))?;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if let Some((_, frame)) = self.layout.filter(|_| self.kept > 0) {
            self.out.write_all(frame.close.as_bytes())?;
        }
        Ok(self.out.flush()?)
    }
}

fn candidate(
    mut record: Result<Record, semicat_formats::Error>,
    name: &Arc<str>,
    up_to: UpTo,
    context: &Context,
) -> Result<Candidate> {
    let text = record.as_mut().map_or(Vec::new(), |record| {
        record
            .text
            .take()
            .unwrap_or_else(|| native::record_to_json(record).to_string().into_bytes())
    });
    let given = Given::read(record, name, 1)?;
    let warnings =
        given.warnings.iter().map(|warning| format!("{}: {warning}", given.place)).collect();
    let input = context.build(given)?;
    Ok(Candidate { class: Class::of(input.structure(), up_to, context)?, text, warnings })
}
