//! Places nodes so that distances on the page follow distances in the graph (Zheng, Pawar and
//! Goodman, *Graph drawing by stochastic gradient descent*). O(n²) for each of a fixed number of
//! rounds.

use std::collections::VecDeque;
use std::f64::consts::FRAC_PI_2;

use crate::pictures::geometry::{Point, point};

const ROUNDS: i32 = 40;
const STARTS: u64 = 6;
const LEAST_DISTANCE: f64 = 0.8;

/// Two nodes, and how far apart they should be.
type Pair = (usize, usize, f64);

/// A place for each node, in units of one edge, turned so that edges mostly lead downwards.
pub fn places(count: usize, edges: &[(usize, usize)]) -> Vec<Point> {
    let mut pairs = distances(count, edges);
    let attempts: Vec<Vec<Point>> =
        (0..STARTS).map(|seed| descend(count, &mut pairs, seed)).collect();
    let stress = |places: &[Point]| -> f64 {
        let strain = |&(i, j, distance): &Pair| (places[i] - places[j]).length() / distance - 1.0;
        pairs.iter().map(|pair| strain(pair).powi(2)).sum()
    };
    let mut places =
        attempts.into_iter().min_by(|a, b| stress(a).total_cmp(&stress(b))).unwrap_or_default();
    for _ in 0..10 * ROUNDS {
        let mut is_crowded = false;
        for &(i, j, _) in &pairs {
            if (places[i] - places[j]).length() < LEAST_DISTANCE {
                relax(&mut places, (i, j, 1.02 * LEAST_DISTANCE), 1.0);
                is_crowded = true;
            }
        }
        if !is_crowded {
            break;
        }
    }
    let angle = upright(&places, edges);
    places.into_iter().map(|place| place.rotated(angle)).collect()
}

/// Nodes that no path joins are kept a little further apart than any others.
fn distances(count: usize, edges: &[(usize, usize)]) -> Vec<Pair> {
    let mut neighbours = vec![Vec::new(); count];
    for &(from, to) in edges {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    let mut steps: Vec<Vec<Option<u32>>> = vec![vec![None; count]; count];
    for (start, steps) in steps.iter_mut().enumerate() {
        let mut pending = VecDeque::from([(start, 0)]);
        while let Some((node, distance)) = pending.pop_front() {
            if steps[node].is_none() {
                steps[node] = Some(distance);
                pending.extend(neighbours[node].iter().map(|&next| (next, distance + 1)));
            }
        }
    }
    let apart = 1.1 + 0.6 * f64::from(steps.iter().flatten().flatten().copied().max().unwrap_or(0));
    let pairs = (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
    pairs.map(|(i, j)| (i, j, steps[i][j].map_or(apart, f64::from))).collect()
}

fn descend(count: usize, pairs: &mut [Pair], seed: u64) -> Vec<Point> {
    // A fixed sequence, so that a structure always gets the same picture.
    let mut state = seed;
    let mut random = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    let mut places: Vec<Point> = (0..count).map(|_| point(random(), random())).collect();
    let first_step = pairs.iter().map(|pair| pair.2).fold(1.0, f64::max).powi(2);
    let decay = (0.01 / first_step).powf(1.0 / f64::from(ROUNDS - 1));
    for round in 0..ROUNDS {
        (1..pairs.len()).for_each(|last| pairs.swap(last, (random() * (last + 1) as f64) as usize));
        let step = first_step * decay.powi(round);
        for &pair in &*pairs {
            relax(&mut places, pair, (step / (pair.2 * pair.2)).min(1.0));
        }
    }
    places
}

/// Moves two nodes `share` of the way to their right distance.
fn relax(places: &mut [Point], (i, j, distance): Pair, share: f64) {
    let between = places[j] - places[i];
    let shift = between.unit() * (share * (between.length() - distance) / 2.0);
    places[i] = places[i] + shift;
    places[j] = places[j] - shift;
}

/// The turn that makes the flow point down or, if there is little flow, the first two nodes level.
fn upright(places: &[Point], edges: &[(usize, usize)]) -> f64 {
    let flow =
        edges.iter().fold(Point::default(), |flow, &(from, to)| flow + places[to] - places[from]);
    match places {
        [_, _, _, ..] if flow.length() > 0.5 => FRAC_PI_2 - flow.angle(),
        [first, second, ..] => -(*second - *first).angle(),
        _ => 0.0,
    }
}
