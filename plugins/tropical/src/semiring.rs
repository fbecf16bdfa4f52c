//! The semirings, and their entries as users write them.

use semicat_plugin::{Error, Json, Result};

/// The greatest magnitude of a finite entry. The slack in an `i64` lets sums be taken unchecked.
pub const LIMIT: i64 = 1 << 60;

/// The zero of a tropical semiring. A sum that involves it is below every sum of finite entries.
pub const INFINITE: i64 = -4 * LIMIT;

/// Min-plus entries are held negated, which makes them max-plus entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semiring {
    MaxPlus {
        threshold: Option<i64>,
    },
    MinPlus {
        threshold: Option<i64>,
    },
    /// Max-plus matrices up to adding a constant, held with 0 as their largest entry.
    Projective,
    /// The natural numbers with threshold = threshold + period.
    Natural {
        threshold: i64,
        period: i64,
    },
}

pub fn overflow() -> Error {
    Error::overflow("an entry passed ±2^60, the limit of this plugin")
}

impl Semiring {
    pub fn from_parameters(parameters: &Json) -> Result<Semiring> {
        let number = |key: &str, least: i64| {
            let number = parameters.require(key)?.integer(least..=LIMIT / 2);
            number.map_err(|error| Error::invalid(format!("\"{key}\": {error}")))
        };
        let threshold = || match parameters.get("threshold") {
            None | Some(Json::Null) => Ok(None),
            Some(_) => number("threshold", 0).map(Some),
        };
        let name = parameters.get("semiring").and_then(|name| name.text().ok());
        let (semiring, keys): (_, &[&str]) = match name {
            Some("max-plus") => (Self::MaxPlus { threshold: threshold()? }, &["threshold"]),
            Some("min-plus") => (Self::MinPlus { threshold: threshold()? }, &["threshold"]),
            Some("projective-max-plus") => (Self::Projective, &[]),
            Some("natural") => (
                Self::Natural { threshold: number("threshold", 0)?, period: number("period", 1)? },
                &["threshold", "period"],
            ),
            _ => {
                return Err(Error::invalid(
                    "\"semiring\" must be \"max-plus\", \"min-plus\", \"projective-max-plus\" or \
                     \"natural\"",
                ));
            }
        };
        parameters.allow_only(&[&["semiring"], keys].concat()).map(|()| semiring)
    }

    /// What the zero is called, if it is infinite.
    fn infinity(self) -> Option<[&'static str; 2]> {
        match self {
            Self::MaxPlus { .. } | Self::Projective => Some(["-inf", "-infinity"]),
            Self::MinPlus { .. } => Some(["inf", "infinity"]),
            Self::Natural { .. } => None,
        }
    }

    fn sign(self) -> i64 {
        if matches!(self, Self::MinPlus { .. }) { -1 } else { 1 }
    }

    /// The largest finite entry, if the semiring is finite. The least is then 0.
    pub fn largest(self) -> Option<i64> {
        match self {
            Self::MaxPlus { threshold } | Self::MinPlus { threshold } => threshold,
            Self::Projective => None,
            Self::Natural { threshold, period } => Some(threshold + period - 1),
        }
    }

    pub fn zero_and_one(self) -> (i64, i64) {
        match self {
            Self::Natural { .. } => (0, i64::from(self.largest() != Some(0))),
            _ => (INFINITE, 0),
        }
    }

    pub fn read(self, entry: &Json) -> Result<i64> {
        let range = self.largest().map_or(-LIMIT..=LIMIT, |largest| 0..=largest);
        match (entry, self.infinity(), entry.integer(range)) {
            (_, _, Ok(number)) => Ok(self.sign() * number),
            (Json::Text(text), Some(names), _) if names.contains(&text.as_str()) => Ok(INFINITE),
            (Json::Integer(_), ..) if self.largest().is_none() => Err(overflow()),
            (_, Some([name, _]), _) if self.largest().is_none() => {
                Err(Error::invalid(format!("{entry} is not an integer, or \"{name}\"")))
            }
            (_, Some([name, _]), Err(error)) => {
                Err(Error::invalid(format!("{error}, or \"{name}\"")))
            }
            (_, None, error) => error,
        }
    }

    pub fn write(self, entry: i64) -> Json {
        match self.infinity() {
            Some([name, _]) if entry == INFINITE => name.into(),
            _ => (self.sign() * entry).into(),
        }
    }
}
