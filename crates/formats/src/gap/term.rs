//! GAP's values. A semigroup or an element is mostly held as the call that makes it.

use std::fmt;
use std::sync::Arc;

use super::field::Scalar;
use super::presented::{Presented, Spelt};
use crate::Error;
use crate::error::{Result, quoted};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Integer(i64),
    /// A name with no known value, such as `true`, `-infinity` or `IsBooleanMat`.
    Name(String),
    Text(String),
    List(Vec<Term>),
    /// A gap in a list.
    Hole,
    /// A permutation, or a partial one as the prompt shows it.
    Orbits(Vec<Orbit>),
    /// A function and its arguments. `*` is a product of elements, `/` a Rees quotient, and `.` a
    /// generator of a free band.
    Call(Box<(String, Vec<Term>)>),
    Record(Vec<(String, Term)>),
    /// An element of a finite field.
    Scalar(Scalar),
    /// A free semigroup, monoid or group, or its quotient by relations.
    Presented(Arc<Presented>),
    /// An element of one.
    Word(Box<Spelt>),
    /// What the prompt shows between angle brackets in place of a value.
    Summary(String),
    /// A value that only running code could give, and the reason.
    Unknown(String),
}

/// Each point maps to the next. The last maps to the first in a cycle, and nowhere in a chain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Orbit {
    pub points: Vec<i64>,
    pub is_cycle: bool,
}

/// GAP prints many semigroups as summaries or in terms of unnamed parents, but these two always
/// give text that is read.
const ADVICE: &str = "give what Print shows for MultiplicationTable(S), or for \
    GeneratorsOfSemigroup(AsSemigroup(IsTransformationSemigroup, S))";

const FUNCTION: &str = "a function is defined";

impl Term {
    pub fn function() -> Term {
        Term::Unknown(FUNCTION.to_owned())
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Term::Unknown(reason) if reason == FUNCTION)
    }

    pub fn call(name: &str, arguments: Vec<Term>) -> Term {
        Term::Call(Box::new((name.to_owned(), arguments)))
    }

    pub fn cycle(points: impl IntoIterator<Item = i64>) -> Term {
        let mut points = Vec::from_iter(points);
        points.truncate(if points.len() == 1 { 0 } else { usize::MAX });
        Term::Orbits(vec![Orbit { points, is_cycle: true }])
    }

    pub fn integers(values: impl IntoIterator<Item = i64>) -> Term {
        Term::List(values.into_iter().map(Term::Integer).collect())
    }

    /// The function and its arguments. A final `NC` only tells GAP to skip its checks.
    pub fn as_call(&self) -> Option<(&str, &[Term])> {
        let Term::Call(call) = self else { return None };
        Some((call.0.strip_suffix("NC").unwrap_or(&call.0), &call.1))
    }

    pub fn is_name(&self, wanted: &str) -> bool {
        matches!(self, Term::Name(name) if name == wanted)
    }

    pub fn field(&self, wanted: &str) -> Option<&Term> {
        let Term::Record(fields) = self else { return None };
        fields.iter().find(|(name, _)| name == wanted).map(|(_, value)| value)
    }

    pub fn integer(&self) -> Result<i64> {
        match self {
            Term::Integer(value) => Ok(*value),
            _ => Err(self.is_not("an integer")),
        }
    }

    pub fn items(&self) -> Result<&[Term]> {
        match self {
            Term::List(items) => Ok(items),
            _ => Err(self.is_not("a list")),
        }
    }

    pub fn each<T>(&self, read: impl FnMut(&Term) -> Result<T>) -> Result<Vec<T>> {
        self.items()?.iter().map(read).collect()
    }

    /// The error for finding this where `wanted` should be.
    pub fn is_not(&self, wanted: &str) -> Error {
        Error::new(match self {
            Term::Summary(text) => {
                format!("{} is only a summary; {ADVICE}", quoted(&format!("<{text}>")))
            }
            Term::Unknown(reason) => {
                format!("{reason}, and code is never run; {ADVICE}")
            }
            Term::Call(call) => format!(
                "expected {wanted}, found a call to {}; code is never run, so {ADVICE}",
                quoted(&call.0)
            ),
            _ => format!("expected {wanted}, found {}", quoted(&self.to_string())),
        })
    }

    /// The number of values in it, and the depth to which they nest.
    pub fn size(&self) -> (usize, usize) {
        let join = |(values, depth): (usize, usize), term: &Term| {
            let inner = term.size();
            (values + inner.0, depth.max(inner.1 + 1))
        };
        match self {
            Term::List(items) => items.iter().fold((1, 1), join),
            Term::Call(call) => call.1.iter().fold((1 + call.0.len() / 32, 1), join),
            Term::Record(fields) => {
                let names: usize = fields.iter().map(|(name, _)| name.len() / 32).sum();
                fields.iter().map(|(_, value)| value).fold((1 + names, 1), join)
            }
            Term::Orbits(orbits) => (orbits.iter().map(|orbit| 1 + orbit.points.len()).sum(), 0),
            Term::Name(text) | Term::Text(text) | Term::Summary(text) | Term::Unknown(text) => {
                (1 + text.len() / 32, 0)
            }
            Term::Presented(parent) => (1 + parent.size, 0),
            Term::Word(word) => (1 + word.parent.size + word.letters.len() / 8, 0),
            Term::Integer(_) | Term::Scalar(_) | Term::Hole => (1, 0),
        }
    }
}

fn separated<T>(
    f: &mut fmt::Formatter<'_>,
    items: &[T],
    separator: &str,
    write: impl Fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    items.iter().enumerate().try_for_each(|(place, item)| {
        f.write_str(if place > 0 { separator } else { "" })?;
        write(item, f)
    })
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Integer(value) => write!(f, "{value}"),
            Term::Name(name) => f.write_str(name),
            Term::Text(text) => f.write_str(&super::string_literal(text)),
            Term::Hole => Ok(()),
            Term::Summary(text) | Term::Unknown(text) => write!(f, "<{text}>"),
            Term::List(items) => {
                f.write_str("[ ")?;
                separated(f, items, ", ", Term::fmt)?;
                f.write_str(" ]")
            }
            Term::Scalar(scalar) => scalar.fmt(f),
            Term::Presented(parent) => parent.fmt(f),
            Term::Word(word) => word.fmt(f),
            _ if let Some((".", [band, number])) = self.as_call() => write!(f, "{band}.{number}"),
            Term::Call(call) if ["*", "/"].contains(&call.0.as_str()) => {
                f.write_str("( ")?;
                separated(f, &call.1, &format!(" {} ", call.0), Term::fmt)?;
                f.write_str(" )")
            }
            Term::Call(call) => {
                write!(f, "{}( ", call.0)?;
                separated(f, &call.1, ", ", Term::fmt)?;
                f.write_str(" )")
            }
            Term::Record(fields) => {
                f.write_str("rec( ")?;
                separated(f, fields, ", ", |(name, value), f| write!(f, "{name} := {value}"))?;
                f.write_str(" )")
            }
            Term::Orbits(orbits) => orbits.iter().try_for_each(|orbit| {
                f.write_str(if orbit.is_cycle { "(" } else { "[" })?;
                separated(f, &orbit.points, ",", i64::fmt)?;
                f.write_str(if orbit.is_cycle { ")" } else { "]" })
            }),
        }
    }
}
