//! Exports. [`read`](crate::read) reads each of them back.

mod citation;
mod gap;
mod listing;
mod tables;

use std::io::{self, Write};

use semicat_core::description::Generators;
use semicat_core::{Description, Id, Kind, Structure, Table, toolbox};
use serde_json::Value;

pub use self::citation::citation;
pub use self::gap::expression as gap_expression;
pub use self::listing::csv_row;
pub(crate) use self::tables::latex_text;
use crate::options::named_enum;

/// Past this order, a structure is written as it was given, if the format allows.
const LARGEST_PREFERRED_TABLE: usize = 256;

/// Past this order, no table is written: it would be too long to read back.
const LARGEST_TABLE: usize = 4096;

named_enum! {
    /// A format that can be written.
    ExportFormat, "an export format" {
        /// Native JSON, an object to a line.
        Json = "json",
        /// A row for each structure, with its fields and its table.
        Csv = "csv",
        /// GAP code that binds the list `semigroups`.
        Gap = "gap",
        /// Mace4's `interpretation` terms.
        Mace4 = "mace4",
        /// Tables laid out as Sage prints them.
        Sage = "sage",
        /// LaTeX arrays.
        Latex = "latex",
        /// Plain tables with headers.
        Text = "text",
        /// Native JSON that gives each semigroup by a confluent presentation.
        Presentation = "presentation",
    }
}

impl ExportFormat {
    /// The usual extension of a file in this format.
    pub fn extension(self) -> &'static str {
        match self {
            ExportFormat::Json | ExportFormat::Presentation => "jsonl",
            ExportFormat::Csv => "csv",
            ExportFormat::Gap => "g",
            ExportFormat::Latex => "tex",
            ExportFormat::Mace4 | ExportFormat::Sage | ExportFormat::Text => "txt",
        }
    }
}

/// A structure to export, and what is known of it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Item<'a> {
    /// The structure.
    pub structure: &'a Structure,
    /// A description of an isomorphic structure, written instead of a large table.
    pub given: Option<&'a Description>,
    /// Its ID.
    pub id: Id,
    /// Its names, the preferred one first.
    pub names: &'a [String],
    /// Notes on it.
    pub notes: &'a [String],
    /// Invariants and other fields, which JSON and CSV hold. The first item's set the columns.
    pub fields: &'a [(String, Value)],
    /// What to call each element of a table. With these, a table is written up to order 4,096.
    pub labels: Option<&'a [String]>,
    /// Whether generators are written even where a table is small.
    pub prefers_generators: bool,
}

impl<'a> Item<'a> {
    /// One of which nothing more is known. Set the other fields to say more.
    pub fn new(structure: &'a Structure, id: Id) -> Item<'a> {
        Item {
            structure,
            given: None,
            id,
            names: &[],
            notes: &[],
            fields: &[],
            labels: None,
            prefers_generators: false,
        }
    }

    fn table(&self) -> io::Result<Table> {
        if self.structure.order() > LARGEST_TABLE {
            return Err(io::Error::new(
                io::ErrorKind::Unsupported,
                format!(
                    "{} can only be written as a table in this format, and is past the limit of \
                     order {LARGEST_TABLE}; export it as json",
                    self.id
                ),
            ));
        }
        self.structure.to_table().map_err(io::Error::other)
    }

    /// The labels, if there is one for each element of a table that will be written.
    fn labels(&self) -> Option<&'a [String]> {
        let order = self.structure.order();
        self.labels
            .filter(|it| it.len() == order && order <= LARGEST_TABLE && !self.prefers_generators)
    }

    /// The native object for `description`, with the labels if it is a table.
    fn native(&self, description: &Description) -> Value {
        let mut object = crate::native::to_json(description);
        if let (Description::Table(_), Some(labels)) = (description, self.labels()) {
            object["labels"] = labels.into();
        }
        object
    }

    /// The description as given, if the structure is large and that is not a table.
    fn compact(&self) -> Option<&Description> {
        let largest = if self.labels().is_some() { LARGEST_TABLE } else { LARGEST_PREFERRED_TABLE };
        let large = self.prefers_generators || self.structure.order() > largest;
        self.given.filter(|given| large && !matches!(given, Description::Table(_)))
    }

    /// What to write in a format that can hold any description.
    fn description(&self) -> io::Result<Description> {
        match self.compact() {
            Some(given) => Ok(given.clone()),
            None => self.table_or_action(),
        }
    }

    fn presentation(&self) -> io::Result<Description> {
        toolbox::confluent_presentation(self.structure).map_err(|error| {
            io::Error::new(io::ErrorKind::Unsupported, format!("{}: {error}", self.id))
        })
    }

    fn table_or_action(&self) -> io::Result<Description> {
        let acts = self.prefers_generators && self.structure.kind() == Kind::Semigroup;
        if self.structure.order() <= LARGEST_TABLE && !acts {
            Ok(Description::Table(self.table()?))
        } else if self.structure.kind() == Kind::Semigroup {
            Ok(right_regular_action(self.structure))
        } else {
            self.structure.to_table().map(Description::Table).map_err(io::Error::other)
        }
    }
}

/// The generators' faithful action on the semigroup with an identity adjoined (Cayley's theorem).
fn right_regular_action(structure: &Structure) -> Description {
    let semigroup = structure.semigroup();
    let action = |(letter, &generator): (usize, &u32)| {
        let images = semigroup.elements().map(|x| semigroup.right().target(x, letter));
        images.chain([generator]).collect()
    };
    let maps = semigroup.generators().iter().enumerate().map(action).collect();
    Description::Generated { generators: Generators::Transformations(maps), monoid: false }
}

/// Writes structures one at a time, in constant memory.
pub struct Exporter<'a> {
    format: ExportFormat,
    out: &'a mut dyn Write,
    /// Holds one item, so that each costs one write and a refused one leaves nothing behind.
    buffer: Vec<u8>,
    written: u64,
    columns: Vec<String>,
    warnings: Vec<String>,
}

impl<'a> Exporter<'a> {
    /// Writes nothing yet.
    pub fn new(format: ExportFormat, out: &'a mut dyn Write) -> Self {
        let (buffer, columns, warnings) = Default::default();
        Exporter { format, out, buffer, written: 0, columns, warnings }
    }

    /// What may go wrong when other programs read what has been written so far.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes one structure. One that the format cannot hold is [`io::ErrorKind::Unsupported`].
    pub fn write(&mut self, item: &Item) -> io::Result<()> {
        self.buffer.clear();
        if self.written == 0 {
            self.columns = listing::columns(item.fields);
            self.open()?;
        }
        let out = &mut self.buffer;
        match self.format {
            ExportFormat::Json => listing::json(out, item, &item.description()?)?,
            ExportFormat::Presentation => listing::json(out, item, &item.presentation()?)?,
            ExportFormat::Csv => listing::csv(out, item, &self.columns)?,
            ExportFormat::Gap => gap::entry(out, item)?,
            ExportFormat::Mace4 => tables::mace4(out, item, self.written + 1)?,
            ExportFormat::Sage => tables::sage(out, item)?,
            ExportFormat::Latex => tables::latex(out, item)?,
            ExportFormat::Text => tables::text(out, item)?,
        }
        let is_partial = item.structure.kind() == Kind::Semigroupoid;
        if self.format == ExportFormat::Mace4 && is_partial {
            self.warn(
                "a semigroupoid's undefined products were written as `-`, which Mace4's isofilter \
                 cannot read; `semicat dedupe` can",
            );
        }
        if self.format == ExportFormat::Mace4 && item.prefers_generators {
            self.warn("Mace4 has no generators, so tables were written");
        }
        let holds_labels = match self.format {
            ExportFormat::Json | ExportFormat::Csv => item.labels().is_some(),
            ExportFormat::Text | ExportFormat::Sage => tables::cell_labels(item).is_some(),
            ExportFormat::Latex => tables::latex_labels(item).is_some(),
            _ => false,
        };
        if item.labels.is_some() && !holds_labels {
            self.warn(match (self.format, item.labels()) {
                (ExportFormat::Presentation, _) | (_, None) => {
                    "labels were left out, since no table was written"
                }
                _ => "labels that this format cannot hold in a table were listed in a comment",
            });
        }
        self.written += 1;
        self.out.write_all(&self.buffer)
    }

    /// Ends the file and flushes it.
    pub fn finish(mut self) -> io::Result<()> {
        self.buffer.clear();
        if self.written == 0 {
            self.open()?;
        }
        if self.format == ExportFormat::Gap {
            self.buffer.extend_from_slice(gap::CLOSE.as_bytes());
        }
        self.out.write_all(&self.buffer)?;
        self.out.flush()
    }

    fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|known| known == warning) {
            self.warnings.push(warning.to_owned());
        }
    }

    fn open(&mut self) -> io::Result<()> {
        match self.format {
            ExportFormat::Csv => listing::csv_header(&mut self.buffer, &self.columns),
            ExportFormat::Gap => self.buffer.write_all(gap::OPEN.as_bytes()),
            _ => Ok(()),
        }
    }
}
