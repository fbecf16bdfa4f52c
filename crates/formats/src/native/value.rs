//! Takes JSON values apart, with errors that say where in them the fault lies.

use semicat_core::spelling;
use serde_json::{Map, Value};

use crate::error::{Result, quoted, refuse};
use crate::{Error, numbers};

#[derive(Clone, Copy)]
pub(super) struct Object<'a>(pub &'a Map<String, Value>);

impl<'a> Object<'a> {
    pub fn new(value: &'a Value) -> Result<Self> {
        value.as_object().map(Object).ok_or_else(|| expected("an object", value))
    }

    pub fn with_keys(value: &'a Value, keys: &[&str]) -> Result<Self> {
        let object = Object::new(value)?;
        object.only(&[keys])?;
        Ok(object)
    }

    pub fn has(self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    pub fn only(self, allowed: &[&[&str]]) -> Result<()> {
        let known = || allowed.iter().copied().flatten().copied();
        let Some(key) = self.0.keys().find(|key| !known().any(|known| known == *key)) else {
            return Ok(());
        };
        match resembling(key, known()) {
            Some(meant) => refuse!("unknown key {}; did you mean `{meant}`?", quoted(key)),
            None => refuse!(
                "unknown key {}; the keys here are {}",
                quoted(key),
                known().collect::<Vec<_>>().join(", ")
            ),
        }
    }

    pub fn optional<T>(
        self,
        key: &str,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        let value = self.0.get(key).filter(|value| !value.is_null());
        value.map(read).transpose().map_err(|error| error.within(format_args!("`{key}`")))
    }

    pub fn field<T>(self, key: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| Error::new(format!("`{key}` is missing")))
    }
}

/// The known word of which `word` is most likely a misspelling.
pub(super) fn resembling<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    spelling::closest(word, known.filter(|meant| spelling::is_slip(word, meant)))
}

pub(super) fn expected(wanted: &str, found: &Value) -> Error {
    Error::new(format!("expected {wanted}, found {}", quoted(&found.to_string())))
}

pub(super) fn text(value: &Value) -> Result<String> {
    value.as_str().map(|text| text.trim().to_owned()).ok_or_else(|| expected("a string", value))
}

pub(super) fn boolean(value: &Value) -> Result<bool> {
    match (value.as_bool(), integer(value)) {
        (Some(truth), _) => Ok(truth),
        (_, Ok(bit @ (0 | 1))) => Ok(bit == 1),
        _ => Err(expected("true, false, 0 or 1", value)),
    }
}

pub(super) fn integer(value: &Value) -> Result<i64> {
    let whole = match value {
        Value::String(digits) => digits.trim().parse().ok(),
        _ => value.as_i64().or_else(|| numbers::whole_float(value.as_f64()?)),
    };
    whole.ok_or_else(|| expected("a whole number of at most 63 bits", value))
}

pub(super) fn natural<T: TryFrom<i64>>(value: &Value) -> Result<T> {
    T::try_from(integer(value)?).map_err(|_| Error::new(format!("{value} is out of range")))
}

/// A number from 1, as a number from 0.
pub(super) fn point(value: &Value) -> Result<u32> {
    natural::<u32>(value)?
        .checked_sub(1)
        .ok_or_else(|| Error::new("found 0, but counting starts at 1"))
}

pub(super) fn items(value: &Value) -> Result<&[Value]> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| expected("a list", value))
}

pub(super) fn list<T>(
    value: &Value,
    noun: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<Vec<T>> {
    let read =
        |(item, place)| read(item).map_err(|error| error.within(format_args!("{noun} {place}")));
    items(value)?.iter().zip(1..).map(read).collect()
}

pub(super) fn pair<T>(value: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<(T, T)> {
    match items(value)? {
        [first, second] => Ok((read(first)?, read(second)?)),
        _ => Err(expected("a pair", value)),
    }
}
