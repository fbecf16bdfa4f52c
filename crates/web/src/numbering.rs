//! Smallsemi numbers. Finding one takes a search, so each order is indexed once, in the background.

use std::sync::Once;

use semicat_core::{Control, Result, SmallTable};
use semicat_search::smallsemi::{self, MAX_ORDER};

/// Starts to index an order, unless that was done.
pub fn prepare(order: usize) {
    static BEGUN: [Once; MAX_ORDER + 1] = [const { Once::new() }; MAX_ORDER + 1];
    if let Some(begun) = BEGUN.get(order) {
        // If this fails, numbers are still found one at a time.
        let index = move || smallsemi::prepare(order, &Control::default());
        begun.call_once(|| drop(std::thread::Builder::new().spawn(index)));
    }
}

pub fn number(table: &SmallTable, control: &Control) -> Result<Option<u32>> {
    prepare(table.order());
    smallsemi::number(table, control)
}
