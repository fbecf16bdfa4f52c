//! Finite fields, built on Conway polynomials so that they agree with GAP's.

use crate::{Error, Result};

/// The field of q = pᵏ elements.
///
/// Let z be a root of the Conway polynomial of degree k modulo p, which GAP calls `Z(q)`. The
/// element c₀ + c₁z + c₂z² + … is the number c₀ + c₁p + c₂p² + …, from 0 to q − 1.
#[derive(Clone, Debug)]
pub struct FiniteField {
    prime: u32,
    /// z⁰ to z^(q−2).
    powers: Vec<u32>,
    logs: Vec<u32>,
}

impl FiniteField {
    /// The largest order.
    pub const MAX_ORDER: u32 = 1 << 16;

    /// Fails unless `order` is a prime power, and at most [`MAX_ORDER`](Self::MAX_ORDER).
    pub fn new(order: u32) -> Result<FiniteField> {
        if order > Self::MAX_ORDER {
            let most = Self::MAX_ORDER;
            return Err(Error::TooLarge(format!("a field has at most {most} elements here")));
        }
        let prime = (2..=order).find(|&p| order.is_multiple_of(p));
        match prime.map(|prime| (prime, order.ilog(prime))) {
            Some((prime, degree)) if prime.pow(degree) == order => Ok(conway(prime, degree)?.0),
            _ => Err(Error::Invalid(format!(
                "the order of a field is a prime power, and {order} is not"
            ))),
        }
    }

    /// The number of elements.
    pub fn order(&self) -> u32 {
        self.logs.len() as u32
    }

    /// The prime p.
    pub fn characteristic(&self) -> u32 {
        self.prime
    }

    /// z to this power.
    pub fn power(&self, exponent: i64) -> u32 {
        self.powers[exponent.rem_euclid(self.powers.len() as i64) as usize]
    }

    /// The least power of z that `x` is. `None` for 0, and for a number that is no element.
    pub fn log(&self, x: u32) -> Option<u32> {
        self.logs.get(x as usize).copied().filter(|_| x != 0)
    }

    /// The sum of two elements.
    pub fn add(&self, x: u32, y: u32) -> u32 {
        add_multiple(self.prime, x, 1, y)
    }

    /// The product of two elements.
    pub fn multiply(&self, x: u32, y: u32) -> u32 {
        self.log(x).zip(self.log(y)).map_or(0, |(i, j)| self.power(i64::from(i + j)))
    }

    /// The ring in which z^k is `top`, if z generates all that is not 0, so that it is a field.
    fn primitive(prime: u32, degree: u32, top: u32) -> Option<FiniteField> {
        let (order, leading) = (prime.pow(degree), prime.pow(degree - 1));
        let times_z = |x: u32| add_multiple(prime, x % leading * prime, x / leading, top);
        let (mut powers, mut x) = (vec![1], times_z(1));
        while x != 1 && powers.len() < order as usize {
            powers.push(x);
            x = times_z(x);
        }
        (powers.len() + 1 == order as usize).then(|| {
            let mut logs = vec![0; order as usize];
            (0..).zip(&powers).for_each(|(log, &x)| logs[x as usize] = log);
            FiniteField { prime, powers, logs }
        })
    }
}

/// x + cy, digit by digit modulo p.
fn add_multiple(p: u32, mut x: u32, c: u32, mut y: u32) -> u32 {
    if p == 2 {
        return x ^ (c * y);
    }
    let (mut sum, mut place) = (0, 1u32);
    while x > 0 || y > 0 {
        sum += (x % p + c * (y % p)) % p * place;
        (x, y, place) = (x / p, y / p, place.saturating_mul(p));
    }
    sum
}

/// The field, and the value of z^k in it, straight from the definition. Write a monic polynomial
/// as the sum of (−1)^(k−i)·aᵢxⁱ. The Conway polynomial has the least (aₖ₋₁, …, a₀) among the
/// primitive ones whose root has, as its norm in each subfield, a root of that subfield's.
fn conway(p: u32, k: u32) -> Result<(FiniteField, u32)> {
    let divisors = (1..k).filter(|&d| k.is_multiple_of(d));
    let subfields: Vec<(u32, u32)> =
        divisors.map(|d| Ok((d, conway(p, d)?.1))).collect::<Result<_>>()?;
    let digit = |x: u32, i: u32| x / p.pow(i) % p;
    let top_of = |a: u32| -> u32 {
        let signed = |i| if (k - i) % 2 == 1 { digit(a, i) } else { (p - digit(a, i)) % p };
        (0..k).map(|i| signed(i) * p.pow(i)).sum()
    };
    let is_compatible = |field: &FiniteField, &(d, top): &(u32, u32)| {
        let norm = (p.pow(k) - 1) / (p.pow(d) - 1);
        let power = |i: u32| field.power(i64::from(norm) * i64::from(i));
        power(d) == (0..d).fold(0, |sum, i| add_multiple(p, sum, digit(top, i), power(i)))
    };
    // a₀ is the norm in the prime field, which saves trying the other values.
    let has_norm = |a: &u32| subfields.first().map_or(*a != 0, |&(_, root)| a % p == root);
    let mut fields = (0..p.pow(k))
        .filter(has_norm)
        .filter_map(|a| Some((FiniteField::primitive(p, k, top_of(a))?, top_of(a))));
    fields
        .find(|(field, _)| subfields.iter().all(|subfield| is_compatible(field, subfield)))
        .ok_or_else(|| Error::FailedCheck(format!("no Conway polynomial for {p}^{k}")))
}
