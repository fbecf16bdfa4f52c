//! Checks generators as people give them, and packs them for their universe.

use std::sync::Arc;

use super::bipartition::Bipartitions;
use super::boolean::Relations;
use super::free_band::FreeBand;
use super::maps::Maps;
use super::matrix::{Matrices, Semiring};
use super::partitioned::PartitionedRelations;
use super::{FiniteField, Generated, no_generators, typed};
use crate::description::{Generators, Matrix};
use crate::{Error, Result, Word};

impl Generated {
    /// Generators of any universe but a plugin's. For typed transformations, `monoid` adds the
    /// identity of each object as a further generator.
    pub fn built_in(generators: &Generators, monoid: bool) -> Result<Generated> {
        match generators {
            Generators::Transformations(maps) => {
                let defined = |map: &Vec<u32>| map.iter().copied().map(Some).collect();
                self::maps(&maps.iter().map(defined).collect::<Vec<_>>(), false, monoid)
            }
            Generators::PartialTransformations(partial) => maps(partial, true, monoid),
            Generators::PartialPermutations(partial) => {
                check_injective(partial)?;
                maps(partial, true, monoid)
            }
            Generators::BooleanMatrices(all) => {
                let universe = Relations { dimension: dimension(all)? };
                let elements = all.iter().map(|rows| universe.encode(|i, j| rows[i][j])).collect();
                Generated::new(Arc::new(universe), elements, monoid)
            }
            Generators::ModularMatrices { modulus: 0, .. } => {
                Err(Error::Invalid("the modulus must be at least 1".to_owned()))
            }
            Generators::ModularMatrices { modulus, matrices: all } => {
                matrices(Semiring::Modular(*modulus), all, monoid)
            }
            Generators::CappedMatrices { threshold, matrices: all } => {
                for (index, matrix) in all.iter().enumerate() {
                    if let Some(entry) = matrix.iter().flatten().find(|&&entry| entry < 0) {
                        return Err(fault(index, format!("has the negative entry {entry}")));
                    }
                }
                matrices(Semiring::Capped(*threshold), all, monoid)
            }
            Generators::IntegerMatrices(all) => matrices(Semiring::Integers, all, monoid),
            Generators::Bipartitions(all) => bipartitions(all, monoid),
            Generators::FieldMatrices { order, matrices } => {
                field_matrices(*order, matrices, monoid)
            }
            Generators::PartitionedRelations(all) => partitioned_relations(all, monoid),
            Generators::FreeBandWords(all) => band_words(all, monoid),
            Generators::TypedTransformations(arrows) => typed::generated(arrows, monoid),
            Generators::Plugin { universe, .. } => {
                Err(Error::Invalid(format!("the universe {universe:?} needs a plugin")))
            }
        }
    }
}

fn fault(index: usize, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("generator {} {cause}", index + 1))
}

/// The one value that `measure` has on all generators.
fn common<T>(all: &[T], what: &str, measure: impl Fn(&T) -> usize) -> Result<usize> {
    let first = measure(all.first().ok_or_else(no_generators)?);
    match all.iter().map(measure).enumerate().find(|&(_, size)| size != first) {
        None => Ok(first),
        Some((index, size)) => {
            Err(fault(index, format!("has {what} {size}, but generator 1 has {what} {first}")))
        }
    }
}

fn maps(all: &[Vec<Option<u32>>], partial: bool, monoid: bool) -> Result<Generated> {
    let degree = common(all, "degree", Vec::len)?;
    for (index, map) in all.iter().enumerate() {
        for (point, image) in (1..).zip(map) {
            if let Some(image) = image.filter(|&image| image as usize >= degree) {
                let image = u64::from(image) + 1;
                return Err(fault(
                    index,
                    format!("maps {point} to {image}, past its degree {degree}"),
                ));
            }
        }
    }
    let universe = Maps::new(degree, partial);
    let elements = all.iter().map(|map| universe.encode(map.iter().copied())).collect();
    Generated::new(Arc::new(universe), elements, monoid)
}

fn check_injective(all: &[Vec<Option<u32>>]) -> Result<()> {
    for (index, map) in all.iter().enumerate() {
        let mut preimages = rustc_hash::FxHashMap::default();
        for (point, image) in (1..).zip(map).filter_map(|(point, &image)| Some((point, image?))) {
            if let Some(earlier) = preimages.insert(image, point) {
                let image = u64::from(image) + 1;
                let cause =
                    format!("is not injective: it maps both {earlier} and {point} to {image}");
                return Err(fault(index, cause));
            }
        }
    }
    Ok(())
}

fn dimension<Entry>(all: &[Matrix<Entry>]) -> Result<usize> {
    for (index, rows) in all.iter().enumerate() {
        if rows.is_empty() {
            return Err(fault(index, "is an empty matrix"));
        }
        if let Some((number, row)) = (1..).zip(rows).find(|(_, row)| row.len() != rows.len()) {
            let (height, length) = (rows.len(), row.len());
            let cause = format!(
                "is not square: it has {height} rows, and row {number} has length {length}"
            );
            return Err(fault(index, cause));
        }
    }
    common(all, "dimension", Vec::len)
}

fn matrices(semiring: Semiring, all: &[Matrix<i64>], monoid: bool) -> Result<Generated> {
    let universe = Matrices::new(semiring, dimension(all)?);
    let elements = all.iter().map(|rows| universe.encode(rows.iter().flatten().copied())).collect();
    Generated::new(Arc::new(universe), elements, monoid)
}

fn field_matrices(order: u32, all: &[Matrix<i64>], monoid: bool) -> Result<Generated> {
    let field = FiniteField::new(order)?;
    if field.characteristic() == order {
        return matrices(Semiring::Modular(order.into()), all, monoid);
    }
    for (index, matrix) in all.iter().enumerate() {
        if let Some(entry) = matrix.iter().flatten().find(|it| it.unsigned_abs() >= order.into()) {
            let last = order - 1;
            let cause = format!("has the entry {entry}, but the field's elements are 0 to {last}");
            return Err(fault(index, cause));
        }
    }
    matrices(Semiring::Field(field), all, monoid)
}

fn partitioned_relations(all: &[[Vec<Vec<i64>>; 2]], monoid: bool) -> Result<Generated> {
    let (degree, most) =
        (common(all, "degree", |it| it[0].len())?, PartitionedRelations::MAX_DEGREE);
    if !(1..=most).contains(&degree) {
        return Err(fault(0, format!("has degree {degree}, but that must be from 1 to {most}")));
    }
    let universe = PartitionedRelations::new(degree);
    let elements = (all.iter().enumerate())
        .map(|(index, halves)| universe.encode(halves).map_err(|cause| fault(index, cause)))
        .collect::<Result<_>>()?;
    Generated::new(Arc::new(universe), elements, monoid)
}

fn band_words(all: &[Word], monoid: bool) -> Result<Generated> {
    let (last, most) = (all.iter().flatten().max().map_or(0, |&a| a), FreeBand::MAX_LETTERS);
    if last >= most {
        return Err(Error::TooLarge(format!("a free band has at most {most} letters here")));
    }
    let universe = FreeBand { letters: last + 1 };
    let elements = all.iter().map(|word| universe.encode(word)).collect();
    Generated::new(Arc::new(universe), elements, monoid)
}

fn bipartitions(all: &[Vec<Vec<i64>>], monoid: bool) -> Result<Generated> {
    let blocks: Vec<Vec<u64>> = (all.iter().enumerate())
        .map(|(index, blocks)| blocks_of_points(blocks).map_err(|cause| fault(index, cause)))
        .collect::<Result<_>>()?;
    let universe = Bipartitions::new(common(&blocks, "degree", |points| points.len() / 2)?);
    let elements = blocks.into_iter().map(|points| universe.encode(points)).collect();
    Generated::new(Arc::new(universe), elements, monoid)
}

fn blocks_of_points(blocks: &[Vec<i64>]) -> Result<Vec<u64>, String> {
    let mut block_of = rustc_hash::FxHashMap::default();
    for (number, block) in (0..).zip(blocks) {
        if block.is_empty() {
            return Err("has an empty block".to_owned());
        }
        for &point in block {
            if point == 0 {
                return Err("has the point 0, but points are 1 to n and -1 to -n".to_owned());
            }
            if block_of.insert(point, number).is_some() {
                return Err(format!("has the point {point} twice"));
            }
        }
    }
    let degree =
        block_of.keys().map(|point| point.saturating_abs()).max().ok_or("has no blocks")?;
    let block = |point: i64| {
        let missing = || format!("has degree {degree}, but no block holds the point {point}");
        block_of.get(&point).copied().ok_or_else(missing)
    };
    let mut points = Vec::new();
    for point in (1..=degree).chain((1..=degree).map(|point| -point)) {
        points.push(block(point)?);
    }
    Ok(points)
}
