//! The idempotent power of an element, and its neighbours.

use crate::{Element, Semigroup};

const UNKNOWN: u32 = u32::MAX;

/// x^ω and x^(ω-1), computed on demand. One walk along the powers of x settles them all.
#[derive(Clone, Debug)]
pub struct OmegaPowers<'a> {
    semigroup: &'a Semigroup,
    /// Both powers of each element. Empty until first use.
    known: Vec<[Element; 2]>,
    /// Where each element lies on the current walk.
    position: Vec<u32>,
}

impl<'a> OmegaPowers<'a> {
    /// Computes nothing yet.
    pub fn new(semigroup: &'a Semigroup) -> Self {
        OmegaPowers { semigroup, known: Vec::new(), position: Vec::new() }
    }

    /// x^ω, the only idempotent power of x.
    #[inline]
    pub fn omega(&mut self, x: Element) -> Element {
        self.both(x)[0]
    }

    /// x^(ω-1), the inverse of x^ω·x in the group that the large powers of x form.
    #[inline]
    pub fn omega_minus_one(&mut self, x: Element) -> Element {
        self.both(x)[1]
    }

    /// The least i ≥ 1 and p ≥ 1 with x^i = x^(i+p). It takes i + p products.
    pub fn index_and_period(&mut self, x: Element) -> (usize, usize) {
        if self.known.is_empty() {
            self.known = vec![[UNKNOWN; 2]; self.semigroup.order()];
            self.position = vec![UNKNOWN; self.semigroup.order()];
        }
        let (mut powers, mut power) = (Vec::new(), x);
        while self.position[power as usize] == UNKNOWN {
            self.position[power as usize] = powers.len() as u32;
            powers.push(power);
            power = self.semigroup.product(x, power);
        }
        let index = self.position[power as usize] as usize + 1;
        let period = powers.len() + 1 - index;
        let omega = index.next_multiple_of(period);
        let in_cycle = |exponent: usize| powers[index - 1 + (exponent - index) % period];
        for (exponent, &power) in (1..).zip(&powers) {
            self.known[power as usize] =
                [in_cycle(omega), in_cycle(omega + period - exponent % period)];
            self.position[power as usize] = UNKNOWN;
        }
        (index, period)
    }

    #[inline]
    fn both(&mut self, x: Element) -> [Element; 2] {
        if self.known.get(x as usize).is_none_or(|known| known[0] == UNKNOWN) {
            self.index_and_period(x);
        }
        self.known[x as usize]
    }
}
