//! Fields about the zero.

use num_bigint::BigUint;

use super::idempotents::is_inverse;
use super::small::Principal;
use super::{Cost, Definition, Domain, Method};
use crate::elements::zero_element;
use crate::invariants::sets::{at, members};
use crate::{Control, Element, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "zero_semigroup",
        meaning: "all products are equal",
        dual: "zero_semigroup",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: zero_semigroup, small: Some(small_zero_semigroup) },
    },
    Definition {
        name: "zero_group",
        meaning: "is a group with a zero adjoined",
        dual: "zero_group",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: zero_group, small: Some(small_zero_group) },
    },
    Definition {
        name: "adjoined_zero",
        meaning: "has a zero, and the other elements form a subsemigroup",
        dual: "adjoined_zero",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: adjoined_zero, small: Some(small_adjoined_zero) },
    },
    Definition {
        name: "brandt",
        meaning: "is 0-simple and inverse",
        dual: "brandt",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: brandt, small: Some(small_brandt) },
    },
    Definition {
        name: "annihilators",
        meaning: "the number of x with xS = Sx = {0} (0 if there is no zero)",
        dual: "annihilators",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: annihilators, small: Some(small_annihilators) },
    },
];

fn small_zero(table: &SmallTable) -> Option<u8> {
    let n = table.order() as u8;
    // A zero is the product of all elements.
    let zero = (1..n).fold(0, |product, x| table.cell(product, x));
    (0..n).all(|x| table.cell(zero, x) == zero && table.cell(x, zero) == zero).then_some(zero)
}

fn zero_semigroup(structure: &Structure, _: &Control) -> Result<bool> {
    let products = structure.semigroup().right().targets();
    Ok(products.iter().all(|&product| product == products[0]))
}

fn small_zero_semigroup(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    (0..n).all(|x| (0..n).all(|y| table.cell(x, y) == table.cell(0, 0)))
}

fn zero_group(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(structure.semigroup().green_within(control)?.h_count() == 2 && brandt(structure, control)?)
}

fn small_zero_group(table: &SmallTable) -> bool {
    small_brandt(table) && small_adjoined_zero(table)
}

/// The other elements are words in the other generators, so those are the only factors to try.
fn adjoined_zero(structure: &Structure, control: &Control) -> Result<bool> {
    let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
    let Some(zero) = zero_element(semigroup) else { return Ok(false) };
    for x in semigroup.elements().filter(|&x| x != zero) {
        pacer.step(semigroup.generators().len())?;
        let mut products = semigroup.right().row(x).iter().zip(semigroup.generators());
        if products.any(|(&product, &a)| product == zero && a != zero) {
            return Ok(false);
        }
    }
    Ok(semigroup.order() > 1)
}

fn small_adjoined_zero(table: &SmallTable) -> bool {
    let Some(zero) = small_zero(table) else { return false };
    let others = (0..table.order() as u8).filter(|&x| x != zero);
    table.order() > 1 && others.clone().all(|x| others.clone().all(|y| table.cell(x, y) != zero))
}

fn brandt(structure: &Structure, control: &Control) -> Result<bool> {
    let green = structure.semigroup().green_within(control)?;
    let classes = green.d_classes();
    Ok(classes.len() == 2
        && classes[green.minimal_ideal() as usize].order() == 1
        && is_inverse(green))
}

fn small_brandt(table: &SmallTable) -> bool {
    let Some(zero) = small_zero(table).filter(|_| table.order() > 1) else { return false };
    let ideals = Principal::new(table);
    ideals.is_inverse() && {
        let two_sided = ideals.two_sided();
        members(ideals.all & !(1 << zero)).all(|x| at(&two_sided, x) == ideals.all)
    }
}

fn annihilators(structure: &Structure, control: &Control) -> Result<BigUint> {
    let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
    let Some(zero) = zero_element(semigroup) else { return Ok(BigUint::ZERO) };
    let is_zero = |row: &[Element]| row.iter().all(|&product| product == zero);
    let mut count = 0u32;
    for x in semigroup.elements() {
        pacer.step(semigroup.generators().len())?;
        count += u32::from(is_zero(semigroup.right().row(x)) && is_zero(semigroup.left().row(x)));
    }
    Ok(count.into())
}

fn small_annihilators(table: &SmallTable) -> u64 {
    let (n, Some(zero)) = (table.order() as u8, small_zero(table)) else { return 0 };
    let annihilates =
        |&x: &u8| (0..n).all(|y| table.cell(x, y) == zero && table.cell(y, x) == zero);
    (0..n).filter(annihilates).count() as u64
}
