//! The catalogue, through its public interface.

mod bulk;
mod columns;
mod completeness;
mod fill;
mod formats;
mod kept;
mod merging;
mod queries;
mod registry;
mod storage;
mod verdicts;

use semicat_catalogue::{Catalogue, Query, Scope};
use semicat_core::build::Built;
use semicat_core::{Control, Structure, families};

fn semigroups_up_to(order: u32) -> Catalogue {
    let mut catalogue = Catalogue::in_memory().unwrap();
    (1..=order).for_each(|order| fill::enumerate(&mut catalogue, Scope::Semigroups, order, ""));
    catalogue
}

fn family(text: &str) -> Structure {
    Built::new(&families::parse(text).unwrap().unwrap(), &Control::default())
        .unwrap()
        .into_structure()
}

fn query(text: &str) -> Query {
    Query::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

fn count(catalogue: &Catalogue, text: &str) -> u64 {
    catalogue.count(&query(text)).unwrap()
}
