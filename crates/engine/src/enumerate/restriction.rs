//! From a query to the properties by which the search prunes.

use std::ops::RangeInclusive;

use semicat_catalogue::{Field, Query, Requirement};
use semicat_core::Kind;
use semicat_core::identities::Identity;
use semicat_core::invariants::Invariant;
use semicat_search::{Problem, Restriction};

/// Restricts `problem` to what may match, and says whether all that is left does.
pub fn restrict(problem: &mut Problem, query: &Query) -> bool {
    let (mut exact, mut further) = (true, None::<Query>);
    for (part, requirement) in query.conjuncts().into_iter().zip(query.requirements()) {
        if part.fields().iter().any(|field| matches!(field, Field::Further(_))) {
            further = Some(further.unwrap_or_else(Query::all).and_also(&part));
        } else {
            exact &= requirement.is_some_and(|requirement| apply(problem, requirement));
        }
    }
    exact & further.is_none_or(|further| prune_for_further(problem, query, further))
}

/// Leaves nothing to be found.
pub fn exclude_all(restriction: &mut Restriction) {
    restriction.idempotents = RangeInclusive::new(1, 0);
}

fn bound_idempotents(restriction: &mut Restriction, least: usize, most: usize) {
    let range = &mut restriction.idempotents;
    *range = least.max(*range.start())..=most.min(*range.end());
}

/// What every match satisfies, and those of its consequences by which the search is pruned.
struct Consequences {
    given: Query,
    used: Query,
}

impl Consequences {
    fn of(given: Query) -> Consequences {
        Consequences { given, used: Query::all() }
    }

    /// Whether the query language knows `text` to follow. If so, the caller must enforce it.
    fn follows(&mut self, text: &str) -> bool {
        let consequence = Query::parse(text).ok().filter(|it| self.given.implies(it));
        consequence.inspect(|it| self.used = self.used.clone().and_also(it)).is_some()
    }

    fn prune(&mut self, order: usize, restriction: &mut Restriction) {
        restriction.commutative |= self.follows("commutative");
        restriction.monoid |= self.follows("monoid");
        // Once the number of idempotents is fixed, the further tests prune little or nothing.
        if self.follows("band") {
            bound_idempotents(restriction, order, order);
        } else {
            restriction.has_zero |= self.follows("has_zero");
            if self.follows("idempotents = 1") {
                bound_idempotents(restriction, 1, 1);
            } else {
                restriction.regular |= self.follows("regular");
                restriction.idempotents_commute |= self.follows("inverse");
            }
        }
    }
}

/// Prunes by what `property` implies, and says whether that implies `property` in turn.
fn prune_for(property: Invariant, order: usize, restriction: &mut Restriction) -> bool {
    let mut consequences = Consequences::of(Query::all().requiring(property, true));
    consequences.prune(order, restriction);
    consequences.used.implies(&consequences.given)
}

/// The same for a query whose conjuncts `further` name further fields. It tries more consequences,
/// which for a stored invariant would change the fingerprints of released plans.
fn prune_for_further(problem: &mut Problem, query: &Query, further: Query) -> bool {
    let semigroups = Query::parse("semigroup").ok().filter(|_| problem.kind == Kind::Semigroup);
    let given = semigroups.map_or_else(|| query.clone(), |it| it.and_also(query));
    let mut consequences = Consequences::of(given);
    if consequences.follows("semigroup") {
        keep_semigroups(problem);
    }
    let restriction = &mut problem.restriction;
    consequences.prune(problem.order, restriction);
    let are_few = restriction.commutative || *restriction.idempotents.end() <= 1;
    restriction.idempotents_commute |=
        !are_few && consequences.follows("semigroup and commuting_idempotents");
    // Nearly all semigroups are 3-nilpotent.
    restriction.skip_three_nilpotent |= consequences.follows("semigroupoid or not three_nilpotent");
    for text in ["xy = x", "xy = y", "wx = yz", "xyx = x", "wxyz = wyxz"] {
        if !consequences.used.implies(&further)
            && let Ok(identity) = Identity::parse(text)
            && consequences.follows(&format!("satisfies(\"{text}\")"))
        {
            restriction.identities.push(identity);
        }
    }
    consequences.used.implies(&further)
}

fn keep_semigroups(problem: &mut Problem) {
    if problem.partial.as_ref().is_some_and(|table| table.has_undefined()) {
        exclude_all(&mut problem.restriction);
    } else {
        problem.kind = Kind::Semigroup;
    }
}

/// Says whether the requirement is now met exactly.
fn apply(problem: &mut Problem, requirement: Requirement) -> bool {
    use Invariant::*;
    let is_about_semigroups = match &requirement {
        Requirement::Is(invariant, _) | Requirement::In(invariant, _) => {
            !invariant.applies_to_semigroupoids()
        }
        Requirement::Satisfies(_) | Requirement::Sentence(_) => true,
        _ => false,
    };
    if is_about_semigroups {
        keep_semigroups(problem);
    }
    let (order, restriction) = (problem.order, &mut problem.restriction);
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
        Requirement::Sentence(sentence) => {
            for part in sentence.conjuncts() {
                match part.as_identity() {
                    Some(identity) => restriction.identities.push(identity.clone()),
                    None => restriction.sentences.push(part),
                }
            }
            true
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restricted(kind: Kind, text: &str) -> (Problem, bool) {
        let mut problem = Problem::new(kind, 5);
        let is_exact = restrict(&mut problem, &Query::parse(text).unwrap());
        (problem, is_exact)
    }

    #[test]
    fn further_fields_prune_by_what_they_imply() {
        let of = |text| restricted(Kind::Semigroup, text).0.restriction;
        let brandt = of("brandt");
        assert!(brandt.regular && brandt.idempotents_commute && brandt.has_zero);
        assert!(of("units = 2").monoid && of("f_inverse or factorisable").monoid);
        assert!(of("left_ample").idempotents_commute && of("inverse_semigroupoid").regular);
        assert!(of("surjective").skip_three_nilpotent && of("not cryptic").skip_three_nilpotent);
        assert_eq!(of("left_zero").idempotents, 5..=5);
        assert_eq!(of("medial").identities.len(), 1);
        assert_eq!(of("cryptic"), Restriction::default());
        assert!(restricted(Kind::Semigroup, "commuting_idempotents").1);
        assert!(!restricted(Kind::Semigroup, "brandt").1);
        assert_eq!(restricted(Kind::Semigroupoid, "archimedean").0.kind, Kind::Semigroup);
        assert!(!restricted(Kind::Semigroupoid, "inverse_semigroupoid").0.restriction.regular);
    }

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
