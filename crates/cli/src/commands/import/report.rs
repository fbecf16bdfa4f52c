//! What each record of an import turned out to be.

use std::collections::HashMap;

use anyhow::Result;
use clap::ValueEnum;
use semicat_catalogue::Role;
use semicat_core::Id;
use semicat_formats::write::csv_row;
use serde_json::{Map, Value, json};

use super::prepare::Extras;
use crate::commands::iso::Mapping;
use crate::output::Output;
use semicat_engine::Place;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Csv,
    Json,
}

const KEYS: [&str; 10] =
    ["file", "record", "line", "name", "status", "id", "duplicate_of", "map", "map_of", "error"];

pub struct Report<'a> {
    format: ReportFormat,
    out: &'a mut Output,
    /// Where each class that this import added was first met.
    firsts: HashMap<Id, Place>,
}

impl<'a> Report<'a> {
    pub fn new(format: ReportFormat, out: &'a mut Output) -> Result<Report<'a>> {
        if format == ReportFormat::Csv {
            csv_row(out, &KEYS.map(Value::from))?;
        }
        Ok(Report { format, out, firsts: HashMap::new() })
    }

    pub fn accepted(&mut self, id: Id, place: Place, extras: &Extras, is_new: bool) -> Result<()> {
        let Extras { annotations, mapping, .. } = extras;
        let duplicate_of = if is_new {
            self.firsts.insert(id, place.clone());
            None
        } else {
            Some(self.firsts.get(&id).map_or("the catalogue".to_owned(), Place::to_string))
        };
        let mut row = json!({
            "file": *place.source,
            "record": place.record,
            "line": (place.line > 0).then_some(place.line),
            "name": annotations.iter().find(|(role, _)| *role == Role::Name).map(|(_, name)| name),
            "status": if is_new { "new" } else { "duplicate" },
            "id": id.to_string(),
            "duplicate_of": duplicate_of,
        });
        for (key, value) in Mapping::json(mapping.as_ref()) {
            row[key] = value;
        }
        self.write(&row)
    }

    /// `record` is 0 if the whole file was rejected.
    pub fn rejected(&mut self, file: &str, record: u64, message: &str) -> Result<()> {
        self.write(&json!({ "file": file, "record": (record > 0).then_some(record), "status": "rejected", "error": message }))
    }

    fn write(&mut self, row: &Value) -> Result<()> {
        let values = KEYS.map(|key| row[key].clone());
        match self.format {
            ReportFormat::Csv => csv_row(self.out, &values)?,
            ReportFormat::Json => self
                .out
                .json(KEYS.map(str::to_owned).into_iter().zip(values).collect::<Map<_, _>>())?,
        }
        Ok(())
    }
}
