//! Well-known identities, which often tell two varieties apart at once.

use super::Membership;
use crate::elements::OmegaPowers;
use crate::identities::{Counterexample, Identity};
use crate::{Control, Error, Result, Structure};

/// N stands for an exponent that makes every element of B idempotent, and M for N + 1.
const LAWS: [&str; 16] = [
    "x^N y^N = y^N x^N",
    "(xy)^N x = (xy)^N",
    "y (xy)^N = (xy)^N",
    "(xy)^N = (yx)^N",
    "x^N y = y x^N",
    "x^N y x^N = x^N",
    "(x^N y^N)^2 = x^N y^N",
    "(x^N y^N)^N = (y^N x^N)^N",
    "(x^N y^N)^N x^N = (x^N y^N)^N",
    "y^N (x^N y^N)^N = (x^N y^N)^N",
    "(x^N y^N)^M = (x^N y^N)^N",
    "(xy)^N (yx)^N (xy)^N = (xy)^N",
    "((xy)^N (yx)^N (xy)^N)^N = (xy)^N",
    "(x^N y x^N)^N = x^N",
    "(x^N y x^N)^M = x^N y x^N",
    "(x^N y x^N)^2 = x^N y x^N",
];

/// The least i and p for which x^i = x^(i+p) holds, unless p is too large to write as an exponent.
fn index_and_period(b: &Structure, control: &Control) -> Result<Option<(usize, usize)>> {
    let (b, mut pacer) = (b.semigroup(), control.pacer());
    let (mut powers, mut index, mut period) = (OmegaPowers::new(b), 1, 1);
    for &x in b.shortlex() {
        let (own_index, own_period) = powers.index_and_period(x);
        pacer.step(16 * (own_index + own_period))?;
        index = own_index.max(index);
        let mut multiples = (1..=own_period).map(|times| period as u64 * times as u64);
        match multiples.find(|it| it.is_multiple_of(own_period as u64)) {
            Some(least) if least < 1 << 30 => period = least as usize,
            _ => return Ok(None),
        }
        // The rest are its powers.
        if own_index + own_period > b.order() {
            break;
        }
    }
    Ok(Some((index, period)))
}

/// Tries the least identity of B in one variable.
pub(super) fn by_powers(
    a: &Structure,
    b: &Structure,
    control: &Control,
) -> Result<Option<Membership>> {
    let Some((index, period)) = index_and_period(b, control)? else { return Ok(None) };
    separating(&format!("x^{index} = x^{}", index + period), a, b, control)
}

/// Tries those in two variables, each in O(|A|² + |B|²) at worst.
pub(super) fn by_laws(
    a: &Structure,
    b: &Structure,
    control: &Control,
) -> Result<Option<Membership>> {
    let Some((index, period)) = index_and_period(b, control)? else { return Ok(None) };
    let omega = index.next_multiple_of(period);
    let written =
        |law: &&str| law.replace('N', &omega.to_string()).replace('M', &(omega + 1).to_string());
    LAWS.iter().map(written).find_map(|law| separating(&law, a, b, control).transpose()).transpose()
}

/// The answer, if the identity fails in A and holds in B.
fn separating(
    law: &str,
    a: &Structure,
    b: &Structure,
    control: &Control,
) -> Result<Option<Membership>> {
    let identity = Box::new(parse(law)?);
    Ok(match identity.counterexample(a, control)? {
        Some(Counterexample::Values { assignment, left, right, .. })
            if identity.counterexample(b, control)?.is_none() =>
        {
            Some(Membership::Outside { identity, assignment, sides: [left, right] })
        }
        _ => None,
    })
}

pub(super) fn parse(text: &str) -> Result<Identity> {
    Identity::parse(text).map_err(|error| {
        Error::TooLarge(format!("an identity cannot be tested: {}", error.message))
    })
}
