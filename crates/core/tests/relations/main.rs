//! Ideals, subsemigroups, division and varieties, against brute force and GAP.

mod division;
mod subsets;

use std::ops::ControlFlow;

use semicat_core::build::Built;
use semicat_core::description::Generators;
use semicat_core::{Control, Description, Element, Kind, Structure, families, names};
use semicat_search::{Found, Plan, Problem};

/// One of each isomorphism class, up to an order. Semigroupoids include the semigroups.
fn all_up_to(kind: Kind, largest: usize) -> Vec<Structure> {
    let (control, mut tables) = (Control::default(), Vec::new());
    for order in 1..=largest {
        let plan = Plan::new(&Problem::new(kind, order), &control).unwrap();
        for unit in 0..plan.units() {
            let mut keep = |found: &Found| {
                tables.extend([found.table()].into_iter().chain(found.dual()));
                ControlFlow::Continue(())
            };
            assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
        }
    }
    tables.into_iter().map(|table| Structure::from_small(table).unwrap()).collect()
}

fn built(description: &Description) -> Structure {
    Built::new(description, &Control::default()).unwrap().into_structure()
}

fn named(name: &str) -> Structure {
    built(&families::parse(name).map(Result::unwrap).or_else(|| names::lookup(name)).unwrap())
}

/// Semigroups of partial maps with orders in a range. Many generators are injective, so that groups
/// turn up in D-classes of many shapes.
fn random(count: usize, orders: std::ops::RangeInclusive<usize>) -> Vec<Structure> {
    let mut random = fastrand::Rng::with_seed(19);
    let control = Control::default().with_max_elements(*orders.end() + 1);
    let attempts = std::iter::repeat_with(|| {
        let (degree, letters) = (random.u32(3..=6), random.usize(2..=4));
        let map = |_| {
            let mut images: Vec<Option<u32>> = (0..degree).map(Some).collect();
            random.shuffle(&mut images);
            for _ in 0..random.u32(0..degree) {
                let image = random.bool().then(|| random.u32(..degree));
                images[random.usize(..degree as usize)] = image;
            }
            images
        };
        let generators = Generators::PartialTransformations((0..letters).map(map).collect());
        Built::new(&Description::Generated { generators, monoid: false }, &control).ok()
    });
    let structures = attempts.flatten().map(Built::into_structure);
    structures.filter(|it| orders.contains(&it.order())).take(count).collect()
}

/// The non-empty subsets that pass a test, by size and then in dictionary order.
fn subsets_with(whole: &Structure, test: impl Fn(&[Element]) -> bool) -> Vec<Vec<Element>> {
    let members = |bits: u32| whole.elements().filter(|x| bits >> x & 1 == 1).collect();
    let mut sets: Vec<Vec<Element>> = (1..1 << whole.order()).map(members).collect();
    sets.retain(|set| test(set));
    sets.sort_by_key(|set| (set.len(), set.clone()));
    sets
}

fn closed_subsets(whole: &Structure) -> Vec<Vec<Element>> {
    subsets_with(whole, |set| {
        let stays = |x, y| whole.product(x, y).is_none_or(|xy| set.contains(&xy));
        set.iter().all(|&x| set.iter().all(|&y| stays(x, y)))
    })
}
