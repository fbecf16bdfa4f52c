//! Elements of finite fields, as GAP writes them: zero, or a power of the primitive root `Z(q)`.

use std::fmt;

use semicat_core::description::{Generators, Matrix};
use semicat_core::universe::FiniteField;

use super::term::Term;
use crate::error::{Result, refuse};

/// Past this order GAP writes a field's elements as polynomials.
pub(super) const LARGEST: i64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Scalar {
    pub order: u32,
    /// `None` for zero.
    pub logarithm: Option<u32>,
}

/// The p and d of an order p^d.
fn split(order: i64) -> Option<(u32, u32)> {
    let order = u32::try_from(order).ok().filter(|_| (2..=LARGEST).contains(&order))?;
    let prime = (2..=order.isqrt()).find(|divisor| order % divisor == 0).unwrap_or(order);
    let degree = order.ilog(prime);
    (prime.pow(degree) == order).then_some((prime, degree))
}

impl Scalar {
    /// `Z(order)`, if there is such a field.
    pub fn root(order: i64) -> Option<Scalar> {
        split(order)?;
        Some(Scalar { order: order as u32, logarithm: Some(u32::from(order > 2)) })
    }

    pub fn zero(self) -> Scalar {
        Scalar { logarithm: None, ..self }
    }

    pub fn power(self, exponent: i64) -> Option<Scalar> {
        let units = i64::from(self.order) - 1;
        let logarithm = i64::from(self.logarithm?) * exponent.rem_euclid(units) % units;
        Some(Scalar { logarithm: Some(logarithm as u32), ..self })
    }

    pub fn times(self, other: Scalar) -> Option<Scalar> {
        let sum = self.logarithm.zip(other.logarithm).map(|(a, b)| (a + b) % (self.order - 1));
        (self.order == other.order).then_some(Scalar { logarithm: sum, ..self })
    }

    pub fn negated(self) -> Scalar {
        let half = if self.order.is_multiple_of(2) { 0 } else { self.order / 2 };
        Scalar { logarithm: self.logarithm.map(|power| (power + half) % (self.order - 1)), ..self }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.logarithm {
            Some(power) => write!(f, "Z({})^{power}", self.order),
            None => write!(f, "0*Z({})", self.order),
        }
    }
}

/// The smallest field that holds the entries met so far.
#[derive(Default)]
pub(super) struct Field {
    prime: Option<u32>,
    degree: u32,
}

impl Field {
    /// Returns the degree of the field of this order.
    fn meet(&mut self, order: i64) -> Result<u32> {
        let Some((prime, degree)) = split(order) else { refuse!("there is no field GF({order})") };
        if *self.prime.get_or_insert(prime) != prime {
            refuse!("the fields have different characteristics");
        }
        self.degree = self.degree.max(1);
        Ok(degree)
    }

    pub fn include_characteristic_of(&mut self, order: i64) -> Result<()> {
        self.meet(order).map(drop)
    }

    pub fn include(&mut self, entry: &Term) -> Result<()> {
        let Term::Scalar(scalar) = entry else { return entry.integer().map(drop) };
        let own = self.meet(scalar.order.into())?;
        let step = self.degree;
        self.degree = (1..=own).map(|k| k * step).find(|degree| degree % own == 0).unwrap_or(step);
        self.order().map(drop)
    }

    fn order(&self) -> Result<u32> {
        match self.prime.and_then(|prime| prime.checked_pow(self.degree)) {
            Some(order) if i64::from(order) <= LARGEST => Ok(order),
            _ => refuse!("the entries lie in no field of at most {LARGEST} elements"),
        }
    }

    /// Matrices whose entries have all been [included](Self::include).
    pub fn matrices(&self, all: &[Matrix<Term>]) -> Result<Generators> {
        let (order, prime) = (self.order()?, i64::from(self.prime.unwrap_or(2)));
        let field = FiniteField::new(order)?;
        let value = |entry: &Term| match *entry {
            // The root of a subfield is the least power of the field's root that lies in it.
            Term::Scalar(Scalar { order: own, logarithm: Some(power) }) => {
                i64::from(field.power((power * ((order - 1) / (own - 1))).into()))
            }
            Term::Integer(number) => number.rem_euclid(prime),
            _ => 0,
        };
        let matrix =
            |rows: &Matrix<Term>| rows.iter().map(|row| row.iter().map(value).collect()).collect();
        let matrices = all.iter().map(matrix).collect();
        Ok(match self.degree {
            1 => Generators::ModularMatrices { modulus: order.into(), matrices },
            _ => Generators::FieldMatrices { order, matrices },
        })
    }
}
