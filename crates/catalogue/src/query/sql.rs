//! Compiles a query to SQL. Everything that the user wrote is bound as a parameter.
//!
//! SQL's NULL is the query language's unknown. Tests on the table itself become calls to a
//! function that reads the archive in place.

use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rusqlite::functions::FunctionFlags;
use rusqlite::types::Value as SqlValue;
use semicat_core::{Control, Id, SmallTable, names};
use serde_json::Value;

use super::syntax::{Atom, Expression, Field, Operand, TableTest, mismatch};
use crate::datum::SqlDatum;
use crate::{
    AnalysisHandle, Archive, Catalogue, DatumType, Error, Query, QueryError, Result, closest,
};

/// A JSON object from the [`hex`] of each class that ships with names to the list of them.
static SHIPPED_NAMES: LazyLock<String> = LazyLock::new(|| {
    let pairs = names::all().map(|named| (hex(&named.id), Value::from_iter(named.names())));
    Value::from_iter(pairs).to_string()
});

/// The hash in an ID, as SQLite's `hex` writes it.
fn hex(id: &Id) -> String {
    id.hash().iter().map(|byte| format!("{byte:02X}")).collect()
}

/// What the SQL function has to tell beyond its value.
#[derive(Default)]
pub(crate) struct Outcomes {
    /// SQLite would reduce this to text.
    failure: Mutex<Option<Error>>,
    undecided: AtomicU64,
}

impl Outcomes {
    pub(crate) fn add_undecided(&self, count: u64) {
        self.undecided.fetch_add(count, Ordering::Relaxed);
    }
}

impl Catalogue {
    /// How many tests and further fields of large entries have run out of time or memory on this
    /// connection. Each counted as unknown.
    pub fn undecided(&self) -> u64 {
        self.outcomes.undecided.load(Ordering::Relaxed)
    }

    /// The true cause of an error from a compiled query.
    pub(crate) fn explained(&self, error: Error) -> Error {
        let failure = self.outcomes.failure.lock().unwrap_or_else(PoisonError::into_inner).take();
        match (failure.unwrap_or(error), self.control.check()) {
            (Error::Core(semicat_core::Error::Cancelled), Err(reason)) => reason.into(),
            (error, _) => error,
        }
    }
}

/// The names of one `profiles` row and one `entries` row in a statement.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    profile: &'static str,
    entry: &'static str,
    /// Whether `entry` stands for its own dual.
    is_mirrored: bool,
}

pub(crate) const CANDIDATE: Rows = Rows { profile: "p", entry: "e", is_mirrored: false };
pub(crate) const DUAL: Rows = Rows { profile: "dp", entry: "de", is_mirrored: false };
/// The dual of `e` without its row, which will do for invariants and further fields.
pub(crate) const MIRROR: Rows = Rows { profile: "dp", entry: "e", is_mirrored: true };

/// Builds the pieces of one statement.
pub(crate) struct Compiler<'a> {
    catalogue: &'a Catalogue,
    text: &'a str,
    analyses: Vec<(String, AnalysisHandle)>,
    parameters: Vec<SqlValue>,
    tests: Vec<TableTest>,
    reads_kept: bool,
}

impl<'a> Compiler<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue, query: &'a Query) -> Result<Compiler<'a>> {
        let (text, mut analyses) = (&query.text, catalogue.analysis_handles()?);
        for (name, handle) in &mut analyses {
            if let Some(version) = query.versions.get(name) {
                handle.version.clone_from(version);
            }
        }
        Ok(Compiler {
            catalogue,
            text,
            analyses,
            parameters: Vec::new(),
            tests: Vec::new(),
            reads_kept: false,
        })
    }

    pub(crate) fn bind(&mut self, value: impl Into<SqlValue>) -> String {
        self.parameters.push(value.into());
        format!("?{}", self.parameters.len())
    }

    /// Makes the table tests callable, and returns the parameters.
    pub(crate) fn finish(self) -> Result<Vec<SqlValue>> {
        if self.reads_kept {
            self.catalogue.expect_prepared()?;
        }
        if self.tests.is_empty() {
            return Ok(self.parameters);
        }
        let state = AssertUnwindSafe((
            self.tests,
            self.catalogue.control.clone(),
            Arc::clone(&self.catalogue.outcomes),
        ));
        let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DIRECTONLY;
        self.catalogue.connection.create_scalar_function("passes", 3, flags, move |call| {
            let (tests, control, outcomes) = &*state;
            let test = &tests[call.get::<usize>(0)?];
            let archive = Archive(call.get_raw(1).as_blob().unwrap_or_default());
            passes(
                test,
                archive,
                || call.get_raw(2).as_blob().unwrap_or_default(),
                control,
                outcomes,
            )
            .map_err(|error| {
                let message = error.to_string();
                *outcomes.failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                rusqlite::Error::UserFunctionError(message.into())
            })
        })?;
        Ok(self.parameters)
    }

    pub(crate) fn condition(&mut self, expression: &Expression, rows: Rows) -> Result<String> {
        let (parts, operator, if_empty) = match expression {
            Expression::Atom(atom) => return self.atom(atom, rows),
            Expression::Not(inner) => return Ok(format!("(NOT {})", self.condition(inner, rows)?)),
            Expression::And(parts) => (parts, "AND", "1"),
            Expression::Or(parts) => (parts, "OR", "0"),
        };
        // SQLite stops at the first part that settles the matter, so the cheap ones go first.
        let mut parts: Vec<&Expression> = parts.iter().collect();
        parts.sort_by_cached_key(|part| part.atoms().into_iter().map(cost).max());
        let parts: Vec<String> =
            parts.into_iter().map(|part| self.condition(part, rows)).collect::<Result<_>>()?;
        Ok(if parts.is_empty() { if_empty.to_owned() } else { balanced(&parts, operator) })
    }

    fn atom(&mut self, atom: &Atom, rows: Rows) -> Result<String> {
        let Rows { profile: p, entry: e, .. } = rows;
        Ok(match atom {
            Atom::Compare { field, comparison, right, place } => {
                let (left, left_type) = self.value_at(field, rows, place)?;
                let (right, right_type) = match right {
                    Operand::Field(other) => self.value_at(other, rows, place)?,
                    Operand::Constant(datum) => {
                        (self.bind(datum.to_sql()?), datum.datum_type().unwrap_or(left_type))
                    }
                };
                if let Some(message) = mismatch(field, left_type, *comparison, right_type) {
                    return Err(QueryError::new(self.text, place.clone(), message).into());
                }
                format!("({left} {} {right})", comparison.symbol())
            }
            Atom::Known { field, place } => {
                format!("({} IS NOT NULL)", self.value_at(field, rows, place)?.0)
            }
            Atom::Id(prefix) => format!(
                "({e}.hash BETWEEN {} AND {} AND {p}.kind = {} AND {p}.\"order\" = {})",
                self.bind(prefix.first().hash().to_vec()),
                self.bind(prefix.last().hash().to_vec()),
                self.bind(prefix.first().kind().name().to_owned()),
                self.bind(prefix.first().order()),
            ),
            Atom::Name(name) => format!(
                "({e}.entry IN (SELECT entry FROM annotations WHERE role = 'name' AND text = {}
                    UNION ALL SELECT entry FROM entries WHERE hash IN (SELECT unhex(value) FROM json_each({}))))",
                self.bind(name.stored.clone()),
                self.bind(Value::from_iter(name.ids.iter().map(hex)).to_string()),
            ),
            Atom::Remark(remark) => format!("({e}.entry IN ({}))", self.remarked(remark)),
            Atom::Tag(tag) => format!(
                "({e}.entry IN (SELECT entry FROM annotations WHERE role = 'tag' AND text = {}))",
                self.bind(tag.clone())
            ),
            Atom::Table(test) => {
                self.tests.push(test.clone());
                let call = format!("passes({}, {e}.archive, {e}.hash)", self.tests.len() - 1);
                let bound = (test.least_order().map(|least| format!(">= {least}")))
                    .or(test.greatest_order().map(|greatest| format!("<= {greatest}")));
                // A test that is not asked of a semigroupoid is unknown there, whatever the order.
                let unasked = match test.applies_to(semicat_core::Kind::Semigroupoid) {
                    true => String::new(),
                    false => format!(" OR {p}.kind = 'semigroupoid'"),
                };
                match bound {
                    Some(bound) => format!("(({p}.\"order\" {bound}{unasked}) AND {call})"),
                    None => call,
                }
            }
            Atom::Unanalysed(name) => {
                let current = self.analyses.iter().find(|(known, _)| known == name);
                let (key, version) = current.map(|(_, it)| (it.analysis, it.version.clone())).unzip();
                format!(
                    "(NOT EXISTS (SELECT 1 FROM analysed WHERE entry = {e}.entry AND analysis = {} AND version = {}))",
                    self.bind(key),
                    self.bind(version),
                )
            }
        })
    }

    /// The parameter that holds [`SHIPPED_NAMES`].
    pub(crate) fn shipped_names(&mut self) -> String {
        self.bind(SHIPPED_NAMES.clone())
    }

    /// The value of a field that is not part of the query's text. Of several names or tags, it
    /// is the first that the entry shows.
    pub(crate) fn value(&mut self, field: &Field) -> Result<(String, DatumType)> {
        self.value_in(field, CANDIDATE)
    }

    pub(crate) fn value_in(&mut self, field: &Field, rows: Rows) -> Result<(String, DatumType)> {
        self.value_at(field, rows, &(0..0)).map_err(|error| match error {
            Error::Query(error) => Error::Refused(error.message),
            other => other,
        })
    }

    fn value_at(
        &mut self,
        field: &Field,
        rows: Rows,
        place: &Range<usize>,
    ) -> Result<(String, DatumType)> {
        let Rows { profile: p, entry: e, .. } = rows;
        let first_stored = || super::remarks::first_text(field, e);
        let sql = match field {
            Field::Invariant(_) | Field::Kind => format!("{p}.\"{field}\""),
            Field::Further(further) => {
                self.reads_kept = true;
                let further = if rows.is_mirrored { further.dual() } else { *further };
                format!("kept({}, {e}.entry)", self.catalogue.slot(further)?)
            }
            Field::Id => format!("{e}.hash"),
            Field::Name => {
                let (shipped, stored) = (self.shipped_names(), first_stored());
                format!(
                    "iif({e}.hash IN (SELECT unhex(key) FROM json_each({shipped})),
                         {shipped} ->> ('$.\"' || hex({e}.hash) || '\"[0]'), {stored})"
                )
            }
            Field::Tag | Field::Note | Field::Origin => first_stored(),
            // ORDER BY would take a bare constant for the number of a column.
            Field::Defined(defined) => {
                format!("CAST({} AS INTEGER)", self.condition(defined.expression(), rows)?)
            }
            Field::Smallsemi => {
                self.reads_kept = true;
                format!("kept({}, {e}.entry)", self.catalogue.slot(crate::kept::Smallsemi)?)
            }
            Field::Analysis { analysis, field: name } => {
                let (handle, key, datum_type) = self
                    .analysis_field(analysis, name)
                    .map_err(|message| QueryError::new(self.text, place.clone(), message))?;
                let (analysis, version) = (handle.analysis, handle.version.clone());
                let current = format!(
                    "(SELECT r.value FROM results r CROSS JOIN analysed a ON a.entry = r.entry
                      WHERE r.entry = {e}.entry AND r.field = {key} AND a.analysis = {analysis} AND a.version = {})",
                    self.bind(version)
                );
                return Ok((current, datum_type));
            }
            _ => return Err(Error::Refused(format!("a catalogue cannot look up `{field}`"))),
        };
        Ok((sql, field.datum_type().unwrap_or(DatumType::Text)))
    }

    fn analysis_field(
        &self,
        analysis: &str,
        name: &str,
    ) -> Result<(&AnalysisHandle, i64, DatumType), String> {
        let Some((_, handle)) = self.analyses.iter().find(|(known, _)| known == analysis) else {
            let advice = match closest(analysis, self.analyses.iter().map(|(known, _)| known)) {
                Some(meant) => format!("did you mean `{meant}.{name}`?"),
                None => format!("`semicat analyse {analysis} --where EXPR` stores some"),
            };
            return Err(format!("the catalogue holds no results of `{analysis}`; {advice}"));
        };
        let found = handle.fields.iter().find(|(_, field)| field.name == name);
        found.map(|(key, field)| (handle, *key, field.datum_type)).ok_or_else(|| {
            let names: Vec<&str> =
                handle.fields.iter().map(|(_, field)| field.name.as_str()).collect();
            let names = names.join(", ");
            format!("`{analysis}.{name}` is not stored; the fields of `{analysis}` are {names}")
        })
    }
}

fn cost(atom: &Atom) -> u8 {
    match atom {
        Atom::Table(TableTest::Satisfies(_)) => 2,
        Atom::Table(_) => 3,
        _ => u8::from(!atom.is_in_profile()),
    }
}

/// Brackets a long chain as a balanced tree, since SQLite limits the depth of an expression.
fn balanced(parts: &[String], operator: &str) -> String {
    match parts {
        [only] => only.clone(),
        _ => {
            let (left, right) = parts.split_at(parts.len() / 2);
            format!("({} {operator} {})", balanced(left, operator), balanced(right, operator))
        }
    }
}

/// Small tables get all the time they need, so an enumerated order is always decided in full.
fn passes<'a>(
    test: &TableTest,
    archive: Archive<'_>,
    hash: impl Fn() -> &'a [u8],
    control: &Control,
    outcomes: &Outcomes,
) -> Result<Option<bool>> {
    use semicat_core::Error::{OutOfTime, TooLarge};
    if let TableTest::Satisfies(sentence) = test
        && sentence.is_quick()
        && let Ok(Some(table)) = &archive.small()
    {
        return Ok(test.applies_to(table.kind()).then(|| sentence.holds_in_small(table)));
    }
    let form = archive.form()?;
    if form.id().hash() != hash() {
        return Err(Error::Damaged("an archive does not match its ID".to_owned()));
    }
    let structure = form.to_structure(control)?;
    let is_small = structure.order() <= SmallTable::MAX_ORDER;
    let budgeted = (!is_small).then(|| control.budgeted());
    match test.truth(&structure, budgeted.as_ref().unwrap_or(control)) {
        Err(OutOfTime | TooLarge(_)) => {
            control.check()?;
            outcomes.add_undecided(1);
            Ok(None)
        }
        outcome => Ok(outcome?),
    }
}
