//! Constructions, as in `{"construction": "product", "of": ["B2", {"table": [[1]]}]}`.

use semicat_core::Description;
use semicat_core::description::{Construction, Elements};
use serde_json::{Value, json};

use super::value::{Object, list, natural, point, text};
use crate::error::{Result, quoted, refuse};

/// The keys that go with `construction`.
pub(super) const KEYS: [&str; 5] = ["of", "modulus", "words", "values", "elements"];

const NAMES: &str = "product, zero-union, dual, adjoin-one, adjoin-zero, monoid, power, wreath, \
regular-wreath, group-ring, ideal, rees-quotient, subsemigroup";

/// `nested` reads an operand that is an object.
pub(super) fn read(
    object: Object,
    nested: &dyn Fn(&Value) -> Result<Description>,
) -> Result<Description> {
    use Construction::*;
    let name = object.field("construction", text)?;
    let operand = |value: &Value| match value {
        Value::String(name) => Ok(Description::Reference(name.trim().to_owned())),
        _ => nested(value),
    };
    let all = object.field("of", |of| match of {
        Value::Array(_) => list(of, "operand", operand),
        _ => Ok(vec![operand(of)?]),
    })?;
    let takes = match name.as_str() {
        "group-ring" => &KEYS[1..2],
        "ideal" | "rees-quotient" | "subsemigroup" => &KEYS[2..],
        _ => &[],
    };
    if let Some(key) = KEYS[1..].iter().find(|key| object.has(key) && !takes.contains(key)) {
        refuse!("`{key}` does not apply to {}", quoted(&name));
    }
    let one = |all: Vec<Description>| match <[Description; 1]>::try_from(all) {
        Ok([s]) => Ok(s),
        Err(_) => refuse!("`{name}` needs one semigroup in `of`"),
    };
    let two = |all: Vec<Description>, make: fn(_, _) -> Construction| match all.try_into() {
        Ok::<[Description; 2], _>([s, t]) => Ok(make(s, t)),
        Err(_) => refuse!("`{name}` needs two semigroups in `of`"),
    };
    let elements = || elements(object, nested);
    let construction = match name.as_str() {
        "product" => Product(all),
        "zero-union" => ZeroUnion(all),
        "dual" => Dual(one(all)?),
        "adjoin-one" => AdjoinOne(one(all)?),
        "adjoin-zero" => AdjoinZero(one(all)?),
        "monoid" => Monoid(one(all)?),
        "power" => Power(one(all)?),
        "wreath" => two(all, Wreath)?,
        "regular-wreath" => two(all, RegularWreath)?,
        "group-ring" => GroupRing(one(all)?, object.field("modulus", natural)?),
        "ideal" => Ideal(one(all)?, elements()?),
        "rees-quotient" => ReesQuotient(one(all)?, elements()?),
        "subsemigroup" => Subsemigroup(one(all)?, elements()?),
        _ => refuse!("{} is not a construction; choose from {NAMES}", quoted(&name)),
    };
    Ok(construction.into())
}

fn elements(object: Object, nested: &dyn Fn(&Value) -> Result<Description>) -> Result<Elements> {
    let words = |all: &Value| list(all, "word", |word| list(word, "letter", point));
    let values = |all: &Value| list(all, "value", |value| Ok(value.to_string()));
    let generators = object.optional("elements", nested)?;
    match (object.optional("words", words)?, object.optional("values", values)?, generators) {
        (Some(words), None, None) => Ok(Elements::Words(words)),
        (None, Some(values), None) => Ok(Elements::Values(values)),
        (None, None, Some(Description::Generated { generators, .. })) => {
            Ok(Elements::Generators(generators))
        }
        _ => refuse!("give just one of `words`, `values`, and `elements` with a universe"),
    }
}

pub(super) fn write(construction: &Construction) -> Value {
    use Construction::*;
    let (name, elements) = match construction {
        Product(_) => ("product", None),
        ZeroUnion(_) => ("zero-union", None),
        Dual(_) => ("dual", None),
        AdjoinOne(_) => ("adjoin-one", None),
        AdjoinZero(_) => ("adjoin-zero", None),
        Monoid(_) => ("monoid", None),
        Power(_) => ("power", None),
        Wreath(..) => ("wreath", None),
        RegularWreath(..) => ("regular-wreath", None),
        GroupRing(..) => ("group-ring", None),
        Ideal(_, elements) => ("ideal", Some(elements)),
        ReesQuotient(_, elements) => ("rees-quotient", Some(elements)),
        Subsemigroup(_, elements) => ("subsemigroup", Some(elements)),
        _ => return json!({}),
    };
    let operands: Value = construction.operands().into_iter().map(super::to_json).collect();
    let mut object = json!({"construction": name, "of": operands});
    if let GroupRing(_, modulus) = construction {
        object["modulus"] = json!(modulus);
    }
    match elements {
        Some(Elements::Words(words)) => {
            object["words"] = words.iter().map(|word| super::write::points(word)).collect();
        }
        Some(Elements::Values(values)) => {
            let parsed = |text: &String| serde_json::from_str(text).unwrap_or_else(|_| json!(text));
            object["values"] = values.iter().map(parsed).collect();
        }
        Some(Elements::Generators(generators)) => {
            object["elements"] = super::write::generated(generators);
        }
        _ => {}
    }
    object
}
