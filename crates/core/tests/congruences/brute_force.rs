//! Everything from the table and the definitions alone.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use semicat_core::congruences::{self, Congruence, Side};
use semicat_core::fields::{FieldValue, FurtherField};
use semicat_core::subsemigroups::Subsemigroup;
use semicat_core::{Control, Element, Kind, Structure};
use semicat_search::{Found, Plan, Problem};

use crate::{SIDES, family};

/// A class for each element, numbered as they first occur.
type Partition = Vec<u32>;

fn of_order(kind: Kind, order: usize) -> Vec<Structure> {
    let (control, mut tables) = (Control::default(), Vec::new());
    let plan = Plan::new(&Problem::new(kind, order), &control).unwrap();
    for unit in 0..plan.units() {
        let mut keep = |found: &Found| {
            tables.push(found.table());
            ControlFlow::Continue(())
        };
        assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
    }
    tables.into_iter().map(|table| Structure::from_small(table).unwrap()).collect()
}

fn index(partition: &[u32]) -> usize {
    partition.iter().max().map_or(0, |&last| last as usize + 1)
}

fn relates(partition: &[u32], [x, y]: [Element; 2]) -> bool {
    partition[x as usize] == partition[y as usize]
}

fn pairs(order: usize) -> impl Iterator<Item = [Element; 2]> {
    (0..order as Element).flat_map(|y| (0..y).map(move |x| [x, y]))
}

fn is_inside(finer: &[u32], coarser: &[u32]) -> bool {
    pairs(finer.len()).all(|pair| !relates(finer, pair) || relates(coarser, pair))
}

/// Every partition that multiplication keeps. A partial one is dropped once it is seen to fail.
fn by_definition(s: &Structure, side: Side) -> Vec<Partition> {
    let mut implied = Vec::new();
    for [x, y] in pairs(s.order()) {
        let right = s.elements().map(|z| [s.product(x, z), s.product(y, z)]);
        let left = s.elements().map(|z| [s.product(z, x), s.product(z, y)]);
        let products =
            right.filter(|_| side != Side::Left).chain(left.filter(|_| side != Side::Right));
        implied.push(([x, y], products.collect::<BTreeSet<_>>()));
    }
    let may_hold = |labels: &Partition| {
        let known = &implied[..labels.len() * (labels.len() - 1) / 2];
        let mut products = known.iter().filter(|it| relates(labels, it.0)).flat_map(|it| &it.1);
        products.all(|products| match *products {
            [Some(u), Some(v)] => u.max(v) as usize >= labels.len() || relates(labels, [u, v]),
            [u, v] => u == v,
        })
    };
    let mut all: Vec<Partition> = vec![Vec::new()];
    for _ in s.elements() {
        let longer = |labels: Partition| {
            (0..=index(&labels) as u32).map(move |c| [&labels[..], &[c]].concat())
        };
        all = all.into_iter().flat_map(longer).filter(may_hold).collect();
    }
    all.sort_by_key(|labels| (std::cmp::Reverse(index(labels)), labels.clone()));
    all
}

fn partitions(congruences: &[Congruence]) -> Vec<Partition> {
    congruences.iter().map(|it| it.class_of().to_vec()).collect()
}

fn field(name: &str, s: &Structure) -> FieldValue {
    let (field, control) = (FurtherField::from_name(name).unwrap(), Control::default());
    let value = field.generally(s, &control).unwrap();
    assert!(s.order() > 15 || field.of(s, &control).unwrap() == value, "{name} of {s:?}");
    value
}

fn check_lists(s: &Structure, side: Side, expected: &[Partition]) {
    let control = Control::default();
    let all = congruences::all(s, side, None, &control).unwrap();
    assert_eq!(partitions(&all), expected, "{side:?} of {s:?}");
    let name = ["congruences", "left_congruences", "right_congruences"][side as usize];
    assert_eq!(field(name, s), FieldValue::Number(expected.len() as u64), "{side:?} of {s:?}");
    for most in [1, 2, 3, s.order() / 2, s.order() - 1] {
        let few = &all[all.partition_point(|it| it.index() > most)..];
        assert_eq!(congruences::all(s, side, Some(most), &control).unwrap(), few);
        assert_eq!(congruences::count(s, side, Some(most), &control).unwrap(), few.len().into());
    }

    let top = expected.len() - 1;
    let below: Vec<BTreeSet<usize>> = (0..=top)
        .map(|j| (0..j).filter(|&i| is_inside(&expected[i], &expected[j])).collect())
        .collect();
    let is_cover = |i, j: usize| !below[j].iter().any(|&k| below[k].contains(&i));
    let covers: Vec<Vec<usize>> =
        (0..=top).map(|j| below[j].iter().copied().filter(|&i| is_cover(i, j)).collect()).collect();
    assert_eq!(congruences::covers(&all, &control).unwrap(), covers);
    let at = |places: Vec<usize>| places.into_iter().map(|i| all[i].clone()).collect::<Vec<_>>();
    let atoms = at((0..=top).filter(|&j| covers[j] == [0]).collect());
    assert_eq!(congruences::minimal(s, side, &control).unwrap(), atoms, "{side:?} of {s:?}");
    assert_eq!(congruences::maximal(s, side, &control).unwrap(), at(covers[top].clone()));
    assert_eq!(Congruence::greatest(s, side, &control).unwrap(), all[top]);

    let mut principal = BTreeSet::new();
    for pair in pairs(s.order()) {
        let least = expected.iter().position(|it| relates(it, pair));
        let found = Congruence::generated_by(s, side, &[pair], &control).ok();
        assert_eq!(found.as_ref(), least.map(|i| &all[i]));
        principal.extend(least);
    }
    assert_eq!(congruences::principal(s, side, &control).unwrap(), at(Vec::from_iter(principal)));

    let mut random = fastrand::Rng::with_seed(top as u64);
    let [i, j] = [(); 2].map(|()| random.usize(..=top));
    let under = |k: usize, l: usize| k == l || below[l].contains(&k);
    let join = (0..=top).find(|&k| under(i, k) && under(j, k)).unwrap();
    let meet = (0..=top).rfind(|&k| under(k, i) && under(k, j)).unwrap();
    assert_eq!(
        [all[i].join(&all[j]).unwrap(), all[i].meet(&all[j]).unwrap()],
        *at(vec![join, meet])
    );
    assert_eq!(all[i].is_inside(&all[j]), under(i, j));
    let generators = all[i].generating_pairs(s, &control).unwrap();
    assert_eq!(Congruence::generated_by(s, side, &generators, &control).unwrap(), all[i]);
    let subset: Vec<Element> = s.elements().filter(|_| random.bool()).collect();
    let split: Partition = s.elements().map(|x| subset.contains(&x).into()).collect();
    let syntactic = expected.iter().rposition(|it| is_inside(it, &split)).unwrap();
    assert_eq!(Congruence::syntactic(s, side, &subset, &control).unwrap(), all[syntactic]);

    if side == Side::TwoSided {
        let quotient = all[i].quotient(s, &control).unwrap();
        let image = |x: Element| expected[i][x as usize];
        for (x, y) in s.elements().flat_map(|x| s.elements().map(move |y| (x, y))) {
            assert_eq!(quotient.product(image(x), image(y)), s.product(x, y).map(image));
        }
        let checked = Structure::from_table(&quotient.to_table().unwrap(), &control).unwrap();
        assert_eq!(checked.kind(), s.kind());
        if s.kind() == Kind::Semigroup {
            assert_eq!(field("congruence_free", s), FieldValue::Bool(top <= 1));
            assert_eq!(field("subdirectly_irreducible", s), FieldValue::Bool(atoms.len() == 1));
            let h: Partition = s.elements().map(|x| s.semigroup().green().h_class(x)).collect();
            let is_fundamental = !expected[1..].iter().any(|it| is_inside(it, &h));
            assert_eq!(field("fundamental", s), FieldValue::Bool(is_fundamental));
            check_decompositions(s, expected, &covers);
        }
    }
}

fn check_decompositions(s: &Structure, expected: &[Partition], covers: &[Vec<usize>]) {
    let (control, n) = (Control::default(), s.order());
    let times = |x, y| s.product(x, y).unwrap();
    let least = |holds: &dyn Fn(&Partition, Element, Element) -> bool| {
        let everywhere =
            |it: &&Partition| s.elements().all(|x| s.elements().all(|y| holds(it, x, y)));
        expected.iter().find(everywhere).unwrap()
    };
    let group = least(&|it, x, y| {
        s.elements().any(|z| relates(it, [times(x, z), y]))
            && s.elements().any(|z| relates(it, [times(z, x), y]))
    });
    assert_eq!(Congruence::least_group(s, &control).unwrap().class_of(), group);
    let semilattice =
        least(&|it, x, y| relates(it, [times(x, x), x]) && relates(it, [times(x, y), times(y, x)]));
    let (found, components) = congruences::semilattice_components(s, &control).unwrap();
    assert_eq!(found.class_of(), semilattice);
    for component in &components {
        let members = &component.elements;
        let reaches = |x, y| {
            let power = s.semigroup().omega(x);
            members.iter().any(|&u| members.iter().any(|&v| times(times(u, y), v) == power))
        };
        let is_archimedean = members.iter().all(|&x| members.iter().all(|&y| reaches(x, y)));
        assert_eq!(component.is_archimedean, is_archimedean);
        let is_under = |a: usize, x| {
            let first = components[a].elements[0];
            !relates(semilattice, [first, x]) && relates(semilattice, [times(first, x), first])
        };
        let lower = || (0..components.len()).filter(|&a| is_under(a, members[0]));
        let just_below =
            lower().filter(|&a| !lower().any(|b| is_under(a, components[b].elements[0])));
        assert_eq!(component.covers, just_below.collect::<Vec<_>>());
    }
    let last = n as Element - 1;
    let rees = least(&|it, x, y| {
        [times(x, last), times(last, y), times(times(x, last), y)]
            .iter()
            .all(|&z| relates(it, [z, last]))
    });
    assert_eq!(Congruence::rees(s, Side::TwoSided, &[last], &control).unwrap().class_of(), rees);

    let meet_is = |parts: &[&[u32]], meet: &[u32]| {
        pairs(n).all(|pair| parts.iter().all(|it| relates(it, pair)) == relates(meet, pair))
    };
    let factors = congruences::direct_factors(s, &control).unwrap();
    let factors: Vec<&[u32]> = factors.iter().map(Congruence::class_of).collect();
    assert!(meet_is(&factors, &expected[0]));
    assert_eq!(factors.iter().map(|it| index(it)).product::<usize>(), n);
    for factor in factors {
        let proper = || expected.iter().filter(|it| index(it) > 1);
        let splits =
            |a: &[u32], b: &[u32]| index(a) * index(b) == index(factor) && meet_is(&[a, b], factor);
        assert!(!proper().any(|a| proper().any(|b| splits(a, b))));
    }

    let found = congruences::subdirect_quotients(s, &control).unwrap();
    let has_one_cover = |i: &usize| covers.iter().filter(|lower| lower.contains(i)).count() == 1;
    let irreducible: Vec<_> =
        (0..covers.len()).filter(has_one_cover).map(|i| expected[i].clone()).collect();
    assert_eq!(partitions(&found), irreducible);
    let chosen = congruences::subdirect_factors(s, &control).unwrap();
    assert!(chosen.iter().all(|it| found.contains(it)));
    let chosen: Vec<&[u32]> = chosen.iter().map(Congruence::class_of).collect();
    assert!(meet_is(&chosen, &expected[0]));
    for i in 0..chosen.len() {
        assert!(!meet_is(&[&chosen[..i], &chosen[i + 1..]].concat(), &expected[0]));
    }
}

fn check_order(kind: Kind, order: usize) {
    for s in of_order(kind, order) {
        SIDES.into_iter().for_each(|side| check_lists(&s, side, &by_definition(&s, side)));
    }
}

#[test]
fn all_semigroups_and_semigroupoids_to_order_five() {
    (1..=4).for_each(|order| check_order(Kind::Semigroupoid, order));
    check_order(Kind::Semigroup, 5);
}

#[test]
#[ignore = "slow"]
fn congruences_of_all_semigroupoids_of_orders_five_and_six() {
    (5..=6).for_each(|order| check_order(Kind::Semigroupoid, order));
}

/// Small orders have few large groups, and few J-classes that are both large and irregular.
#[test]
fn random_subsemigroups() {
    let (control, mut random) = (Control::default(), fastrand::Rng::with_seed(1));
    let parents = [
        "T(4)",
        "I(4)",
        "Partition(3)",
        "M(2,3)",
        "Product(S(3),Monogenic(2,1))",
        "Product(S(3),RectangularBand(2,2))",
        "Product(T(3),Null(2))",
    ];
    for parent in parents.map(family) {
        let mut checked = 0;
        while checked < 12 {
            let generators =
                (0..random.usize(2..4)).map(|_| random.u32(parent.elements())).collect();
            let s = Subsemigroup::generated_by(parent.semigroup(), generators, &control).unwrap();
            if !(6..=30).contains(&s.structure.order()) {
                continue;
            }
            for side in SIDES {
                if let Some(expected) = by_joins(&s.structure, side, 120) {
                    check_lists(&s.structure, side, &expected);
                    checked += 1;
                }
            }
        }
    }
}

/// All congruences of a semigroup, by adding one pair at a time, unless they pass `most`.
fn by_joins(s: &Structure, side: Side, most: usize) -> Option<Vec<Partition>> {
    let with = |labels: &Partition, pair: [Element; 2]| {
        let (mut labels, mut pending) = (labels.clone(), vec![pair]);
        while let Some([x, y]) = pending.pop() {
            let [a, b]: [u32; 2] = [labels[x as usize], labels[y as usize]];
            if a != b {
                let (kept, lost) = (a.min(b), a.max(b));
                labels
                    .iter_mut()
                    .for_each(|c| *c = if *c == lost { kept } else { *c - u32::from(*c > lost) });
                for z in s.elements() {
                    pending.extend(
                        (side != Side::Left).then(|| [x, y].map(|x| s.semigroup().product(x, z))),
                    );
                    pending.extend(
                        (side != Side::Right).then(|| [x, y].map(|x| s.semigroup().product(z, x))),
                    );
                }
            }
        }
        labels
    };
    let equality: Partition = s.elements().collect();
    let mut principal: Vec<_> =
        pairs(s.order()).map(|pair| (with(&equality, pair), pair)).collect();
    principal.sort();
    principal.dedup_by(|a, b| a.0 == b.0);
    let mut all = BTreeSet::from([equality]);
    for (_, pair) in principal {
        all.extend(all.iter().map(|labels| with(labels, pair)).collect::<Vec<_>>());
        if all.len() > most {
            return None;
        }
    }
    let mut all = Vec::from_iter(all);
    all.sort_by_key(|labels| std::cmp::Reverse(index(labels)));
    Some(all)
}
