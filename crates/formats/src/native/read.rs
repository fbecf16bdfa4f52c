//! From JSON to descriptions.

use semicat_core::description::{
    Automaton, Construction, Generators, Images, Matrix, ReesMatrix, TypedTransformation,
};
use semicat_core::{Description, Table};
use serde_json::Value;

use super::strict::Strict;
use super::value::{
    Object, boolean, expected, integer, items, list, natural, pair, point, resembling, text,
};
use crate::error::{Result, quoted, refuse};
use crate::numbers::{self, Custom, Numbers};
use crate::{Error, Options, Record};

/// One of these says what an object describes.
const STRUCTURES: [&str; 9] = [
    "table",
    "universe",
    "rees",
    "full",
    "presentation",
    "regex",
    "automaton",
    "construction",
    "reference",
];

/// Any object may have these. Those from `id` on come from an export, and are ignored.
const COMMON: [&str; 8] =
    ["monoid", "name", "aliases", "note", "id", "kind", "order", "invariants"];

/// Keys of some kinds of object, or of their parts.
#[rustfmt::skip]
const PARTICULAR: [&str; 11] = [
    "generators", "labels", "operations", "alphabet", "modulus", "threshold", "field", "zero",
    "relations", "initial", "accepting",
];

/// The structure that a native object describes. An unknown key is an error.
pub fn from_json(value: &Value) -> Result<Description> {
    Ok(from_value(value, 1, &Options::default())?.description)
}

/// As [`from_json`], for the object's text.
pub fn from_text(text: &str) -> Result<Description> {
    let value = parsed(text.as_bytes(), 1)?;
    from_json(&value).map_err(|error| error.at(1))
}

fn parsed(text: &[u8], line: u64) -> Result<Value> {
    let Strict(value) = serde_json::from_slice(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        let cause = match cause {
            "recursion limit exceeded" => "the nesting is past the limit of 127 levels",
            other => other,
        };
        Error::new(format!("invalid JSON: {cause} (column {})", error.column()))
            .at(line + error.line().saturating_sub(1) as u64)
    })?;
    Ok(value)
}

/// Parses the text of one object, which starts on `line`.
pub(crate) fn record(text: &[u8], line: u64, options: &Options) -> Result<Record> {
    let mut value = parsed(text, line)?;
    let warnings = remove_foreign_keys(&mut value);
    let mut record = from_value(&value, line, options).map_err(|error| error.at(line))?;
    record.warnings.extend(warnings);
    Ok(record)
}

/// Takes out the keys that are not ours and not like ours, such as `description`, with a warning.
/// One of ours in the wrong object is left to be refused, since it was meant to have an effect.
fn remove_foreign_keys(value: &mut Value) -> Option<String> {
    let object = value.as_object_mut().filter(|object| !object.contains_key("dual_id"))?;
    let universe = object.get("universe").and_then(Value::as_str);
    // A plugin has parameters that only it knows.
    let is_open = universe.is_some_and(|name| parameters(name.trim()).is_none());
    if is_open || !STRUCTURES.iter().any(|key| object.contains_key(*key)) {
        return None;
    }
    let ours = || {
        [&STRUCTURES[..], &COMMON, &PARTICULAR, &super::construction::KEYS]
            .into_iter()
            .flatten()
            .copied()
    };
    let mut foreign = Vec::new();
    object.retain(|key, _| {
        let is_kept = ours().any(|ours| ours == key) || resembling(key, ours()).is_some();
        foreign.extend((!is_kept).then(|| quoted(key)));
        is_kept
    });
    match &foreign[..foreign.len().min(10)] {
        [] => None,
        [key] => Some(format!("the unknown key {key} was ignored")),
        keys => Some(format!("unknown keys were ignored: {}", keys.join(", "))),
    }
}

fn from_value(value: &Value, line: u64, options: &Options) -> Result<Record> {
    let object = Object::new(value)?;
    // A line of a listing, such as of ideals or quotients: its other keys say how it was found.
    if object.has("structure") {
        return object.field("structure", |inner| from_value(inner, line, options));
    }
    // What `show --json` prints: there `monoid` is an invariant, and the other keys are many.
    if object.has("dual_id") && object.has("table") {
        let (table, base) = object.field("table", |rows| table(rows, options))?;
        return Ok(Record { base, ..Record::new(Description::Table(table), line) });
    }
    let monoid = object.optional("monoid", boolean)?.unwrap_or(false);
    let mut record = structure(object, monoid, line, options)?;
    let mut names = Vec::from_iter(object.optional("name", text)?);
    names
        .extend(object.optional("aliases", |names| list(names, "name", text))?.unwrap_or_default());
    record.annotate(names, Vec::from_iter(object.optional("note", text)?));
    Ok(record)
}

fn structure(object: Object, monoid: bool, line: u64, options: &Options) -> Result<Record> {
    let mut kinds = STRUCTURES.into_iter().filter(|key| object.has(key));
    let kind = match (kinds.next(), kinds.next()) {
        (Some(kind), None) => kind,
        (Some(first), Some(second)) => {
            refuse!("an object cannot have both `{first}` and `{second}`")
        }
        (None, _) => {
            object.only(&[&STRUCTURES, &COMMON, &["generators", "alphabet"]])?;
            refuse!("the object needs one of the keys {}", STRUCTURES.join(", "));
        }
    };
    match kind {
        "table" => object.only(&[&[kind, "labels", "operations"], &COMMON])?,
        "regex" => object.only(&[&[kind, "alphabet"], &COMMON])?,
        "construction" => object.only(&[&[kind], &super::construction::KEYS, &COMMON])?,
        "universe" => {}
        _ => object.only(&[&[kind], &COMMON])?,
    }
    let with_one = |it: Description| if monoid { Construction::Monoid(it).into() } else { it };
    let warnings = std::cell::RefCell::new(Vec::new());
    let operand = |value: &Value| {
        let mut record = from_value(value, line, options)?;
        warnings.borrow_mut().append(&mut record.warnings);
        Ok(record.description)
    };
    let description = match kind {
        "table" => return table_record(object, monoid, line, options),
        "universe" => Description::Generated { generators: generators(object)?, monoid },
        "full" if monoid => refuse!("`monoid` does not apply to `{kind}`, which has no universe"),
        "rees" => with_one(Description::Rees(object.field(kind, rees)?)),
        "reference" => with_one(Description::Reference(object.field(kind, text)?)),
        "construction" => with_one(super::construction::read(object, &operand)?),
        "full" => object.field(kind, full)?,
        "presentation" => {
            let monoid = object.optional("monoid", boolean)?;
            return object.field(kind, |value| super::presentation::read(value, monoid, line));
        }
        "regex" => Description::Regex {
            pattern: object.field(kind, text)?,
            alphabet: object.optional("alphabet", |value| match value {
                Value::Array(_) => {
                    let letters = letters(value)?;
                    match letters.iter().find(|letter| letter.chars().count() > 1) {
                        Some(letter) => {
                            refuse!("the letter {} is not one character", quoted(letter))
                        }
                        None => Ok(letters.concat()),
                    }
                }
                _ => text(value),
            })?,
        },
        _ => Description::Automaton(object.field(kind, automaton)?),
    };
    let mut record = Record { warnings: warnings.take(), ..Record::new(description, line) };
    if matches!(kind, "regex" | "automaton") && object.optional("monoid", boolean)? == Some(false) {
        record
            .warnings
            .push(format!("`{kind}` gives the syntactic monoid, though `monoid` is false"));
    }
    Ok(record)
}

fn images(value: &Value) -> Result<Images> {
    list(value, "image", point)
}

fn is_zero(value: &Value) -> bool {
    value.is_null() || (!value.is_array() && integer(value) == Ok(0))
}

fn partial_images(value: &Value) -> Result<Vec<Option<u32>>> {
    list(value, "image", |image| (!is_zero(image)).then(|| point(image)).transpose())
}

fn matrix<T>(value: &Value, entry: impl Fn(&Value) -> Result<T>) -> Result<Matrix<T>> {
    list(value, "row", |row| list(row, "column", &entry))
}

/// The table and its base, which is 1 unless it holds a 0.
fn table(value: &Value, options: &Options) -> Result<(Table, u8)> {
    let rows = items(value)?.iter().map(items).collect::<Result<Vec<_>>>()?;
    let entry = |cell: &Value| (!cell.is_null()).then(|| integer(cell)).transpose();
    let numbers = Numbers::from_rows(&rows, Custom::Usual(1), options, entry)?;
    let base = numbers::stated_base(options).or(numbers.evident_base()?).unwrap_or(1);
    Ok((numbers.to_table(base)?, base))
}

fn table_record(object: Object, monoid: bool, line: u64, options: &Options) -> Result<Record> {
    let (table, base) = object.field("table", |rows| table(rows, options))?;
    let mut labels = object.optional("labels", |labels| list(labels, "label", text))?;
    if labels.as_ref().is_some_and(|labels| labels.len() != table.order()) {
        refuse!("`labels` must name each of the {} elements", table.order());
    }
    let order = table.order();
    let table = if monoid { with_identity(table)? } else { table };
    if let Some(labels) = labels.as_mut().filter(|labels| labels.len() < table.order()) {
        labels.push(if labels.iter().any(|label| label == "1") { "(1)" } else { "1" }.to_owned());
    }
    if table.order() > order && object.has("operations") {
        refuse!("`monoid` adjoins an identity, on which the `operations` have no values");
    }
    let mut record = Record { base, labels, ..Record::new(Description::Table(table), line) };
    super::operations::read(object, &mut record, order, options)?;
    Ok(record)
}

/// The table itself if it has an identity, or else with one as a new last element.
fn with_identity(table: Table) -> Result<Table> {
    if !table.is_total() {
        refuse!("`monoid` does not apply to a table with undefined products");
    }
    let n = table.order() as u32;
    if (0..n).any(|e| (0..n).all(|x| table.get(e, x) == Some(x) && table.get(x, e) == Some(x))) {
        return Ok(table);
    }
    let product = |a: u32, b: u32| if a.max(b) == n { Some(a.min(b)) } else { table.get(a, b) };
    Ok(Table::from_fn(table.order() + 1, product)?)
}

/// The further keys of a built-in universe.
fn parameters(universe: &str) -> Option<&'static [&'static str]> {
    Some(match universe {
        "modular-matrix" => &["modulus"],
        "capped-matrix" => &["threshold"],
        "field-matrix" => &["field"],
        "transformation"
        | "partial-transformation"
        | "partial-permutation"
        | "boolean-matrix"
        | "integer-matrix"
        | "bipartition"
        | "partitioned-relation"
        | "free-band"
        | "typed-transformation" => &[],
        _ => return None,
    })
}

fn generators(object: Object) -> Result<Generators> {
    fn each<T>(object: Object, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
        object.field("generators", |generators| list(generators, "generator", read))
    }
    let universe = object.field("universe", text)?;
    let Some(parameters) = parameters(&universe) else {
        return plugin_generators(object, universe);
    };
    object.only(&[&["universe", "generators"], parameters, &COMMON])?;
    let integers = || each(object, |rows| matrix(rows, integer));
    Ok(match universe.as_str() {
        "transformation" => Generators::Transformations(each(object, images)?),
        "partial-transformation" => {
            Generators::PartialTransformations(each(object, partial_images)?)
        }
        "partial-permutation" => Generators::PartialPermutations(each(object, partial_images)?),
        "boolean-matrix" => {
            Generators::BooleanMatrices(each(object, |rows| matrix(rows, boolean))?)
        }
        "modular-matrix" => Generators::ModularMatrices {
            modulus: object.field("modulus", natural)?,
            matrices: integers()?,
        },
        "capped-matrix" => Generators::CappedMatrices {
            threshold: object.field("threshold", natural)?,
            matrices: integers()?,
        },
        "field-matrix" => {
            let order = object.field("field", natural)?;
            let field = semicat_core::universe::FiniteField::new(order)?;
            let entry = |entry: &Value| match entry.as_str().map(str::trim) {
                Some("z") => Ok(field.power(1).into()),
                Some(text) if let Some(power) = text.strip_prefix("z^") => {
                    Ok(field.power(integer(&power.into())?).into())
                }
                _ => integer(entry),
            };
            Generators::FieldMatrices { order, matrices: each(object, |rows| matrix(rows, entry))? }
        }
        "partitioned-relation" => Generators::PartitionedRelations(each(object, |halves| {
            let half = |half: &Value| list(half, "list", |points| list(points, "point", integer));
            pair(halves, half).map(Into::into)
        })?),
        "free-band" => Generators::FreeBandWords(each(object, |word| list(word, "letter", point))?),
        "integer-matrix" => Generators::IntegerMatrices(integers()?),
        "bipartition" => Generators::Bipartitions(each(object, |blocks| {
            list(blocks, "block", |block| list(block, "point", integer))
        })?),
        _ => Generators::TypedTransformations(each(object, typed_transformation)?),
    })
}

/// Every key that is not ours is a parameter, for the plugin to accept or refuse.
fn plugin_generators(object: Object, universe: String) -> Result<Generators> {
    let ours = || ["universe", "generators"].into_iter().chain(COMMON);
    let mut parameters = object.0.clone();
    parameters.retain(|key, _| !ours().any(|ours| ours == key));
    for key in parameters.keys() {
        if let Some(meant) = resembling(key, ["generators", "monoid"].into_iter()) {
            refuse!("unknown key {}; did you mean `{meant}`?", quoted(key));
        }
    }
    let elements =
        object.field("generators", |all| list(all, "generator", |one| Ok(one.to_string())))?;
    Ok(Generators::Plugin { universe, parameters: Value::Object(parameters).to_string(), elements })
}

fn typed_transformation(value: &Value) -> Result<TypedTransformation> {
    let object = Object::with_keys(value, &["source", "target", "map"])?;
    Ok(TypedTransformation {
        source: object.field("source", point)?,
        target: object.field("target", point)?,
        map: object.field("map", images)?,
    })
}

fn rees(value: &Value) -> Result<ReesMatrix> {
    let object = Object::with_keys(value, &["over", "zero", "matrix"])?;
    let entry = |entry: &Value| (!is_zero(entry)).then(|| images(entry)).transpose();
    let matrix = object.field("matrix", |rows| matrix(rows, entry))?;
    let holds_zero = matrix.iter().flatten().any(Option::is_none);
    Ok(ReesMatrix {
        over: object.field("over", |over| list(over, "generator", images))?,
        zero: object.optional("zero", boolean)?.unwrap_or(holds_zero),
        matrix,
    })
}

fn full(value: &Value) -> Result<Description> {
    let object = Object::with_keys(value, &["degrees", "arrows"])?;
    Ok(Description::Full {
        degrees: object.field("degrees", |degrees| list(degrees, "degree", natural))?,
        arrows: object
            .field("arrows", |arrows| list(arrows, "arrow", |arrow| pair(arrow, point)))?,
    })
}

/// Distinct names, given as a list or as the characters of a string.
pub(super) fn letters(value: &Value) -> Result<Vec<String>> {
    let names = match value {
        Value::String(letters) => {
            letters.chars().filter(|&c| !c.is_whitespace() && c != ',').map(String::from).collect()
        }
        _ => list(value, "letter", text)?,
    };
    let mut seen = std::collections::HashSet::new();
    match names.iter().find(|name| name.is_empty() || !seen.insert(*name)) {
        Some(name) => refuse!("the letter {} is empty or repeated", quoted(name)),
        None => Ok(names),
    }
}

fn letter(value: &Value, names: &[String]) -> Result<u32> {
    let name = text(value)?;
    match names.iter().position(|known| *known == name) {
        Some(letter) => Ok(letter as u32),
        None => refuse!("{} is not one of the letters", quoted(&name)),
    }
}

fn automaton(value: &Value) -> Result<Automaton> {
    let object =
        Object::with_keys(value, &["alphabet", "states", "transitions", "initial", "accepting"])?;
    let alphabet = object.field("alphabet", letters)?;
    let states = object.field("states", natural)?;
    let state = |value: &Value| match point(value)? {
        state if state < states => Ok(state),
        _ => refuse!("{value} is not one of the {states} states"),
    };
    let transition = |value: &Value| match items(value)? {
        [from, read, to] if read.is_null() || read == "" => Ok((state(from)?, None, state(to)?)),
        [from, read, to] => Ok((state(from)?, Some(letter(read, &alphabet)?), state(to)?)),
        _ => Err(expected("a state, a letter and a state", value)),
    };
    Ok(Automaton {
        transitions: object.field("transitions", |all| list(all, "transition", transition))?,
        initial: object.field("initial", |all| list(all, "state", state))?,
        accepting: object.field("accepting", |all| list(all, "state", state))?,
        alphabet,
        states,
    })
}
