//! From a description to a checked structure.

mod assemble;
mod construction;
mod full;
mod products;

use std::sync::Arc;

use crate::froidure_pin::{Enumeration, enumerate};
use crate::universe::Generated;
use crate::{Control, Description, Element, Error, Result, Structure, Word};

/// A structure that remembers the generators it was given by, and its elements' values.
#[derive(Clone, Debug)]
pub struct Built(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Table(Structure),
    Generators(Enumeration),
    /// Some `members` of another, which lends their values, and perhaps one `extra` element.
    Part {
        structure: Structure,
        whole: Arc<Built>,
        members: Vec<Element>,
        extra: &'static str,
    },
}

impl Built {
    /// Builds any description but a presentation, a language or a plugin's generators, which
    /// other crates turn into a [`Generated`]. A table keeps its numbering.
    pub fn new(description: &Description, control: &Control) -> Result<Built> {
        match description {
            Description::Table(table) => Structure::from_table(table, control).map(Built::from),
            Description::Construction(construction) => construction.build(control, &Built::new),
            Description::Reference(name) => Built::new(&referred_to(name, control)?, control),
            _ => Built::generated(&generated(description, control)?, control),
        }
    }

    /// Enumerates the products of some generators.
    pub fn generated(generated: &Generated, control: &Control) -> Result<Built> {
        enumerate(generated, control).map(Built::from)
    }

    /// The structure.
    pub fn structure(&self) -> &Structure {
        match &self.0 {
            Origin::Table(structure) | Origin::Part { structure, .. } => structure,
            Origin::Generators(enumeration) => enumeration.structure(),
        }
    }

    /// An isomorphic `structure` with these values, where `labelling` is the isomorphism onto it.
    #[doc(hidden)]
    pub fn renumbered(self, structure: Structure, labelling: &[Element]) -> Built {
        let mut members: Vec<Element> = self.structure().elements().collect();
        members.sort_by_key(|&x| labelling.get(x as usize));
        Built(Origin::Part { structure, whole: Arc::new(self), members, extra: "null" })
    }

    /// Forgets how the structure was given.
    pub fn into_structure(self) -> Structure {
        match self.0 {
            Origin::Table(structure) | Origin::Part { structure, .. } => structure,
            Origin::Generators(enumeration) => enumeration.into_structure(),
        }
    }

    /// The enumeration, unless the structure was given whole.
    pub fn enumeration(&self) -> Option<&Enumeration> {
        match &self.0 {
            Origin::Table(_) | Origin::Part { .. } => None,
            Origin::Generators(enumeration) => Some(enumeration),
        }
    }

    /// `x` as JSON text, if it lives in a universe that can print it.
    pub fn value(&self, x: Element) -> Option<String> {
        match &self.0 {
            Origin::Part { whole, members, extra, .. } => Some(match members.get(x as usize) {
                Some(&x) => construction::printed(whole, x),
                None => (*extra).to_owned(),
            }),
            _ => self.enumeration()?.value(x).ok(),
        }
    }

    /// The least word for `x` in the [given generators](Self::given_generators). It is empty for an
    /// adjoined identity.
    pub fn word(&self, x: Element) -> Word {
        match &self.0 {
            Origin::Table(structure) | Origin::Part { structure, .. } => {
                structure.semigroup().word(x)
            }
            Origin::Generators(enumeration) => enumeration.word(x),
        }
    }

    /// The generators in the order given or, for a table, as they were chosen.
    pub fn given_generators(&self) -> &[Element] {
        match &self.0 {
            Origin::Table(structure) | Origin::Part { structure, .. } => {
                structure.semigroup().generators()
            }
            Origin::Generators(enumeration) => enumeration.generators(),
        }
    }
}

impl From<Structure> for Built {
    fn from(structure: Structure) -> Built {
        Built(Origin::Table(structure))
    }
}

impl From<Enumeration> for Built {
    fn from(enumeration: Enumeration) -> Built {
        Built(Origin::Generators(enumeration))
    }
}

/// Generators for whatever [`Built::new`] can build. Those of a table are some of its elements.
pub fn generated(description: &Description, control: &Control) -> Result<Generated> {
    match description {
        Description::Table(table) => Generated::of(Structure::from_table(table, control)?),
        Description::Generated { generators, monoid } => Generated::built_in(generators, *monoid),
        Description::Full { degrees, arrows } => {
            Generated::built_in(&full::generators(degrees, arrows, control)?, false)
        }
        Description::Rees(matrix) => crate::rees::generated(matrix, control),
        Description::Construction(_) => {
            Generated::of(Built::new(description, control)?.into_structure())
        }
        Description::Reference(name) => generated(&referred_to(name, control)?, control),
        Description::Presentation(_) | Description::Regex { .. } | Description::Automaton(_) => {
            let cause = "a presentation, expression or automaton is built by semicat-language";
            Err(Error::Invalid(cause.to_owned()))
        }
    }
}

fn referred_to(name: &str, control: &Control) -> Result<Description> {
    let unknown = || Err(Error::Invalid(format!("{name:?} is no family or name")));
    crate::families::named(name, control).unwrap_or_else(unknown)
}

/// Whether [`Built::new`] needs no other crate for this.
pub(crate) fn is_self_contained(description: &Description) -> bool {
    use crate::description::Generators::Plugin;
    match description {
        Description::Construction(it) => it.operands().into_iter().all(is_self_contained),
        Description::Generated { generators, .. } => !matches!(generators, Plugin { .. }),
        other => {
            matches!(other, Description::Table(_) | Description::Rees(_) | Description::Full { .. })
        }
    }
}

/// A word in the letters a to z, then a1 to z1, a2 and so on. The empty word is "1".
pub fn spell(word: &[u32]) -> String {
    let mut text = String::from(if word.is_empty() { "1" } else { "" });
    for letter in word {
        text.push(char::from(b'a' + (letter % 26) as u8));
        if letter / 26 > 0 {
            text += &(letter / 26).to_string();
        }
    }
    text
}
