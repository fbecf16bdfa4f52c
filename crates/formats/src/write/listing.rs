//! JSON and CSV, which give each structure one line with its fields.

use std::io::{self, Write};

use semicat_core::{Description, Kind};
use serde_json::{Map, Value, json};

use super::{Item, right_regular_action};
use crate::listing::{CONTINUED, FIRST_COLUMNS, LAST_COLUMNS, as_text, names_cell};
use crate::native;

/// Python's csv module refuses a field of over 131,072 characters. One is kept for an apostrophe.
const LONGEST_CELL: usize = 131_071;

/// The fields go under `invariants`, where `monoid` cannot be taken for the native key.
pub(super) fn json(out: &mut Vec<u8>, item: &Item, description: &Description) -> io::Result<()> {
    let mut object = Map::new();
    let mut put = |key: &str, value: Value| object.insert(key.to_owned(), value);
    put("id", json!(item.id.to_string()));
    put("kind", json!(item.id.kind().name()));
    put("order", json!(item.id.order()));
    if let [name, aliases @ ..] = item.names {
        put("name", json!(name));
        if !aliases.is_empty() {
            put("aliases", json!(aliases));
        }
    }
    if !item.notes.is_empty() {
        put("note", json!(item.notes.join("\n")));
    }
    if let Value::Object(structure) = item.native(description) {
        object.extend(structure);
    }
    if !item.fields.is_empty() {
        object.insert("invariants".to_owned(), item.fields.iter().cloned().collect());
    }
    serde_json::to_writer(&mut *out, &object)?;
    writeln!(out)
}

/// The fields that need a column of their own.
pub(super) fn columns(fields: &[(String, Value)]) -> Vec<String> {
    let is_fixed = |name: &str| FIRST_COLUMNS.contains(&name) || LAST_COLUMNS.contains(&name);
    fields.iter().map(|(name, _)| name.clone()).filter(|name| !is_fixed(name)).collect()
}

pub(super) fn csv_header(out: &mut Vec<u8>, columns: &[String]) -> io::Result<()> {
    let names = FIRST_COLUMNS.into_iter().chain(columns.iter().map(String::as_str));
    csv_row(out, &names.chain(LAST_COLUMNS).map(Value::from).collect::<Vec<_>>())
}

pub(super) fn csv(out: &mut Vec<u8>, item: &Item, columns: &[String]) -> io::Result<()> {
    let first = [item.id.to_string(), names_cell(item.names), item.notes.join("\n")];
    let field = |(place, column): (usize, &String)| {
        // The fields come in the order of the columns, so the search is short.
        let mut from_here = item.fields.iter().cycle().skip(place).take(item.fields.len());
        from_here.find(|(name, _)| name == column).map_or(Value::Null, |(_, value)| value.clone())
    };
    let cells = first.map(Value::from).into_iter().chain(columns.iter().enumerate().map(field));
    let mut cells: Vec<Value> = cells.chain(structure_cells(item)?).collect();
    loop {
        let mut rest: Vec<Value> = cells.iter_mut().map(split_off_excess).collect();
        csv_row(out, &cells)?;
        if rest.iter().all(Value::is_null) {
            return Ok(());
        }
        rest[0] = CONTINUED.into();
        cells = rest;
    }
}

/// The cells `table` and `structure`. Generators that fit in a cell replace a table that does not.
fn structure_cells(item: &Item) -> io::Result<[Value; 2]> {
    let structure = |description: &Description| item.native(description).to_string();
    let table = match item.description()? {
        Description::Table(table) if item.labels().is_none() => {
            native::table_rows(&table).to_string()
        }
        other => return Ok([Value::Null, structure(&other).into()]),
    };
    if table.len() > LONGEST_CELL {
        let given = item.given.filter(|given| !matches!(given, Description::Table(_)));
        let action = (item.structure.kind() == Kind::Semigroup)
            .then(|| right_regular_action(item.structure));
        let mut texts = given.into_iter().chain(&action).map(structure);
        if let Some(short) = texts.find(|text| text.len() <= LONGEST_CELL) {
            return Ok([Value::Null, short.into()]);
        }
    }
    Ok([table.into(), Value::Null])
}

/// Cuts a cell that is too long, and returns the rest of it or else null.
fn split_off_excess(cell: &mut Value) -> Value {
    if cell.is_array() || cell.is_object() {
        *cell = cell.to_string().into();
    }
    match cell {
        Value::String(text) if text.len() > LONGEST_CELL => {
            // Line ends are translated on reading, so the two bytes of one stay together.
            let end = text.floor_char_boundary(LONGEST_CELL);
            text.split_off(end - usize::from(text[..end].ends_with('\r'))).into()
        }
        _ => Value::Null,
    }
}

/// Writes one line of CSV. No string can become a formula, `null` is an empty cell, and lists and
/// objects are JSON text.
pub fn csv_row(out: &mut dyn Write, cells: &[Value]) -> io::Result<()> {
    for (place, cell) in cells.iter().enumerate() {
        let text = match cell {
            Value::Null => String::new(),
            Value::String(text) => as_text(text),
            other => other.to_string(),
        };
        let comma = if place > 0 { "," } else { "" };
        // Some spreadsheets split at semicolons or tabs, which would let a name start a new cell.
        if text.contains([',', ';', '\t', '"', '\n', '\r']) {
            write!(out, "{comma}\"{}\"", text.replace('"', "\"\""))?;
        } else {
            write!(out, "{comma}{text}")?;
        }
    }
    writeln!(out)
}
