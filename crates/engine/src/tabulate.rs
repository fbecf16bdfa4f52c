//! Counting the matches of a query by the values of several fields.

use std::cmp::Ordering;

use semicat_query::syntax::{Atom, Expression, Remark};
use serde::Serialize;

use crate::examine::by_name;
use crate::wording::group_name;
use crate::{Datum, Error, Field, Page, Query, Result, Snapshot, Verdict, quoted};

/// The most cells in a table.
const MOST_CELLS: usize = 1 << 22;

/// Which rows of a table of counts to keep, and in what order.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "C3", "LeftZero(3)"])?;
/// let mut options = semicat_engine::TableOptions::default();
/// (options.by_count, options.page.descending, options.page.limit) = (true, true, Some(1));
/// let query = engine.parse_query("")?;
/// let table = engine.snapshot()?.tabulate(&query, &["order".parse()?], &options)?;
/// assert_eq!((table.rows.len(), table.rows[0].count), (1, 2));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// A page of the rows. It can be sorted only by a field of the table.
    pub page: Page,
    /// Sort the rows by their counts.
    pub by_count: bool,
}

/// Counts by the values of some fields. Of several fields, the last heads the columns.
///
/// Every number is the count of the query narrowed to its values. So, as with
/// [`Snapshot::group_by`], a total may be less than the sum of its cells.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "C3", "LeftZero(3)"])?;
/// let (query, fields) = (engine.parse_query("")?, ["order".parse()?, "band".parse()?]);
/// let table = engine.snapshot()?.tabulate(&query, &fields, &Default::default())?;
/// assert_eq!([&table.rows[0].cells[..], &table.rows[1].cells], [[1, 0], [1, 1]]);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CrossTable {
    /// The fields.
    pub fields: Vec<Field>,
    /// The rows on the page.
    pub rows: Vec<CrossRow>,
    /// Each value of the last of several fields, with its count over all rows.
    pub columns: Vec<(Datum, u64)>,
    /// The number of matches.
    pub count: u64,
    /// The number of rows on all pages.
    pub all_rows: usize,
    /// Why the numbers add up to more than `count`, if they do.
    pub overlap: Option<String>,
    /// Whether that is all.
    pub verdict: Verdict,
}

/// One row of a [`CrossTable`].
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C3"])?;
/// let (query, fields) = (engine.parse_query("")?, ["order".parse()?]);
/// let table = engine.snapshot()?.tabulate(&query, &fields, &Default::default())?;
/// assert_eq!(table.rows[0].values[0].to_string(), "3");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CrossRow {
    /// The value of each field that does not head the columns.
    pub values: Vec<Datum>,
    /// The count in each column.
    pub cells: Vec<u64>,
    /// The matches with these values.
    pub count: u64,
}

/// A cell in JSON. `value` is there if the table has one field.
#[derive(Serialize)]
struct Cell {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    values: Vec<(Field, Datum)>,
    count: u64,
    complete: bool,
}

impl CrossTable {
    /// Each cell that is not zero, as `count`, `complete`, and `value` or `values`.
    pub fn cells(&self) -> impl Iterator<Item = impl Serialize> {
        let complete = self.verdict.is_complete();
        self.rows.iter().flat_map(move |row| {
            let only = row.values.first().filter(|_| self.fields.len() == 1).map(|value| Cell {
                value: Some(value.to_json()),
                values: Vec::new(),
                count: row.count,
                complete,
            });
            let cells = self.columns.iter().zip(&row.cells).filter(|(_, count)| **count > 0);
            only.into_iter().chain(cells.map(move |((last, _), &count)| {
                let values = row.values.iter().chain([last]).cloned();
                let values = self.fields.iter().cloned().zip(values).collect();
                Cell { value: None, values, count, complete }
            }))
        })
    }

    /// The heading of each column as it is printed, with whether it holds numbers. Unless
    /// `in_full`, only the first value of the last field is given with the name of the field.
    pub fn headings(&self, in_full: bool) -> Vec<(String, bool)> {
        let (in_rows, across) = self.fields.split_at(self.fields.len().saturating_sub(1).max(1));
        let mut headings: Vec<_> = in_rows.iter().map(heading).collect();
        let [across] = across else {
            headings.push(("count".to_owned(), true));
            return headings;
        };
        for (place, (value, _)) in self.columns.iter().enumerate() {
            let value = displayed(across, value.clone());
            let text = if in_full || place == 0 {
                format!("{across} = {value}")
            } else {
                value.to_string()
            };
            headings.push((text, true));
        }
        headings.push(("all".to_owned(), true));
        headings
    }

    /// The rows under the [`headings`](Self::headings). With several fields, the last is the totals.
    pub fn lines(&self) -> impl Iterator<Item = Vec<Datum>> {
        let number = |count: &u64| Datum::Number((*count).into());
        let line = move |row: &CrossRow| -> Vec<Datum> {
            let values = self.fields.iter().zip(&row.values);
            (values.map(|(field, value)| displayed(field, value.clone())))
                .chain(row.cells.iter().chain([&row.count]).map(number))
                .collect()
        };
        let totals = (!self.columns.is_empty()).then(|| {
            let counts = self.columns.iter().map(|(_, count)| count).chain([&self.count]);
            let all = std::iter::repeat_n(Datum::Text("all".to_owned()), self.fields.len() - 1);
            all.chain(counts.map(number)).collect()
        });
        self.rows.iter().map(line).chain(totals)
    }
}

/// The name of a field, and whether it holds numbers.
#[doc(hidden)]
pub fn heading(field: &Field) -> (String, bool) {
    (field.to_string(), field.datum_type() == Some(crate::DatumType::Number))
}

/// A value as people are shown it: a group by its name, and a lack of labels as none.
#[doc(hidden)]
pub fn displayed(field: &Field, value: Datum) -> Datum {
    match (field, value) {
        (Field::Invariant(_), Datum::Text(id)) => Datum::Text(id.parse().map_or(id, group_name)),
        (_, Datum::Unknown) if field.is_label() => Datum::Text("(none)".to_owned()),
        (_, value) => value,
    }
}

/// Unknown comes last in either direction.
fn compare(a: &Datum, b: &Datum, descending: bool) -> Ordering {
    let is_reversed = descending && *a != Datum::Unknown && *b != Datum::Unknown;
    if is_reversed { b.cmp(a) } else { a.cmp(b) }
}

impl Snapshot {
    /// The number of matches with each combination of values of some fields.
    pub fn tabulate(
        &self,
        query: &Query,
        fields: &[Field],
        options: &TableOptions,
    ) -> Result<CrossTable> {
        let TableOptions { page, by_count } = options;
        let sort =
            page.sort.as_ref().map(|sort| fields.iter().position(|it| it == sort).ok_or(sort));
        let sort = sort.transpose().map_err(|sort| {
            Error::refused(format!(
                "groups can be sorted by `count` or by a field that makes them, and `{sort}` is not one"
            ))
        })?;
        if let Some(twice) = (0..fields.len()).find(|&at| fields[..at].contains(&fields[at])) {
            return Err(Error::refused(format!("`{}` is given twice", fields[twice])));
        }
        let (in_rows, across) = match fields {
            [] => return Err(Error::refused("a table needs a field")),
            [_] => (fields, None),
            [in_rows @ .., last] => (in_rows, Some(last)),
        };
        let query = &self.engine.arranged_by(query.clone(), fields)?;
        let mut columns = across.map_or(Ok(Vec::new()), |field| self.groups(query, field))?;
        if sort == Some(in_rows.len()) {
            columns.sort_by(|a, b| compare(&a.0, &b.0, page.descending));
        }
        let mut rows = Vec::new();
        self.add_rows(query, in_rows, across.map(|it| (it, &columns[..])), &[], &mut rows)?;

        let sum = |row: &CrossRow| row.count.max(row.cells.iter().sum());
        let sum: u64 = rows.iter().map(sum).sum();
        let may_overlap = query.up_to_equivalence || fields.iter().any(Field::is_label);
        let count = if may_overlap { self.catalogue.count(query)? } else { sum };
        let cause = fields.iter().find(|field| field.is_label());
        let overlap = match (cause, fields) {
            (Some(field), _) | (_, [field]) => crate::wording::overlap(field, sum, count),
            _ => (sum > count).then(|| {
                "The cells overlap: where two duals differ in a field, the pair counts in both."
                    .to_owned()
            }),
        };
        match sort.filter(|&place| place < in_rows.len()) {
            Some(at) => rows.sort_by(|a, b| compare(&a.values[at], &b.values[at], page.descending)),
            None if *by_count && page.descending => rows.sort_by_key(|row| !row.count),
            None if *by_count => rows.sort_by_key(|row| row.count),
            None => {}
        }
        let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
        let (all_rows, limit) = (rows.len(), page.limit.map_or(usize::MAX, size));
        let rows = rows.into_iter().skip(size(page.offset)).take(limit).collect();
        let (fields, verdict) = (fields.to_vec(), self.verdict(query)?);
        Ok(CrossTable { fields, rows, columns, count, all_rows, overlap, verdict })
    }

    /// Adds a row for each combination of values of `fields`, after the values `before`.
    fn add_rows(
        &self,
        query: &Query,
        fields: &[Field],
        across: Option<(&Field, &[(Datum, u64)])>,
        before: &[Datum],
        rows: &mut Vec<CrossRow>,
    ) -> Result<()> {
        let Some((field, later)) = fields.split_first() else { return Ok(()) };
        let groups = self.groups(query, field)?;
        for (value, count) in &groups {
            self.engine.control.check()?;
            let values = [before, std::slice::from_ref(value)].concat();
            let mut cells = Vec::new();
            if let Some((last, columns)) = across {
                let narrowed = query.clone().and(self.having(field, value, &groups)?);
                if !later.is_empty() {
                    self.add_rows(&narrowed, later, across, &values, rows)?;
                    continue;
                }
                if (rows.len() + groups.len()).saturating_mul(columns.len()) > MOST_CELLS {
                    let message = format!("the table is past the limit of {MOST_CELLS} cells");
                    return Err(Error::refused(message));
                }
                let found = self.groups(&narrowed, last)?;
                let found: std::collections::BTreeMap<_, _> = found.into_iter().collect();
                cells.extend(columns.iter().map(|(value, _)| found.get(value).unwrap_or(&0)));
            }
            rows.push(CrossRow { values, cells, count: *count });
        }
        Ok(())
    }

    /// The test for one of the `groups` by a field.
    fn having(&self, field: &Field, value: &Datum, groups: &[(Datum, u64)]) -> Result<Expression> {
        if !field.is_label() {
            return Ok(field.having(value));
        }
        let Datum::Text(text) = value.clone() else {
            let others = groups.iter().filter(|(other, _)| other != value);
            let others = others.map(|(other, _)| self.having(field, other, groups));
            return Ok(Expression::any(others.collect::<Result<_>>()?).negated());
        };
        Ok(match field {
            Field::Tag => Expression::Atom(Atom::Tag(text)),
            Field::Name => {
                let quiet = self.engine.clone().on_notice(drop);
                quiet.parse_query(&format!("name = {}", quoted(&text)))?.expression
            }
            _ => Expression::Atom(Atom::Remark(Remark {
                field: field.clone(),
                text,
                is_part: false,
            })),
        })
    }

    /// The count under each value of a field by which `query` is arranged.
    pub(crate) fn groups(&self, query: &Query, field: &Field) -> Result<Vec<(Datum, u64)>> {
        let mut groups = self.catalogue.group_by(query, field)?;
        if *field == Field::Name {
            self.engine.split_shadowed_names(&self.catalogue, query, &mut groups)?;
        }
        Ok(groups)
    }
}
