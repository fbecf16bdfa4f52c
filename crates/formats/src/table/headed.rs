//! Tables with both a header row and a header column.

use std::collections::HashSet;

use semicat_core::Element;

use super::cells::{is_mark, is_operator, is_undefined};
use super::labels::{IDENTITIES, Labels, alphabet_position};
use super::layout::Found;
use super::row::Row;
use crate::error::{Result, counted, quoted, refuse};
use crate::numbers::whole_number;
use crate::record::Draft;
use crate::{Error, Header, Options};

/// A way of taking the first row as a header, which at least one row below bears out.
pub(super) struct Headed<'a> {
    header: &'a Row,
    corner: &'a str,
    labels: Labels<'a>,
    /// Where the rows' labels are, and where each element's products are.
    label_column: usize,
    columns: Vec<usize>,
    /// Columns of remarks, which are no part of the table.
    remarks: Vec<usize>,
    /// The rows below, up to the first that does not start with a new label.
    body: Vec<(Element, &'a Row)>,
    after: &'a [Row],
}

impl<'a> Headed<'a> {
    /// The labels are in the first column or the last, and the header may have no corner cell.
    pub fn find(rows: &'a [Row], options: &Options) -> Option<Headed<'a>> {
        let span = rows.get(1)?.span();
        let ways = [(span.start, 0), (0, 1), (span.end.checked_sub(1)?, 0)];
        let found = ways
            .into_iter()
            .filter_map(|(label_column, shift)| Headed::new(rows, label_column, shift, options));
        found.min_by_key(|headed| !headed.is_complete())
    }

    fn new(
        rows: &'a [Row],
        label_column: usize,
        shift: usize,
        options: &Options,
    ) -> Option<Headed<'a>> {
        let (header, below) = rows.split_first()?;
        let corner = if shift == 0 { header.cell(label_column) } else { "" };
        let is_forced = options.header == Some(Header::Both);
        let is_set_off = below[0].after_rule && header.is_labelled && shift == 0;
        if whole_number(corner).is_some() && !is_forced && !is_set_off {
            return None;
        }
        let name = |column: usize| header.cell(column - shift);
        let headed_columns = (shift..header.cells.len() + shift)
            .filter(|&column| column != label_column && !name(column).is_empty());
        let all_columns: Vec<usize> = headed_columns.collect();
        let labels_from = |columns: &[usize]| {
            let names = columns.iter().map(|&column| name(column));
            // Under a blank corner, a first row with marks in it belongs to a partial table.
            if is_mark(corner)
                && !is_set_off
                && !is_forced
                && names.clone().any(|name| name != "⊥" && is_mark(name))
            {
                return None;
            }
            Labels::distinct(names)
        };
        let all_labels = labels_from(&all_columns)?;
        let mut seen = HashSet::new();
        let labelled = |row: &'a Row| {
            all_labels
                .get(row.cell(label_column))
                .filter(|&element| seen.insert(element))
                .map(|_| row)
        };
        let body: Vec<&Row> = below.iter().map_while(labelled).collect();
        let is_remark = |&(element, &column): &(Element, &usize)| {
            let is_entry = |row: &&Row| all_labels.get(row.cell(column)).is_some();
            !seen.contains(&element)
                && name(column).chars().filter(|c| c.is_alphabetic()).count() > 3
                && !body.iter().any(is_entry)
        };
        let remarks: Vec<usize> =
            (0..).zip(&all_columns).filter(is_remark).map(|(_, &column)| column).collect();
        let columns: Vec<usize> = all_columns
            .iter()
            .copied()
            .filter(|column| remarks.binary_search(column).is_err())
            .collect();
        let labels = labels_from(&columns)?;
        let after = &below[body.len()..];
        let body = body
            .into_iter()
            .map(|row| Some((labels.get(row.cell(label_column))?, row)))
            .collect::<Option<_>>()?;
        let headed = Headed { header, corner, labels, label_column, columns, remarks, body, after };
        let last = *headed.columns.last()?;
        // With no corner, the rows must be longer than the header, and not by padding.
        let is_longer =
            |row: &Row| row.cells.len() > header.cells.len() || !row.cell(last).is_empty();
        let fits = |(_, row): &&(Element, &Row)| headed.fits(row) && (shift == 0 || is_longer(row));
        let (count, fitting) = (headed.body.len(), headed.body.iter().filter(fits).count());
        let is_borne_out = if shift == 1 {
            2 * fitting > count && (count > 1 || headed.is_complete())
        } else if label_column > last {
            2 * fitting > count && is_operator(corner) && headed.is_complete()
        } else {
            count > 0 && 2 * fitting + usize::from(is_operator(corner)) > count
        };
        (is_borne_out && (is_forced || headed.is_plausible(options))).then_some(headed)
    }

    /// Whether a row has a cell for each column, and nothing else.
    fn fits(&self, row: &Row) -> bool {
        let is_expected = |column: &usize| {
            *column == self.label_column
                || self.columns.binary_search(column).is_ok()
                || self.remarks.binary_search(column).is_ok()
        };
        self.columns.last().is_some_and(|&last| last < row.cells.len())
            && (0..row.cells.len())
                .all(|column| row.cell(column).is_empty() || is_expected(&column))
    }

    pub fn is_complete(&self) -> bool {
        self.body.len() == self.labels.len()
    }

    /// The first row of a monoid with no headers looks like a header too, and a title such as
    /// `Table 1` like that of a table of order 1.
    fn is_plausible(&self, options: &Options) -> bool {
        let is_ruled = self.body[0].1.after_rule;
        if self.labels.len() == 1 {
            let entry = self.body[0].1.cell(self.columns[0]);
            let is_entry = self.labels.get(entry).is_some() || is_undefined(entry, options);
            return is_entry && self.next_row().is_none() && (is_ruled || is_operator(self.corner));
        }
        if is_operator(self.corner) || is_ruled {
            return true;
        }
        let is_entry =
            self.body.iter().any(|(_, row)| row.filled().any(|cell| cell == self.corner));
        let is_early = |name: &&str| {
            name.parse()
                .is_ok_and(|letter| alphabet_position(letter, self.labels.len() + 1).is_some())
        };
        let is_alphabet = is_early(&self.corner) && self.labels.names().iter().all(is_early);
        self.is_complete()
            && (self.corner == "x"
                || !(is_entry || is_alphabet || IDENTITIES.contains(&self.corner)))
    }

    pub fn read(&self, options: &Options) -> Found {
        let draft = self.draft(options).map_err(|error| error.at(self.header.line));
        Found { rows: 1 + self.body.len(), has_header_row: true, draft }
    }

    fn draft(&self, options: &Options) -> Result<Draft> {
        let order = self.labels.len();
        if let Some((_, row)) = self.body.iter().find(|(_, row)| !self.fits(row)) {
            let entries = counted(row.filled().count().saturating_sub(1), "entry", "entries");
            return Err(Error::new(format!(
                "the row has {entries} after its label, but the header names {order}"
            ))
            .at(row.line));
        }
        if let Some(missing) = (0..)
            .zip(self.labels.names())
            .find(|(x, _)| !self.is_complete() && self.body.iter().all(|(y, _)| x != y))
        {
            let cause = format!(
                "the header at line {} names {}, which has no row",
                self.header.line,
                quoted(missing.1)
            );
            return Err(
                Error::new(cause).at(self.next_row().map_or(self.header.line, |row| row.line))
            );
        }
        if let Some(row) = self.next_row().filter(|row| self.is_one_more(row, options)) {
            let cause = format!(
                "the row for {} is repeated, or has no column",
                quoted(row.cell(self.label_column))
            );
            return Err(Error::new(cause).at(row.line));
        }
        let is_doubtful = self.corner.is_empty() || !is_operator(self.corner);
        if self.labels.counted_from() == Some(2) && is_doubtful && options.header.is_none() {
            refuse!(
                "the first row and column may be headers, or part of a table whose first entry is \
                 lost; mend the entry, or pass --header both"
            );
        }
        let mut draft = self
            .labels
            .draft(self.labels.table(&self.body, &self.columns, options)?, self.header.line)?;
        let ignored = |&column: &usize| {
            format!("the column {} has no row, and was ignored", quoted(self.header.cell(column)))
        };
        draft.warnings.extend(self.remarks.iter().map(ignored));
        Ok(draft)
    }

    /// Whether the row after the table is one more of its own, and not the next one's header.
    fn is_one_more(&self, row: &Row, options: &Options) -> bool {
        let is_entry = |&column: &usize| self.labels.get(row.cell(column)).is_some();
        let starts_another =
            || Headed::find(self.after, options).is_some_and(|next| next.is_complete());
        self.fits(row)
            && !is_operator(row.cell(self.label_column))
            && self.columns.iter().any(is_entry)
            && !starts_another()
    }

    /// The row that comes after the body with no gap.
    fn next_row(&self) -> Option<&'a Row> {
        self.after.first().filter(|row| !row.after_gap)
    }
}
