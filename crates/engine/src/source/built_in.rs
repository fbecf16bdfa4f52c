//! Smallsemi numbers, families and shipped names, and the arguments of constructions.

use std::cell::Cell;

use semicat_core::presentation::confluent_presentation;
use semicat_core::{Error as CoreError, families, names};
use semicat_search::smallsemi;

use super::Source;
use crate::input::Content;
use crate::{Control, Description, Engine, Error, Kind, Result, Structure};

/// Past this order, a stored argument is described by a presentation, and not by its table.
const LARGEST_TABLE: usize = 1024;

fn described(
    text: &str,
    control: &Control,
    other: &dyn Fn(&str) -> Option<semicat_core::Result<Description>>,
) -> Option<semicat_core::Result<Description>> {
    let table = smallsemi::parse(text, control);
    (table.map(|table| Ok(Description::Table(table?.to_table()))))
        .or_else(|| families::parse_with(text, control, other))
        .or_else(|| names::lookup(text).map(Ok))
}

impl Engine {
    /// An argument of a construction is any source that `within` could be.
    pub(super) fn built_in(&self, text: &str, within: &Source) -> Option<Result<Description>> {
        // Core passes on only errors of its own, so ours waits here.
        let failure = Cell::new(None);
        let other = |argument: &str| {
            let source = Source { text: argument.to_owned(), ..within.clone() };
            Some(self.argument(source).map_err(|error| {
                failure.set(Some(error));
                CoreError::Cancelled
            }))
        };
        let description = described(text, &self.control, &other)?;
        Some(description.map_err(|error| failure.take().unwrap_or(error.into())))
    }

    /// What a [`Description::Reference`] stands for.
    pub(crate) fn referred_to(&self, name: &str, control: &Control) -> Result<Description> {
        let number = |text: &str| {
            Some(smallsemi::parse(text, control)?.map(|it| Description::Table(it.to_table())))
        };
        match described(name, control, &number) {
            Some(description) => Ok(description?),
            None => Err(Error::refused(format!(
                "{name:?} is not a family, a built-in name or a Smallsemi number"
            ))),
        }
    }

    fn argument(&self, source: Source) -> Result<Description> {
        if source.text.is_empty() {
            return Err(Error::refused("an argument is missing"));
        }
        let given = self.given(source)?;
        match &given.content {
            // A fault in a table is told in its own labels.
            Content::Described(table @ Description::Table(_)) => {
                let table = table.clone();
                self.build(given).map(|_| table)
            }
            Content::Described(description) => {
                self.warn_of_plus(description);
                Ok(description.clone())
            }
            Content::Stored(structure) => self.stored_argument(structure),
        }
    }

    fn stored_argument(&self, structure: &Structure) -> Result<Description> {
        if structure.order() <= LARGEST_TABLE || structure.kind() != Kind::Semigroup {
            return Ok(Description::Table(structure.to_table_within(&self.control)?));
        }
        Ok(confluent_presentation(structure)?)
    }
}
