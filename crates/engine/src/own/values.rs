//! Importing values that were computed elsewhere, from a CSV file of IDs and columns.

use std::io::Read;
use std::path::Path;

use rustc_hash::FxHashMap;
use semicat_catalogue::{Analysis, AnalysisField, Catalogue, Writer};
use semicat_formats::sheet;
use serde::Serialize;

use super::columns::{self, Evidence};
use super::{checked_name, is_taken, normalised};
use crate::error::At;
use crate::{Datum, Engine, Error, Field, FieldInfo, FileAccess, Id, Place, Result, Source};

/// What to do if values were imported under the name before.
///
/// ```
/// use semicat_engine::{OnExisting, ValueOptions};
///
/// assert_eq!(ValueOptions::default().on_existing, OnExisting::Refuse);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnExisting {
    /// Change nothing.
    #[default]
    Refuse,
    /// Forget all of them first.
    Replace,
    /// Keep those of the entries that have no row now. The columns must be the same.
    Update,
}

/// How to import values.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let mut options = semicat_engine::ValueOptions::default();
/// options.keep_going = true;
/// assert_eq!(engine.import_fields("mine", b"id,genus\nB2,1", &options)?.rejected, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ValueOptions {
    /// Skip bad rows, such as those of structures that are not stored, and store the rest.
    pub keep_going: bool,
    /// What to do if the name is in use.
    pub on_existing: OnExisting,
}

/// What an import of values stored.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["B2", "A2"])?;
/// let done = engine.import_fields("mine", b"id,genus\nB2,1\nA2,2", &Default::default())?;
/// assert_eq!((done.entries, engine.count("genus > 1")?.count), (2, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ImportedFields {
    /// The part of `NAME.column` before the dot.
    pub name: String,
    /// A field for each column.
    pub fields: Vec<FieldInfo>,
    /// The entries that had a row.
    pub entries: u64,
    /// The rows that were skipped.
    pub rejected: u64,
}

/// Which cell of a row is which.
struct Layout {
    id: usize,
    fields: Vec<(usize, AnalysisField)>,
}

impl Engine {
    /// As [`import_fields`](Self::import_fields), from a file or from `-`, standard input. With no
    /// `name`, that of the file is taken.
    pub fn import_fields_from(
        &self,
        path: &Path,
        name: Option<&str>,
        options: &ValueOptions,
    ) -> Result<ImportedFields> {
        if self.file_access == FileAccess::Denied {
            return Err(Error::refused("no file can be read here"));
        }
        let (is_input, mut csv) = (path == Path::new("-"), Vec::new());
        let stem = path.file_stem().filter(|_| !is_input).map(|it| it.to_string_lossy());
        let name = name.or(stem.as_deref());
        let name = name.ok_or_else(|| Error::refused("these values need a name"))?;
        let reader: Box<dyn Read> =
            if is_input { Box::new(std::io::stdin()) } else { Box::new(self.open_file(path)?) };
        let limit = self.control.memory() / 4;
        reader.take(limit as u64).read_to_end(&mut csv).map_err(Error::file("read", path))?;
        self.control.check_memory(csv.len().saturating_mul(4).saturating_add(4), "the file")?;
        let source = if is_input { "standard input".into() } else { path.to_string_lossy() };
        self.store_fields(name, &source, &csv, options)
    }

    /// Stores each column of a CSV file as the field `NAME.column`, or just `column` where that has
    /// no other meaning. The column `id`, or else the first, names the entries. It is all or nothing.
    pub fn import_fields(
        &self,
        name: &str,
        csv: &[u8],
        options: &ValueOptions,
    ) -> Result<ImportedFields> {
        self.store_fields(name, "the values", csv, options)
    }

    /// Deletes the values that were imported under a name, unless a definition uses them. Returns
    /// the fields that are gone.
    pub fn remove_fields(&self, name: &str) -> Result<Vec<FieldInfo>> {
        let name = normalised(name);
        let set = analysis_called(&self.peek_catalogue()?, &name)?.filter(Analysis::is_imported);
        let set = set.ok_or_else(|| Error::refused(format!("nothing was imported as `{name}`")))?;
        self.change_own_fields(|writer| Ok(writer.forget_analysis(&name)?))?;
        Ok(described(&set))
    }

    fn store_fields(
        &self,
        name: &str,
        source: &str,
        csv: &[u8],
        options: &ValueOptions,
    ) -> Result<ImportedFields> {
        let name = checked_name(name)?;
        let mut layout = self.layout(&name, source, csv).at(source)?;
        let is_plugin = self.host()?.analysis(&name).is_ok();
        self.change_own_fields(|writer| {
            let existing = analysis_called(writer.view(), &name)?;
            if is_plugin || existing.as_ref().is_some_and(|it| !it.is_imported()) {
                return Err(Error::refused(format!("`{name}` is a plugin's analysis")));
            }
            match (existing, options.on_existing) {
                (None, _) => {}
                (Some(_), OnExisting::Refuse) => return Err(Error::AlreadyImported(name.clone())),
                (Some(_), OnExisting::Replace) => writer.forget_analysis(&name)?,
                (Some(existing), OnExisting::Update) => layout.conform_to(existing)?,
            }
            let fields = layout.fields.iter().map(|(_, field)| field.clone()).collect();
            let set = Analysis::new(&name, Analysis::IMPORTED, fields);
            let definitions = writer.view().definitions()?;
            if let Some(field) = set.fields.iter().find(|it| definitions.contains_key(&it.name)) {
                let name = &field.name;
                return Err(Error::refused(format!("the column `{name}` is a definition already")));
            }
            let (entries, rejected) =
                self.store_rows(writer, &set, &layout, source, csv, options)?;
            Ok(ImportedFields { name: name.clone(), fields: described(&set), entries, rejected })
        })
    }

    /// Reads the headings, and finds the type of each column.
    fn layout(&self, name: &str, source: &str, csv: &[u8]) -> Result<Layout> {
        let mut rows = sheet::rows(csv);
        let (_, headings) = rows.next().ok_or_else(|| Error::refused("there is no row"))??;
        if headings.iter().any(|heading| heading.parse::<Id>().is_ok()) {
            return Err(Error::refused("the first row must name the columns, as in `id,genus`"));
        }
        let mut evidence = vec![Evidence::default(); headings.len()];
        for (line, cells) in rows.flatten() {
            self.control.check()?;
            evidence.iter_mut().zip(&cells).for_each(|(column, cell)| column.add(line, cell));
        }
        let id = headings.iter().position(|it| it.eq_ignore_ascii_case("id")).unwrap_or(0);
        let mut fields: Vec<(usize, AnalysisField)> = Vec::new();
        for (place, heading) in headings.iter().enumerate().filter(|&(place, _)| place != id) {
            // pandas and R leave the heading of their row numbers blank.
            if heading.is_empty() {
                self.warn(format_args!("column {} has no heading, and was left out", place + 1));
                continue;
            }
            let column = checked_name(&heading.replace([' ', '.'], "_"))?;
            if fields.iter().any(|(_, field)| field.name == column) {
                return Err(Error::refused(format!("two columns are called `{column}`")));
            }
            if is_taken(&column) {
                self.warn(format_args!(
                    "`{column}` keeps its built-in meaning; the column is `{name}.{column}`"
                ));
            }
            if let Some(doubt) = evidence[place].doubt() {
                self.warn(format_args!("the column `{column}` was read as text: {doubt}"));
            }
            let meaning = format!("imported from {source}");
            fields
                .push((place, AnalysisField::new(&column, evidence[place].datum_type(), &meaning)));
        }
        if fields.is_empty() {
            return Err(Error::refused("there is no column beside the IDs"));
        }
        Ok(Layout { id, fields })
    }

    /// Returns the numbers of entries and of rejected rows.
    fn store_rows(
        &self,
        writer: &mut Writer,
        set: &Analysis,
        layout: &Layout,
        source: &str,
        csv: &[u8],
        options: &ValueOptions,
    ) -> Result<(u64, u64)> {
        let handle = writer.declare(set)?;
        let mut seen = FxHashMap::<Id, (u64, Vec<Datum>)>::default();
        let mut store = |line: u64, cells: Vec<String>| {
            let (id, values) = (self.id_in_cell(&cells[layout.id])?, layout.values(&cells)?);
            match seen.get(&id) {
                Some((_, earlier)) if *earlier == values => {}
                Some((earlier, _)) => {
                    return Err(Error::refused(format!(
                        "line {earlier} has other values for {id}"
                    )));
                }
                None if writer.store_result(&handle, id, &values)? => {
                    seen.insert(id, (line, values));
                }
                None => return Err(Error::NotStored(cells[layout.id].clone())),
            }
            Ok(())
        };
        let mut rejected = 0;
        for (done, row) in (0..).zip(sheet::rows(csv).skip(1)) {
            if done % 1024 == 0 {
                self.control.report("importing values", done, None)?;
            }
            let stored = row.at(source).and_then(|(line, cells)| {
                store(line, cells).map_err(|error| error.at(Place::new(source, 1, line)))
            });
            match stored {
                Ok(()) => {}
                Err(error) if matches!(error.cause(), Error::Catalogue(_) | Error::Cancelled) => {
                    return Err(error);
                }
                Err(error) if options.keep_going => {
                    self.skipped(&error.into());
                    rejected += 1;
                }
                Err(error) => return Err(error.in_record()),
            }
        }
        Ok((seen.len() as u64, rejected))
    }

    /// The class that an ID, a name, a family or a Smallsemi number stands for.
    fn id_in_cell(&self, cell: &str) -> Result<Id> {
        if let Some(id) = self.id_named(cell)? {
            return Ok(id);
        }
        let unknown = || Error::refused(format!("`{cell}` is not an ID, a name or a family"));
        self.named(cell)?.ok_or_else(unknown)?;
        self.class_of(self.input(Source::pasted(cell))?.structure())
    }
}

impl Layout {
    /// Takes the order and the types of the columns from values that are stored.
    fn conform_to(&mut self, existing: Analysis) -> Result<()> {
        let names: Vec<&str> = existing.fields.iter().map(|field| field.name.as_str()).collect();
        let place = |field: &AnalysisField| {
            let found = self.fields.iter().find(|(_, it)| it.name == field.name)?;
            Some((found.0, field.clone()))
        };
        let fields: Option<Vec<_>> = existing.fields.iter().map(place).collect();
        self.fields = fields.filter(|it| it.len() == self.fields.len()).ok_or_else(|| {
            let (name, names) = (&existing.name, names.join(", "));
            Error::refused(format!("an update of `{name}` must have its columns: {names}"))
        })?;
        Ok(())
    }

    fn values(&self, cells: &[String]) -> Result<Vec<Datum>> {
        let value = |(place, field): &(usize, AnalysisField)| {
            let (cell, name, wanted) = (&cells[*place], &field.name, field.datum_type);
            columns::value(cell, wanted).ok_or_else(|| {
                Error::refused(format!(
                    "`{name}` has the type {}, and `{cell}` has not",
                    wanted.name()
                ))
            })
        };
        self.fields.iter().map(value).collect()
    }
}

fn analysis_called(catalogue: &Catalogue, name: &str) -> Result<Option<Analysis>> {
    Ok(catalogue.analyses()?.into_iter().find(|analysis| analysis.name == name))
}

fn described(set: &Analysis) -> Vec<FieldInfo> {
    let describe = |it: &AnalysisField| FieldInfo {
        field: Field::Analysis { analysis: set.name.clone(), field: it.name.clone() },
        datum_type: it.datum_type,
        meaning: it.meaning.clone(),
        semigroupoids: true,
        further: false,
    };
    set.fields.iter().map(describe).collect()
}
