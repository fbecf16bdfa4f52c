//! What a list of terms means as generators.

use std::collections::{BTreeSet, HashSet};
use std::hash::Hash;

use semicat_core::Description;
use semicat_core::description::Generators;

use super::matrices::{self, matrices};
use super::term::{Orbit, Term};
use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;

/// What is adjoined to the generators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Closure {
    pub monoid: bool,
    pub inverse: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Transformation,
    PartialPermutation,
    Bipartition,
    Relation,
    Matrix,
    Rees,
    FreeBand,
}

/// The kind of an element. Cycles alone are a permutation, which never shows a fixed point.
pub(super) fn kind(term: &Term) -> Option<Kind> {
    let is_partial = |orbit: &Orbit| !orbit.is_cycle || orbit.points.len() == 1;
    match term {
        Term::Orbits(orbits) if orbits.iter().any(is_partial) => Some(Kind::PartialPermutation),
        Term::Orbits(_) => Some(Kind::Transformation),
        _ if term.is_name("IdentityTransformation") => Some(Kind::Transformation),
        Term::List(rows) => matrices::is_over_field(rows).then_some(Kind::Matrix),
        _ if let Some(("*" | "One", [factor, ..])) = term.as_call() => kind(factor),
        _ => match term.as_call()?.0 {
            "Transformation"
            | "TransformationList"
            | "TransformationListList"
            | "PermList"
            | "AsTransformation" => Some(Kind::Transformation),
            "PartialPerm" | "EmptyPartialPerm" => Some(Kind::PartialPermutation),
            "Bipartition" => Some(Kind::Bipartition),
            "PBR" => Some(Kind::Relation),
            "." => Some(Kind::FreeBand),
            "RMSElement" => Some(Kind::Rees),
            "Matrix" | "NewMatrix" | "BooleanMat" => Some(Kind::Matrix),
            _ => None,
        },
    }
}

pub(super) fn is_element(term: &Term) -> bool {
    kind(term).is_some()
}

pub(super) fn each<T>(terms: &[Term], mut read: impl FnMut(&Term) -> Result<T>) -> Result<Vec<T>> {
    let numbered =
        |(term, place)| read(term).map_err(|error| error.within(format_args!("generator {place}")));
    terms.iter().zip(1..).map(numbered).collect()
}

/// What some elements generate, if each is written out in a universe.
pub(super) fn generated(
    terms: &[Term],
    Closure { monoid, inverse }: Closure,
) -> Result<Description> {
    let kinds = || terms.iter().filter_map(kind);
    let generators = match kinds().find(|&kind| kind == Kind::PartialPermutation).or(kinds().next())
    {
        Some(Kind::PartialPermutation) => {
            return partial_permutations(terms, Closure { monoid, inverse });
        }
        Some(Kind::Transformation) => {
            let maps = padded(&each(terms, transformation)?)?;
            if inverse && !maps.iter().all(|map| is_injective(&completed(map))) {
                refuse!("a transformation that is not a permutation has no one inverse to adjoin");
            }
            Generators::Transformations(maps.iter().map(|map| completed(map)).collect())
        }
        Some(Kind::Bipartition) => {
            let mut all = each(terms, |term| match term.as_call() {
                Some(("Bipartition", [blocks])) => blocks.each(|block| block.each(Term::integer)),
                _ => Err(term.is_not("a bipartition")),
            })?;
            if inverse {
                let flipped =
                    |block: &Vec<i64>| block.iter().map(|point| point.saturating_neg()).collect();
                adjoin(&mut all, |blocks| blocks.iter().map(flipped).collect());
            }
            Generators::Bipartitions(all)
        }
        Some(_) if inverse => refuse!("only maps and bipartitions have one inverse to adjoin"),
        Some(Kind::Rees) => refuse!("elements of a Rees matrix semigroup have no identity"),
        Some(Kind::FreeBand) => {
            Generators::FreeBandWords(each(terms, |term| match term.as_call() {
                Some((".", [_, Term::Integer(letter)])) => Ok(vec![*letter as u32 - 1]),
                _ => Err(term.is_not("an element of a free band")),
            })?)
        }
        Some(Kind::Relation) => Generators::PartitionedRelations(each(terms, |term| {
            let side = |rows: &Term| rows.each(|row| row.each(Term::integer));
            match term.as_call() {
                Some(("PBR", [left, right])) => Ok([side(left)?, side(right)?]),
                _ => Err(term.is_not("a partitioned binary relation")),
            }
        })?),
        Some(Kind::Matrix) => matrices(terms)?,
        None => match terms.first() {
            None => refuse!("there are no generators"),
            Some(Term::Name(name)) => refuse!(
                "{} has no known value; if it generates a group that is not of permutations, give the MultiplicationTable",
                quoted(name)
            ),
            Some(first) => return Err(first.is_not("a generator")),
        },
    };
    Ok(Description::Generated { generators, monoid })
}

fn adjoin<T: PartialEq>(all: &mut Vec<T>, inverse: impl Fn(&T) -> T) {
    for place in 0..all.len() {
        let inverse = inverse(&all[place]);
        if inverse != all[place] {
            all.push(inverse);
        }
    }
}

/// Points and their images, counting from 1.
type Pairs = Vec<(i64, i64)>;

fn in_order(images: &Term) -> Result<Pairs> {
    Ok((1..).zip(images.each(Term::integer)?).collect())
}

fn matched(points: &Term, images: &Term) -> Result<Pairs> {
    let (points, images) = (points.each(Term::integer)?, images.each(Term::integer)?);
    if points.len() != images.len() {
        refuse!(
            "the lists of points and of images have lengths {} and {}",
            points.len(),
            images.len()
        );
    }
    Ok(points.into_iter().zip(images).collect())
}

fn along(orbits: &[Orbit]) -> Result<Pairs> {
    let mut seen = HashSet::new();
    if let Some(point) =
        orbits.iter().flat_map(|orbit| &orbit.points).find(|&point| !seen.insert(point))
    {
        refuse!("the point {point} is in two cycles or chains");
    }
    let steps = |orbit: &Orbit| {
        let next =
            orbit.points.iter().skip(1).chain(orbit.points.first().filter(|_| orbit.is_cycle));
        orbit.points.iter().copied().zip(next.copied()).collect::<Pairs>()
    };
    Ok(orbits.iter().flat_map(steps).collect())
}

pub(super) fn transformation(term: &Term) -> Result<Pairs> {
    match (term, term.as_call()) {
        (Term::Orbits(orbits), _) | (_, Some(("AsTransformation", [Term::Orbits(orbits)]))) => {
            along(orbits)
        }
        _ if term.is_name("IdentityTransformation") => Ok(Vec::new()),
        (_, Some(("PermList", [images]))) if !is_injective(&images.each(Term::integer)?) => {
            refuse!("the list given to PermList repeats a point")
        }
        (_, Some(("Transformation" | "TransformationList" | "PermList", [images]))) => {
            let pairs = in_order(images)?;
            match pairs.iter().find(|&&(_, image)| image > pairs.len() as i64) {
                Some((_, image)) => {
                    refuse!("the image {image} is past the degree, {}", pairs.len())
                }
                None => Ok(pairs),
            }
        }
        (_, Some(("Transformation" | "TransformationListList", [points, images]))) => {
            matched(points, images)
        }
        _ => Err(term.is_not("a transformation")),
    }
}

pub(super) fn partial_permutation(term: &Term) -> Result<Pairs> {
    match (term, term.as_call()) {
        (Term::Orbits(orbits), _) => along(orbits),
        (Term::List(_), _) => {
            along(&[Orbit { points: term.each(Term::integer)?, is_cycle: false }])
        }
        (_, Some(("EmptyPartialPerm", []))) => Ok(Vec::new()),
        (_, Some(("PartialPerm", [images]))) => {
            Ok(in_order(images)?.into_iter().filter(|&(_, image)| image != 0).collect())
        }
        (_, Some(("PartialPerm", [points, images]))) => matched(points, images),
        _ => Err(term.is_not("a partial permutation")),
    }
}

/// The maps as lists of images from 0, all as long as the largest point needs.
pub(super) fn padded(maps: &[Pairs]) -> Result<Vec<Vec<Option<u32>>>> {
    let points = || maps.iter().flatten().flat_map(|&(point, image)| [point, image]);
    if let Some(point) = points().find(|&point| point < 1) {
        refuse!("{point} is not a point: GAP counts from 1");
    }
    let degree = usize::try_from(points().max().unwrap_or(1)).unwrap_or(usize::MAX);
    let mut allowance = Allowance::default();
    let mut pad = |pairs: &Pairs| {
        allowance.spend(degree.saturating_sub(pairs.len()))?;
        let mut images = vec![None; degree];
        for &(point, image) in pairs {
            if images[point as usize - 1].replace(image as u32 - 1).is_some() {
                refuse!("the point {point} is given two images");
            }
        }
        Ok(images)
    };
    maps.iter().map(&mut pad).collect()
}

/// The total map that fixes the points with no image.
pub(super) fn completed(map: &[Option<u32>]) -> Vec<u32> {
    (0..).zip(map).map(|(point, image)| image.unwrap_or(point)).collect()
}

pub(super) fn is_injective<T: Eq + Hash>(images: &[T]) -> bool {
    images.iter().collect::<HashSet<_>>().len() == images.len()
}

fn partial_permutations(
    terms: &[Term],
    Closure { mut monoid, inverse }: Closure,
) -> Result<Description> {
    let mut maps = each(terms, partial_permutation)?;
    if inverse {
        maps.iter_mut().for_each(|pairs| pairs.sort_unstable());
        adjoin(&mut maps, |pairs| {
            let mut turned: Pairs = pairs.iter().map(|&(point, image)| (image, point)).collect();
            turned.sort_unstable();
            turned
        });
    }
    // GAP's identity is defined only on the points that some generator touches.
    let touched: BTreeSet<i64> = maps.iter().flatten().flat_map(|&(x, y)| [x, y]).collect();
    if monoid && touched.last() != Some(&(touched.len() as i64)) {
        maps.push(touched.into_iter().map(|point| (point, point)).collect());
        monoid = false;
    }
    Ok(Description::Generated {
        generators: Generators::PartialPermutations(padded(&maps)?),
        monoid,
    })
}

/// A bipartition from the block number of each point 1 to n, and then of −1 to −n.
pub(super) fn bipartition_by_numbers(numbers: &[i64]) -> Result<Term> {
    if !numbers.len().is_multiple_of(2) {
        refuse!("a bipartition has an odd number of points");
    }
    let degree = numbers.len() as i64 / 2;
    let mut blocks: Vec<Vec<i64>> = Vec::new();
    for (point, &number) in (1..=degree).chain((1..=degree).map(|point| -point)).zip(numbers) {
        if number == blocks.len() as i64 + 1 {
            blocks.push(Vec::new());
        }
        match usize::try_from(number).ok().and_then(|number| blocks.get_mut(number.checked_sub(1)?))
        {
            Some(block) => block.push(point),
            None => refuse!("the blocks of a bipartition are not numbered in order"),
        }
    }
    Ok(Term::call(
        "Bipartition",
        vec![Term::List(blocks.into_iter().map(Term::integers).collect())],
    ))
}
