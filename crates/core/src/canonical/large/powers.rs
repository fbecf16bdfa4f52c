//! The index, the period and some powers of every element.

use super::products::Products;
use crate::{Control, Element, Result};

/// What the powers of one element x show.
#[derive(Clone, Copy, Default)]
pub(super) struct Power {
    /// The least i for which xⁱ recurs; 0 until it is known.
    pub(super) index: u32,
    /// The least p for which xⁱ⁺ᵖ = xⁱ.
    pub(super) period: u32,
    /// x², and x to the greatest prime that divides the period, or to 3 if that is more.
    pub(super) images: [Element; 2],
    /// The inverse of x, if x lies in a group.
    pub(super) inverse: Element,
}

impl Power {
    /// The number of distinct powers.
    pub(super) fn count(&self) -> u32 {
        self.index + self.period - 1
    }
}

pub(super) struct Powers(Vec<Power>);

impl Powers {
    /// Listing the powers of one element settles all of them, so this takes little more than n
    /// products.
    pub(super) fn new(products: &Products, control: &Control) -> Result<Powers> {
        let mut known = vec![Power::default(); products.order()];
        let mut exponents = vec![0u32; products.order()];
        let (mut list, mut primes) = (Vec::new(), Vec::new());
        for (done, &x) in (0u64..).zip(products.given.shortlex()) {
            if done % 4096 == 0 {
                control.report(super::TASK, done, Some(products.order() as u64))?;
            }
            if known[x as usize].index != 0 {
                continue;
            }
            list.clear();
            let mut power = x;
            while exponents[power as usize] == 0 {
                list.push(power);
                exponents[power as usize] = list.len() as u32;
                power = products.product(x, power);
            }
            let index = exponents[power as usize];
            let period = list.len() as u32 + 1 - index;
            let to_the = |exponent: u64| match exponent.checked_sub(index.into()) {
                Some(past) => list[index as usize - 1 + (past % u64::from(period)) as usize],
                None => list[exponent as usize - 1],
            };
            prime_factors(period, &mut primes);
            for (k, &y) in (1u32..).zip(&list) {
                exponents[y as usize] = 0;
                if known[y as usize].index == 0 {
                    let own_period = period / gcd(period, k);
                    let prime = primes.iter().rfind(|&&prime| own_period.is_multiple_of(prime));
                    let raised = |exponent: u64| to_the(u64::from(k) * exponent);
                    known[y as usize] = Power {
                        index: index.div_ceil(k),
                        period: own_period,
                        images: [raised(2), raised(prime.map_or(3, |&p| p.max(3)).into())],
                        inverse: raised(u64::from(own_period - 1).max(1)),
                    };
                }
            }
        }
        Ok(Powers(known))
    }

    #[inline]
    pub(super) fn of(&self, x: Element) -> &Power {
        &self.0[x as usize]
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Fills `primes` with the distinct prime factors of `number`, in increasing order.
fn prime_factors(mut number: u32, primes: &mut Vec<u32>) {
    primes.clear();
    let mut divisor = 2;
    while number > 1 {
        if !number.is_multiple_of(divisor) {
            divisor += 1;
            continue;
        }
        number /= divisor;
        if primes.last() != Some(&divisor) {
            primes.push(divisor);
        }
    }
}
