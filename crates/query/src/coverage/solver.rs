//! Decides whether some queries can be true of one structure while others are not.
//!
//! Each field becomes a variable whose few values stand for all: unknown, and the constants that
//! it is compared with and their neighbours. Every other test is a free three-valued variable.
//! That admits more structures than exist, so "impossible" is a proof, and "possible" is not.

use num_bigint::BigInt;
use semicat_core::Kind;
use semicat_core::invariants::{Invariant, ValueType};

use crate::syntax::{Atom, Expression, Operand, TableTest};
use crate::{Datum, Field};

#[derive(PartialEq, Eq)]
enum Subject {
    Field(Field),
    /// The text of the test.
    Test(String),
    /// The text of an identity, or its words, in which the variables have no names.
    Identity(String),
}

struct Variable {
    subject: Subject,
    values: Vec<Datum>,
    /// Whether it is always unknown for a proper semigroupoid.
    semigroups_only: bool,
}

/// A two-valued formula over the variables.
pub(super) enum Formula {
    /// For each of the variable's values, whether the formula holds.
    Literal(usize, Vec<bool>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// For each variable, the place of its value, once it has one.
type Assignment = Vec<Option<usize>>;

impl Formula {
    /// `None` if that depends on variables with no value yet. Those are added to `open`.
    fn holds(&self, assignment: &Assignment, open: &mut Vec<usize>) -> Option<bool> {
        let (parts, decisive) = match self {
            Formula::Literal(variable, holds) => {
                open.extend(assignment[*variable].is_none().then_some(*variable));
                return assignment[*variable].map(|value| holds[value]);
            }
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
        };
        let before = open.len();
        if parts.iter().any(|part| part.holds(assignment, open) == Some(decisive)) {
            open.truncate(before);
            return Some(decisive);
        }
        (open.len() == before).then_some(!decisive)
    }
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
        Atom::Table(TableTest::Satisfies(identity)) => {
            let words = identity.as_words().map(|words| format!("{words:?}"));
            (Subject::Identity(words.unwrap_or_else(|| identity.to_string())), None)
        }
        _ => (Subject::Test(format!("{atom:#}")), None),
    }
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
        for atom in expressions.flat_map(Expression::atoms) {
            let (subject, constant) = subject(atom);
            let unasked = matches!(atom, Atom::Table(test) if !test.applies_to(Kind::Semigroupoid));
            solver.add(subject, constant, unasked || atom.fields().any(semigroups_only));
        }
        for variable in &mut solver.variables {
            variable.values.sort();
            variable.values.dedup();
        }
        solver
    }

    fn add(&mut self, subject: Subject, constant: Option<&Datum>, semigroups_only: bool) {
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
            self.variables.push(Variable { subject, values, semigroups_only });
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
                let holds = self.variables[place]
                    .values
                    .iter()
                    .map(|value| (truth_at(value) == Some(truth)) == asserted);
                Formula::Literal(place, holds.collect())
            }
        }
    }

    /// Whether the formulas may all hold for a structure of this kind and order. Backtracking
    /// (Davis, Logemann and Loveland, 1962) is exponential at worst, so it gives up, with "yes",
    /// when `steps` runs out.
    pub(super) fn is_possible(
        &self,
        formulas: &[&Formula],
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
        let assign = |variable: &Variable| variable.values.binary_search(&fixed(variable)?).ok();
        self.search(formulas, &mut self.variables.iter().map(assign).collect(), steps)
    }

    fn search(&self, formulas: &[&Formula], assignment: &mut Assignment, steps: &mut u32) -> bool {
        // Branching on the formula nearest to being settled finds forced values first.
        let (mut fewest, mut open) = (None, Vec::new());
        for formula in formulas {
            open.clear();
            match formula.holds(assignment, &mut open) {
                Some(false) => return false,
                None if fewest.is_none_or(|(count, _)| open.len() < count) => {
                    fewest = Some((open.len(), open[0]))
                }
                _ => {}
            }
        }
        let Some((_, variable)) = fewest.filter(|_| *steps > 0) else { return true };
        *steps -= 1;
        let Variable { subject, values, .. } = &self.variables[variable];
        let possible = (0..values.len())
            .filter(|&value| values[value] != Datum::Unknown || may_be_unknown(subject))
            .any(|value| {
                assignment[variable] = Some(value);
                self.search(formulas, assignment, steps)
            });
        assignment[variable] = None;
        possible
    }
}

/// Whether it can be unknown where it applies. "Yes" is always safe, as it only admits more
/// structures, so it is the answer for whatever is not listed here.
fn may_be_unknown(subject: &Subject) -> bool {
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
    match subject {
        Subject::Field(Field::Invariant(invariant)) => !ALWAYS_KNOWN.contains(invariant),
        // Whether an identity holds is a fact, even where finding it out takes too long.
        Subject::Identity(_) => false,
        Subject::Field(_) | Subject::Test(_) => true,
    }
}
