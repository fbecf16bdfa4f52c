//! The registry of fields: the [invariants](crate::invariants) that every entry of a catalogue
//! stores, and further fields, which are computed when they are asked for.
//!
//! ```
//! use semicat_core::fields::{FieldValue, FurtherField};
//! use semicat_core::{Control, Structure, Table};
//!
//! let control = Control::default();
//! let group = Structure::from_table(&Table::from_one_based(&[[1, 2], [2, 1]])?, &control)?;
//! let units = FurtherField::from_name("units").unwrap();
//! assert_eq!(units.of(&group, &control)?, FieldValue::Number(2));
//! # Ok::<(), semicat_core::Error>(())
//! ```
//!
//! To add a field, write its `Definition` in one of the lists that `FURTHER` names, and give it a
//! row in `docs/invariants.md`. Queries, pages and exports take it from here.

mod classes;
mod congruences;
mod definition;
mod degree;
mod elements;
mod idempotents;
mod large;
mod powers;
mod regular;
mod semigroupoids;
mod small;
mod starred;
mod subsets;
mod translations;
mod value;
mod zero;

use std::cmp::Ordering;
use std::fmt;

pub use definition::Cost;
use definition::{Definition, Domain, Method};
pub use value::FieldValue;

use crate::invariants::{Invariant, ValueType};
use crate::{Control, Kind, Result, SmallTable, Structure, within_limits};

/// Every further field, by topic, in the order in which they are shown.
static FURTHER: &[&[Definition]] = &[
    elements::FIELDS,
    powers::FIELDS,
    translations::FIELDS,
    zero::FIELDS,
    classes::FIELDS,
    idempotents::FIELDS,
    regular::FIELDS,
    starred::FIELDS,
    semigroupoids::FIELDS,
    congruences::FIELDS,
    subsets::FIELDS,
    degree::FIELDS,
];

/// A field that is not one of the stored [`Invariant`]s. Isomorphic structures share its value.
#[derive(Clone, Copy)]
pub struct FurtherField(&'static Definition);

impl FurtherField {
    /// Every further field, in the order in which they are shown.
    pub fn all() -> impl Iterator<Item = FurtherField> {
        FURTHER.iter().copied().flatten().map(FurtherField)
    }

    /// The field with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<FurtherField> {
        FurtherField::all().find(|field| field.name() == name)
    }

    /// Its name in queries and JSON.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Its definition, in one line.
    pub fn meaning(self) -> &'static str {
        self.0.meaning
    }

    /// The kind of its values.
    pub fn value_type(self) -> ValueType {
        match self.0.method {
            Method::Bool { .. } => ValueType::Bool,
            Method::Number { .. } | Method::Count { .. } => ValueType::Number,
        }
    }

    /// The field whose value in the dual structure this one has.
    pub fn dual(self) -> FurtherField {
        FurtherField::from_name(self.0.dual).expect("the dual of a field is declared")
    }

    /// Whether it has a value for structures of this kind.
    pub fn applies_to(self, kind: Kind) -> bool {
        kind == Kind::Semigroup || self.0.domain == Domain::AlsoSemigroupoids
    }

    /// How long it takes to compute.
    pub fn cost(self) -> Cost {
        self.0.cost
    }

    /// A number that grows whenever a correction changes some value.
    pub fn version(self) -> u32 {
        self.0.version
    }

    /// Its value. A structure of order above 15 gets the budget of `control`, past which the value
    /// is [not computed](FieldValue::NotComputed). A smaller one gets all the time that it needs,
    /// so that an enumerated order is always decided in full.
    pub fn of(self, structure: &Structure, control: &Control) -> Result<FieldValue> {
        if !self.applies_to(structure.kind()) {
            return Ok(FieldValue::DoesNotApply);
        }
        if let Some(table) = structure.as_small() {
            return self.quickly(table).map_or_else(|| self.generally(structure, control), Ok);
        }
        let budget = control.budgeted();
        let value =
            within_limits(budget.check().and_then(|()| self.generally(structure, &budget)))?;
        value.map_or_else(|| control.check().map(|()| FieldValue::NotComputed), Ok)
    }

    /// As [`of`](Self::of), for the table of a semigroup or semigroupoid. Most cheap fields
    /// allocate nothing here.
    #[inline]
    pub fn of_small(self, table: &SmallTable, control: &Control) -> Result<FieldValue> {
        if !self.applies_to(table.kind()) {
            return Ok(FieldValue::DoesNotApply);
        }
        match self.quickly(table) {
            Some(value) => Ok(value),
            None => self.generally(&Structure::from_small(*table)?, control),
        }
    }

    /// The values of several fields, found within one budget for them all, whatever the order of
    /// the structure. The cheap fields have the first call on that time.
    pub fn values(
        fields: impl IntoIterator<Item = FurtherField>,
        structure: &Structure,
        control: &Control,
    ) -> Result<Vec<(FurtherField, FieldValue)>> {
        let mut values: Vec<_> =
            fields.into_iter().map(|field| (field, FieldValue::NotComputed)).collect();
        let mut by_cost: Vec<_> = values.iter_mut().collect();
        by_cost.sort_by_key(|(field, _)| field.cost());
        let budget = control.budgeted();
        for (field, value) in by_cost {
            let is_instant = field.cost() == Cost::Cheap && structure.as_small().is_some();
            if is_instant || !field.applies_to(structure.kind()) {
                *value = field.of(structure, control)?;
            } else if let Some(found) =
                within_limits(budget.check().and_then(|()| field.of(structure, &budget)))?
            {
                *value = found;
            }
        }
        control.check().map(|()| values)
    }

    #[inline]
    fn quickly(self, table: &SmallTable) -> Option<FieldValue> {
        match self.0.method {
            Method::Bool { small, .. } => small.map(|of| FieldValue::Bool(of(table))),
            Method::Number { small, .. } => small.map(|of| FieldValue::Number(of(table))),
            Method::Count { small, .. } => small(table).map(FieldValue::Number),
        }
    }

    /// The value by the general method, whatever the order. The field must apply.
    #[doc(hidden)]
    pub fn generally(self, structure: &Structure, control: &Control) -> Result<FieldValue> {
        match self.0.method {
            Method::Bool { general, .. } => general(structure, control).map(FieldValue::Bool),
            Method::Number { general, .. } | Method::Count { general, .. } => {
                general(structure, control).map(FieldValue::from)
            }
        }
    }
}

impl PartialEq for FurtherField {
    fn eq(&self, other: &FurtherField) -> bool {
        self.name() == other.name()
    }
}

impl Eq for FurtherField {}

/// By name.
impl Ord for FurtherField {
    fn cmp(&self, other: &FurtherField) -> Ordering {
        self.name().cmp(other.name())
    }
}

impl PartialOrd for FurtherField {
    fn partial_cmp(&self, other: &FurtherField) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for FurtherField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for FurtherField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Any field of the registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    /// One that is computed for every entry as it is stored.
    Stored(Invariant),
    /// One that is computed when it is asked for.
    Further(FurtherField),
}

impl Property {
    /// The stored invariants, then the further fields.
    pub fn all() -> impl Iterator<Item = Property> {
        let stored = Invariant::ALL.into_iter().map(Property::Stored);
        stored.chain(FurtherField::all().map(Property::Further))
    }

    /// The property with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Property> {
        Property::all().find(|property| property.name() == name)
    }

    /// Its name in queries and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Property::Stored(invariant) => invariant.name(),
            Property::Further(field) => field.name(),
        }
    }

    /// Its definition, in one line.
    pub fn meaning(self) -> &'static str {
        match self {
            Property::Stored(invariant) => invariant.meaning(),
            Property::Further(field) => field.meaning(),
        }
    }

    /// The kind of its values.
    pub fn value_type(self) -> ValueType {
        match self {
            Property::Stored(invariant) => invariant.value_type(),
            Property::Further(field) => field.value_type(),
        }
    }

    /// The property whose value in the dual structure this one has.
    pub fn dual(self) -> Property {
        match self {
            Property::Stored(invariant) => Property::Stored(invariant.dual()),
            Property::Further(field) => Property::Further(field.dual()),
        }
    }

    /// Whether it can have a value for structures of this kind.
    pub fn applies_to(self, kind: Kind) -> bool {
        match self {
            Property::Stored(invariant) => {
                kind == Kind::Semigroup || invariant.applies_to_semigroupoids()
            }
            Property::Further(field) => field.applies_to(kind),
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
