//! Classes of regular semigroups.

use rustc_hash::FxHashSet;

use super::idempotents::{idempotent_flags, is_inverse, is_regular};
use super::large::product;
use super::small::Principal;
use super::{Cost, Definition, Domain, Method};
use crate::elements::identity_element;
use crate::invariants::sets::{Set, at, collect, members};
use crate::{Control, Element, Result, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "unit_regular",
        meaning: "is a monoid in which each x has a unit u with xux = x",
        dual: "unit_regular",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: unit_regular, small: Some(small_unit_regular) },
    },
    Definition {
        name: "factorisable",
        meaning: "is an inverse monoid in which each element is an idempotent times a unit",
        dual: "factorisable",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: factorisable, small: Some(small_factorisable) },
    },
    Definition {
        name: "f_inverse",
        meaning: "is inverse, and each class of the least group congruence has a greatest element",
        dual: "f_inverse",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: f_inverse, small: Some(small_f_inverse) },
    },
    Definition {
        name: "locally_inverse",
        meaning: "is regular, and eSe is inverse for every idempotent e",
        dual: "locally_inverse",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: locally_inverse, small: Some(small_locally_inverse) },
    },
];

/// xux = x says that x is the idempotent xu times a unit. So the generators that are units must
/// lead from the idempotents to all elements. O(|A||S|).
fn unit_regular(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let Some(identity) = identity_element(semigroup) else { return Ok(false) };
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    let is_unit =
        |&letter: &usize| green.d_class(semigroup.generators()[letter]) == green.d_class(identity);
    let letters: Vec<usize> = (0..semigroup.generators().len()).filter(is_unit).collect();
    let (mut is_reached, mut pending) =
        (idempotent_flags(semigroup, green), green.idempotents().to_vec());
    while let Some(x) = pending.pop() {
        pacer.step(letters.len())?;
        let products = letters.iter().map(|&letter| semigroup.right().target(x, letter));
        pending.extend(products.filter(|&y| !std::mem::replace(&mut is_reached[y as usize], true)));
    }
    Ok(!is_reached.contains(&false))
}

fn small_unit_regular(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    // An element that divides all others on both sides is a unit, if there is an identity.
    let is_top = |&x: &u8| at(&ideals.right, x) & at(&ideals.left, x) == ideals.all;
    let units = collect(members(ideals.all).filter(is_top));
    let multiples = |e: u8| collect(members(units).map(|u| table.cell(e, u)));
    units & ideals.idempotents != 0
        && members(ideals.idempotents).fold(0, |all, e| all | multiples(e)) == ideals.all
}

fn factorisable(structure: &Structure, control: &Control) -> Result<bool> {
    let green = structure.semigroup().green_within(control)?;
    Ok(is_inverse(green) && unit_regular(structure, control)?)
}

fn small_factorisable(table: &SmallTable) -> bool {
    Principal::new(table).is_inverse() && small_unit_regular(table)
}

/// With k the least idempotent, the class of x under the least group congruence is given by kx.
/// Its greatest element m can only be the first from the top down, and x ≤ m when x = xx⁻¹m.
fn f_inverse(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    if !is_inverse(green) {
        return Ok(false);
    }
    let classes = semigroup.row(green.idempotents_of(green.minimal_ideal())[0]);
    let mut greatest: Vec<Option<Element>> = vec![None; semigroup.order()];
    for &d in semigroup.d_order(control)?.top_down() {
        let idempotent_of_row = green.idempotents_of(d);
        for &x in green.members(d) {
            let m = *greatest[classes[x as usize] as usize].get_or_insert(x);
            let e = idempotent_of_row[green.row(x) as usize];
            if m != x && product(semigroup, e, m, &mut pacer)? != x {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn small_f_inverse(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    let (elements, idempotents) = (members(ideals.all), members(ideals.idempotents));
    let least = idempotents.clone().reduce(|e, f| table.cell(e, f));
    let Some(k) = least.filter(|_| ideals.is_inverse()) else { return false };
    let class = |m: u8| collect(elements.clone().filter(|&x| table.cell(k, x) == table.cell(k, m)));
    let below = |m: u8| collect(idempotents.clone().map(|e| table.cell(e, m)));
    let with_greatest = elements.clone().filter(|&m| below(m) == class(m)).map(below);
    with_greatest.fold(0, |all: Set, class| all | class) == ideals.all
}

/// No two idempotents of eSe may share an R-class or an L-class. Every local monoid embeds in one
/// at a maximal D-class, and there are at most |A| of those.
fn locally_inverse(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let (green, mut pacer) = (semigroup.green_within(control)?, control.pacer());
    if !is_regular(green) || is_inverse(green) {
        return Ok(is_regular(green));
    }
    for (d, _) in (0..).zip(semigroup.d_order(control)?.depths()).filter(|&(_, depth)| depth == 0) {
        let e = green.idempotents_of(d)[0];
        let (mut rows, mut columns) = (FxHashSet::default(), FxHashSet::default());
        for &f in green.idempotents() {
            if product(semigroup, e, f, &mut pacer)? == f
                && product(semigroup, f, e, &mut pacer)? == f
                && !(rows.insert(green.r_class(f)) && columns.insert(green.l_class(f)))
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn small_locally_inverse(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    ideals.is_regular()
        && members(ideals.idempotents).all(|e| {
            let local = members(at(&ideals.right, e) & at(&ideals.left, e) & ideals.idempotents);
            local.clone().all(|f| local.clone().all(|g| table.cell(f, g) == table.cell(g, f)))
        })
}
