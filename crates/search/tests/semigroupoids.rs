//! Semigroupoids found with typing inside the search, against semigroups with a zero, one element
//! larger, that are typed afterwards.

use std::ops::ControlFlow;

use rayon::prelude::*;
use semicat_core::identities::Identity;
use semicat_core::invariants::{Invariant, Invariants};
use semicat_core::{Control, Kind, SmallTable, Structure};
use semicat_search::{Plan, Problem};

/// The table without its zero, whose products become undefined.
fn without_zero(table: &SmallTable) -> SmallTable {
    let n = table.order() as u8;
    let absorbs = |&z: &u8| (0..n).all(|x| table.cell(z, x) == z && table.cell(x, z) == z);
    let zero = (0..n).find(absorbs).unwrap();
    let skip = |x: u8| x + u8::from(x >= zero);
    let product = |a, b| match table.cell(skip(a), skip(b)) {
        ab if ab == zero => SmallTable::UNDEFINED,
        ab => ab - u8::from(ab > zero),
    };
    SmallTable::from_fn(table.order() - 1, product).unwrap()
}

/// The isomorphism classes that can be typed once the zero is gone, and pass `test`.
fn count_typable(problem: &Problem, test: impl Fn(&SmallTable) -> bool + Sync) -> u64 {
    let control = Control::default();
    let plan = Plan::new(problem, &control).unwrap();
    let count_unit = |unit| {
        let mut classes = 0;
        let mut count = |found: &semicat_search::Found| {
            let table = found.table();
            let is_kept = Structure::from_small(without_zero(&table)).is_ok() && test(&table);
            classes += found.tally(is_kept, is_kept).isomorphism;
            ControlFlow::Continue(())
        };
        assert_eq!(plan.run(unit, &mut count, &control), Ok(ControlFlow::Continue(())));
        classes
    };
    (0..plan.units()).into_par_iter().map(count_unit).sum()
}

fn assert_both_ways_agree(arrows: usize) {
    let mut others = Problem::new(Kind::Semigroup, arrows + 1);
    others.restriction.has_zero = true;
    // Where all products of three are undefined no arrow is a loop, so every square is zero.
    let mut nilpotent = others.clone();
    nilpotent.restriction.identities.push(Identity::parse("xx = yy").unwrap());
    others.restriction.skip_three_nilpotent = true;
    let is_three_nilpotent = |table: &SmallTable| {
        Invariants::of_small(table, 1, true).flag(Invariant::ThreeNilpotent) == Some(true)
    };
    let filtered = count_typable(&others, |_| true) + count_typable(&nilpotent, is_three_nilpotent);

    let control = Control::default();
    let plan = Plan::new(&Problem::new(Kind::Semigroupoid, arrows), &control).unwrap();
    assert_eq!(plan.count(&control).unwrap().isomorphism, filtered, "{arrows} arrows");
}

#[test]
fn up_to_five_arrows() {
    (1..=5).for_each(assert_both_ways_agree);
}

#[test]
#[ignore = "slow"]
fn six_and_seven_arrows() {
    (6..=7).for_each(assert_both_ways_agree);
}
