//! Families that are given by their tables.

use crate::{Control, Description, Element, Error, Result, Structure, Table};

/// Fails, before anything is allocated, unless a table of this order is within all limits.
fn check_order(order: usize, control: &Control) -> Result<()> {
    Table::check_order(order)?;
    let limit = control.max_elements(2 * order);
    if order > limit {
        let cause = format!("a table of order {order} is past the limit on elements or memory");
        return Err(Error::TooLarge(cause));
    }
    control.check()
}

fn table(
    order: usize,
    control: &Control,
    product: impl Fn(Element, Element) -> Element,
) -> Result<Description> {
    check_order(order, control)?;
    Table::from_fn(order, |x, y| Some(product(x, y))).map(Description::Table)
}

pub(super) fn left_zero(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, control, |x, _| x)
}

pub(super) fn right_zero(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, control, |_, y| y)
}

pub(super) fn null(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, control, |_, _| 0)
}

pub(super) fn rectangular_band(m: u32, n: u32, control: &Control) -> Result<Description> {
    table((m as usize).saturating_mul(n as usize), control, |x, y| x / n * n + y % n)
}

pub(super) fn chain(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, control, Element::min)
}

pub(super) fn residues(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, control, |x, y| x * y % n)
}

pub(super) fn dual(semigroup: &Structure, control: &Control) -> Result<Description> {
    check_order(semigroup.order(), control)?;
    semigroup.dual().to_table().map(Description::Table)
}

pub(super) fn adjoin_zero(semigroup: &Structure, control: &Control) -> Result<Description> {
    check_order(semigroup.order() + 1, control)?;
    Ok(Description::Table(semigroup.to_table()?.with_sink()))
}

pub(super) fn adjoin_one(semigroup: &Structure, control: &Control) -> Result<Description> {
    check_order(semigroup.order() + 1, control)?;
    let (old, one) = (semigroup.to_table()?, semigroup.order() as Element);
    let product =
        |x: Element, y: Element| if x.max(y) == one { Some(x.min(y)) } else { old.get(x, y) };
    Table::from_fn(old.order() + 1, product).map(Description::Table)
}

pub(super) fn product(
    first: &Structure,
    second: &Structure,
    control: &Control,
) -> Result<Description> {
    let (order, n) = (first.order() * second.order(), second.order() as Element);
    check_order(order, control)?;
    let (first, second) = (first.to_table()?, second.to_table()?);
    let product = |x, y| Some(first.get(x / n, y / n)? * n + second.get(x % n, y % n)?);
    Table::from_fn(order, product).map(Description::Table)
}

/// An element's digits in base m are its coefficients.
pub(super) fn group_ring(group: &Structure, m: u32, control: &Control) -> Result<Description> {
    if crate::green::Green::new(group.semigroup()).h_count() != 1 {
        return Err(Error::Invalid("the first argument of GroupRing must be a group".to_owned()));
    }
    let size = group.order();
    let order = (m as usize).checked_pow(size as u32).filter(|&order| order <= Table::MAX_ORDER);
    let order = order.ok_or_else(|| {
        Error::TooLarge(format!(
            "the ring has {m}^{size} elements, past the limit of {}",
            Table::MAX_ORDER
        ))
    })?;
    check_order(order.max(size), control)?;
    let group = group.to_table()?;
    let mut cells = Vec::with_capacity(order * order);
    for x in 0..order as u32 {
        control.check()?;
        let coefficients: Vec<u32> = (0..size as u32).map(|g| x / m.pow(g) % m).collect();
        let (mut y, mut xy) = (vec![0; size], vec![0; size]);
        for _ in 0..order {
            cells.push(xy.iter().rev().fold(0, |number, digit| number * m + digit) as u16);
            // Counting adds 1 to each coefficient of y that it touches.
            for (h, digit) in (0..).zip(&mut y) {
                for (g, coefficient) in (0..).zip(&coefficients) {
                    let sum = &mut xy[usize::from(group.row(g)[h])];
                    *sum = (*sum + coefficient) % m;
                }
                *digit = (*digit + 1) % m;
                if *digit != 0 {
                    break;
                }
            }
        }
    }
    Table::new(order, cells).map(Description::Table)
}
