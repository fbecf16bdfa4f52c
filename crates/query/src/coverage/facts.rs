//! Theorems that let one enumeration answer for queries that are worded differently.

use std::sync::LazyLock;

use semicat_core::invariants::Invariant;

use crate::syntax::{Atom, Comparison, Expression};
use crate::{Datum, Field, Query};

static STORED: LazyLock<Vec<Expression>> = LazyLock::new(|| parsed(stored()));
static FURTHER: LazyLock<Vec<Expression>> = LazyLock::new(|| parsed(further()));

fn parsed(facts: impl Iterator<Item = String>) -> Vec<Expression> {
    facts.filter_map(|text| Some(Query::parse(&text).ok()?.expression)).collect()
}

fn stored() -> impl Iterator<Item = String> {
    IMPOSSIBLE.iter().map(|&text| text.to_owned())
}

fn further() -> impl Iterator<Item = String> {
    let differing =
        |&(a, b): &(&str, &str)| [(a, b), (b, a)].map(|(a, b)| format!("({a}) and not ({b})"));
    let equivalences = EQUIVALENT.iter().flat_map(differing);
    IMPOSSIBLE_FURTHER.iter().map(|&text| text.to_owned()).chain(equivalences)
}

/// What is true of no structure: the lists below, and passing a test of `query` while too small to.
/// The facts on further fields are left out unless `query` or one of the `others` names such a field.
pub(super) fn about<'a>(
    query: &'a Expression,
    others: impl IntoIterator<Item = &'a Expression>,
) -> Vec<Expression> {
    let atoms = others.into_iter().chain([query]).flat_map(Expression::atoms);
    let names_further = atoms.flat_map(Atom::fields).any(|it| matches!(it, Field::Further(_)));
    let facts = STORED.iter().chain(if names_further { &FURTHER[..] } else { &[] });
    let too_small = |atom: &Atom| {
        let Atom::Table(test) = atom else { return None };
        let least = Datum::Number(test.least_order()?.into());
        let small =
            Expression::comparing(Field::Invariant(Invariant::Order), Comparison::Less, least);
        Some(Expression::And(vec![Expression::Atom(atom.clone()), small]))
    };
    facts.cloned().chain(query.atoms().into_iter().filter_map(too_small)).collect()
}

/// Each is true of no finite semigroup or semigroupoid. A test checks that on every small one.
const IMPOSSIBLE: &[&str] = &[
    "group and not (clifford and simple and monoid and idempotents = 1)",
    "semilattice and not (band and commutative and clifford and j_trivial)",
    "band and commutative and not semilattice",
    "idempotents = 1 and (monoid and not group or has_zero and not nilpotent)",
    "clifford and not (inverse and completely_regular)",
    "inverse and not (orthodox and block_group)",
    "band and not (orthodox and completely_regular and aperiodic and idempotent_generated and da)",
    "simple and not completely_regular",
    "zero_simple and not (regular and has_zero)",
    "(orthodox or completely_regular) and not regular",
    "commutative and regular and not clifford",
    "monogenic and not (commutative and idempotents = 1)",
    "commutative and not self_dual",
    "j_trivial and not (r_trivial and l_trivial and has_zero)",
    "(r_trivial or l_trivial) and not aperiodic",
    "nilpotent and not (idempotents = 1 and j_trivial)",
    "three_nilpotent and not (nilpotent and nilpotency_degree = 3 and order >= 3)",
    "nilpotent and order > 1 and (regular or monoid or idempotent_generated)",
    "nilpotent and (left_identities > 0 or right_identities > 0) and order > 1",
    "nilpotent and (max_subgroup_order != 1 or regular_d_classes != 1)",
    "has_zero and minimal_ideal_order != 1",
    "commutative and not satisfies(\"xy = yx\") or satisfies(\"xy = yx\") and not commutative",
    "band and not satisfies(\"xx = x\") or satisfies(\"xx = x\") and not band",
    "semigroup and (min_objects != 1 or max_objects != 1 or not connected)",
    "category and not monoid or monoid and not category",
    "groupoid and not group or group and not groupoid",
    "groupoid and not category",
];

/// The same, for facts that name a further field.
const IMPOSSIBLE_FURTHER: &[&str] = &[
    "left_zero and not (left_simple and rectangular_band and r_trivial and right_reductive)",
    "right_zero and not (right_simple and rectangular_band and l_trivial and left_reductive)",
    "band and (left_simple and not left_zero or right_simple and not right_zero)",
    "(left_simple or right_simple) and not rectangular_group",
    "group and not (f_inverse and factorisable)",
    "rectangular_band and not (band and locally_trivial and medial)",
    "rectangular_group and not e_unitary",
    "simple and not (archimedean and cryptic and locally_inverse and j_star_classes = 1)",
    "simple and not (maximal_d_classes = 1 and d_star_classes = 1)",
    "zero_simple and not (cryptic and locally_inverse and d_chain_length = 1)",
    "zero_semigroup and not commutative",
    "zero_group and not (clifford and monoid and idempotents = 2)",
    "brandt and (monoid or clifford) and not zero_group",
    "adjoined_zero and not (idempotents >= 2 and annihilators = 1)",
    "annihilators > 1 and (left_reductive or right_reductive or abundant or left_ample or right_ample)",
    "nilpotent and order > 1 and (annihilators < 2 or surjective)",
    "monoid and not (surjective and left_reductive and right_reductive and maximal_d_classes = 1)",
    "aperiodic and units > 1",
    "unit_regular and not (monoid and regular)",
    "band and not e_unitary",
    "band and monoid and not unit_regular",
    "semilattice and monoid and not f_inverse",
    "f_inverse and not (inverse and monoid and e_unitary)",
    "e_unitary and has_zero and not band",
    "(e_unitary or medial) and not closed_idempotents",
    "commutative and not (central_idempotents and medial and cryptic)",
    "medial and monoid and not commutative",
    "central_idempotents and not commuting_idempotents",
    "(closed_idempotents or block_group_semigroupoid or ds) and not e_solid",
    "idempotents <= 1 and not (commuting_idempotents and central_idempotents and archimedean)",
    "archimedean and (regular and not simple or has_zero and not nilpotent)",
    "(clifford or aperiodic_semigroupoid) and not cryptic",
    "(locally_trivial or r_trivial_semigroupoid or l_trivial_semigroupoid) and not aperiodic_semigroupoid",
    "j_trivial_semigroupoid and not block_group_semigroupoid",
    "locally_inverse and not regular_semigroupoid",
    "regular_semigroupoid and not abundant",
    "inverse_semigroupoid and not (ample and locally_inverse and left_reductive and right_reductive)",
    "ample and not adequate",
    "(left_ample or right_ample) and not commuting_idempotents",
    "(abundant or left_ample or right_ample or idempotent_generated) and not surjective",
    "index = 0 or period = 0 or maximal_d_classes = 0",
    "congruence_free and order > 1 and not subdirectly_irreducible",
    "congruence_free and order > 2 and not (regular and (group or zero_simple))",
    "congruence_free and order > 2 and not (group or aperiodic)",
    "subdirectly_irreducible and (order = 1 or semilattice and order != 2)",
    "congruences = 0 or left_congruences = 0 or right_congruences = 0",
    "semigroup and order > 1 and (congruences < 2 or left_congruences < 2 or right_congruences < 2)",
    "congruences > 2 and (left_congruences <= 2 or right_congruences <= 2)",
];

/// Two queries of which no structure makes one true and the other false.
const EQUIVALENT: &[(&str, &str)] = &[
    ("left_zero", "satisfies(\"xy = x\")"),
    ("right_zero", "satisfies(\"xy = y\")"),
    ("zero_semigroup", "satisfies(\"wx = yz\")"),
    ("rectangular_band", "satisfies(\"xyx = x\")"),
    ("medial", "satisfies(\"wxyz = wyxz\")"),
    ("left_simple", "l_classes = 1"),
    ("right_simple", "r_classes = 1"),
    ("group", "left_simple and right_simple"),
    ("rectangular_band", "simple and aperiodic"),
    ("rectangular_group", "simple and orthodox"),
    ("zero_semigroup", "nilpotent and nilpotency_degree <= 2"),
    ("zero_group", "brandt and adjoined_zero"),
    ("brandt", "zero_simple and inverse"),
    ("has_zero", "annihilators > 0"),
    ("monoid", "units > 0"),
    ("surjective", "indecomposables = 0"),
    ("simple", "d_chain_length = 0"),
    ("completely_regular", "index = 1"),
    ("archimedean", "regular_d_classes = 1"),
    ("semigroup and locally_trivial", "archimedean and aperiodic"),
    ("factorisable", "inverse and unit_regular"),
    ("clifford", "regular and central_idempotents"),
    ("commuting_idempotents", "closed_idempotents and block_group_semigroupoid"),
    ("adequate", "abundant and commuting_idempotents"),
    ("ample", "left_ample and right_ample"),
    ("congruence_free", "congruences <= 2"),
    ("simple", "ideals = 1"),
    ("aperiodic", "cryptic and fundamental"),
    ("inverse_semigroupoid", "regular_semigroupoid and block_group_semigroupoid"),
    ("inverse_semigroupoid", "regular_semigroupoid and commuting_idempotents"),
    ("orthodox_semigroupoid", "regular_semigroupoid and closed_idempotents"),
    ("j_trivial_semigroupoid", "r_trivial_semigroupoid and l_trivial_semigroupoid"),
    ("aperiodic_semigroupoid", "period = 1"),
    ("aperiodic_semigroupoid", "max_subgroup_order <= 1"),
    ("regular", "regular_semigroupoid"),
    ("inverse", "inverse_semigroupoid"),
    ("orthodox", "orthodox_semigroupoid"),
    ("block_group", "block_group_semigroupoid"),
    ("aperiodic", "aperiodic_semigroupoid"),
    ("r_trivial", "r_trivial_semigroupoid"),
    ("l_trivial", "l_trivial_semigroupoid"),
    ("j_trivial", "j_trivial_semigroupoid"),
];

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, HashSet};
    use std::ops::ControlFlow;

    use semicat_core::build::Built;
    use semicat_core::canonical::Classified;
    use semicat_core::{Control, Kind, Structure, families};
    use semicat_search::{Found, Plan, Problem};

    use super::*;

    fn all(kind: Kind, order: usize) -> Vec<Structure> {
        let (control, mut tables) = (Control::default(), Vec::new());
        let plan = Plan::new(&Problem::new(kind, order), &control).unwrap();
        for unit in 0..plan.units() {
            let mut keep = |found: &Found| {
                tables.extend([found.table()].into_iter().chain(found.dual()));
                ControlFlow::Continue(())
            };
            assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
        }
        tables.into_iter().map(|table| Structure::from_small(table).unwrap()).collect()
    }

    fn assert_possible(structures: &[Structure]) {
        let control = Control::default();
        let facts: Vec<Query> =
            stored().chain(further()).map(|it| Query::parse(&it).unwrap()).collect();
        let atoms = facts.iter().flat_map(|fact| fact.expression.atoms());
        let atoms: BTreeMap<String, Expression> =
            atoms.map(|atom| (atom.to_string(), Expression::Atom(atom.clone()))).collect();
        let mut seen = HashSet::new();
        for structure in structures {
            let invariants = Classified::of(structure, &control).unwrap().invariants;
            // Structures that agree on every atom agree on every fact.
            let truth = |atom: &Expression| atom.truth(structure, &invariants, &control).unwrap();
            if !seen.insert(Vec::from_iter(atoms.values().map(truth))) {
                continue;
            }
            for fact in &facts {
                let holds = fact.matches(structure, &invariants, &control).unwrap();
                assert!(!holds, "{fact}: {:?}", structure.to_table());
            }
        }
    }

    #[test]
    fn no_structure_up_to_order_5_is_impossible() {
        let structures: Vec<_> = (1..=5).flat_map(|order| all(Kind::Semigroupoid, order)).collect();
        assert_eq!(structures.len(), 2 + 10 + 58 + 424 + 3772);
        assert_possible(&structures);
    }

    #[test]
    fn no_semigroup_of_order_6_is_impossible() {
        let structures = all(Kind::Semigroup, 6);
        assert_eq!(structures.len(), 28_634);
        assert_possible(&structures);
    }

    #[test]
    fn no_member_of_a_family_is_impossible() {
        let names = "T(3) I(3) Sing(3) Brandt(3) Jones(4) Catalan(4) M(2,2) A(4) Zmod(12) POI(3) \
            Product(Brandt(2),C(2)) Product(S(3),RectangularBand(2,2)) AdjoinZero(S(3))";
        let family = |name| {
            let description = families::parse(name).unwrap().unwrap();
            Built::new(&description, &Control::default()).unwrap().into_structure()
        };
        assert_possible(&Vec::from_iter(names.split_whitespace().map(family)));
    }
}
