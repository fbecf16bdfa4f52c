//! A structure that was found in another, in a form that can be read back as a source.

use semicat_core::description::Generators;
use semicat_core::subsemigroups::Subsemigroup;
use semicat_formats::native;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{Class, Notation};
use crate::{Control, Description, Element, Input, Kind, Result, Source, Structure};

/// Up to this order a structure is written as a table, in the user's labels.
const TABULATED: usize = 64;

/// A quotient, an ideal or a subsemigroup, as a structure of its own.
///
/// In JSON it has the keys of its [`Class`], and `structure`, which makes the object a source.
#[doc = example!(
    "let input = engine.input(\"T(3)\")?;"
    "let kernel = engine.ideals(&input, &Default::default())?.next().unwrap()?.derived;"
    "assert_eq!(engine.input(&kernel)?.structure().order(), 3);"
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derived {
    /// Its order, ID and name.
    pub class: Class,
    /// The structure.
    pub structure: Structure,
    written: Written,
}

#[derive(Clone, Debug)]
enum Written {
    /// As a table, with these labels.
    Table(Vec<String>),
    /// As this native object, which holds generators from the parent's universe.
    Elements(Value),
    /// As the action of its generators on itself, with an identity adjoined.
    Action,
}

impl Derived {
    /// `label` gives distinct names to the elements. Finding the ID gets one budget.
    pub(super) fn new(
        structure: Structure,
        label: impl Fn(Element) -> String,
        control: &Control,
    ) -> Result<Derived> {
        // An action on k generators has k rows, so with many it saves nothing.
        let is_table = structure.order()
            <= TABULATED.max(2 * structure.semigroup().generators().len())
            || structure.kind() == Kind::Semigroupoid;
        let written = match is_table {
            true => Written::Table(structure.elements().map(label).collect()),
            false => Written::Action,
        };
        Ok(Derived { class: Class::of(&structure, &control.budgeted())?, structure, written })
    }

    /// A subsemigroup of `input`. A large one keeps the values of its generators, if they have any.
    pub(super) fn part(
        input: &Input,
        notation: &Notation,
        Subsemigroup { structure, elements, .. }: &Subsemigroup,
        control: &Control,
    ) -> Result<Derived> {
        let label = |x: Element| notation.show(elements[x as usize]).text;
        let mut derived = Derived::new(structure.clone(), label, control)?;
        if let Some(given @ Description::Generated { .. }) = &input.description
            && structure.order() > TABULATED
        {
            let real = structure.semigroup().generators().iter();
            let value = |&x: &Element| serde_json::from_str::<Value>(&input.built.value(x)?).ok();
            let values = real.filter_map(|&a| elements.get(a as usize)).map(value);
            if let (Some(values), Value::Object(mut object)) =
                (values.collect::<Option<Value>>(), native::to_json(given))
            {
                object.insert("generators".to_owned(), values);
                object.shift_remove("monoid");
                derived.written = Written::Elements(Value::Object(object));
            }
        }
        Ok(derived)
    }

    /// Null for a semigroupoid that is too large for a table.
    fn native(&self) -> Value {
        match &self.written {
            Written::Elements(object) => object.clone(),
            Written::Table(labels) => self.structure.to_table().map_or(Value::Null, |table| {
                let mut object = native::to_json(&Description::Table(table));
                object["labels"] = labels.as_slice().into();
                object
            }),
            Written::Action => native::to_json(&regular_action(&self.structure)),
        }
    }
}

/// Transformations that generate a copy of a semigroup: each generator acts on the elements and on
/// one more point, an identity.
pub(super) fn regular_action(structure: &Structure) -> Description {
    let semigroup = structure.semigroup();
    let action = |(letter, &a): (usize, &Element)| {
        semigroup.elements().map(|x| semigroup.right().target(x, letter)).chain([a]).collect()
    };
    let maps = semigroup.generators().iter().enumerate().map(action).collect();
    Description::Generated { generators: Generators::Transformations(maps), monoid: false }
}

impl Serialize for Derived {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys {
            #[serde(flatten)]
            class: Class,
            structure: Value,
        }
        Keys { class: self.class, structure: self.native() }.serialize(serializer)
    }
}

impl From<&Derived> for Source {
    fn from(derived: &Derived) -> Source {
        Source::pasted(derived.native().to_string())
    }
}
