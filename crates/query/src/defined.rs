//! Yes/no fields that stand for a query. A test of one is replaced by that query as it is read, so
//! nothing stored or reasoned about ever depends on the name.

use std::fmt;
use std::ops::Range;

use semicat_core::Kind;

use crate::syntax::{Atom, Comparison, Expression, Field, Operand, TableTest};
use crate::{Datum, Query};

/// A query under a name.
#[derive(Clone, Debug)]
pub struct Defined {
    name: String,
    expression: Expression,
    /// The expression, written out.
    text: String,
}

impl Defined {
    /// The field `name`, which is yes where `query` is true and no where it is false.
    pub fn new(name: &str, query: &Query) -> Defined {
        let expression = query.expression.clone();
        Defined { name: name.to_owned(), text: expression.to_string(), expression }
    }

    /// What it stands for, with no definition left in it.
    pub fn expansion(&self) -> &str {
        &self.text
    }

    #[doc(hidden)]
    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// The fields that its value depends on.
    #[doc(hidden)]
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.expression.atoms().into_iter().flat_map(Atom::fields)
    }
}

impl PartialEq for Defined {
    fn eq(&self, other: &Defined) -> bool {
        (&self.name, &self.text) == (&other.name, &other.text)
    }
}

impl Eq for Defined {}

impl fmt::Display for Defined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl Field {
    /// The fields that must be looked up for its value: itself, unless it is defined.
    #[doc(hidden)]
    pub fn parts(&self) -> Vec<&Field> {
        match self {
            Field::Defined(defined) => defined.fields().collect(),
            other => vec![other],
        }
    }

    /// The test that it has a value, or has none. Not for a field with several values to an entry.
    #[doc(hidden)]
    pub fn having(&self, value: &Datum) -> Expression {
        let is = |value| Expression::comparing(self.clone(), Comparison::Equal, value);
        let test = match value {
            Datum::Unknown => known(self, &(0..0)).negated(),
            Datum::Bool(false) => is(Datum::Bool(true)).negated(),
            Datum::Json(text) => is(Datum::Text(text.clone())),
            _ => is(value.clone()),
        };
        test.expanded()
    }
}

fn known(field: &Field, place: &Range<usize>) -> Expression {
    Expression::Atom(Atom::Known { field: field.clone(), place: place.clone() })
}

/// The test that a yes/no field is yes.
fn holds(field: &Field, at: &Range<usize>) -> Expression {
    let test = match field {
        Field::Defined(defined) => defined.expression.clone(),
        other => Expression::comparing(other.clone(), Comparison::Equal, Datum::Bool(true)),
    };
    // A fault that only a catalogue can find is shown where the name stands.
    test.map_atoms(&|mut atom| {
        if let Atom::Compare { place, .. } | Atom::Known { place, .. } = &mut atom {
            place.clone_from(at);
        }
        Expression::Atom(atom)
    })
}

impl Expression {
    fn map_atoms(self, map: &dyn Fn(Atom) -> Expression) -> Expression {
        let each = |parts: Vec<Expression>| parts.into_iter().map(|part| part.map_atoms(map));
        match self {
            Expression::Atom(atom) => map(atom),
            Expression::Not(inner) => inner.map_atoms(map).negated(),
            Expression::And(parts) => Expression::all(each(parts)),
            Expression::Or(parts) => Expression::Or(each(parts).collect()),
        }
    }

    /// The same, with each defined field replaced by what it stands for.
    pub(crate) fn expanded(self) -> Expression {
        self.map_atoms(&|atom| {
            if !atom.fields().any(|field| matches!(field, Field::Defined(_))) {
                return Expression::Atom(atom);
            }
            match atom {
                Atom::Known { field, place } => {
                    let test = holds(&field, &place);
                    Expression::Or(vec![test.is(true), test.is(false)])
                }
                Atom::Compare { field, comparison, right: Operand::Field(other), place } => {
                    let (a, b) = (holds(&field, &place), holds(&other, &place));
                    let b = if comparison == Comparison::Equal { b } else { b.negated() };
                    let neither = Expression::all([a.clone().negated(), b.clone().negated()]);
                    Expression::Or(vec![Expression::all([a, b]), neither])
                }
                // The parser has made every comparison with a constant one with "yes".
                Atom::Compare { field, place, .. } => holds(&field, &place),
                other => Expression::Atom(other),
            }
        })
    }

    /// A test that is true where this one is `truth`, and is false, not unknown, elsewhere.
    fn is(&self, truth: bool) -> Expression {
        let signed = |test: Expression| if truth { test } else { test.negated() };
        match self {
            Expression::Not(inner) => inner.is(!truth),
            Expression::And(parts) | Expression::Or(parts) => {
                let parts = parts.iter().map(|part| part.is(truth));
                match matches!(self, Expression::And(_)) == truth {
                    true => Expression::all(parts),
                    false => Expression::any(parts.collect()),
                }
            }
            Expression::Atom(atom @ Atom::Compare { place, .. }) => Expression::all(
                atom.fields().map(|field| known(field, place)).chain([signed(self.clone())]),
            ),
            Expression::Atom(Atom::Table(TableTest::Locally(inner))) => {
                let everywhere = if truth { inner.is(true) } else { inner.is(false).negated() };
                signed(Expression::Atom(Atom::Table(TableTest::Locally(Box::new(everywhere)))))
            }
            Expression::Atom(Atom::Table(test)) if !test.applies_to(Kind::Semigroupoid) => {
                let semigroup = Datum::Text(Kind::Semigroup.name().to_owned());
                Expression::all([Field::Kind.having(&semigroup), signed(self.clone())])
            }
            Expression::Atom(_) => signed(self.clone()),
        }
    }

    /// How many levels of brackets it takes to write.
    pub(crate) fn depth(&self) -> usize {
        match self {
            Expression::Atom(Atom::Table(TableTest::Locally(inner))) => 1 + inner.depth(),
            Expression::Atom(_) => 0,
            Expression::Not(inner) => inner.depth(),
            Expression::And(parts) | Expression::Or(parts) => {
                1 + parts.iter().map(Expression::depth).max().unwrap_or(0)
            }
        }
    }
}
