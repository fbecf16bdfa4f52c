//! The counts of some units, in all and by the values of fields.

use std::collections::BTreeMap;

use semicat_catalogue::{Counts, Tally};

use super::Grouping;
use crate::Datum;

#[derive(Clone, Default)]
pub struct Totals {
    pub counts: Counts,
    /// The isomorphism classes, by field and value.
    groups: BTreeMap<String, BTreeMap<Datum, u64>>,
}

impl Totals {
    pub fn new(counts: impl Into<semicat_search::Counts>) -> Totals {
        let semicat_search::Counts { isomorphism, equivalence, labelled } = counts.into();
        Totals { counts: Counts { isomorphism, equivalence, labelled }, groups: BTreeMap::new() }
    }

    pub fn add(&mut self, other: &Totals) {
        self.counts += &other.counts;
        for (field, value, classes) in other.entries() {
            self.add_to_group(field, value.clone(), classes);
        }
    }

    pub fn add_to_group(&mut self, field: &str, value: Datum, classes: u64) {
        let total = self.groups.entry(field.to_owned()).or_default().entry(value).or_default();
        *total = total.saturating_add(classes);
    }

    pub fn grouping(&self, field: &str) -> Grouping {
        let counts = self.groups.get(field).cloned().unwrap_or_default();
        Grouping { field: field.to_owned(), counts: counts.into_iter().collect() }
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Datum, u64)> {
        self.groups.iter().flat_map(|(field, values)| {
            values.iter().map(move |(value, &classes)| (field.as_str(), value, classes))
        })
    }

    /// The groups as a catalogue stores them with a unit, under keys such as `rank = 2`.
    pub fn to_stored(&self) -> Tally {
        self.entries().map(|(field, value, count)| (format!("{field} = {value}"), count)).collect()
    }

    /// Reads a unit that an earlier run stored, and that was grouped by `fields`.
    pub fn from_stored(counts: Counts, tally: &Tally, fields: &[String]) -> Totals {
        let mut totals = Totals { counts, groups: BTreeMap::new() };
        for (key, &classes) in tally {
            let Some((name, value)) = key.split_once(" = ") else { continue };
            let Some(field) = fields.iter().find(|&field| field == name) else { continue };
            let value = match value {
                "yes" => Datum::Bool(true),
                "no" => Datum::Bool(false),
                "unknown" => Datum::Unknown,
                text => text.parse().map_or_else(|_| Datum::Text(text.to_owned()), Datum::Number),
            };
            totals.add_to_group(field, value, classes);
        }
        totals
    }
}
