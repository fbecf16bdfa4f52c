//! Fields about the idempotents.

use super::large::{is_sink, product};
use super::small::{Principal, idempotents};
use super::{Cost, Definition, Domain, Method};
use crate::green::{DClass, Green, blocks};
use crate::invariants::idempotents::are_closed;
use crate::invariants::sets::{at, members};
use crate::{Control, Element, Result, Semigroup, SmallTable, Structure};

pub(super) const FIELDS: &[Definition] = &[
    Definition {
        name: "closed_idempotents",
        meaning: "products of idempotents are idempotent",
        dual: "closed_idempotents",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: closed_idempotents, small: Some(small_closed_idempotents) },
    },
    Definition {
        name: "commuting_idempotents",
        meaning: "ef = fe for all idempotents e and f",
        dual: "commuting_idempotents",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: commuting_idempotents,
            small: Some(small_commuting_idempotents),
        },
    },
    Definition {
        name: "central_idempotents",
        meaning: "ex = xe for every idempotent e and every x",
        dual: "central_idempotents",
        domain: Domain::Semigroups,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool {
            general: central_idempotents,
            small: Some(small_central_idempotents),
        },
    },
    Definition {
        name: "e_unitary",
        meaning: "x is idempotent whenever ex or xe is, for an idempotent e",
        dual: "e_unitary",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: e_unitary, small: Some(small_e_unitary) },
    },
    Definition {
        name: "e_solid",
        meaning: "for idempotents with e L f R g, some idempotent h has e R h L g",
        dual: "e_solid",
        domain: Domain::AlsoSemigroupoids,
        cost: Cost::Cheap,
        version: 1,
        method: Method::Bool { general: e_solid, small: Some(small_e_solid) },
    },
];

pub(super) fn is_regular(green: &Green) -> bool {
    green.d_classes().iter().all(DClass::is_regular)
}

/// Whether no R-class or L-class holds two idempotents.
pub(super) fn is_block_group(green: &Green) -> bool {
    let is_diagonal = |class: &DClass| [class.rows, class.columns] == [class.idempotents; 2];
    green.d_classes().iter().filter(|class| class.is_regular()).all(is_diagonal)
}

pub(super) fn is_inverse(green: &Green) -> bool {
    is_regular(green) && is_block_group(green)
}

/// For each element, whether it is idempotent.
pub(super) fn idempotent_flags(semigroup: &Semigroup, green: &Green) -> Vec<bool> {
    let mut flags = vec![false; semigroup.order()];
    green.idempotents().iter().for_each(|&e| flags[e as usize] = true);
    flags
}

/// Grows the band that the idempotents generate, from the top down, until a product leaves it.
/// That takes a product for each idempotent and each generator of the band.
pub(super) fn closed_idempotents(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let green = semigroup.green_within(control)?;
    if is_regular(green) {
        return Ok(are_closed(semigroup, green));
    }
    let (is_idempotent, mut pacer) = (idempotent_flags(semigroup, green), control.pacer());
    let mut is_reached = vec![false; semigroup.order()];
    // Each member of the band, and how many of the generators it has been multiplied by.
    let (mut generators, mut band) = (Vec::new(), Vec::<(Element, usize)>::new());
    for &e in semigroup.d_order(control)?.top_down().iter().flat_map(|&d| green.idempotents_of(d)) {
        if std::mem::replace(&mut is_reached[e as usize], true) {
            continue;
        }
        generators.push(e);
        band.push((e, 0));
        let mut next = 0;
        while let Some(&(f, done)) = band.get(next) {
            for &g in &generators[done..] {
                let gf = product(semigroup, g, f, &mut pacer)?;
                if !is_idempotent[gf as usize] {
                    return Ok(false);
                }
                if !std::mem::replace(&mut is_reached[gf as usize], true) {
                    band.push((gf, 0));
                }
            }
            band[next].1 = generators.len();
            next += 1;
        }
    }
    Ok(true)
}

pub(super) fn small_closed_idempotents(table: &SmallTable) -> bool {
    let all = idempotents(table);
    let is_idempotent = |x: u8| table.cell(x, x) == x;
    members(all).all(|e| members(all).all(|f| is_idempotent(table.cell(e, f))))
}

/// A band in which R and L are trivial is a semilattice.
pub(super) fn commuting_idempotents(structure: &Structure, control: &Control) -> Result<bool> {
    let green = structure.semigroup().green_within(control)?;
    Ok(is_block_group(green) && closed_idempotents(structure, control)?)
}

pub(super) fn small_commuting_idempotents(table: &SmallTable) -> bool {
    let all = idempotents(table);
    members(all).all(|e| members(all).all(|f| table.cell(e, f) == table.cell(f, e)))
}

fn central_idempotents(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let is_central = |&e: &Element| semigroup.right().row(e) == semigroup.left().row(e);
    Ok(semigroup.green_within(control)?.idempotents().iter().all(is_central))
}

fn small_central_idempotents(table: &SmallTable) -> bool {
    let dual = table.transposed();
    members(idempotents(table)).map(usize::from).all(|e| table.rows()[e] == dual.rows()[e])
}

/// Let k be an idempotent of the minimal ideal. The test is whether x is idempotent exactly when kx
/// is: then x ↦ kxk is a homomorphism to a group, and the idempotents are its kernel. A semigroupoid
/// has such a k among the loops at each object. O(|S|) for each object.
fn e_unitary(structure: &Structure, control: &Control) -> Result<bool> {
    let semigroup = structure.semigroup();
    let (order, green) = (semigroup.d_order(control)?, semigroup.green());
    let is_idempotent = idempotent_flags(semigroup, green);
    let mut is_tested = vec![false; semigroup.order()];
    for &k in order.top_down().iter().rev().flat_map(|&d| green.idempotents_of(d)) {
        if is_tested[k as usize] || is_sink(structure, k) {
            continue;
        }
        control.check()?;
        for (x, kx) in semigroup.row(k).into_iter().enumerate() {
            if !is_sink(structure, kx) {
                is_tested[x] = true;
                if is_idempotent[x] != is_idempotent[kx as usize] {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

fn small_e_unitary(table: &SmallTable) -> bool {
    let all = idempotents(table);
    let is_idempotent = |x: u8| all >> (x & 15) & 1 == 1;
    (0..table.order() as u8).filter(|&x| !is_idempotent(x)).all(|x| {
        members(all).all(|e| !is_idempotent(table.cell(e, x)) && !is_idempotent(table.cell(x, e)))
    })
}

/// The idempotents of each D-class must fill its blocks.
fn e_solid(structure: &Structure, control: &Control) -> Result<bool> {
    let (green, mut pacer) = (structure.semigroup().green_within(control)?, control.pacer());
    for (d, class) in (0..).zip(green.d_classes()) {
        pacer.step(1 + class.idempotents as usize)?;
        let cells: usize = blocks(green, d).iter().map(|it| it.rows.len() * it.columns.len()).sum();
        if cells != class.idempotents as usize {
            return Ok(false);
        }
    }
    Ok(true)
}

fn small_e_solid(table: &SmallTable) -> bool {
    let ideals = Principal::new(table);
    let (mut rows, mut columns) = ([0; 16], [0; 16]);
    for e in members(ideals.idempotents) {
        rows[usize::from(e)] = ideals.r_class(e) & ideals.idempotents;
        columns[usize::from(e)] = ideals.l_class(e) & ideals.idempotents;
    }
    members(ideals.idempotents).all(|f| {
        members(at(&columns, f))
            .all(|e| members(at(&rows, f)).all(|g| at(&rows, e) & at(&columns, g) != 0))
    })
}
