//! The invariants, analyses and presentation on an entry's page.

use semicat_core::invariants::{Invariant, Value, ValueType};
use semicat_core::{Kind, Word};
use semicat_engine::wording::{group_name, grouped};
use semicat_engine::{AnalysisResult, Datum, Field, Record, Snapshot};

use crate::pages::results::test_for;
use crate::pages::{Link, entry_url};
use crate::parameters::url;
use crate::refusal::Result;

const MOST_RELATIONS: usize = 120;

pub struct Fact {
    /// Leads to the entries of this order with the same value.
    pub name: Link,
    pub value: Link,
    pub meaning: String,
}

/// One table.
pub struct Facts {
    pub heading: String,
    pub facts: Vec<Fact>,
}

impl Facts {
    pub fn all(record: &Record, snapshot: &Snapshot) -> Result<Vec<Facts>> {
        let fact = |field: Field, datum: &Datum, value: Link, meaning: &str| {
            let same_order = format!("order = {}", record.id.order());
            let test = test_for(&field, datum).map(|test| {
                if test == same_order { test } else { format!("{same_order} and {test}") }
            });
            let name =
                Link { text: field.to_string(), url: test.map(|test| url("/search", "q", test)) };
            Fact { name, value, meaning: meaning.to_owned() }
        };
        let of_invariant = |invariant: Invariant| {
            let value = record.invariants.get(invariant);
            let shown = match &value {
                Value::Bool(truth) => Link::nowhere(Datum::Bool(*truth)),
                Value::Number(number) => Link::nowhere(grouped(number)),
                Value::Id(id) => Link {
                    text: group_name(*id),
                    url: snapshot.knows(*id)?.then(|| entry_url(*id)),
                },
                _ if invariant == Invariant::NilpotencyDegree => Link::nowhere("none"),
                _ => Link::nowhere("not computed"),
            };
            Ok(fact(Field::Invariant(invariant), &value.into(), shown, invariant.meaning()))
        };
        let table = |heading: &str, are_flags: bool| -> Result<Facts> {
            let applies = |invariant: &Invariant| {
                record.id.kind() == Kind::Semigroup || invariant.applies_to_semigroupoids()
            };
            let invariants = Invariant::ALL
                .into_iter()
                .filter(|it| applies(it) && (it.value_type() == ValueType::Bool) == are_flags);
            Ok(Facts {
                heading: heading.to_owned(),
                facts: invariants.map(of_invariant).collect::<Result<_>>()?,
            })
        };
        let mut tables = vec![table("Invariants", false)?, table("Properties", true)?];
        for (field, value) in record.further()? {
            let datum = Datum::from(Value::from(value.clone()));
            let shown = match &datum {
                Datum::Number(number) => Link::nowhere(grouped(number)),
                _ => Link::nowhere(&value),
            };
            let table = &mut tables[usize::from(field.value_type() == ValueType::Bool)];
            let fact = fact(Field::Further(field), &datum, shown, field.meaning());
            table.facts.extend(field.applies_to(record.id.kind()).then_some(fact));
        }

        let declared = snapshot.fields()?;
        for AnalysisResult { name, version, values, .. } in &record.details.analyses {
            let of_result = |(field, datum): &(String, Datum)| {
                let field = Field::Analysis { analysis: name.clone(), field: field.clone() };
                let meaning = declared
                    .iter()
                    .find(|known| known.field == field)
                    .map_or("", |known| &known.meaning);
                fact(field, datum, Link::nowhere(datum), meaning)
            };
            let heading = format!("Analysis: {name}, version {version}");
            tables.push(Facts { heading, facts: values.iter().map(of_result).collect() });
        }
        Ok(tables)
    }
}

/// A word, as letters with their exponents.
pub type Powers = Vec<(String, usize)>;

pub struct Presented {
    pub is_monoid: bool,
    /// Each letter, and the label of the element that it stands for.
    pub letters: Vec<(String, String)>,
    pub relations: Vec<[Powers; 2]>,
    pub omitted: usize,
}

impl Presented {
    pub fn of(record: &Record) -> Option<Presented> {
        let (presentation, elements) = record.presentation()?;
        let power = |run: &[u32]| (presentation.generators[run[0] as usize].clone(), run.len());
        let powers = |word: &Word| word.chunk_by(u32::eq).map(power).collect();
        let relations = presentation.relations.iter().take(MOST_RELATIONS);
        Some(Presented {
            is_monoid: presentation.monoid,
            letters: presentation
                .generators
                .iter()
                .cloned()
                .zip(elements.into_iter().map(|x| record.shown(x)))
                .collect(),
            relations: relations.map(|(left, right)| [left, right].map(powers)).collect(),
            omitted: presentation.relations.len().saturating_sub(MOST_RELATIONS),
        })
    }
}
