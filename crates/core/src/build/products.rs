//! Semigroups that are put together from others. Each function says how it numbers the elements.

use super::assemble::{Operand, Side, assemble, checked_order, depths, top_down};
use crate::description::Images;
use crate::elements::{identity_element, zero_element};
use crate::{Control, Element, Result, Semigroup, Structure};

/// The pair (x, y) is x·|T| + y.
pub(super) fn direct(s: &Semigroup, t: &Semigroup, control: &Control) -> Result<Structure> {
    let order = checked_order(s.order().checked_mul(t.order()), control)?;
    let (above, beside) = (depths(s, control)?, depths(t, control)?);
    let (s, t) = (Operand::new(s, control)?, Operand::new(t, control)?);
    let n = t.order();
    let depth = |x: Element| above[(x / n) as usize] + beside[(x % n) as usize];
    assemble(order, top_down(0..order, depth), control, |g, side| {
        let (first, second) = (s.translation(g / n, side), t.translation(g % n, side));
        first.iter().flat_map(|x| second.iter().map(move |y| x * n + y)).collect()
    })
}

/// Adds a last element, whose products are `with_new`: the minimum for an identity, and the
/// maximum for a zero.
pub(super) fn adjoin(
    s: &Semigroup,
    with_new: fn(Element, Element) -> Element,
    control: &Control,
) -> Result<Structure> {
    let order = checked_order(Some(s.order() + 1), control)?;
    let (old, new) = (Operand::new(s, control)?, order - 1);
    assemble(order, s.generators().iter().copied().chain([new]), control, |g, side| {
        match g == new {
            true => (0..order).map(|x| with_new(x, new)).collect(),
            false => old.translation(g, side).into_iter().chain([with_new(g, new)]).collect(),
        }
    })
}

/// Lists the members of each part in turn, and then a zero. That is every product that leaves
/// the members, or is taken across two parts. What is left out of a part must be an ideal.
pub(super) fn over_zero(
    parts: &[(&Semigroup, Vec<Element>)],
    control: &Control,
) -> Result<Structure> {
    let order = parts.iter().map(|(_, members)| members.len()).sum::<usize>() + 1;
    let order = checked_order(Some(order), control)?;
    let zero = order - 1;
    let (mut owners, mut numbered, mut candidates) = (Vec::new(), Vec::new(), Vec::new());
    for (part, (semigroup, members)) in parts.iter().enumerate() {
        let mut numbers = vec![zero; semigroup.order()];
        for &x in members {
            numbers[x as usize] = owners.len() as Element;
            owners.push((part, x));
        }
        candidates.extend(semigroup.generators().iter().map(|&a| numbers[a as usize]));
        numbered.push((Operand::new(semigroup, control)?, numbers));
    }
    assemble(order, candidates.into_iter().chain([zero]), control, |g, side| {
        let mut products = vec![zero; order as usize];
        if let Some(&(part, g)) = owners.get(g as usize) {
            let ((operand, numbers), members) = (&numbered[part], &parts[part].1);
            let translation = operand.translation(g, side);
            for &x in members {
                products[numbers[x as usize] as usize] = numbers[translation[x as usize] as usize];
            }
        }
        products
    })
}

pub(super) fn zero_union(summands: &[&Semigroup], control: &Control) -> Result<Structure> {
    let non_zero = |s: &Semigroup| {
        let zero = zero_element(s);
        s.elements().filter(|&x| Some(x) != zero).collect()
    };
    over_zero(&summands.iter().map(|&s| (s, non_zero(s))).collect::<Vec<_>>(), control)
}

/// A subset is one less than its bit mask.
pub(super) fn power(s: &Semigroup, control: &Control) -> Result<Structure> {
    let n = s.order() as u32;
    let order = checked_order(1usize.checked_shl(n).map(|subsets| subsets - 1), control)?;
    let members = |set: Element| (0..n).filter(move |x| (set + 1) >> x & 1 == 1);
    let depths = depths(s, control)?;
    let depth = |set: Element| {
        u64::from((set + 1).count_ones()) << 16
            | members(set).map(|x| depths[x as usize]).sum::<u64>()
    };
    assemble(order, top_down(0..order, depth), control, |g, side| {
        let product = |x, y| if side == Side::Right { s.product(x, y) } else { s.product(y, x) };
        let mut masks = vec![0];
        for x in 0..n {
            let of_x = members(g).fold(0, |mask: Element, y| mask | 1 << product(x, y));
            let without_x = masks.len();
            masks.extend_from_within(..);
            masks[without_x..].iter_mut().for_each(|mask| *mask |= of_x);
        }
        masks[1..].iter().map(|mask| mask - 1).collect()
    })
}

/// The pairs (f, t), where f maps the points on which T acts to S, and (f, t)(g, u) is
/// (p ↦ f(p)·g(pt), tu). The pair is f·|T| + t, with the values of f as digits.
///
/// `maps` are the actions of T's first generators, and a further one is the identity. Without
/// them, T acts on itself, with an identity adjoined if it has none.
pub(super) fn wreath(
    s: &Semigroup,
    t: &Semigroup,
    maps: Option<&[Images]>,
    control: &Control,
) -> Result<Structure> {
    let points = match maps {
        _ if s.order() == 1 => 0,
        Some(maps) => maps.first().map_or(0, Vec::len),
        None => t.order() + usize::from(identity_element(t).is_none()),
    };
    let functions = s.order().checked_pow(points as u32);
    let order = checked_order(functions.and_then(|count| count.checked_mul(t.order())), control)?;
    let step = |point: u32, letter: usize| match maps {
        Some(maps) => maps.get(letter).map_or(point, |map| map[point as usize]),
        None if point as usize == t.order() => t.generators()[letter],
        None => t.right().target(point, letter),
    };
    let mut actions = vec![Images::new(); t.order()];
    for &x in t.shortlex() {
        let (prefix, letter) = t.split_last(x);
        let before = |point: u32| prefix.map_or(point, |it| actions[it as usize][point as usize]);
        actions[x as usize] = (0..points as u32).map(|point| step(before(point), letter)).collect();
    }
    let (inner, outer) = (depths(s, control)?, depths(t, control)?);
    let (s, t) = (Operand::new(s, control)?, Operand::new(t, control)?);
    let (base, n) = (s.order(), t.order());
    let places: Vec<Element> = (0..points as u32).map(|point| base.pow(point)).collect();
    let value = |x: Element, point: usize| (x / n / places[point] % base) as usize;
    let depth = |x: Element| {
        outer[(x % n) as usize] + (0..points).map(|point| inner[value(x, point)]).sum::<u64>()
    };
    assemble(order, top_down(0..order, depth), control, |g, side| {
        let by_value: Vec<_> =
            (0..points).map(|point| s.translation(value(g, point) as Element, side)).collect();
        let by_top = t.translation(g % n, side);
        let product = |x: Element| {
            let action = &actions[(if side == Side::Right { x } else { g } % n) as usize];
            let digit = |point: usize| match (side, action[point] as usize) {
                (Side::Right, moved) => by_value[moved][value(x, point)],
                (Side::Left, moved) => by_value[point][value(x, moved)],
            };
            let function: Element = (0..points).map(|point| digit(point) * places[point]).sum();
            function * n + by_top[(x % n) as usize]
        };
        (0..order).map(product).collect()
    })
}
