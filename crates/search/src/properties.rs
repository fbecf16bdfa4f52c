//! Properties as constraints on a grid. Each passes a grid that can be completed to have the
//! property, and passes a full grid only if it has it.

use crate::Restriction;
use crate::bits::{Set, has, members, select, single};
use crate::grid::{BLANK, COLUMNS, Cell, Contradiction, Deduction, Grid, ROWS};

fn require(condition: bool) -> Deduction {
    if condition { Ok(()) } else { Err(Contradiction) }
}

fn known_idempotents(grid: &Grid) -> Set {
    select(grid.order(), |x| grid.value(Cell::new(x, x)) == x)
}

fn possible_idempotents(grid: &Grid) -> Set {
    select(grid.order(), |x| has(grid.domain(Cell::new(x, x)), x))
}

/// Makes e·x and x·e equal to `product(x)` for every x.
pub(crate) fn fix_lines(grid: &mut Grid, e: u8, product: impl Fn(u8) -> u8) -> Deduction {
    (0..grid.order()).try_for_each(|x| {
        grid.narrow(Cell::new(e, x), single(product(x)))?;
        grid.narrow(Cell::new(x, e), single(product(x)))
    })
}

/// Requires some e with e·x = x·e = `product(e, x)` for every x.
fn require_element(grid: &mut Grid, product: fn(u8, u8) -> u8) -> Deduction {
    let candidates = select(grid.order(), |e| {
        (0..grid.order()).all(|x| {
            has(grid.domain(Cell::new(e, x)) & grid.domain(Cell::new(x, e)), product(e, x))
        })
    });
    require(candidates != 0)?;
    let e = candidates.trailing_zeros() as u8;
    if candidates == single(e) { fix_lines(grid, e, |x| product(e, x)) } else { Ok(()) }
}

/// The restrictions that a root settles, for a search whose root fixes nothing.
pub(crate) fn enforce_unrooted(restriction: &Restriction, grid: &mut Grid) -> Deduction {
    let (known, possible) = (known_idempotents(grid), possible_idempotents(grid));
    let (fewest, most) = (known.count_ones() as usize, possible.count_ones() as usize);
    let (&least_wanted, &most_wanted) =
        (restriction.idempotents.start(), restriction.idempotents.end());
    require(fewest.max(least_wanted) <= most.min(most_wanted))?;
    for x in members(possible & !known) {
        if most == least_wanted {
            grid.narrow(Cell::new(x, x), single(x))?;
        } else if fewest == most_wanted {
            grid.narrow(Cell::new(x, x), !single(x))?;
        }
    }
    if restriction.monoid {
        require_element(grid, |_, x| x)?;
    }
    if restriction.has_zero {
        require_element(grid, |zero, _| zero)?;
    }
    Ok(())
}

/// Each a needs some b with aba = a, and then ab and ba are idempotents.
pub(crate) fn enforce_regular(grid: &Grid) -> Deduction {
    let idempotents = possible_idempotents(grid);
    require(members(grid.elements() & !known_idempotents(grid)).all(|a| {
        let left_units = idempotents & grid.places::<COLUMNS>(a, single(a));
        let right_units = idempotents & grid.places::<ROWS>(a, single(a));
        grid.places::<ROWS>(a, left_units) & grid.places::<COLUMNS>(a, right_units) != 0
    }))
}

/// Idempotents commute, and so their products are idempotents.
pub(crate) fn enforce_commuting_idempotents(grid: &mut Grid) -> Deduction {
    let (known, possible) = (known_idempotents(grid), possible_idempotents(grid));
    for e in members(known) {
        for f in members(known & !single(e)) {
            grid.narrow(Cell::new(e, f), possible & grid.domain(Cell::new(f, e)))?;
        }
    }
    Ok(())
}

/// Fails if every completion is 3-nilpotent, and otherwise says whether some may still be.
pub(crate) fn avoid_three_nilpotent(grid: &Grid) -> Deduction<bool> {
    let all = grid.elements();
    if members(all).any(|x| grid.value(Cell::new(x, x)) == BLANK) {
        return Ok(true);
    }
    let idempotents = known_idempotents(grid);
    if !idempotents.is_power_of_two() {
        return Ok(false);
    }
    let (zero, nonzero) = (idempotents.trailing_zeros() as u8, !idempotents);
    let products = select(16, |x| !grid.holders(x).is_empty());
    let may_annihilate = |x: u8| {
        grid.places::<ROWS>(x, idempotents) & grid.places::<COLUMNS>(x, idempotents) & all == all
    };
    if !members(products).all(may_annihilate) {
        return Ok(false);
    }
    let may_be_null = products == idempotents;
    let may_lack_zero =
        (grid.places::<ROWS>(zero, nonzero) | grid.places::<COLUMNS>(zero, nonzero)) & all != 0;
    require(may_be_null || may_lack_zero || may_have_long_product(grid, all & !products, nonzero))?;
    Ok(true)
}

/// Whether a nilpotent completion may have abc ≠ 0. If any such product exists, there is one whose
/// factors are not products, and nilpotency keeps it apart from ab and bc.
fn may_have_long_product(grid: &Grid, generators: Set, nonzero: Set) -> bool {
    members(generators).any(|b| {
        let values = nonzero & !single(b);
        let lasts = generators & grid.places::<ROWS>(b, values);
        members(generators & grid.places::<COLUMNS>(b, values)).any(|a| {
            members(grid.domain(Cell::new(a, b)) & values & !single(a)).any(|ab| {
                let values = values & !single(a);
                members(lasts & !single(ab) & grid.places::<ROWS>(ab, values)).any(|c| {
                    let values = values & !single(c);
                    let abc = grid.domain(Cell::new(ab, c)) & values & !single(ab);
                    members(grid.domain(Cell::new(b, c)) & values)
                        .any(|bc| grid.domain(Cell::new(a, bc)) & abc & !single(bc) != 0)
                })
            })
        })
    })
}
