//! The `presentation` key.

use std::cell::RefCell;

use semicat_core::{Description, Word};
use serde_json::Value;

use super::read::letters;
use super::value::{Object, boolean, expected, items, list, text};
use crate::Record;
use crate::error::{Result, quoted, refuse};
use crate::presentation::Words;

/// `monoid` is what the enclosing object says. If nothing is said, a 1 makes it a monoid.
pub(super) fn read(value: &Value, monoid: Option<bool>, line: u64) -> Result<Record> {
    let object = Object::with_keys(value, &["generators", "relations", "monoid"])?;
    let words = RefCell::new(Words::over(object.field("generators", letters)?));
    let letter = |name: &Value| {
        let name = if name.is_number() { name.to_string() } else { text(name)? };
        match words.borrow_mut().letter(&name) {
            Some(word) => Ok(word),
            None => refuse!("{} is not one of the letters", quoted(&name)),
        }
    };
    let side = |side: &Value| match side {
        Value::String(spelt) => words.borrow_mut().word(spelt),
        Value::Number(_) => letter(side),
        _ => Ok(list(side, "letter", letter)?.concat()),
    };
    let relation = |relation: &Value| -> Result<Vec<(Word, Word)>> {
        match relation {
            Value::String(chain) => words.borrow_mut().chain(chain),
            _ => match items(relation)? {
                [left, right] => Ok(vec![(side(left)?, side(right)?)]),
                _ => Err(expected("a pair", relation)),
            },
        }
    };
    let relations = object.field("relations", |relations| list(relations, "relation", relation))?;
    let mut words = words.into_inner();
    let monoid = monoid.max(object.optional("monoid", boolean)?).unwrap_or(words.has_one);
    let warnings = std::mem::take(&mut words.warnings);
    let description = Description::Presentation(words.present(relations.concat(), monoid));
    Ok(Record { warnings, ..Record::new(description, line) })
}
