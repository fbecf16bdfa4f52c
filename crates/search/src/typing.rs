//! The typing rules of a semigroupoid, as constraints on which products are defined.
//!
//! Arrows can be given sources and targets exactly when
//! 1. two rows with a defined product in one column are defined in the same columns;
//! 2. the row of ab is defined where that of b is, and its column where that of a is.
//!
//! Both are plainly necessary. Conversely, by 1 the defined cells form disjoint rectangles: take
//! each as an object, with one more for all empty rows and one for all empty columns.

use crate::bits::{Set, members, single};
use crate::grid::{COLUMNS, Cell, Deduction, Grid, ROWS, SINK};

/// Applies both rules once. O(n²).
pub(crate) fn enforce(grid: &mut Grid) -> Deduction {
    let all = grid.elements();
    if members(all).all(|a| defined::<ROWS>(grid, a) == all) {
        return Ok(());
    }
    for a in members(all) {
        let mut same_target = 0;
        for b in members(defined::<ROWS>(grid, a)) {
            same_target |= defined::<COLUMNS>(grid, b);
        }
        let mut same_source = 0;
        for factors in grid.holders(a) {
            same_target |= single(factors.column());
            same_source |= single(factors.row());
        }
        for other in members(same_target & !single(a)) {
            align::<ROWS>(grid, a, other)?;
            align::<ROWS>(grid, other, a)?;
        }
        for other in members(same_source & !single(a)) {
            align::<COLUMNS>(grid, a, other)?;
            align::<COLUMNS>(grid, other, a)?;
        }
    }
    Ok(())
}

/// The places in a row or column that are known to be defined.
fn defined<const SIDE: usize>(grid: &Grid, x: u8) -> Set {
    grid.elements() & !grid.places::<SIDE>(x, single(SINK))
}

fn undefined<const SIDE: usize>(grid: &Grid, x: u8) -> Set {
    grid.elements() & !grid.places::<SIDE>(x, !single(SINK))
}

/// Makes line `x` defined, and undefined, wherever line `model` is known to be.
fn align<const SIDE: usize>(grid: &mut Grid, x: u8, model: u8) -> Deduction {
    let at = |y: u8| if SIDE == ROWS { Cell::new(x, y) } else { Cell::new(y, x) };
    for y in members(defined::<SIDE>(grid, model) & !defined::<SIDE>(grid, x)) {
        grid.narrow(at(y), !single(SINK))?;
    }
    for y in members(undefined::<SIDE>(grid, model) & !undefined::<SIDE>(grid, x)) {
        grid.narrow(at(y), single(SINK))?;
    }
    Ok(())
}
