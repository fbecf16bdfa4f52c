//! The elements and rules that some generators give.

use std::time::Instant;

use semicat_core::build::spell;
use semicat_core::description::Generators;
use semicat_core::froidure_pin::{Enumeration, enumerate};
use semicat_core::universe::Generated;
use serde::ser::{Error as _, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::GreenCounts;
use super::values::kind;
use crate::error::At;
use crate::{Control, Description, Element, Engine, Given, Kind, Labels, Result, Source};

/// What a [`Generation`] holds besides its totals.
#[doc = example!(
    "let mut options = GenerateOptions::default();"
    "options.green = true;"
    "assert_eq!(engine.generate(\"T(3)\", options)?.next().unwrap()?.green.unwrap().d_classes, 3);"
)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// Whether its JSON lists the elements.
    pub elements: bool,
    /// Whether its JSON lists the rules.
    pub rules: bool,
    /// Whether Green's classes are counted.
    pub green: bool,
}

/// A run of the Froidure-Pin algorithm. Its lists can fill gigabytes, so they are made as they are
/// read or serialised.
#[doc = example!(
    "let found = engine.generate(\"C(3)\", Default::default())?.next().unwrap()?;"
    "assert_eq!(found.relations().collect::<Vec<_>>(), [[\"aaa\", \"1\"]]);"
)]
#[derive(Serialize)]
#[non_exhaustive]
pub struct Generation {
    /// Whether every product is defined.
    #[serde(serialize_with = "kind")]
    pub kind: Kind,
    /// The number of elements.
    pub order: usize,
    /// The number of generators.
    pub generators: usize,
    /// The number of rules.
    pub rules: usize,
    /// The number of products that were taken in the universe.
    pub products: u64,
    /// The time that the enumeration took.
    pub seconds: f64,
    /// For a semigroupoid, the word that the rules use for an undefined product.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undefined: Option<String>,
    /// The numbers of Green's classes, if they were asked for.
    #[serde(flatten)]
    pub green: Option<GreenCounts>,
    /// The time that they took.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub green_seconds: Option<f64>,
    #[serde(flatten)]
    lists: Lists,
}

impl Generation {
    /// The confluent rewriting rules, each a word and what it reduces to.
    pub fn relations(&self) -> impl Iterator<Item = [String; 2]> {
        self.lists.relations()
    }

    /// The least word and the value of each element, in shortlex order.
    pub fn elements(&self) -> impl Iterator<Item = Result<(String, Value)>> {
        self.lists.enumeration.structure().elements().map(|x| self.lists.element(x))
    }
}

struct Lists {
    enumeration: Enumeration,
    /// The names of the letters, if they have their own.
    letters: Option<Vec<String>>,
    /// For a table, what its elements are called.
    labels: Option<Labels>,
    options: GenerateOptions,
    control: Control,
}

impl Lists {
    fn spell(&self, word: &[u32]) -> String {
        let letters = self.letters.as_ref();
        letters.map_or_else(|| spell(word), |letters| semicat_language::spell(letters, word))
    }

    fn relations(&self) -> impl Iterator<Item = [String; 2]> {
        self.enumeration.rules().map(|(left, right)| [self.spell(&left), self.spell(&right)])
    }

    fn element(&self, x: Element) -> Result<(String, Value)> {
        self.control.check()?;
        let text = self.enumeration.value(x)?;
        let value = serde_json::from_str(&text).unwrap_or(Value::String(text));
        let number = value.as_u64().and_then(|number| number.checked_sub(1));
        let value = match self.labels.as_ref().zip(number) {
            Some((Labels::From(base), number)) => (number + u64::from(*base)).into(),
            Some((labels, number)) => labels.of(number as Element).into(),
            None => value,
        };
        Ok((self.spell(&self.enumeration.word(x)), value))
    }
}

/// Serialises the items that a function yields, without holding them.
struct Stream<F>(F);

impl<F: Fn() -> I, I: Iterator<Item = Result<T>>, T: Serialize> Serialize for Stream<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        self.0().try_for_each(|item| list.serialize_element(&item.map_err(S::Error::custom)?))?;
        list.end()
    }
}

impl Serialize for Lists {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Listed {
            word: String,
            value: Value,
        }
        #[derive(Serialize)]
        struct Both<R, E> {
            #[serde(skip_serializing_if = "Option::is_none")]
            relations: Option<R>,
            #[serde(skip_serializing_if = "Option::is_none")]
            elements: Option<E>,
        }
        let rules = || self.relations().map(|rule| Ok(self.control.check().map(|()| rule)?));
        let listed = |x| self.element(x).map(|(word, value)| Listed { word, value });
        let elements = || self.enumeration.structure().elements().map(listed);
        Both {
            relations: self.options.rules.then_some(Stream(rules)),
            elements: self.options.elements.then_some(Stream(elements)),
        }
        .serialize(serializer)
    }
}

impl Engine {
    /// Enumerates each structure in a source, without identifying it.
    pub fn generate(
        &self,
        source: impl Into<Source>,
        options: GenerateOptions,
    ) -> Result<impl Iterator<Item = Result<Generation>> + '_> {
        Ok(self.givens(source)?.map(move |given| {
            let given = given?;
            let place = given.place.clone();
            self.generation(given, options).at(place)
        }))
    }

    fn generation(&self, given: Given, options: GenerateOptions) -> Result<Generation> {
        let is_in_plugin = matches!(
            given.description(),
            Some(Description::Generated { generators: Generators::Plugin { .. }, .. })
        );
        let (generated, letters, labels) = match given.description() {
            None | Some(Description::Table(_) | Description::Construction(_)) => {
                let input = self.build_unplaced(given)?;
                (Generated::of(input.built.into_structure())?, None, Some(input.labels))
            }
            Some(description @ Description::Presentation(presentation)) => {
                (self.generated(description)?, Some(presentation.generators.clone()), None)
            }
            Some(description) => {
                self.warn_of_plus(description);
                (self.generated(description)?, None, None)
            }
        };
        let start = Instant::now();
        let enumeration = enumerate(&generated, &self.control)?;
        let seconds = start.elapsed().as_secs_f64();
        if is_in_plugin {
            semicat_host::check_associative(&generated, &enumeration, &self.control)?;
        }
        let lists = Lists { enumeration, letters, labels, options, control: self.control.clone() };
        let (enumeration, structure) = (&lists.enumeration, lists.enumeration.structure());
        let start = Instant::now();
        let green = options.green.then(|| GreenCounts::of(structure, &self.control)).transpose()?;
        let green_seconds = options.green.then(|| start.elapsed().as_secs_f64());
        let sink = (structure.kind() == Kind::Semigroupoid).then_some(structure.order() as Element);
        let rules = enumeration.rules().len();
        Ok(Generation {
            kind: structure.kind(),
            order: enumeration.order(),
            generators: enumeration.generators().len(),
            rules,
            products: enumeration.products(),
            seconds,
            undefined: sink.map(|sink| lists.spell(&enumeration.word(sink))),
            green,
            green_seconds,
            lists,
        })
    }
}
