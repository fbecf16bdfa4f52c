//! Invariants from the Cayley graphs, without a multiplication table.

use super::summary::{Classes, Details, Objects, Shape, Summary, Total};
use super::{idempotents, rank};
use crate::canonical::Canonical;
use crate::green::{DClass, Green};
use crate::rees::SchutzenbergerGroup;
use crate::semigroupoid::Types;
use crate::{CayleyGraph, Control, Element, Id, Kind, Result, Semigroup, Structure};

fn shape(&DClass { rows, columns, h_order, idempotents, .. }: &DClass) -> Shape {
    Shape { rows, columns, h_order, idempotents }
}

pub(super) fn summarise(
    structure: &Structure,
    id: Option<Id>,
    control: &Control,
) -> Result<Summary> {
    let semigroup = structure.semigroup();
    let green = semigroup.green_within(control)?;
    control.check()?;
    let mut classes = Classes::default();
    let is_arrow = |class: &&DClass| (class.representative as usize) < structure.order();
    green.d_classes().iter().filter(is_arrow).for_each(|class| classes.add(shape(class)));
    let details = match structure.kind() {
        Kind::Semigroup => {
            let own = id.filter(|_| green.h_count() == 1);
            let group = own.map_or_else(|| group_id(structure, green, control), Ok)?;
            Details::Semigroup(total(semigroup, green, &classes, group, control)?)
        }
        Kind::Semigroupoid => Details::Semigroupoid(objects(structure, green)),
    };
    let generators = rank::smallest_generating_set(structure, green, control)?;
    Ok(Summary { classes, rank: generators.map(|set| set.len() as u32), details })
}

fn total(
    semigroup: &Semigroup,
    green: &Green,
    classes: &Classes,
    group: Id,
    control: &Control,
) -> Result<Total> {
    let (right, left, generators) = (semigroup.right(), semigroup.left(), semigroup.generators());
    let minimal_ideal = shape(&green.d_classes()[green.minimal_ideal() as usize]);
    let identities = |graph: &CayleyGraph| {
        green.idempotents().iter().filter(|&&e| graph.row(e) == generators).count() as u32
    };
    let commutative = semigroup.is_commutative();
    let nilpotent = classes.idempotents == 1 && minimal_ideal.h_order == 1;
    Ok(Total {
        minimal_ideal,
        group: Some(group),
        left_identities: identities(right),
        right_identities: identities(left),
        nilpotency_degree: nilpotent.then(|| nilpotency_degree(semigroup, control)).transpose()?,
        commutative,
        orthodox: classes.are_regular() && idempotents::are_closed(semigroup, green),
        idempotent_generated: idempotents::generate(semigroup, green, control)?,
        monogenic: commutative && classes.idempotents == 1 && is_monogenic(semigroup, classes),
    })
}

fn group_id(structure: &Structure, green: &Green, control: &Control) -> Result<Id> {
    if green.h_count() == 1 {
        return Ok(Canonical::of(structure, control)?.id());
    }
    let x = green.d_classes()[green.minimal_ideal() as usize].representative;
    let group = SchutzenbergerGroup::at(structure.semigroup(), x, control)?;
    Ok(Canonical::of(group.structure(), control)?.id())
}

/// A longest chain of J-classes spells a longest word whose value is not zero, and one more letter.
fn nilpotency_degree(semigroup: &Semigroup, control: &Control) -> Result<u32> {
    Ok(semigroup.d_order(control)?.depths()[semigroup.green().minimal_ideal() as usize] + 1)
}

/// For a commutative semigroup with one idempotent.
fn is_monogenic(semigroup: &Semigroup, classes: &Classes) -> bool {
    let mut last_seen_by = vec![usize::MAX; semigroup.order()];
    let mut orders = semigroup.generators().iter().enumerate().map(|(letter, &a)| {
        let next = |&power: &Element| Some(semigroup.right().target(power, letter));
        let is_new =
            |&x: &Element| std::mem::replace(&mut last_seen_by[x as usize], letter) != letter;
        std::iter::successors(Some(a), next).take_while(is_new).count()
    });
    if classes.d > 1 {
        // The generator is no product, so it is among those given.
        return orders.any(|order| order == semigroup.order());
    }
    // An abelian group is cyclic when its exponent is its order.
    let lcm = |exponent: usize, order: usize| {
        (1..=order).map(|k| k * exponent).find(|multiple| multiple % order == 0).unwrap_or(0)
    };
    orders.fold(1, lcm) == semigroup.order()
}

fn objects(structure: &Structure, green: &Green) -> Objects {
    let (semigroup, sink) = (structure.semigroup(), structure.order() as Element);
    let keeps = |products: &[Element]| {
        products.iter().zip(semigroup.generators()).all(|(&x, &a)| x == a || x == sink)
    };
    let is_identity = |&&e: &&Element| {
        e != sink && keeps(semigroup.right().row(e)) && keeps(semigroup.left().row(e))
    };
    let finest = Types::finest(structure);
    Objects {
        fewest: finest.coarsest().objects() as u32,
        most: finest.objects() as u32,
        identities: green.idempotents().iter().filter(is_identity).count() as u32,
        connected: finest.is_connected(),
    }
}
