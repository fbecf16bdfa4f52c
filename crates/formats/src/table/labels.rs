//! The names of a table's elements, and the table that they spell.

use std::collections::{HashMap, HashSet};

use semicat_core::{Description, Element, Table};

use super::cells::{is_mark, is_undefined};
use super::row::Row;
use crate::error::{Result, quoted, refuse};
use crate::numbers::{checked, isomorphic, undefined_hint, whole_number};
use crate::record::Draft;
use crate::{Error, Options, Record};

/// What people call an identity.
pub(super) const IDENTITIES: [&str; 8] = ["1", "e", "E", "id", "Id", "I", "ε", "ϵ"];

/// Distinct labels, each standing for the element at its position.
pub(super) struct Labels<'a> {
    names: Vec<&'a str>,
    exact: HashMap<&'a str, Element>,
    /// By number, or without case and spaces. `None` where that does not tell two labels apart.
    loose: HashMap<String, Option<Element>>,
}

fn loosened(label: &str) -> String {
    whole_number(label)
        .map_or_else(|| label.to_lowercase().replace(' ', ""), |number| number.to_string())
}

impl<'a> Labels<'a> {
    /// `None` if there are no names, or one is repeated or is a mark for no product.
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Option<Labels<'a>> {
        Labels::distinct(names).filter(|labels| !labels.names.iter().any(|name| is_mark(name)))
    }

    /// As [`new`](Self::new), for what is surely a header: there even `-` is a label.
    pub fn distinct(names: impl IntoIterator<Item = &'a str>) -> Option<Labels<'a>> {
        let (mut exact, mut in_order) = (HashMap::new(), Vec::new());
        for (element, name) in (0..).zip(names) {
            if exact.insert(name, element).is_some() {
                return None;
            }
            in_order.push(name);
        }
        let mut loose = HashMap::new();
        for (element, name) in (0..).zip(&in_order) {
            loose
                .entry(loosened(name))
                .and_modify(|shared| *shared = None)
                .or_insert(Some(element));
        }
        (!in_order.is_empty()).then_some(Labels { names: in_order, exact, loose })
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn names(&self) -> &[&'a str] {
        &self.names
    }

    pub fn get(&self, cell: &str) -> Option<Element> {
        self.exact.get(cell).copied().or_else(|| *self.loose.get(&loosened(cell))?)
    }

    /// The first label, if they are consecutive numbers.
    pub fn counted_from(&self) -> Option<i64> {
        let first = whole_number(self.names[0]).filter(|first| (0..=2).contains(first))?;
        (first..)
            .zip(&self.names)
            .all(|(number, name)| whole_number(name) == Some(number))
            .then_some(first)
    }

    /// The table whose row for each element is the one paired with it, read in `columns`.
    pub fn table(
        &self,
        rows: &[(Element, &Row)],
        columns: &[usize],
        options: &Options,
    ) -> Result<Table> {
        let order = self.len();
        Table::check_order(order)?;
        let is_order = |cell: &str| {
            options.undefined.as_deref() == Some("n") && whole_number(cell) == Some(order as i64)
        };
        let mut read = vec![Vec::new(); order];
        for &(element, row) in rows {
            let entry = |&column: &usize| match (self.get(row.cell(column)), row.cell(column)) {
                (Some(product), _) => Ok(product as u16),
                (None, cell) if is_undefined(cell, options) || is_order(cell) => {
                    Ok(Table::UNDEFINED)
                }
                (None, cell) => Err(self.stranger(cell).at(row.line)),
            };
            read[element as usize] = columns.iter().map(entry).collect::<Result<_>>()?;
        }
        Ok(Table::new(order, read.concat())?)
    }

    fn stranger(&self, cell: &str) -> Error {
        let all = quoted(&self.names[..self.len().min(40)].join(" "));
        Error::new(format!(
            "{} is not one of the elements {all}{}",
            quoted(cell),
            undefined_hint(cell)
        ))
    }

    pub fn draft(&self, table: Table, line: u64) -> Result<Draft> {
        let mut record = Record::new(Description::Table(table), line);
        match self.counted_from() {
            Some(base @ (0 | 1)) => record.base = base as u8,
            _ => record.labels = Some(self.names.iter().map(|&name| name.to_owned()).collect()),
        }
        record.into_draft()
    }
}

/// Each row with the element at its own position.
pub(super) fn in_order(rows: &[Row]) -> Vec<(Element, &Row)> {
    (0..).zip(rows).collect()
}

/// A letter's place in `a` to `z` and then `A` to `Z`, if it is among the first `order`. With no
/// need for both cases, capitals start again at 0.
pub(super) fn alphabet_position(letter: char, order: usize) -> Option<usize> {
    let position = match letter {
        'a'..='z' => letter as usize - 'a' as usize,
        'A'..='Z' => letter as usize - 'A' as usize + if order > 26 { 26 } else { 0 },
        _ => return None,
    };
    (position < order).then_some(position)
}

/// The first `count` letters of an alphabet that holds all of `letters`.
fn alphabet(letters: &HashSet<&str>, count: usize) -> Option<Vec<String>> {
    let alphabets = [
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
        "αβγδεζηθικλμνξοπρστυφχψω",
    ];
    let starts = alphabets
        .into_iter()
        .map(|alphabet| alphabet.chars().take(count).map(String::from).collect::<Vec<_>>());
    starts.into_iter().find(|start| {
        start.len() == count
            && letters.iter().all(|letter| start.iter().any(|known| known == letter))
    })
}

/// A square table of labels with no headers. Its elements are those that `--labels` gives, or the
/// first letters of the alphabet, or what can be told from an identity and a zero.
pub(super) fn headless(rows: &[Row], columns: &[usize], options: &Options) -> Result<Draft> {
    let (order, line) = (rows.len(), rows[0].line);
    let read = |names: &[String]| {
        let Some(labels) =
            Labels::new(names.iter().map(String::as_str)).filter(|labels| labels.len() == order)
        else {
            refuse!("--labels must give {order} different labels, one for each row");
        };
        Ok((labels.table(&in_order(rows), columns, options)?, labels.names.join(" ")))
    };
    let draft = |names: &[String], table| {
        Labels::new(names.iter().map(String::as_str)).map(|labels| labels.draft(table, line))
    };
    let cells = rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
    let used: HashSet<&str> = cells.filter(|cell| !is_undefined(cell, options)).collect();
    if let Some(names) = options.labels.clone().or_else(|| alphabet(&used, order))
        && let Some(draft) = draft(&names, read(&names)?.0)
    {
        return draft;
    }
    let mut readings: Vec<(Vec<String>, Table, String)> = Vec::new();
    for names in likely_orders(rows, columns, &used) {
        if let Ok((table, spelt)) = read(&names)
            && acts_as_named(&table, &names)
        {
            readings.push((names, table, spelt));
        }
    }
    let valid: Vec<_> = readings
        .iter()
        .enumerate()
        .filter_map(|(place, (_, table, _))| Some((place, checked(table)?)))
        .collect();
    let agree = valid.iter().skip(1).all(|(_, other)| isomorphic(&valid[0].1, other));
    let chosen = valid.first().map_or(0, |&(place, _)| place);
    if agree
        && let Some((names, table, spelt)) = readings.into_iter().nth(chosen)
        && let Some(draft) = draft(&names, table)
    {
        let warning = format!(
            "no header names the rows, so they were taken to be {} (or give --labels)",
            quoted(&spelt)
        );
        return draft.map(|draft| Draft { warnings: vec![warning], ..draft });
    }
    refuse!(
        "no header says which element each row is; add one, or list them in order with --labels"
    )
}

/// Orders that people use: the identity's row first, or the alphabet with 0 and 1 at its ends.
fn likely_orders(rows: &[Row], columns: &[usize], used: &HashSet<&str>) -> Vec<Vec<String>> {
    let first_row: Vec<String> =
        columns.iter().map(|&column| rows[0].cell(column).to_owned()).collect();
    if first_row.iter().zip(rows).all(|(name, row)| name == row.cell(columns[0]))
        && first_row.len() == used.len()
        && first_row.iter().collect::<HashSet<_>>().len() == used.len()
    {
        return vec![first_row];
    }
    let special: Vec<&str> =
        ["0"].into_iter().chain(IDENTITIES).filter(|name| used.contains(name)).take(2).collect();
    let letters = used.iter().copied().filter(|name| !special.contains(name)).collect();
    let Some(letters) =
        rows.len().checked_sub(special.len()).and_then(|count| alphabet(&letters, count))
    else {
        return Vec::new();
    };
    let mut orders = vec![letters];
    for name in special {
        let ends = |order: &Vec<String>| {
            [0, 1, order.len().saturating_sub(1), order.len()].map(|at| {
                let mut longer = order.clone();
                longer.insert(at.min(order.len()), name.to_owned());
                longer
            })
        };
        orders = orders.iter().flat_map(ends).collect();
    }
    orders.sort();
    orders.dedup();
    orders
}

/// Whether `0` is a zero and `1` an identity. A table that starts with its identity may call any
/// element anything.
fn acts_as_named(table: &Table, names: &[String]) -> bool {
    let elements = || 0..table.order() as Element;
    let is_identity =
        |e| elements().all(|x| table.get(e, x) == Some(x) && table.get(x, e) == Some(x));
    let is_zero = |z| elements().all(|x| table.get(z, x) == Some(z) && table.get(x, z) == Some(z));
    is_identity(0) && names[0] != "0"
        || elements().zip(names).all(|(x, name)| match name.as_str() {
            "0" => is_zero(x),
            name => !IDENTITIES.contains(&name) || is_identity(x),
        })
}
