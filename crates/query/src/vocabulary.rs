//! The words that name fields: their synonyms, and what to say about a word that names none.

use std::collections::HashMap;
use std::sync::LazyLock;

use semicat_core::spelling::{closest, is_slip};
use semicat_core::{families, names};

use crate::{DatumType, Field};

/// Other words with exactly the meaning of a field, for finite semigroups. Each also stands in
/// GAP's forms, as the field's own name does.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("order", &["size", "cardinality"]),
    ("commutative", &["abelian"]),
    ("aperiodic", &["h_trivial", "combinatorial", "group_free"]),
    ("j_trivial", &["d_trivial"]),
    ("d_classes", &["j_classes"]),
    ("regular_d_classes", &["regular_j_classes"]),
    ("simple", &["completely_simple"]),
    ("zero_simple", &["0_simple", "completely_0_simple", "completely_zero_simple"]),
    ("completely_regular", &["union_of_groups"]),
    ("monoid", &["has_identity", "monoid_as_semigroup"]),
    ("group", &["group_as_semigroup"]),
    ("has_zero", &["semigroup_with_zero"]),
    ("idempotent_generated", &["semiband"]),
    ("nilpotency_degree", &["nilpotency_index"]),
    ("zero_semigroup", &["null"]),
    ("zero_group", &["0_group"]),
    ("factorisable", &["factorizable", "factorisable_inverse_monoid"]),
    ("f_inverse", &["f_inverse_monoid"]),
    ("unit_regular", &["unit_regular_monoid"]),
    ("adjoined_zero", &["semigroup_with_adjoined_zero"]),
    ("closed_idempotents", &["semigroup_with_closed_idempotents"]),
    ("commuting_idempotents", &["semigroup_with_commuting_idempotents"]),
    ("smallsemi", &["smallsemi_number"]),
    ("note", &["notes"]),
    ("origin", &["origins"]),
];

/// Words that are no field, or have several meanings, with the query that may be meant.
const PHRASES: &[(&str, &str)] = &[
    ("n", "order"),
    ("non", "not"),
    ("zero", "has_zero"),
    ("identity", "monoid"),
    ("idempotent", "band"),
    ("cyclic", "monogenic"),
    ("unipotent", "idempotents = 1"),
    ("zero_free", "not has_zero"),
    ("anticommutative", "band and simple"),
    ("nowhere_commutative", "band and simple"),
    ("inverse_monoid", "inverse and monoid"),
    ("e_unitary_inverse", "e_unitary and inverse"),
    ("semigroup_without_closed_idempotents", "not closed_idempotents"),
    // Authors differ on whether a lower degree counts.
    ("3_nilpotent", "three_nilpotent"),
    ("automorphisms", "aut_order"),
];

/// In GAP these are also, or only, about groups.
const OF_GROUPS: [&str; 3] = ["issimple", "isnilpotent", "isregular"];

/// Longer ones come before their prefixes. The first six can start hardly any other word.
const NEGATIONS: [&str; 10] =
    ["isnon", "isnot", "hasno", "without", "non", "not", "no", "un", "in", "ir"];

/// The letters and digits, in lower case.
fn squashed(word: &str) -> String {
    word.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The telling part of a squashed name such as `IsInverseSemigroup`.
fn stem(word: &str) -> &str {
    let word = word.strip_prefix("is").or_else(|| word.strip_prefix("nr")).unwrap_or(word);
    word.strip_suffix("semigroup").filter(|rest| !rest.is_empty()).unwrap_or(word)
}

/// Each built-in field, under each of its names.
fn spellings() -> impl Iterator<Item = (String, Field)> {
    Field::built_in().flat_map(|(field, _)| {
        let name = field.to_string();
        let others = SYNONYMS.iter().find(|(known, _)| *known == name).map_or(&[][..], |it| it.1);
        let names = std::iter::once(name).chain(others.iter().map(|&other| other.to_owned()));
        names.map(move |name| (name, field.clone()))
    })
}

/// The built-in field that a word names, in any case and with or without `_` and `-`.
pub(crate) fn built_in(word: &str) -> Option<Field> {
    // Every query reads the solver's facts, which name fields hundreds of times.
    static BY_NAME: LazyLock<HashMap<String, Field>> =
        LazyLock::new(|| Field::built_in().map(|(field, _)| (field.to_string(), field)).collect());
    if let Some(field) = BY_NAME.get(word) {
        return Some(field.clone());
    }
    let wanted = squashed(word);
    let is_named = |(name, field): &(String, Field)| {
        let Some((before, after)) = wanted.split_once(&squashed(name)) else { return false };
        match field.datum_type() {
            Some(DatumType::Bool) => matches!((before, after), ("" | "is", "" | "semigroup")),
            Some(DatumType::Number) => matches!((before, after), ("" | "nr", "")),
            _ => (before, after) == ("", ""),
        }
    };
    let found = spellings().find(is_named).map(|(_, field)| field);
    found.filter(|_| !OF_GROUPS.contains(&wanted.as_str()))
}

/// Why a word is no field. `rest` is the text after it, and `others` are the further words that may
/// stand there, each with whether it is yes or no.
pub(crate) fn complaint(word: &str, rest: &str, others: Vec<(String, bool)>) -> String {
    if let Some(message) = as_source(word, rest) {
        return message;
    }
    let advice = match (stem(&squashed(word)), meant(word, others)) {
        ("periodic" | "finite" | "associative", _) => "that is true of everything here".to_owned(),
        (_, Some(meant)) => format!("did you mean `{meant}`?"),
        (_, None) => "`semicat fields` lists them".to_owned(),
    };
    format!("there is no field `{word}`; {advice}")
}

/// The complaint, if the word starts the name of a structure.
fn as_source(word: &str, rest: &str) -> Option<String> {
    let is_family = families::ALL.iter().any(|it| it.syntax.split('(').next() == Some(word));
    let source = if is_family && rest.starts_with('(') {
        let mut depth = 0;
        let closes = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        };
        match rest.find(closes) {
            Some(end) => format!("{word}{}", &rest[..=end]),
            None => return broken_family(&format!("{word}{rest}")),
        }
    } else {
        names::id_of(word).map(|_| word.to_owned())?
    };
    Some(format!(
        "`{source}` is a semigroup, not a test; write `name = \"{source}\"` or `contains({source})`"
    ))
}

/// What is wrong with text that starts as a member of a family does, if its brackets do not pair up.
pub fn broken_family(text: &str) -> Option<String> {
    let text = text.trim();
    let name = text.split_once('(')?.0.trim_end();
    let family = families::ALL.iter().find(|it| it.syntax.split('(').next() == Some(name))?;
    let fault = match text.matches('(').count().cmp(&text.matches(')').count()) {
        std::cmp::Ordering::Greater => "a closing bracket is missing",
        std::cmp::Ordering::Less => "a closing bracket has no opening one",
        std::cmp::Ordering::Equal => return None,
    };
    Some(format!("`{text}` is a broken family: {fault}; the form is {}", family.syntax))
}

/// The query that the word most likely stands for.
fn meant(word: &str, others: Vec<(String, bool)>) -> Option<String> {
    struct Known {
        word: String,
        query: String,
        is_test: bool,
    }
    let known = |word: &str, query: String, is_test| Known { word: squashed(word), query, is_test };
    let fields = spellings().map(|(name, field)| {
        known(&name, field.to_string(), field.datum_type() == Some(DatumType::Bool))
    });
    let phrases = PHRASES.iter().map(|&(word, query)| {
        known(word, query.to_owned(), !matches!(query, "order" | "not" | "aut_order"))
    });
    let others = others.into_iter().map(|(name, is_test)| known(&name, name.clone(), is_test));
    let all: Vec<Known> = fields.chain(phrases).chain(others).collect();

    let whole = squashed(word);
    let plain = [whole.as_str(), stem(&whole)];
    let after = |prefixes: &[&str]| -> Vec<&str> {
        let rests = prefixes.iter().filter_map(|prefix| whole.strip_prefix(prefix));
        rests.map(|rest| rest.strip_suffix("semigroup").unwrap_or(rest)).collect()
    };
    let negated = |known: &Known| match known.query.strip_prefix("not ") {
        Some(opposite) => opposite.to_owned(),
        None if known.query.contains(' ') => format!("not ({})", known.query),
        None => format!("not {}", known.query),
    };
    // The nearest word to `irregular` is its opposite, so a negation is looked for before a slip.
    let tests = || all.iter().filter(|it| it.is_test);
    let as_it_is = |is_like: fn(&str, &str) -> bool| {
        let found = all.iter().find(|it| plain.iter().any(|word| is_like(word, &it.word)));
        found.map(|it| it.query.clone())
    };
    let as_negation = |prefixes: &[&str], is_like: fn(&str, &str) -> bool| {
        let rests = after(prefixes);
        tests().find(|it| rests.iter().any(|rest| is_like(rest, &it.word))).map(negated)
    };
    let found = as_it_is(|a, b| a == b)
        .or_else(|| as_negation(&NEGATIONS, |a, b| a == b))
        .or_else(|| as_negation(&NEGATIONS, |a, b| b.len() > 4 && is_slip(a, b)))
        .or_else(|| as_it_is(|a, b| b.len() > 4 && is_slip(a, b)));
    if found.is_some() {
        return found;
    }
    let nearest = |word: &str, among: Vec<&'_ Known>| {
        let nearest = closest(word, among.iter().map(|it| it.word.as_str()))?;
        among.iter().find(|it| it.word == nearest).map(|it| (it.query.clone(), negated(it)))
    };
    match after(&NEGATIONS[..6]).first() {
        Some(rest) => nearest(rest, tests().collect()).map(|(_, negated)| negated),
        None => nearest(stem(&whole), all.iter().collect()).map(|(query, _)| query),
    }
}
