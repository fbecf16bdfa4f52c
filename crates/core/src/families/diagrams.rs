//! Families of bipartitions.

use super::maps::symmetric_generators;
use crate::description::Generators;
use crate::{Description, Result};

type Blocks = Vec<Vec<i64>>;

/// These blocks, and a vertical line through every point that they leave out.
fn with_lines(n: u32, blocks: &[&[i64]]) -> Blocks {
    let is_free = |point: &i64| !blocks.iter().any(|block| block.contains(point));
    let lines = (1..=i64::from(n)).filter(is_free).map(|point| vec![point, -point]);
    blocks.iter().map(|block| block.to_vec()).chain(lines).collect()
}

/// The cup and cap between points i and i + 1.
fn hook(n: u32, i: i64) -> Blocks {
    with_lines(n, &[&[i, i + 1], &[-i, -i - 1]])
}

fn permutations(n: u32) -> impl Iterator<Item = Blocks> {
    let line = |(from, to): (i64, u32)| vec![from, -1 - i64::from(to)];
    symmetric_generators(n).into_iter().map(move |map| (1..).zip(map).map(line).collect())
}

fn monoid(generators: impl Iterator<Item = Blocks>) -> Result<Description> {
    let generators = Generators::Bipartitions(generators.collect());
    Ok(Description::Generated { generators, monoid: true })
}

pub(super) fn partition(n: u32) -> Result<Description> {
    let join = (n > 1).then(|| with_lines(n, &[&[1, 2, -1, -2]]));
    monoid(permutations(n).chain([with_lines(n, &[&[1], &[-1]])]).chain(join))
}

pub(super) fn brauer(n: u32) -> Result<Description> {
    monoid(permutations(n).chain((n > 1).then(|| hook(n, 1))))
}

pub(super) fn jones(n: u32) -> Result<Description> {
    monoid((1..i64::from(n)).map(|i| hook(n, i)).chain((n == 1).then(|| with_lines(1, &[]))))
}

/// The permutations, and one block bijection of rank n − 1 that is not uniform, if there is one.
pub(super) fn block_bijections(n: u32) -> Result<Description> {
    let other = match n {
        1 => None,
        2 => Some(with_lines(n, &[&[1, 2, -1, -2]])),
        _ => Some(with_lines(n, &[&[1, 2, -1], &[3, -2, -3]])),
    };
    monoid(permutations(n).chain(other))
}

/// The hooks, and the shifts of one line to either side.
pub(super) fn motzkin(n: u32) -> Result<Description> {
    let shift = |i: i64, j: i64| with_lines(n, &[&[i, -j], &[j], &[-i]]);
    let moves = (1..i64::from(n)).flat_map(|i| [hook(n, i), shift(i, i + 1), shift(i + 1, i)]);
    monoid(moves.chain((n == 1).then(|| with_lines(1, &[&[1], &[-1]]))))
}
