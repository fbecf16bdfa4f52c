//! Files with a whole table on each line: n² entries, row after row.

use std::collections::HashSet;

use semicat_core::Description;

use super::layout::{self, Found};
use super::row::Row;
use crate::error::Result;
use crate::numbers::{checked, whole_number};
use crate::record::{Content, Draft};
use crate::{Header, Options};

/// The n of a row of n² entries with at most n values.
fn order(row: &Row) -> Option<usize> {
    let width = row.span().len();
    let order = width.isqrt();
    // 2.0 is 2, but 00 may be a label of its own.
    let value = |cell: &str| match whole_number(cell) {
        Some(number) if cell.contains(['.', ',', 'e', 'E']) => number.to_string(),
        _ => cell.to_owned(),
    };
    let values = || row.filled().map(value).collect::<HashSet<_>>();
    let is_square = order > 1 && order * order == width && row.structure.is_none();
    (is_square && values().len() <= order).then_some(order)
}

fn table(row: &Row, options: &Options) -> Result<Draft> {
    let cells: Vec<String> = row.span().map(|column| row.cell(column).to_owned()).collect();
    let rows = cells.chunks(cells.len().isqrt()).map(<[String]>::to_vec).collect();
    let options = Options { header: Some(Header::None), ..options.clone() };
    super::single(rows, row.line, &options).map_err(|error| error.at(row.line))
}

fn is_associative(draft: &Result<Draft>) -> bool {
    match draft.as_ref().map(|draft| &draft.description) {
        Ok(Content::Described(Description::Table(table))) => checked(table).is_some(),
        Ok(Content::Numbers(numbers)) => {
            (0..2).filter_map(|base| numbers.to_table(base).ok()).any(|it| checked(&it).is_some())
        }
        _ => false,
    }
}

/// Remembers that the file is of this kind, which its last few lines could not show alone.
#[derive(Default)]
pub(super) struct Flattened {
    width: Option<usize>,
    has_warned: bool,
}

impl Flattened {
    /// Whether the last table took one line.
    pub fn is_active(&self) -> bool {
        self.width.is_some()
    }

    /// The table that starts at the first row, whether it takes one line or several.
    pub fn find(&mut self, rows: &[Row], options: &Options) -> Option<Found> {
        let first = rows.first()?;
        let one_line = |draft| Some(Found { rows: 1, has_header_row: true, draft });
        if self.width == Some(first.span().len()) && !first.after_gap {
            return one_line(table(first, options));
        }
        self.width = None;
        let mut square = layout::find(rows, options);
        let Some((order, lines)) = flattened_lines(rows, options) else { return square };
        if let Some(found) = square.as_mut().filter(|found| is_associative(&found.draft)) {
            if let Ok(draft) = &mut found.draft
                && lines.len() >= found.rows
                && are_distinct(lines)
            {
                draft.warnings.push(format!(
                    "the lines were read as the rows of one table, but each could be a whole table \
                     of order {order}; for that, write each as a list of rows"
                ));
            }
            return square;
        }
        // Equal rows, about as many as columns, are more likely one table with a mistake.
        if lines.len().abs_diff(order * order) < 2 && !are_distinct(lines) {
            return square;
        }
        self.width = Some(order * order);
        let mut draft = table(first, options);
        if let Ok(draft) = &mut draft
            && !std::mem::replace(&mut self.has_warned, true)
        {
            draft.warnings.push(format!(
                "each line of {} entries was read as a whole table of order {order}, row after row",
                order * order
            ));
        }
        one_line(draft)
    }
}

fn are_distinct(rows: &[Row]) -> bool {
    let cells = rows.iter().map(|row| row.filled().collect::<Vec<_>>());
    cells.collect::<HashSet<_>>().len() == rows.len()
}

/// The order and the lines, if the block that starts here could be one of flattened tables and most
/// of those would be associative.
fn flattened_lines<'a>(rows: &'a [Row], options: &Options) -> Option<(usize, &'a [Row])> {
    /// The lines that are tried.
    const SAMPLE: usize = 16;
    let first = order(&rows[0]).filter(|_| matches!(options.header, None | Some(Header::None)))?;
    let count = 1 + rows[1..].iter().take_while(|row| !row.after_gap).count();
    let lines = &rows[..count];
    let count = lines.iter().take_while(|row| order(row).is_some()).count();
    // A year or a short word may pass for a table of order 2.
    let is_word = first == 2 && count == 1 && rows[0].written.trim().len() == 4;
    let is_row_of_more =
        lines.get(count).is_some_and(|next| next.span().len() > 1 && count < first * first + 1);
    let sample = &lines[..count.min(SAMPLE)];
    let mostly_associative = || {
        4 * sample.iter().filter(|row| is_associative(&table(row, options))).count()
            >= 3 * sample.len()
    };
    (!is_word && !is_row_of_more && mostly_associative()).then_some((first, &lines[..count]))
}
