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

/// Prunes by whatever the query language knows `property` to imply, and says whether that implies
/// `property` in turn.
fn prune_for(property: Invariant, order: usize, restriction: &mut Restriction) -> bool {
    let wanted = Query::all().requiring(property, true);
    let mut pruned = Query::all();
    let mut follows = |text: &str| {
        let consequence = Query::parse(text).ok().filter(|it| wanted.implies(it));
        consequence.inspect(|it| pruned = pruned.clone().and_also(it)).is_some()
    };
    restriction.commutative |= follows("commutative");
    restriction.monoid |= follows("monoid");
    // Once the number of idempotents is fixed, the further tests prune little or nothing.
    if follows("band") {
        bound_idempotents(restriction, order, order);
    } else {
        restriction.has_zero |= follows("has_zero");
        if follows("idempotents = 1") {
            bound_idempotents(restriction, 1, 1);
        } else {
            restriction.regular |= follows("regular");
            restriction.idempotents_commute |= follows("inverse");
        }
    }
    pruned.implies(&wanted)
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
        Requirement::Is(property, true) => prune_for(property, order, restriction),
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A plan's fingerprint holds its pruning, so a change here would keep old runs from resuming.
    #[test]
    fn each_property_prunes_as_in_the_first_release() {
        use Invariant::*;
        for property in Invariant::ALL {
            if property.value_type() != semicat_core::invariants::ValueType::Bool {
                continue;
            }
            let mut r = Problem::new(Kind::Semigroup, 5).restriction;
            let is_exact = prune_for(property, 5, &mut r);
            let expected: [(bool, &[Invariant]); 8] = [
                (r.commutative, &[Commutative, Semilattice, Monogenic]),
                (r.monoid, &[Monoid, Group]),
                (r.has_zero, &[HasZero, ZeroSimple, JTrivial, Nilpotent, ThreeNilpotent]),
                (
                    r.regular,
                    &[Regular, Inverse, Clifford, Orthodox, CompletelyRegular, Simple, ZeroSimple],
                ),
                (r.idempotents_commute, &[Inverse, Clifford]),
                (r.idempotents == (5..=5), &[Band, Semilattice]),
                (r.idempotents == (1..=1), &[Group, Monogenic, Nilpotent, ThreeNilpotent]),
                (
                    is_exact,
                    &[
                        Commutative,
                        Monoid,
                        HasZero,
                        Regular,
                        Inverse,
                        Band,
                        Semilattice,
                        Group,
                        Nilpotent,
                    ],
                ),
            ];
            for (row, (found, properties)) in expected.into_iter().enumerate() {
                assert_eq!(found, properties.contains(&property), "{property}, row {row}");
            }
        }
    }
}
