//! Whether finished enumerations cover everything that a query could match.

mod facts;
mod solver;

use std::fmt;

use num_bigint::BigInt;
use semicat_core::Kind;
use semicat_core::invariants::Invariant;

use crate::query::parse_normal_form;
use crate::query::sql::{CANDIDATE, Compiler};
use crate::query::syntax::{Atom, Expression};
use crate::{Catalogue, Field, Plan, Query, Result};
use solver::{Formula, Solver};

/// Branchings allowed for one verdict. Past them, what is still open counts as not covered.
const STEPS: u32 = 50_000;

/// Consecutive orders at which a match may be missing from the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The kind of structure that may be missing.
    pub kind: Kind,
    /// The least order.
    pub first: u32,
    /// The greatest, unless the query sets no bound.
    pub last: Option<u32>,
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Gap { kind, first, last } = *self;
        let noun = if kind == Kind::Semigroup { "semigroups" } else { "proper semigroupoids" };
        match last {
            None if first == 1 => write!(f, "{noun} of any order"),
            None => write!(f, "{noun} of order {first} or more"),
            Some(last) if last == first => write!(f, "{noun} of order {first}"),
            Some(last) => write!(f, "{noun} of orders {first} to {last}"),
        }
    }
}

/// Whether an answer is all that there is, and why.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Completeness {
    /// Where a match may be missing.
    pub gaps: Vec<Gap>,
    /// The analyses whose results are missing or stale for some entry that might match.
    pub unanalysed: Vec<String>,
    /// The finished enumerations that cover what the query could match.
    pub covered_by: Vec<Plan>,
    /// The part of the query that an enumeration can be restricted to, if there is one.
    pub restriction: Option<String>,
    /// A query that mentions no analysis, and matches every entry that might match.
    pub candidates: String,
}

impl Completeness {
    /// Whether the answer holds every match that exists, so that an empty one is a theorem.
    pub fn is_complete(&self) -> bool {
        self.gaps.is_empty() && self.unanalysed.is_empty()
    }

    /// Whether the answer holds every matching semigroup, though maybe not every semigroupoid.
    pub fn is_complete_for_semigroups(&self) -> bool {
        self.gaps.iter().all(|gap| gap.kind != Kind::Semigroup) && self.unanalysed.is_empty()
    }
}

/// The reason for the verdict, as a sentence.
impl fmt::Display for Completeness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_complete() {
            return match self.covered_by.as_slice() {
                [] => f.write_str("Complete: no structure at all can match."),
                [only] => write!(f, "Complete: all {only} were enumerated."),
                [first, .., last] => write!(
                    f,
                    "Complete: finished enumerations cover every possible match, at orders {} to {}.",
                    first.order, last.order
                ),
            };
        }
        // While semigroups are missing, naming the semigroupoids too would only distract.
        let is_foremost = |gap: &&Gap| gap.kind == self.gaps[0].kind;
        let gaps: Vec<String> = self.gaps.iter().filter(is_foremost).map(Gap::to_string).collect();
        let gaps = (!gaps.is_empty())
            .then(|| format!("{} might match, and were not all enumerated", gaps.join(" and ")));
        let unanalysed = self.unanalysed.iter().map(|name| {
            format!("some entries that might match have no current result of `{name}`")
        });
        let verdict = if self.is_complete_for_semigroups() {
            "Complete for semigroups only"
        } else {
            "Not complete"
        };
        write!(
            f,
            "{verdict}: {}.",
            gaps.into_iter().chain(unanalysed).collect::<Vec<_>>().join("; ")
        )
    }
}

impl Catalogue {
    /// Whether the catalogue holds every structure that matches. A doubt counts as "no".
    pub fn completeness(&self, query: &Query) -> Result<Completeness> {
        // Compiling it first reports a mistake at its place in the text.
        Compiler::new(self, &query.text)?.condition(&query.expression, CANDIDATE)?;
        let mut verdict = coverage(&query.expression, self.finished_plans()?);
        verdict.restriction = restriction(&query.expression);
        let has_no_analysis = |atom: &Atom| atom.fields().all(Field::is_in_profile);
        let candidates = Query {
            expression: query.expression.relaxed(has_no_analysis),
            up_to_equivalence: false,
            ..query.clone()
        };
        verdict.candidates = candidates.to_string();
        for field in query.fields() {
            let Field::Analysis { analysis, .. } = field.clone() else { continue };
            let unknown = Expression::Atom(Atom::Known { field, place: 0..0 }).negated();
            let in_doubt =
                Expression::Or(vec![Expression::Atom(Atom::Unanalysed(analysis.clone())), unknown]);
            if !verdict.unanalysed.contains(&analysis)
                && self.has_match(&candidates.clone().and(in_doubt))?
            {
                verdict.unanalysed.push(analysis);
            }
        }
        Ok(verdict)
    }
}

fn coverage(query: &Expression, plans: Vec<Plan>) -> Completeness {
    // A restriction that this release cannot read covers nothing.
    let with_restriction = |plan: Plan| Some((parse_normal_form(&plan.restriction).ok()?, plan));
    let regions: Vec<(Expression, Plan)> = plans.into_iter().filter_map(with_restriction).collect();
    let facts: Vec<Expression> =
        facts::IMPOSSIBLE.iter().filter_map(|text| parse_normal_form(text).ok()).collect();
    let expressions =
        regions.iter().map(|(restriction, _)| restriction).chain(&facts).chain([query]);
    let solver =
        Solver::new(expressions, &regions.iter().map(|(_, plan)| plan.order).collect::<Vec<_>>());

    let mut matching: Vec<Formula> =
        query.conjuncts().iter().map(|part| solver.formula(part, true)).collect();
    matching.extend(facts.iter().map(|fact| solver.formula(fact, false)));
    let outside: Vec<Formula> =
        regions.iter().map(|(restriction, _)| solver.formula(restriction, false)).collect();

    let (mut verdict, mut steps) = (Completeness::default(), STEPS);
    let mut used = vec![false; regions.len()];
    let orders = solver.orders();
    for kind in [Kind::Semigroup, Kind::Semigroupoid] {
        for (place, order) in orders.iter().enumerate() {
            let mut formulas: Vec<&Formula> = matching.iter().collect();
            if !solver.is_possible(&formulas, kind, order, &mut steps) {
                continue;
            }
            let is_here = |region: &usize| {
                BigInt::from(regions[*region].1.order) == *order
                    && regions[*region].1.scope.includes(kind)
            };
            let here: Vec<usize> = (0..regions.len()).filter(is_here).collect();
            formulas.extend(here.iter().map(|&region| &outside[region]));
            if !here.is_empty() && !solver.is_possible(&formulas, kind, order, &mut steps) {
                here.into_iter().for_each(|region| used[region] = true);
                continue;
            }
            let first = u32::try_from(order).unwrap_or(u32::MAX);
            let last = orders.get(place + 1).and_then(|next| u32::try_from(next - 1).ok());
            match verdict.gaps.last_mut() {
                Some(gap) if gap.kind == kind && gap.last.is_none_or(|end| end == first - 1) => {
                    gap.last = last
                }
                _ => verdict.gaps.push(Gap { kind, first, last }),
            }
        }
    }
    verdict.covered_by = regions
        .into_iter()
        .zip(used)
        .filter(|(_, used)| *used)
        .map(|((_, plan), _)| plan)
        .collect();
    verdict
}

/// The conjuncts that a structure alone decides, less those on its order.
fn restriction(query: &Expression) -> Option<String> {
    let is_on_order = |atom: &Atom| {
        atom.is_in_profile()
            && atom.fields().all(|field| *field == Field::Invariant(Invariant::Order))
    };
    let restricts =
        |part: &&Expression| part.all_atoms(Atom::is_intrinsic) && !part.all_atoms(is_on_order);
    let parts: Vec<Expression> = query.conjuncts().iter().filter(restricts).cloned().collect();
    (!parts.is_empty()).then(|| Expression::all(parts).to_string())
}
