//! Structures with known automorphism groups, and ways to disguise them.

use fastrand::Rng;
use num_bigint::BigUint;
use semicat_core::build::Built;
use semicat_core::canonical::{Canonical, is_isomorphism};
use semicat_core::{CayleyGraph, Control, Description, Element, Kind, Semigroup, Structure, Table};
use semicat_core::{families, names};

pub fn build(description: &Description) -> Structure {
    Built::new(description, &Control::default()).unwrap().into_structure()
}

/// A member of a family, or a listed structure.
pub fn named(text: &str) -> Structure {
    build(&families::parse(text).map(Result::unwrap).or_else(|| names::lookup(text)).unwrap())
}

pub fn rook(a: u32, b: u32) -> bool {
    a / 4 == b / 4 || a % 4 == b % 4
}

pub fn shrikhande(a: u32, b: u32) -> bool {
    let step = ((a / 4 + 4 - b / 4) % 4, (a % 4 + 4 - b % 4) % 4);
    [(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)].contains(&step)
}

pub fn total(order: u32, product: impl Fn(u32, u32) -> u32) -> Structure {
    partial(order, |a, b| Some(product(a, b)))
}

pub fn partial(order: u32, product: impl Fn(u32, u32) -> Option<u32>) -> Structure {
    let table = Table::from_fn(order as usize, product).unwrap();
    Structure::from_table(&table, &Control::default()).unwrap()
}

/// The semigroup that `generators` generate under `product`, with no table.
pub fn by_graph(order: u32, generators: &[u32], product: impl Fn(u32, u32) -> u32) -> Structure {
    let edges = (0..order).flat_map(|x| generators.iter().map(move |&a| (x, a)));
    let right = CayleyGraph::new(generators.len(), edges.map(|(x, a)| product(x, a)).collect());
    let semigroup = Semigroup::from_right_graph(generators.to_vec(), right.unwrap());
    Structure::from_semigroup(semigroup.unwrap())
}

pub fn factorial(n: u32) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

/// The order of GL(d, p).
pub fn general_linear(d: u32, p: u32) -> BigUint {
    (0..d).map(|i| BigUint::from(p.pow(d) - p.pow(i))).product()
}

/// The 3-nilpotent semigroup of a graph (Araújo, Bünau and Mitchell, Theorem 7.1).
pub fn graph(vertices: u32, adjacent: impl Fn(u32, u32) -> bool) -> Structure {
    let edge = |a: u32, b: u32| a < vertices && b < vertices && a != b && adjacent(a, b);
    total(vertices + 2, |a, b| if edge(a, b) { vertices } else { vertices + 1 })
}

/// The Rees matrix semigroup with zero over the cyclic group of order `modulus`.
pub fn rees(
    modulus: u32,
    rows: u32,
    columns: u32,
    entry: impl Fn(u32, u32) -> Option<u32>,
) -> Structure {
    let zero = modulus * rows * columns;
    let split = |x: u32| (x / modulus / columns, x % modulus, x / modulus % columns);
    total(zero + 1, |a, b| {
        let ((i, g, lambda), (j, h, mu)) = (split(a), split(b));
        let p = if a == zero || b == zero { None } else { entry(lambda, j) };
        p.map_or(zero, |p| (i * columns + mu) * modulus + (g + p + h) % modulus)
    })
}

/// The connected groupoid whose groups are cyclic of order `m`.
pub fn groupoid(objects: u32, m: u32) -> Structure {
    partial(objects * objects * m, |a, b| {
        let (from, to) = (a / m / objects, b / m % objects);
        (a / m % objects == b / m / objects).then_some((from * objects + to) * m + (a + b) % m)
    })
}

/// Disjoint groups of order 5, whose other products are a zero.
pub fn copies_of_c5(count: u32) -> Structure {
    let zero = 5 * count;
    total(zero + 1, |a, b| if a / 5 == b / 5 && a != zero { a / 5 * 5 + (a + b) % 5 } else { zero })
}

pub fn permutation(len: usize, rng: &mut Rng) -> Vec<Element> {
    let mut labels: Vec<Element> = (0..len as Element).collect();
    rng.shuffle(&mut labels);
    labels
}

pub fn relabelled(structure: &Structure, rng: &mut Rng) -> Structure {
    let table = structure.to_table().unwrap().relabelled(&permutation(structure.order(), rng));
    Structure::from_table(&table, &Control::default()).unwrap()
}

/// The same semigroup with no table, renumbered, and on generators drawn at random.
pub fn regenerated(structure: &Structure, rng: &mut Rng) -> Structure {
    let (semigroup, n) = (structure.semigroup(), structure.order());
    let labels = permutation(n, rng);
    let mut candidates = permutation(n, rng);
    // Past a few, random elements are mostly redundant, and would make the graph huge.
    candidates.truncate(4);
    candidates.extend(semigroup.generators());
    let (mut generators, mut rows) = (Vec::new(), Vec::new());
    let (mut reached, mut is_reached) = (Vec::new(), vec![false; n]);
    for candidate in candidates {
        if is_reached[candidate as usize] {
            continue;
        }
        generators.push(candidate);
        rows.push(semigroup.row(candidate));
        let newest = &rows[rows.len() - 1];
        let mut pending: Vec<Element> = reached.iter().map(|&x| newest[x as usize]).collect();
        pending.push(candidate);
        while let Some(x) = pending.pop() {
            if !std::mem::replace(&mut is_reached[x as usize], true) {
                reached.push(x);
                pending.extend(rows.iter().map(|row| row[x as usize]));
            }
        }
    }
    let dual = semigroup.dual();
    let mut targets = vec![0; n * generators.len()];
    for (letter, &a) in generators.iter().enumerate() {
        for (x, xa) in dual.row(a).into_iter().enumerate() {
            targets[labels[x] as usize * generators.len() + letter] = labels[xa as usize];
        }
    }
    let right = CayleyGraph::new(generators.len(), targets).unwrap();
    let generators = generators.iter().map(|&a| labels[a as usize]).collect();
    Structure::from_semigroup(Semigroup::from_right_graph(generators, right).unwrap())
}

pub fn canonical(structure: &Structure) -> Canonical {
    Canonical::of(structure, &Control::default()).unwrap()
}

/// Checks all that a canonical form promises, and returns the form.
pub fn check(name: &str, structure: &Structure) -> Canonical {
    let mut rng = Rng::with_seed(structure.order() as u64);
    let found = canonical(structure);
    let image = found.form().to_structure(&Control::default()).unwrap();
    assert!(is_isomorphism(structure, &image, found.labelling()), "{name}: labelling");
    for automorphism in found.automorphisms().iter().take(8) {
        assert!(is_isomorphism(structure, structure, automorphism), "{name}: automorphism");
    }
    let mut disguises = vec![image];
    if structure.order() <= 1200 {
        disguises.push(relabelled(structure, &mut rng));
    }
    if structure.kind() == Kind::Semigroup {
        disguises.push(regenerated(structure, &mut rng));
    }
    for disguise in disguises {
        let other = canonical(&disguise);
        assert!(other.form() == found.form(), "{name}: form");
        assert_eq!((other.id(), other.aut_order()), (found.id(), found.aut_order()), "{name}");
    }
    found
}

pub fn check_order(name: &str, structure: &Structure, aut_order: impl Into<BigUint>) {
    assert_eq!(*check(name, structure).aut_order(), aut_order.into(), "{name}");
}
