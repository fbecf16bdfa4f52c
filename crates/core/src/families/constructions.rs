//! Families that are given by their tables.

use crate::{Control, Description, Element, Error, Kind, Result, Structure, Table};

/// Fails, before anything is allocated, unless a table of this order, which needs at least
/// `letters` generators, is within all limits.
fn check_order(order: usize, letters: u32, control: &Control) -> Result<()> {
    Table::check_order(order)?;
    Structure::check_room(order, letters.max(1) as usize, control)?;
    let limit = control.max_elements(1);
    if order > limit {
        let cause = format!("a table of order {order} is past the limit of {limit} elements");
        return Err(Error::TooLarge(cause));
    }
    control.check()
}

fn table(
    order: usize,
    letters: u32,
    control: &Control,
    product: impl Fn(Element, Element) -> Element,
) -> Result<Description> {
    check_order(order, letters, control)?;
    let mut cells = Vec::with_capacity(order * order);
    for x in 0..order as Element {
        control.check()?;
        cells.extend((0..order as Element).map(|y| product(x, y) as u16));
    }
    Ok(Description::Table(Table::from_valid_cells(order, cells)))
}

pub(super) fn left_zero(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, n, control, |x, _| x)
}

pub(super) fn right_zero(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, n, control, |_, y| y)
}

pub(super) fn null(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, n - 1, control, |_, _| 0)
}

pub(super) fn rectangular_band(m: u32, n: u32, control: &Control) -> Result<Description> {
    table((m as usize).saturating_mul(n as usize), m.max(n), control, |x, y| x / n * n + y % n)
}

pub(super) fn chain(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, n, control, Element::min)
}

pub(super) fn residues(n: u32, control: &Control) -> Result<Description> {
    table(n as usize, 1, control, |x, y| x * y % n)
}

/// An element's digits in base m are its coefficients.
pub(crate) fn group_ring(group: &Structure, m: u32, control: &Control) -> Result<Description> {
    if m == 0 {
        return Err(Error::Invalid("the modulus must be at least 1".to_owned()));
    }
    if group.kind() != Kind::Semigroup || group.semigroup().green_within(control)?.h_count() != 1 {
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
    check_order(order.max(size), 1, control)?;
    let group = group.to_table_within(control)?;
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
    Ok(Description::Table(Table::from_valid_cells(order, cells)))
}
