//! Cayley graphs for a product that is known by formula, with no table in between.

use crate::closure::Closure;
use crate::{CayleyGraph, Control, Element, Error, Result, Semigroup, Structure};

/// The side on which an element multiplies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// A semigroup that a construction starts from.
pub(super) struct Operand<'a> {
    pub semigroup: &'a Semigroup,
    dual: Semigroup,
}

impl<'a> Operand<'a> {
    pub fn new(semigroup: &'a Semigroup, control: &Control) -> Result<Self> {
        Ok(Operand { semigroup, dual: semigroup.paced_dual(&mut control.pacer())? })
    }

    pub fn order(&self) -> Element {
        self.semigroup.order() as Element
    }

    /// The product of each element with `g` on that side. O(|S|).
    pub fn translation(&self, g: Element, side: Side) -> Vec<Element> {
        if side == Side::Left { self.semigroup.row(g) } else { self.dual.row(g) }
    }
}

/// How far down in the J-order each element lies.
pub(super) fn depths(semigroup: &Semigroup, control: &Control) -> Result<Vec<u64>> {
    let (green, depths) = (semigroup.green_within(control)?, semigroup.d_order(control)?.depths());
    Ok(semigroup.elements().map(|x| depths[green.d_class(x) as usize].into()).collect())
}

/// An order, if it did not overflow and is within the limit on elements.
pub(super) fn checked_order(order: Option<usize>, control: &Control) -> Result<Element> {
    let limit = control.max_elements(64);
    let order = order.filter(|&order| order <= limit).ok_or(Error::TooManyElements { limit })?;
    Ok(order as Element)
}

/// Candidates for generators, the highest first, since nothing below generates them. Ties are
/// shuffled: a few random elements generate a group, and give short words.
pub(super) fn top_down(
    elements: impl Iterator<Item = Element>,
    depth: impl Fn(Element) -> u64,
) -> Vec<Element> {
    let scrambled =
        |x: Element| (x + 1).wrapping_mul(0x9e37_79b9).rotate_left(15).wrapping_mul(0x85eb_ca6b);
    let key = |x: Element| (depth(x).min(u32::MAX.into()) as u32, scrambled(x), x);
    let mut keys: Vec<_> = elements.map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(.., x)| x).collect()
}

/// The semigroup on `0..order` with these translations, on generators chosen greedily from
/// `candidates`, which must generate it. O(generators × order).
pub(super) fn assemble(
    order: Element,
    candidates: impl IntoIterator<Item = Element>,
    control: &Control,
    translation: impl Fn(Element, Side) -> Vec<Element>,
) -> Result<Structure> {
    let (order, mut pacer) = (order as usize, control.pacer());
    let (mut closure, mut columns) = (Closure::new(order), Vec::new());
    for candidate in candidates {
        if !closure.contains(candidate) {
            let letters = columns.len() + 1;
            control.check_memory(
                order.saturating_mul(12 * letters + 24),
                format_args!("a semigroup of order {order} on {letters} generators or more"),
            )?;
            columns.push(translation(candidate, Side::Right));
            closure.add(candidate, &mut pacer, |x, letter, _| columns[letter][x as usize])?;
        }
    }
    let generators = closure.generators().to_vec();
    let mut graph = |columns: Vec<Vec<Element>>| -> Result<CayleyGraph> {
        let mut targets = Vec::with_capacity(order * columns.len());
        for x in 0..order {
            pacer.step(columns.len())?;
            targets.extend(columns.iter().map(|column| column[x]));
        }
        Ok(CayleyGraph::from_valid_edges(columns.len(), targets))
    };
    let right = graph(columns)?;
    let rows = generators.iter().map(|&g| control.check().map(|()| translation(g, Side::Left)));
    let left = graph(rows.collect::<Result<_>>()?)?;
    Semigroup::from_graphs(generators, right, left, &mut pacer).map(Structure::from_semigroup)
}
