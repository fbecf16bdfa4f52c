//! Files that GAP and Sage wrote, and others in the layouts of Mace4, kigen, UACalc and JFLAP.
//! `expected.tsv` says how each was made. Its figures are GAP's.

use std::path::Path;

use semicat_core::Description;
use semicat_core::description::Generators;
use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_formats::Options;

use crate::support::{build, records};

/// Each sample's bytes, and its line of `expected.tsv`.
pub fn samples() -> impl Iterator<Item = (Vec<u8>, Vec<&'static str>)> {
    include_str!("../expected.tsv").lines().skip(1).map(|line| {
        let fields: Vec<&str> = line.split('\t').collect();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(fields[0]);
        (std::fs::read(path).unwrap(), fields)
    })
}

#[test]
fn every_sample_has_the_orders_and_classes_that_gap_found() {
    const COLUMNS: [&str; 4] = ["order", "idempotents", "r_classes", "l_classes"];
    for (bytes, fields) in samples() {
        let records = records(bytes, &Options::default());
        assert_eq!(records.len(), fields[1].split(',').count(), "{}", fields[0]);
        for (place, record) in records.iter().enumerate() {
            assert_eq!(record.warnings, [""; 0], "{}", fields[0]);
            // Other crates build these, and the program's tests cover them.
            if let Description::Automaton(_)
            | Description::Generated { generators: Generators::Plugin { .. }, .. } =
                record.description
            {
                continue;
            }
            let structure = build(&record.description);
            let invariants =
                Invariants::of(&structure, &1u8.into(), false, &Default::default()).unwrap();
            for (name, column) in
                COLUMNS.into_iter().zip(&fields[1..]).filter(|(_, column)| **column != "-")
            {
                let wanted = Value::Number(column.split(',').nth(place).unwrap().parse().unwrap());
                assert_eq!(
                    invariants.get(Invariant::from_name(name).unwrap()),
                    wanted,
                    "{name} in {}",
                    fields[0]
                );
            }
        }
    }
}
