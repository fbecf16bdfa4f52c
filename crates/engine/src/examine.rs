//! Any field, and any query, of one structure in memory, whether or not it is stored.

use semicat_core::fields::FurtherField;
use semicat_core::invariants::{Invariants, Value};
use semicat_core::{SmallTable, names, within_limits};
use semicat_query::syntax::{Atom, Expression, Operand};
use semicat_search::smallsemi;
use serde::{Serialize, Serializer};

use crate::error::At;
use crate::{
    Class, Control, Datum, Details, Engine, Field, Id, Input, Match, Origin, Page, Query, Result,
    Snapshot, Structure,
};

/// What to find out beyond the ID and the invariants.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let mut options = semicat_engine::ExamineOptions::default();
/// options.all = true;
/// let examined = engine.examine(&engine.input("T(3)")?, &options)?;
/// assert!(examined.further.iter().any(|(field, value)| format!("{field} {value}") == "units 6"));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExamineOptions {
    /// Compute the further fields, within one budget for them all, the Smallsemi number and the
    /// defined fields.
    pub all: bool,
    /// Test this query.
    pub matching: Option<Query>,
}

/// A structure's class, with what else was asked about it.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let mut options = semicat_engine::ExamineOptions::default();
/// options.matching = Some(engine.parse_query("regular and not inverse")?);
/// assert_eq!(engine.examine(&engine.input("T(3)")?, &options)?.matches, Some(Some(true)));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Examined {
    /// The ID and invariants.
    #[serde(flatten)]
    pub class: Class,
    /// The other fields that were asked for.
    #[serde(flatten, serialize_with = "by_name")]
    pub further: Vec<(Field, Datum)>,
    /// If a query was given: whether it holds, or `None` if that is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matches: Option<Option<bool>>,
}

pub(crate) fn by_name<S: Serializer>(values: &[(Field, Datum)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(values.iter().map(|(field, value)| (field.to_string(), value.to_json())))
}

/// A structure, with what a catalogue attaches to it.
struct Subject<'a> {
    id: Id,
    structure: &'a Structure,
    invariants: &'a Invariants,
    /// With current results only.
    details: &'a Details,
    origins: &'a [Origin],
    control: &'a Control,
}

impl Subject<'_> {
    fn texts(&self, field: &Field) -> Vec<&str> {
        let texts = match field {
            Field::Name => &self.details.names,
            Field::Tag => &self.details.tags,
            Field::Note => &self.details.notes,
            _ => {
                let mut files: Vec<&str> = self.origins.iter().map(|it| it.file.as_str()).collect();
                files.sort_unstable();
                files.dedup();
                return files;
            }
        };
        texts.iter().map(String::as_str).collect()
    }

    fn value(&self, field: &Field) -> Result<Datum> {
        Ok(match field {
            Field::Invariant(invariant) => self.invariants.get(*invariant).into(),
            Field::Further(field) => Value::from(field.of(self.structure, self.control)?).into(),
            Field::Kind => Datum::Text(self.id.kind().name().to_owned()),
            Field::Id => Datum::Text(self.id.to_string()),
            Field::Defined(it) => self.truth(it.expression())?.map_or(Datum::Unknown, Datum::Bool),
            Field::Smallsemi => {
                let number =
                    self.structure.as_small().map(|it| smallsemi::number(it, self.control));
                number.transpose()?.flatten().map_or(Datum::Unknown, |it| Datum::Number(it.into()))
            }
            Field::Analysis { analysis, field } => {
                let results = self.details.analyses.iter().filter(|it| it.name == *analysis);
                let found = results.flat_map(|it| &it.values).find(|(name, _)| name == field);
                found.map_or(Datum::Unknown, |(_, value)| value.clone())
            }
            label => match self.texts(label).as_slice() {
                [] => Datum::Unknown,
                texts => Datum::Text(texts.join(", ")),
            },
        })
    }

    /// In Kleene's three-valued logic, as a catalogue decides it.
    fn truth(&self, expression: &Expression) -> Result<Option<bool>> {
        let (parts, decisive) = match expression {
            Expression::Not(inner) => return Ok(self.truth(inner)?.map(|holds| !holds)),
            Expression::Atom(atom) if atom.is_intrinsic() => return self.computed(expression),
            Expression::Atom(atom) => return self.looked_up(atom),
            Expression::And(parts) => (parts, false),
            Expression::Or(parts) => (parts, true),
        };
        let mut parts: Vec<&Expression> = parts.iter().collect();
        parts.sort_by_cached_key(|part| !part.all_atoms(Atom::is_in_profile));
        let mut truth = Some(!decisive);
        for part in parts {
            match self.truth(part)? {
                Some(found) if found == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => truth = None,
            }
        }
        Ok(truth)
    }

    /// A test on a large structure gets one budget.
    fn computed(&self, test: &Expression) -> Result<Option<bool>> {
        if self.structure.order() <= SmallTable::MAX_ORDER {
            return Ok(test.truth(self.structure, self.invariants, self.control)?);
        }
        let truth = test.truth(self.structure, self.invariants, &self.control.budgeted());
        let truth = within_limits(truth)?.flatten();
        self.control.check()?;
        Ok(truth)
    }

    fn looked_up(&self, atom: &Atom) -> Result<Option<bool>> {
        let comparable = |field: &Field| {
            self.value(field)
                .map(|it| if let Datum::Json(text) = it { Datum::Text(text) } else { it })
        };
        Ok(match atom {
            Atom::Compare { field, comparison, right: Operand::Field(other), .. } => {
                comparison.between(&comparable(field)?, &comparable(other)?)
            }
            Atom::Compare { field, comparison, right: Operand::Constant(constant), .. } => {
                comparison.between(&comparable(field)?, constant)
            }
            Atom::Known { field, .. } => Some(self.value(field)? != Datum::Unknown),
            Atom::Id(prefix) => Some((prefix.first()..=prefix.last()).contains(&self.id)),
            Atom::Name(name) => Some(
                name.ids.contains(&self.id)
                    || name.stored.as_ref().is_some_and(|it| self.details.names.contains(it)),
            ),
            Atom::Tag(tag) => Some(self.details.tags.contains(tag)),
            Atom::Remark(it) => Some(self.texts(&it.field).iter().any(|text| it.accepts(text))),
            Atom::Unanalysed(name) => Some(self.details.analyses.iter().all(|it| it.name != *name)),
            Atom::Table(test) => test.truth(self.structure, self.control)?,
        })
    }
}

impl Engine {
    /// As [`classify`](Self::classify), with further fields and the test of a query. It stores
    /// nothing, and what is not stored has no tags, notes or results.
    pub fn examine(&self, input: &Input, options: &ExamineOptions) -> Result<Examined> {
        let (class, structure) = (self.classify(input)?, input.structure());
        let mut query = options.matching.clone().unwrap_or_else(Query::all);
        let (mut details, mut origins, mut others) = (Details::default(), Vec::new(), Vec::new());
        details.names = names::of(class.id).into_iter().map(str::to_owned).collect();
        if options.all || !query.is_intrinsic() {
            let catalogue = self.peek_catalogue()?;
            catalogue.check_query(&query)?;
            if options.all {
                others.push(Field::Smallsemi);
                others.extend(self.definitions_in(&catalogue)?.into_iter().flat_map(|it| it.field));
                query = others.iter().try_fold(query, |query, it| self.showing(query, it))?;
            }
            if let Some(entry) = catalogue.find(class.id)? {
                details = catalogue.current_details(&query, &entry)?;
                origins = catalogue.origins(&entry)?;
            }
        }
        let (id, invariants, control) = (class.id, &class.invariants, &self.control);
        let (details, origins) = (&details, &origins);
        let subject = Subject { id, structure, invariants, details, origins, control };
        let matches = options.matching.as_ref().map(|query| subject.truth(&query.expression));
        let matches = matches.transpose().at(&input.place)?;

        let wanted = FurtherField::all().filter(|_| options.all);
        let values = FurtherField::values(wanted, structure, control).at(&input.place)?;
        let datum = |(field, value)| (Field::Further(field), Value::from(value).into());
        let mut further: Vec<(Field, Datum)> = values.into_iter().map(datum).collect();
        for field in others {
            let value = subject.value(&field).at(&input.place)?;
            further.push((field, value));
        }
        Ok(Examined { class, further, matches })
    }
}

impl Match {
    /// Just these fields, by name.
    pub fn only(&self, fields: &[Field]) -> impl Serialize + use<> {
        let value = |field: &Field| (field.to_string(), self.value(field).to_json());
        serde_json::Map::from_iter(fields.iter().map(value))
    }
}

impl Snapshot {
    /// Visits the matches on one page, each with a [value](Match::value) for each of `columns`.
    ///
    /// ```
    /// let engine = semicat_engine::Engine::temporary()?;
    /// engine.import(["C2"])?;
    /// let (query, columns) = (engine.parse_query("group")?, [engine.parse_field("smallsemi")?]);
    /// engine.snapshot()?.for_each_with(&query, &Default::default(), &columns, |found| {
    ///     assert_eq!(found.value(&columns[0]).to_string(), "2");
    ///     Ok(())
    /// })?;
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn for_each_with(
        &self,
        query: &Query,
        page: &Page,
        columns: &[Field],
        mut visit: impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        let mut query = query.clone();
        for field in columns {
            query = self.engine.showing(query, field)?;
            self.catalogue.check_field(field)?;
        }
        self.for_each(&query, page, |found| visit(self.with_values(found, columns)?))
    }

    /// Computes those of `fields` that an entry does not come with.
    pub(crate) fn with_values(&self, mut found: Match, fields: &[Field]) -> Result<Match> {
        let is_lacking = |field: &&Field| match field {
            _ if found.computed.iter().any(|(known, _)| known == *field) => false,
            Field::Further(it) => found.entry.further().iter().all(|(known, _)| known != it),
            _ => matches!(field, Field::Defined(_) | Field::Smallsemi | Field::Origin),
        };
        let lacking: Vec<&Field> = fields.iter().filter(is_lacking).collect();
        if lacking.is_empty() {
            return Ok(found);
        }
        let Match { entry, details, computed } = &mut found;
        let subject = Subject {
            id: entry.id(),
            structure: &self.structure(entry)?,
            invariants: entry.invariants(),
            details,
            origins: &self.catalogue.origins(entry)?,
            control: &self.engine.control,
        };
        for field in lacking {
            if computed.iter().all(|(known, _)| known != field) {
                computed.push((field.clone(), subject.value(field)?));
            }
        }
        Ok(found)
    }
}
