//! An analysis of one structure, of which nothing is stored.

use semicat_formats::native;
use semicat_host::{Given, Value, crash};
use serde::{Serialize, Serializer};

use crate::error::At;
use crate::{Datum, Description, Engine, Input, Result, Source};

/// What an analysis found for one structure. In JSON it is an object with a key for each field.
///
/// ```
/// use semicat_engine::{Datum, Engine, Error};
///
/// match Engine::temporary()?.analyse("automorphisms", "S(3)") {
///     Ok(found) => assert_eq!(found.get("order"), Some(&Datum::Number(6.into()))),
///     Err(error) => assert!(matches!(error, Error::Plugin(_)), "it is not installed"),
/// }
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// In the order in which the plugin declares them.
    pub fields: Vec<FieldValue>,
}

/// One of the [`Findings`].
///
/// ```
/// if let Ok(found) = semicat_engine::Engine::temporary()?.analyse("automorphisms", "B2") {
///     found.fields.iter().for_each(|field| println!("{}: {}", field.name, field.value));
/// }
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldValue {
    /// The field's name within the analysis.
    pub name: String,
    /// Its value.
    pub value: Datum,
    /// Why the value is unknown, if it is.
    pub reason: Option<String>,
}

impl Findings {
    /// The value of a field, if the analysis has one of this name.
    pub fn get(&self, name: &str) -> Option<&Datum> {
        self.fields.iter().find(|field| field.name == name).map(|field| &field.value)
    }
}

impl Serialize for Findings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|field| (&field.name, field.value.to_json())))
    }
}

impl Engine {
    /// Runs a plugin's analysis on the only structure in a source.
    ///
    /// The plugin runs on this thread, so cancelling takes effect when it next reports progress.
    pub fn analyse(&self, analysis: &str, source: impl Into<Source>) -> Result<Findings> {
        // A missing plugin is reported before a large source is built.
        self.analysis(analysis)?;
        self.analyse_input(analysis, &self.input(source)?)
    }

    /// As [`analyse`](Self::analyse), on a structure that is built already.
    pub fn analyse_input(&self, analysis: &str, input: &Input) -> Result<Findings> {
        let (analysis, subject) = (self.host()?.analysis(analysis)?, Subject::new(input));
        let run = || analysis.run_given(subject.given(), &self.control);
        let values = crash::working_on(&subject.name, run).at(&input.place)?;
        let fields = analysis.fields.iter().zip(values).map(|(field, value)| FieldValue {
            name: field.name.clone(),
            reason: if let Value::Unknown(reason) = &value { Some(reason.clone()) } else { None },
            value: datum(value),
        });
        Ok(Findings { fields: fields.collect() })
    }
}

pub(super) fn datum(value: Value) -> Datum {
    match value {
        Value::Boolean(truth) => Datum::Bool(truth),
        Value::Integer(digits) => digits.parse().map_or(Datum::Unknown, Datum::Number),
        Value::Text(text) => Datum::Text(text),
        Value::Json(text) => Datum::Json(text),
        _ => Datum::Unknown,
    }
}

/// A structure from a source, with what an analysis may know of how it was given.
pub(super) struct Subject<'a> {
    /// Its place, without control characters, since a crash prints it as it is.
    pub name: String,
    input: &'a Input,
    /// The universe's name, and its parameters as JSON.
    universe: Option<(String, String)>,
}

impl Subject<'_> {
    pub fn new(input: &Input) -> Subject<'_> {
        let generated =
            input.description.as_ref().filter(|it| matches!(it, Description::Generated { .. }));
        let universe = generated.and_then(|description| {
            let mut json = native::to_json(description);
            let name = json["universe"].as_str()?.to_owned();
            json.as_object_mut()?
                .retain(|key, _| !["universe", "generators", "monoid"].contains(&key.as_str()));
            Some((name, json.to_string()))
        });
        Subject { name: input.place.to_string().replace(char::is_control, " "), input, universe }
    }

    pub fn given(&self) -> Given<'_> {
        let universe = self.universe.as_ref().map(|(name, json)| (name.as_str(), json.as_str()));
        Given::new(&self.input.built, universe)
    }
}
