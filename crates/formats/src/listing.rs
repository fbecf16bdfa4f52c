//! CSV files with a structure in each row, as our own export is.

use std::sync::Arc;

use csv::StringRecord;

use crate::error::{Result, refuse};
use crate::input::Input;
use crate::limits::RECORD_BYTES;
use crate::record::{Draft, Drafts};
use crate::{Error, Options, native};

pub(crate) const FIRST_COLUMNS: [&str; 3] = ["id", "names", "notes"];
pub(crate) const LAST_COLUMNS: [&str; 2] = ["table", "structure"];

/// The `id` of a row that holds the rest of the long cells in the row above.
pub(crate) const CONTINUED: &str = "continued";

/// A spreadsheet takes a cell that starts with one of these for a formula, or for marked text.
const ACTIVE: [char; 5] = ['=', '+', '-', '@', '\''];

/// A cell that a spreadsheet shows as text, by an apostrophe in front where it needs one.
pub(crate) fn as_text(text: &str) -> String {
    let is_active = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(ACTIVE);
    if is_active { format!("'{text}") } else { text.to_owned() }
}

fn from_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| as_text(text) == cell).unwrap_or(cell)
}

/// Names as one cell: one to a line, or a JSON list if that would not be read back as these names.
pub(crate) fn names_cell(names: &[String]) -> String {
    if need_a_list(names) { serde_json::json!(names).to_string() } else { names.join("\n") }
}

fn need_a_list(names: &[String]) -> bool {
    names.iter().any(|name| name.contains(['\n', '\r']) || name.trim() != name)
        || listed_names(&names.join("\n")).is_some()
}

fn listed_names(cell: &str) -> Option<Vec<String>> {
    let list = cell.starts_with("[\"").then(|| serde_json::from_str::<Vec<String>>(cell).ok());
    list.flatten().filter(|names| need_a_list(names))
}

/// The number of lines above a listing's header, and its separator, if the text starts with one.
pub(crate) fn header_place(head: &str) -> Option<(usize, u8)> {
    const TITLE_LINES: usize = 8;
    let separator = |line: &str| {
        let line = line.to_lowercase();
        [b',', b';', b'\t'].into_iter().find(|&separator| {
            let names =
                || line.split(char::from(separator)).map(|name| name.trim_matches([' ', '"']));
            names().any(|name| LAST_COLUMNS.contains(&name))
                && names().any(|name| ["id", "name", "names"].contains(&name))
        })
    };
    let lines = head.lines().take(TITLE_LINES + 1).enumerate();
    // The notes in a LaTeX or GAP export may hold these names too.
    lines
        .filter(|(_, line)| !line.starts_with(['#', '%', '\\']) && !line.contains(":="))
        .find_map(|(above, line)| Some((above, separator(line)?)))
}

pub(crate) fn read(mut input: Input, options: Arc<Options>) -> Result<Drafts> {
    let Some((above, separator)) = header_place(&String::from_utf8_lossy(input.available())) else {
        refuse!("a listing needs a header with the columns `id` and `table`");
    };
    for _ in 0..above {
        input.next_line();
    }
    let Some((header, _)) = next_row(&mut input, separator) else {
        refuse!("the header is missing")
    };
    let header: Vec<String> = header.iter().map(|name| name.trim().to_lowercase()).collect();
    let id = header.iter().position(|name| name == "id");
    let continues =
        move |row: &StringRecord| id.and_then(|id| row.get(id)).map(str::trim) == Some(CONTINUED);
    let mut rows = std::iter::from_fn(move || next_row(&mut input, separator)).peekable();
    Ok(Box::new(std::iter::from_fn(move || {
        let (first, line) = rows.next()?;
        let mut row: Vec<String> = first.iter().map(|cell| from_text(cell).to_owned()).collect();
        while let Some((more, _)) = rows.next_if(|(more, _)| continues(more)) {
            if row.iter().map(String::len).sum::<usize>() <= RECORD_BYTES {
                row.iter_mut().zip(&more).for_each(|(cell, rest)| *cell += from_text(rest));
            }
        }
        Some(entry(&header, &row, line, &options).map_err(|error: Error| error.at(line)))
    })))
}

/// The next row that is not empty. It runs over several lines while a quote is open.
fn next_row(input: &mut Input, separator: u8) -> Option<(StringRecord, u64)> {
    loop {
        let (first, line) = input.next_line()?;
        let (mut text, mut open) = (first.to_vec(), ends_in_quotes(first, separator, false));
        while open {
            let Some((more, _)) = input.next_line() else {
                input.fail(Error::new("a quote in this row is never closed").at(line));
                return None;
            };
            open = ends_in_quotes(more, separator, true);
            text.push(b'\n');
            text.extend_from_slice(more);
        }
        let row = crate::table::csv_cells(&String::from_utf8_lossy(&text), separator);
        if !row.as_slice().trim().is_empty() {
            input.end_record();
            return Some((row, line));
        }
    }
}

/// A quote opens only at the start of a cell: in `5" disk` it is a character like any other.
fn ends_in_quotes(line: &[u8], separator: u8, mut open: bool) -> bool {
    let mut may_open = !open;
    for &byte in line {
        let is_mark = byte == b'"' && (open || may_open);
        open ^= is_mark;
        may_open = is_mark || byte == separator;
    }
    open
}

fn entry(header: &[String], row: &[String], line: u64, options: &Options) -> Result<Draft> {
    if row.iter().map(String::len).sum::<usize>() > RECORD_BYTES {
        refuse!("the continued row is past the limit of {} MiB", RECORD_BYTES >> 20);
    }
    let cells = |names: &'static [&str]| {
        let named = header.iter().zip(row).filter(|(name, _)| names.contains(&name.as_str()));
        named.map(|(_, cell)| cell.as_str()).filter(|cell| !cell.trim().is_empty())
    };
    let cell = |names| cells(names).next();
    let object = match (cell(&["table"]), cell(&["structure"])) {
        (Some(table), None) => format!("{{\"table\":{table}}}"),
        (None, Some(structure)) => structure.to_owned(),
        _ => refuse!("the row must have either a `table` or a `structure`"),
    };
    let mut record = native::record(object.as_bytes(), line, options)?;
    let plain = |cell: &str| cell.lines().map(|name| name.trim().to_owned()).collect();
    let lines = |cell: &str| cell.lines().map(String::from).collect::<Vec<_>>();
    let names = cells(&["name", "names"])
        .flat_map(|cell| listed_names(cell).unwrap_or_else(|| plain(cell)));
    record.annotate(names.collect(), cells(&["note", "notes"]).flat_map(lines).collect());
    if row.iter().skip(header.len()).any(|cell| !cell.trim().is_empty()) {
        record.warnings.push("cells to the right of the last column were ignored".to_owned());
    }
    record.into_draft()
}
