//! What the results of this module are made of.

use std::cell::Cell;

use semicat_core::canonical::Canonical;
use semicat_core::green::DClass;
use semicat_core::subsemigroups::Subsemigroup;
use semicat_core::{Semigroup, names, within_limits};
use serde::{Serialize, Serializer};

use super::{Notation, Shown};
use crate::{Control, Description, Element, Id, Kind, Result, Structure, json};

/// What becomes of a long list.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.limit = Limit::First(3);"
    "let list = engine.structure(&engine.input(\"T(3)\")?, &options)?.idempotent_elements.unwrap();"
    "assert_eq!((list.items.len(), list.length), (3, 10));"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// It keeps this many items.
    First(usize),
    /// With more items than this, it keeps none, and none are computed.
    WholeUpTo(usize),
}

impl Default for Limit {
    fn default() -> Limit {
        Limit::WholeUpTo(100_000)
    }
}

/// A list within a [`Limit`]. In JSON it is whole or null.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"B2\")?, &Default::default())?;"
    "assert!(report.classes.unwrap().is_whole());"
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List<T> {
    /// The items that were kept, from the first.
    pub items: Vec<T>,
    /// The number of all items.
    pub length: usize,
}

impl<T> List<T> {
    /// Whether no item was left out.
    pub fn is_whole(&self) -> bool {
        self.items.len() == self.length
    }
}

impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.is_whole().then_some(&self.items).serialize(serializer)
    }
}

/// Makes the lists of one result.
pub(super) struct Lists<'a> {
    pub notation: Notation<'a>,
    pub limit: Limit,
    pub some_are_cut: Cell<bool>,
}

impl<'a> Lists<'a> {
    pub fn new(notation: Notation<'a>, limit: Limit) -> Lists<'a> {
        Lists { notation, limit, some_are_cut: Cell::new(false) }
    }

    /// How many items to keep of a list of this length.
    pub fn kept(&self, length: usize) -> usize {
        let kept = match self.limit {
            Limit::WholeUpTo(most) if length > most => 0,
            Limit::First(most) | Limit::WholeUpTo(most) => most.min(length),
        };
        self.some_are_cut.set(self.some_are_cut.get() || kept < length);
        kept
    }

    pub fn fits(&self, length: usize) -> bool {
        self.kept(length) == length
    }

    pub fn list<T>(&self, items: impl ExactSizeIterator<Item = T>) -> List<T> {
        let length = items.len();
        List { items: items.take(self.kept(length)).collect(), length }
    }

    pub fn try_list<T>(&self, all: impl ExactSizeIterator<Item = Result<T>>) -> Result<List<T>> {
        let length = all.len();
        Ok(List { items: all.take(self.kept(length)).collect::<Result<_>>()?, length })
    }

    pub fn elements(&self, elements: &[Element]) -> List<Shown> {
        self.list(elements.iter().map(|&x| self.notation.show(x)))
    }

    pub fn pairs(&self, pairs: &[(Element, Element)]) -> List<[Shown; 2]> {
        self.list(pairs.iter().map(|&(u, v)| [u, v].map(|x| self.notation.show(x))))
    }

    /// A subsemigroup, whose class gets one budget.
    pub fn subset(&self, parent: &Semigroup, set: &[Element], control: &Control) -> Result<Subset> {
        let control = control.budgeted();
        let class = match within_limits(Subsemigroup::generated_by(parent, set.to_vec(), &control))?
        {
            Some(part) => Class::of(&part.structure, &control)?,
            None => Class::unknown(set.len()),
        };
        Ok(Subset { class, elements: self.elements(set) })
    }
}

/// A result that may have run out of time or memory. In JSON it is then null.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"B2\")?, &Default::default())?;"
    "assert!(matches!(report.radical, Some(Attempt::Done(_))));"
)]
#[derive(Clone, Debug)]
pub enum Attempt<T> {
    /// The result.
    Done(T),
    /// The limit that was reached.
    Unknown(semicat_core::Error),
}

impl<T> Attempt<T> {
    /// Other errors are passed on.
    pub(super) fn of(outcome: semicat_core::Result<T>) -> Result<Attempt<T>> {
        match outcome {
            Ok(value) => Ok(Attempt::Done(value)),
            Err(error) => {
                Ok(within_limits::<()>(Err(error.clone())).map(|_| Attempt::Unknown(error))?)
            }
        }
    }

    pub(super) fn then<U>(self, next: impl FnOnce(T) -> Result<U>) -> Result<Attempt<U>> {
        match self {
            Attempt::Done(value) => next(value).map(Attempt::Done),
            Attempt::Unknown(error) => Ok(Attempt::Unknown(error)),
        }
    }

    /// The result, if there is one.
    pub fn done(&self) -> Option<&T> {
        if let Attempt::Done(value) = self { Some(value) } else { None }
    }
}

impl<T: Serialize> Serialize for Attempt<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.done().serialize(serializer)
    }
}

/// The isomorphism class of a structure that turned up in another.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!(report.classes.unwrap().items[0].group.name, Some(\"S3\"));"
)]
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// The number of elements.
    pub order: usize,
    /// The ID, if it was found within the limits.
    #[serde(serialize_with = "json::optional_text")]
    pub id: Option<Id>,
    /// Its usual name, if it has one.
    pub name: Option<&'static str>,
}

impl Class {
    pub(super) fn of(structure: &Structure, control: &Control) -> Result<Class> {
        let id = within_limits(Canonical::of(structure, control))?.map(|found| found.id());
        let name = id.and_then(|id| names::of(id).first().copied());
        Ok(Class { order: structure.order(), id, name })
    }

    pub(super) fn unknown(order: usize) -> Class {
        Class { order, id: None, name: None }
    }
}

/// A subsemigroup.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"S3\")?, &Default::default())?;"
    "assert_eq!(report.radical.unwrap().done().unwrap().class.order, 1);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Subset {
    /// What it is.
    #[serde(flatten)]
    pub class: Class,
    /// Its elements.
    pub elements: List<Shown>,
}

/// The numbers of Green's classes and of idempotents.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!((report.green.r_classes, report.green.l_classes), (5, 7));"
)]
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named after what it counts")]
pub struct GreenCounts {
    pub d_classes: u64,
    pub regular_d_classes: u64,
    pub r_classes: u64,
    pub l_classes: u64,
    pub h_classes: u64,
    pub idempotents: u64,
}

impl GreenCounts {
    pub(super) fn of(structure: &Structure, control: &Control) -> Result<GreenCounts> {
        let classes = structure.semigroup().green_within(control)?.d_classes();
        let is_real = |class: &&DClass| structure.elements().contains(&class.representative);
        let total = |each: fn(&DClass) -> u32| {
            classes.iter().filter(is_real).map(|class| u64::from(each(class))).sum()
        };
        Ok(GreenCounts {
            d_classes: total(|_| 1),
            regular_d_classes: total(|class| class.is_regular().into()),
            r_classes: total(|class| class.rows),
            l_classes: total(|class| class.columns),
            h_classes: total(|class| class.rows * class.columns),
            idempotents: total(|class| class.idempotents),
        })
    }
}

/// Pairs as a JSON object.
pub(super) fn object<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// In the JSON that every command reads.
pub(super) fn native<S: Serializer>(given: &Description, to: S) -> Result<S::Ok, S::Error> {
    semicat_formats::native::to_json(given).serialize(to)
}

pub(super) fn from_one<S: Serializer>(number: &u32, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u64(u64::from(*number) + 1)
}

pub(super) fn kind<S: Serializer>(kind: &Kind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}
