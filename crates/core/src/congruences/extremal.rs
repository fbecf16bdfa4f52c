//! Minimal, maximal and principal congruences, and the properties that they decide.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use super::action::{Action, close, pairs_up_to_translation};
use super::enumerate::{check_room, for_each, for_each_within, keep};
use super::extend::Bound;
use super::inner::Exits;
use super::layers::Layers;
use super::{Congruence, Side};
use crate::{Control, Kind, Result, Structure, within_limits};

/// The congruences just above equality, sorted. It does not look at the others.
pub fn minimal(structure: &Structure, side: Side, control: &Control) -> Result<Vec<Congruence>> {
    let mut found = some_minimal(structure, side, usize::MAX, control)?;
    found.sort_unstable();
    Ok(found)
}

/// Cut off at the first layer that it disturbs, a congruence is still one. So a minimal one
/// disturbs one layer: it is minimal inside that, or maps it down and holds none of those.
pub(super) fn some_minimal(
    structure: &Structure,
    side: Side,
    most: usize,
    control: &Control,
) -> Result<Vec<Congruence>> {
    let layers = Layers::new(&Action::new(structure, side, control)?, Exits::Equal, control)?;
    let mut class_of: Vec<u32> = (0..layers.graph.order() as u32).collect();
    let (mut found, mut pacer) = (Vec::new(), control.pacer());
    for layer in &layers.layers {
        let (points, start) = (&layer.points, layer.points.start as usize);
        let reset = |class_of: &mut [u32]| points.clone().for_each(|x| class_of[x as usize] = x);
        let mut atoms: Vec<[u32; 2]> = Vec::new();
        let holds_one = |atoms: &[[u32; 2]], class_of: &[u32]| {
            atoms.iter().any(|&[x, y]| class_of[start + x as usize] == class_of[start + y as usize])
        };
        for inner in &layer.inner {
            pacer.step(points.len() + atoms.len())?;
            for &[least, x] in &inner.merges {
                class_of[start + x as usize] = points.start + least;
            }
            if found.len() < most && !holds_one(&atoms, &class_of) {
                atoms.push(inner.pair);
                keep(&mut found, layers.congruence(&class_of), control)?;
            }
            reset(&mut class_of);
        }
        for y in layers.sinks..points.start {
            if found.len() == most {
                return Ok(found);
            }
            pacer.step(8)?;
            if layers.maps_down(points, y, &mut class_of) && !holds_one(&atoms, &class_of) {
                pacer.step(class_of.len())?;
                keep(&mut found, layers.congruence(&class_of), control)?;
            }
        }
        reset(&mut class_of);
    }
    Ok(found)
}

/// The congruences just below the [greatest](Congruence::greatest), sorted.
pub fn maximal(structure: &Structure, side: Side, control: &Control) -> Result<Vec<Congruence>> {
    let least_index = Congruence::greatest(structure, side, control)?.index();
    let bound = if structure.kind() == Kind::Semigroup { Bound::OneStep } else { Bound::None };
    // Those that are maximal so far. Two of one index need no comparing.
    let mut by_index = BTreeMap::<usize, Vec<Congruence>>::new();
    let mut pacer = control.pacer();
    let visit = |found: Congruence| {
        let index = found.index();
        let others = by_index.iter().filter(|it| *it.0 != index).map(|it| it.1.len());
        let others: usize = others.sum();
        pacer.step(16 * others)?;
        let mut coarser = by_index.range(..index).flat_map(|(_, list)| list);
        if index > least_index && !coarser.any(|other| found.is_inside(other)) {
            for (_, finer) in by_index.range_mut(index + 1..) {
                finer.retain(|other| !other.is_inside(&found));
            }
            let alike = by_index.entry(index).or_default();
            alike.push(found);
            check_room(others + alike.len(), structure.order(), control)?;
        }
        Ok(ControlFlow::<()>::Continue(()))
    };
    for_each_within(structure, side, bound, visit, control)?;
    let mut found: Vec<_> = by_index.into_values().flatten().collect();
    found.sort_unstable();
    Ok(found)
}

/// The congruences that one pair of distinct elements generates, sorted.
pub fn principal(structure: &Structure, side: Side, control: &Control) -> Result<Vec<Congruence>> {
    // A large semigroup often has far fewer congruences than pairs.
    let (mut few, most) = (Vec::new(), (structure.order() / 2).min(2000));
    let visit = |found| {
        keep(&mut few, found, control)?;
        Ok(if few.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    };
    match within_limits(for_each(structure, side, visit, control))? {
        Some(None) => principal_among_all(few, control),
        _ => principal_by_pairs(structure, side, control),
    }
}

/// Each pair of a congruence generates it or one inside it, so counting pairs is enough.
fn principal_among_all(mut all: Vec<Congruence>, control: &Control) -> Result<Vec<Congruence>> {
    all.sort_unstable();
    let mut principal: Vec<(Congruence, u64)> = Vec::new();
    for congruence in all {
        control.check()?;
        let pairs = congruence.class_sizes().into_iter().map(|n| n as u64 * (n as u64 - 1) / 2);
        let inside = principal.iter().filter(|(other, _)| other.is_inside(&congruence));
        let generating = pairs.sum::<u64>() - inside.map(|(_, pairs)| pairs).sum::<u64>();
        if generating > 0 {
            principal.push((congruence, generating));
        }
    }
    Ok(principal.into_iter().map(|(congruence, _)| congruence).collect())
}

fn principal_by_pairs(
    structure: &Structure,
    side: Side,
    control: &Control,
) -> Result<Vec<Congruence>> {
    let action = Action::new(structure, side, control)?;
    let greatest = Congruence::greatest(structure, side, control)?;
    let mut class_of = greatest.class_of().to_vec();
    class_of.extend(action.sink);
    let pairs = pairs_up_to_translation(&action.graph, &class_of, control)?;
    let (mut found, mut pacer) = (BTreeSet::new(), control.pacer());
    for (done, &pair) in (0..).zip(&pairs) {
        if done % 64 == 63 {
            control.report("closing pairs", done, Some(pairs.len() as u64))?;
        }
        found.insert(Congruence::of_action(&action, &close(&action.graph, [pair], &mut pacer)?));
        check_room(found.len(), structure.order(), control)?;
    }
    Ok(found.into_iter().collect())
}

/// Whether there is no two-sided congruence but equality and the universal relation.
pub fn is_congruence_free(structure: &Structure, control: &Control) -> Result<bool> {
    // A third J-class, or a second one over more than a zero, gives a Rees congruence.
    let green = structure.semigroup().green_within(control)?;
    let kernel = green.d_classes()[green.minimal_ideal() as usize].order();
    if structure.kind() == Kind::Semigroup && green.d_classes().len() > 1 + usize::from(kernel == 1)
    {
        return Ok(false);
    }
    Ok(some_minimal(structure, Side::TwoSided, 1, control)?.iter().all(|it| it.index() == 1))
}

/// Whether the two-sided congruences other than equality have a least member.
pub fn is_subdirectly_irreducible(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(some_minimal(structure, Side::TwoSided, 2, control)?.len() == 1)
}

/// Whether no two-sided congruence but equality lies inside H.
pub fn is_fundamental(structure: &Structure, control: &Control) -> Result<bool> {
    let green = structure.semigroup().green_within(control)?;
    let h_class = |x| green.h_class(x);
    Ok(Congruence::greatest_inside(structure, Side::TwoSided, h_class, control)?.is_equality())
}
