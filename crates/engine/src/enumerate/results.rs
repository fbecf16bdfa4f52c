//! What an enumeration hands back.

use num_bigint::BigUint;
use semicat_core::SmallTable;
use semicat_core::invariants::Invariants;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::task::Outcome;
use super::{ArrowType, Census, Enumeration, Shard};
use crate::{Datum, Id, Result, json};

/// The most classes handed back, unless all are to be listed.
pub(super) const EXAMPLES: u64 = 10;

/// A step of [`Engine::enumerate_with`](crate::Engine::enumerate_with).
///
/// ```
/// use semicat_engine::enumerate::Event;
/// use semicat_engine::{Engine, Enumeration};
///
/// let mut request = Enumeration::semigroups(2..=2).counting();
/// request.list = true;
/// let mut ids = Vec::new();
/// Engine::temporary()?.enumerate_with(&request, |event| {
///     if let Event::Found(class) = event {
///         ids.push(class.id);
///     }
///     Ok(())
/// })?;
/// assert_eq!(ids.len(), 5);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A class: any under `list`, and otherwise one of the examples.
    Found(Found),
    /// An order is finished and saved.
    Finished(Box<Enumerated>),
}

/// The counts of one order, or of all the arrow-types that were asked for.
///
/// ```
/// use semicat_engine::{Engine, Enumeration};
///
/// let result = Engine::temporary()?.enumerate(&Enumeration::semigroups(3..=3))?.remove(0);
/// assert_eq!((result.equivalence, result.new), (Some(18u32.into()), Some(24)));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Enumerated {
    /// The order. Arrow-types have `cells` instead, and are counted up to isomorphism only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<usize>,
    /// The isomorphism classes.
    #[serde(serialize_with = "json::big")]
    pub isomorphism: BigUint,
    /// The classes up to isomorphism and anti-isomorphism that hold a match.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "optional_big")]
    pub equivalence: Option<BigUint>,
    /// The tables on a fixed set of elements. With a partial table, its completions.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "optional_big")]
    pub labelled: Option<BigUint>,
    /// False for one shard of several, and when it `stopped`.
    pub complete: bool,
    /// Whether the limit was reached, so that there may be more.
    #[serde(skip)]
    pub stopped: bool,
    /// The shard that was counted.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::optional_text")]
    pub shard: Option<Shard>,
    /// The entries added to the catalogue, unless it only counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new: Option<u64>,
    /// Under a limit or a partial table, those of this order among the first ten classes. Under
    /// `list`, [`Engine::enumerate`](crate::Engine::enumerate) puts every class here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub examples: Option<Vec<Found>>,
    /// The counts by each field of `group_by`.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "groups")]
    pub groups: Vec<Grouping>,
    /// The arrow-types of each size, unless it `stopped`.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "optional_cells")]
    pub cells: Option<Census>,
}

/// The isomorphism classes with each value of one field.
///
/// ```
/// use semicat_engine::{Datum, Engine, Enumeration};
///
/// let mut request = Enumeration::semigroups(3..=3).counting();
/// request.group_by.push("commutative".parse()?);
/// let result = Engine::temporary()?.enumerate(&request)?.remove(0);
/// assert_eq!(result.groups[0].counts, [(Datum::Bool(false), 12), (Datum::Bool(true), 12)]);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grouping {
    /// The name of the field.
    pub field: String,
    /// By increasing value.
    pub counts: Vec<(Datum, u64)>,
}

/// An isomorphism class that an enumeration met.
///
/// ```
/// use semicat_engine::{Engine, Enumeration};
///
/// let engine = Engine::temporary()?;
/// let query = engine.parse_query("inverse and not clifford")?;
/// let mut request = Enumeration::semigroups(1..=9).matching(query);
/// request.limit = std::num::NonZero::new(1);
/// let results = engine.enumerate(&request)?;
/// let smallest = results.iter().flat_map(|result| result.examples.iter().flatten()).next();
/// assert_eq!(smallest.map(|class| class.id.order()), Some(5));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// Its ID.
    pub id: Id,
    /// Its invariants.
    pub invariants: Invariants,
    /// The member that was met, which is not the canonical one.
    pub shape: Shape,
}

/// A structure as the search built it.
///
/// ```
/// use semicat_engine::enumerate::Shape;
/// use semicat_engine::{Engine, Enumeration};
///
/// let mut request = Enumeration::arrow_types(1..=1);
/// request.list = true;
/// let listed = Engine::temporary()?.enumerate(&request)?.remove(0).examples.unwrap_or_default();
/// assert!(matches!(&listed[0].shape, Shape::Graph(graph) if graph.arrows().len() == 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A table. It completes the partial table, if one was given.
    Table(Box<SmallTable>),
    /// An arrow-type.
    Graph(ArrowType),
}

impl Serialize for Found {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("id", &self.id.to_string())?;
        match &self.shape {
            Shape::Table(table) => {
                let n = table.order() as u32;
                let row = |a| (0..n).map(|b| table.get(a, b).map(|ab| ab + 1)).collect();
                map.serialize_entry("table", &(0..n).map(row).collect::<Vec<Vec<_>>>())?;
            }
            Shape::Graph(graph) => {
                let arrows = graph.arrows().iter().map(|&(from, to)| [from + 1, to + 1]);
                map.serialize_entry("objects", &graph.size().objects)?;
                map.serialize_entry("arrows", &arrows.collect::<Vec<_>>())?;
            }
        }
        map.end()
    }
}

fn optional_big<S: Serializer>(count: &Option<BigUint>, to: S) -> Result<S::Ok, S::Error> {
    count.clone().map(|count| Datum::Number(count.into()).to_json()).serialize(to)
}

fn groups<S: Serializer>(groups: &[Grouping], to: S) -> Result<S::Ok, S::Error> {
    let group = |(value, count): &(Datum, u64)| {
        let count = Datum::Number((*count).into());
        serde_json::json!({ "value": value.to_json(), "count": count.to_json() })
    };
    to.collect_map(groups.iter().map(|by| (&by.field, Vec::from_iter(by.counts.iter().map(group)))))
}

pub(super) fn cells<S: Serializer>(census: &Census, to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(census.iter().map(|(size, graphs)| {
        serde_json::json!({ "arrows": size.arrows, "objects": size.objects, "isomorphism": graphs })
    }))
}

fn optional_cells<S: Serializer>(census: &Option<Census>, to: S) -> Result<S::Ok, S::Error> {
    cells(census.as_ref().unwrap_or(&Census::new()), to)
}

/// Turns classes and outcomes into events.
pub(super) struct Reporter<'a> {
    request: &'a Enumeration,
    listener: &'a mut dyn FnMut(Event) -> Result<()>,
    shown: u64,
    examples: Vec<Found>,
}

impl<'a> Reporter<'a> {
    pub fn new(request: &'a Enumeration, listener: &'a mut dyn FnMut(Event) -> Result<()>) -> Self {
        Reporter { request, listener, shown: 0, examples: Vec::new() }
    }

    pub fn found(&mut self, class: Found) -> Result<()> {
        if !self.request.list {
            if self.shown == EXAMPLES {
                return Ok(());
            }
            self.shown += 1;
            self.examples.push(class.clone());
        }
        (self.listener)(Event::Found(class))
    }

    /// What every enumeration says of itself.
    pub fn summary(&mut self, outcome: &Outcome) -> Enumerated {
        let request = self.request;
        let has_examples = !request.list && (request.limit.is_some() || request.partial.is_some());
        Enumerated {
            order: None,
            isomorphism: outcome.totals.counts.isomorphism.clone(),
            equivalence: None,
            labelled: None,
            complete: !outcome.stopped && request.shard.is_none_or(|shard| shard.count == 1),
            stopped: outcome.stopped,
            shard: request.shard,
            new: (!request.count).then_some(outcome.new),
            examples: has_examples.then(|| std::mem::take(&mut self.examples)),
            groups: Vec::new(),
            cells: None,
        }
    }

    pub fn finished(&mut self, result: Enumerated) -> Result<()> {
        (self.listener)(Event::Finished(Box::new(result)))
    }
}
