//! The value of a further field.

use std::fmt;

use num_bigint::BigUint;

use crate::invariants::Value;

/// The value of a further field for one structure, or the reason why it has none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldValue {
    /// Yes or no.
    Bool(bool),
    /// A natural number below 2^64.
    Number(u64),
    /// A natural number from 2^64 on.
    Large(Box<BigUint>),
    /// The field has no meaning for this structure.
    DoesNotApply,
    /// There is a value, but the time or the memory allowed did not suffice to find it.
    NotComputed,
}

impl From<BigUint> for FieldValue {
    fn from(number: BigUint) -> FieldValue {
        u64::try_from(&number)
            .map_or_else(|_| FieldValue::Large(Box::new(number)), FieldValue::Number)
    }
}

/// Queries and JSON have one unknown for both reasons.
impl From<FieldValue> for Value {
    fn from(value: FieldValue) -> Value {
        match value {
            FieldValue::Bool(truth) => Value::Bool(truth),
            FieldValue::Number(number) => Value::Number(number.into()),
            FieldValue::Large(number) => Value::Number(*number),
            FieldValue::DoesNotApply | FieldValue::NotComputed => Value::Unknown,
        }
    }
}

impl fmt::Display for FieldValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FieldValue::Bool(truth) => f.write_str(if *truth { "yes" } else { "no" }),
            FieldValue::Number(number) => number.fmt(f),
            FieldValue::Large(number) => number.fmt(f),
            FieldValue::DoesNotApply => f.write_str("does not apply"),
            FieldValue::NotComputed => f.write_str("not computed"),
        }
    }
}
