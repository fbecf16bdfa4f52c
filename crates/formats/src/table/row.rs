//! A line of cells, and what came just before it.

use std::ops::Range;

use csv::StringRecord;

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub cells: StringRecord,
    pub line: u64,
    /// Whether a blank line comes before it.
    pub after_gap: bool,
    /// Whether a horizontal rule comes before it.
    pub after_rule: bool,
    /// Whether a bar or a colon sets off the first cell, and no other.
    pub is_labelled: bool,
    /// How many rows of empty cells come after it, if nothing else does.
    pub final_empty_rows: usize,
    /// The comments before it, without their signs.
    pub comments: Vec<String>,
    /// A native object that a comment gives in place of a table.
    pub structure: Option<String>,
    /// The text as it was written, with any rules next to it.
    pub written: String,
}

impl Row {
    pub fn new(cells: StringRecord, line: u64) -> Row {
        Row { cells, line, ..Row::default() }
    }

    /// The cell in a column, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    /// The columns from the first cell that is not empty to the last.
    pub fn span(&self) -> Range<usize> {
        let mut filled = (0..self.cells.len()).filter(|&column| !self.cell(column).is_empty());
        let first = filled.next();
        first.map_or(0..0, |first| first..filled.next_back().unwrap_or(first) + 1)
    }

    /// The row as a title.
    pub fn words(&self) -> String {
        match self.written.lines().find(|line| line.contains(char::is_alphanumeric)) {
            Some(line) if !line.contains("\\begin") => {
                line.trim_matches([' ', '\t', ',', ';', '|', '"']).to_owned()
            }
            _ => self.filled().collect::<Vec<_>>().join(" "),
        }
    }
}
