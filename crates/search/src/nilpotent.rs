//! The number of 3-nilpotent semigroups, by Burnside's lemma.
//!
//! Such a semigroup is a zero, a set B of k ≥ 1 other products, a set A of a ≥ 1 generators, and any
//! map from A × A to B ∪ {0} that takes every value in B (Distler and Mitchell, *The number of
//! nilpotent semigroups of degree 3*, arXiv 1201.3529). Its class is an orbit of Sym(A) × Sym(B).
//!
//! A pair (π, σ) fixes a map exactly when each cycle of π on the cells, of length ℓ, goes to a point
//! that σ^ℓ fixes. The orbits of maps that miss a value are those of all maps with k − 1 values, so
//! a subtraction leaves the maps onto B. Letting π transpose the cells as well counts the self-dual
//! classes. The cost is one term for each pair of partitions of a and k.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_core::{Control, Kind, Result, SmallTable};

use crate::{Counts, Problem, partitions};

/// The 3-nilpotent semigroups of one order and rank that are commutative, or those that are not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stratum {
    /// How many there are.
    pub counts: Counts,
    /// One of them.
    pub example: SmallTable,
}

impl Stratum {
    /// Whether all members of any one stratum agree on this invariant. Only those that are known to
    /// are listed, so a new one is searched for and never counted by the formula.
    pub fn fixes(invariant: Invariant) -> bool {
        use Invariant::*;
        #[rustfmt::skip]
        const FIXED: &[Invariant] = &[
            Order, Idempotents, RClasses, LClasses, HClasses, DClasses, RegularDClasses,
            MinimalIdealOrder, MinimalIdealRows, MinimalIdealColumns, MaxSubgroupOrder, Rank,
            LeftIdentities, RightIdentities, NilpotencyDegree, MinObjects, MaxObjects,
            MinimalIdealGroup, Commutative, Monoid, Group, Band, Semilattice, Regular, Inverse,
            CompletelyRegular, Clifford, Orthodox, Simple, ZeroSimple, HasZero, Nilpotent,
            ThreeNilpotent, Aperiodic, RTrivial, LTrivial, JTrivial, BlockGroup, Ds, Da,
            IdempotentGenerated, Monogenic, Category, Groupoid, Connected,
        ];
        FIXED.contains(&invariant)
    }

    /// The invariants of every member. Those that a stratum does not [fix](Self::fixes) are unknown.
    pub fn invariants(&self) -> Invariants {
        let all = Invariants::of_small(&self.example, 1, true);
        let fixed = |key| if Stratum::fixes(key) { all.get(key) } else { Value::Unknown };
        Invariants::from_values(Kind::Semigroup, fixed)
    }
}

/// How a permutation of the generators moves the cells.
#[derive(Clone, Copy)]
enum Action {
    Plain,
    Transposing,
    /// On unordered pairs.
    Commutative,
}

/// Counts the 3-nilpotent semigroups of an order from 1 to [`SmallTable::MAX_ORDER`].
pub fn strata(order: usize, control: &Control) -> Result<Vec<Stratum>> {
    Problem::new(Kind::Semigroup, order).validate()?;
    let mut strata = Vec::new();
    for products in 1..order - 1 {
        let generators = order - 1 - products;
        let onto = |action| -> Result<BigUint> {
            Ok(orbits(generators, products, action, control)?
                - orbits(generators, products - 1, action, control)?)
        };
        let labelled =
            |cells| factorial(order) / factorial(generators) * partitions_of_cells(cells, products);
        let (classes, commutative) = (onto(Action::Plain)?, onto(Action::Commutative)?);
        let symmetric_tables = labelled(generators * (generators + 1) / 2);
        let others = Counts {
            equivalence: (&classes + onto(Action::Transposing)?) / 2u8 - &commutative,
            isomorphism: classes - &commutative,
            labelled: labelled(generators * generators) - &symmetric_tables,
        };
        let commutative = Counts {
            isomorphism: commutative.clone(),
            equivalence: commutative,
            labelled: symmetric_tables,
        };
        for (counts, is_commutative) in [(commutative, true), (others, false)] {
            let example = example(generators as u8, products as u8, is_commutative);
            let is_inhabited = counts.isomorphism != BigUint::ZERO;
            strata.extend(
                example.filter(|_| is_inhabited).map(|example| Stratum { counts, example }),
            );
        }
    }
    Ok(strata)
}

/// The generators, then the products, each in one cell or pair of cells, then zero.
fn example(generators: u8, products: u8, commutative: bool) -> Option<SmallTable> {
    let zero = generators + products;
    SmallTable::from_fn(usize::from(zero) + 1, |a, b| {
        let (low, high) = (a.min(b), a.max(b));
        if high >= generators {
            return zero;
        }
        let place = match commutative {
            true => high * (high + 1) / 2 + low,
            // Starting off the diagonal gives the first product to ab and not to ba.
            false => (a * generators + b).checked_sub(1).unwrap_or(generators * generators - 1),
        };
        generators + place.min(products)
    })
}

fn factorial(n: usize) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

/// The ways to sort cells into those that hold zero and `blocks` unnamed non-empty blocks: the
/// Stirling number S(cells + 1, blocks + 1).
fn partitions_of_cells(cells: usize, blocks: usize) -> BigUint {
    let mut ways = vec![BigUint::ZERO; blocks + 1];
    ways[0] = 1u8.into();
    for _ in 0..cells {
        for used in (1..=blocks).rev() {
            ways[used] = &ways[used] * (used + 1) + &ways[used - 1];
        }
    }
    ways.swap_remove(blocks)
}

/// The number of permutations with these cycle lengths, equal lengths being adjacent.
fn class_size(cycles: &[usize]) -> BigUint {
    let centraliser: BigUint = (cycles.chunk_by(|a, b| a == b))
        .map(|equal| BigUint::from(equal[0]).pow(equal.len() as u32) * factorial(equal.len()))
        .product();
    factorial(cycles.iter().sum()) / centraliser
}

/// The mean number of maps from the cells to B ∪ {0} that a pair of permutations fixes.
fn orbits(
    generators: usize,
    products: usize,
    action: Action,
    control: &Control,
) -> Result<BigUint> {
    let on_products: Vec<_> =
        partitions::of(products).into_iter().map(|cycles| (class_size(&cycles), cycles)).collect();
    let mut fixed_maps = BigUint::ZERO;
    for cycles in partitions::of(generators) {
        control.check()?;
        let on_cells = cell_cycles(&partitions::permutation(&cycles), action);
        let fixed_with = |(size, sigma): &(BigUint, Vec<usize>)| {
            on_cells.iter().fold(size.clone(), |maps, (length, &count)| {
                let fixed_points: usize = sigma.iter().filter(|&cycle| length % cycle == 0).sum();
                maps * BigUint::from(1 + fixed_points).pow(count)
            })
        };
        fixed_maps += class_size(&cycles) * on_products.iter().map(fixed_with).sum::<BigUint>();
    }
    Ok(fixed_maps / (factorial(generators) * factorial(products)))
}

/// How many cycles of each length a permutation has on the cells.
fn cell_cycles(images: &[usize], action: Action) -> BTreeMap<usize, u32> {
    let n = images.len();
    let mut seen = vec![false; n * n];
    let mut cycles = BTreeMap::new();
    for (mut x, mut y) in (0..n).flat_map(|x| (0..n).map(move |y| (x, y))) {
        let mut length = 0;
        while !std::mem::replace(&mut seen[x * n + y], true) {
            length += 1;
            if let Action::Commutative = action {
                seen[y * n + x] = true;
            }
            (x, y) = match action {
                Action::Transposing => (images[y], images[x]),
                Action::Plain | Action::Commutative => (images[x], images[y]),
            };
        }
        if length > 0 {
            *cycles.entry(length).or_default() += 1;
        }
    }
    cycles
}
