//! The catalogue's file under stress: kills, damage, permissions and missing locks.

mod damage;
mod files;
mod kills;

use std::path::Path;

use rusqlite::Connection;
use rusqlite::types::Value;

/// A small catalogue with names, origins, runs and results, and entries of every size.
const FORMAT_1: &[u8] = include_bytes!("../../fixtures/format-1/catalogue.db");

/// The number of trials and the seed for a slow test: `SEMICAT_TRIALS` and `SEMICAT_SEED`.
fn slow_trials() -> (usize, u64) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    (setting("SEMICAT_TRIALS").unwrap_or(1000) as usize, setting("SEMICAT_SEED").unwrap_or(1))
}

fn select(file: &Path, sql: &str) -> rusqlite::Result<Vec<Vec<Value>>> {
    let connection = Connection::open(file)?;
    let mut statement = connection.prepare(sql)?;
    let width = statement.column_count();
    statement.query_map([], |row| (0..width).map(|column| row.get(column)).collect())?.collect()
}

/// Removes a catalogue, with whatever lies beside it under a longer name.
fn remove_catalogue(file: &Path) {
    for other in file.parent().unwrap().read_dir().unwrap().map(|it| it.unwrap().path()) {
        if other.to_str().unwrap().starts_with(file.to_str().unwrap()) {
            std::fs::remove_file(other).unwrap();
        }
    }
}
