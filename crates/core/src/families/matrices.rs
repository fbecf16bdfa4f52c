//! Families of matrices.

use super::maps::symmetric_generators;
use crate::description::{Generators, Matrix};
use crate::universe::FiniteField;
use crate::{Description, Result};

/// The identity matrix, but for one entry.
fn elementary<T: Copy + From<bool>>(n: u32, (i, j): (u32, u32), entry: T) -> Matrix<T> {
    let cell =
        |place: (u32, u32)| if place == (i, j) { entry } else { T::from(place.0 == place.1) };
    (0..n).map(|row| (0..n).map(|column| cell((row, column))).collect()).collect()
}

fn permutations<T: From<bool>>(n: u32) -> impl Iterator<Item = Matrix<T>> {
    let row = move |image: u32| (0..n).map(|column| T::from(column == image)).collect();
    symmetric_generators(n).into_iter().map(move |map| map.into_iter().map(row).collect())
}

fn boolean(generators: impl Iterator<Item = Matrix<bool>>) -> Result<Description> {
    let generators = Generators::BooleanMatrices(generators.collect());
    Ok(Description::Generated { generators, monoid: true })
}

fn above_diagonal(n: u32) -> impl Iterator<Item = Matrix<bool>> {
    (0..n).flat_map(move |i| (i + 1..n).map(move |j| elementary(n, (i, j), true)))
}

/// The permutations, and the identity with one entry more and with one fewer.
fn regular_generators(n: u32) -> impl Iterator<Item = Matrix<bool>> {
    let others = above_diagonal(n).take(1).chain([elementary(n, (n - 1, n - 1), false)]);
    permutations(n).chain(others)
}

pub(super) fn regular_boolean(n: u32) -> Result<Description> {
    boolean(regular_generators(n))
}

/// Those of [`regular_boolean`], and a matrix from each other D-class just below the units.
///
/// A matrix with one row inside another is an elementary matrix times one with fewer entries, so
/// the rest have rows that form an antichain. Of these we keep those whose rows are not unions of
/// the rows of another, however its columns are permuted.
pub(super) fn all_boolean(n: u32) -> Result<Description> {
    let mut antichains = vec![Vec::<u32>::new()];
    let mut orders = vec![Vec::<u32>::new()];
    for _ in 0..n {
        let longer = |rows: &Vec<u32>| -> Vec<Vec<u32>> {
            let later = rows.last().map_or(1, |last| last + 1)..1 << n;
            let free = later.filter(|new| rows.iter().all(|row| row & new != *row));
            free.map(|new| [&rows[..], &[new]].concat()).collect()
        };
        antichains = antichains.iter().flat_map(longer).collect();
        let extended = |order: &Vec<u32>| -> Vec<Vec<u32>> {
            (0..n).filter(|j| !order.contains(j)).map(|j| [&order[..], &[j]].concat()).collect()
        };
        orders = orders.iter().flat_map(extended).collect();
    }
    let is_below = |rows: &[u32], basis: &[u32]| {
        let spans = |row: u32| basis.iter().filter(|&&b| b & row == b).fold(0, |u, b| u | b) == row;
        let moved =
            |row: u32, order: &[u32]| order.iter().fold(0, |new, j| new << 1 | row >> j & 1);
        orders.iter().any(|order| rows.iter().all(|&row| spans(moved(row, order))))
    };
    let mut highest = vec![(0..n).map(|i| if i == 0 { 3 } else { 1 << i }).collect::<Vec<u32>>()];
    for rows in antichains.into_iter().filter(|rows| rows.iter().any(|row| row.count_ones() > 1)) {
        if !highest.iter().any(|basis| is_below(&rows, basis)) {
            let elementary = highest.remove(0);
            highest.retain(|other| !is_below(other, &rows));
            highest.insert(0, elementary);
            highest.push(rows);
        }
    }
    let entries = |row: &u32| (0..n).map(|j| row >> j & 1 == 1).collect();
    let primes = highest[1..].iter().map(|rows| rows.iter().map(entries).collect());
    boolean(regular_generators(n).chain(primes))
}

pub(super) fn triangular(n: u32) -> Result<Description> {
    boolean(above_diagonal(n).chain((0..n).map(|i| elementary(n, (i, i), false))))
}

pub(super) fn unitriangular(n: u32) -> Result<Description> {
    boolean(above_diagonal(n).chain((n == 1).then(|| vec![vec![true]])))
}

fn linear(n: u32, q: u32, singular: Option<Matrix<i64>>) -> Result<Description> {
    let field = FiniteField::new(q)?;
    let matrices = permutations(n)
        .chain((n > 1).then(|| elementary(n, (0, 1), 1)))
        .chain((q > 2).then(|| elementary(n, (0, 0), field.power(1).into())))
        .chain(singular)
        .collect();
    let generators = match field.characteristic() == q {
        true => Generators::ModularMatrices { modulus: q.into(), matrices },
        false => Generators::FieldMatrices { order: q, matrices },
    };
    Ok(Description::Generated { generators, monoid: true })
}

pub(super) fn general_linear(n: u32, q: u32) -> Result<Description> {
    linear(n, q, None)
}

pub(super) fn full(n: u32, q: u32) -> Result<Description> {
    linear(n, q, Some(elementary(n, (0, 0), 0)))
}
