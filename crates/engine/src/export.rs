//! Writes the matches of a query, or the structures in sources, in other programs' formats.

use std::io::Write;
use std::path::Path;

use semicat_catalogue::class_json;
use semicat_formats::write::{Exporter, Item};
use serde_json::Value;

use crate::record::given_description;
use crate::{
    Engine, ExportFormat, FileAccess, Identified, Labels, Match, Page, Query, Result, Snapshot,
    Source, Verdict,
};

/// How structures are written.
///
/// ```
/// use semicat_engine::{Engine, ExportFormat, ExportOptions};
///
/// let (mut options, mut out) = (ExportOptions::new(ExportFormat::Text), Vec::new());
/// options.labels = true;
/// Engine::temporary()?.export_sources(["*,e,a\ne,e,a\na,a,e"], options, &mut out)?;
/// assert!(String::from_utf8_lossy(&out).contains("a | a e"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The format.
    pub format: ExportFormat,
    /// Whether a table keeps the user's labels and, for a source, its order of elements.
    pub labels: bool,
    /// Whether generators are written in place of a table, however small that is.
    pub generators: bool,
}

impl ExportOptions {
    /// Tables of canonical forms, in this format.
    pub fn new(format: ExportFormat) -> ExportOptions {
        ExportOptions { format, labels: false, generators: false }
    }
}

impl Default for ExportOptions {
    fn default() -> ExportOptions {
        ExportOptions::new(ExportFormat::Json)
    }
}

impl Engine {
    /// Writes each structure in some sources, whether or not it is stored, and returns their number.
    pub fn export_sources(
        &self,
        sources: impl IntoIterator<Item = impl Into<Source>>,
        options: ExportOptions,
        out: &mut dyn Write,
    ) -> Result<u64> {
        let (snapshot, mut written) = (self.snapshot()?, 0);
        let columns = snapshot.catalogue.export_fields()?;
        let mut exporter = Exporter::new(options.format, out);
        for source in sources {
            for found in snapshot.identify(source)? {
                let found = found?;
                let fields = found.record.export_values(&columns);
                write_identified(&found, &fields, options, &mut exporter)?;
                written += 1;
            }
        }
        exporter.warnings().iter().for_each(|warning| self.warn(warning));
        exporter.finish()?;
        Ok(written)
    }

    /// For text that may be a query or a source: the query, or `None` if it is a source. If it is
    /// both, the query is taken, with a warning. If it is neither, the error is the query's.
    pub fn query_unless_source(&self, text: &str) -> Result<Option<Query>> {
        let is_file =
            self.file_access == FileAccess::Allowed && (text == "-" || Path::new(text).is_file());
        let is_known = || is_file || !text.is_empty() && self.is_name(text);
        match self.parse_query(text) {
            Ok(query) => {
                if is_known() {
                    let other = if is_file { "./" } else { "name:" };
                    self.warn(format_args!(
                        "{text} is both a query and a source; the query was taken ({other}{text} is \
                         the source)"
                    ));
                }
                Ok(Some(query))
            }
            Err(_) if is_known() || is_written_out(text.trim()) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// Whether text that is no query was plainly meant as a source.
fn is_written_out(text: &str) -> bool {
    let after_name = text.trim_start_matches(char::is_alphanumeric);
    let is_call = text.starts_with(char::is_uppercase) && after_name.starts_with(['(', '<', '⟨']);
    let has_no_test = !text.contains(['=', '<', '>', '"']);
    is_call
        || text.starts_with(['[', '{', '<', '⟨', '$', '\\', '*'])
        || ["name:", "stored:"].iter().any(|prefix| text.starts_with(prefix))
        || text.contains(":=")
        || has_no_test && (text.contains(['\n', '/', ';']) || text.contains(")*"))
}

fn write_identified(
    found: &Identified,
    fields: &[(String, Value)],
    options: ExportOptions,
    exporter: &mut Exporter,
) -> Result<()> {
    let (record, input) = (&found.record, found.input());
    let (mut names, mut notes) = (Vec::new(), record.details.notes.clone());
    for name in input.iter().flat_map(|it| &it.names).chain(&record.details.names) {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    notes.extend(
        input.and_then(|it| it.note.clone()).filter(|it| !record.details.notes.contains(it)),
    );
    let (structure, labels) = match input {
        Some(input) if options.labels => {
            let elements = input.structure().elements();
            let is_usual =
                input.short_description().is_none() && matches!(input.labels, Labels::From(1));
            (input.structure(), (!is_usual).then(|| elements.map(|x| input.label(x)).collect()))
        }
        _ => (record.structure()?, record.details.labels.clone().filter(|_| options.labels)),
    };
    let mut item = Item::new(structure, record.id);
    item.given = input.and_then(|it| it.short_description()).or(record.given.as_ref());
    (item.names, item.notes, item.fields) = (&names, &notes, fields);
    (item.labels, item.prefers_generators) = (labels.as_deref(), options.generators);
    Ok(exporter.write(&item)?)
}

impl crate::Record {
    /// The fields of an export, which for a class that is not stored are its invariants.
    pub(crate) fn export_values(&self, columns: &[crate::Field]) -> Vec<(String, Value)> {
        if let Some(entry) = &self.entry {
            return entry.export_values(columns, &self.details);
        }
        let known = class_json(self.id, self.dual_id, &self.invariants);
        let value = |name: String| (name.clone(), known.get(&name).cloned().unwrap_or_default());
        let column = |field: &crate::Field| match field {
            crate::Field::Tag => ("tags".to_owned(), Value::Array(Vec::new())),
            _ => value(field.to_string()),
        };
        [value("dual_id".to_owned())].into_iter().chain(columns.iter().map(column)).collect()
    }
}

impl Snapshot {
    /// Writes the matches on one page in another program's format, in constant memory.
    pub fn export(
        &self,
        query: &Query,
        page: &Page,
        format: ExportFormat,
        out: &mut dyn Write,
    ) -> Result<Verdict> {
        self.export_with(query, page, ExportOptions::new(format), out)
    }

    /// As [`export`](Self::export), with labels or generators.
    pub fn export_with(
        &self,
        query: &Query,
        page: &Page,
        options: ExportOptions,
        out: &mut dyn Write,
    ) -> Result<Verdict> {
        let columns = self.catalogue.export_fields()?;
        let query = self.engine.arranged_by(query.clone(), &page.sort)?;
        let query =
            &columns.iter().try_fold(query, |query, field| self.engine.showing(query, field))?;
        let mut exporter = Exporter::new(options.format, out);
        self.for_each(query, page, |Match { entry, details, .. }| {
            let structure = self.structure(&entry)?;
            let (given, fields) =
                (given_description(&details), entry.export_values(&columns, &details));
            let mut item = Item::new(&structure, entry.id());
            (item.given, item.fields) = (given.as_ref(), &fields);
            (item.names, item.notes) = (&details.names, &details.notes);
            item.labels = details.labels.as_deref().filter(|_| options.labels);
            item.prefers_generators = options.generators;
            Ok(exporter.write(&item)?)
        })?;
        exporter.warnings().iter().for_each(|warning| self.engine.warn(warning));
        exporter.finish()?;
        self.verdict(query)
    }
}
