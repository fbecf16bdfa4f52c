//! All that a catalogue keeps about an isomorphism class.

use super::{Canonical, Form, SmallCanonical, small, small_id};
use crate::invariants::Invariants;
use crate::{Control, Id, Result, SmallTable, Structure};

/// An isomorphism class: its ID, its dual's, its canonical form and its invariants.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classified {
    /// The ID of the class.
    pub id: Id,
    /// The ID of the class with the opposite product.
    pub dual_id: Id,
    /// The canonical form.
    pub form: Form,
    /// The invariants.
    pub invariants: Invariants,
}

impl Classified {
    /// Classifies any structure.
    pub fn of(structure: &Structure, control: &Control) -> Result<Classified> {
        match structure.as_small() {
            Some(table) => Ok(Classified::of_small(table)),
            None => {
                Classified::from_canonical(structure, Canonical::of(structure, control)?, control)
            }
        }
    }

    /// As [`of`](Self::of), for a caller that already holds the canonical form of `structure`.
    pub fn from_canonical(
        structure: &Structure,
        canonical: Canonical,
        control: &Control,
    ) -> Result<Classified> {
        let Canonical { form, id, aut_order, .. } = canonical;
        let (dual_id, self_dual) = if structure.semigroup().is_commutative() {
            (id, true)
        } else {
            // The form and the dual's own table are held meanwhile.
            let tables = structure.semigroup().held_table().map_or(0, |table| table.cells().len());
            let dual =
                Canonical::of(&structure.dual_within(control)?, &control.beside(4 * tables))?;
            (dual.id, dual.form == form)
        };
        let invariants =
            Invariants::of_identified(structure, Some(id), &aut_order, self_dual, control)?;
        Ok(Classified { id, dual_id, form, invariants })
    }

    /// Classifies the table of a semigroup or semigroupoid, without allocating.
    pub fn of_small(table: &SmallTable) -> Classified {
        let canonical = small(table);
        Classified::from_small(&canonical, small_id(&canonical.table))
    }

    /// As [`of_small`](Self::of_small), for a caller that already holds the form and its ID.
    pub fn from_small(canonical: &SmallCanonical, id: Id) -> Classified {
        classify_small(canonical, id).0
    }

    /// Classifies a table and, unless it is self-dual, its dual, for little more than the cost of
    /// one.
    pub fn with_dual(table: &SmallTable) -> (Classified, Option<Classified>) {
        let canonical = small(table);
        let (class, dual_table) = classify_small(&canonical, small_id(&canonical.table));
        let dual = dual_table.map(|table| Classified {
            id: class.dual_id,
            dual_id: class.id,
            form: Form::Small(table),
            invariants: class.invariants.dual(),
        });
        (class, dual)
    }
}

/// The class, and the canonical table of its dual if that is another class.
fn classify_small(canonical: &SmallCanonical, id: Id) -> (Classified, Option<SmallTable>) {
    let transposed = canonical.table.transposed();
    let dual = (transposed != canonical.table)
        .then(|| small(&transposed).table)
        .filter(|dual| *dual != canonical.table);
    let class = Classified {
        id,
        dual_id: dual.as_ref().map_or(id, small_id),
        form: Form::Small(canonical.table),
        invariants: Invariants::of_small(&canonical.table, canonical.aut_order, dual.is_none()),
    };
    (class, dual)
}
