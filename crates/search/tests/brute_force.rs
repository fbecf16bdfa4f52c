//! The search against plain filtering of every labelled table.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use semicat_core::identities::Identity;
use semicat_core::sentences::Sentence;
use semicat_core::{Control, Kind, SmallTable, Structure};
use semicat_search::{PartialTable, Plan, Problem, Tally};

type Rows = [[u8; 16]; 16];

const UNDEFINED: u8 = SmallTable::UNDEFINED;

fn triples(n: u8) -> impl Iterator<Item = [u8; 3]> {
    (0..n).flat_map(move |a| (0..n).flat_map(move |b| (0..n).map(move |c| [a, b, c])))
}

/// Every associative table on these values, by trying each value in each cell.
fn associative_tables(n: u8, values: &[u8]) -> Vec<SmallTable> {
    fn fill(n: u8, values: &[u8], cells: &mut Vec<u8>, all: &mut Vec<SmallTable>) {
        let at = |a: u8, b: u8| match a == UNDEFINED || b == UNDEFINED {
            true => Some(UNDEFINED),
            false => cells.get(usize::from(a * n + b)).copied(),
        };
        let breaks = |[a, b, c]: [u8; 3]| Some(at(at(a, b)?, c)? != at(a, at(b, c)?)?);
        if triples(n).any(|triple| breaks(triple) == Some(true)) {
            return;
        }
        if cells.len() == usize::from(n * n) {
            return all.extend(SmallTable::from_fn(n.into(), |a, b| at(a, b).unwrap()));
        }
        for &value in values {
            cells.push(value);
            fill(n, values, cells, all);
            cells.pop();
        }
    }
    let mut all = Vec::new();
    fill(n, values, &mut Vec::new(), &mut all);
    all
}

fn permutations(n: u8) -> Vec<[u8; 16]> {
    (0..n).fold(vec![[0; 16]], |shorter, x| {
        let insert = |mut labels: [u8; 16], at: u8| {
            labels[usize::from(x)] = x;
            labels.swap(x.into(), at.into());
            labels
        };
        shorter.iter().flat_map(|&labels| (0..=x).map(move |at| insert(labels, at))).collect()
    })
}

/// Every labelled structure of one kind and order, with the least table of its class.
struct Oracle {
    kind: Kind,
    order: u8,
    tables: Vec<SmallTable>,
    classes: BTreeMap<Rows, Rows>,
}

impl Oracle {
    fn new(kind: Kind, order: u8) -> Oracle {
        let mut values: Vec<u8> = (0..order).collect();
        values.extend((kind == Kind::Semigroupoid).then_some(UNDEFINED));
        let mut tables = associative_tables(order, &values);
        tables.retain(|&table| Structure::from_small(table).is_ok());
        let permutations = permutations(order);
        let least = |table: &SmallTable| {
            permutations.iter().map(|labels| *table.relabelled(labels).rows()).min().unwrap()
        };
        let classes = tables.iter().map(|table| (*table.rows(), least(table))).collect();
        Oracle { kind, order, tables, classes }
    }

    fn class(&self, table: &SmallTable) -> Rows {
        self.classes[table.rows()]
    }

    /// The search must find each class that holds an answer once, as an answer, and count alike.
    fn check(&self, problem: &Problem) {
        let answers: Vec<_> =
            self.tables.iter().filter(|table| is_answer(problem, table)).collect();
        let classes: BTreeSet<Rows> = answers.iter().map(|table| self.class(table)).collect();
        let up_to_duality =
            |table: &&SmallTable| self.class(table).min(self.class(&table.transposed()));
        let expected = Tally {
            isomorphism: classes.len() as u64,
            equivalence: answers.iter().map(up_to_duality).collect::<BTreeSet<_>>().len() as u64,
            labelled: answers.len() as u128,
        };

        let control = Control::default();
        let plan = Plan::new(problem, &control).unwrap();
        let (mut met, mut tally) = (Vec::new(), Tally::default());
        for unit in 0..plan.units() {
            let outcome = plan.run(
                unit,
                &mut |found| {
                    let table = found.table();
                    let self_dual = self.class(&table) == self.class(&table.transposed());
                    assert_eq!(found.is_self_dual(), self_dual);
                    for table in [table].into_iter().chain(found.dual()) {
                        assert!(is_answer(problem, &table), "{table:?} for {problem:?}");
                        met.push(self.class(&table));
                    }
                    tally += found.tally(true, true);
                    ControlFlow::Continue(())
                },
                &control,
            );
            assert_eq!(outcome, Ok(ControlFlow::Continue(())));
        }
        met.sort_unstable();
        assert!(met.iter().eq(&classes), "the classes differ for {problem:?}");
        assert_eq!(tally, expected, "{problem:?}");
    }

    fn check_random_problems(&self, rounds: usize) {
        const IDENTITIES: [&str; 10] = [
            "xy = x",
            "xyx = xy",
            "xyx = yx",
            "xyz = xzy",
            "xx = xxx",
            "xyx = x",
            "xy = yx",
            "xyz = zyx",
            "x^w y = y",
            "xy = zt",
        ];
        let mut random = fastrand::Rng::with_seed(self.order.into());
        for _ in 0..rounds {
            let mut problem = Problem::new(self.kind, self.order.into());
            let r = &mut problem.restriction;
            for flag in [
                &mut r.commutative,
                &mut r.monoid,
                &mut r.has_zero,
                &mut r.regular,
                &mut r.idempotents_commute,
            ] {
                *flag = random.u8(..8) == 0;
            }
            r.skip_three_nilpotent = random.bool();
            if random.u8(..4) == 0 {
                let fewest = random.usize(..=usize::from(self.order));
                r.idempotents = fewest..=fewest + random.usize(..2);
            }
            while random.u8(..3) == 0 {
                r.identities.push(Identity::parse(random.choice(IDENTITIES).unwrap()).unwrap());
            }
            if random.bool() {
                let (model, density) = (random.choice(&self.tables).unwrap(), random.u8(..8));
                let mut cell = |a, b| (random.u8(..10) < density).then(|| model.cell(a, b));
                let rows: Vec<Vec<_>> = (0..self.order)
                    .map(|a| (0..self.order).map(|b| cell(a, b)).collect())
                    .collect();
                problem.partial = Some(PartialTable::new(&rows).unwrap());
            }
            self.check(&problem);
        }
    }
}

fn is_answer(problem: &Problem, table: &SmallTable) -> bool {
    let (n, r) = (table.order() as u8, &problem.restriction);
    let p = |a, b| table.cell(a, b);
    let total = table.kind() == Kind::Semigroup;
    let lacks = |wanted: bool, has: &dyn Fn() -> bool| wanted && !(total && has());
    let commute = |a, b| p(a, b) == p(b, a);
    let idempotents: Vec<u8> = (0..n).filter(|&x| p(x, x) == x).collect();
    let cube = p(p(0, 0), 0);
    let three_nilpotent = || {
        triples(n).all(|[a, b, c]| p(p(a, b), c) == cube)
            && triples(n).any(|[a, b, _]| p(a, b) != cube)
    };
    let fits = |partial: &PartialTable| {
        let row_fits = |(a, row): (u8, &[Option<u8>])| {
            (0..).zip(row).all(|(b, cell)| cell.is_none_or(|value| value == p(a, b)))
        };
        (0..).zip(partial.rows()).all(row_fits)
    };
    problem.partial.as_ref().is_none_or(fits)
        && r.idempotents.contains(&idempotents.len())
        && !lacks(r.commutative, &|| triples(n).all(|[a, b, _]| commute(a, b)))
        && !lacks(r.monoid, &|| (0..n).any(|e| (0..n).all(|x| p(e, x) == x && p(x, e) == x)))
        && !lacks(r.has_zero, &|| (0..n).any(|z| (0..n).all(|x| p(z, x) == z && p(x, z) == z)))
        && !lacks(r.regular, &|| (0..n).all(|a| (0..n).any(|b| p(p(a, b), a) == a)))
        && !lacks(r.idempotents_commute, &|| {
            idempotents.iter().all(|&e| idempotents.iter().all(|&f| commute(e, f)))
        })
        && r.identities.iter().all(|identity| identity.holds_in_small(table))
        && r.sentences.iter().all(|sentence| total && sentence.holds_in_small(table))
        && !(r.skip_three_nilpotent && total && three_nilpotent())
}

#[test]
fn the_oracle_agrees_with_egri_nagy_and_nehaniv() {
    assert_eq!(associative_tables(3, &[0, 1, 2, UNDEFINED]).len(), 442);
    assert_eq!(Oracle::new(Kind::Semigroupoid, 3).tables.len(), 271);
}

#[test]
fn random_problems_on_semigroups() {
    for order in 1..=4 {
        Oracle::new(Kind::Semigroup, order).check_random_problems(300);
    }
}

#[test]
fn random_problems_on_semigroupoids() {
    for order in 1..=4 {
        Oracle::new(Kind::Semigroupoid, order).check_random_problems(200);
    }
}

#[test]
fn sentences_prune_nothing_that_satisfies_them() {
    let mut texts = [
        "xy = xz implies y = z",
        "xy = x or xy = y",
        "forall x exists y: xyx = x and xy = yx",
        "exists z forall x: xz = z",
        "forall e, f in E: ef = fe",
        "x R y implies x = y",
        "xy = yx iff x = y",
        "xy = 0 implies yx = 0",
        "exists a, b: ab != ba and forall x: xx = x",
        "x = xx = xxx",
    ]
    .map(String::from)
    .to_vec();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..50 {
        let mut word = || -> String {
            (0..random.usize(1..4)).map(|_| ['x', 'y', 'z'][random.usize(..3)]).collect()
        };
        let [a, b, c, d, e, f] = [(); 6].map(|()| word());
        let [one, other] = [(); 2].map(|()| ["or", "implies", "iff", "and"][random.usize(..4)]);
        let sign = ["=", "=", "!="][random.usize(..3)];
        texts.push(format!("({a} = {b} {one} {c} {sign} {d}) {other} {e} = {f}"));
    }
    for oracle in [Oracle::new(Kind::Semigroup, 4), Oracle::new(Kind::Semigroupoid, 3)] {
        for (round, text) in texts.iter().enumerate() {
            let mut problem = Problem::new(oracle.kind, oracle.order.into());
            problem.restriction.sentences.push(Sentence::parse(text).unwrap());
            problem.restriction.commutative = round % 13 == 12;
            if round % 11 == 10 {
                let mut rows = vec![vec![None; problem.order]; problem.order];
                rows[0][1] = Some(0);
                problem.partial = Some(PartialTable::new(&rows).unwrap());
            }
            oracle.check(&problem);
        }
    }
}

/// A finite cancellative semigroup is a group, and there are five of order 8. Without pruning, this
/// would test billions of tables.
#[test]
fn cancellation_leaves_the_groups_of_order_8() {
    let mut problem = Problem::new(Kind::Semigroup, 8);
    problem.restriction.sentences.push(Sentence::parse("xy = xz or yx = zx -> y = z").unwrap());
    let control = Control::default();
    assert_eq!(Plan::new(&problem, &control).unwrap().count(&control).unwrap().isomorphism, 5);
}

#[test]
#[ignore = "slow"]
fn random_problems_of_order_5() {
    Oracle::new(Kind::Semigroup, 5).check_random_problems(300);
}
