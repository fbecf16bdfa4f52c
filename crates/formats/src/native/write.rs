//! From descriptions to JSON.

use semicat_core::description::{Automaton, Generators, Presentation, ReesMatrix};
use semicat_core::{Description, Table, Word};
use serde_json::{Value, json};

use crate::Record;

/// The native object that [`from_json`](super::from_json) reads as this description.
pub fn to_json(description: &Description) -> Value {
    let (mut object, monoid) = match description {
        Description::Table(table) => (json!({"table": table_rows(table)}), false),
        Description::Generated { generators, monoid } => (generated(generators), *monoid),
        Description::Rees(matrix) => (json!({"rees": rees(matrix)}), false),
        Description::Full { degrees, arrows } => {
            let arrows = each(arrows, |&(source, target)| points(&[source, target]));
            (json!({"full": {"degrees": degrees, "arrows": arrows}}), false)
        }
        Description::Presentation(given) => {
            (json!({"presentation": presentation(given)}), given.monoid)
        }
        Description::Regex { pattern, alphabet: None } => (json!({"regex": pattern}), false),
        Description::Regex { pattern, alphabet } => {
            (json!({"regex": pattern, "alphabet": alphabet}), false)
        }
        Description::Automaton(given) => (json!({"automaton": automaton(given)}), false),
        Description::Construction(given) => (super::construction::write(given), false),
        Description::Reference(name) => (json!({"reference": name}), false),
        _ => (json!({}), false),
    };
    if monoid {
        object["monoid"] = true.into();
    }
    object
}

/// As [`to_json`], with the record's names, note, labels and further operations.
pub fn record_to_json(record: &Record) -> Value {
    let mut object = to_json(&record.description);
    let aliases = Some(&record.aliases).filter(|aliases| !aliases.is_empty());
    let operations = Some(&record.operations).filter(|all| !all.is_empty());
    let about = [
        ("name", json!(record.name)),
        ("aliases", json!(aliases)),
        ("note", json!(record.note)),
        ("labels", json!(record.labels)),
        ("operations", operations.map_or(Value::Null, |all| each(all, super::operations::write))),
    ];
    for (key, value) in about.into_iter().filter(|(_, value)| !value.is_null()) {
        object[key] = value;
    }
    object
}

/// The rows, counting from 1, with `null` for an undefined product.
pub(crate) fn table_rows(table: &Table) -> Value {
    let entry = |&cell: &u16| Value::from(cell.checked_add(1));
    table.cells().chunks_exact(table.order()).map(|row| each(row, entry)).collect()
}

fn each<T>(items: &[T], write: impl Fn(&T) -> Value) -> Value {
    items.iter().map(write).collect()
}

fn point(point: u32) -> Value {
    (u64::from(point) + 1).into()
}

pub(super) fn points(points: &[u32]) -> Value {
    each(points, |&image| point(image))
}

pub(super) fn generated(generators: &Generators) -> Value {
    let plain =
        |universe: &str, elements: Value| json!({"universe": universe, "generators": elements});
    let partial = |map: &Vec<Option<u32>>| each(map, |image| image.map_or(0.into(), point));
    match generators {
        Generators::Transformations(maps) => plain("transformation", each(maps, |map| points(map))),
        Generators::PartialTransformations(maps) => {
            plain("partial-transformation", each(maps, partial))
        }
        Generators::PartialPermutations(maps) => plain("partial-permutation", each(maps, partial)),
        Generators::BooleanMatrices(matrices) => {
            let row = |row: &Vec<bool>| each(row, |&entry| u8::from(entry).into());
            plain("boolean-matrix", each(matrices, |rows| each(rows, row)))
        }
        Generators::ModularMatrices { modulus, matrices } => {
            json!({"universe": "modular-matrix", "modulus": modulus, "generators": matrices})
        }
        Generators::CappedMatrices { threshold, matrices } => {
            json!({"universe": "capped-matrix", "threshold": threshold, "generators": matrices})
        }
        Generators::FieldMatrices { order, matrices } => {
            json!({"universe": "field-matrix", "field": order, "generators": matrices})
        }
        Generators::PartitionedRelations(all) => plain("partitioned-relation", json!(all)),
        Generators::FreeBandWords(words) => plain("free-band", each(words, |word| points(word))),
        Generators::IntegerMatrices(matrices) => plain("integer-matrix", json!(matrices)),
        Generators::Bipartitions(bipartitions) => plain("bipartition", json!(bipartitions)),
        Generators::TypedTransformations(maps) => plain(
            "typed-transformation",
            each(
                maps,
                |typed| json!({"source": point(typed.source), "target": point(typed.target), "map": points(&typed.map)}),
            ),
        ),
        Generators::Plugin { universe, parameters, elements } => {
            let parsed = |text: &String| serde_json::from_str(text).unwrap_or_else(|_| json!(text));
            let mut object = serde_json::Map::from_iter([("universe".to_owned(), json!(universe))]);
            if let Value::Object(parameters) = parsed(parameters) {
                object.extend(parameters);
            }
            object.insert("generators".to_owned(), each(elements, parsed));
            Value::Object(object)
        }
        _ => json!({}),
    }
}

fn rees(ReesMatrix { over, zero, matrix }: &ReesMatrix) -> Value {
    let entry = |entry: &Option<Vec<u32>>| entry.as_deref().map_or(0.into(), points);
    json!({"over": each(over, |map| points(map)), "zero": zero, "matrix": each(matrix, |row| each(row, entry))})
}

/// Letters and words are strings if every name is one plain character, and otherwise lists.
fn spelt<'a>(letters: impl Iterator<Item = &'a String>, names: &[String]) -> Value {
    let is_plain =
        |name: &String| name.chars().count() == 1 && name.chars().all(char::is_alphanumeric);
    let letters = letters.map(String::as_str);
    if names.iter().all(is_plain) { letters.collect::<String>().into() } else { letters.collect() }
}

fn presentation(Presentation { generators, relations, .. }: &Presentation) -> Value {
    let word =
        |word: &Word| spelt(word.iter().filter_map(|&a| generators.get(a as usize)), generators);
    json!({
        "generators": spelt(generators.iter(), generators),
        "relations": each(relations, |(left, right)| json!([word(left), word(right)])),
    })
}

fn automaton(Automaton { alphabet, states, transitions, initial, accepting }: &Automaton) -> Value {
    let transition = |&(from, letter, to): &(u32, Option<u32>, u32)| {
        json!([point(from), letter.and_then(|letter| alphabet.get(letter as usize)), point(to)])
    };
    json!({
        "alphabet": spelt(alphabet.iter(), alphabet),
        "states": states,
        "transitions": each(transitions, transition),
        "initial": points(initial),
        "accepting": points(accepting),
    })
}
