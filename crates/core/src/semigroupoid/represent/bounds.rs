//! Numbers of states below which no faithful representation exists.

use std::collections::BTreeMap;

use crate::elements::OmegaPowers;
use crate::green::{DOrder, Green};
use crate::{Control, Element, Kind, Structure};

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
    let Ok(d_order) = semigroup.d_order(control) else { return by_count };
    let green = semigroup.green();
    let is_abelian_group = green.h_count() == 1 && semigroup.is_commutative();
    let sample = if is_abelian_group { order } else { 4096 };

    let known = by_count.max(longest_chain(structure, d_order)).max(by_zero_bands(green));
    // One element needs a cycle for each prime power in its period, and a path for its index.
    let (mut powers, mut periods, mut bound) = (OmegaPowers::new(semigroup), Vec::new(), known);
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

/// The most regular D-classes in a chain. Their idempotents have images of different sizes.
fn longest_chain(structure: &Structure, order: &DOrder) -> usize {
    let green = structure.semigroup().green();
    let mut lengths = vec![0; green.d_classes().len()];
    for &d in order.top_down().iter().rev() {
        let class = &green.d_classes()[d as usize];
        let counts = class.is_regular() && structure.elements().contains(&class.representative);
        let below = order.steps(d).iter().map(|&lower| lengths[lower as usize]).max();
        lengths[d as usize] = below.unwrap_or(0) + usize::from(counts);
    }
    lengths.into_iter().max().unwrap_or(0)
}

/// The idempotents of an L-class share an image, and map the other states into it as the elements
/// of a null semigroup do. Those of an R-class share a kernel, and each picks a state in each class.
fn by_zero_bands(green: &Green) -> usize {
    let most = |class_of: fn(&Green, Element) -> u32| {
        let mut classes: Vec<u32> =
            green.idempotents().iter().map(|&e| class_of(green, e)).collect();
        classes.sort_unstable();
        classes.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(1)
    };
    // The greatest product of parts that sum to n.
    let transversals = |n: usize| match n {
        0..=4 => n,
        _ => 3usize.pow((n as u32 - 2) / 3) * ((n - 2) % 3 + 2),
    };
    let in_a_row = most(Green::r_class);
    null_degree(most(Green::l_class)).max((1..).find(|&n| transversals(n) >= in_a_row).unwrap_or(1))
}

/// The sum of the orders of the primary cyclic factors, from all element orders.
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
