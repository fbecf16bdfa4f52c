//! What `find` hands back.

use std::fmt;

use num_bigint::BigUint;
use semicat_catalogue::class_json;
use serde::{Serialize, Serializer};
use serde_json::{Map, json};

use super::SEARCHED;
use crate::wording::grouped;
use crate::{Datum, Kind, Record};

/// The least match that was found, and how much is proved. It prints as that, in sentences.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let found = engine.find(&engine.parse_query("group and not commutative")?, &Default::default())?;
/// assert!(found.smallest);
/// assert_eq!(found.example.map(|it| it.title()).as_deref(), Some("S3"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[non_exhaustive]
pub struct Smallest {
    /// The kind of structure that was looked for.
    pub kind: Kind,
    /// A match.
    pub example: Option<Record>,
    /// Whether there is an example, and every lesser order was ruled out.
    pub smallest: bool,
    /// It is proved that no order up to this has a match. `u32::MAX` stands for every order.
    pub none_up_to: u32,
    /// How many match at the order of the example, if that is known.
    pub count: Option<Matches>,
    /// Whether counting them ran out of time.
    pub is_count_cut_short: bool,
    /// Why no further order was ruled out, unless an example or the greatest order was reached.
    pub ending: Option<Ending>,
}

/// The number of matches of one order.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let found = engine.find(&engine.parse_query("not commutative")?, &Default::default())?;
/// assert_eq!(found.count.map(|it| it.isomorphism), Some(2u32.into()));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Matches {
    /// Up to isomorphism.
    pub isomorphism: BigUint,
    /// Up to isomorphism and anti-isomorphism.
    pub equivalence: BigUint,
}

/// Why a search ruled out no further order.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let found = engine.find(&engine.parse_query("group and not monoid")?, &Default::default())?;
/// assert_eq!(found.ending, Some(semicat_engine::Ending::Impossible));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// There is no further order: none has a match.
    Impossible,
    /// The time for enumerating ran out.
    OutOfTime,
    /// The next order is too large to enumerate.
    TooLarge,
    /// The query tests what only a catalogue knows, and the catalogue is not complete for it.
    NeedsCatalogue,
}

impl Smallest {
    pub(super) fn new(kind: Kind) -> Smallest {
        let (example, smallest, none_up_to, count, is_count_cut_short, ending) = Default::default();
        Smallest { kind, example, smallest, none_up_to, count, is_count_cut_short, ending }
    }

    fn write_doubt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let next = self.none_up_to.saturating_add(1);
        match self.ending {
            Some(Ending::OutOfTime) => write!(f, " The time ran out at order {next}."),
            Some(Ending::TooLarge) => write!(f, " Orders past {SEARCHED} cannot be enumerated."),
            Some(Ending::NeedsCatalogue) => write!(
                f,
                " At order {next} the catalogue is not complete for this query, which only a \
                 catalogue can decide."
            ),
            Some(Ending::Impossible) | None => Ok(()),
        }
    }
}

impl fmt::Display for Smallest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.kind == Kind::Semigroup { "semigroup" } else { "proper semigroupoid" };
        match (&self.example, self.none_up_to) {
            (None, u32::MAX) => write!(f, "No {noun} of any order matches."),
            (None, 0) => write!(f, "No {noun} was found, and no order was ruled out."),
            (None, last) => write!(f, "No {noun} up to order {last} matches."),
            (Some(_), _) if self.smallest => {
                write!(f, "Smallest: no {noun} of lesser order matches.")
            }
            (Some(_), 0) => write!(f, "Not proved smallest."),
            (Some(_), last) => {
                write!(f, "Not proved smallest: no {noun} up to order {last} matches.")
            }
        }?;
        self.write_doubt(f)?;
        let Some(order) = self.example.as_ref().map(|it| it.id.order()) else { return Ok(()) };
        match &self.count {
            Some(Matches { isomorphism, equivalence }) => write!(
                f,
                "\nMatches of order {order}: {} up to isomorphism, {} up to equivalence.",
                grouped(isomorphism),
                grouped(equivalence)
            ),
            None if self.is_count_cut_short => {
                write!(f, "\nCounting the matches of order {order} was cut short.")
            }
            None => write!(f, "\nThere may be other matches of order {order}."),
        }
    }
}

impl Serialize for Smallest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = Map::new();
        if let Some(example) = &self.example {
            object = class_json(example.id, example.dual_id, &example.invariants);
            object.insert("name".to_owned(), json!(example.details.names.first()));
            object.insert("names".to_owned(), json!(example.details.names));
            object.insert("table".to_owned(), json!(example.table()));
        }
        let number = |count: &BigUint| Datum::Number(count.clone().into()).to_json();
        let more = [
            ("found", json!(self.example.is_some())),
            ("smallest", json!(self.smallest)),
            ("none_up_to", json!((self.none_up_to < u32::MAX).then_some(self.none_up_to))),
            ("count", json!(self.count.as_ref().map(|it| number(&it.isomorphism)))),
            ("equivalence", json!(self.count.as_ref().map(|it| number(&it.equivalence)))),
            ("count_cut_short", json!(self.is_count_cut_short)),
            ("ending", json!(self.ending)),
            ("reason", json!(self.to_string())),
        ];
        object.extend(more.map(|(key, value)| (key.to_owned(), value)));
        object.serialize(serializer)
    }
}
