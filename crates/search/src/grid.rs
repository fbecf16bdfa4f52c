//! A table being filled in: the values that each cell may still take, kept associative.
//!
//! Once three of the four cells in (ab)c = a(bc) are known, the fourth follows. That is the
//! completion rule of Cullen (*An algorithm for computing non-isomorphic semigroups of finite
//! order*, 1969). Here it works on sets of values, so that two known cells already narrow the others.

use semicat_core::SmallTable;

use crate::bits::{Set, below, meeting, members, single};

/// The value of an undefined product. It has a row and a column, in which it acts as a zero.
pub(crate) const SINK: u8 = SmallTable::UNDEFINED;

/// Stands for the value of a cell that has several left.
pub(crate) const BLANK: u8 = 16;

/// Some cell has no value left.
pub(crate) struct Contradiction;

/// The outcome of drawing conclusions.
pub(crate) type Deduction<T = ()> = Result<T, Contradiction>;

/// A row and a column, four bits each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell(u8);

impl Cell {
    #[inline(always)]
    pub fn new(row: u8, column: u8) -> Cell {
        Cell(row << 4 | column)
    }

    #[inline(always)]
    pub fn row(self) -> u8 {
        self.0 >> 4
    }

    #[inline(always)]
    pub fn column(self) -> u8 {
        self.0 & 15
    }

    #[inline(always)]
    pub fn transposed(self) -> Cell {
        Cell(self.0.rotate_left(4))
    }

    /// The cell as side `SIDE` of a grid sees it.
    #[inline(always)]
    fn seen<const SIDE: usize>(self) -> Cell {
        if SIDE == ROWS { self } else { self.transposed() }
    }

    #[inline(always)]
    fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The side of a grid that holds the table.
pub(crate) const ROWS: usize = 0;
/// The side that holds its transpose, so that each rule is written once and serves as its dual.
pub(crate) const COLUMNS: usize = 1;

/// A state of the grid to which it can return.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark(usize);

pub(crate) struct Grid {
    order: u8,
    commutative: bool,
    cancellative: bool,
    domains: [[[Set; 16]; 16]; 2],
    values: [u8; 256],
    blanks: [[Set; 16]; 2],
    /// For each value, the cells known to hold it.
    holders: [[Cell; 256]; 16],
    holder_count: [u8; 16],
    /// The known cells in the order found. Conclusions were drawn from the first `settled`.
    known: [Cell; 256],
    known_count: u8,
    settled: u8,
    /// Each narrowed cell, with the values it had before.
    trail: Vec<(Cell, Set)>,
}

impl Grid {
    /// A grid whose cells may all take any of `values`.
    pub fn new(order: u8, values: Set, commutative: bool) -> Grid {
        let mut grid = Grid {
            order,
            commutative,
            cancellative: false,
            domains: [[[0; 16]; 16]; 2],
            values: [SINK; 256],
            blanks: [[0; 16]; 2],
            holders: [[Cell::default(); 256]; 16],
            holder_count: [0; 16],
            known: [Cell::default(); 256],
            known_count: 0,
            settled: 0,
            trail: Vec::new(),
        };
        for x in (0..order).chain([SINK]) {
            grid.set_domain(Cell::new(x, SINK), single(SINK));
            grid.set_domain(Cell::new(SINK, x), single(SINK));
        }
        for cell in (0..order).flat_map(|a| (0..order).map(move |b| Cell::new(a, b))) {
            grid.set_domain(cell, values);
            grid.set_value(cell, BLANK);
            if values.is_power_of_two() {
                grid.record(cell, values.trailing_zeros() as u8);
            }
        }
        grid
    }

    /// Whether, from now on, no value may repeat in a row or a column.
    pub fn set_cancellative(&mut self, cancellative: bool) {
        self.cancellative = cancellative;
    }

    #[inline(always)]
    pub fn order(&self) -> u8 {
        self.order
    }

    #[inline(always)]
    pub fn elements(&self) -> Set {
        below(self.order)
    }

    /// The value of a cell, or [`BLANK`].
    #[inline(always)]
    pub fn value(&self, cell: Cell) -> u8 {
        self.values[cell.index()]
    }

    #[inline(always)]
    pub fn domain(&self, cell: Cell) -> Set {
        self.line::<ROWS>(cell.row())[usize::from(cell.column())]
    }

    /// The domains along row or column `x`.
    #[inline(always)]
    fn line<const SIDE: usize>(&self, x: u8) -> &[Set; 16] {
        &self.domains[SIDE][usize::from(x & 15)]
    }

    /// The places in row or column `x` that may take one of `values`, the sink's included.
    #[inline(always)]
    pub fn places<const SIDE: usize>(&self, x: u8, values: Set) -> Set {
        meeting(self.line::<SIDE>(x), values)
    }

    /// The places in row or column `x` that are not known.
    #[inline(always)]
    pub fn blanks<const SIDE: usize>(&self, x: u8) -> Set {
        self.blanks[SIDE][usize::from(x & 15)]
    }

    /// The cells known to hold `value`.
    #[inline(always)]
    pub fn holders(&self, value: u8) -> &[Cell] {
        let value = usize::from(value & 15);
        &self.holders[value][..usize::from(self.holder_count[value])]
    }

    /// The number of cells that are not known.
    #[inline(always)]
    pub fn blank_count(&self) -> u8 {
        self.order * self.order - self.known_count
    }

    /// The table, once it has no blank.
    pub fn to_table(&self) -> SmallTable {
        SmallTable::from_fn(self.order.into(), |a, b| self.value(Cell::new(a, b)))
            .expect("a grid is read only when it is full")
    }

    /// The present state. Conclusions still to be drawn are forgotten on the return to it.
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Whether anything was narrowed after `mark`.
    pub fn changed_since(&self, mark: Mark) -> bool {
        self.trail.len() > mark.0
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.0 {
            let Some((cell, domain)) = self.trail.pop() else { break };
            self.set_domain(cell, domain);
            let value = self.value(cell);
            if value != BLANK {
                self.set_value(cell, BLANK);
                self.holder_count[usize::from(value & 15)] -= 1;
                self.known_count -= 1;
            }
        }
        self.settled = self.known_count;
    }

    #[inline(always)]
    fn set_domain(&mut self, cell: Cell, domain: Set) {
        let (a, b) = (usize::from(cell.row()), usize::from(cell.column()));
        self.domains[ROWS][a][b] = domain;
        self.domains[COLUMNS][b][a] = domain;
    }

    /// Turns a blank into a value, or a value into a blank.
    #[inline(always)]
    fn set_value(&mut self, cell: Cell, value: u8) {
        self.values[cell.index()] = value;
        self.blanks[ROWS][usize::from(cell.row())] ^= single(cell.column());
        self.blanks[COLUMNS][usize::from(cell.column())] ^= single(cell.row());
    }

    #[inline(always)]
    fn record(&mut self, cell: Cell, value: u8) {
        self.set_value(cell, value);
        let value = usize::from(value & 15);
        self.holders[value][usize::from(self.holder_count[value])] = cell;
        self.holder_count[value] += 1;
        self.known[usize::from(self.known_count)] = cell;
        self.known_count += 1;
    }

    /// Leaves `cell` only values among `allowed`. [`propagate`](Self::propagate) follows it up.
    #[inline(always)]
    pub fn narrow(&mut self, cell: Cell, allowed: Set) -> Deduction {
        let before = self.domain(cell);
        if before & !allowed == 0 { Ok(()) } else { self.shrink(cell, before, before & allowed) }
    }

    #[inline]
    fn shrink(&mut self, cell: Cell, before: Set, after: Set) -> Deduction {
        if after == 0 {
            return Err(Contradiction);
        }
        self.trail.push((cell, before));
        self.set_domain(cell, after);
        if after & (after - 1) == 0 {
            self.record(cell, after.trailing_zeros() as u8);
        }
        Ok(())
    }

    /// Leaves two cells the values that they share.
    #[inline(always)]
    pub fn equate(&mut self, one: Cell, other: Cell) -> Deduction {
        let (first, second) = (self.domain(one), self.domain(other));
        if first != second {
            self.narrow(one, second)?;
            self.narrow(other, first)?;
        }
        Ok(())
    }

    /// Draws conclusions from every cell that became known. Each triple is checked when the last of
    /// its four cells is, so a full grid is associative. O(n) a cell, plus its factorisations.
    pub fn propagate(&mut self) -> Deduction {
        while self.settled < self.known_count {
            let cell = self.known[usize::from(self.settled)];
            self.settled += 1;
            let value = self.value(cell);
            self.associate::<ROWS>(cell.row(), cell.column(), value)?;
            if self.commutative {
                // The transposed cell will draw the dual conclusions.
                self.narrow(cell.transposed(), single(value))?;
            } else {
                self.associate::<COLUMNS>(cell.column(), cell.row(), value)?;
            }
            if self.cancellative {
                self.cancel::<ROWS>(cell.row(), cell.column(), value)?;
                self.cancel::<COLUMNS>(cell.column(), cell.row(), value)?;
            }
        }
        Ok(())
    }

    /// The conclusions from ab = v, on one side.
    #[inline(always)]
    fn associate<const SIDE: usize>(&mut self, a: u8, b: u8, v: u8) -> Deduction {
        let at = |x: u8, y: u8| Cell::new(x, y).seen::<SIDE>();
        // vc = a(bc)
        let open = self.blanks::<SIDE>(b);
        for c in members(self.elements() & !open) {
            self.equate(at(v, c), at(a, self.value(at(b, c))))?;
        }
        for c in members(open) {
            self.narrow(at(b, c), self.places::<SIDE>(a, self.domain(at(v, c))))?;
        }
        // If xy = a, then x(yb) = v.
        for holder in 0..self.holders(a).len() {
            let xy = self.holders[usize::from(a & 15)][holder & 255].seen::<SIDE>();
            let (x, y) = (xy.row(), xy.column());
            match self.value(at(y, b)) {
                BLANK => self.narrow(at(y, b), self.places::<SIDE>(x, single(v)))?,
                yb => self.narrow(at(x, yb), single(v))?,
            }
        }
        Ok(())
    }

    fn cancel<const SIDE: usize>(&mut self, a: u8, b: u8, v: u8) -> Deduction {
        members(self.places::<SIDE>(a, single(v)) & !single(b))
            .try_for_each(|c| self.narrow(Cell::new(a, c).seen::<SIDE>(), !single(v)))
    }
}
