//! The type and the values of a column of text.

use num_bigint::BigInt;

use crate::{Datum, DatumType};

/// How pandas, R, GAP and this program write "no value". In a column of text, they are text.
const MISSING: [&str; 7] = ["na", "n/a", "nan", "null", "none", "fail", "unknown"];

/// Reading a number takes time quadratic in its length.
const MOST_DIGITS: usize = 10_000;

fn is_missing(cell: &str) -> bool {
    cell.is_empty() || MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The value of a cell, unless it is not of this type.
pub fn value(cell: &str, datum_type: DatumType) -> Option<Datum> {
    let is = |words: [&str; 2]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    match datum_type {
        DatumType::Text if !cell.is_empty() => Some(Datum::Text(cell.to_owned())),
        _ if is_missing(cell) => Some(Datum::Unknown),
        DatumType::Bool if is(["true", "yes"]) => Some(Datum::Bool(true)),
        DatumType::Bool if is(["false", "no"]) => Some(Datum::Bool(false)),
        DatumType::Number => {
            // pandas writes 3.0 for 3 in a column that has gaps.
            let whole = cell.strip_suffix(".0").unwrap_or(cell);
            let digits = whole.strip_prefix('-').unwrap_or(whole);
            // With a leading zero, as in 007, it is more likely a code.
            let is_number = digits.bytes().all(|byte| byte.is_ascii_digit())
                && digits.len() <= MOST_DIGITS
                && (digits == "0" || !digits.starts_with('0'));
            is_number.then(|| whole.parse::<BigInt>().ok().map(Datum::Number))?
        }
        _ => None,
    }
}

/// What the cells of one column have shown so far.
#[derive(Clone, Default)]
pub struct Evidence {
    flags: u64,
    numbers: u64,
    texts: u64,
    /// The first cell that is only text, with its line.
    first_text: Option<(u64, String)>,
    has_fraction: bool,
}

impl Evidence {
    pub fn add(&mut self, line: u64, cell: &str) {
        if is_missing(cell) {
            return;
        }
        if value(cell, DatumType::Bool).is_some() {
            self.flags += 1;
        } else if value(cell, DatumType::Number).is_some() {
            self.numbers += 1;
        } else {
            self.texts += 1;
            self.has_fraction |= cell.contains('.') && cell.parse::<f64>().is_ok();
            self.first_text.get_or_insert_with(|| (line, cell.to_owned()));
        }
    }

    /// The narrowest type that holds every cell.
    pub fn datum_type(&self) -> DatumType {
        match (self.flags, self.numbers, self.texts) {
            (1.., 0, 0) => DatumType::Bool,
            (0, 1.., 0) => DatumType::Number,
            _ => DatumType::Text,
        }
    }

    /// Why the column is text, if it may have been meant as something else.
    pub fn doubt(&self) -> Option<String> {
        match &self.first_text {
            Some((line, cell)) if self.has_fraction || self.flags + self.numbers >= self.texts => {
                let cell: String = cell.chars().take(40).collect();
                Some(format!("`{cell}` on line {line} is neither yes, no nor a whole number"))
            }
            None if self.flags > 0 && self.numbers > 0 => {
                Some("it has both numbers and yes or no".to_owned())
            }
            _ => None,
        }
    }
}
