//! A search that is stopped fails, and never passes off a part as the whole.
//!
//! The large problems here would take from minutes to years if they did not stop.

use std::ops::ControlFlow;
use std::time::Duration;

use semicat_core::{Control, Error, Kind};
use semicat_search::arrow_types::{self, Selection};
use semicat_search::{PartialTable, Plan, Problem, nilpotent, smallsemi};

fn for_a_moment() -> Control {
    Control::default().with_time_limit(Duration::from_millis(200))
}

/// Every relabelling of a left zero semigroup is an automorphism, so one node tries all 15! of them.
#[test]
fn a_node_with_every_symmetry_is_left() {
    let rows: Vec<_> = (0..15).map(|a| vec![Some(a); 15]).collect();
    let mut problem = Problem::new(Kind::Semigroup, 15);
    problem.partial = Some(PartialTable::new(&rows).unwrap());
    let control = for_a_moment();
    let counted = Plan::new(&problem, &control).and_then(|plan| plan.count(&control));
    assert_eq!(counted, Err(Error::OutOfTime));
}

#[test]
fn planning_stops() {
    let mut bands = Problem::new(Kind::Semigroup, 15);
    bands.restriction.idempotents = 15..=15;
    for problem in [bands, Problem::new(Kind::Semigroupoid, 15)] {
        assert_eq!(Plan::new(&problem, &for_a_moment()).err(), Some(Error::OutOfTime));
    }
}

#[test]
fn counting_arrow_types_stops() {
    let selection = Selection { arrows: 1..=usize::MAX, objects: 10..=10 };
    assert_eq!(arrow_types::count(&selection, &for_a_moment()), Err(Error::OutOfTime));
}

#[test]
fn no_stage_answers_once_cancelled() {
    let control = Control::default();
    let plan = Plan::new(&Problem::new(Kind::Semigroup, 3), &control).unwrap();
    control.cancel();
    for unit in 0..plan.units() {
        let run = plan.run(unit, &mut |_| ControlFlow::Continue(()), &control);
        assert_eq!(run, Err(Error::Cancelled));
    }
    assert_eq!(plan.estimate(1000, &mut |_| 1, &control).err(), Some(Error::Cancelled));
    assert_eq!(nilpotent::strata(15, &control).err(), Some(Error::Cancelled));
    assert_eq!(smallsemi::table(7, 800_000, &control).err(), Some(Error::Cancelled));
}
