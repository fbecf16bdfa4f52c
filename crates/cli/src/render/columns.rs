//! Aligned columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::plain;

pub(super) fn width(text: &str) -> usize {
    text.width()
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

impl Align {
    pub fn pad(self, text: &str, to: usize) -> String {
        let padding = " ".repeat(to.saturating_sub(width(text)));
        match self {
            Align::Left => format!("{text}{padding}"),
            Align::Right => format!("{padding}{text}"),
        }
    }
}

/// A table under a row of headings. Rows are held back, a block at a time, to find the widths.
pub struct Columns {
    layout: Vec<(Align, usize)>,
    held: Vec<Vec<String>>,
    has_rows: bool,
}

impl Columns {
    pub fn new<Heading: ToString>(headings: impl IntoIterator<Item = (Heading, Align)>) -> Columns {
        let (headings, layout): (Vec<String>, _) =
            headings.into_iter().map(|(heading, align)| (heading.to_string(), (align, 0))).unzip();
        Columns { layout, held: vec![headings], has_rows: false }
    }

    pub fn row(
        &mut self,
        out: &mut dyn Write,
        cells: impl IntoIterator<Item = String>,
    ) -> io::Result<()> {
        const BLOCK: usize = 1000;
        self.has_rows = true;
        self.held.push(cells.into_iter().map(|cell| plain(&cell)).collect());
        if self.held.len() < BLOCK { Ok(()) } else { self.write_held(out) }
    }

    /// Prints what is held. With no rows, the headings are left out too.
    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_rows { self.write_held(out) } else { Ok(()) }
    }

    fn write_held(&mut self, out: &mut dyn Write) -> io::Result<()> {
        for row in &self.held {
            for ((_, widest), cell) in self.layout.iter_mut().zip(row) {
                *widest = width(cell).max(*widest);
            }
        }
        for row in self.held.drain(..) {
            let cells: Vec<String> = self
                .layout
                .iter()
                .zip(&row)
                .map(|(&(align, to), cell)| align.pad(cell, to))
                .collect();
            writeln!(out, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    }
}
