//! Fills catalogues as an enumeration does.

use std::ops::ControlFlow;

use semicat_catalogue::{Catalogue, Counts, Plan, Query, Scope, Tally};
use semicat_core::canonical::Classified;
use semicat_core::{Control, Kind, SmallTable, Structure};
use semicat_search::{Found, Problem};

pub fn tables(scope: Scope, order: u32) -> Vec<SmallTable> {
    let kind = if scope == Scope::Semigroups { Kind::Semigroup } else { Kind::Semigroupoid };
    let control = Control::default();
    let plan = semicat_search::Plan::new(&Problem::new(kind, order as usize), &control).unwrap();
    let mut tables = Vec::new();
    for unit in 0..plan.units() {
        let mut keep = |found: &Found| {
            tables.extend([found.table()].into_iter().chain(found.dual()));
            ControlFlow::Continue(())
        };
        assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
    }
    tables
}

pub fn enumerate(catalogue: &mut Catalogue, scope: Scope, order: u32, restriction: &str) {
    enumerate_units(catalogue, scope, order, restriction, &[0, 1]);
}

/// Of two units, which take every other table.
pub fn enumerate_units(
    catalogue: &mut Catalogue,
    scope: Scope,
    order: u32,
    restriction: &str,
    units: &[usize],
) {
    let (query, tables) = (Query::parse(restriction).unwrap(), tables(scope, order));
    let mut writer = catalogue.write().unwrap();
    let run = writer.begin_run(&Plan::new(scope, order, &query, "alternate", 2)).unwrap();
    for &unit in units {
        let mut counts = Counts::default();
        for table in tables.iter().skip(unit).step_by(2) {
            let (class, structure) =
                (Classified::of_small(table), Structure::from_small(*table).unwrap());
            if query.matches(&structure, &class.invariants, &Control::default()).unwrap() {
                writer.insert(&class).unwrap();
                counts.isomorphism += 1u32;
            }
        }
        writer.finish_unit(run, unit as u64, &counts, &Tally::new()).unwrap();
    }
    writer.commit().unwrap();
}
