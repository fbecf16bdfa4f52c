//! The logics in which a language can be defined.

use semicat_core::Semigroup;
use semicat_language::{Definability, Logic, Separation};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::values::{Lists, object};
use super::{Attempt, Subset};
use crate::{Control, Result};

/// Whether one logic defines a language.
#[doc = example!(
    "let report = engine.languages(\"(aa)*\", &Default::default())?.next().unwrap()?;"
    "assert_eq!(report.logics[0].definable.done(), Some(&false));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Definable {
    /// The logic.
    #[serde(skip)]
    pub logic: Logic,
    /// The answer.
    #[serde(skip)]
    pub definable: Attempt<bool>,
    /// The criterion that it follows from.
    pub summary: String,
    /// For a no, the evidence.
    #[serde(flatten)]
    pub obstruction: Option<Obstruction>,
}

/// An identity that a logic imposes, words that break it, and a context that tells its sides apart.
#[doc = example!(
    "let report = engine.languages(\"(aa)*\", &Default::default())?.next().unwrap()?;"
    "assert_eq!(report.logics[0].obstruction.as_ref().unwrap().identity, \"x^(w+1) = x^w\");"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Obstruction {
    /// The identity.
    pub identity: &'static str,
    /// Each variable, and its word.
    #[serde(serialize_with = "object")]
    pub words: Vec<(&'static str, String)>,
    /// The least word for the left side.
    pub left: String,
    /// The least word for the right side.
    pub right: String,
    /// What goes before either side.
    pub prefix: String,
    /// What goes after it.
    pub suffix: String,
    /// Whether it is the left side that then lies in the language.
    #[serde(rename = "accepted", serialize_with = "side")]
    pub left_is_accepted: bool,
    /// For FO, a largest group that stands in the way.
    pub group: Option<Subset>,
    /// The prefix and the suffix, with no sign for the empty word.
    #[serde(skip)]
    pub context: [String; 2],
}

fn side<S: Serializer>(is_left: &bool, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(if *is_left { "left" } else { "right" })
}

/// A key for each logic, and then `reasons`.
pub(super) fn verdicts<S: Serializer>(all: &[Definable], to: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Reasons<'a>(#[serde(serialize_with = "object")] Vec<(&'a str, &'a Definable)>);
    let mut map = to.serialize_map(None)?;
    all.iter().try_for_each(|one| map.serialize_entry(one.logic.key(), &one.definable))?;
    map.serialize_entry("reasons", &Reasons(all.iter().map(|it| (it.logic.key(), it)).collect()))?;
    map.end()
}

pub(super) fn decide(
    logic: Logic,
    definability: &Definability,
    monoid: &Semigroup,
    lists: &Lists,
    control: &Control,
) -> Result<Definable> {
    // Knast's identity on the whole semigroup may compare all pairs of regular elements.
    let limited = if logic == Logic::DotDepthOne { &control.budgeted() } else { control };
    let found = match Attempt::of(definability.obstruction(logic, limited))? {
        Attempt::Done(found) => found,
        Attempt::Unknown(error) => {
            let summary = format!("not computed: {error}");
            return Ok(Definable {
                logic,
                definable: Attempt::Unknown(error),
                summary,
                obstruction: None,
            });
        }
    };
    let (definable, summary) = (Attempt::Done(found.is_none()), logic.criterion(found.is_none()));
    let Some(found) = found else {
        return Ok(Definable { logic, definable, summary, obstruction: None });
    };
    let spell = |word: &Vec<u32>| lists.notation.spell(word);
    let Separation { prefix, accepted, rejected, suffix, .. } = &found.separation;
    let sides = if found.left_is_accepted { [accepted, rejected] } else { [rejected, accepted] };
    let group = (!found.group.is_empty()).then(|| lists.subset(monoid, &found.group, control));
    let obstruction = Some(Obstruction {
        identity: found.identity,
        words: found.words.iter().map(|(variable, word)| (*variable, spell(word))).collect(),
        left: spell(sides[0]),
        right: spell(sides[1]),
        prefix: spell(prefix),
        suffix: spell(suffix),
        left_is_accepted: found.left_is_accepted,
        group: group.transpose()?,
        context: [prefix, suffix].map(|it| if it.is_empty() { String::new() } else { spell(it) }),
    });
    Ok(Definable { logic, definable, summary, obstruction })
}
