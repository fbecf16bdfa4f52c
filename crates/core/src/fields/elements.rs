//! Fields that count elements of some kind.

use num_bigint::BigUint;

use super::{Cost, Definition, Domain, Method};
use crate::elements::identity_element;
use crate::{Control, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "units",
        meaning: "the order of the group of units (0 if there is no identity)",
        dual: "units",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: units, small: Some(small_units) },
    },
    Definition {
        name: "indecomposables",
        meaning: "the number of elements that are not products",
        dual: "indecomposables",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Number { general: indecomposables, small: Some(small_indecomposables) },
    },
];

/// In a finite monoid every factor of a unit is a unit, so a word is a unit exactly when each of
/// its letters permutes the elements. O(|A||S|).
fn units(structure: &Structure, control: &Control) -> Result<BigUint> {
    let semigroup = structure.semigroup();
    let Some(identity) = identity_element(semigroup) else { return Ok(BigUint::ZERO) };
    let mut letter_is_unit = vec![false; semigroup.generators().len()];
    let mut pacer = control.pacer();
    for x in semigroup.elements() {
        pacer.step(letter_is_unit.len())?;
        for (is_unit, &product) in letter_is_unit.iter_mut().zip(semigroup.right().row(x)) {
            *is_unit |= product == identity;
        }
    }
    let mut is_unit = vec![false; semigroup.order()];
    for &x in semigroup.shortlex() {
        let (prefix, letter) = semigroup.split_last(x);
        is_unit[x as usize] =
            letter_is_unit[letter] && prefix.is_none_or(|prefix| is_unit[prefix as usize]);
    }
    Ok(is_unit.into_iter().filter(|&is_unit| is_unit).count().into())
}

fn small_units(table: &SmallTable) -> u64 {
    let (n, rows) = (table.order() as u8, table.rows());
    let is_identity = |&e: &u8| (0..n).all(|x| table.cell(e, x) == x && table.cell(x, e) == x);
    let Some(identity) = (0..n).find(is_identity) else { return 0 };
    rows.iter().filter(|row| row.contains(&identity)).count() as u64
}

/// Every product ends in a generator, so it is the target of an edge. O(|A||S|).
pub(super) fn indecomposables(structure: &Structure, control: &Control) -> Result<BigUint> {
    let semigroup = structure.semigroup();
    let mut is_product = vec![false; semigroup.order()];
    for edges in semigroup.right().targets().chunks(1 << 16) {
        control.check()?;
        edges.iter().for_each(|&product| is_product[product as usize] = true);
    }
    Ok(is_product[..structure.order()].iter().filter(|&&is_product| !is_product).count().into())
}

pub(super) fn small_indecomposables(table: &SmallTable) -> u64 {
    let n = table.order();
    let cells = table.rows()[..n].iter().flat_map(|row| &row[..n]);
    let products = cells.fold(0u32, |set, &cell| set | 1 << (cell & 15));
    u64::from((!products & ((1 << n) - 1)).count_ones())
}
