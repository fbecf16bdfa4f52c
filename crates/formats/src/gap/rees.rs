//! Rees matrix semigroups, and their elements.

use semicat_core::Description;
use semicat_core::description::{Elements, Generators, Images, ReesMatrix};

use super::elements::{self, Closure};
use super::structures::{Maker, made};
use super::term::Term;
use super::{arithmetic, closures};
use crate::error::{Result, refuse};
use crate::input::Allowance;

pub(super) fn matrix(
    base: &Term,
    matrix: &Term,
    zero: bool,
    allowance: &mut Allowance,
) -> Result<ReesMatrix> {
    Ok(with_values(base, matrix, zero, Vec::new(), allowance)?.0)
}

/// The semigroup, and some more elements of its base.
fn with_values(
    base: &Term,
    matrix: &Term,
    zero: bool,
    values: Vec<Term>,
    allowance: &mut Allowance,
) -> Result<(ReesMatrix, Vec<Images>)> {
    let mut all = closures::generators(base, allowance)?;
    let over_count = all.len();
    let rows = matrix.items()?.iter().map(Term::items).collect::<Result<Vec<_>>>()?;
    let is_zero = |entry: &Term| *entry == Term::Integer(0);
    all.extend(rows.iter().copied().flatten().filter(|entry| !is_zero(entry)).cloned());
    all.extend(values);
    // Reading the entries with the generators pads them all to one degree.
    let mut over = match elements::generated(&all, Closure::default()) {
        Ok(Description::Generated { generators: Generators::Transformations(maps), .. }) => maps,
        // A further point stands for "undefined".
        Ok(Description::Generated {
            generators: Generators::PartialPermutations(maps), ..
        }) => {
            let total = |map: &Vec<Option<u32>>| {
                map.iter().chain([&None]).map(|image| image.unwrap_or(map.len() as u32)).collect()
            };
            maps.iter().map(total).collect()
        }
        Err(error) if !all.iter().any(|it| it.as_call().is_some_and(|(name, _)| name == "One")) => {
            return Err(error);
        }
        _ => refuse!(
            "the base of a Rees matrix semigroup must be given by permutations, transformations or \
             partial permutations"
        ),
    };
    let mut entries = over.split_off(over_count).into_iter();
    let mut row = |row: &[Term]| {
        row.iter().map(|entry| if is_zero(entry) { None } else { entries.next() }).collect()
    };
    let matrix = rows.into_iter().map(&mut row).collect();
    Ok((ReesMatrix { over, zero, matrix }, entries.collect()))
}

/// The semigroup in which an element lies. Its zero is held as `RMSElement(R, 0)`.
pub(super) fn parent(element: &Term) -> Option<&Term> {
    match element.as_call() {
        Some(("RMSElement", [parent, ..])) => Some(parent),
        _ => None,
    }
}

/// (i, g, λ)(j, h, μ) = (i, g·P\[λ\]\[j\]·h, μ), or zero.
pub(super) fn product(left: &Term, right: &Term, allowance: &mut Allowance) -> Result<Term> {
    allowance.spend(left.size().0)?;
    let arguments = |element| Term::as_call(element).map_or(&[][..], |call| call.1);
    let (semigroup, coordinates) = match (arguments(left), arguments(right)) {
        ([own, ..], [other, ..]) if own != other => refuse!("they lie in different semigroups"),
        ([own, Term::Integer(0)], _) | (_, [own, Term::Integer(0)]) => (own, None),
        ([own, row, g, lambda], [_, j, h, column]) => {
            let Some((Maker::Rees { .. }, [_, matrix])) = made(own) else {
                return Err(own.is_not("a Rees matrix semigroup"));
            };
            let entry = pick(pick(matrix, lambda)?, j)?;
            if *entry == Term::Integer(0) {
                (own, None)
            } else if [g, entry, h].iter().all(|it| parent(it).is_none()) {
                let start = arithmetic::product(g, entry, allowance)?;
                let value = arithmetic::product(&start, h, allowance)?;
                (own, Some(vec![row.clone(), value, column.clone()]))
            } else {
                refuse!("the base must be given by permutations or transformations");
            }
        }
        _ => refuse!("RMSElement needs a semigroup and three coordinates"),
    };
    let coordinates = coordinates.unwrap_or_else(|| vec![Term::Integer(0)]);
    Ok(Term::call("RMSElement", [vec![semigroup.clone()], coordinates].concat()))
}

fn pick<'a>(list: &'a Term, place: &Term) -> Result<&'a Term> {
    let (items, place) = (list.items()?, place.integer()?);
    match usize::try_from(place).ok().and_then(|place| items.get(place.checked_sub(1)?)) {
        Some(item) => Ok(item),
        None => refuse!("the coordinate {place} is out of range"),
    }
}

/// A Rees matrix semigroup, and some of its elements as its universe prints them.
pub(super) fn elements(
    semigroup: &Term,
    elements: &[Term],
    allowance: &mut Allowance,
) -> Result<(Description, Elements)> {
    let Some((Maker::Rees { zero }, [base, matrix])) = made(semigroup) else {
        return Err(semigroup.is_not("a Rees matrix semigroup"));
    };
    let mut values = Vec::new();
    let places = elements::each(elements, |element| match element.as_call() {
        Some(("RMSElement", [own, Term::Integer(0)])) if own == semigroup => Ok(None),
        Some(("RMSElement", [own, row, value, column])) if own == semigroup => {
            values.push(value.clone());
            Ok(Some((row.integer()?, column.integer()?)))
        }
        _ => Err(element.is_not("an element of the same Rees matrix semigroup")),
    })?;
    let (rees, values) = with_values(base, matrix, zero, values, allowance)?;
    let mut values = values.into_iter();
    let printed = |place: Option<(i64, i64)>| {
        let Some((row, column)) = place else { return "0".to_owned() };
        let images: Vec<u32> = values.next().into_iter().flatten().map(|x| x + 1).collect();
        serde_json::json!([row, images, column]).to_string()
    };
    Ok((Description::Rees(rees), Elements::Values(places.into_iter().map(printed).collect())))
}
