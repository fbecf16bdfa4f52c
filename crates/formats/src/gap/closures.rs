//! Semigroups that are given by generators: their arguments, their numbered generators, and
//! elements within them.

use std::collections::{HashMap, HashSet};

use semicat_core::description::{Construction, Elements, Generators};
use semicat_core::{Control, Description, Word, build};
use serde_json::Value;

use super::arithmetic::{self, factors, sample};
use super::elements::{self, Closure};
use super::presented::{self, Presented, Variety};
use super::rees;
use super::structures::{Maker, Role, described, made, role};
use super::term::Term;
use crate::error::Result;
use crate::input::Allowance;
use crate::{Error, native};

/// The semigroup that an argument of `Semigroup` stands for, if it is one or generates one.
fn whole(argument: &Term) -> Option<&Term> {
    const LISTS: [&str; 5] =
        ["GeneratorsOfSemigroup", "Elements", "AsList", "AsSet", "AsSSortedList"];
    let inner = match argument.as_call() {
        Some((function, [inner])) if LISTS.contains(&function) => inner,
        _ => argument,
    };
    (role(inner) == Role::Structure && !matches!(inner, Term::Record(_))).then_some(inner)
}

/// The elements among some arguments, with generators in place of each semigroup.
fn flattened(arguments: &[Term], allowance: &mut Allowance) -> Result<Vec<Term>> {
    let mut all = Vec::new();
    for argument in arguments {
        match argument {
            // A record holds options, which change only how GAP computes.
            Term::Record(_) => {}
            _ if elements::is_element(argument) => all.push(argument.clone()),
            _ if let Some(inner) = whole(argument) => all.extend(generators(inner, allowance)?),
            _ => all.extend(listed(argument, allowance)?.unwrap_or_else(|| vec![argument.clone()])),
        }
    }
    Ok(all)
}

/// Adds the inverses and the identity that a closure adjoins.
fn completed(mut all: Vec<Term>, closure: Closure, allowance: &mut Allowance) -> Result<Vec<Term>> {
    if let Some(stranger) = all.iter().find(|element| !arithmetic::is_operand(element))
        && closure != Closure::default()
    {
        return Err(stranger.is_not("a generator"));
    }
    for place in 0..if closure.inverse { all.len() } else { 0 } {
        all.push(arithmetic::power(&all[place], -1, allowance)?);
    }
    if closure.monoid {
        all.push(arithmetic::identity(&all, allowance)?);
    }
    Ok(all)
}

/// Elements that generate a semigroup as one, so with any identity and inverses.
pub(super) fn generators(semigroup: &Term, allowance: &mut Allowance) -> Result<Vec<Term>> {
    match (semigroup, made(semigroup)) {
        (Term::Presented(parent), _) => Ok(presented::all_generators(parent)),
        (_, Some((Maker::Closure(closure), arguments))) => {
            completed(flattened(arguments, allowance)?, closure, allowance)
        }
        (_, Some((Maker::Family(family), arguments))) => family.generators(arguments, allowance),
        _ => Err(semigroup.is_not("a semigroup given by generators")),
    }
}

/// As many of a semigroup's generators as GAP is sure to number as they were given, and whether
/// that is all. It drops an identity from them, and makes its own choice for any other semigroup.
pub(super) fn numbered(semigroup: &Term, allowance: &mut Allowance) -> Result<(Vec<Term>, bool)> {
    let is_plain = |argument: &Term| match argument {
        Term::Record(_) => argument.field("small").is_none(),
        _ => matches!(argument, Term::List(_)) || arithmetic::is_operand(argument),
    };
    match (semigroup, made(semigroup)) {
        (Term::Presented(parent), _) => {
            allowance.spend(parent.names().len())?;
            Ok((presented::generators(parent), true))
        }
        (_, Some((Maker::Closure(_), arguments))) if arguments.iter().all(is_plain) => {
            let mut all = flattened(arguments, allowance)?;
            let mut seen = HashSet::new();
            let distinct =
                all.iter().take_while(|it| arithmetic::is_operand(it) && seen.insert(*it));
            let sure = distinct.count().min(arithmetic::before_identity(&all, allowance)?);
            let is_all = all.drain(sure..).next().is_none();
            Ok((all, is_all))
        }
        (_, Some((Maker::Family(family), arguments))) => {
            Ok((family.numbered(arguments, allowance)?, false))
        }
        _ => Ok((Vec::new(), false)),
    }
}

/// The items of a list, or of a list of generators that is known in GAP's order.
pub(super) fn listed(term: &Term, allowance: &mut Allowance) -> Result<Option<Vec<Term>>> {
    let (function, semigroup) = match (term, term.as_call()) {
        (Term::List(items), _) => return Ok(Some(items.clone())),
        (_, Some((function, [semigroup]))) => (function, semigroup),
        _ => return Ok(None),
    };
    let own = match (semigroup, semigroup.as_call()) {
        (Term::Presented(parent), _) => match parent.variety {
            Variety::Semigroup => "Semigroup",
            Variety::Monoid => "Monoid",
            Variety::Group => "Group",
        },
        (_, Some((own, _))) => own,
        _ => return Ok(None),
    };
    if function.strip_prefix("GeneratorsOf") != Some(own) {
        return Ok(None);
    }
    let (generators, is_all) = numbered(semigroup, allowance)?;
    Ok(is_all.then_some(generators))
}

/// `Semigroup(arguments)` and its relatives.
pub(super) fn closure(
    arguments: &[Term],
    closure: Closure,
    allowance: &mut Allowance,
) -> Result<Description> {
    let mut given = arguments.iter().filter(|argument| !matches!(argument, Term::Record(_)));
    match (given.next().and_then(whole), given.next()) {
        (Some(only), None) if closure == Closure::default() => described(only, allowance),
        _ => generated(&flattened(arguments, allowance)?, closure, allowance),
    }
}

fn is_written_out(element: &Term) -> bool {
    !matches!(element, Term::Word(_))
        && sample(element) == element
        && rees::parent(element).is_none()
}

pub(super) fn generated(
    elements: &[Term],
    closure: Closure,
    allowance: &mut Allowance,
) -> Result<Description> {
    if elements.iter().all(is_written_out) {
        return elements::generated(elements, closure);
    }
    let elements = completed(elements.to_vec(), closure, allowance)?;
    let (parent, elements) = match elements.first() {
        Some(Term::Word(word)) => in_presented(&word.parent, &elements)?,
        first => match first.and_then(rees::parent) {
            Some(parent) => rees::elements(parent, &elements, allowance)?,
            None => return multiplied(&elements, allowance),
        },
    };
    Ok(Construction::Subsemigroup(parent, elements).into())
}

fn in_presented(parent: &Presented, elements: &[Term]) -> Result<(Description, Elements)> {
    let words = elements::each(elements, |element| match element {
        Term::Word(word) if *word.parent == *parent => Ok(word.letters.clone()),
        _ => Err(element.is_not("a word in the same semigroup")),
    })?;
    Ok((parent.description()?, Elements::Words(words)))
}

/// The semigroup with these generators, in order, each multiplied out by its universe.
fn multiplied(elements: &[Term], allowance: &mut Allowance) -> Result<Description> {
    let (mut letters, mut numbers) = (Vec::new(), HashMap::new());
    let mut number = |factor| {
        *numbers.entry(factor).or_insert_with(|| {
            letters.push(Term::clone(factor));
            letters.len() as u32 - 1
        })
    };
    let words: Vec<Word> =
        elements.iter().map(|element| factors(element).iter().map(&mut number).collect()).collect();
    elements.iter().for_each(|element| _ = number(sample(element)));
    let has_identity = words.iter().any(Vec::is_empty);
    let ambient = elements::generated(&letters, Closure { monoid: has_identity, inverse: false })?;
    let generated = match &ambient {
        _ if words.iter().zip(0..).all(|(word, letter)| *word == [letter]) => return Ok(ambient),
        // A plugin cannot be asked from here.
        Description::Generated { generators: Generators::Plugin { .. }, .. } => {
            return Ok(Construction::Subsemigroup(ambient, Elements::Words(words)).into());
        }
        _ => build::generated(&ambient, &Control::default())?,
    };
    let (universe, mut printed) = (generated.universe(), Vec::new());
    for word in &words {
        let mut values =
            word.iter().map(|&letter| generated.generators()[letter as usize].as_slice());
        let mut product = values.next().or(generated.identity()).unwrap_or_default().to_vec();
        for value in values {
            // The cost of a product of matrices.
            allowance.spend(value.len() * value.len().isqrt() / 64)?;
            universe.multiply(&product.clone(), value, &mut product)?;
        }
        let value = serde_json::from_str::<Value>(&universe.print(&product)?);
        printed.push(value.map_err(|error| Error::new(error.to_string()))?);
    }
    let mut object = native::to_json(&ambient);
    (object["generators"], object["monoid"]) = (printed.into(), false.into());
    native::from_json(&object)
}

/// A semigroup and some of its elements, as `SemigroupIdeal` takes them.
pub(super) fn within(
    semigroup: &Term,
    arguments: &[Term],
    allowance: &mut Allowance,
) -> Result<(Description, Elements)> {
    let elements = flattened(arguments, allowance)?;
    if let Some(stranger) = elements.iter().find(|element| !arithmetic::is_operand(element)) {
        return Err(stranger.is_not("an element"));
    }
    match (semigroup, made(semigroup)) {
        (Term::Presented(parent), _) => return in_presented(parent, &elements),
        (_, Some((Maker::Rees { .. }, _))) => {
            return rees::elements(semigroup, &elements, allowance);
        }
        _ => {}
    }
    let mut given = generators(semigroup, allowance)?;
    if let Some(rees) = given.first().and_then(rees::parent) {
        let (_, elements) = rees::elements(rees, &elements, allowance)?;
        return Ok((described(semigroup, allowance)?, elements));
    }
    let count = given.len();
    if given.iter().any(|generator| !factors(generator).is_empty()) {
        given.retain(|generator| !factors(generator).is_empty());
    }
    let monoid = given.len() < count;
    // Reading the elements with the generators gives them all one degree, or one field.
    let all = generated(&[given.as_slice(), &elements].concat(), Closure::default(), allowance)?;
    if let Description::Generated { mut generators, .. } = all
        && let Some(elements) = split_off(&mut generators, given.len())
    {
        return Ok((Description::Generated { generators, monoid }, Elements::Generators(elements)));
    }
    Err(Term::Unknown("an ideal's generators are products".to_owned()).is_not("an element"))
}

fn split_off(generators: &mut Generators, at: usize) -> Option<Generators> {
    use Generators::*;
    Some(match generators {
        Transformations(all) => Transformations(all.split_off(at)),
        PartialPermutations(all) => PartialPermutations(all.split_off(at)),
        Bipartitions(all) => Bipartitions(all.split_off(at)),
        PartitionedRelations(all) => PartitionedRelations(all.split_off(at)),
        FreeBandWords(all) => FreeBandWords(all.split_off(at)),
        BooleanMatrices(all) => BooleanMatrices(all.split_off(at)),
        IntegerMatrices(all) => IntegerMatrices(all.split_off(at)),
        ModularMatrices { modulus, matrices } => {
            ModularMatrices { modulus: *modulus, matrices: matrices.split_off(at) }
        }
        FieldMatrices { order, matrices } => {
            FieldMatrices { order: *order, matrices: matrices.split_off(at) }
        }
        Plugin { universe, parameters, elements } => Plugin {
            universe: universe.clone(),
            parameters: parameters.clone(),
            elements: elements.split_off(at),
        },
        _ => return None,
    })
}
