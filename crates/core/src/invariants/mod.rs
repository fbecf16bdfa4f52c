//! Properties that isomorphic structures share.

mod definitions;
pub(crate) mod idempotents;
mod large;
mod random;
mod rank;
pub(crate) mod sets;
mod small;
mod summary;

pub use definitions::{Invariant, ValueType};
use num_bigint::BigUint;
pub(crate) use random::Random;

use crate::{Control, Element, Id, Kind, Result, SmallTable, Structure};

/// The value of one invariant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// It does not apply, or was not computed within the budget.
    Unknown,
    /// Yes or no.
    Bool(bool),
    /// A natural number.
    Number(BigUint),
    /// The ID of another structure.
    Id(Id),
}

const COUNTS: usize = Invariant::AutOrder as usize;
const UNKNOWN: u32 = u32::MAX;
const _: () = assert!(Invariant::ALL.len() <= u64::BITS as usize, "each needs a bit in `flags`");

#[derive(Clone, PartialEq, Eq, Hash)]
enum AutOrder {
    Unknown,
    Word(u64),
    Large(Box<BigUint>),
}

impl From<&BigUint> for AutOrder {
    fn from(order: &BigUint) -> Self {
        u64::try_from(order)
            .map_or_else(|_| AutOrder::Large(Box::new(order.clone())), AutOrder::Word)
    }
}

/// The value of every [`Invariant`] for one structure.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Invariants {
    kind: Kind,
    counts: [u32; COUNTS],
    /// A bit for each yes-or-no invariant that has a value, at its place in `Invariant::ALL`.
    known: u64,
    flags: u64,
    aut_order: AutOrder,
    group: Option<Id>,
}

impl Invariants {
    /// Computes them all, but for the two that come from the canonical form. The rank is left
    /// unknown if it takes longer than the budget.
    pub fn of(
        structure: &Structure,
        aut_order: &BigUint,
        self_dual: bool,
        control: &Control,
    ) -> Result<Invariants> {
        Invariants::of_identified(structure, None, aut_order, self_dual, control)
    }

    /// As [`of`](Self::of). Given its own `id`, a group is not identified again as its minimal ideal.
    pub(crate) fn of_identified(
        structure: &Structure,
        id: Option<Id>,
        aut_order: &BigUint,
        self_dual: bool,
        control: &Control,
    ) -> Result<Invariants> {
        let summary = match structure.as_small() {
            Some(table) => small::summarise(table),
            None => large::summarise(structure, id, control)?,
        };
        Ok(summary.invariants(aut_order.into(), self_dual))
    }

    /// The same for the table of a semigroup or semigroupoid, without allocating.
    pub fn of_small(table: &SmallTable, aut_order: u64, self_dual: bool) -> Invariants {
        small::summarise(table).invariants(AutOrder::Word(aut_order), self_dual)
    }

    /// Gathers stored values. One of the wrong type, or out of range, is taken as unknown.
    pub fn from_values(kind: Kind, mut value: impl FnMut(Invariant) -> Value) -> Invariants {
        let mut all = Invariants::unknown(kind);
        for invariant in Invariant::ALL {
            match (invariant.value_type(), value(invariant)) {
                (ValueType::Bool, Value::Bool(flag)) => all.set_flag(invariant, flag),
                (ValueType::Id, Value::Id(id)) => all.group = Some(id),
                (ValueType::Number, Value::Number(number)) => {
                    match all.counts.get_mut(invariant as usize) {
                        Some(count) => *count = u32::try_from(&number).unwrap_or(UNKNOWN),
                        None => all.aut_order = (&number).into(),
                    }
                }
                _ => {}
            }
        }
        all
    }

    fn unknown(kind: Kind) -> Invariants {
        let counts = [UNKNOWN; COUNTS];
        Invariants { kind, counts, known: 0, flags: 0, aut_order: AutOrder::Unknown, group: None }
    }

    #[inline]
    fn set_flag(&mut self, invariant: Invariant, flag: bool) {
        self.known |= 1 << invariant as u32;
        self.flags |= u64::from(flag) << invariant as u32;
    }

    /// Whether these belong to a semigroup.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The value of one invariant.
    pub fn get(&self, invariant: Invariant) -> Value {
        let value = match (invariant.value_type(), &self.aut_order) {
            (ValueType::Number, AutOrder::Large(order)) if invariant == Invariant::AutOrder => {
                Some(Value::Number(BigUint::clone(order)))
            }
            (ValueType::Number, _) => self.number(invariant).map(|n| Value::Number(n.into())),
            (ValueType::Bool, _) => self.flag(invariant).map(Value::Bool),
            (ValueType::Id, _) => self.group.map(Value::Id),
        };
        value.unwrap_or(Value::Unknown)
    }

    /// The value of a yes-or-no invariant, if it is known.
    #[inline]
    pub fn flag(&self, invariant: Invariant) -> Option<bool> {
        let bit = 1 << invariant as u32;
        (self.known & bit != 0).then_some(self.flags & bit != 0)
    }

    /// The value of a numeric invariant, if it is known and fits. Unlike [`get`](Self::get), this
    /// does not allocate.
    #[inline]
    pub fn number(&self, invariant: Invariant) -> Option<u64> {
        match (self.counts.get(invariant as usize), invariant, &self.aut_order) {
            (Some(&count), ..) => (count != UNKNOWN).then_some(count.into()),
            (None, Invariant::AutOrder, &AutOrder::Word(order)) => Some(order),
            _ => None,
        }
    }

    /// The invariants of the dual structure.
    pub fn dual(&self) -> Invariants {
        let mut dual = Invariants { known: 0, flags: 0, ..self.clone() };
        for invariant in Invariant::ALL {
            if let Some(count) = dual.counts.get_mut(invariant as usize) {
                *count = self.counts[invariant.dual() as usize];
            } else if let Some(flag) = self.flag(invariant.dual()) {
                dual.set_flag(invariant, flag);
            }
        }
        dual
    }
}

impl std::fmt::Debug for Invariants {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(Invariant::ALL.map(|key| (key.name(), self.get(key)))).finish()
    }
}

/// A generating set with as few elements as possible, in increasing order, or `None` if none was
/// proved smallest within the budget. A small table always has an answer.
pub fn smallest_generating_set(
    structure: &Structure,
    control: &Control,
) -> Result<Option<Vec<Element>>> {
    match structure.as_small() {
        Some(table) => Ok(Some(small::smallest_generating_set(table))),
        None => {
            let green = structure.semigroup().green_within(control)?;
            rank::smallest_generating_set(structure, green, control)
        }
    }
}
