//! The values of fields, as SQL holds them.

use num_bigint::Sign;
use rusqlite::types::{Value as SqlValue, ValueRef};

use crate::{Datum, DatumType, Error, Result};

/// The width of the length that opens the text of a large number.
const LENGTH_DIGITS: usize = 10;

/// The type that is stored under `name`.
pub(crate) fn type_named(name: &str) -> Result<DatumType> {
    let all = [DatumType::Bool, DatumType::Number, DatumType::Text, DatumType::Json];
    let found = all.into_iter().find(|known| known.name() == name);
    found.ok_or_else(|| Error::Damaged(format!("{name} is not a type")))
}

/// Converts a [`Datum`] to and from SQL, keeping the order of numbers of any size.
pub(crate) trait SqlDatum: Sized {
    fn to_sql(&self) -> Result<SqlValue>;
    fn from_sql(value: ValueRef<'_>, datum_type: DatumType) -> Result<Self>;
}

impl SqlDatum for Datum {
    fn to_sql(&self) -> Result<SqlValue> {
        Ok(match self {
            Datum::Bool(truth) => (*truth).into(),
            Datum::Number(number) => match i64::try_from(number) {
                Ok(exact) => exact.into(),
                Err(_) if number.sign() == Sign::Minus => {
                    return Err(Error::Refused(format!("{number} is below the limit of -2^63")));
                }
                Err(_) => {
                    let digits = number.to_string();
                    format!("{:0LENGTH_DIGITS$}:{digits}", digits.len()).into()
                }
            },
            Datum::Text(text) | Datum::Json(text) => text.clone().into(),
            _ => SqlValue::Null,
        })
    }

    fn from_sql(value: ValueRef<'_>, datum_type: DatumType) -> Result<Datum> {
        let text = || value.as_str().ok();
        let datum = match (value, datum_type) {
            (ValueRef::Null, _) => Some(Datum::Unknown),
            (ValueRef::Integer(bit @ (0 | 1)), DatumType::Bool) => Some(Datum::Bool(bit == 1)),
            (ValueRef::Integer(number), DatumType::Number) => Some(Datum::Number(number.into())),
            (_, DatumType::Bool) => None,
            (_, DatumType::Number) => text()
                .and_then(|text| text.get(LENGTH_DIGITS + 1..)?.parse().ok())
                .map(Datum::Number),
            (_, DatumType::Text) => text().map(|text| Datum::Text(text.to_owned())),
            (_, DatumType::Json) => text().map(|text| Datum::Json(text.to_owned())),
            _ => None,
        };
        datum.ok_or_else(|| {
            Error::Damaged(format!("a {} field holds something else", datum_type.name()))
        })
    }
}
