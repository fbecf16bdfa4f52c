//! Rows under headings: read from CSV, and written as CSV or LaTeX.

use std::io::{self, Write};

use serde_json::Value;

use crate::Error;
use crate::options::named_enum;
use crate::write::{csv_row, latex_text};

named_enum! {
    /// A format in which rows can be written.
    SheetFormat, "a format for rows" {
        /// Comma-separated values.
        Csv = "csv",
        /// A `tabular`, which needs no package.
        Latex = "latex",
    }
}

/// Writes rows as they come.
pub struct SheetWriter<'a> {
    format: SheetFormat,
    out: &'a mut dyn Write,
}

impl<'a> SheetWriter<'a> {
    /// Writes the headings, each with whether its column holds numbers.
    pub fn new(
        format: SheetFormat,
        headings: &[(String, bool)],
        out: &'a mut dyn Write,
    ) -> io::Result<SheetWriter<'a>> {
        if format == SheetFormat::Latex {
            let sides: String = headings.iter().map(|it| if it.1 { 'r' } else { 'l' }).collect();
            writeln!(out, "\\begin{{tabular}}{{{sides}}}")?;
        }
        let mut writer = SheetWriter { format, out };
        writer.row(&Vec::from_iter(headings.iter().map(|(heading, _)| heading.as_str().into())))?;
        if format == SheetFormat::Latex {
            writeln!(writer.out, "\\hline")?;
        }
        Ok(writer)
    }

    /// Writes one row. `null` is an unknown value.
    pub fn row(&mut self, cells: &[Value]) -> io::Result<()> {
        if self.format == SheetFormat::Csv {
            return csv_row(self.out, cells);
        }
        let cell = |cell: &Value| match cell {
            Value::Null => "unknown".to_owned(),
            Value::Bool(truth) => if *truth { "yes" } else { "no" }.to_owned(),
            Value::String(text) => latex_text(text),
            other => latex_text(&other.to_string()),
        };
        let line = cells.iter().map(cell).collect::<Vec<_>>().join(" & ");
        // The `\\` before would take either for its own argument.
        let guard = if line.trim_start().starts_with(['[', '*']) { "{}" } else { "" };
        writeln!(self.out, "{guard}{line} \\\\")
    }

    /// Ends the table.
    pub fn finish(self) -> io::Result<()> {
        match self.format {
            SheetFormat::Latex => writeln!(self.out, "\\end{{tabular}}"),
            SheetFormat::Csv => Ok(()),
        }
    }
}

/// The rows of a CSV file in UTF-8, each with its line and its trimmed cells. Cells are separated
/// by whichever of comma, semicolon and tab the first line has most of. Blank rows are passed over,
/// and a row of another length than the first is an error.
pub fn rows(bytes: &[u8]) -> impl Iterator<Item = Result<(u64, Vec<String>), Error>> + '_ {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let first = bytes.trim_ascii_start().split(|&byte| byte == b'\n').next().unwrap_or_default();
    let count = |separator: &u8| first.iter().filter(|byte| *byte == separator).count();
    let separator = b"\t;,".iter().copied().max_by_key(count).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator).trim(csv::Trim::All);
    // The reader's own lines go wrong after a carriage return or a blank line.
    let (mut counted, mut line, mut width) = (0, 1, None);
    reader.from_reader(bytes).into_byte_records().filter_map(move |record| {
        let record = match record {
            Ok(record) => record,
            Err(cause) => return Some(Err(Error::unreadable(cause))),
        };
        let start = record.position().map_or(counted, |place| place.byte() as usize);
        let start = start + bytes[start..].iter().take_while(|it| b"\r\n".contains(it)).count();
        line += memchr::memchr_iter(b'\n', &bytes[counted.min(start)..start]).count() as u64;
        counted = start;
        if record.iter().all(<[u8]>::is_empty) {
            return None;
        }
        let (found, expected) = (record.len(), *width.get_or_insert(record.len()));
        let cells = record.iter().map(|cell| String::from_utf8(cell.to_vec()));
        Some(match cells.collect() {
            Err(_) => Err(Error::new("the text is not UTF-8").at(line)),
            Ok(_) if found != expected => {
                let cause = format!("the row has {found} cells, and the first has {expected}");
                Err(Error::new(cause).at(line))
            }
            Ok(cells) => Ok((line, cells)),
        })
    })
}
