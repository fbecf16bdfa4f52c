//! Whether some regions, in which every structure is known, hold all that a query could match.

mod facts;
mod search;
mod solver;

use std::fmt;

use num_bigint::BigInt;
use semicat_core::Kind;
use semicat_core::invariants::Invariant;

use crate::syntax::{Atom, Expression};
use crate::{Field, Query, parse_normal_form, relation};
use search::Formula;
use solver::Solver;

/// Failed branches allowed for one verdict. Past them, what is still open counts as not covered.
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

/// The structures of one order that pass a restriction, such as an enumeration finds.
#[derive(Clone, Debug)]
pub struct Region {
    kinds: Vec<Kind>,
    order: u32,
    restriction: Expression,
}

impl Region {
    /// `restriction` is a query in normal form. One that this release cannot read covers nothing.
    pub fn new(kinds: impl IntoIterator<Item = Kind>, order: u32, restriction: &str) -> Region {
        match parse_normal_form(restriction) {
            Ok(restriction) => Region { kinds: kinds.into_iter().collect(), order, restriction },
            Err(_) => Region { kinds: Vec::new(), order, restriction: Expression::constant(false) },
        }
    }
}

/// How far some regions cover a query.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Coverage {
    /// Where a match may lie outside every region.
    pub gaps: Vec<Gap>,
    /// The indices of the regions that close what would else be a gap, ascending.
    pub used: Vec<usize>,
}

impl Query {
    /// Where a match may lie outside `regions`. A doubt counts as a gap.
    pub fn coverage(&self, regions: &[Region]) -> Coverage {
        let restrictions = regions.iter().map(|region| &region.restriction);
        let facts = facts::about(&self.expression, restrictions.clone());
        let facts = [facts, relation::impossible_in(&self.expression)].concat();
        let orders: Vec<u32> = regions.iter().map(|region| region.order).collect();
        let solver = Solver::new(restrictions.chain(&facts).chain([&self.expression]), &orders);

        let matching: Vec<Formula> =
            self.expression.conjuncts().iter().map(|part| solver.formula(part, true)).collect();
        let facts: Vec<Formula> = facts.iter().map(|fact| solver.formula(fact, false)).collect();
        let outside: Vec<Formula> =
            regions.iter().map(|region| solver.formula(&region.restriction, false)).collect();

        let (mut verdict, mut steps) = (Coverage::default(), STEPS);
        let mut used = vec![false; regions.len()];
        let orders = solver.orders();
        for kind in [Kind::Semigroup, Kind::Semigroupoid] {
            for (place, order) in orders.iter().enumerate() {
                let mut formulas: Vec<&Formula> = matching.iter().collect();
                if !solver.is_possible(&formulas, &facts, kind, order, &mut steps) {
                    continue;
                }
                let is_here = |region: &usize| {
                    BigInt::from(regions[*region].order) == *order
                        && regions[*region].kinds.contains(&kind)
                };
                let here: Vec<usize> = (0..regions.len()).filter(is_here).collect();
                formulas.extend(here.iter().map(|&region| &outside[region]));
                if !here.is_empty()
                    && !solver.is_possible(&formulas, &facts, kind, order, &mut steps)
                {
                    here.into_iter().for_each(|region| used[region] = true);
                    continue;
                }
                let first = u32::try_from(order).unwrap_or(u32::MAX);
                let last = orders.get(place + 1).and_then(|next| u32::try_from(next - 1).ok());
                match verdict.gaps.last_mut() {
                    Some(gap)
                        if gap.kind == kind && gap.last.is_none_or(|end| end == first - 1) =>
                    {
                        gap.last = last
                    }
                    _ => verdict.gaps.push(Gap { kind, first, last }),
                }
            }
        }
        verdict.used = (0..regions.len()).filter(|&region| used[region]).collect();
        verdict
    }

    /// Whether every match of this query can be shown to match `other`. A doubt counts as "no".
    ///
    /// ```
    /// use semicat_query::Query;
    ///
    /// assert!(Query::parse("clifford")?.implies(&Query::parse("regular")?));
    /// assert!(!Query::parse("regular")?.implies(&Query::parse("clifford")?));
    /// # Ok::<(), semicat_query::QueryError>(())
    /// ```
    pub fn implies(&self, other: &Query) -> bool {
        let facts = facts::about(&self.expression, [&other.expression]);
        let facts = [facts, relation::impossible_in(&self.expression)].concat();
        let solver = Solver::new(facts.iter().chain([&self.expression, &other.expression]), &[]);
        let facts: Vec<Formula> = facts.iter().map(|fact| solver.formula(fact, false)).collect();
        let formulas =
            [&solver.formula(&self.expression, true), &solver.formula(&other.expression, false)];
        let mut steps = STEPS;
        [Kind::Semigroup, Kind::Semigroupoid].into_iter().all(|kind| {
            solver
                .orders()
                .iter()
                .all(|order| !solver.is_possible(&formulas, &facts, kind, order, &mut steps))
        })
    }

    /// The conjuncts that a structure alone decides, less those on its order.
    #[doc(hidden)]
    pub fn restriction(&self) -> Option<String> {
        let is_on_order = |atom: &Atom| {
            atom.is_in_profile()
                && atom.fields().all(|field| *field == Field::Invariant(Invariant::Order))
        };
        let restricts =
            |part: &&Expression| part.all_atoms(Atom::is_intrinsic) && !part.all_atoms(is_on_order);
        let parts: Vec<Expression> =
            self.expression.conjuncts().iter().filter(restricts).cloned().collect();
        (!parts.is_empty()).then(|| Expression::all(parts).to_string())
    }
}
