//! Multiplication tables of any order.

use std::fmt;

use crate::{Element, Error, Pacer, Result};

/// A square table whose entries are its own row numbers, or undefined.
///
/// It need not be associative: [`Structure::from_table`](crate::Structure::from_table) checks that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Table {
    order: usize,
    cells: Vec<u16>,
}

impl Table {
    /// The largest order. Such a table takes 2 GiB.
    pub const MAX_ORDER: usize = 32_768;

    /// The cell of an undefined product.
    pub const UNDEFINED: u16 = u16::MAX;

    /// Takes the cells row after row.
    pub fn new(order: usize, cells: Vec<u16>) -> Result<Table> {
        Table::check_order(order)?;
        if cells.len() != order * order {
            return Err(Error::Invalid(format!(
                "a table of order {order} has {} cells, not {}",
                order * order,
                cells.len()
            )));
        }
        let stray = |&cell: &u16| usize::from(cell) >= order && cell != Table::UNDEFINED;
        match cells.iter().position(stray) {
            None => Ok(Table { order, cells }),
            Some(at) => Err(Error::Invalid(format!(
                "the entry in row {}, column {} is not one of the {order} elements",
                at / order + 1,
                at % order + 1
            ))),
        }
    }

    /// Tabulates `product`.
    pub fn from_fn(
        order: usize,
        mut product: impl FnMut(Element, Element) -> Option<Element>,
    ) -> Result<Table> {
        Table::check_order(order)?;
        // An entry too large for a cell stays out of range, for `new` to report.
        let cell = |entry: Element| entry.min(Table::MAX_ORDER as Element) as u16;
        let mut cells = Vec::with_capacity(order * order);
        for a in 0..order as Element {
            cells.extend(
                (0..order as Element).map(|b| product(a, b).map_or(Table::UNDEFINED, cell)),
            );
        }
        Table::new(order, cells)
    }

    /// Reads rows as a paper prints them: entries count from 1, and 0 is undefined.
    pub fn from_one_based<Row: AsRef<[Element]>>(rows: &[Row]) -> Result<Table> {
        if let Some(at) = rows.iter().position(|row| row.as_ref().len() != rows.len()) {
            return Err(Error::Invalid(format!(
                "row {} has length {}, but there are {} rows",
                at + 1,
                rows[at].as_ref().len(),
                rows.len()
            )));
        }
        Table::from_fn(rows.len(), |a, b| rows[a as usize].as_ref()[b as usize].checked_sub(1))
    }

    /// For callers in this crate whose cells are in range by construction.
    pub(crate) fn from_valid_cells(order: usize, cells: Vec<u16>) -> Table {
        debug_assert_eq!(cells.len(), order * order);
        Table { order, cells }
    }

    /// Fails unless a table can have this order.
    #[doc(hidden)]
    pub fn check_order(order: usize) -> Result<()> {
        match order {
            0 => Err(Error::Invalid("the table is empty".to_owned())),
            1..=Table::MAX_ORDER => Ok(()),
            _ => Err(Error::TooLarge(format!(
                "a table of order {order} is past the limit of {}",
                Table::MAX_ORDER
            ))),
        }
    }

    /// The number of rows.
    #[inline]
    pub fn order(&self) -> usize {
        self.order
    }

    /// The cells, row after row.
    #[inline]
    pub fn cells(&self) -> &[u16] {
        &self.cells
    }

    /// The cells of row `a`.
    #[inline]
    pub fn row(&self, a: Element) -> &[u16] {
        &self.cells[a as usize * self.order..][..self.order]
    }

    /// The product a·b, if it is defined.
    #[inline]
    pub fn get(&self, a: Element, b: Element) -> Option<Element> {
        let cell = self.row(a)[b as usize];
        (cell != Table::UNDEFINED).then_some(Element::from(cell))
    }

    /// Whether every product is defined.
    pub fn is_total(&self) -> bool {
        !self.cells.contains(&Table::UNDEFINED)
    }

    /// The table of the opposite product.
    pub fn transposed(&self) -> Table {
        Pacer::unstopped(|pacer| self.paced_transpose(pacer))
    }

    pub(crate) fn paced_transpose(&self, pacer: &mut Pacer) -> Result<Table> {
        // A band of columns at a time, so that each line of the cache is fetched once.
        const BAND: usize = 32;
        let (n, mut cells) = (self.order, vec![0; self.cells.len()]);
        for (band, new_rows) in cells.chunks_mut(BAND * n).enumerate() {
            pacer.step(new_rows.len())?;
            for (b, row) in self.cells.chunks_exact(n).enumerate() {
                for (a, &cell) in row[band * BAND..].iter().take(BAND).enumerate() {
                    new_rows[a * n + b] = cell;
                }
            }
        }
        Ok(Table { order: n, cells })
    }

    /// The table with each element x renamed `labels[x]`, which must be a permutation.
    pub fn relabelled(&self, labels: &[Element]) -> Table {
        let mut cells = vec![Table::UNDEFINED; self.cells.len()];
        for (row, &new_row) in self.cells.chunks_exact(self.order).zip(labels) {
            for (&cell, &new_column) in row.iter().zip(labels) {
                if let Some(&label) = labels.get(usize::from(cell)) {
                    cells[new_row as usize * self.order + new_column as usize] = label as u16;
                }
            }
        }
        Table { order: self.order, cells }
    }

    /// The total table with a new last element, a zero, that stands for every undefined product.
    pub(crate) fn with_sink(&self) -> Table {
        let sink = self.order as u16;
        let mut cells = Vec::with_capacity((self.order + 1).pow(2));
        for row in self.cells.chunks_exact(self.order) {
            cells.extend(row.iter().map(|&cell| cell.min(sink)).chain([sink]));
        }
        cells.resize((self.order + 1).pow(2), sink);
        Table { order: self.order + 1, cells }
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let one_based = |row: &[u16]| row.iter().map(|cell| cell.wrapping_add(1)).collect();
        let rows: Vec<Vec<u16>> = self.cells.chunks_exact(self.order).map(one_based).collect();
        write!(f, "Table{rows:?}")
    }
}
