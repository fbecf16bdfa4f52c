//! What a catalogue holds, and what can be asked of it or named in it.

use std::path::PathBuf;

use semicat_catalogue::{Catalogue, Role};
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::{families, names};
use semicat_formats::Format;
use serde::{Serialize, Serializer};

use crate::{
    Datum, DatumType, Definition, Engine, Field, Holding, Id, Query, Record, Result, Snapshot, json,
};

/// A field that a query can test.
///
/// ```
/// let fields = semicat_engine::Engine::temporary()?.fields()?;
/// assert!(fields.iter().any(|known| known.field.to_string() == "aperiodic"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The field.
    #[serde(rename = "name", serialize_with = "json::text")]
    pub field: Field,
    /// The type of its values.
    #[serde(rename = "type", serialize_with = "type_name")]
    pub datum_type: DatumType,
    /// What it means.
    pub meaning: String,
    /// Whether it has a value for proper semigroupoids.
    pub semigroupoids: bool,
    /// Whether it is computed when first asked for, not as an entry is stored.
    pub further: bool,
}

fn type_name<S: Serializer>(datum_type: &DatumType, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(datum_type.name())
}

fn fields(engine: &Engine, catalogue: &Catalogue) -> Result<Vec<FieldInfo>> {
    let info = |field: Field, datum_type, meaning| FieldInfo {
        semigroupoids: field.property().map_or(field != Field::Smallsemi, |it| {
            it.applies_to(semicat_core::Kind::Semigroupoid)
        }),
        further: matches!(field, Field::Further(_)),
        field,
        datum_type,
        meaning,
    };
    let built_in = |(field, meaning): (Field, &str)| {
        let datum_type = field.datum_type().unwrap_or(DatumType::Text);
        info(field, datum_type, meaning.to_owned())
    };
    let mut fields: Vec<_> = Field::built_in().map(built_in).collect();
    for analysis in catalogue.analyses()? {
        for field in analysis.fields {
            let named = Field::Analysis { analysis: analysis.name.clone(), field: field.name };
            fields.push(info(named, field.datum_type, field.meaning));
        }
    }
    let of_semigroups = Query::parse("semigroup")?;
    for Definition { field, query, .. } in engine.definitions_in(catalogue)? {
        let Some(field) = field else { continue };
        let is_known = Query::all().and(field.having(&Datum::Unknown).negated());
        let defined = info(field, DatumType::Bool, format!("defined as {query}"));
        fields.push(FieldInfo { semigroupoids: !is_known.implies(&of_semigroups), ..defined });
    }
    Ok(fields)
}

impl Record {
    /// Every further field, computed now within one budget for them all.
    pub fn further(&self) -> Result<Vec<(FurtherField, FieldValue)>> {
        let absent = |field: FurtherField| match field.applies_to(self.id.kind()) {
            true => (field, FieldValue::NotComputed),
            false => (field, FieldValue::DoesNotApply),
        };
        Ok(match self.structure() {
            Ok(it) => FurtherField::values(FurtherField::all(), it, &self.engine.control)?,
            Err(_) => FurtherField::all().map(absent).collect(),
        })
    }
}

/// What a catalogue holds, and where it is complete.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "C3"])?;
/// let stats = engine.snapshot()?.stats()?;
/// assert_eq!((stats.entries, stats.orders[0].order), (2, 2));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// The file.
    pub path: PathBuf,
    /// The version of its format.
    pub format: u32,
    /// Its size.
    pub bytes: u64,
    /// The number of entries.
    pub entries: u64,
    /// What there is of each kind and order.
    pub orders: Vec<Holding>,
    /// Each enumeration that was begun and not finished, with its units done and in all.
    pub unfinished: Vec<(String, u64, u64)>,
    /// Each tag, with the number of entries that carry it.
    pub tags: Vec<(String, u64)>,
    /// Each analysis and version, with the number of entries that have its results.
    pub analyses: Vec<(String, String, u64)>,
}

impl Serialize for Stats {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde_json::{Value, json};
        let run = |(plan, done, units): &_| json!({ "plan": plan, "done": done, "units": units });
        let tag = |(tag, count): &_| json!({ "tag": tag, "count": count });
        let analysis = |(name, version, count): &_| json!({ "name": name, "version": version, "count": count });
        json!({
            "path": self.path.to_string_lossy(),
            "format": self.format,
            "bytes": self.bytes,
            "entries": self.entries,
            "orders": self.orders.iter().map(Holding::to_json).collect::<Value>(),
            "unfinished": self.unfinished.iter().map(run).collect::<Value>(),
            "tags": self.tags.iter().map(tag).collect::<Value>(),
            "analyses": self.analyses.iter().map(analysis).collect::<Value>(),
        })
        .serialize(serializer)
    }
}

/// Something built in that a source can be, or be written in.
///
/// ```
/// use semicat_engine::BuiltIn;
///
/// assert!(BuiltIn::all().any(|it| matches!(it, BuiltIn::Name { name: "B2", .. })));
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum BuiltIn {
    /// A family.
    Family {
        /// How it is written, as `T(n)`.
        family: &'static str,
        /// What it is.
        meaning: &'static str,
    },
    /// A class that ships with the program.
    Name {
        /// Its preferred name.
        name: &'static str,
        /// Its ID.
        #[serde(serialize_with = "json::text")]
        id: Id,
    },
    /// A format that can be read.
    Format {
        /// Its name.
        format: &'static str,
    },
}

impl BuiltIn {
    /// The families, then the names, then the formats.
    pub fn all() -> impl Iterator<Item = BuiltIn> {
        let families = families::ALL.iter();
        (families.map(|it| BuiltIn::Family { family: it.syntax, meaning: it.meaning }))
            .chain(names::all().map(|it| BuiltIn::Name { name: it.name, id: it.id }))
            .chain(Format::ALL.iter().map(|it| BuiltIn::Format { format: it.name() }))
    }
}

impl Engine {
    /// Every field that a query on this catalogue can test.
    pub fn fields(&self) -> Result<Vec<FieldInfo>> {
        fields(self, &self.peek_catalogue()?)
    }
}

impl Snapshot {
    /// Every field that a query can test.
    pub fn fields(&self) -> Result<Vec<FieldInfo>> {
        fields(&self.engine, &self.catalogue)
    }

    /// What there is of each kind and order.
    pub fn holdings(&self) -> Result<Vec<Holding>> {
        Ok(self.catalogue.holdings()?)
    }

    /// Each tag, with the number of entries that carry it.
    pub fn tags(&self) -> Result<Vec<(String, u64)>> {
        Ok(self.catalogue.annotations(Role::Tag)?)
    }

    /// What the catalogue holds.
    pub fn stats(&self) -> Result<Stats> {
        let (path, orders) = (self.engine.catalogue_path()?, self.holdings()?);
        let unfinished = self.catalogue.runs()?.into_iter().filter(|run| !run.is_finished());
        Ok(Stats {
            format: self.catalogue.format()?,
            bytes: path.metadata().map_or(0, |file| file.len()),
            path,
            entries: orders.iter().map(|holding| holding.isomorphism).sum(),
            orders,
            unfinished: unfinished
                .map(|run| (run.plan.to_string(), run.units.len() as u64, run.plan.unit_count))
                .collect(),
            tags: self.tags()?,
            analyses: self.catalogue.analysed_counts()?,
        })
    }
}
