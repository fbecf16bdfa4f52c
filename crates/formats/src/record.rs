//! One structure, as a file gave it.

use std::sync::Arc;

use semicat_core::canonical::{Operation, Symbol};
use semicat_core::{Description, Element};

use crate::error::Result;
use crate::numbers::Numbers;

/// A structure and what its file said about it. A table in it need not be associative.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record<D = Description> {
    /// The structure.
    pub description: D,
    /// Its name.
    pub name: Option<String>,
    /// Further names.
    pub aliases: Vec<String>,
    /// A note or a title.
    pub note: Option<String>,
    /// What the file calls each element of a table, unless it numbers them in order.
    pub labels: Option<Vec<String>>,
    /// The number that the file gives to the first element of a table: 0 or 1.
    pub base: u8,
    /// The line on which it starts, from 1. In a sheet, the row; in a pickle, the value's position.
    pub line: u64,
    /// Guesses that the reader made, and things that it passed over.
    pub warnings: Vec<String>,
    /// The record as it was written, if [asked for](crate::Options::keep_text) and if its format
    /// has a [frame](crate::Format::frame).
    pub text: Option<Vec<u8>>,
    /// A model's constants, relations and operations other than the product, if
    /// [asked for](crate::Options::keep_operations).
    pub operations: Vec<Operation>,
    /// Their symbols, if it has some and they were not asked for. They are not among the warnings,
    /// since a file's models usually all have the same.
    pub ignored: Option<Arc<[Symbol]>>,
}

impl<D> Record<D> {
    /// A record with nothing said about it.
    pub fn new(description: D, line: u64) -> Self {
        Record {
            description,
            name: None,
            aliases: Vec::new(),
            note: None,
            labels: None,
            base: 1,
            line,
            warnings: Vec::new(),
            text: None,
            operations: Vec::new(),
            ignored: None,
        }
    }

    /// What the file calls an element of its table.
    pub fn label(&self, element: Element) -> String {
        match self.labels.as_ref().and_then(|labels| labels.get(element as usize)) {
            Some(label) => label.clone(),
            None => (u64::from(element) + u64::from(self.base)).to_string(),
        }
    }

    /// Takes the first name as the name, and joins the notes.
    pub(crate) fn annotate(&mut self, names: Vec<String>, notes: Vec<String>) {
        let mut names = names.into_iter().filter(|name| !name.is_empty());
        self.name = names.next();
        self.aliases = names.collect();
        self.note = Some(notes.join("\n")).filter(|note| !note.is_empty());
    }

    pub(crate) fn try_map<E>(self, change: impl FnOnce(D) -> Result<E>) -> Result<Record<E>> {
        Ok(Record {
            description: change(self.description).map_err(|error| error.at(self.line))?,
            name: self.name,
            aliases: self.aliases,
            note: self.note,
            labels: self.labels,
            base: self.base,
            line: self.line,
            warnings: self.warnings,
            text: self.text,
            operations: self.operations,
            ignored: self.ignored,
        })
    }
}

/// A record whose table may still wait for the rest of the file to settle its base.
pub(crate) type Draft = Record<Content>;

/// What a reader yields.
pub(crate) type Drafts = Box<dyn Iterator<Item = Result<Draft>> + Send>;

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Described(Description),
    Numbers(Numbers),
}

impl Record {
    pub(crate) fn into_draft(self) -> Result<Draft> {
        self.try_map(|description| Ok(Content::Described(description)))
    }
}
