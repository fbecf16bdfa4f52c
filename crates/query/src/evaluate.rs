//! Deciding a query for a structure in memory, in Kleene's three-valued logic: `None` is unknown.

use semicat_core::canonical::Classified;
use semicat_core::invariants::{Invariants, Value};
use semicat_core::{Control, Error, Kind, Result, Structure, morphism, subsemigroups};

use crate::Datum;
use crate::syntax::{Atom, Expression, Field, Operand, Reference, TableTest};

/// Unknown if no part is `decisive` and some part is unknown.
fn fold(parts: impl Iterator<Item = Result<Option<bool>>>, decisive: bool) -> Result<Option<bool>> {
    let mut truth = Some(!decisive);
    for part in parts {
        match part? {
            Some(found) if found == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => truth = None,
        }
    }
    Ok(truth)
}

impl Expression {
    /// Whether it holds of a structure with these invariants, or `None` if that is unknown.
    pub fn truth(
        &self,
        structure: &Structure,
        invariants: &Invariants,
        control: &Control,
    ) -> Result<Option<bool>> {
        let truth = |part: &Expression| part.truth(structure, invariants, control);
        let value = |field: &Field| match field {
            Field::Invariant(invariant) => Ok(invariants.get(*invariant).into()),
            Field::Further(field) => Ok(Value::from(field.of(structure, control)?).into()),
            Field::Kind => Ok(Datum::Text(invariants.kind().name().to_owned())),
            _ => Err(needs_catalogue(self)),
        };
        match self {
            Expression::Not(inner) => Ok(truth(inner)?.map(|holds| !holds)),
            Expression::And(parts) => fold(parts.iter().map(truth), false),
            Expression::Or(parts) => fold(parts.iter().map(truth), true),
            Expression::Atom(Atom::Compare { field, comparison, right, .. }) => Ok(match right {
                Operand::Field(other) => comparison.between(&value(field)?, &value(other)?),
                Operand::Constant(constant) => comparison.between(&value(field)?, constant),
            }),
            Expression::Atom(Atom::Known { field, .. }) => {
                Ok(Some(value(field)? != Datum::Unknown))
            }
            Expression::Atom(Atom::Table(test)) => test.truth(structure, control),
            Expression::Atom(_) => Err(needs_catalogue(self)),
        }
    }
}

fn needs_catalogue(test: &Expression) -> Error {
    Error::Invalid(format!("`{test}` can be decided only for an entry of a catalogue"))
}

impl TableTest {
    /// Like the yes/no invariants, sentences are not asked of proper semigroupoids.
    pub fn applies_to(&self, kind: Kind) -> bool {
        kind == Kind::Semigroup || !matches!(self, TableTest::Satisfies(_) | TableTest::Related(..))
    }

    /// Whether a structure passes the test, or `None` if that is unknown.
    pub fn truth(&self, structure: &Structure, control: &Control) -> Result<Option<bool>> {
        if !self.applies_to(structure.kind()) {
            return Ok(None);
        }
        match self {
            TableTest::Satisfies(sentence) => sentence.holds(structure, control).map(Some),
            TableTest::Contains(other) => {
                morphism::embeds(other.resolved()?, structure, control).map(Some)
            }
            TableTest::HasQuotient(other) => {
                morphism::has_quotient(structure, other.resolved()?, control).map(Some)
            }
            TableTest::Related(relation, other) => {
                relation.holds(structure, other.resolved()?, control).map(Some)
            }
            TableTest::Locally(property) => {
                let truth = |monoid: Result<Structure>| {
                    let monoid = monoid?;
                    property.truth(&monoid, &Classified::of(&monoid, control)?.invariants, control)
                };
                fold(subsemigroups::local_monoids(structure, control).map(truth), false)
            }
        }
    }
}

impl Reference {
    fn resolved(&self) -> Result<&Structure> {
        self.structure
            .as_deref()
            .ok_or_else(|| Error::Invalid(format!("{} was not looked up", self.written)))
    }
}
