//! The Rees form of a regular D-class.

use std::io::{self, Write};

use semicat_engine::{Element, PrincipalFactor};

use super::Align;

pub fn write_rees_form(out: &mut dyn Write, factor: &PrincipalFactor) -> io::Result<()> {
    let rees = factor.form.rees();
    let (zero, rows, columns) =
        (if rees.has_zero() { "⁰" } else { "" }, rees.rows(), rees.columns());
    write!(out, "    Rees form M{zero}[{}; {rows}, {columns}; P]", factor.group_name())?;
    if rows.max(columns) > PrincipalFactor::LARGEST_CANONICAL {
        return writeln!(out, "; `semicat structure --json` gives P");
    }
    if !factor.is_canonical {
        write!(out, ", not canonical,")?;
    }
    let entry = |entry: &Option<Element>| match *entry {
        None => "0".to_owned(),
        Some(g) if g == factor.form.identity() => "1".to_owned(),
        Some(g) => format!("g{}", g + 1),
    };
    let width = rees.matrix().iter().flatten().map(|cell| entry(cell).len()).max().unwrap_or(1);
    let row = |row: &Vec<Option<Element>>| {
        row.iter().map(|cell| Align::Right.pad(&entry(cell), width)).collect::<Vec<_>>().join(" ")
    };
    match rees.matrix() {
        [only] => writeln!(out, " with P = ({})", row(only)),
        matrix => {
            writeln!(out, " with P =")?;
            matrix.iter().try_for_each(|cells| writeln!(out, "      ({})", row(cells)))
        }
    }
}
