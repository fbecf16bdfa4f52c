//! Green's relations and every invariant, against their definitions.

mod samples;

use std::collections::BTreeSet;
use std::time::Duration;

use samples::{family, patient, random_structure};
use semicat_core::build::Built;
use semicat_core::canonical::Canonical;
use semicat_core::green::Green;
use semicat_core::invariants::{Invariant, Invariants, Value, smallest_generating_set};
use semicat_core::semigroupoid::Types;
use semicat_core::{Control, Description, Element, Kind, Structure, Table};

type Set = BTreeSet<Element>;

fn invariants(structure: &Structure) -> Invariants {
    Invariants::of(structure, &1u8.into(), false, &patient()).unwrap()
}

/// A structure with its principal ideals written out.
struct Plain {
    table: Table,
    all: Set,
    right: Vec<Set>,
    left: Vec<Set>,
    ideals: Vec<Set>,
}

impl Plain {
    fn new(structure: &Structure) -> Plain {
        let (table, all): (Table, Set) =
            (structure.to_table().unwrap(), structure.elements().collect());
        let multiples = |table: &Table, x: Element| {
            all.iter().filter_map(|&y| table.get(x, y)).chain([x]).collect::<Set>()
        };
        let right: Vec<Set> = all.iter().map(|&x| multiples(&table, x)).collect();
        let dual = table.transposed();
        let left: Vec<Set> = all.iter().map(|&x| multiples(&dual, x)).collect();
        let ideal = |left: &Set| left.iter().flat_map(|&y| right[y as usize].clone()).collect();
        Plain { ideals: left.iter().map(ideal).collect(), table, all, right, left }
    }

    fn such(&self, test: impl Fn(Element) -> bool) -> Set {
        self.all.iter().copied().filter(|&x| test(x)).collect()
    }

    fn products(&self, first: &Set, second: &Set) -> Set {
        first
            .iter()
            .flat_map(|&x| second.iter().filter_map(move |&y| self.table.get(x, y)))
            .collect()
    }

    fn closure(&self, generators: &Set) -> Set {
        let (mut all, mut new) = (generators.clone(), generators.clone());
        while !new.is_empty() {
            new = &self.products(&new, generators) - &all;
            all.extend(&new);
        }
        all
    }

    fn class(&self, ideals: &[Set], x: Element) -> Set {
        self.such(|y| ideals[x as usize] == ideals[y as usize])
    }

    fn h_class(&self, x: Element) -> Set {
        &self.class(&self.right, x) & &self.class(&self.left, x)
    }

    fn extends(&self, given: &Set, among: &[Element], more: usize) -> bool {
        match more {
            0 => self.closure(given) == self.all,
            _ => (0..among.len())
                .any(|at| self.extends(&(given | &[among[at]].into()), &among[at + 1..], more - 1)),
        }
    }

    /// `None` where trying every subset would take too long.
    fn rank(&self) -> Option<usize> {
        let needed = self.such(|x| !self.closure(&self.such(|y| y != x)).contains(&x));
        let others = Vec::from_iter(&self.all - &needed);
        let sizes = (0..=others.len()).take_while(|&more| others.len().pow(more as u32) < 30_000);
        sizes
            .into_iter()
            .find(|&more| self.extends(&needed, &others, more))
            .map(|more| needed.len() + more)
    }

    fn value(&self, invariant: Invariant, types: &Types) -> Option<Value> {
        use Invariant::*;
        let (all, times) = (&self.all, |x: Element, y: Element| self.table.get(x, y));
        let number = |count: usize| Value::Number(count.into());
        let every = |test: &dyn Fn(Element) -> bool| Value::Bool(all.iter().all(|&x| test(x)));
        let distinct = |among: &Set, ideals: &[Set]| {
            among.iter().map(|&x| &ideals[x as usize]).collect::<BTreeSet<_>>().len()
        };
        let idempotents = self.such(|x| times(x, x) == Some(x));
        let regular =
            self.such(|x| all.iter().any(|&y| times(x, y).and_then(|xy| times(xy, x)) == Some(x)));
        let commute =
            |set: &Set| set.iter().all(|&x| set.iter().all(|&y| times(x, y) == times(y, x)));
        let in_group = |x: Element| !self.h_class(x).is_disjoint(&idempotents);
        let kernel = self.ideals.iter().min_by_key(|ideal| ideal.len()).unwrap();
        let keeps =
            |x: Element, product: Option<Element>| product.is_none_or(|product| product == x);
        let left_identities =
            &self.such(|e| all.iter().all(|&x| keeps(x, times(e, x)))) & &idempotents;
        let right_identities =
            &self.such(|e| all.iter().all(|&x| keeps(x, times(x, e)))) & &idempotents;
        let identities = &left_identities & &right_identities;
        let has_identities = |x: Element| {
            identities.iter().any(|&e| times(e, x).is_some())
                && identities.iter().any(|&e| times(x, e).is_some())
        };
        let is_identity = |x: Option<Element>| x.is_some_and(|x| identities.contains(&x));
        let is_unit =
            |x: Element| all.iter().any(|&y| is_identity(times(x, y)) && is_identity(times(y, x)));
        let degree = || {
            let powers =
                std::iter::successors(Some(all.clone()), |power| Some(self.products(power, all)));
            powers.take(all.len()).position(|power| power.len() == 1).map(|at| at + 1)
        };
        Some(match invariant {
            Order => number(all.len()),
            Idempotents => number(idempotents.len()),
            RClasses => number(distinct(all, &self.right)),
            LClasses => number(distinct(all, &self.left)),
            HClasses => number(all.iter().map(|&x| self.h_class(x)).collect::<BTreeSet<_>>().len()),
            DClasses => number(distinct(all, &self.ideals)),
            RegularDClasses => number(distinct(&regular, &self.ideals)),
            MinimalIdealOrder => number(kernel.len()),
            MinimalIdealRows => number(distinct(kernel, &self.right)),
            MinimalIdealColumns => number(distinct(kernel, &self.left)),
            MaxSubgroupOrder => {
                number(idempotents.iter().map(|&e| self.h_class(e).len()).max().unwrap_or(0))
            }
            Rank => number(self.rank()?),
            LeftIdentities => number(left_identities.len()),
            RightIdentities => number(right_identities.len()),
            NilpotencyDegree => degree().map_or(Value::Unknown, number),
            MinObjects => number(types.coarsest().objects()),
            MaxObjects => number(types.objects()),
            AutOrder => number(1),
            MinimalIdealGroup => {
                let group = Vec::from_iter(self.h_class(*kernel.first()?));
                let product = |a: Element, b: Element| {
                    group
                        .binary_search(&times(group[a as usize], group[b as usize])?)
                        .ok()
                        .map(|ab| ab as Element)
                };
                let group = Structure::from_table(
                    &Table::from_fn(group.len(), product).unwrap(),
                    &patient(),
                )
                .unwrap();
                Value::Id(Canonical::of(&group, &patient()).unwrap().id())
            }
            Commutative => Value::Bool(commute(all)),
            Monoid | Category => every(&has_identities),
            Group | Groupoid => every(&is_unit),
            Band => Value::Bool(idempotents == *all),
            Semilattice => Value::Bool(idempotents == *all && commute(all)),
            Regular => Value::Bool(regular == *all),
            Inverse => Value::Bool(regular == *all && commute(&idempotents)),
            CompletelyRegular => every(&in_group),
            Clifford => every(&|x| {
                regular.contains(&x) && idempotents.iter().all(|&e| times(e, x) == times(x, e))
            }),
            Orthodox => Value::Bool(regular == *all && self.closure(&idempotents) == idempotents),
            Simple => Value::Bool(kernel == all),
            ZeroSimple => Value::Bool(
                kernel.len() == 1
                    && self.products(all, all).len() > 1
                    && self.ideals.iter().all(|ideal| ideal == all || ideal == kernel),
            ),
            HasZero => Value::Bool(kernel.len() == 1),
            Nilpotent => Value::Bool(degree().is_some()),
            ThreeNilpotent => Value::Bool(degree() == Some(3)),
            Aperiodic => every(&|x| self.h_class(x).len() == 1),
            RTrivial => every(&|x| self.class(&self.right, x).len() == 1),
            LTrivial => every(&|x| self.class(&self.left, x).len() == 1),
            JTrivial => every(&|x| self.class(&self.ideals, x).len() == 1),
            BlockGroup => Value::Bool(
                [&self.right, &self.left]
                    .iter()
                    .all(|ideals| distinct(&idempotents, ideals) == idempotents.len()),
            ),
            Ds => every(&|x| {
                !regular.contains(&x)
                    || self.closure(&self.class(&self.ideals, x)) == self.class(&self.ideals, x)
            }),
            Da => Value::Bool(regular == idempotents),
            IdempotentGenerated => Value::Bool(self.closure(&idempotents) == *all),
            Monogenic => Value::Bool(all.iter().any(|&x| self.closure(&[x].into()) == *all)),
            SelfDual => Value::Bool(false),
            Connected => Value::Bool(types.is_connected()),
            _ => panic!("{invariant} has no definition here"),
        })
    }
}

fn check_green(structure: &Structure, plain: &Plain) {
    let green = Green::new(structure.semigroup());
    let order = green.d_order(structure.semigroup());
    for x in structure.elements() {
        let d = green.d_class(x);
        assert_eq!(
            plain.such(|y| green.r_class(y) == green.r_class(x)),
            plain.class(&plain.right, x)
        );
        assert_eq!(
            plain.such(|y| green.l_class(y) == green.l_class(x)),
            plain.class(&plain.left, x)
        );
        assert_eq!(Set::from_iter(green.members(d).iter().copied()), plain.class(&plain.ideals, x));
        assert_eq!(green.h_members(x), Vec::from_iter(plain.h_class(x)));
        assert_eq!(green.is_idempotent(x), structure.product(x, x) == Some(x));
        let ideal = order.ideal(d);
        assert_eq!(plain.such(|y| ideal[green.d_class(y) as usize]), plain.ideals[x as usize]);
        let is_below =
            |upper: u32, lower: u32| upper != lower && order.ideal(upper)[lower as usize];
        let below: Vec<u32> =
            order.top_down().iter().copied().filter(|&lower| is_below(d, lower)).collect();
        let is_cover = |&&lower: &&u32| !below.iter().any(|&between| is_below(between, lower));
        assert!(order.covers(d).iter().eq(below.iter().filter(is_cover)));
    }
}

/// Returns whether the rank was among those compared.
fn check(structure: &Structure) -> bool {
    let (plain, found, types) =
        (Plain::new(structure), invariants(structure), Types::finest(structure));
    check_green(structure, &plain);
    let mut compared = 0;
    for invariant in Invariant::ALL {
        let applies = structure.kind() == Kind::Semigroup || invariant.applies_to_semigroupoids();
        if let Some(expected) =
            if applies { plain.value(invariant, &types) } else { Some(Value::Unknown) }
        {
            assert_eq!(found.get(invariant), expected, "{invariant} of {:?}", plain.table);
            compared += 1;
        }
    }
    let generators = smallest_generating_set(structure, &patient()).unwrap().unwrap();
    assert_eq!(found.number(Invariant::Rank), Some(generators.len() as u64));
    assert_eq!(plain.closure(&generators.into_iter().collect()), plain.all);
    assert_eq!(Invariants::from_values(found.kind(), |invariant| found.get(invariant)), found);
    assert_eq!(invariants(&structure.dual()), found.dual());
    // A table brings generators of its own.
    assert_eq!(invariants(&Structure::from_table(&plain.table, &patient()).unwrap()), found);
    compared == Invariant::ALL.len()
}

fn check_random_structures(trials: usize) {
    let mut random = fastrand::Rng::with_seed(5);
    let structures = std::iter::repeat_with(|| random_structure(&mut random)).flatten();
    let mut small = 0..;
    let mixed =
        structures.filter(|structure| structure.order() > 15 || small.next().unwrap() % 4 == 0);
    assert!(mixed.take(trials).filter(check).count() > trials * 3 / 4);
}

#[test]
fn random_structures_meet_the_definitions() {
    check_random_structures(250);
}

#[test]
#[ignore = "slow"]
fn many_random_structures_meet_the_definitions() {
    check_random_structures(4000);
}

#[test]
fn structures_with_rare_properties_meet_the_definitions() {
    let names = "C(1) C(4) C(18) Product(C(2),C(2)) Product(C(4),C(5)) Product(C(2),C(10)) Dihedral(9) S(4) \
        Monogenic(9,9) Monogenic(17,1) Null(20) LeftZero(17) Chain(16) RectangularBand(3,4) Brandt(4) I(3) \
        Sing(3) Zmod(24) Product(Monogenic(3,1),Null(6)) Product(S(3),RectangularBand(2,2)) \
        Product(S(3),Chain(3)) AdjoinZero(S(4)) AdjoinOne(S(4)) Product(Brandt(2),RectangularBand(2,2)) \
        Product(Brandt(2),C(4)) M(2,2) GroupRing(C(4),2) Jones(4) Product(Monogenic(3,1),Monogenic(7,1))";
    names.split_whitespace().for_each(|name| _ = check(&family(name)));
    for degrees in [[1, 1], [2, 2], [1, 3]] {
        let full = Description::Full {
            degrees: degrees.to_vec(),
            arrows: vec![(0, 0), (0, 1), (1, 0), (1, 1)],
        };
        check(Built::new(&full, &patient()).unwrap().structure());
    }
    // The groupoid of all pairs of four objects.
    let pairs = Table::from_fn(16, |a, b| (a % 4 == b / 4).then_some(a / 4 * 4 + b % 4)).unwrap();
    check(&Structure::from_table(&pairs, &patient()).unwrap());
}

#[test]
fn published_ranks_are_found_from_tables() {
    // Gomes and Howie (1987, 1992), Fernandes (2001), East (2011) and Burnside's basis theorem.
    let ranks = [
        ("T(4)", 3),
        ("PT(4)", 4),
        ("I(4)", 3),
        ("S(6)", 2),
        ("A(6)", 2),
        ("Sing(4)", 6),
        ("O(6)", 7),
        ("POI(5)", 6),
        ("POPI(5)", 2),
        ("Brandt(12)", 12),
        ("Partition(3)", 4),
        ("RectangularBand(9,20)", 20),
        ("FreeSemilattice(8)", 8),
        ("Null(300)", 299),
        ("Product(Product(Dihedral(4),Dihedral(4)),Product(C(4),C(6)))", 6),
        ("Product(Product(C(3),C(9)),Product(C(6),C(2)))", 3),
    ];
    for (name, rank) in ranks {
        let given = family(name);
        let table = Structure::from_table(&given.to_table().unwrap(), &patient()).unwrap();
        for structure in [given, table] {
            assert_eq!(invariants(&structure).number(Invariant::Rank), Some(rank), "{name}");
        }
    }
}

#[test]
fn a_rank_that_is_not_proved_in_time_is_unknown() {
    let no_time = Control::default().with_budget(Duration::ZERO);
    let table = family("Product(Product(S(3),S(3)),Product(Dihedral(3),C(3)))").to_table().unwrap();
    let structure = Structure::from_table(&table, &no_time).unwrap();
    let found = Invariants::of(&structure, &1u8.into(), true, &no_time).unwrap();
    assert_eq!(
        (found.get(Invariant::Rank), found.flag(Invariant::Monogenic)),
        (Value::Unknown, Some(false))
    );
}

#[test]
fn large_families_have_their_known_classes() {
    // R-, L- and D-classes and idempotents: Bell numbers, subsets, ranks and Fibonacci numbers.
    let counts = [
        ("T(6)", [203, 63, 6, 1057]),
        ("I(6)", [64, 64, 7, 64]),
        ("O(9)", [256, 511, 9, 2584]),
        ("POPI(8)", [256, 256, 9, 256]),
        ("Catalan(10)", [16_796, 16_796, 16_796, 512]),
        ("S(8)", [1, 1, 1, 1]),
    ];
    for (name, expected) in counts {
        let green = Green::new(family(name).semigroup());
        let found =
            [green.r_count(), green.l_count(), green.d_classes().len(), green.idempotents().len()];
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn a_brandt_semigroup_needs_a_generator_for_each_cycle_of_its_group() {
    // Garba (1994): n + rank(G) − 1 for the class over G.
    for (group, rank) in [("C(6)", 5), ("S(3)", 6), ("Product(C(2),C(2))", 6)] {
        let structure = family(&format!("Product(Brandt(5),{group})"));
        assert_eq!(invariants(&structure).number(Invariant::Rank), Some(rank), "{group}");
    }
}
