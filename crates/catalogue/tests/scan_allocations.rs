//! A scan reads tables in place. This test has a process to itself, since it counts allocations.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use semicat_catalogue::{Catalogue, Error, Query};

#[path = "catalogue/fill.rs"]
mod fill;

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: every request is passed to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System`, in `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_scan_does_not_allocate_for_each_table() {
    let mut catalogue = Catalogue::in_memory().unwrap();
    fill::enumerate(&mut catalogue, semicat_catalogue::Scope::Semigroups, 6, "three_nilpotent");
    let query = Query::parse(r#"satisfies("xyz = zz z")"#).unwrap();

    let (before, mut tables) = (ALLOCATIONS.get(), 0);
    let scanned = catalogue.scan(&query, |_, archive| {
        tables += u64::from(archive.small()?.unwrap().order() == 6);
        Ok::<(), Error>(())
    });
    let allocations = ALLOCATIONS.get() - before;
    scanned.unwrap();

    // Distler and Mitchell's count. What is allocated is for the query and its few profiles.
    assert_eq!(tables, 4671);
    assert!(allocations < tables / 5, "{allocations} allocations");
}
