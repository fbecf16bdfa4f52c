//! The roots of the search: the maps x ↦ x², one from each isomorphism class.

use std::collections::BTreeSet;

use semicat_core::{Control, Result};

use crate::Problem;
use crate::bits::{Set, members, select, single};
use crate::grid::SINK;

/// The square of each element, and [`SINK`] past the last.
pub(crate) type Squares = [u8; 16];

/// What is fixed before the first choice. A symmetry must preserve all of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    /// `None` leaves the diagonal to the search.
    pub squares: Option<Squares>,
    pub identity: Option<u8>,
    pub zero: Option<u8>,
}

impl Root {
    /// Fixes nothing.
    pub const FREE: Root = Root { squares: None, identity: None, zero: None };

    pub fn with_squares(squares: Squares) -> Root {
        Root { squares: Some(squares), ..Root::FREE }
    }

    /// A guess at the size of the tree below. Few tables have long runs of distinct squares.
    pub fn promise(&self) -> f64 {
        let squares = self.squares.unwrap_or([SINK; 16]);
        let square = |x: u8| squares[usize::from(x)];
        let settled = |powers: &Squares| powers.iter().all(|&power| square(power) == power);
        let fourth_powers = squares.map(square);
        match (settled(&fourth_powers), settled(&fourth_powers.map(square))) {
            (true, _) => 1.0,
            (false, true) => 0.3,
            (false, false) => 0.02,
        }
    }

    /// For each element, its orbit under the permutations that preserve the root.
    pub fn orbits(&self, order: u8) -> [Set; 16] {
        let marks = |x: u8| u8::from(self.identity == Some(x)) + 2 * u8::from(self.zero == Some(x));
        let colours = colours(&self.squares.unwrap_or([SINK; 16]), order, marks);
        colours.map(|colour| select(order, |x| colours[usize::from(x)] == colour))
    }
}

/// The roots below which each table of the problem has exactly one isomorphic root.
pub(crate) fn roots(problem: &Problem, control: &Control) -> Result<Vec<Root>> {
    if problem.partial.is_some() {
        return Ok(vec![Root::FREE]);
    }
    let (order, restriction) = (problem.size(), &problem.restriction);
    if restriction.idempotents.is_empty() {
        return Ok(Vec::new());
    }
    let fewest_loops = if problem.allows_undefined() { 0 } else { order };
    let mut roots = Vec::new();
    // The square of an arrow is defined exactly when it is a loop, and is then a loop too.
    for loops in (fewest_loops..=order).rev() {
        let allowed = |idempotents: u8| restriction.idempotents.contains(&idempotents.into());
        roots.extend(maps(loops, &allowed, control)?.into_iter().map(Root::with_squares));
    }
    if restriction.monoid {
        roots = marked(&roots, order, control, |root, e| Root { identity: Some(e), ..root })?;
    }
    if restriction.has_zero {
        roots = marked(&roots, order, control, |root, e| Root { zero: Some(e), ..root })?;
    }
    Ok(roots)
}

/// Each root, with one idempotent from each orbit marked in turn.
fn marked(
    roots: &[Root],
    order: u8,
    control: &Control,
    mark: fn(Root, u8) -> Root,
) -> Result<Vec<Root>> {
    let mut all = Vec::new();
    for root in roots {
        control.check()?;
        all.extend(idempotent_orbits(root, order).map(|e| mark(*root, e)));
    }
    Ok(all)
}

/// One idempotent from each orbit.
fn idempotent_orbits(root: &Root, order: u8) -> impl Iterator<Item = u8> + use<> {
    let (squares, orbits) = (root.squares.unwrap_or([SINK; 16]), root.orbits(order));
    members(select(order, |e| {
        squares[usize::from(e)] == e && members(orbits[usize::from(e)]).next() == Some(e)
    }))
}

/// The maps on `points` points that can be squaring maps, up to conjugacy, among those whose number
/// of fixed points is `allowed`. Each is a permutation on which leaves are grown one at a time.
pub(crate) fn maps(
    points: u8,
    allowed: &dyn Fn(u8) -> bool,
    control: &Control,
) -> Result<Vec<Squares>> {
    let mut level: BTreeSet<Squares> = BTreeSet::new();
    for size in 0..=points {
        let mut next = BTreeSet::new();
        for squares in &level {
            control.check()?;
            for square in 0..size - 1 {
                let mut grown = *squares;
                grown[usize::from(size - 1)] = square;
                next.insert(normalised(&grown, size));
            }
        }
        for cycles in crate::partitions::of(size.into()) {
            let fixed = cycles.iter().filter(|&&length| length == 1).count() as u8;
            // Every finite semigroup has an idempotent.
            if allowed(fixed) && (fixed > 0 || points == 0) {
                let mut squares = [SINK; 16];
                let images = crate::partitions::permutation(&cycles);
                squares.iter_mut().zip(images).for_each(|(square, image)| *square = image as u8);
                next.insert(normalised(&squares, size));
            }
        }
        level = next;
    }
    Ok(level.into_iter().collect())
}

/// Colours that are equal exactly on orbits and do not depend on the numbering. Colour refinement
/// decides this for maps, once it is told the lengths of the cycles.
fn colours(squares: &Squares, order: u8, marks: impl Fn(u8) -> u8) -> [u8; 16] {
    let square = |x: u8| squares[usize::from(x)];
    let cycle_length = |x: u8| {
        let powers = std::iter::successors(Some(square(x)), |&y| Some(square(y)));
        powers.take(order.into()).position(|y| y == x).unwrap_or(15) as u128
    };
    let n = usize::from(order);
    let mut keys = [u128::MAX; 16];
    for x in 0..order {
        keys[usize::from(x)] = cycle_length(x) << 2 | u128::from(marks(x));
    }
    let mut colours = [u8::MAX; 16];
    loop {
        let refined = keys.map(|key| keys[..n].iter().filter(|&&other| other < key).count() as u8);
        if refined == colours {
            return colours;
        }
        colours = refined;
        let colour = |x: u8| u32::from(colours[usize::from(x)]);
        let mut square_roots = [0u64; 16];
        for x in 0..order {
            square_roots[usize::from(square(x))] += 1 << (4 * colour(x));
        }
        for x in 0..order {
            let own = u128::from(colour(x) << 4 | colour(square(x)));
            keys[usize::from(x)] = own << 64 | u128::from(!square_roots[usize::from(x)]);
        }
    }
}

/// The one conjugate that stands for all: cycles first, and then each point after its image.
fn normalised(squares: &Squares, order: u8) -> Squares {
    let colours = colours(squares, order, |_| 0);
    let square = |x: u8| squares[usize::from(x)];
    let mut by_colour: Vec<u8> = (0..order).collect();
    by_colour.sort_by_key(|&x| colours[usize::from(x)]);
    let cyclic = (0..order).fold(Set::MAX >> 1 >> (15 - order), |set, _| {
        members(set).fold(0, |image, x| image | single(square(x)))
    });
    let mut sequence: Vec<u8> = Vec::with_capacity(order.into());
    for &start in by_colour.iter().filter(|&&x| cyclic & single(x) != 0) {
        let mut x = start;
        while !sequence.contains(&x) {
            sequence.push(x);
            x = square(x);
        }
    }
    for at in 0..usize::from(order) {
        let image = sequence[at];
        sequence
            .extend(by_colour.iter().filter(|&&x| cyclic & single(x) == 0 && square(x) == image));
    }
    let mut labels = [SINK; 16];
    (0..).zip(&sequence).for_each(|(label, &x)| labels[usize::from(x)] = label);
    std::array::from_fn(|at| sequence.get(at).map_or(SINK, |&x| labels[usize::from(square(x))]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_one_map_from_each_class_with_a_fixed_point() {
        // All maps (OEIS A001372) less those with no fixed point (A001373).
        let expected = [1, 3 - 1, 7 - 2, 19 - 6, 47 - 13, 130 - 40, 343 - 100, 951 - 291];
        for (points, expected) in (1..).zip(expected) {
            assert_eq!(maps(points, &|_| true, &Control::default()).unwrap().len(), expected);
        }
    }
}
