//! Seeded damage to good files.

use semicat_core::{Control, Description, Structure};
use semicat_formats::Options;

use crate::round_trip::random_cases;
use crate::samples::samples;
use crate::support::outcomes;

#[test]
fn no_damage_makes_a_reader_panic_or_fall_silent() {
    let mut random = fastrand::Rng::with_seed(1);
    for (sample, fields) in samples() {
        for _ in 0..60 {
            let mut bytes = sample.clone();
            let at = random.usize(..bytes.len());
            match random.u8(..4) {
                0 => bytes.truncate(at),
                1 => drop(bytes.remove(at)),
                2 => bytes[at] = random.u8(..),
                _ => bytes.insert(at, sample[random.usize(..sample.len())]),
            }
            assert!(!outcomes(bytes, &Options::default()).is_empty(), "{}", fields[0]);
        }
    }
}

/// A lost or doubled cell must never leave a smaller or a different semigroup, unremarked.
#[test]
fn a_typed_table_with_a_slip_is_never_read_as_another() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut faults = Vec::new();
    for case in random_cases(3, 400).iter().filter(|case| (3..9).contains(&case.structure.order()))
    {
        let table = case.structure.to_table().unwrap();
        let names: Vec<&str> =
            [["1", "2", "3", "4", "5", "6", "7", "8"], ["p", "q", "r", "s", "t", "u", "v", "w"]]
                [random.usize(..2)][..table.order()]
                .to_vec();
        let name = |cell: &u16| names.get(usize::from(*cell)).copied().unwrap_or("-");
        let mut rows: Vec<Vec<&str>> =
            table.cells().chunks(table.order()).map(|row| row.iter().map(name).collect()).collect();
        if names[0] == "p" || random.bool() {
            rows.iter_mut().zip(&names).for_each(|(row, name)| row.insert(0, name));
            rows.insert(0, [&["*"], names.as_slice()].concat());
        }
        for _ in 0..20 {
            let mut rows = rows.clone();
            let (row, column) = (random.usize(..rows.len()), random.usize(..rows.len()));
            match random.u8(..5) {
                0 => drop(rows[row].remove(column)),
                1 => rows[row].insert(column, names[0]),
                2 => drop(rows.remove(row)),
                3 => rows.insert(row, rows[row].clone()),
                _ => rows[row][column] = "oops",
            }
            let separator = [" ", ",", "\t", " | "][random.usize(..4)];
            let text: String = rows.iter().map(|row| row.join(separator) + "\n").collect();
            let is_noticed_or_harmless =
                |outcome: &Result<semicat_formats::Record, _>| match outcome {
                    Ok(record) if record.warnings.is_empty() => match &record.description {
                        Description::Table(read) => {
                            *read == table
                                || Structure::from_table(read, &Control::default()).is_err()
                        }
                        _ => false,
                    },
                    _ => true,
                };
            if !outcomes(&text, &Options::default()).iter().any(is_noticed_or_harmless) {
                faults.push(text);
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{} misread, such as {:#?}",
        faults.len(),
        &faults[..faults.len().min(8)]
    );
}
