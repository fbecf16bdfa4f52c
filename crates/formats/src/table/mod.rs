//! Tables as people type them and keep them in spreadsheets.
//!
//! Text, LaTeX and sheets all become [`Row`]s of cells. A table starts wherever the rows take one
//! of the shapes in [`layout`]. Any other row is a title, unless it looks like part of a table:
//! then it is an error, so that no damaged table is passed over.

mod block;
mod cells;
mod flattened;
mod headed;
mod labels;
mod latex;
mod layout;
mod ods;
mod row;
mod text;
mod workbook;

use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use cells::{csv_cells, is_undefined};
pub(crate) use latex::opens_table as opens_latex_table;
use row::Row;
pub(crate) use workbook::read as workbook;

use crate::error::{Result, quoted};
use crate::input::Input;
use crate::record::{Draft, Drafts};
use crate::{Error, ErrorKind, Options, native};

/// More lines than this above a table are prose, not its title.
const TITLE_LINES: usize = 3;

/// With `is_latex`, nothing outside an environment is looked at.
pub(crate) fn text(input: Input, options: Arc<Options>, is_latex: bool) -> Drafts {
    Box::new(Tables::new(Box::new(text::Rows::new(input, &options, is_latex)), options))
}

/// The table that takes up all these rows.
pub(crate) fn single(rows: Vec<Vec<String>>, line: u64, options: &Options) -> Result<Draft> {
    let row =
        |cells: &Vec<String>| Row::new(cells.iter().map(|cell| cells::clean(cell)).collect(), line);
    let rows: Vec<Row> = rows.iter().map(row).collect();
    match layout::find(&rows, options) {
        Some(found) if found.rows == rows.len() || found.draft.is_err() => found.draft,
        _ => Err(Error::new("the rows do not make a square table of its own elements")),
    }
}

struct Tables {
    source: std::iter::Fuse<Box<dyn Iterator<Item = Row> + Send>>,
    options: Arc<Options>,
    window: VecDeque<Row>,
    /// What has been passed since the last table.
    titles: Vec<String>,
    comments: Vec<String>,
    last_title: Option<Row>,
    first_title: Option<(String, u64)>,
    flattened: flattened::Flattened,
    found_any: bool,
}

impl Tables {
    fn new(source: Box<dyn Iterator<Item = Row> + Send>, options: Arc<Options>) -> Tables {
        let (window, titles, comments, last_title, first_title) = Default::default();
        Tables {
            source: source.fuse(),
            options,
            window,
            titles,
            comments,
            last_title,
            first_title,
            flattened: Default::default(),
            found_any: false,
        }
    }

    /// Enough rows to tell what starts at either of the first two.
    fn look_ahead(&mut self) -> &[Row] {
        let wanted = |window: &VecDeque<Row>| {
            let width = window.iter().take(2).map(|row| row.cells.len()).max().unwrap_or(0);
            2 * width.min(semicat_core::Table::MAX_ORDER) + 4
        };
        while self.window.len() < wanted(&self.window)
            && let Some(row) = self.source.next()
        {
            self.window.push_back(row);
        }
        self.window.make_contiguous()
    }

    fn pass_title(&mut self) {
        let Some(row) = self.window.pop_front() else { return };
        if self.found_any && self.window.front().is_none_or(|next| next.after_gap) {
            // It may be the caption of the table above.
            self.titles.clear();
        } else if self.titles.len() <= TITLE_LINES {
            self.titles.push(row.words());
        }
        self.first_title.get_or_insert_with(|| (row.words(), row.line));
        self.last_title = Some(row);
    }

    fn take(&mut self, found: layout::Found) -> Result<Draft> {
        self.found_any = true;
        let (titles, comments) =
            (std::mem::take(&mut self.titles), std::mem::take(&mut self.comments));
        let above = self.last_title.take();
        let rows: Vec<Row> = self.window.drain(..found.rows).collect();
        if found.draft.is_err() && !self.flattened.is_active() {
            self.pass_rest_of_table();
        }
        let mut draft = found.draft?;
        if !found.has_header_row {
            let comment = rows[0].comments.last().map(|text| cells::split(text).0);
            let mut stray_headers = above.iter().map(|row| &row.cells).chain(&comment);
            if stray_headers.any(|cells| layout::reorders(cells, &draft, rows.len())) {
                let cause =
                    "the line above names the columns in another order, but is not a plain header";
                return Err(Error::new(cause).at(draft.line));
            }
        }
        let (names, mut notes) = (annotations(&comments, "name"), annotations(&comments, "note"));
        if titles.len() <= TITLE_LINES {
            notes.extend(titles);
        }
        if draft.name.is_none() && draft.note.is_none() {
            draft.annotate(names, notes);
        }
        draft.text = self.options.keep_text.then(|| written(&comments, &rows, &draft));
        Ok(draft)
    }

    fn nothing_found(&mut self) -> Option<Error> {
        let (words, line) = self.first_title.take().filter(|_| !self.found_any)?;
        let cause = format!("found no table, and no known format starts with {}", quoted(&words));
        Some(Error::of_kind(ErrorKind::Unrecognised, cause).at(line))
    }

    /// What follows a damaged table without a break cannot be told from it.
    fn pass_rest_of_table(&mut self) {
        let options = self.options.clone();
        while let rows @ [next, ..] = self.look_ahead()
            && !next.after_gap
            && layout::resembles_table(rows, &options)
        {
            self.window.pop_front();
        }
    }
}

impl Iterator for Tables {
    type Item = Result<Draft>;

    fn next(&mut self) -> Option<Result<Draft>> {
        let options = self.options.clone();
        loop {
            self.look_ahead();
            let rows = &*self.window.make_contiguous();
            let Some(first) = rows.first() else { return self.nothing_found().map(Err) };
            let comments = first.comments.clone();
            let found = match &first.structure {
                Some(json) => {
                    let draft = native::record(json.as_bytes(), first.line, &options);
                    Some(layout::Found {
                        rows: 1,
                        has_header_row: true,
                        draft: draft.and_then(|record| record.into_draft()),
                    })
                }
                None => {
                    self.flattened.find(rows, &options).or_else(|| layout::damaged(rows, &options))
                }
            };
            self.comments.extend(comments.into_iter().filter(|text| is_annotation(text)));
            match found {
                Some(found) => return Some(self.take(found)),
                None => self.pass_title(),
            }
        }
    }
}

fn is_annotation(comment: &str) -> bool {
    comment.starts_with("name:") || comment.starts_with("note:")
}

/// The texts of comments such as `name: "B2"`. The quotes are optional.
fn annotations(comments: &[String], key: &str) -> Vec<String> {
    let values = comments.iter().filter_map(|comment| comment.strip_prefix(key)?.strip_prefix(':'));
    values
        .map(|value| serde_json::from_str(value).unwrap_or_else(|_| value.trim().to_owned()))
        .collect()
}

fn written(comments: &[String], rows: &[Row], draft: &Draft) -> Vec<u8> {
    let sign = if rows[0].written.contains("\\begin") { '%' } else { '#' };
    let mut text: String = comments.iter().map(|comment| format!("{sign} {comment}\n")).collect();
    if comments.is_empty() && sign == '#' {
        text.extend(
            draft
                .note
                .iter()
                .flat_map(|note| note.lines())
                .map(|title| format!("# note: {title}\n")),
        );
    }
    text.extend(rows.iter().map(|row| row.written.as_str()));
    text.trim_end_matches('\n').into()
}
