//! Numbers of states below which no faithful representation exists.

use std::collections::BTreeMap;

use crate::green::Green;
use crate::toolbox::OmegaPowers;
use crate::{Control, Kind, Structure};

/// The prime powers whose product is `number`, each with its prime.
fn prime_powers(mut number: usize) -> Vec<(usize, usize)> {
    let mut factors = Vec::new();
    for divisor in 2..=number.isqrt() {
        let mut power = 1;
        while number.is_multiple_of(divisor) {
            (number, power) = (number / divisor, power * divisor);
        }
        factors.extend((power > 1).then_some((divisor, power)));
    }
    factors.extend((number > 1).then_some((number, number)));
    factors
}

/// The best of several bounds. Those that take long are dropped when `control` runs out of time.
pub(super) fn least_states(structure: &Structure, control: &Control) -> usize {
    let (semigroup, order) = (structure.semigroup(), structure.order());
    let by_count = (1usize..).find(|n| n.saturating_pow(*n as u32) >= order).unwrap_or(1);
    let generators = semigroup.generators();
    let commutative =
        generators.iter().all(|&a| semigroup.right().row(a) == semigroup.left().row(a));
    let is_abelian_group = commutative && Green::new(semigroup).h_count() == 1;
    let sample = if is_abelian_group { order } else { 4096 };

    // One element needs a cycle for each prime power in its period, and a path for its index.
    let (mut powers, mut periods, mut bound) = (OmegaPowers::new(semigroup), Vec::new(), by_count);
    let elements = structure.elements().step_by(order.div_ceil(sample));
    for x in generators.iter().copied().chain(elements) {
        if control.check().is_err() {
            return bound;
        }
        if (x as usize) < order && structure.product(x, x).is_some() {
            let (index, period) = powers.index_and_period(x);
            let cycles: usize = prime_powers(period).iter().map(|&(_, power)| power).sum();
            bound = bound.max(cycles.max(1) + if index > 1 { index } else { 0 });
            if index + period - 1 == order {
                return bound;
            }
            periods.push(period);
        }
    }
    let edges = semigroup.right().targets();
    if is_abelian_group {
        bound.max(abelian_degree(&periods[generators.len()..]))
    } else if structure.kind() == Kind::Semigroup && edges.iter().all(|&x| x == edges[0]) {
        bound.max(null_degree(order))
    } else {
        bound
    }
}

/// The sum of the orders of the primary cyclic factors (Povzner, 1937), from all element orders.
fn abelian_degree(orders: &[usize]) -> usize {
    let mut counts = BTreeMap::new();
    orders.iter().for_each(|&order| *counts.entry(order).or_insert(0usize) += 1);
    let solutions = |exponent: usize| -> usize {
        counts
            .iter()
            .filter(|&(order, _)| exponent.is_multiple_of(*order))
            .map(|(_, count)| count)
            .sum()
    };
    let mut degree = 0;
    for (prime, largest) in prime_powers(orders.len()) {
        for power in (1..=largest.ilog(prime)).map(|exponent| prime.pow(exponent)) {
            let factors_this_large =
                (solutions(power) / solutions(power / prime)).ilog(prime) as usize;
            degree +=
                factors_this_large * if power == prime { power } else { power - power / prime };
        }
    }
    degree
}

/// The largest null subsemigroup of T(n) has the greatest of the tⁿ⁻ᵗ elements (Cameron and others,
/// *Minimum degrees of finite rectangular bands, null semigroups and variants of full
/// transformation semigroups*, 2023).
fn null_degree(order: usize) -> usize {
    (1usize..).find(|&n| (1..=n).any(|t| t.saturating_pow((n - t) as u32) >= order)).unwrap_or(1)
}
