//! The formats that lay a table out in rows, with names and notes in comments above it.

use std::io::{self, Write};

use semicat_core::{Description, Table};
use serde_json::json;

use super::Item;
use crate::native;

/// Text goes in as JSON strings, so that no line break can end the comment early.
fn comments(out: &mut Vec<u8>, item: &Item, sign: char, shows_labels: bool) -> io::Result<()> {
    writeln!(out, "{sign} id: {}", item.id)?;
    if let Some(labels) = item.labels().filter(|_| !shows_labels) {
        writeln!(out, "{sign} labels: {}", json!(labels).to_string().replace("^^", "^\\u005e"))?;
    }
    for (key, texts) in [("name", item.names), ("note", item.notes)] {
        for text in texts {
            // TeX reads `^^M` as a line break, even in a comment in some engines.
            writeln!(out, "{sign} {key}: {}", json!(text).to_string().replace("^^", "^\\u005e"))?;
        }
    }
    Ok(())
}

/// Writes the comments, and returns the table unless generators have gone into them instead.
fn heading(
    out: &mut Vec<u8>,
    item: &Item,
    sign: char,
    shows_labels: bool,
) -> io::Result<Option<Table>> {
    comments(out, item, sign, shows_labels)?;
    match item.description()? {
        Description::Table(table) => Ok(Some(table)),
        other => writeln!(out, "{sign} structure: {}\n", native::to_json(&other)).map(|()| None),
    }
}

fn rows(table: &Table) -> impl Iterator<Item = &[u16]> {
    table.cells().chunks_exact(table.order())
}

fn label<'a>(labels: &'a [String], cell: u16, undefined: &'a str) -> &'a str {
    labels.get(usize::from(cell)).map_or(undefined, String::as_str)
}

/// The labels, if a table whose cells are parted by spaces can be read back with them.
pub(super) fn cell_labels<'a>(item: &Item<'a>) -> Option<&'a [String]> {
    let mut seen = std::collections::HashSet::new();
    let mut is_fit = |label: &'a String| {
        label.starts_with(char::is_alphanumeric)
            && label.chars().all(|it| it.is_alphanumeric() || "_^'".contains(it))
            && seen.insert(label)
    };
    item.labels().filter(|labels| labels.iter().all(&mut is_fit))
}

/// The labels, as they are written in mathematics.
pub(super) fn latex_labels(item: &Item) -> Option<Vec<String>> {
    let written = |label: &String| match label.split_once(['^', '_']) {
        Some((base, index))
            if [base, index]
                .iter()
                .all(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_alphanumeric())) =>
        {
            format!("{}{{{index}}}", &label[..=base.len()])
        }
        _ if label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'\'') => {
            label.clone()
        }
        _ => format!("\\mbox{{{}}}", latex_text(label)),
    };
    Some(cell_labels(item)?.iter().map(written).collect())
}

fn widest(labels: &[String]) -> usize {
    labels.iter().map(|label| label.chars().count()).max().unwrap_or(0)
}

fn numerals(order: usize, base: usize) -> Vec<String> {
    (base..order + base).map(|number| number.to_string()).collect()
}

pub(super) fn mace4(out: &mut Vec<u8>, item: &Item, number: u64) -> io::Result<()> {
    let table = item.table()?;
    // Other tools scan for the keyword without regard to comments.
    let mut heading = Vec::new();
    comments(&mut heading, item, '%', false)?;
    write!(
        out,
        "{}",
        String::from_utf8_lossy(&heading).replace("interpretation", "\\u0069nterpretation")
    )?;
    let labels = numerals(table.order(), 0);
    let width = labels[table.order() - 1].len();
    writeln!(out, "interpretation( {}, [number = {number}], [", table.order())?;
    write!(out, "    function(*(_,_), [")?;
    for (place, &cell) in table.cells().iter().enumerate() {
        let comma = if place > 0 { "," } else { "" };
        let indent = if place % table.order() == 0 { "\n        " } else { "" };
        write!(out, "{comma}{indent}{:>width$}", label(&labels, cell, "-"))?;
    }
    writeln!(out, "])]).")
}

pub(super) fn text(out: &mut Vec<u8>, item: &Item) -> io::Result<()> {
    let own = cell_labels(item);
    let Some(table) = heading(out, item, '#', own.is_some())? else { return Ok(()) };
    let labels = own.map_or_else(|| numerals(table.order(), 1), <[_]>::to_vec);
    let width = widest(&labels);
    write!(out, "{:>width$} |", "*")?;
    ruled(out, &table, &labels, " ", "-")
}

/// Sage calls elements `a` to `z`, or else by words of one length.
pub(super) fn sage(out: &mut Vec<u8>, item: &Item) -> io::Result<()> {
    let own = cell_labels(item);
    let Some(table) = heading(out, item, '#', own.is_some())? else { return Ok(()) };
    let width = (table.order() - 1).max(1).ilog(26) + 1;
    let letter = |x: usize, place: u32| char::from(b'a' + (x / 26usize.pow(place) % 26) as u8);
    let name = |x: usize| (0..width).rev().map(|place| letter(x, place)).collect();
    let labels: Vec<String> =
        own.map_or_else(|| (0..table.order()).map(name).collect(), <[_]>::to_vec);
    write!(out, "{:>1$} ", "*", widest(&labels))?;
    ruled(out, &table, &labels, "", ".")
}

/// The rest of the header, a rule, and the rows, with `gap` before each bar.
fn ruled(
    out: &mut Vec<u8>,
    table: &Table,
    labels: &[String],
    gap: &str,
    undefined: &str,
) -> io::Result<()> {
    let width = widest(labels);
    labels.iter().try_for_each(|label| write!(out, " {label:>width$}"))?;
    let left = if gap.is_empty() { " " } else { "-" }.repeat(width + gap.len());
    writeln!(out, "\n{left}+{}", "-".repeat(labels.len() * (width + 1)))?;
    for (row, name) in rows(table).zip(labels) {
        write!(out, "{name:>width$}{gap}|")?;
        row.iter()
            .try_for_each(|&cell| write!(out, " {:>width$}", label(labels, cell, undefined)))?;
        writeln!(out)?;
    }
    writeln!(out)
}

pub(super) fn latex(out: &mut Vec<u8>, item: &Item) -> io::Result<()> {
    let own = latex_labels(item);
    let table = heading(out, item, '%', own.is_some())?;
    write!(out, "\\noindent\\texttt{{{}}}", item.id)?;
    item.names.iter().try_for_each(|name| write!(out, ", {}", latex_text(name)))?;
    item.notes.iter().try_for_each(|note| write!(out, ". {}", latex_text(note)))?;
    let Some(table) = table else {
        let given = native::to_json(&item.description()?).to_string().replace(',', ", ");
        return writeln!(out, "\n\n{{\\raggedright\\ttfamily {}\\par}}\n", latex_text(&given));
    };
    let labels = own.unwrap_or_else(|| numerals(table.order(), 1));
    writeln!(out, "\n\\[\n\\begin{{array}}{{r|*{{{}}}{{r}}}}", table.order())?;
    writeln!(out, "\\cdot & {} \\\\ \\hline", labels.join(" & "))?;
    for (row, name) in rows(&table).zip(&labels) {
        write!(out, "{name}")?;
        row.iter().try_for_each(|&cell| write!(out, " & {}", label(&labels, cell, "-")))?;
        writeln!(out, " \\\\")?;
    }
    writeln!(out, "\\end{{array}}\n\\]\n")
}

/// Characters that pdfLaTeX cannot take as they are.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('×', "times"), ('∘', "circ"), ('∗', "ast"), ('·', "cdot"), ('…', "ldots"), ('⋯', "cdots"),
    ('⋮', "vdots"), ('⋱', "ddots"), ('∅', "emptyset"), ('∞', "infty"), ('⊥', "bot"), ('⊤', "top"),
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
];

/// Text that LaTeX prints as it is.
pub(crate) fn latex_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '<' => escaped.push_str("\\textless{}"),
            '>' => escaped.push_str("\\textgreater{}"),
            '|' => escaped.push_str("\\textbar{}"),
            _ if character.is_control() => escaped.push(' '),
            _ => match SYMBOLS.iter().find(|(symbol, _)| *symbol == character) {
                Some((_, name)) => escaped.extend(["\\ensuremath{\\", name, "}"]),
                None => escaped.push(character),
            },
        }
    }
    escaped
}
