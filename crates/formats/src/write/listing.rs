//! JSON and CSV, which give each structure one line with its fields.

use std::io::{self, Write};

use semicat_core::Description;
use serde_json::{Map, Value, json};

use super::Item;
use crate::listing::{FIRST_COLUMNS, LAST_COLUMNS, as_text};
use crate::native;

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
    if let Value::Object(structure) = native::to_json(description) {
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
    let first = [item.id.to_string(), item.names.join("\n"), item.notes.join("\n")];
    let field = |(place, column): (usize, &String)| {
        // The fields come in the order of the columns, so the search is short.
        let mut from_here = item.fields.iter().cycle().skip(place).take(item.fields.len());
        from_here.find(|(name, _)| name == column).map_or(Value::Null, |(_, value)| value.clone())
    };
    let last = match item.description()? {
        Description::Table(table) => [native::table_rows(&table), Value::Null],
        other => [Value::Null, native::to_json(&other)],
    };
    let cells = first.map(Value::from).into_iter().chain(columns.iter().enumerate().map(field));
    csv_row(out, &cells.chain(last).collect::<Vec<_>>())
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
