//! From pasted text to isomorphism classes.

use std::io::Cursor;

use semicat_catalogue::Catalogue;
use semicat_core::build::{Built, spell};
use semicat_core::{Description, Element, Error};
use semicat_formats::Options;

use crate::parameters::Parameters;
use crate::record::Record;
use crate::refusal::{Refusal, Result};
use crate::sources;
use crate::visit::Visit;

/// Structures in one text.
pub const MOST_STRUCTURES: usize = 200;

pub struct Identified {
    pub record: Record,
    /// Where each element of a table goes in the canonical form, or else each generator.
    pub map: Vec<(String, Element)>,
    pub is_on_generators: bool,
    pub name: Option<String>,
    pub warnings: Vec<String>,
}

/// `parameters` may hold `from` and `base`.
pub fn identify(
    visit: &Visit,
    catalogue: &Catalogue,
    text: &str,
    parameters: &Parameters,
) -> Result<Vec<Identified>> {
    let mut options = Options::default();
    (options.format, options.base) = (parameters.parsed("from")?, parameters.parsed("base")?);
    if text.trim().is_empty() {
        return Err(Refusal::bad(
            "there is nothing to identify; give a table, generators or a name",
        ));
    }
    if options.format.is_none() {
        if let Some(description) = sources::described(visit, text)? {
            return Ok(vec![identify_one(
                visit,
                catalogue,
                semicat_formats::Record::new(description, 1),
            )?]);
        }
        if let Some(id) = sources::id_of(catalogue, text)? {
            let record = Record::find(visit, catalogue, id)?;
            return Ok(vec![Identified {
                record,
                map: Vec::new(),
                is_on_generators: false,
                name: None,
                warnings: Vec::new(),
            }]);
        }
    }
    let mut found = Vec::new();
    for given in semicat_formats::read(Box::new(Cursor::new(text.to_owned())), &options)? {
        visit.control.check()?;
        if found.len() == MOST_STRUCTURES {
            return Err(Refusal::too_large(format!(
                "the text is past the limit of {MOST_STRUCTURES} structures; `semicat info FILE` has none"
            )));
        }
        let given = given?;
        let line = given.line;
        found.push(identify_one(visit, catalogue, given).map_err(|refusal| match refusal {
            Refusal::Stated(status, message) if !found.is_empty() => {
                Refusal::Stated(status, format!("line {line}: {message}"))
            }
            other => other,
        })?);
    }
    Ok(found)
}

fn identify_one(
    visit: &Visit,
    catalogue: &Catalogue,
    given: semicat_formats::Record,
) -> Result<Identified> {
    let built = visit.build(&given.description).map_err(|error| match error {
        Error::NotAssociative { .. } | Error::Untypable { .. } => {
            Refusal::bad(error.in_labels(&|x| given.label(x)))
        }
        other => other.into(),
    })?;
    let (mut record, labelling) = Record::of(visit, catalogue, built.structure())?;
    let is_on_generators = built.enumeration().is_some();
    let elements = if is_on_generators {
        generators(&given.description, &built)
    } else {
        built.structure().elements().map(|x| (given.label(x), x)).collect()
    };
    let map = elements.into_iter().map(|(label, x)| (label, labelling[x as usize])).collect();
    record.given.get_or_insert(given.description);
    Ok(Identified { record, map, is_on_generators, name: given.name, warnings: given.warnings })
}

/// Each generator, under what its author would call it.
fn generators(description: &Description, built: &Built) -> Vec<(String, Element)> {
    let alphabet = semicat_language::alphabet(description).unwrap_or_default();
    let name = |letter: u32, x: Element| {
        let name = match description {
            // Their generators were not given, but chosen.
            Description::Rees(_) | Description::Full { .. } => built.value(x),
            _ => alphabet.get(letter as usize).cloned(),
        };
        name.unwrap_or_else(|| spell(&[letter]))
    };
    (0..).zip(built.given_generators()).map(|(letter, &x)| (name(letter, x), x)).collect()
}
