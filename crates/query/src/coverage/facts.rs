//! Theorems that let one enumeration answer for queries that are worded differently.

use std::sync::LazyLock;

use semicat_core::invariants::Invariant;

use crate::syntax::{Atom, Comparison, Expression};
use crate::{Datum, Field, Query};

/// [`IMPOSSIBLE`], parsed.
static FACTS: LazyLock<Vec<Expression>> = LazyLock::new(|| {
    IMPOSSIBLE.iter().filter_map(|text| Some(Query::parse(text).ok()?.expression)).collect()
});

/// What is true of no structure: [`IMPOSSIBLE`], and passing a test of `query` while too small to.
pub(super) fn about(query: &Expression) -> Vec<Expression> {
    let too_small = |atom: &Atom| {
        let Atom::Table(test) = atom else { return None };
        let least = Datum::Number(test.least_order()?.into());
        let small =
            Expression::comparing(Field::Invariant(Invariant::Order), Comparison::Less, least);
        Some(Expression::And(vec![Expression::Atom(atom.clone()), small]))
    };
    FACTS.iter().cloned().chain(query.atoms().into_iter().filter_map(too_small)).collect()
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

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use semicat_core::canonical::Classified;
    use semicat_core::{Control, Kind, Structure};
    use semicat_search::{Found, Plan, Problem};

    use super::*;

    #[test]
    fn no_small_structure_is_impossible() {
        let control = Control::default();
        let facts: Vec<Query> = IMPOSSIBLE.iter().map(|text| Query::parse(text).unwrap()).collect();
        let mut tables = Vec::new();
        for order in 1..=5 {
            let plan = Plan::new(&Problem::new(Kind::Semigroupoid, order), &control).unwrap();
            for unit in 0..plan.units() {
                let mut keep = |found: &Found| {
                    tables.extend([found.table()].into_iter().chain(found.dual()));
                    ControlFlow::Continue(())
                };
                assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
            }
        }
        assert_eq!(tables.len(), 2 + 10 + 58 + 424 + 3772);
        for table in tables {
            let (structure, classified) =
                (Structure::from_small(table).unwrap(), Classified::of_small(&table));
            for fact in &facts {
                assert!(
                    !fact.matches(&structure, &classified.invariants, &control).unwrap(),
                    "{fact}: {table:?}"
                );
            }
        }
    }
}
