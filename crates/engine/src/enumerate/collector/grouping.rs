//! Groups that are counted class by class: by a defined field, or up to equivalence.

use semicat_core::invariants::{Invariants, Value};
use semicat_core::{Control, Result, SmallTable, Structure};

use super::Demand;
use crate::enumerate::totals::Totals;
use crate::{Datum, Field, UpTo};

impl UpTo {
    /// The count of classes in this sense.
    pub(crate) fn of<Count>(self, isomorphism: Count, equivalence: Count) -> Count {
        if self == UpTo::Equivalence { equivalence } else { isomorphism }
    }
}

impl Demand {
    /// Every field by which it is grouped.
    pub fn grouped_by(&self) -> impl Iterator<Item = Field> {
        self.groups.iter().map(|&group| group.into()).chain(self.defined.iter().cloned())
    }

    /// The fields that [`add_classes`] counts by, with their names.
    pub fn grouped_singly(&self) -> Vec<(String, Field)> {
        let is_single =
            |field: &Field| self.up_to == UpTo::Equivalence || matches!(field, Field::Defined(_));
        self.grouped_by().filter(is_single).map(|field| (field.to_string(), field)).collect()
    }
}

/// Counts a class, its dual or both under their values. Up to equivalence, a pair counts once
/// under each value that either has.
pub fn add_classes(
    totals: &mut Totals,
    classes: &[(SmallTable, Invariants)],
    fields: &[(String, Field)],
    up_to: UpTo,
    control: &Control,
) -> Result<()> {
    for (name, field) in fields {
        let mut last = None;
        for (table, invariants) in classes {
            let value = match field {
                Field::Invariant(invariant) => invariants.get(*invariant).into(),
                Field::Further(further) => Value::from(further.of_small(table, control)?).into(),
                Field::Defined(defined) => {
                    let structure = Structure::from_small(*table)?;
                    let truth = defined.expression().truth(&structure, invariants, control)?;
                    truth.map_or(Datum::Unknown, Datum::Bool)
                }
                _ => Datum::Unknown,
            };
            if up_to == UpTo::Isomorphism || last.as_ref() != Some(&value) {
                totals.add_to_group(name, value.clone(), 1);
            }
            last = Some(value);
        }
    }
    Ok(())
}
