//! An enumeration as it is asked for.

use std::num::NonZeroU64;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use semicat_core::fields::Property;
use semicat_search::arrow_types::Selection;

use super::{PartialTable, Shard};
use crate::{Error, Field, Query, Result, UpTo};

pub(super) const ANY: RangeInclusive<usize> = 1..=usize::MAX;

/// What an enumeration finds.
///
/// ```
/// use semicat_engine::enumerate::{Enumeration, Subject};
///
/// assert_eq!(Enumeration::semigroupoids(1..=3).subject, Subject::Semigroupoids);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Associative tables.
    #[default]
    Semigroups,
    /// Associative partial tables that can be typed, the semigroups among them.
    Semigroupoids,
    /// Transitive directed graphs with no isolated object.
    ArrowTypes,
}

/// What to find, and what to do with it.
///
/// ```
/// use semicat_engine::{Engine, Enumeration};
///
/// let engine = Engine::temporary()?;
/// let monoids = Enumeration::semigroups(5..=5).matching(engine.parse_query("monoid")?).counting();
/// assert_eq!(engine.enumerate(&monoids)?[0].isomorphism, 228u32.into());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Enumeration {
    /// What to find.
    pub subject: Subject,
    /// The numbers of elements or arrows. A partial table, or `objects`, can stand in for them.
    pub orders: Option<RangeInclusive<usize>>,
    /// The numbers of objects of an arrow-type.
    pub objects: Option<RangeInclusive<usize>>,
    /// Count, and store no entry.
    pub count: bool,
    /// Keep only what matches. It cannot test IDs, names, tags or analyses.
    pub matching: Option<Query>,
    /// Leave out the semigroups in which every product of three is zero, but not every one of two.
    pub skip_three_nilpotent: bool,
    /// Keep only the classes that hold a completion of this table.
    pub partial: Option<PartialTable>,
    /// Stop after this many classes, over all the orders.
    pub limit: Option<NonZeroU64>,
    /// Hand back every class.
    pub list: bool,
    /// Count by the value of each of these invariants.
    pub group_by: Vec<Field>,
    /// What counts as the same in groups, in lists and towards the limit. Of two duals that match,
    /// both are stored in any case.
    pub up_to: UpTo,
    /// Do one share of the units, for a merge to join with the others.
    pub shard: Option<Shard>,
    /// Start even if the result seems not to fit on the disk.
    pub force: bool,
    /// Work in this folder of a local disk, and from time to time replace the catalogue by a copy.
    /// This serves a catalogue on a network file system, which nothing else may write meanwhile.
    pub scratch: Option<PathBuf>,
}

impl Enumeration {
    /// Stores all semigroups of these orders.
    pub fn semigroups(orders: RangeInclusive<usize>) -> Enumeration {
        Enumeration { orders: Some(orders), ..Enumeration::default() }
    }

    /// Stores all semigroupoids with these numbers of arrows.
    pub fn semigroupoids(orders: RangeInclusive<usize>) -> Enumeration {
        Enumeration { subject: Subject::Semigroupoids, ..Enumeration::semigroups(orders) }
    }

    /// Stores all arrow-types with these numbers of arrows.
    pub fn arrow_types(arrows: RangeInclusive<usize>) -> Enumeration {
        Enumeration { subject: Subject::ArrowTypes, ..Enumeration::semigroups(arrows) }
    }

    /// Keeps only what matches `query`.
    pub fn matching(self, query: Query) -> Enumeration {
        Enumeration { matching: Some(query), ..self }
    }

    /// Counts, and stores no entry.
    pub fn counting(self) -> Enumeration {
        Enumeration { count: true, ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let of_graphs = self.subject == Subject::ArrowTypes;
        let is_grouped = !self.group_by.is_empty();
        let faults = [
            (
                self.orders.is_none() && self.objects.is_none() && self.partial.is_none(),
                "an enumeration needs a size",
            ),
            (
                self.orders.iter().chain(&self.objects).any(|sizes| sizes.is_empty()),
                "the range is empty: the smaller number goes first",
            ),
            (!of_graphs && self.objects.is_some(), "only arrow-types are chosen by their objects"),
            (
                of_graphs && (self.partial.is_some() || self.skip_three_nilpotent || is_grouped),
                "arrow-types have no partial table, 3-nilpotent part or groups",
            ),
            (
                of_graphs && self.up_to == UpTo::Equivalence,
                "arrow-types are counted up to isomorphism only",
            ),
            (
                self.shard.is_some() && !self.has_plain_groups(),
                "shards can be grouped only up to isomorphism, and by no defined field",
            ),
            (is_grouped && self.limit.is_some(), "a count by groups cannot have a limit"),
            (
                self.shard.is_some_and(|shard| !(1..=shard.count).contains(&shard.index)),
                "a shard is numbered from 1 to the number of shards",
            ),
            (
                !self.query().is_intrinsic(),
                "an enumeration cannot test IDs, names, tags or analyses, which only stored \
                 entries have; enumerate first, then query",
            ),
        ];
        match faults.into_iter().find(|&(is_present, _)| is_present) {
            Some((_, fault)) => Err(Error::refused(fault)),
            None => Ok(()),
        }
    }

    pub(super) fn query(&self) -> Query {
        self.matching.clone().unwrap_or_else(Query::all)
    }

    /// Whether its groups mean the same to every catalogue, as those of shards must.
    pub(crate) fn has_plain_groups(&self) -> bool {
        self.group_by.is_empty() || self.up_to == UpTo::Isomorphism && self.defined().is_empty()
    }

    /// Each defined field of `group_by` that a structure alone decides, once.
    pub(super) fn defined(&self) -> Vec<Field> {
        let is_wanted = |field: &&Field| match field {
            Field::Defined(defined) => defined.expression().all_atoms(|atom| atom.is_intrinsic()),
            _ => false,
        };
        let mut fields: Vec<Field> = self.group_by.iter().filter(is_wanted).cloned().collect();
        fields.sort_by_cached_key(Field::to_string);
        fields.dedup();
        fields
    }

    /// Each other field of `group_by` once, in a fixed order.
    pub(super) fn groups(&self) -> Result<Vec<Property>> {
        let property = |field: &Field| {
            field.property().ok_or_else(|| {
                Error::refused(format_args!(
                    "an enumeration can be grouped by invariants only, and {field} is not one"
                ))
            })
        };
        let defined = self.defined();
        let others = self.group_by.iter().filter(|field| !defined.contains(field));
        let mut groups = others.map(property).collect::<Result<Vec<_>>>()?;
        groups.sort();
        groups.dedup();
        Ok(groups)
    }

    pub(super) fn selection(&self) -> Selection {
        Selection {
            arrows: self.orders.clone().unwrap_or(ANY),
            objects: self.objects.clone().unwrap_or(ANY),
        }
    }

    /// Whether `unit` belongs to the shard asked for.
    pub(super) fn includes(&self, unit: u64) -> bool {
        self.shard.is_none_or(|shard| unit % u64::from(shard.count) + 1 == u64::from(shard.index))
    }

    /// The fraction of the work that is asked for.
    pub(super) fn share(&self) -> f64 {
        self.shard.map_or(1.0, |shard| 1.0 / f64::from(shard.count))
    }
}

/// `6` or `1..6`.
pub fn range_text(range: &RangeInclusive<usize>) -> String {
    match (range.start(), range.end()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}..{last}"),
    }
}
