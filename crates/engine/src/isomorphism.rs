//! Isomorphisms between structures, in their users' labels.

use semicat_core::build::spell;
use semicat_core::canonical::isomorphism;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::{Description, Element, Engine, Input, Labels, Result, Structure};

/// Past this order, a map is given on generators.
const LARGEST_LISTED: usize = 1024;

/// A bijection, on all elements or on generators. In JSON it is `map`, `map_of` and `pairs`.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let found = engine.compare(&engine.input("e,a\na,e")?, &engine.input("[[2,1],[1,2]]")?)?;
/// assert_eq!(found.isomorphism.unwrap().images, [1, 0]);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Mapping {
    /// Whether only the generators are listed.
    pub is_on_generators: bool,
    /// The image of each one listed.
    pub images: Vec<Element>,
    /// The label of each one listed, and that of its image.
    pub pairs: Vec<[String; 2]>,
}

impl Mapping {
    /// On all elements, or on the generators of a large structure.
    pub(crate) fn new(
        from: &Structure,
        from_label: &dyn Fn(Element) -> String,
        images: &[Element],
        to_label: &dyn Fn(Element) -> String,
    ) -> Mapping {
        let is_on_generators = from.order() > LARGEST_LISTED;
        let listed: Vec<Element> = match is_on_generators {
            true => from.semigroup().generators().to_vec(),
            false => from.elements().collect(),
        };
        let listed = listed.into_iter().map(|x| (from_label(x), x));
        Mapping::listing(listed, is_on_generators, images, to_label)
    }

    /// Onto a canonical form, whose elements go by their numbers from 1.
    pub(crate) fn onto_form(from: &Input, labelling: &[Element]) -> Mapping {
        Mapping::new(from.structure(), &|x| from.label(x), labelling, &|y| Labels::From(1).of(y))
    }

    /// As [`onto_form`](Self::onto_form), on just what was given: a table's elements, or else the
    /// generators, under what their author would call them.
    pub(crate) fn onto_form_as_given(from: &Input, labelling: &[Element]) -> Mapping {
        let (built, number) = (&from.built, |y| Labels::From(1).of(y));
        let Some(description) = from.description.as_ref().filter(|_| built.enumeration().is_some())
        else {
            let listed = from.structure().elements().map(|x| (from.label(x), x));
            return Mapping::listing(listed, false, labelling, &number);
        };
        let alphabet = semicat_language::alphabet(description).unwrap_or_default();
        let named = |(letter, &x): (u32, &Element)| {
            let name = match description {
                // Their generators were not given, but chosen.
                Description::Rees(_) | Description::Full { .. } => built.value(x),
                _ => alphabet.get(letter as usize).cloned(),
            };
            (name.unwrap_or_else(|| spell(&[letter])), x)
        };
        Mapping::listing((0..).zip(built.given_generators()).map(named), true, labelling, &number)
    }

    fn listing(
        listed: impl Iterator<Item = (String, Element)>,
        is_on_generators: bool,
        images: &[Element],
        to_label: &dyn Fn(Element) -> String,
    ) -> Mapping {
        // The sink of a semigroupoid may be a generator, and has no image.
        let image = |(label, x): (String, Element)| {
            images.get(x as usize).map(|&y| (y, [label, to_label(y)]))
        };
        let (images, pairs) = listed.filter_map(image).unzip();
        Mapping { is_on_generators, images, pairs }
    }

    /// `elements` or `generators`.
    pub fn domain(&self) -> &'static str {
        if self.is_on_generators { "generators" } else { "elements" }
    }

    pub(crate) fn one_based(&self) -> Vec<u64> {
        self.images.iter().map(|&y| u64::from(y) + 1).collect()
    }
}

fn serialize_mapping<M: SerializeMap>(
    map: &mut M,
    mapping: Option<&Mapping>,
) -> Result<(), M::Error> {
    map.serialize_entry("map", &mapping.map(Mapping::one_based))?;
    map.serialize_entry("map_of", &mapping.map(Mapping::domain))?;
    map.serialize_entry("pairs", &mapping.map(|mapping| &mapping.pairs))
}

impl Serialize for Mapping {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        serialize_mapping(&mut map, Some(self))?;
        map.end()
    }
}

/// Whether two structures are isomorphic or anti-isomorphic, and by what maps.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// let found = engine.compare(&engine.input("LeftZero(3)")?, &engine.input("RightZero(3)")?)?;
/// assert!(found.isomorphism.is_none() && found.anti_isomorphism.is_some());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// A bijection that keeps products.
    pub isomorphism: Option<Mapping>,
    /// A bijection that reverses them.
    pub anti_isomorphism: Option<Mapping>,
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("isomorphic", &self.isomorphism.is_some())?;
        map.serialize_entry("anti_isomorphic", &self.anti_isomorphism.is_some())?;
        serialize_mapping(&mut map, self.isomorphism.as_ref())?;
        map.serialize_entry("anti_map", &self.anti_isomorphism.as_ref().map(Mapping::one_based))?;
        map.end()
    }
}

impl Engine {
    /// Looks for an isomorphism and an anti-isomorphism from `a` onto `b`.
    pub fn compare(&self, a: &Input, b: &Input) -> Result<Comparison> {
        let onto = |target: &Structure| -> Result<Option<Mapping>> {
            let images = isomorphism(a.structure(), target, &self.control)?;
            Ok(images.map(|it| Mapping::new(a.structure(), &|x| a.label(x), &it, &|y| b.label(y))))
        };
        Ok(Comparison {
            isomorphism: onto(b.structure())?,
            anti_isomorphism: onto(&b.structure().dual_within(&self.control)?)?,
        })
    }
}
