//! The values of fields, and their types.

use std::fmt;

use num_bigint::BigInt;
use semicat_core::invariants::{Value, ValueType};

/// The type of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DatumType {
    /// Yes or no.
    Bool,
    /// An integer.
    Number,
    /// Text.
    Text,
    /// Any JSON value. Queries see it as its text.
    Json,
}

impl DatumType {
    /// The name under which the type is stored and shown.
    pub fn name(self) -> &'static str {
        match self {
            DatumType::Bool => "yes/no",
            DatumType::Number => "number",
            DatumType::Text => "text",
            DatumType::Json => "json",
        }
    }
}

impl From<ValueType> for DatumType {
    fn from(value_type: ValueType) -> DatumType {
        match value_type {
            ValueType::Bool => DatumType::Bool,
            ValueType::Number => DatumType::Number,
            _ => DatumType::Text,
        }
    }
}

/// The value of a field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Datum {
    /// Yes or no.
    Bool(bool),
    /// An integer. The catalogue stores none below -2^63.
    Number(BigInt),
    /// Text.
    Text(String),
    /// JSON text.
    Json(String),
    /// Not computed, or without meaning for this structure.
    Unknown,
}

impl Datum {
    /// The value in JSON, where integers past 2^53 are decimal strings and unknown is `null`.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Datum::Bool(truth) => (*truth).into(),
            Datum::Number(number) => match i64::try_from(number) {
                Ok(exact) if exact.unsigned_abs() <= 1 << 53 => exact.into(),
                _ => number.to_string().into(),
            },
            Datum::Text(text) => text.as_str().into(),
            Datum::Json(text) => {
                serde_json::from_str(text).unwrap_or_else(|_| text.as_str().into())
            }
            Datum::Unknown => serde_json::Value::Null,
        }
    }

    /// The type of the value, unless it is unknown.
    pub fn datum_type(&self) -> Option<DatumType> {
        match self {
            Datum::Bool(_) => Some(DatumType::Bool),
            Datum::Number(_) => Some(DatumType::Number),
            Datum::Text(_) => Some(DatumType::Text),
            Datum::Json(_) => Some(DatumType::Json),
            Datum::Unknown => None,
        }
    }
}

impl From<Value> for Datum {
    fn from(value: Value) -> Datum {
        match value {
            Value::Bool(truth) => Datum::Bool(truth),
            Value::Number(number) => Datum::Number(number.into()),
            Value::Id(id) => Datum::Text(id.to_string()),
            _ => Datum::Unknown,
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Bool(truth) => f.write_str(if *truth { "yes" } else { "no" }),
            Datum::Number(number) => number.fmt(f),
            Datum::Text(text) | Datum::Json(text) => f.write_str(text),
            Datum::Unknown => f.write_str("unknown"),
        }
    }
}
