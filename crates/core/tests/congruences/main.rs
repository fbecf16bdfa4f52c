//! Congruences against their definitions, and against GAP and libsemigroups.

mod brute_force;
mod known;

use semicat_core::build::Built;
use semicat_core::congruences::Side;
use semicat_core::{Control, Structure, families};

const SIDES: [Side; 3] = [Side::TwoSided, Side::Left, Side::Right];

fn family(name: &str) -> Structure {
    let description = families::parse(name).unwrap().unwrap();
    Built::new(&description, &Control::default()).unwrap().into_structure()
}
