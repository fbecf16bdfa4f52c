//! Rees coordinates for a set of elements, and changes of coordinates.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::group::Group;
use super::schutzenberger::spread;
use super::{Coordinates, ReesSemigroup, SchutzenbergerGroup};
use crate::green::Green;
use crate::{Control, Element, Result, Semigroup};

/// A Rees matrix semigroup over a group, with the element that each of its triples stands for.
#[derive(Clone, Debug)]
pub struct ReesForm {
    rees: ReesSemigroup,
    identity: Element,
    elements: Vec<Element>,
    numbers: OnceLock<FxHashMap<Element, Element>>,
}

/// The isomorphism (i, g, λ) ↦ (σi, uᵢ·γg·v_λ, τλ). Between regular Rees matrix semigroups there
/// are no others (Araújo, Bünau and Mitchell, Theorem 2.1).
pub(super) struct Change {
    /// σi and uᵢ, for each i.
    pub(super) rows: Vec<(u32, Element)>,
    /// τλ and v_λ, for each λ.
    pub(super) columns: Vec<(u32, Element)>,
    /// γg, for each g.
    pub(super) values: Vec<Element>,
}

impl ReesForm {
    /// The principal factor of D-class `d`, with rows and columns as in its egg-box.
    ///
    /// For a regular class this is the Rees–Suschkewitsch theorem: the base is a maximal subgroup,
    /// and a product in the class is the product of triples. There is a zero, for the products
    /// that fall lower, only if some do. For any other class the matrix is all zeros, over the
    /// Schützenberger group. Takes O(|D|), and a product for each idempotent.
    pub fn of_class(semigroup: &Semigroup, d: u32, control: &Control) -> Result<ReesForm> {
        ReesForm::find(semigroup, semigroup.green_within(control)?, d, control)
    }

    /// As [`of_class`](Self::of_class), for a caller that holds Green's relations and sets no limit.
    pub fn of(semigroup: &Semigroup, green: &Green, d: u32) -> ReesForm {
        ReesForm::find(semigroup, green, d, &Control::default())
            .expect("the entries are in the group, and the class is already numbered")
    }

    fn find(semigroup: &Semigroup, green: &Green, d: u32, control: &Control) -> Result<ReesForm> {
        let (shape, idempotents) = (green.d_classes()[d as usize], green.idempotents_of(d));
        let origin = idempotents.first().copied().unwrap_or(shape.representative);
        let group = SchutzenbergerGroup::find(semigroup, green, origin, control)?;
        let values: FxHashMap<Element, Element> =
            group.elements().iter().copied().zip(0..).collect();
        let (first_row, first_column) = (green.row(origin) as usize, green.column(origin) as usize);
        let (rows, columns) = (shape.rows as usize, shape.columns as usize);
        let place = |y: Element| (green.d_class(y) == d).then(|| green.row(y) as usize);
        let elements = spread(semigroup.left(), &group.r_class, first_row, rows, place);

        let corner = |i: usize, lambda: usize| elements[(i * columns + lambda) * values.len()];
        let mut matrix = vec![vec![None; rows]; columns];
        let mut pacer = control.pacer();
        for &e in idempotents {
            pacer.step(1)?;
            let (i, lambda) = (green.row(e) as usize, green.column(e) as usize);
            let sandwich = semigroup.product(corner(first_row, lambda), corner(i, first_column));
            matrix[lambda][i] = Some(values[&sandwich]);
        }
        let rees = ReesSemigroup::new(group.group, matrix, idempotents.len() < rows * columns)?;
        Ok(ReesForm::new(rees, 0, elements))
    }

    /// A Rees matrix semigroup in its own coordinates. Fails unless its base is a group.
    pub fn from_rees(rees: ReesSemigroup) -> Result<ReesForm> {
        let identity = Group::new(rees.base().semigroup())?.identity;
        let elements = (0..rees.triples()).collect();
        Ok(ReesForm::new(rees, identity, elements))
    }

    pub(super) fn new(rees: ReesSemigroup, identity: Element, elements: Vec<Element>) -> ReesForm {
        ReesForm { rees, identity, elements, numbers: OnceLock::new() }
    }

    /// The group, the sandwich matrix and their product.
    pub fn rees(&self) -> &ReesSemigroup {
        &self.rees
    }

    /// The identity of the group.
    pub fn identity(&self) -> Element {
        self.identity
    }

    /// The element that each triple stands for, in the order in which triples are numbered.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// The element that a triple stands for.
    pub fn element(&self, coordinates: Coordinates) -> Element {
        self.elements[self.rees.element(coordinates) as usize]
    }

    /// The triple that stands for `x`, if one does. The first call indexes all of them.
    pub fn coordinates(&self, x: Element) -> Option<Coordinates> {
        let numbers = self.numbers.get_or_init(|| self.elements.iter().copied().zip(0..).collect());
        self.rees.coordinates(*numbers.get(&x)?)
    }

    pub(super) fn group(&self) -> Group<'_> {
        Group::new(self.rees.base().semigroup()).expect("the base of a Rees form is a group")
    }

    /// The same elements in other coordinates, over the group of `target`.
    pub(super) fn changed(&self, change: &Change, target: &ReesForm) -> ReesForm {
        let group = target.group();
        let mut matrix = vec![vec![None; change.rows.len()]; change.columns.len()];
        for (entries, &(column, v)) in self.rees.matrix().iter().zip(&change.columns) {
            for (entry, &(row, u)) in entries.iter().zip(&change.rows) {
                matrix[column as usize][row as usize] = entry.map(|p| {
                    let right = group.product(change.values[p as usize], group.inverse(u));
                    group.product(group.inverse(v), right)
                });
            }
        }
        let rees = target.rees.with_matrix(matrix, self.rees.has_zero());

        let base = rees.base().semigroup();
        let dual = base.dual();
        let times_v: Vec<Vec<Element>> = change.columns.iter().map(|&(_, v)| dual.row(v)).collect();
        let mut elements = vec![0; self.elements.len()];
        let mut old = self.elements.iter();
        for &(row, u) in &change.rows {
            let u_times = base.row(u);
            for (&(column, _), times_v) in change.columns.iter().zip(&times_v) {
                for (&g, &x) in change.values.iter().zip(&mut old) {
                    let value = times_v[u_times[g as usize] as usize];
                    elements[rees.element(Coordinates { row, value, column }) as usize] = x;
                }
            }
        }
        ReesForm::new(rees, group.identity, elements)
    }
}
