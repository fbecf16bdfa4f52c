//! The number in GAP's Smallsemi, as a kept column.

use semicat_core::fields::{Cost, FieldValue};
use semicat_core::invariants::Invariant;
use semicat_core::{Control, Kind, SmallTable, Structure};
use semicat_search::smallsemi;

use super::{Candidate, Filter, Rule};
use crate::query::syntax::{Atom, Expression};
use crate::select::is_pinned;
use crate::{Catalogue, Query, Result, profiles};

pub(crate) struct Smallsemi;

impl Rule for Smallsemi {
    fn name(&self) -> &str {
        "smallsemi"
    }

    /// An order that is not numbered now may be later.
    fn version(&self) -> String {
        format!("to order {}", smallsemi::MAX_ORDER)
    }

    fn cost(&self) -> Cost {
        Cost::Cheap
    }

    fn of_small(&self, table: &SmallTable, control: &Control) -> semicat_core::Result<FieldValue> {
        let number = smallsemi::number(table, control)?;
        Ok(number.map_or(FieldValue::DoesNotApply, |it| FieldValue::Number(it.into())))
    }

    fn of(&self, structure: &Structure, control: &Control) -> semicat_core::Result<FieldValue> {
        structure.as_small().map_or(Ok(FieldValue::DoesNotApply), |it| self.of_small(it, control))
    }
}

impl Catalogue {
    /// Numbers every entry that might match.
    pub(super) fn fill_smallsemi(&self, query: &Query, candidates: &[Candidate]) -> Result<()> {
        let slot = self.slot(Smallsemi)?;
        self.load(slot, candidates)?;
        let mut numbered = Vec::new();
        for candidate in candidates {
            let invariants = profiles::load(&self.connection, candidate.profile)?;
            let order = invariants.number(Invariant::Order).map_or(usize::MAX, |it| it as usize);
            if invariants.kind() == Kind::Semigroup && order <= smallsemi::MAX_ORDER {
                let is_lacking = self.kept().columns[slot].lacking(candidate) > 0;
                if is_lacking {
                    // Otherwise each thread would make the same index.
                    smallsemi::prepare(order, &self.control)?;
                }
                numbered.push(Candidate { ..*candidate });
            }
        }
        let is_index = |atom: &Atom| matches!(atom, Atom::Id(_) | Atom::Name(_) | Atom::Tag(_));
        let filter = is_pinned(query).then(|| Filter {
            any: query.expression.relaxed(is_index),
            small: Expression::constant(true),
        });
        self.fill(query, &[slot], &numbered, filter)
    }
}
