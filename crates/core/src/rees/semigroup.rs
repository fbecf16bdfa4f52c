//! Rees matrix semigroups, multiplied from their coordinates.

use std::sync::Arc;

use crate::closure::Closure;
use crate::description::Matrix;
use crate::{CayleyGraph, Control, Element, Error, Kind, Result, Semigroup, Structure};

/// Two Cayley graphs on two generators, a spanning tree and a value.
const MIN_BYTES_PER_ELEMENT: usize = 32;

/// An element of a Rees matrix semigroup other than its zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coordinates {
    /// The i of (i, g, λ).
    pub row: u32,
    /// The g, an element of the base.
    pub value: Element,
    /// The λ.
    pub column: u32,
}

/// The semigroup M\[T; I, Λ; P\], or M⁰\[T; I, Λ; P\], over any semigroup T.
///
/// Its elements are numbered by row, then column, then value. The zero is last.
#[derive(Clone, Debug)]
pub struct ReesSemigroup {
    base: Arc<Structure>,
    matrix: Matrix<Option<Element>>,
    zero: bool,
}

impl ReesSemigroup {
    /// Takes the sandwich matrix as a list for each λ, with `None` for zero.
    pub fn new(base: Structure, matrix: Matrix<Option<Element>>, zero: bool) -> Result<Self> {
        if base.kind() != Kind::Semigroup {
            let cause = "the base of a Rees matrix semigroup must have all products defined";
            return Err(Error::Invalid(cause.to_owned()));
        }
        check_shape(&matrix, zero)?;
        let is_stray = |entry: &Option<Element>| entry.is_some_and(|g| g as usize >= base.order());
        if let Some(place) = find_entry(&matrix, is_stray) {
            return Err(Error::Invalid(format!("{place} is not an element of the base")));
        }
        let triples = base.order() as u128 * matrix.len() as u128 * matrix[0].len() as u128;
        if triples >= u128::from(Element::MAX - 2) {
            return Err(Error::TooLarge(format!(
                "the Rees matrix semigroup has {} elements, too many to number",
                triples + u128::from(zero)
            )));
        }
        Ok(ReesSemigroup { base: Arc::new(base), matrix, zero })
    }

    /// Another matrix over the same base. Its entries must fit, and it must be no larger.
    pub(super) fn with_matrix(&self, matrix: Matrix<Option<Element>>, zero: bool) -> Self {
        ReesSemigroup { base: Arc::clone(&self.base), matrix, zero }
    }

    /// The semigroup T.
    pub fn base(&self) -> &Structure {
        &self.base
    }

    /// The sandwich matrix, indexed by λ and then by i.
    pub fn matrix(&self) -> &[Vec<Option<Element>>] {
        &self.matrix
    }

    /// The size of I.
    pub fn rows(&self) -> u32 {
        self.matrix[0].len() as u32
    }

    /// The size of Λ.
    pub fn columns(&self) -> u32 {
        self.matrix.len() as u32
    }

    /// Whether a zero is adjoined.
    pub fn has_zero(&self) -> bool {
        self.zero
    }

    /// The number of elements, any zero included.
    pub fn order(&self) -> usize {
        self.triples() as usize + usize::from(self.zero)
    }

    /// The number of elements that have coordinates.
    pub(super) fn triples(&self) -> u32 {
        self.rows() * self.columns() * self.base.order() as u32
    }

    /// The number of the element with these coordinates, which must be in range.
    #[inline]
    pub fn element(&self, Coordinates { row, value, column }: Coordinates) -> Element {
        (row * self.columns() + column) * self.base.order() as u32 + value
    }

    /// The coordinates of an element, or `None` for the zero.
    #[inline]
    pub fn coordinates(&self, x: Element) -> Option<Coordinates> {
        let (cell, value) = (x / self.base.order() as u32, x % self.base.order() as u32);
        let (row, column) = (cell / self.columns(), cell % self.columns());
        (row < self.rows()).then_some(Coordinates { row, value, column })
    }

    /// The product of two triples, or `None` if it is zero.
    #[inline]
    pub fn multiply(&self, x: Coordinates, y: Coordinates) -> Option<Coordinates> {
        let sandwich = self.matrix[x.column as usize][y.row as usize]?;
        let value = self.base.product(x.value, self.base.product(sandwich, y.value)?)?;
        Some(Coordinates { row: x.row, value, column: y.column })
    }

    /// The product of two elements.
    #[inline]
    pub fn product(&self, x: Element, y: Element) -> Element {
        let factors = self.coordinates(x).zip(self.coordinates(y));
        factors.and_then(|(x, y)| self.multiply(x, y)).map_or(self.triples(), |xy| self.element(xy))
    }

    /// Few elements that generate the semigroup, chosen greedily. O(kn) products for k of them.
    pub fn generators(&self, control: &Control) -> Result<Vec<Element>> {
        let (n, base) = (self.order(), self.base.semigroup());
        let limit = control.max_elements(MIN_BYTES_PER_ELEMENT);
        if n > limit {
            return Err(Error::TooLarge(format!(
                "the Rees matrix semigroup has {n} elements, past the limit of {limit}"
            )));
        }
        let (rows, columns) = (self.rows(), self.columns());
        // Every row and column needs a generator, and a diagonal serves both at once.
        let diagonal = (0..rows.max(columns)).map(|at| Coordinates {
            row: at % rows,
            value: base.generators()[at as usize % base.generators().len()],
            column: (at + 1) % columns,
        });
        let by_length = base.shortlex().iter().flat_map(|&value| {
            let cells = 0..rows * columns;
            cells.map(move |cell| Coordinates {
                row: cell / columns,
                value,
                column: cell % columns,
            })
        });
        let triples = diagonal.chain(by_length).map(|triple| self.element(triple));
        let (mut closure, mut generators) = (Closure::new(n), Vec::new());
        for candidate in triples.chain(self.zero.then(|| self.triples())) {
            if !closure.contains(candidate) {
                control.check()?;
                generators.push(candidate);
                if 2 * size_of::<Element>() * generators.len() > control.memory() / n {
                    return Err(Error::TooLarge(format!(
                        "the Rees matrix semigroup has {n} elements and too many generators for \
                         the memory allowed"
                    )));
                }
                closure.add(candidate, &mut control.pacer(), |x, _, a| self.product(x, a))?;
            }
        }
        Ok(generators)
    }

    /// The same semigroup with the same numbering, held as Cayley graphs.
    pub fn to_structure(&self, control: &Control) -> Result<Structure> {
        let generators = self.generators(control)?;
        let edges = self.order() * generators.len();
        let (mut right, mut left) = (Vec::with_capacity(edges), Vec::with_capacity(edges));
        for x in 0..self.order() as Element {
            control.check()?;
            right.extend(generators.iter().map(|&a| self.product(x, a)));
            left.extend(generators.iter().map(|&a| self.product(a, x)));
        }
        let right = CayleyGraph::new(generators.len(), right)?;
        let left = CayleyGraph::new(generators.len(), left)?;
        Ok(Structure::from_semigroup(Semigroup::from_graphs(
            generators,
            right,
            left,
            &mut control.pacer(),
        )?))
    }
}

/// Fails unless the matrix is rectangular, not empty, and free of zeros if there is no zero.
pub(super) fn check_shape<T>(matrix: &Matrix<Option<T>>, zero: bool) -> Result<()> {
    let width = matrix.first().map_or(0, Vec::len);
    if let Some(at) = matrix.iter().position(|row| row.len() != width) {
        return Err(Error::Invalid(format!(
            "the sandwich matrix is ragged: row {} has length {}, but row 1 has length {width}",
            at + 1,
            matrix[at].len()
        )));
    }
    if width == 0 {
        return Err(Error::Invalid("the sandwich matrix is empty".to_owned()));
    }
    match find_entry(matrix, Option::is_none) {
        Some(place) if !zero => Err(Error::Invalid(format!(
            "{place} is 0, but the semigroup has no zero; set \"zero\": true to adjoin one"
        ))),
        _ => Ok(()),
    }
}

/// The first entry that `is_sought` accepts, described for a message.
pub(super) fn find_entry<T>(matrix: &Matrix<T>, is_sought: impl Fn(&T) -> bool) -> Option<String> {
    matrix.iter().zip(1..).find_map(|(entries, row)| {
        let column = entries.iter().position(&is_sought)? + 1;
        Some(format!("the entry in row {row}, column {column} of the sandwich matrix"))
    })
}
