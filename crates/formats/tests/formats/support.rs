//! Reading text in one call, and checking many cases before failing.

use std::io::Cursor;

use semicat_core::build::Built;
use semicat_core::canonical::Canonical;
use semicat_core::{Control, Description, Id, Structure, Table, families};
use semicat_formats::{Error, Options, Record, read};

/// The flip-flop monoid. It is not its own dual, so reading it by columns is caught.
pub const FLIP_FLOP: &str = "123 223 323";

pub fn outcomes(input: impl AsRef<[u8]>, options: &Options) -> Vec<Result<Record, Error>> {
    match read(Box::new(Cursor::new(input.as_ref().to_vec())), options) {
        Ok(records) => records.collect(),
        Err(error) => vec![Err(error)],
    }
}

#[track_caller]
pub fn records(input: impl AsRef<[u8]>, options: &Options) -> Vec<Record> {
    match outcomes(&input, options).into_iter().collect() {
        Ok(records) => records,
        Err(error) => panic!("{error}\nin\n{}", String::from_utf8_lossy(input.as_ref())),
    }
}

#[track_caller]
pub fn record(input: impl AsRef<[u8]>) -> Record {
    let [record] = records(input, &Options::default()).try_into().unwrap();
    record
}

/// Builds presentations too, alone or as operands.
fn built(description: &Description, control: &Control) -> semicat_core::Result<Built> {
    match description {
        Description::Construction(construction) => construction.build(control, &built),
        Description::Presentation(_) => semicat_language::build(description, control).unwrap(),
        _ => Built::new(description, control),
    }
}

pub fn build(description: &Description) -> Structure {
    Built::new(description, &Control::default()).unwrap().into_structure()
}

pub fn family(name: &str) -> Description {
    families::parse(name).unwrap().unwrap()
}

pub fn id(structure: &Structure) -> Id {
    Canonical::of(structure, &Control::default()).unwrap().id()
}

/// A table's rows as digits from 1, with `-` for no product.
pub fn digits(table: &Table) -> String {
    let digit = |cell: &u16| cell.checked_add(1).map_or("-".to_owned(), |entry| entry.to_string());
    let rows = table.cells().chunks(table.order()).map(|row| row.iter().map(digit).collect());
    rows.collect::<Vec<String>>().join(" ")
}

/// Each record as its table or `#order`, then its warnings; or `error:` and the message.
pub fn summary(input: impl AsRef<[u8]>, options: &Options) -> String {
    let describe = |outcome: Result<Record, Error>| match outcome {
        Err(error) => format!("error: {error}"),
        Ok(Record { description, warnings, .. }) => {
            let structure = match &description {
                Description::Table(table) => digits(table),
                other => built(other, &Control::default()).map_or_else(
                    |error| format!("unbuilt: {error}"),
                    |built| format!("#{}", built.structure().order()),
                ),
            };
            warnings.iter().fold(structure, |text, warning| format!("{text} warning: {warning}"))
        }
    };
    outcomes(input, options).into_iter().map(describe).collect::<Vec<_>>().join(" / ")
}

/// Checks each input's [`summary`]. A `…` in the expected text stands for anything within a record.
#[track_caller]
pub fn check<'a>(options: &Options, cases: impl IntoIterator<Item = (impl AsRef<[u8]>, &'a str)>) {
    let mut faults = String::new();
    for (input, wanted) in cases {
        let found = summary(&input, options);
        let (found_records, wanted_records) = (found.split(" / "), wanted.split(" / "));
        if found_records.clone().count() != wanted_records.clone().count()
            || !found_records.zip(wanted_records).all(|(found, wanted)| fits(found, wanted))
        {
            let shown: String = String::from_utf8_lossy(input.as_ref()).chars().take(300).collect();
            faults += &format!("\n{shown:?}\n  wanted {wanted}\n   found {found:.400}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

fn fits(text: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else { return text == pattern };
    text.strip_prefix(start).is_some_and(|text| {
        (0..=text.len()).filter_map(|at| text.get(at..)).any(|tail| fits(tail, rest))
    })
}

/// Checks that every input gives the same thing.
#[track_caller]
pub fn check_all(wanted: &str, inputs: &[&str]) {
    check(&Options::default(), inputs.iter().map(|input| (input, wanted)));
}

pub fn options_with(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}
