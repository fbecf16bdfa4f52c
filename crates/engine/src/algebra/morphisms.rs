//! Homomorphisms, representations by transformations, and type structures.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use semicat_core::canonical::Canonical;
use semicat_core::description::{Generators, TypedTransformation};
use semicat_core::morphism::{Conditions, Homomorphisms};
use semicat_core::semigroupoid::{self, Types};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::{Description, Element, Engine, Id, Input, Kind, Result, Structure, json};

/// Past this order, a homomorphism's pairs are those of generators.
const LARGEST_PAIRED: usize = 16;

/// Past this many images in all, JSON gives the maps of generators alone.
const MOST_IMAGES: usize = 1 << 20;

/// One homomorphism.
#[doc = example!(
    "let (c2, trivial) = (engine.input(\"[[1,2],[2,1]]\")?, engine.input(\"[[1]]\")?);"
    "engine.homomorphisms(&c2, &trivial, Conditions::default(), |found| {"
    "    assert_eq!(found.map, [0, 0]);"
    "    std::ops::ControlFlow::Continue(())"
    "})?;"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Homomorphism<'a> {
    /// The image of each element.
    #[serde(serialize_with = "json::one_based")]
    pub map: &'a [Element],
    /// The labels of an element and its image: for each element up to order 16, and past that for
    /// each generator.
    pub pairs: Vec<(&'a str, String)>,
}

/// The number of homomorphisms.
#[doc = example!(
    "let c6 = engine.input(\"C(6)\")?;"
    "assert_eq!(engine.count_homomorphisms(&c6, &c6, Conditions::EMBEDDING)?.count, 2);"
)]
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct HomomorphismCount {
    /// That number.
    pub count: u64,
}

/// A faithful representation by transformations.
#[doc = example!("assert_eq!(engine.represent(&engine.input(\"C(6)\")?)?.found.states(), 5);")]
#[derive(Clone, Debug)]
pub struct Representation<'a> {
    /// Its states and maps, and whether it was proved to be smallest.
    pub found: semigroupoid::Representation<'a>,
    /// Elements whose maps generate all.
    pub generators: Vec<Element>,
    structure: &'a Structure,
}

impl Serialize for Representation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Representation { found, generators, structure } = self;
        let typed = |x: Element| {
            let TypedTransformation { source, target, map } = found.map(x);
            let map: Value = map.iter().map(|image| image + 1).collect();
            json!({ "source": source + 1, "target": target + 1, "map": map })
        };
        let fits = structure.order().saturating_mul(found.states()) <= MOST_IMAGES;
        let maps = generators.iter().map(|&x| found.map(x));
        let generators = match structure.kind() {
            Kind::Semigroup => Generators::Transformations(maps.map(|typed| typed.map).collect()),
            Kind::Semigroupoid => Generators::TypedTransformations(maps.collect()),
        };
        let generated = Description::Generated { generators, monoid: false };
        json!({
            "degrees": found.degrees(),
            "states": found.states(),
            "minimal": found.is_minimal(),
            "lower_bound": found.lower_bound(),
            "maps": fits.then(|| structure.elements().map(typed).collect::<Value>()),
            "generated_by": semicat_formats::native::to_json(&generated),
        })
        .serialize(serializer)
    }
}

/// Which type structures are wanted.
#[doc = example!(
    "let input = engine.input(r#\"{\"table\": [[null]]}\"#)?;"
    "assert_eq!(engine.type_structures(&input, TypeChoice::All)?.count(), 1);"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeChoice {
    /// The one with most objects.
    #[default]
    Finest,
    /// The one with fewest objects.
    Coarsest,
    /// Every one, from the finest.
    All,
}

/// One way of giving the arrows of a semigroupoid their sources and targets.
#[doc = example!(
    "let input = engine.input(\"B2\")?;"
    "assert_eq!(engine.type_structures(&input, TypeChoice::Finest)?.next().unwrap()?.objects, 1);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TypeStructure {
    /// The number of objects.
    pub objects: usize,
    /// The source and target of each arrow.
    #[serde(serialize_with = "ends")]
    pub types: Vec<(u32, u32)>,
    /// The pairs of a source and a target that occur.
    #[serde(serialize_with = "ends")]
    pub arrow_types: Vec<(u32, u32)>,
    /// The ID of the semigroupoid of those pairs.
    #[serde(serialize_with = "json::text")]
    pub arrow_type_id: Id,
    /// For each object, the ID of the semigroup of its loops, if it has any.
    #[serde(serialize_with = "ids")]
    pub local_semigroups: Vec<Option<Id>>,
    /// The number of all type structures of the semigroupoid.
    #[serde(serialize_with = "json::big")]
    pub type_structures: BigUint,
    /// The fewest and the most objects that any of them has.
    #[serde(skip)]
    pub object_range: [usize; 2],
}

fn ends<S: Serializer>(pairs: &[(u32, u32)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(pairs.iter().map(|(source, target)| [source + 1, target + 1]))
}

fn ids<S: Serializer>(ids: &[Option<Id>], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(ids.iter().map(|id| id.as_ref().map(Id::to_string)))
}

impl Engine {
    /// The number of homomorphisms from one structure to another.
    pub fn count_homomorphisms(
        &self,
        from: &Input,
        to: &Input,
        only: Conditions,
    ) -> Result<HomomorphismCount> {
        let search = Homomorphisms::new(from.structure(), &self.control)?;
        Ok(HomomorphismCount { count: search.count(to.structure(), only, &self.control)? })
    }

    /// Passes each homomorphism to `visit`, until it breaks.
    pub fn homomorphisms(
        &self,
        from: &Input,
        to: &Input,
        only: Conditions,
        mut visit: impl FnMut(Homomorphism) -> ControlFlow<()>,
    ) -> Result<()> {
        let search = Homomorphisms::new(from.structure(), &self.control)?;
        let labelled = |x: Element| (x as usize, from.label(x));
        let paired: Vec<(usize, String)> = match from.structure().order() {
            ..=LARGEST_PAIRED => from.structure().elements().map(labelled).collect(),
            _ => search.generators().map(labelled).collect(),
        };
        Ok(search.for_each(to.structure(), only, &self.control, |map| {
            let pairs = paired.iter().map(|(x, label)| (label.as_str(), to.label(map[*x])));
            visit(Homomorphism { map, pairs: pairs.collect() })
        })?)
    }

    /// The representation with fewest states that is found within the budget.
    pub fn represent<'a>(&self, input: &'a Input) -> Result<Representation<'a>> {
        let structure = input.structure();
        let given = match &input.description {
            Some(Description::Generated { generators, .. }) => Some(generators),
            _ => None,
        };
        let mut generators = structure.semigroup().generators().to_vec();
        generators.retain(|x| structure.elements().contains(x));
        let found = semigroupoid::represent(structure, given, &self.control)?;
        Ok(Representation { found, generators, structure })
    }

    /// The objects, arrow types and local semigroups of a semigroupoid.
    pub fn type_structures<'a>(
        &'a self,
        input: &'a Input,
        choice: TypeChoice,
    ) -> Result<impl Iterator<Item = Result<TypeStructure>> + 'a> {
        let (structure, control) = (input.structure(), &self.control);
        let id = |structure: &Structure| Canonical::of(structure, control).map(|form| form.id());
        let finest = Types::finest(structure);
        let (coarsest, count) = (finest.coarsest(), finest.count_coarsenings(control)?);
        let object_range = [coarsest.objects(), finest.objects()];
        let locals = finest.local_semigroups(structure, control)?;
        let locals = locals.iter().map(|local| local.as_ref().map(id).transpose());
        let locals = locals.collect::<Result<Vec<_>, _>>()?;
        let first = if choice == TypeChoice::Coarsest { coarsest } else { finest.clone() };
        let most = if choice == TypeChoice::All { usize::MAX } else { 1 };
        Ok(first.coarsenings().take(most).map(move |types| {
            control.check()?;
            // An object with a loop is never merged, so its semigroup is the same in each.
            let mut local_semigroups = vec![None; types.objects()];
            for x in structure.elements() {
                local_semigroups[types.source(x) as usize] = locals[finest.source(x) as usize];
            }
            Ok(TypeStructure {
                objects: types.objects(),
                types: structure.elements().map(|x| (types.source(x), types.target(x))).collect(),
                arrow_types: types.arrow_types(),
                arrow_type_id: id(&types.arrow_type_semigroupoid(control)?)?,
                local_semigroups,
                type_structures: count.clone(),
                object_range,
            })
        }))
    }
}
