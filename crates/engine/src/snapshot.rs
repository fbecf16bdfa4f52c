//! Asking the catalogue: counts, groups, lists and exports.

use std::fmt;
use std::io::Write;

use semicat_catalogue::Catalogue;
use semicat_core::invariants::Invariant;
use serde::{Serialize, Serializer};

use crate::wording::counted;
use crate::{
    Completeness, Datum, DatumType, Details, Engine, Entry, Error, ExportFormat, Field, Page,
    Query, Result, json,
};

/// What counts as the same.
///
/// ```
/// use semicat_engine::{Engine, UpTo};
///
/// let engine = Engine::temporary()?;
/// engine.import(["LeftZero(2)", "RightZero(2)"])?;
/// let bands = UpTo::Equivalence.apply(engine.parse_query("band")?);
/// assert_eq!(engine.snapshot()?.count(&bands)?.count, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum UpTo {
    /// Each isomorphism class counts.
    #[default]
    Isomorphism,
    /// A structure and its dual count as one.
    Equivalence,
}

impl UpTo {
    /// Both.
    pub const ALL: [UpTo; 2] = [UpTo::Isomorphism, UpTo::Equivalence];

    /// `isomorphism` or `equivalence`.
    pub fn name(self) -> &'static str {
        match self {
            UpTo::Isomorphism => "isomorphism",
            UpTo::Equivalence => "equivalence",
        }
    }

    /// The query, counting in this way.
    pub fn apply(self, query: Query) -> Query {
        if self == UpTo::Equivalence { query.up_to_equivalence() } else { query }
    }
}

impl std::str::FromStr for UpTo {
    type Err = Error;

    fn from_str(text: &str) -> Result<UpTo> {
        let found = UpTo::ALL.into_iter().find(|known| known.name() == text);
        found.ok_or_else(|| Error::refused("expected isomorphism or equivalence"))
    }
}

/// Whether an answer holds every match that exists, so that an empty one is a theorem. It prints
/// as the reason.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// assert!(engine.count("group and not monoid")?.verdict.is_complete());
/// assert!(!engine.count("order = 2 and group")?.verdict.is_complete());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// What finished enumerations and analyses cover.
    pub coverage: Completeness,
    /// The tests on large entries that ran out of time, and counted as unknown.
    pub undecided: u64,
}

impl Verdict {
    /// Whether no match can be missing.
    pub fn is_complete(&self) -> bool {
        self.coverage.is_complete() && self.undecided == 0
    }

    /// Whether no semigroup can be missing, though a semigroupoid may be.
    pub fn is_complete_for_semigroups(&self) -> bool {
        self.coverage.is_complete_for_semigroups() && self.undecided == 0
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.undecided > 0 && self.coverage.is_complete_for_semigroups() {
            return write!(f, "Not complete: {}.", undecided(self.undecided));
        }
        self.coverage.fmt(f)
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("complete", &self.is_complete())?;
        map.serialize_entry("complete_for_semigroups", &self.is_complete_for_semigroups())?;
        map.serialize_entry("reason", &self.to_string())?;
        map.end()
    }
}

fn undecided(tests: u64) -> String {
    let tests = counted(tests, "test", "tests");
    format!("{tests} on large entries ran out of time, and counted as unknown")
}

/// The number of matches of a query.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["B2", "S3"])?;
/// assert_eq!(engine.count("inverse and not group")?.count, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// The number.
    pub count: u64,
    /// What counted as the same.
    pub up_to: UpTo,
    /// Whether that is all.
    #[serde(flatten)]
    pub verdict: Verdict,
}

/// The matches that share one value of a field.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "C3", "LeftZero(3)"])?;
/// let groups = engine.snapshot()?.group_by(&engine.parse_query("")?, &"order".parse()?)?;
/// assert_eq!((groups[1].value.to_string(), groups[1].count), ("3".into(), 2));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The value.
    #[serde(serialize_with = "json::datum")]
    pub value: Datum,
    /// How many have it.
    pub count: u64,
    /// Whether no match can be missing.
    pub complete: bool,
}

/// An entry, with its names, tags and results.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["Brandt(2)"])?;
/// assert_eq!(engine.query("order = 5")?.0[0].details.names[0], "B2");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Match {
    /// Its ID and invariants.
    pub entry: Entry,
    /// What is attached to it.
    pub details: Details,
    /// The values that were asked for, and that neither of those holds.
    pub(crate) computed: Vec<(Field, Datum)>,
}

impl Match {
    /// The value of a field.
    pub fn value(&self, field: &Field) -> Datum {
        let computed = self.computed.iter().find(|(known, _)| known == field);
        computed.map_or_else(|| self.entry.value(field, &self.details), |(_, value)| value.clone())
    }

    /// The fields worth a column when matches are listed: five that say most, then the numbers and
    /// texts that the query or the sorting mentions.
    pub fn usual_columns(query: &Query, sort: Option<&Field>) -> Vec<Field> {
        use Invariant::{AutOrder, DClasses, Idempotents, Order, Rank};
        let mut shown =
            [Order, Idempotents, DClasses, Rank, AutOrder].map(Field::Invariant).to_vec();
        let is_flag = |field: &Field| field.datum_type() == Some(DatumType::Bool);
        for field in query.fields().into_iter().filter(|it| !is_flag(it)).chain(sort.cloned()) {
            if !matches!(field, Field::Id | Field::Name | Field::Kind) && !shown.contains(&field) {
                shown.push(field);
            }
        }
        shown
    }
}

impl Serialize for Match {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = self.entry.to_json(&self.details);
        object.extend(self.computed.iter().map(|(field, it)| (field.to_string(), it.to_json())));
        object.serialize(serializer)
    }
}

/// The catalogue as it was at one moment. A writer neither blocks nor changes it.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2"])?;
/// let before = engine.snapshot()?;
/// engine.import(["C3"])?;
/// assert_eq!(before.count(&engine.parse_query("group")?)?.count, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
pub struct Snapshot {
    pub(crate) engine: Engine,
    pub(crate) catalogue: Catalogue,
}

impl Engine {
    /// The catalogue as it is now, for several questions whose answers must fit together.
    pub fn snapshot(&self) -> Result<Snapshot> {
        Ok(Snapshot { engine: self.clone(), catalogue: self.read_catalogue()? })
    }

    /// The number of entries that match a query, such as `order = 5 and inverse`.
    pub fn count(&self, query: &str) -> Result<Count> {
        self.snapshot()?.count(&self.parse_query(query)?)
    }

    /// The entries that match a query, and whether they are all that there are.
    pub fn query(&self, query: &str) -> Result<(Vec<Match>, Verdict)> {
        let (query, snapshot) = (self.parse_query(query)?, self.snapshot()?);
        Ok((snapshot.list(&query, &Page::default())?, snapshot.verdict(&query)?))
    }

    /// Writes the entries that match a query in another program's format.
    pub fn export(
        &self,
        query: &str,
        format: ExportFormat,
        out: &mut dyn Write,
    ) -> Result<Verdict> {
        self.snapshot()?.export(&self.parse_query(query)?, &Page::default(), format, out)
    }
}

impl Snapshot {
    /// Whether the answers that this snapshot has given to a query are complete. Ask it after them.
    pub fn verdict(&self, query: &Query) -> Result<Verdict> {
        let coverage = self.catalogue.completeness(query)?;
        Ok(Verdict { coverage, undecided: self.catalogue.undecided() })
    }

    /// Warns if some entries were passed over because a test on them took too long.
    pub fn warn_if_undecided(&self) {
        if let tests @ 1.. = self.catalogue.undecided() {
            self.engine.warn(format_args!("{}; raise --budget SECONDS", undecided(tests)));
        }
    }

    /// The number of matches.
    pub fn count(&self, query: &Query) -> Result<Count> {
        let count = self.catalogue.count(query)?;
        let up_to = if query.up_to_equivalence { UpTo::Equivalence } else { UpTo::Isomorphism };
        Ok(Count { count, up_to, verdict: self.verdict(query)? })
    }

    /// The number of matches with each value of a field, in ascending order with unknown last.
    ///
    /// Each is the count of the query narrowed to that value, so groups can overlap: an entry may
    /// have several names or tags, and a structure and its dual may differ in the field.
    pub fn group_by(&self, query: &Query, field: &Field) -> Result<Vec<Group>> {
        let query = &self.engine.arranged_by(query.clone(), [field])?;
        let groups = self.groups(query, field)?;
        let complete = self.verdict(query)?.is_complete();
        Ok(groups.into_iter().map(|(value, count)| Group { value, count, complete }).collect())
    }

    /// The number of matches, given their `groups` by `field`. Where those cannot overlap, this
    /// saves a second pass.
    pub fn total(&self, query: &Query, field: &Field, groups: &[Group]) -> Result<u64> {
        if query.up_to_equivalence || field.is_label() {
            return Ok(self.catalogue.count(query)?);
        }
        Ok(groups.iter().map(|group| group.count).sum())
    }

    /// The matches on one page.
    pub fn list(&self, query: &Query, page: &Page) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        self.for_each(query, page, |found| {
            matches.push(found);
            Ok(())
        })?;
        Ok(matches)
    }

    /// Visits the matches on one page without holding them. An error from `visit` ends the walk.
    pub fn for_each(
        &self,
        query: &Query,
        page: &Page,
        mut visit: impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        let query = &self.engine.arranged_by(query.clone(), &page.sort)?;
        let named: Vec<Field> = query.fields().into_iter().chain(page.sort.clone()).collect();
        self.catalogue.for_each(query, page, |entry| {
            self.engine.control.check()?;
            let details = self.catalogue.current_details(query, &entry)?;
            visit(self.with_values(Match { entry, details, computed: Vec::new() }, &named)?)
        })
    }

    /// An entry as a structure, numbered as its canonical form is.
    pub fn structure(&self, entry: &Entry) -> Result<crate::Structure> {
        let limit = self.engine.control.max_elements(1);
        if entry.id().order() as usize > limit {
            return Err(semicat_core::Error::TooManyElements { limit }.into());
        }
        Ok(self.catalogue.structure(entry)?)
    }
}
