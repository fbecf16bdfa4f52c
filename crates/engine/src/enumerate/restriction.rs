//! From a query to the properties by which the search prunes.

use std::ops::RangeInclusive;

use semicat_catalogue::{Query, Requirement};
use semicat_core::Kind;
use semicat_core::invariants::Invariant;
use semicat_search::{Problem, Restriction};

/// Restricts `problem` to what may match, and says whether all that is left does.
pub fn restrict(problem: &mut Problem, query: &Query) -> bool {
    let mut exact = true;
    for requirement in query.requirements() {
        exact &= requirement.is_some_and(|requirement| apply(problem, requirement));
    }
    exact
}

/// Leaves nothing to be found.
pub fn exclude_all(restriction: &mut Restriction) {
    restriction.idempotents = RangeInclusive::new(1, 0);
}

fn bound_idempotents(restriction: &mut Restriction, least: usize, most: usize) {
    let range = &mut restriction.idempotents;
    *range = least.max(*range.start())..=most.min(*range.end());
}

/// Says whether the requirement is now met exactly.
fn apply(problem: &mut Problem, requirement: Requirement) -> bool {
    use Invariant::*;
    let is_about_semigroups = match &requirement {
        Requirement::Is(invariant, _) | Requirement::In(invariant, _) => {
            !invariant.applies_to_semigroupoids()
        }
        Requirement::Satisfies(_) => true,
        _ => false,
    };
    let (order, restriction) = (problem.order, &mut problem.restriction);
    if is_about_semigroups && problem.partial.as_ref().is_some_and(|table| table.has_undefined()) {
        exclude_all(restriction);
    } else if is_about_semigroups {
        problem.kind = Kind::Semigroup;
    }
    match requirement {
        Requirement::Is(property, true) => {
            let r = restriction;
            r.commutative |= matches!(property, Commutative | Semilattice | Monogenic);
            r.monoid |= matches!(property, Monoid | Group);
            r.has_zero |=
                matches!(property, HasZero | ZeroSimple | JTrivial | Nilpotent | ThreeNilpotent);
            r.regular |= matches!(
                property,
                Regular | Inverse | Clifford | Orthodox | CompletelyRegular | Simple | ZeroSimple
            );
            r.idempotents_commute |= matches!(property, Inverse | Clifford);
            match property {
                Band | Semilattice => bound_idempotents(r, order, order),
                Group | Monogenic | Nilpotent | ThreeNilpotent => bound_idempotents(r, 1, 1),
                _ => {}
            }
            matches!(
                property,
                Commutative
                    | Monoid
                    | HasZero
                    | Regular
                    | Inverse
                    | Band
                    | Semilattice
                    | Group
                    | Nilpotent
            )
        }
        Requirement::Is(ThreeNilpotent, false) => {
            restriction.skip_three_nilpotent = true;
            true
        }
        Requirement::In(Idempotents, range) => {
            let size = |&bound: &u64| usize::try_from(bound).unwrap_or(usize::MAX);
            bound_idempotents(restriction, size(range.start()), size(range.end()));
            true
        }
        Requirement::In(Order, range) => {
            if !range.contains(&(order as u64)) {
                exclude_all(restriction);
            }
            true
        }
        Requirement::Satisfies(identity) => {
            restriction.identities.push(identity);
            true
        }
        _ => false,
    }
}
