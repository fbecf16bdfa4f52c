//! The least i and p with x^(i+p) = x^i throughout. In a semigroupoid, only loops have powers.

use num_bigint::BigUint;

use super::large::{is_sink, product};
use super::{Cost, Definition, Domain, Method};
use crate::{Control, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "index",
        meaning: "the least i ≥ 1 for which every x^i lies in a subgroup",
        dual: "index",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number {
            general: index,
            small: Some(|table| small_powers(table).map(|(index, _)| index).max().unwrap_or(1)),
        },
    },
    Definition {
        name: "period",
        meaning: "the least common multiple of the orders of the elements of subgroups",
        dual: "period",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number {
            general: period,
            small: Some(|table| {
                small_powers(table).fold(1, |all, (_, period)| all * period / gcd(all, period))
            }),
        },
    },
];

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The index and the period of each element that has a square.
fn small_powers(table: &SmallTable) -> impl Iterator<Item = (u64, u64)> {
    (0..table.order() as u8).filter(|&x| table.cell(x, x) != SmallTable::UNDEFINED).map(|x| {
        let (mut exponents, mut power, mut exponent) = ([0u8; 16], x, 1);
        while exponents[usize::from(power & 15)] == 0 {
            exponents[usize::from(power & 15)] = exponent;
            (power, exponent) = (table.cell(power, x), exponent + 1);
        }
        let index = exponents[usize::from(power & 15)];
        (index.into(), (exponent - index).into())
    })
}

/// The powers of x descend through the D-classes until they reach a subgroup. So only elements with
/// a long enough chain below them are tried, and no power of one that was.
fn index(structure: &Structure, control: &Control) -> Result<BigUint> {
    let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
    let (order, green) = (semigroup.d_order(control)?, semigroup.green());
    let mut heights = vec![0; green.d_classes().len()];
    for &d in order.top_down().iter().rev() {
        let below = order.steps(d).iter().map(|&lower| heights[lower as usize]).max();
        heights[d as usize] = 1 + below.unwrap_or(0u32);
    }
    let mut is_group = vec![false; green.h_count()];
    green.idempotents().iter().for_each(|&e| is_group[green.h_class(e) as usize] = true);
    let (mut is_power, mut greatest) = (vec![false; semigroup.order()], 1);
    for &x in semigroup.shortlex() {
        if is_power[x as usize] || heights[green.d_class(x) as usize] <= greatest {
            continue;
        }
        let (mut power, mut exponent) = (x, 1);
        while !is_group[green.h_class(power) as usize] {
            (power, exponent) = (product(semigroup, x, power, &mut pacer)?, exponent + 1);
            is_power[power as usize] = true;
        }
        if !is_sink(structure, power) {
            greatest = greatest.max(exponent);
        }
    }
    Ok(greatest.into())
}

/// The groups in one D-class are isomorphic, so one of each is enough. An element's order divides
/// that of any element of which it is a power.
fn period(structure: &Structure, control: &Control) -> Result<BigUint> {
    let semigroup = structure.semigroup();
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    let (mut is_power, mut period) = (vec![false; semigroup.order()], BigUint::from(1u8));
    for &x in semigroup.shortlex() {
        pacer.step(1)?;
        let Some(&e) = green.idempotents_of(green.d_class(x)).first() else { continue };
        if is_power[x as usize] || green.h_class(x) != green.h_class(e) {
            continue;
        }
        let (mut power, mut order) = (x, 1u64);
        while power != e {
            (power, order) = (product(semigroup, x, power, &mut pacer)?, order + 1);
            is_power[power as usize] = true;
        }
        let remainder = (&period % order).iter_u64_digits().next().unwrap_or(0);
        period *= order / gcd(order, remainder);
    }
    Ok(period)
}
