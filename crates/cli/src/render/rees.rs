//! The Rees form of a regular D-class.

use std::io::{self, Write};

use anyhow::Result;
use semicat_core::canonical::Canonical;
use semicat_core::green::Green;
use semicat_core::rees::ReesForm;
use semicat_core::{Control, Element, Id, Semigroup, affordable, names};
use serde_json::{Value, json};

use super::{Align, group_name};

const MOST_LINES: u32 = 16;

/// What was found out about a principal factor within the budget.
pub struct Factor {
    form: ReesForm,
    is_canonical: bool,
    group: Option<Id>,
}

impl Factor {
    pub fn of(semigroup: &Semigroup, green: &Green, d: u32, control: &Control) -> Result<Factor> {
        let form = ReesForm::of(semigroup, green, d);
        let group = affordable(Canonical::of(form.rees().base(), &control.budgeted()))?
            .map(|group| group.id());
        // A matrix too large to print is not worth a canonical form.
        let is_printed = form.rees().rows().max(form.rees().columns()) <= MOST_LINES;
        let canonical =
            if is_printed { affordable(form.canonical(&control.budgeted()))? } else { None };
        Ok(Factor {
            is_canonical: canonical.is_some(),
            form: canonical.unwrap_or_else(|| form.normalised()),
            group,
        })
    }

    pub fn group_name(&self) -> String {
        self.group
            .map_or_else(|| format!("of order {}", self.form.rees().base().order()), group_name)
    }

    /// Entries are elements of the group's canonical form, from 1, and 0 is zero.
    pub fn to_json(&self) -> Value {
        let rees = self.form.rees();
        let entries = |row: &Vec<Option<Element>>| {
            row.iter().map(|entry| entry.map_or(0, |g| g + 1)).collect::<Value>()
        };
        json!({
            "rows": rees.rows(),
            "columns": rees.columns(),
            "zero": rees.has_zero(),
            "group": self.group.map(|id| id.to_string()),
            "group_name": self.group.and_then(|id| names::of(id).first().copied()),
            "group_order": rees.base().order(),
            "matrix": self.is_canonical.then(|| rees.matrix().iter().map(entries).collect::<Value>()),
        })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let rees = self.form.rees();
        let (zero, rows, columns) =
            (if rees.has_zero() { "⁰" } else { "" }, rees.rows(), rees.columns());
        write!(out, "    Rees form M{zero}[{}; {rows}, {columns}; P]", self.group_name())?;
        if rows.max(columns) > MOST_LINES {
            return writeln!(out, "; `semicat structure --json` gives P");
        }
        if !self.is_canonical {
            write!(out, ", not canonical,")?;
        }
        let entry = |entry: &Option<Element>| match *entry {
            None => "0".to_owned(),
            Some(g) if g == self.form.identity() => "1".to_owned(),
            Some(g) => format!("g{}", g + 1),
        };
        let width = rees.matrix().iter().flatten().map(|cell| entry(cell).len()).max().unwrap_or(1);
        let row = |row: &Vec<Option<Element>>| {
            row.iter()
                .map(|cell| Align::Right.pad(&entry(cell), width))
                .collect::<Vec<_>>()
                .join(" ")
        };
        match rees.matrix() {
            [only] => writeln!(out, " with P = ({})", row(only)),
            matrix => {
                writeln!(out, " with P =")?;
                matrix.iter().try_for_each(|cells| writeln!(out, "      ({})", row(cells)))
            }
        }
    }
}
