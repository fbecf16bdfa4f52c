//! The numbers by which GAP's Smallsemi library knows the semigroups of order up to 7.
//!
//! The library has one table from each equivalence class: the least, by its diagonal and then by its
//! rows, under all relabellings and transposition. The tables are numbered from 1 in that same
//! order. So a number is found by counting the classes on each earlier diagonal, and then searching
//! one diagonal row by row. None of the library's data is needed.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rayon::prelude::*;
use semicat_core::{Control, Error, Kind, Result, SmallTable};

use crate::Problem;
use crate::diagonal::{self, Root, Squares};
use crate::grid::{Cell, SINK};
use crate::symmetry::{Coset, Group};
use crate::walker::{Branching, Sink, Walker};

/// The largest order that is numbered here. Smallsemi arranges order 8 by other rules.
pub const MAX_ORDER: usize = 7;

/// The number of the class of `table` and of its dual, or `None` unless it is a semigroup of order
/// 1 to [`MAX_ORDER`].
///
/// Up to order 6 this takes milliseconds. At order 7 it may search most of that order, but what it
/// learns is kept for the life of the process. See [`prepare`].
pub fn number(table: &SmallTable, control: &Control) -> Result<Option<u32>> {
    let order = table.order();
    if order > MAX_ORDER || table.kind() != Kind::Semigroup {
        return Ok(None);
    }
    let least = least_table(table);
    let squares = std::array::from_fn(|x| least.cell(x as u8, x as u8));
    let diagonals = diagonals(order, control)?;
    let Some(at) = diagonals.iter().position(|diagonal| diagonal.squares == squares) else {
        return Ok(None);
    };
    let earlier = || diagonals[..at].par_iter().map(|earlier| earlier.classes(control)).sum();
    let (earlier, tables): (Result<u32>, _) =
        rayon::join(earlier, || diagonals[at].tables(control));
    let earlier = earlier?;
    Ok(tables?.binary_search(&packed(&least)).ok().map(|rank| earlier + rank as u32 + 1))
}

/// Searches an order once, so that every later [`number`] in it is a look-up. Order 7 takes 13 MB.
pub fn prepare(order: usize, control: &Control) -> Result<()> {
    check_order(order)?;
    diagonals(order, control)?
        .par_iter()
        .try_for_each(|diagonal| diagonal.tables(control).map(drop))
}

fn check_order(order: usize) -> Result<()> {
    match order {
        1..=MAX_ORDER => Ok(()),
        _ => Err(Error::Invalid(format!(
            "Smallsemi numbers are computed for orders 1 to {MAX_ORDER}, not for order {order}"
        ))),
    }
}

/// The cells off the diagonal, three bits each, so that numbers compare as tables do.
fn packed(table: &SmallTable) -> u128 {
    let n = table.order() as u8;
    let cells = (0..n).flat_map(|a| (0..n).filter(move |&b| b != a).map(move |b| table.cell(a, b)));
    cells.fold(0, |bits, cell| bits << 3 | u128::from(cell))
}

/// The table that a source such as `smallsemi:4,18` names. `None` if it does not start that way.
pub fn parse(source: &str, control: &Control) -> Option<Result<SmallTable>> {
    let numbers = source.strip_prefix("smallsemi:")?.trim_matches(['[', ']']).split_once(',');
    let parse =
        |(order, number): (&str, &str)| order.trim().parse().ok().zip(number.trim().parse().ok());
    Some(match numbers.and_then(parse) {
        Some((order, number)) => table(order, number, control),
        None => Err(Error::Invalid("expected two numbers, as in smallsemi:4,18".to_owned())),
    })
}

/// The table that Smallsemi has under `number`, which counts from 1.
pub fn table(order: usize, number: u32, control: &Control) -> Result<SmallTable> {
    check_order(order)?;
    if number == 0 {
        return Err(Error::Invalid("Smallsemi numbers start at 1".to_owned()));
    }
    let mut passed = 0;
    for batch in diagonals(order, control)?.chunks(2 * rayon::current_num_threads()) {
        batch.par_iter().try_for_each(|diagonal| diagonal.classes(control).map(drop))?;
        for diagonal in batch {
            let classes = diagonal.classes(control)?;
            if number > passed + classes {
                passed += classes;
                continue;
            }
            let mut wanted = None;
            diagonal.search(Branching::RowMajor, control, &mut |found| {
                passed += 1;
                wanted = (passed == number).then(|| found.table());
                if passed == number { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            return wanted.ok_or_else(|| Error::FailedCheck("two searches disagree".to_owned()));
        }
    }
    Err(Error::Invalid(format!(
        "Smallsemi has {passed} semigroups of order {order}, so none has the number {number}"
    )))
}

/// A diagonal that is the least of its relabellings.
struct Diagonal {
    order: usize,
    squares: Squares,
    classes: OnceLock<u32>,
    tables: OnceLock<Vec<u128>>,
}

impl Diagonal {
    fn search(&self, branching: Branching, control: &Control, sink: &mut Sink) -> Result<()> {
        let problem = Problem::new(Kind::Semigroup, self.order);
        let mut walker = Walker::new(&problem, branching, control);
        let is_alive = walker.start(&Root::with_squares(self.squares));
        if is_alive {
            walker.explore(sink).map(drop)?;
        }
        walker.check()
    }

    /// The least table of each class with this diagonal, [`packed`], in increasing order.
    fn tables(&self, control: &Control) -> Result<&[u128]> {
        if let Some(tables) = self.tables.get() {
            return Ok(tables);
        }
        let mut tables = Vec::new();
        self.search(Branching::RowMajor, control, &mut |found| {
            tables.push(packed(&found.table()));
            ControlFlow::Continue(())
        })?;
        tables.shrink_to_fit();
        self.classes.get_or_init(|| tables.len() as u32);
        Ok(self.tables.get_or_init(|| tables))
    }

    /// The number of equivalence classes with this diagonal.
    fn classes(&self, control: &Control) -> Result<u32> {
        if let Some(&classes) = self.classes.get() {
            return Ok(classes);
        }
        let mut classes = 0;
        self.search(Branching::Fastest, control, &mut |_| {
            classes += 1;
            ControlFlow::Continue(())
        })?;
        Ok(*self.classes.get_or_init(|| classes))
    }
}

/// The diagonals of an order, least first.
fn diagonals(order: usize, control: &Control) -> Result<&'static [Diagonal]> {
    static BY_ORDER: [OnceLock<Vec<Diagonal>>; MAX_ORDER] = [const { OnceLock::new() }; MAX_ORDER];
    if let Some(known) = BY_ORDER[order - 1].get() {
        return Ok(known);
    }
    let n = order as u8;
    let least = |squares: &Squares| {
        let cells = (0..n).map(|x| Cell::new(x, x));
        let square = |cell: Cell| squares[usize::from(cell.row())];
        let labels = least_labelling(n, &[false], cells, &square).labelling();
        let mut least = [SINK; 16];
        for (label, &square) in labels.into_iter().zip(&squares[..order]) {
            least[usize::from(label)] = labels[usize::from(square)];
        }
        Diagonal { order, squares: least, classes: OnceLock::new(), tables: OnceLock::new() }
    };
    let mut all: Vec<Diagonal> = diagonal::maps(n, &|_| true, control)?.iter().map(least).collect();
    all.sort_by_key(|diagonal| diagonal.squares);
    Ok(BY_ORDER[order - 1].get_or_init(|| all))
}

fn least_table(table: &SmallTable) -> SmallTable {
    let n = table.order() as u8;
    let diagonal = (0..n).map(|x| Cell::new(x, x));
    let rows = (0..n).flat_map(|a| (0..n).map(move |b| Cell::new(a, b)));
    let value = |cell: Cell| table.cell(cell.row(), cell.column());
    let least = least_labelling(n, &[false, true], diagonal.chain(rows), &value);
    if least.dual { table.transposed() } else { *table }.relabelled(&least.labelling())
}

/// A labelling under which the values along `cells`, which include the diagonal, are least. It keeps
/// the partial labellings that tie for least so far.
fn least_labelling(
    order: u8,
    duals: &[bool],
    cells: impl Iterator<Item = Cell>,
    value: &dyn Fn(Cell) -> u8,
) -> Coset {
    let group = Group::of(&Root::FREE, order);
    let mut tied: Vec<Coset> = duals.iter().map(|&dual| Coset::whole(dual)).collect();
    for cell in cells {
        let mut least = u8::MAX;
        let parts = std::mem::take(&mut tied).into_iter();
        let parts = parts.flat_map(|coset| group.split(coset, cell.row()));
        for part in parts.flat_map(|coset| group.split(coset, cell.column())) {
            let (label, part) = group.least_label(part, value(part.preimage(cell)));
            if label < least {
                least = label;
                tied.clear();
            }
            if label == least {
                tied.push(part);
            }
        }
    }
    tied[0]
}
