//! A parsed query, and what can be asked of it without a catalogue.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use num_bigint::BigInt;
use semicat_core::fields::{FurtherField, Property};
use semicat_core::identities::Identity;
use semicat_core::invariants::{Invariant, Invariants};
use semicat_core::sentences::Sentence;
use semicat_core::{Control, Structure};

use crate::sources::{Sources, built_in};
use crate::syntax::{Atom, Comparison, Expression, Operand, TableTest};
use crate::{Datum, Field, QueryError, Resolver, parser};

/// A condition on entries, such as `order <= 6 and inverse and not commutative`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    #[doc(hidden)]
    pub text: String,
    #[doc(hidden)]
    pub expression: Expression,
    #[doc(hidden)]
    pub up_to_equivalence: bool,
    /// The current version of each analysis for which the catalogue does not say.
    #[doc(hidden)]
    pub versions: BTreeMap<String, String>,
    #[doc(hidden)]
    pub arranged_by: Vec<Field>,
    warnings: Vec<String>,
}

/// Something that holds for every match of a query, in a form by which a search can prune.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// A yes/no invariant has this value.
    Is(Invariant, bool),
    /// A numeric invariant lies in this range. An end of `u64::MAX` stands for no bound.
    In(Invariant, RangeInclusive<u64>),
    /// The structure is a semigroup in which this identity holds.
    Satisfies(Identity),
    /// The structure is a semigroup in which this sentence, which is no identity, holds.
    Sentence(Sentence),
    /// As [`Is`](Self::Is), for a further field.
    FurtherIs(FurtherField, bool),
    /// As [`In`](Self::In), for a further field.
    FurtherIn(FurtherField, RangeInclusive<u64>),
}

impl Query {
    /// The query that matches everything.
    pub fn all() -> Query {
        Query {
            text: String::new(),
            expression: Expression::constant(true),
            up_to_equivalence: false,
            versions: BTreeMap::new(),
            arranged_by: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Reads a query. Other structures can be given by name or as members of a family.
    pub fn parse(text: &str) -> Result<Query, QueryError> {
        Query::parse_with(text, &built_in)
    }

    /// Reads a query, in which `resolver` says what other structures are meant.
    pub fn parse_with(text: &str, resolver: &Resolver<'_>) -> Result<Query, QueryError> {
        Query::parse_in(text, &resolver)
    }

    #[doc(hidden)]
    pub fn parse_in(text: &str, sources: &dyn Sources) -> Result<Query, QueryError> {
        let (expression, warnings) = parser::parse(text, Some(sources))?;
        Ok(Query { text: text.to_owned(), expression, warnings, ..Query::all() })
    }

    /// How each part of the text that could be meant in two ways was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Counts the results of any other version of an analysis as missing. Otherwise the current
    /// version is the one that last stored results in the catalogue.
    pub fn with_version(mut self, analysis: &str, version: &str) -> Query {
        self.versions.insert(analysis.to_owned(), version.to_owned());
        self
    }

    /// Notes that the matches are sorted or grouped by a field, so that the answer is complete only
    /// if they were all analysed.
    pub fn arranged_by(mut self, field: &Field) -> Query {
        self.arranged_by.push(field.clone());
        if let Field::Defined(defined) = field {
            self.arranged_by.extend(defined.fields().cloned());
        }
        self
    }

    /// The analyses on which the answer depends, each once.
    pub fn analyses(&self) -> BTreeSet<&str> {
        let atoms = self.expression.atoms();
        let fields = atoms.iter().flat_map(|atom| atom.fields()).chain(&self.arranged_by);
        let by_field = fields.filter_map(|field| match field {
            Field::Analysis { analysis, .. } => Some(analysis.as_str()),
            _ => None,
        });
        let by_name = atoms.iter().filter_map(|atom| match atom {
            Atom::Unanalysed(analysis) => Some(analysis.as_str()),
            _ => None,
        });
        by_field.chain(by_name).collect()
    }

    /// Keeps one entry of each pair of duals: the lesser ID, where both match.
    pub fn up_to_equivalence(self) -> Query {
        Query { up_to_equivalence: true, ..self }
    }

    /// Keeps the matches that have no result from the current version of an analysis.
    pub fn unanalysed_by(self, analysis: &str) -> Query {
        self.and(Expression::Atom(Atom::Unanalysed(analysis.to_owned())))
    }

    /// Keeps the matches for which a yes/no invariant has this value.
    pub fn requiring(self, invariant: Invariant, truth: bool) -> Query {
        let test = Expression::comparing(
            Field::Invariant(invariant),
            Comparison::Equal,
            Datum::Bool(true),
        );
        self.and(if truth { test } else { test.negated() })
    }

    /// Keeps the matches that `other` has too.
    pub fn and_also(mut self, other: &Query) -> Query {
        self.versions.extend(other.versions.clone());
        self.and(other.expression.clone())
    }

    #[doc(hidden)]
    pub fn and(self, other: Expression) -> Query {
        Query { expression: Expression::all([self.expression, other]), ..self }
    }

    /// The fields that the query mentions, each once.
    pub fn fields(&self) -> Vec<Field> {
        let mut fields: Vec<Field> = Vec::new();
        for field in self.expression.atoms().into_iter().flat_map(Atom::fields) {
            if !fields.contains(field) {
                fields.push(field.clone());
            }
        }
        fields
    }

    /// Whether a structure alone decides the query: it has no ID, name, tag or analysis in it.
    pub fn is_intrinsic(&self) -> bool {
        self.expression.all_atoms(Atom::is_intrinsic)
    }

    /// Whether the stored invariants and the kind decide the query.
    #[doc(hidden)]
    pub fn is_in_profile(&self) -> bool {
        self.expression.all_atoms(Atom::is_in_profile)
    }

    /// Whether it has a test that the invariants alone cannot decide, such as `satisfies` or
    /// one of a further field.
    pub fn needs_table(&self) -> bool {
        let reads_table = |atom: &Atom| {
            matches!(atom, Atom::Table(_))
                || atom.fields().any(|field| field.is_intrinsic() && !field.is_in_profile())
        };
        self.expression.atoms().into_iter().any(reads_table)
    }

    /// Whether the query is true, and not false or unknown, of a structure with these invariants.
    /// Fails if it has to decide a test that is not [intrinsic](Self::is_intrinsic).
    pub fn matches(
        &self,
        structure: &Structure,
        invariants: &Invariants,
        control: &Control,
    ) -> semicat_core::Result<bool> {
        Ok(self.expression.truth(structure, invariants, control)? == Some(true))
    }

    /// One item for each part joined by `and`: exactly what it requires, or `None` if it is not
    /// that simple. If none is `None`, the requirements together are the whole query.
    pub fn requirements(&self) -> Vec<Option<Requirement>> {
        self.expression.conjuncts().iter().map(requirement).collect()
    }

    /// The parts joined by `and`, in the order of [`requirements`](Self::requirements).
    pub fn conjuncts(&self) -> Vec<Query> {
        let part = |part: &Expression| Query { expression: part.clone(), ..self.clone() };
        self.expression.conjuncts().iter().map(part).collect()
    }

    /// Text that fixes the meaning at one order for good, however the conjuncts are arranged.
    #[doc(hidden)]
    pub fn normal_form(&self, order: u32) -> String {
        let mut conjuncts = self.expression.at_order(order).conjuncts().to_vec();
        conjuncts.sort_by_cached_key(|conjunct| format!("{conjunct:#}"));
        format!("{:#}", Expression::all(conjuncts))
    }
}

/// Reads a [`Query::normal_form`], to reason about.
#[doc(hidden)]
pub fn parse_normal_form(text: &str) -> Result<Expression, QueryError> {
    Ok(parser::parse(text, None)?.0)
}

fn requirement(conjunct: &Expression) -> Option<Requirement> {
    match conjunct {
        Expression::Not(inner) => match requirement(inner)? {
            Requirement::Is(invariant, truth) => Some(Requirement::Is(invariant, !truth)),
            Requirement::FurtherIs(field, truth) => Some(Requirement::FurtherIs(field, !truth)),
            _ => None,
        },
        Expression::Atom(Atom::Table(TableTest::Satisfies(sentence))) => {
            Some(match sentence.as_identity() {
                Some(identity) => Requirement::Satisfies(identity.clone()),
                None => Requirement::Sentence(sentence.clone()),
            })
        }
        Expression::Atom(Atom::Compare {
            field,
            comparison,
            right: Operand::Constant(constant),
            ..
        }) => match (field.property()?, constant) {
            (Property::Stored(it), Datum::Bool(truth)) => Some(Requirement::Is(it, *truth)),
            (Property::Further(it), Datum::Bool(truth)) => Some(Requirement::FurtherIs(it, *truth)),
            (Property::Stored(it), Datum::Number(number)) => {
                Some(Requirement::In(it, range(*comparison, number)?))
            }
            (Property::Further(it), Datum::Number(number)) => {
                Some(Requirement::FurtherIn(it, range(*comparison, number)?))
            }
            _ => None,
        },
        _ => None,
    }
}

fn range(comparison: Comparison, number: &BigInt) -> Option<RangeInclusive<u64>> {
    let number = u64::from(u32::try_from(number).ok()?);
    match comparison {
        Comparison::Equal => Some(number..=number),
        Comparison::Less => Some(0..=number.checked_sub(1)?),
        Comparison::AtMost => Some(0..=number),
        Comparison::Greater => Some(number + 1..=u64::MAX),
        Comparison::AtLeast => Some(number..=u64::MAX),
        Comparison::Unequal => None,
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.expression)
    }
}

impl FromStr for Field {
    type Err = QueryError;

    fn from_str(text: &str) -> Result<Field, QueryError> {
        parser::field(text, 0..text.len(), None)
    }
}
