//! Regular languages: their automata, ordered syntactic monoids and stamps.

use std::num::NonZeroU32;
use std::path::Path;

use semicat_core::build::Built;
use semicat_core::description::Generators;
use semicat_core::preorder::Preorder;
use semicat_core::subsemigroups::Subsemigroup;
use semicat_core::{Error as CoreError, IdPrefix, families, names};
use semicat_language::{Definability, Dfa, Language, Logic};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::values::{Lists, native, object};
use super::{Attempt, Class, Definable, Limit, List, Notation, Shown, Subset, logic};
use crate::error::At;
use crate::wording::grouped;
use crate::{Control, Description, Element, Engine, Error, FileAccess, Result, Source};

/// Past this, a derived category is not built to find its ID.
const MOST_ARROWS: usize = 1_000_000;

/// Past this, the syntactic order takes more than 100 MB, and is not listed.
const MOST_ORDERED: usize = 18_000;

/// How a language is read and reported.
#[doc = example!(
    "let mut options = LanguageOptions::default();"
    "options.alphabet = Some(\"ab\".into());"
    "assert_eq!(engine.languages(\"a*\", &options)?.next().unwrap()?.class.order, 2);"
)]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LanguageOptions {
    /// The letters, if not just those used. The source is then read as an expression.
    pub alphabet: Option<String>,
    /// The n of the derived category C_n, if not the stability index.
    pub modulus: Option<NonZeroU32>,
    /// What becomes of long lists.
    pub limit: Limit,
}

/// A structure that a language gives rise to.
#[doc = example!(
    "let options = LanguageOptions::default();"
    "let monoid = engine.language_parts(\"(aa)*\", LanguagePart::Monoid, &options)?.next().unwrap()?;"
    "let input = engine.build(semicat_engine::Given::new(monoid, \"the monoid\"))?;"
    "assert_eq!(input.structure().order(), 2);"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LanguagePart {
    /// The minimal automaton.
    Automaton,
    /// The syntactic monoid.
    Monoid,
    /// The image of the words whose length is the stability index.
    StableSemigroup,
    /// That, with the identity.
    StableMonoid,
    /// The derived category C_n.
    DerivedCategory,
    /// The syntactic semigroup, which is the image of the words that are not empty.
    Semigroup,
}

/// All that is known about one regular language.
#[doc = example!(
    "let report = engine.languages(\"(ab)*\", &Default::default())?.next().unwrap()?;"
    "assert_eq!((report.states, report.class.order), (3, 6));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LanguageReport {
    /// Its name or its expression.
    pub language: String,
    /// Its letters.
    pub alphabet: Vec<String>,
    /// The number of states of its minimal automaton.
    pub states: usize,
    /// That automaton. State 0 is initial.
    #[serde(skip)]
    pub dfa: Dfa,
    automaton: Option<Value>,
    /// Its syntactic monoid.
    #[serde(flatten)]
    pub class: Class,
    /// That monoid, as transformations.
    #[serde(serialize_with = "native")]
    pub monoid: Description,
    /// The elements of the monoid.
    pub elements: List<Shown>,
    /// The syntactic semigroup: the images of the words that are not empty.
    #[serde(flatten, serialize_with = "semigroup")]
    pub semigroup: Subset,
    /// The elements that are images of words in the language.
    pub image: List<Shown>,
    /// The covers u < v of the syntactic order. Absent if the elements pass the limit on lists.
    pub syntactic_order: Option<Attempt<List<[Shown; 2]>>>,
    /// Each letter, and its image.
    #[serde(serialize_with = "object")]
    pub stamp: Vec<(String, Shown)>,
    /// What the powers of the alphabet settle on.
    #[serde(flatten, serialize_with = "stability")]
    pub stability: Attempt<Stability>,
    /// The answer for each logic.
    #[serde(flatten, serialize_with = "logic::verdicts")]
    pub logics: Vec<Definable>,
    /// Whether a list passed the limit.
    #[serde(skip)]
    pub is_cut: bool,
}

/// The stable part of a stamp φ.
#[doc = example!(
    "let report = engine.languages(\"(aa)*\", &Default::default())?.next().unwrap()?;"
    "assert_eq!(report.stability.done().unwrap().index, 2);"
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stability {
    /// The least s with φ(A^s) = φ(A^2s).
    pub index: usize,
    /// φ(A^s).
    pub semigroup: Subset,
    /// That, with the identity.
    pub monoid: Subset,
    /// The derived category.
    pub derived_category: Attempt<DerivedCategory>,
}

/// The category C_n of a stamp.
#[doc = example!(
    "let report = engine.languages(\"(aa)*\", &Default::default())?.next().unwrap()?;"
    "assert_eq!(report.stability.done().unwrap().derived_category.done().unwrap().objects, 2);"
)]
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct DerivedCategory {
    /// What it is.
    #[serde(flatten)]
    pub class: Class,
    /// The n.
    pub objects: u32,
}

fn semigroup<S: Serializer>(found: &Subset, to: S) -> Result<S::Ok, S::Error> {
    serde_json::json!({"semigroup_order": found.class.order, "semigroup": found}).serialize(to)
}

/// Every key is there, even if the stability index was not found.
fn stability<S: Serializer>(found: &Attempt<Stability>, to: S) -> Result<S::Ok, S::Error> {
    let found = found.done();
    serde_json::json!({
        "stability_index": found.map(|found| found.index),
        "stable_semigroup_order": found.map(|found| found.semigroup.class.order),
        "stable_semigroup": found.map(|found| &found.semigroup),
        "stable_monoid_order": found.map(|found| found.monoid.class.order),
        "stable_monoid": found.map(|found| &found.monoid),
        "derived_category": found.map(|found| &found.derived_category),
    })
    .serialize(to)
}

type Each<'a, T> = Box<dyn Iterator<Item = Result<T>> + 'a>;

impl Engine {
    /// Studies each expression or automaton in a source, which may be a bare expression.
    pub fn languages<'a>(
        &'a self,
        source: impl Into<Source>,
        options: &LanguageOptions,
    ) -> Result<impl Iterator<Item = Result<LanguageReport>> + 'a> {
        let limit = options.limit;
        self.each_language(source.into(), options, move |study, title| study.report(title, limit))
    }

    /// One part of each language in a source.
    pub fn language_parts<'a>(
        &'a self,
        source: impl Into<Source>,
        part: LanguagePart,
        options: &LanguageOptions,
    ) -> Result<impl Iterator<Item = Result<Description>> + 'a> {
        self.each_language(source.into(), options, move |study, _| study.part(part))
    }

    fn each_language<'a, T: 'a>(
        &'a self,
        source: Source,
        options: &LanguageOptions,
        answer: impl Fn(&Study, String) -> Result<T> + 'a,
    ) -> Result<Each<'a, T>> {
        let (modulus, control) = (options.modulus, &self.control);
        let answer = move |description: Option<&Description>, title: String| {
            let language = description.and_then(|description| Language::new(description, control));
            let language = language.ok_or_else(|| Error::refused(NOT_A_LANGUAGE))??;
            description.into_iter().for_each(|description| self.warn_of_plus(description));
            let definability = Definability::new(&language, control);
            answer(&Study { language: &language, definability, modulus, control }, title)
        };
        let is_bare = || source.options.format.is_none() && self.is_bare_expression(&source.text);
        if options.alphabet.is_some() || is_bare() {
            let (pattern, alphabet) = (source.text.clone(), options.alphabet.clone());
            let only = answer(Some(&Description::Regex { pattern, alphabet }), source.text);
            return Ok(Box::new(std::iter::once(only)));
        }
        Ok(Box::new(self.givens(source)?.map(move |given| {
            let given = given?;
            let title = match (given.names.first(), given.description()) {
                (Some(name), _) | (_, Some(Description::Regex { pattern: name, .. })) => {
                    name.clone()
                }
                _ => given.place.to_string(),
            };
            answer(given.description(), title).at(&given.place)
        })))
    }

    /// Warns of a + between two expressions, in a pattern that has no other union.
    pub(crate) fn warn_of_plus(&self, description: &Description) {
        let Description::Regex { pattern, .. } = description else { return };
        let continues =
            |rest: &str| rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(');
        if !pattern.contains(['|', '∪']) && pattern.split('+').skip(1).any(continues) {
            self.warn(format_args!("in {pattern}, + means \"once or more\"; union is written |"));
        }
    }

    /// Whether a source is none of the other things that it could be. A missing file is not one.
    fn is_bare_expression(&self, source: &str) -> bool {
        let text = source.trim_start();
        let is_name = |part: &str| {
            part.len() > 1 && part.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
        };
        let file_name = source.rsplit(std::path::is_separator).next().unwrap_or(source);
        let has_extension = |(stem, ending)| is_name(&format!("{stem}_")) && is_name(ending);
        let is_path = source.contains('/')
            || Path::new(source).is_absolute()
            || file_name.rsplit_once('.').is_some_and(has_extension)
            || self.file_access == FileAccess::Allowed && Path::new(source).is_file();
        let is_document =
            text.starts_with(['{', '<']) || text.contains('"') || text.contains("Automaton(");
        // With no memory, a family that is well formed is not built to find that out.
        let family = families::parse_within(source, &self.control.clone().with_memory(0));
        let is_exact =
            |it: &families::Family| text.split('(').next().map(str::trim) == Some(it.name());
        let is_semigroup = families::ALL.iter().any(is_exact)
            && family.is_some_and(|made| !matches!(made, Err(CoreError::Invalid(_))))
            || source.parse::<IdPrefix>().is_ok()
            || names::all().any(|named| named.names().any(|name| name == source));
        !(source == "-" || is_path || is_document || is_semigroup)
    }
}

const NOT_A_LANGUAGE: &str = "this is neither a regular expression nor an automaton; for the \
syntactic monoid of a subset, use `semicat structure --subset`";

struct Study<'a> {
    language: &'a Language,
    definability: Definability<'a>,
    modulus: Option<NonZeroU32>,
    control: &'a Control,
}

impl Study<'_> {
    fn modulus(&self) -> Result<u32> {
        let index = || Ok(self.definability.stability()?.index() as u32);
        self.modulus.map_or_else(index, |modulus| Ok(modulus.get()))
    }

    fn part(&self, part: LanguagePart) -> Result<Description> {
        let language = self.language;
        let stable = match part {
            LanguagePart::Automaton => {
                return Ok(language.automaton().description(language.alphabet()));
            }
            LanguagePart::Monoid => return Ok(language.monoid_description()),
            LanguagePart::Semigroup => {
                let letters = language.monoid().given_generators().iter();
                let generators =
                    Generators::Transformations(letters.map(|&x| language.action(x)).collect());
                return Ok(Description::Generated { generators, monoid: false });
            }
            LanguagePart::DerivedCategory => {
                return Ok(language.derived_category(self.modulus()?, self.control)?);
            }
            LanguagePart::StableSemigroup => self.definability.stability()?.stable_semigroup(),
            LanguagePart::StableMonoid => self.definability.stability()?.stable_monoid(),
        };
        let monoid = language.monoid().structure().semigroup();
        let stable = Subsemigroup::generated_by(monoid, stable, self.control)?;
        let generators = stable.structure.semigroup().generators().iter();
        let maps = generators.map(|&x| language.action(stable.elements[x as usize])).collect();
        Ok(Description::Generated { generators: Generators::Transformations(maps), monoid: false })
    }

    fn report(&self, title: String, limit: Limit) -> Result<LanguageReport> {
        let Study { language, definability, control, .. } = self;
        let (dfa, structure) = (language.automaton(), language.monoid().structure());
        let lists = Lists::new(Notation::over(language.monoid(), language.alphabet()), limit);
        let automaton = || {
            let description = dfa.description(language.alphabet());
            semicat_formats::native::to_json(&description)["automaton"].take()
        };
        let (elements, image): (Vec<Element>, _) =
            (structure.elements().collect(), language.image());
        let order = match elements.len() {
            ..=MOST_ORDERED => lists
                .fits(elements.len())
                .then(|| Preorder::syntactic(structure.semigroup(), &image, &control.budgeted())),
            _ => Some(Err(CoreError::TooLarge(format!(
                "it is not listed past {} elements",
                grouped(MOST_ORDERED)
            )))),
        };
        let covers = |order: Preorder| Ok(lists.pairs(&order.covers_within(&elements, control)?));
        let decide = |it| logic::decide(it, definability, structure.semigroup(), &lists, control);
        let (class, proper) = (Class::of(structure, &control.budgeted())?, language.semigroup());
        let semigroup = match proper.len() == elements.len() {
            true => Subset { class, elements: lists.elements(&proper) },
            false => lists.subset(structure.semigroup(), &proper, control)?,
        };
        Ok(LanguageReport {
            language: title,
            alphabet: language.alphabet().to_vec(),
            states: dfa.states(),
            dfa: dfa.clone(),
            automaton: lists.fits(dfa.states()).then(automaton),
            class,
            semigroup,
            monoid: language.monoid_description(),
            elements: lists.elements(&elements),
            image: lists.elements(&image),
            syntactic_order: order.map(|order| Attempt::of(order)?.then(covers)).transpose()?,
            stamp: lists.notation.letters(),
            stability: Attempt::of(definability.stability())?
                .then(|it| self.stability(it, &lists))?,
            logics: Logic::EVERY.iter().copied().map(decide).collect::<Result<_>>()?,
            is_cut: lists.some_are_cut.get(),
        })
    }

    fn stability(&self, found: &semicat_language::Stability, lists: &Lists) -> Result<Stability> {
        let parent = self.language.monoid().structure().semigroup();
        let (stable, with_one) = (found.stable_semigroup(), found.stable_monoid());
        let semigroup = lists.subset(parent, &stable, self.control)?;
        let monoid = match with_one == stable {
            true => semigroup.clone(),
            false => lists.subset(parent, &with_one, self.control)?,
        };
        let (objects, control) = (self.modulus()?, self.control.budgeted());
        let known_order =
            (objects as usize == found.index()).then(|| found.derived_category_order() as usize);
        let build = || Built::new(&self.language.derived_category(objects, &control)?, &control);
        let is_huge = known_order.is_some_and(|order| order > MOST_ARROWS);
        let class = match (if is_huge { Err(CoreError::OutOfTime) } else { build() }, known_order) {
            (
                Err(
                    CoreError::OutOfTime
                    | CoreError::TooLarge(_)
                    | CoreError::TooManyElements { .. },
                ),
                Some(order),
            ) => Attempt::Done(Class::unknown(order)),
            (built, _) => Attempt::of(built)?.then(|it| Class::of(it.structure(), &control))?,
        };
        let derived_category = class.then(|class| Ok(DerivedCategory { class, objects }))?;
        Ok(Stability { index: found.index(), semigroup, monoid, derived_category })
    }
}
