//! Decides whether some queries can be true of one structure while others are not.
//!
//! Each field becomes a variable whose few values stand for all: unknown, and the constants that
//! it is compared with and their neighbours. Every other test is a free three-valued variable.
//! That admits more structures than exist, so "impossible" is a proof, and "possible" is not.

use num_bigint::BigInt;
use semicat_core::Kind;
use semicat_core::invariants::{Invariant, ValueType};

use super::search::{Domains, Formula, is_satisfiable, words};
use crate::syntax::{Atom, Expression, Operand, TableTest};
use crate::{Datum, Field};

#[derive(PartialEq, Eq)]
enum Subject {
    Field(Field),
    /// The text of the test.
    Test(String),
    /// The key of a sentence, in which the variables have no names.
    Sentence(String),
}

struct Variable {
    subject: Subject,
    values: Vec<Datum>,
    /// Whether it is always unknown for a proper semigroupoid.
    semigroups_only: bool,
    /// Whether some expression asks if it is known.
    is_doubted: bool,
    /// Its first word in the [`Domains`].
    start: usize,
}

pub(super) struct Solver {
    variables: Vec<Variable>,
}

/// What an atom is about, and the constant that it compares that with.
fn subject(atom: &Atom) -> (Subject, Option<&Datum>) {
    match atom {
        Atom::Compare { field, right: Operand::Constant(constant), .. } => {
            (Subject::Field(field.clone()), Some(constant))
        }
        Atom::Known { field, .. } => (Subject::Field(field.clone()), None),
        Atom::Table(TableTest::Satisfies(sentence)) => (Subject::Sentence(sentence.key()), None),
        _ => (Subject::Test(format!("{atom:#}")), None),
    }
}

/// A test for each part of a sentence that is a conjunction. None for any other atom.
fn conjuncts(atom: &Atom) -> Vec<Atom> {
    let Atom::Table(TableTest::Satisfies(sentence)) = atom else { return Vec::new() };
    let parts = Some(sentence.conjuncts()).filter(|parts| parts.len() > 1);
    parts.into_iter().flatten().map(|part| Atom::Table(TableTest::Satisfies(part))).collect()
}

impl Solver {
    /// `orders` are those that must be told apart, besides the ones that the expressions mention.
    pub(super) fn new<'a>(
        expressions: impl Iterator<Item = &'a Expression>,
        orders: &[u32],
    ) -> Solver {
        let mut solver = Solver { variables: Vec::new() };
        solver.add(Subject::Field(Field::Kind), None, false);
        for &order in orders.iter().chain(&[1]) {
            solver.add(
                Subject::Field(Field::Invariant(Invariant::Order)),
                Some(&Datum::Number(order.into())),
                false,
            );
        }
        let semigroups_only =
            |field: &Field| field.property().is_some_and(|it| !it.applies_to(Kind::Semigroupoid));
        let atoms: Vec<&Atom> = expressions.flat_map(Expression::atoms).collect();
        let parts: Vec<Atom> = atoms.iter().flat_map(|atom| conjuncts(atom)).collect();
        for atom in atoms.into_iter().chain(&parts) {
            let (subject, constant) = subject(atom);
            let unasked = matches!(atom, Atom::Table(test) if !test.applies_to(Kind::Semigroupoid));
            solver
                .add(subject, constant, unasked || atom.fields().any(semigroups_only))
                .is_doubted |= matches!(atom, Atom::Known { .. });
        }
        let mut start = 0;
        for variable in &mut solver.variables {
            if matches!(&variable.subject, Subject::Field(field) if field.property().is_some()) {
                variable.values.retain(|it| !matches!(it, Datum::Number(n) if *n < BigInt::ZERO));
            }
            variable.values.sort();
            variable.values.dedup();
            variable.start = start;
            start += variable.values.len().div_ceil(64);
        }
        solver
    }

    fn add(
        &mut self,
        subject: Subject,
        constant: Option<&Datum>,
        semigroups_only: bool,
    ) -> &mut Variable {
        let place = self.place(&subject).unwrap_or_else(|| {
            let values = match &subject {
                Subject::Field(Field::Kind) => [Kind::Semigroup, Kind::Semigroupoid]
                    .map(|kind| Datum::Text(kind.name().to_owned()))
                    .into(),
                Subject::Field(field)
                    if field.property().is_some_and(|it| it.value_type() != ValueType::Bool) =>
                {
                    vec![Datum::Number(0.into()), Datum::Unknown]
                }
                _ => vec![Datum::Bool(false), Datum::Bool(true), Datum::Unknown],
            };
            self.variables.push(Variable {
                subject,
                values,
                semigroups_only,
                is_doubted: false,
                start: 0,
            });
            self.variables.len() - 1
        });
        let variable = &mut self.variables[place];
        match constant {
            Some(Datum::Number(number)) => {
                variable.values.extend([-1, 0, 1].map(|step| Datum::Number(number + step)))
            }
            // A value of another type, which each variable but the kind has, stands for all other text.
            Some(constant) => variable.values.push(constant.clone()),
            None => {}
        }
        variable
    }

    fn place(&self, subject: &Subject) -> Option<usize> {
        self.variables.iter().position(|variable| variable.subject == *subject)
    }

    /// The orders that stand for all, ascending. Each stands for those up to the next.
    pub(super) fn orders(&self) -> Vec<BigInt> {
        let order = |value: &Datum| match value {
            Datum::Number(number) if *number > BigInt::ZERO => Some(number.clone()),
            _ => None,
        };
        self.variables[1].values.iter().filter_map(order).collect()
    }

    /// "The expression is true", or if not `asserted`, "it is false or unknown".
    pub(super) fn formula(&self, expression: &Expression, asserted: bool) -> Formula {
        self.has_truth(expression, true, asserted)
    }

    fn has_truth(&self, expression: &Expression, truth: bool, asserted: bool) -> Formula {
        match expression {
            Expression::Not(inner) => self.has_truth(inner, !truth, asserted),
            Expression::And(parts) | Expression::Or(parts) => {
                let parts =
                    parts.iter().map(|part| self.has_truth(part, truth, asserted)).collect();
                let needs_all = matches!(expression, Expression::And(_)) == truth;
                if needs_all == asserted { Formula::All(parts) } else { Formula::Any(parts) }
            }
            Expression::Atom(atom) => {
                let parts: Vec<_> = conjuncts(atom).into_iter().map(Expression::Atom).collect();
                if !parts.is_empty() {
                    return self.has_truth(&Expression::And(parts), truth, asserted);
                }
                // An atom that the solver was not told of constrains nothing.
                let Some(place) = self.place(&subject(atom).0) else {
                    return Formula::All(Vec::new());
                };
                let truth_at = |value: &Datum| match atom {
                    Atom::Compare { comparison, right: Operand::Constant(constant), .. } => {
                        comparison.between(value, constant)
                    }
                    Atom::Known { .. } => Some(*value != Datum::Unknown),
                    _ => (*value != Datum::Unknown).then_some(*value == Datum::Bool(true)),
                };
                let Variable { values, start, .. } = &self.variables[place];
                let holds = values.iter().map(|value| (truth_at(value) == Some(truth)) == asserted);
                Formula::Literal(*start, words(holds))
            }
        }
    }

    /// Whether the goals and the facts may all hold for a structure of this kind and order. It
    /// gives up, with "yes", when `steps` runs out.
    pub(super) fn is_possible(
        &self,
        goals: &[&Formula],
        facts: &[Formula],
        kind: Kind,
        order: &BigInt,
        steps: &mut u32,
    ) -> bool {
        let fixed = |variable: &Variable| match &variable.subject {
            Subject::Field(Field::Kind) => Some(Datum::Text(kind.name().to_owned())),
            Subject::Field(Field::Invariant(Invariant::Order)) => {
                Some(Datum::Number(order.clone()))
            }
            _ => (variable.semigroups_only && kind == Kind::Semigroupoid).then_some(Datum::Unknown),
        };
        let domain = |variable: &Variable| {
            let (fixed, may_be_unknown) = (fixed(variable), may_be_unknown(variable));
            words(variable.values.iter().map(|value| match &fixed {
                Some(fixed) => value == fixed,
                None => may_be_unknown || *value != Datum::Unknown,
            }))
        };
        is_satisfiable(
            goals,
            facts,
            Domains(self.variables.iter().flat_map(domain).collect()),
            steps,
        )
    }
}

/// Whether it can be unknown where it applies. "Yes" is always safe, as it only admits more
/// structures, so it is the answer for whatever is not listed here.
fn may_be_unknown(variable: &Variable) -> bool {
    use Invariant::*;
    #[rustfmt::skip]
    const ALWAYS_KNOWN: &[Invariant] = &[
        Order, Idempotents, RClasses, LClasses, HClasses, DClasses, RegularDClasses,
        MinimalIdealOrder, MinimalIdealRows, MinimalIdealColumns, MaxSubgroupOrder,
        LeftIdentities, RightIdentities, MaxObjects, AutOrder, Commutative, Monoid, Group, Band,
        Semilattice, Regular, Inverse, CompletelyRegular, Clifford, Orthodox, Simple, ZeroSimple,
        HasZero, Nilpotent, ThreeNilpotent, Aperiodic, RTrivial, LTrivial, JTrivial, BlockGroup,
        Ds, Da, IdempotentGenerated, Monogenic, SelfDual, Category, Groupoid, Connected,
    ];
    match &variable.subject {
        Subject::Field(Field::Invariant(invariant)) => !ALWAYS_KNOWN.contains(invariant),
        // Whether a sentence holds is a fact, even where finding it out takes too long.
        Subject::Sentence(_) => false,
        // So is the value of a further field, and only `known` can match for the lack of it.
        Subject::Field(Field::Further(_)) => variable.is_doubted,
        Subject::Field(_) | Subject::Test(_) => true,
    }
}
