//! The symmetries that may yet show a table not to be the first of its class.
//!
//! A table is kept only if no relabelling of it comes earlier in the search (orderly generation:
//! Read, *Every one a winner*, 1978). A relabelled table that agrees with the first k choices lies
//! below the same node, so it is enough to compare it with the choices, in the order in which they
//! were made. That order may therefore depend on the path.
//!
//! Relabellings are held as cosets: a label is given to an element only when a comparison needs it.
//! A coset dies when it compares later, and waits while the cell that it needs is blank.

use std::ops::ControlFlow::{self, Break, Continue};

use semicat_core::Control;

use crate::bits::{Set, below, has, members, single};
use crate::diagonal::{Root, Squares};
use crate::grid::{BLANK, Cell, Grid, SINK};

/// The group of permutations that preserve a root.
#[derive(Clone, Copy)]
pub(crate) struct Group {
    order: u8,
    squares: Squares,
    orbits: [Set; 16],
}

impl Group {
    pub fn of(root: &Root, order: u8) -> Group {
        Group { order, squares: root.squares.unwrap_or([SINK; 16]), orbits: root.orbits(order) }
    }

    #[inline(always)]
    fn orbit(&self, x: u8) -> Set {
        self.orbits[usize::from(x & 15)]
    }

    /// The part of `coset` that gives `label` to `element`, which share an orbit. It is not empty
    /// if their repeated squares can be matched too.
    #[inline(always)]
    fn assign(&self, mut coset: Coset, mut label: u8, mut element: u8) -> Option<Coset> {
        while !has(coset.labels_used, label) {
            if has(coset.elements_used, element) {
                return None;
            }
            coset.labels_used |= single(label);
            coset.elements_used |= single(element);
            coset.elements |= u64::from(element) << (4 * label);
            coset.labels |= u64::from(label) << (4 * element);
            label = self.squares[usize::from(label & 15)];
            element = self.squares[usize::from(element & 15)];
        }
        (coset.element(label) == element).then_some(coset)
    }

    /// Splits `coset` by the element that gets `label`.
    #[inline(always)]
    pub fn split(&self, coset: Coset, label: u8) -> impl Iterator<Item = Coset> {
        let candidates = match has(coset.labels_used, label) {
            true => single(coset.element(label)),
            false => self.orbit(label) & !coset.elements_used,
        };
        members(candidates).filter_map(move |element| self.assign(coset, label, element))
    }

    /// The least label that `element` can get, and the part of `coset` that gives it.
    #[inline(always)]
    pub fn least_label(&self, coset: Coset, element: u8) -> (u8, Coset) {
        members(self.orbit(element) & !coset.labels_used)
            .filter(|_| !has(coset.elements_used, element))
            .find_map(|label| Some((label, self.assign(coset, label, element)?)))
            .unwrap_or((coset.label(element), coset))
    }

    /// The number of permutations in `coset`, and one of them.
    #[inline]
    pub fn complete(&self, mut coset: Coset) -> (u64, Coset) {
        let mut size = 1;
        while let Some(label) = members(below(self.order) & !coset.labels_used).next() {
            let mut parts = self.split(coset, label);
            let Some(first) = parts.next() else { break };
            size *= 1 + parts.count() as u64;
            coset = first;
        }
        (size, coset)
    }
}

/// The relabellings that extend a partial one, of the table or of its transpose.
#[derive(Clone, Copy)]
pub(crate) struct Coset {
    /// The element with each label, four bits each.
    elements: u64,
    /// The label of each element, likewise.
    labels: u64,
    labels_used: Set,
    elements_used: Set,
    /// The number of choices with which the relabelled table is known to agree.
    agreed: u8,
    /// The cell needed for the next comparison. That of the sink is never blank.
    awaited: Cell,
    pub dual: bool,
}

impl Coset {
    /// The whole group.
    pub fn whole(dual: bool) -> Coset {
        let (sink, used) = (u64::from(SINK) << (4 * SINK), single(SINK));
        Coset {
            elements: sink,
            labels: sink,
            labels_used: used,
            elements_used: used,
            agreed: 0,
            awaited: Cell::new(SINK, SINK),
            dual,
        }
    }

    #[inline(always)]
    fn element(&self, label: u8) -> u8 {
        (self.elements >> (4 * (label & 15))) as u8 & 15
    }

    #[inline(always)]
    fn label(&self, element: u8) -> u8 {
        (self.labels >> (4 * (element & 15))) as u8 & 15
    }

    /// The label of each element.
    pub fn labelling(&self) -> [u8; 16] {
        std::array::from_fn(|element| self.label(element as u8))
    }

    /// The cell that moves to `cell`, whose row and column must be labels in use.
    #[inline(always)]
    pub fn preimage(&self, cell: Cell) -> Cell {
        let preimage = Cell::new(self.element(cell.row()), self.element(cell.column()));
        if self.dual { preimage.transposed() } else { preimage }
    }

    #[inline(always)]
    pub fn is_waiting(&self, grid: &Grid) -> bool {
        grid.value(self.awaited) == BLANK
    }
}

/// A cell and the value chosen for it.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub cell: Cell,
    pub value: u8,
}

/// Some relabelling comes earlier than the table, or the comparison was cancelled.
pub(crate) struct Earlier;

/// Compares relabellings of a grid with the choices that led to it.
pub(crate) struct Comparison<'a> {
    pub group: &'a Group,
    pub grid: &'a Grid,
    pub choices: &'a [Choice],
    /// This many of the choices were given. A table that differs there is not in the search.
    pub given: usize,
    /// Watched where one comparison can take long: it may try every relabelling.
    pub control: Option<&'a Control>,
}

impl Comparison<'_> {
    /// Takes `coset` as far as the grid allows, and hands on the parts of it that still agree.
    pub fn advance(
        &self,
        mut coset: Coset,
        survivor: &mut impl FnMut(Coset),
    ) -> ControlFlow<Earlier> {
        if self.control.is_some_and(|control| control.check().is_err()) {
            return Break(Earlier);
        }
        let group = self.group;
        while let Some(&Choice { cell, value }) = self.choices.get(usize::from(coset.agreed)) {
            for label in [cell.row(), cell.column()] {
                if !has(coset.labels_used, label) {
                    let candidates = group.orbit(label) & !coset.elements_used;
                    for element in members(candidates) {
                        if let Some(part) = group.assign(coset, label, element) {
                            self.advance(part, survivor)?;
                        }
                    }
                    return Continue(());
                }
            }
            let preimage = coset.preimage(cell);
            let product = self.grid.value(preimage);
            if product == BLANK {
                survivor(Coset { awaited: preimage, ..coset });
                return Continue(());
            }
            let chosen = usize::from(coset.agreed) >= self.given;
            if has(coset.elements_used, product) {
                let label = coset.label(product);
                if label != value {
                    return if chosen && label < value { Break(Earlier) } else { Continue(()) };
                }
            } else {
                let free = group.orbit(product) & !coset.labels_used;
                let assign = |label| group.assign(coset, label, product);
                if chosen && members(free & below(value)).any(|label| assign(label).is_some()) {
                    return Break(Earlier);
                }
                match has(free, value).then(|| assign(value)).flatten() {
                    Some(part) => coset = part,
                    None => return Continue(()),
                }
            }
            coset.agreed += 1;
        }
        survivor(coset);
        Continue(())
    }
}
