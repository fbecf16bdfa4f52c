//! Text for people.

mod columns;
pub mod egg_box;
mod invariants;
mod rees;

use std::io::{self, Write};

pub use columns::{Align, Columns};
pub use egg_box::write_d_classes;
pub use invariants::write_invariants;
use semicat_core::{Element, Structure};
pub use semicat_engine::wording::{counted, group_name, grouped, headline};

/// An element's number, from 1.
pub fn number(element: Element) -> String {
    semicat_engine::Labels::From(1).of(element)
}

/// A user's text with control characters spelt out, so that it cannot drive the terminal.
pub fn plain(text: &str) -> String {
    let escaped =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    if text.contains(char::is_control) {
        text.chars().map(escaped).collect()
    } else {
        text.to_owned()
    }
}

/// As [`plain`], keeping the line breaks of a message.
pub fn plain_lines(text: &str) -> String {
    text.split('\n').map(plain).collect::<Vec<_>>().join("\n")
}

/// The multiplication table, with a dot for an undefined product.
pub fn write_table(
    out: &mut dyn Write,
    structure: &Structure,
    label: &dyn Fn(Element) -> String,
) -> io::Result<()> {
    let labels: Vec<String> = structure.elements().map(|element| plain(&label(element))).collect();
    let width = labels.iter().map(|label| columns::width(label)).max().unwrap_or(1);
    let cell = |element: Option<Element>| {
        Align::Right.pad(element.map_or(".", |element| &labels[element as usize]), width)
    };
    let row = |product: &dyn Fn(Element) -> Option<Element>| {
        structure.elements().map(|b| cell(product(b))).collect::<Vec<_>>().join(" ")
    };
    writeln!(out, "  {} │ {}", Align::Right.pad("·", width), row(&Some))?;
    writeln!(out, "  {}┼{}", "─".repeat(width + 1), "─".repeat((width + 1) * labels.len()))?;
    structure.elements().try_for_each(|a| {
        writeln!(out, "  {} │ {}", cell(Some(a)), row(&|b| structure.product(a, b)))
    })
}

pub fn write_mapping(out: &mut dyn Write, mapping: &semicat_engine::Mapping) -> io::Result<()> {
    write_list(out, mapping.domain(), mapping.pairs.iter().map(|[x, y]| format!("{x} → {y}")))
}

/// Items separated by commas, on as many lines as they need, after an indented heading.
pub fn write_list(
    out: &mut dyn Write,
    heading: &str,
    items: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    const INDENT: usize = 16;
    const LINE: usize = 100;
    let mut column = None;
    for item in items {
        let item = plain(&item);
        let start = match column {
            None => write!(out, "  {}", Align::Left.pad(heading, INDENT - 2)).map(|()| INDENT)?,
            Some(column) if column + 3 + columns::width(&item) > LINE => {
                write!(out, ",\n{:INDENT$}", "").map(|()| INDENT)?
            }
            Some(column) => write!(out, ", ").map(|()| column + 2)?,
        };
        write!(out, "{item}")?;
        column = Some(start + columns::width(&item));
    }
    if column.is_some() { writeln!(out) } else { Ok(()) }
}
