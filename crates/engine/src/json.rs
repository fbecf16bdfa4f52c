//! How values that have no `Serialize` of their own appear in results, for `serialize_with`.

use std::fmt::Display;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::{Datum, Element};

/// As its printed form: an ID, a kind, a plan.
pub fn text<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

pub fn optional_text<S: Serializer>(
    value: &Option<impl Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

/// As text, even if it is not valid UTF-8.
pub fn path<S: Serializer>(path: &std::path::Path, serializer: S) -> Result<S::Ok, S::Error> {
    text(&path.display(), serializer)
}

pub fn datum<S: Serializer>(value: &Datum, serializer: S) -> Result<S::Ok, S::Error> {
    value.to_json().serialize(serializer)
}

/// As a number up to 2^53, and past that as a string of digits.
pub fn big<S: Serializer>(value: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    datum(&Datum::Number(value.clone().into()), serializer)
}

/// JSON counts elements from 1.
pub fn one_based<S: Serializer>(elements: &[Element], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(elements.iter().map(|&x| u64::from(x) + 1))
}
