//! Congruences, with their quotients and their lattice.

use semicat_core::congruences::{self, Congruence, Side};
use serde::{Serialize, Serializer};

use super::notation::split_at_commas;
use super::values::Lists;
use super::{Derived, Limit, List, MemberCount, Members, Notation, Shown, Style};
use crate::{Control, Element, Engine, Error, Id, Input, Result, Structure, json};

/// Which congruences are wanted. Elements are words or values, in lists with commas.
#[doc = example!(
    "let mut options = CongruenceOptions::default();"
    "options.which = WhichCongruences::GeneratedBy(vec![\"a = a^3\".into()]);"
    "assert_eq!(engine.congruences(&engine.input(\"C(6)\")?, &options)?.pick(1)?.index, 2);"
)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhichCongruences {
    /// All, with equality and the greatest.
    #[default]
    All,
    /// Those that one pair of distinct elements generates.
    Principal,
    /// Those just above equality.
    Minimal,
    /// Those just below the greatest.
    Maximal,
    /// The least one that holds these equations, such as `ab = ba`.
    GeneratedBy(Vec<String>),
    /// The Rees congruence of the ideal that these elements generate.
    Rees(Vec<String>),
    /// The greatest one for which these elements are a union of classes.
    Syntactic(Vec<String>),
    /// The least one whose quotient is a group.
    LeastGroup,
    /// The least one whose quotient is a semilattice.
    LeastSemilattice,
}

/// Which congruences to list or count, and how. The default is all two-sided ones.
#[doc = example!(
    "let mut options = CongruenceOptions::default();"
    "options.side = Side::Right;"
    "assert_eq!(engine.count_congruences(&engine.input(\"T(3)\")?, &options)?.count, 287u32.into());"
)]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CongruenceOptions {
    /// Two-sided, left or right.
    pub side: Side,
    /// Which of those.
    pub which: WhichCongruences,
    /// Only those with at most this many classes.
    pub max_index: Option<usize>,
    /// Whether to find the order on those that are listed.
    pub lattice: bool,
    /// Whether to leave out the classes and the quotients, which take most of the time.
    pub brief: bool,
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists of classes and elements.
    pub limit: Limit,
}

/// A congruence in a listing.
#[doc = example!(
    "let input = engine.input(\"S3\")?;"
    "let sign = engine.congruences(&input, &Default::default())?.pick(2)?;"
    "assert_eq!(sign.quotient.unwrap().class.name, Some(\"C2\"));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ListedCongruence {
    /// Its place in the listing, from 1.
    pub number: usize,
    /// The length of the listing.
    pub count: usize,
    /// The congruence itself. JSON gives its side.
    #[serde(rename = "side", serialize_with = "side")]
    pub congruence: Congruence,
    /// The number of classes.
    pub index: usize,
    /// Pairs that generate it.
    pub pairs: List<[Shown; 2]>,
    /// The numbers of those just below it in the listing, if the lattice was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covers: Option<Vec<usize>>,
    /// Its classes, in the order of the quotient's elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub classes: Option<List<List<Shown>>>,
    /// The ID of the quotient, if there is one and it was found within the limits.
    #[serde(serialize_with = "json::optional_text")]
    pub quotient_id: Option<Id>,
    /// The quotient by a two-sided congruence. A class is labelled as its first element is.
    #[serde(flatten)]
    pub quotient: Option<Derived>,
}

fn side<S: Serializer>(congruence: &Congruence, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(congruence.side().name())
}

impl Engine {
    /// Congruences, from the finest to the coarsest.
    pub fn congruences<'a>(
        &'a self,
        input: &'a Input,
        options: &CongruenceOptions,
    ) -> Result<Members<'a, ListedCongruence>> {
        let (whole, control) = (input.structure(), &self.control);
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let all = chosen(whole, options, &lists.notation, control)?;
        let covers = options.lattice.then(|| congruences::covers(&all, control)).transpose()?;
        let (count, in_full) = (all.len(), !options.brief);
        let listed = move |number: usize, congruence: Congruence| {
            let quotient = (in_full && congruence.side() == Side::TwoSided)
                .then(|| quotient(whole, &congruence, &lists, control))
                .transpose()?;
            let pairs = congruence.generating_pairs(whole, control)?;
            Ok(ListedCongruence {
                number,
                count,
                index: congruence.index(),
                pairs: lists.list(pairs.iter().map(|pair| pair.map(|x| lists.notation.show(x)))),
                covers: covers.as_ref().map(|covers| from_one(&covers[number - 1])),
                classes: in_full.then(|| classes(&congruence, &lists)),
                quotient_id: quotient.as_ref().and_then(|quotient| quotient.class.id),
                quotient,
                congruence,
            })
        };
        Ok(Members::new(all.into_iter(), listed))
    }

    /// The length of that listing. For all congruences, or all up to an index, none is held.
    pub fn count_congruences(
        &self,
        input: &Input,
        options: &CongruenceOptions,
    ) -> Result<MemberCount> {
        let (whole, control) = (input.structure(), &self.control);
        let count = match options.which {
            WhichCongruences::All => {
                congruences::count(whole, options.side, options.max_index, control)?
            }
            _ => {
                chosen(whole, options, &Notation::new(input, options.style), control)?.len().into()
            }
        };
        Ok(MemberCount { count })
    }
}

fn chosen(
    whole: &Structure,
    options: &CongruenceOptions,
    notation: &Notation,
    control: &Control,
) -> Result<Vec<Congruence>> {
    use WhichCongruences::*;
    let side = options.side;
    let mut found = match &options.which {
        All => congruences::all(whole, side, options.max_index, control)?,
        Principal => congruences::principal(whole, side, control)?,
        Minimal => congruences::minimal(whole, side, control)?,
        Maximal => congruences::maximal(whole, side, control)?,
        GeneratedBy(lists) => {
            vec![Congruence::generated_by(whole, side, &parse_pairs(lists, notation)?, control)?]
        }
        Rees(lists) => vec![Congruence::rees(whole, side, &notation.parse_set(lists)?, control)?],
        Syntactic(lists) => {
            vec![Congruence::syntactic(whole, side, &notation.parse_set(lists)?, control)?]
        }
        LeastGroup | LeastSemilattice if side != Side::TwoSided => {
            return Err(Error::refused(
                "the least group and semilattice congruences are two-sided",
            ));
        }
        LeastGroup => vec![Congruence::least_group(whole, control)?],
        LeastSemilattice => vec![Congruence::least_semilattice(whole, control)?],
    };
    found.retain(|it| options.max_index.is_none_or(|most| it.index() <= most));
    Ok(found)
}

/// Reads lists such as `a = b, ab = ba = b`.
fn parse_pairs(lists: &[String], notation: &Notation) -> Result<Vec<[Element; 2]>> {
    let mut pairs = Vec::new();
    for equation in lists.iter().flat_map(|list| split_at_commas(list)) {
        let sides: Vec<&str> = equation.split('=').map(str::trim).collect();
        if sides.len() < 2 || sides.contains(&"") {
            let equation = equation.trim();
            return Err(Error::refused(format!("{equation} is not a pair; write one as x = y")));
        }
        let sides = sides.iter().map(|side| notation.parse(side)).collect::<Result<Vec<_>>>()?;
        pairs.extend(sides.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    Ok(pairs)
}

pub(super) fn quotient(
    whole: &Structure,
    congruence: &Congruence,
    lists: &Lists,
    control: &Control,
) -> Result<Derived> {
    let first = congruence.representatives();
    let label = |class: Element| lists.notation.show(first[class as usize]).text;
    Derived::new(congruence.quotient(whole, control)?, label, control)
}

pub(super) fn classes(congruence: &Congruence, lists: &Lists) -> List<List<Shown>> {
    lists.list(congruence.classes().iter().map(|class| lists.elements(class)))
}

pub(super) fn from_one(places: &[usize]) -> Vec<usize> {
    places.iter().map(|place| place + 1).collect()
}
