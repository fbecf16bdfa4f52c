//! The Froidure-Pin algorithm, the built-in universes and the families.

use std::collections::HashMap;

use semicat_core::build::{Built, generated, spell};
use semicat_core::description::{Generators, TypedTransformation};
use semicat_core::froidure_pin::{Enumeration, enumerate};
use semicat_core::universe::Generated;
use semicat_core::{Control, Description, Element, Error, Kind, Semigroup, Word, families};

fn run(generators: Generators, monoid: bool) -> Result<Enumeration, Error> {
    enumerate(&Generated::built_in(&generators, monoid)?, &Control::default())
}

fn family(name: &str) -> Generated {
    generated(&families::parse(name).unwrap().unwrap(), &Control::default()).unwrap()
}

fn order(name: &str) -> usize {
    enumerate(&family(name), &Control::default()).unwrap().order()
}

fn rules(enumeration: &Enumeration) -> String {
    let rule = |(left, right): (Word, Word)| format!("{}={}", spell(&left), spell(&right));
    enumeration.rules().map(rule).collect::<Vec<_>>().join(" ")
}

fn product(generated: &Generated, x: &[u8], y: &[u8]) -> Vec<u8> {
    let mut xy = vec![0; x.len()];
    generated.universe().multiply(x, y, &mut xy).unwrap();
    xy
}

/// Compares with the paper's simplified algorithm (§3.1), which multiplies everything out.
fn check_against_plain_search(generated: &Generated) {
    let found = enumerate(generated, &Control::default()).unwrap();
    let letters = generated.generators();
    let mut words: HashMap<Vec<u8>, Word> = HashMap::new();
    let mut queue = vec![(generated.identity().map(<[u8]>::to_vec), Word::new())];
    words.extend(generated.identity().map(|identity| (identity.to_vec(), Word::new())));
    let mut reduced = std::collections::HashSet::from([Word::new()]);
    let mut expected_rules = Vec::new();
    let mut next = 0;
    while let Some((value, word)) = queue.get(next).cloned() {
        for (a, generator) in (0..).zip(letters) {
            let value =
                value.as_ref().map_or(generator.clone(), |x| product(generated, x, generator));
            let word = [&word[..], &[a]].concat();
            match words.get(&value) {
                Some(least) if reduced.contains(&word[1..]) => {
                    expected_rules.push((word, least.clone()))
                }
                Some(_) => {}
                None => {
                    words.insert(value.clone(), word.clone());
                    reduced.insert(word.clone());
                    queue.push((Some(value), word));
                }
            }
        }
        next += 1;
    }
    assert_eq!(found.rules().collect::<Vec<_>>(), expected_rules);
    assert_eq!(found.products() as usize, queue.len() + expected_rules.len() - letters.len() - 1);

    let sink = generated.universe().sink();
    let mut expected: Vec<_> =
        queue.iter().filter_map(|(value, word)| Some((value.as_ref()?, word))).collect();
    expected.sort_by_key(|&(value, _)| Some(value) == sink.as_ref());
    let semigroup = found.structure().semigroup();
    assert_eq!(semigroup.order(), expected.len());
    for (x, &(value, word)) in (0..).zip(&expected) {
        assert_eq!((found.bytes(x), &found.word(x)), (&value[..], word));
        for (a, &generator) in semigroup.generators().iter().enumerate() {
            let generator = found.bytes(generator);
            assert_eq!(
                found.bytes(semigroup.right().target(x, a)),
                product(generated, value, generator)
            );
            assert_eq!(
                found.bytes(semigroup.left().target(x, a)),
                product(generated, generator, value)
            );
        }
    }
    let rebuilt =
        Semigroup::from_right_graph(semigroup.generators().to_vec(), semigroup.right().clone())
            .unwrap();
    assert_eq!(rebuilt.shortlex(), semigroup.shortlex());
    assert!(semigroup.elements().all(|x| rebuilt.split_last(x) == semigroup.split_last(x)));
}

#[test]
fn the_examples_of_the_paper_and_the_tutorial() {
    let maps = vec![vec![1, 1, 3, 3, 4, 5], vec![4, 2, 3, 3, 5, 5]];
    let example = run(Generators::Transformations(maps), true).unwrap();
    assert_eq!(rules(&example), "aa=a abb=aba bab=bb bba=bb bbb=bb");
    assert_eq!(example.reduce(&[0, 0, 1, 1, 0]), Some(vec![0, 1, 0]));
    assert_eq!(example.value(example.evaluate(&[1, 0]).unwrap()).unwrap(), "[5,4,4,4,6,6]");
    assert_eq!((example.evaluate(&[]), example.evaluate(&[2])), (Some(0), None));

    let matrices = vec![vec![vec![1, 0], vec![2, 1]], vec![vec![1, 1], vec![0, 2]]];
    let example = run(Generators::CappedMatrices { threshold: 3, matrices }, false).unwrap();
    assert_eq!(rules(&example), "aaa=aa baa=ba bba=bab bbb=bb aaba=aba abab=bab baba=bab babb=bab");
    assert_eq!((example.order(), example.value(4).unwrap()), (11, "[[3,1],[3,2]]".to_owned()));

    let matrices = vec![vec![vec![1, 0], vec![1, 1]], vec![vec![1, 1], vec![0, 1]]];
    let example = run(Generators::ModularMatrices { modulus: 59, matrices }, false).unwrap();
    assert_eq!(example.order(), 205_320);

    for (n, rules, products) in [(3, 13, 36), (4, 83, 335), (5, 751, 3872), (6, 7935, 54_587)] {
        let full = enumerate(&family(&format!("T({n})")), &Control::default()).unwrap();
        assert_eq!((full.rules().len(), full.products()), (rules, products));
    }
}

#[test]
fn random_generators_agree_with_the_plain_search() {
    let mut random = fastrand::Rng::with_seed(2);
    for trial in 0..600 {
        // Few points move, so that repeated generators and identities are common.
        let (active, count) = (random.u32(1..5), random.usize(1..5));
        let degree = [active, 15, 16, 17, 256, 257][trial % 12 % 7 % 6];
        let mut map = || -> Vec<u32> {
            let still = degree - active;
            (0..still).chain((0..active).map(|_| random.u32(still..degree))).collect()
        };
        let maps: Vec<Vec<u32>> = (0..count).map(|_| map()).collect();
        let generators = match trial % 2 {
            0 => Generators::Transformations(maps),
            _ => Generators::PartialTransformations(
                maps.iter()
                    .map(|map| map.iter().map(|&x| (x != degree - 1).then_some(x)).collect())
                    .collect(),
            ),
        };
        check_against_plain_search(&Generated::built_in(&generators, random.bool()).unwrap());
    }
}

#[test]
fn any_number_of_threads_agrees_with_the_plain_search() {
    for (threads, name) in [(1, "U(5)"), (3, "U(6)"), (2, "O(9)"), (2, "Partition(4)")] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| check_against_plain_search(&family(name)));
    }
    let in_pool = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| enumerate(&family("T(7)"), &Control::default()).unwrap())
    };
    let (one, four) = (in_pool(1), in_pool(4));
    assert_eq!((four.order(), four.rules().len(), four.products()), (823_543, 102_592, 926_131));
    assert!(one.structure().semigroup().right() == four.structure().semigroup().right());
    assert!(one.structure().semigroup().left() == four.structure().semigroup().left());
}

#[test]
fn families_have_their_known_orders() {
    let sequences: &[(&str, &[usize])] = &[
        ("T", &[1, 4, 27, 256, 3125]),
        ("PT", &[2, 9, 64, 625]),
        ("I", &[2, 7, 34, 209, 1546]),
        ("O", &[1, 3, 10, 35, 126, 462]),
        ("POI", &[2, 6, 20, 70, 252]),
        ("POPI", &[2, 7, 31, 141, 631]),
        ("Catalan", &[1, 2, 5, 14, 42]),
        ("S", &[1, 2, 6, 24, 120]),
        ("A", &[1, 1, 3, 12, 60, 360]),
        ("C", &[1, 2, 3, 4]),
        ("Dihedral", &[2, 4, 6, 8]),
        ("Brandt", &[2, 5, 10, 17]),
        ("FreeSemilattice", &[1, 3, 7, 15]),
        ("Partition", &[2, 15, 203, 4140]),
        ("Brauer", &[1, 3, 15, 105, 945]),
        ("Jones", &[1, 2, 5, 14, 42]),
        ("RB", &[2, 16, 506, 63_904]),
        ("Tr", &[2, 8, 64, 1024]),
        ("U", &[1, 2, 8, 64]),
        ("Null", &[1, 2, 3]),
    ];
    for (name, orders) in sequences {
        for (n, &expected) in (1..).zip(*orders) {
            assert_eq!(order(&format!("{name}({n})")), expected, "{name}({n})");
        }
    }
    let others = [
        ("Sing(2)", 2),
        ("Sing(3)", 21),
        ("Sing(5)", 3005),
        ("C(5000)", 5000),
        ("Dihedral(2000)", 4000),
        ("Monogenic(1,1)", 1),
        ("Monogenic( 300, 7 )", 306),
        ("RectangularBand(3,7)", 21),
        ("M(1,7)", 7),
        ("M(2,3)", 81),
        ("M(3,2)", 512),
        ("GL(2,5)", 480),
        ("GroupRing(S(3),2)", 64),
        ("GroupRing(Product(C(2),C(2)),3)", 81),
        ("AdjoinZero(AdjoinOne(Dual(T(3))))", 29),
    ];
    for (name, expected) in others {
        assert_eq!(order(name), expected, "{name}");
    }
}

#[test]
fn malformed_families_are_refused_and_other_text_is_left_alone() {
    for text in ["T(0)", "T()", "T(x)", "T(2,3)", "M(2,6)", "GroupRing(T(2),2)", "Null(99999)"] {
        assert!(families::parse(text).unwrap().is_err(), "{text}");
    }
    assert!(
        families::parse(&format!("{}T(1){}", "Dual(".repeat(99), ")".repeat(99))).unwrap().is_err()
    );
    for text in ["T", "T(3", "Nothing(3)", "C(2) x C(3)", "[[1]]"] {
        assert!(families::parse(text).is_none(), "{text}");
    }
}

#[test]
fn matrices_multiply_as_by_hand() {
    let value = |generators, word: &[u32]| {
        let found = run(generators, true).unwrap();
        found.value(found.evaluate(word).unwrap()).unwrap()
    };
    let rotation = vec![vec![vec![0, -1], vec![1, 0]]];
    assert_eq!(value(Generators::IntegerMatrices(rotation.clone()), &[0, 0]), "[[-1,0],[0,-1]]");
    for modulus in [7, 256, 257, 65_536, 65_537, u64::MAX] {
        let generators = Generators::ModularMatrices { modulus, matrices: rotation.clone() };
        assert_eq!(value(generators, &[0, 0, 0]), format!("[[0,1],[{},0]]", modulus - 1));
    }
    let doubling =
        Generators::CappedMatrices { threshold: u64::MAX, matrices: vec![vec![vec![2]]] };
    assert_eq!(run(doubling, false).unwrap().order(), 64);
    let doubling = Generators::IntegerMatrices(vec![vec![vec![2]]]);
    assert!(matches!(run(doubling, false), Err(Error::Overflow(_))));
    // The Wielandt matrix first has all entries positive at the power n² − 2n + 2.
    for n in [3, 8, 9, 17] {
        let row = |i: usize| (0..n).map(|j| j == (i + 1) % n || (i, j) == (n - 1, 1)).collect();
        let wielandt = Generators::BooleanMatrices(vec![(0..n).map(row).collect()]);
        assert_eq!(run(wielandt, false).unwrap().order(), n * n - 2 * n + 2);
    }
    let blocks = vec![vec![vec![1, -2], vec![2], vec![-1]]];
    assert_eq!(value(Generators::Bipartitions(blocks), &[0, 0]), "[[1],[2],[-1],[-2]]");
}

#[test]
fn bad_generators_are_named() {
    let typed =
        |source, target, map: &[u32]| TypedTransformation { source, target, map: map.to_vec() };
    let cases = [
        (Generators::Transformations(vec![]), "no generators"),
        (Generators::Transformations(vec![vec![0], vec![0, 1]]), "generator 2 has degree 2"),
        (Generators::Transformations(vec![vec![0, 2]]), "maps 2 to 3"),
        (Generators::PartialPermutations(vec![vec![Some(1), Some(1)]]), "both 1 and 2"),
        (Generators::IntegerMatrices(vec![vec![vec![1, 2]]]), "not square"),
        (Generators::BooleanMatrices(vec![vec![]]), "empty"),
        (Generators::ModularMatrices { modulus: 0, matrices: vec![] }, "modulus"),
        (Generators::CappedMatrices { threshold: 1, matrices: vec![vec![vec![-1]]] }, "negative"),
        (Generators::Bipartitions(vec![vec![vec![1, i64::MIN]]]), "point 2"),
        (Generators::Bipartitions(vec![vec![vec![1, -1], vec![1]]]), "twice"),
        (Generators::TypedTransformations(vec![typed(0, 1, &[0]), typed(0, 1, &[0, 0])]), "clash"),
        (Generators::TypedTransformations(vec![typed(0, 1, &[1]), typed(1, 1, &[0])]), "clash"),
    ];
    for (generators, cause) in cases {
        let message = run(generators, false).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn limits_and_cancellation_stop_the_search() {
    let within = |limit| enumerate(&family("T(6)"), &Control::default().with_max_elements(limit));
    assert!(within(46_656).is_ok());
    assert_eq!(within(46_655).unwrap_err(), Error::TooManyElements { limit: 46_655 });
    let little_memory = Control::default().with_memory(1 << 24);
    assert!(matches!(
        enumerate(&family("T(12)"), &little_memory),
        Err(Error::TooManyElements { .. })
    ));
    for table in ["Null(30000)", "GroupRing(C(13),2)"] {
        let refusal = families::parse_within(table, &little_memory).unwrap().unwrap_err();
        assert!(matches!(refusal, Error::TooLarge(_)), "{table}");
    }
    let control = Control::default();
    control.cancel();
    assert_eq!(enumerate(&family("T(6)"), &control).unwrap_err(), Error::Cancelled);
}

#[test]
fn full_semigroupoids_have_every_map_along_every_arrow() {
    let control = Control::default();
    let graphs: [&[(u32, u32)]; 6] = [
        &[(0, 1)],
        &[(0, 0), (0, 1)],
        &[(0, 1), (1, 1)],
        &[(0, 0), (0, 1), (1, 1)],
        &[(0, 0), (0, 1), (1, 0), (1, 1)],
        &[(0, 0), (1, 1)],
    ];
    for arrows in graphs {
        for degrees in [[1, 1], [1, 3], [3, 1], [2, 2], [2, 4], [4, 2], [3, 3]] {
            let full = Description::Full { degrees: degrees.to_vec(), arrows: arrows.to_vec() };
            let built = Built::new(&full, &control).unwrap();
            let maps = |&(i, j): &(u32, u32)| u32::pow(degrees[j as usize], degrees[i as usize]);
            let expected: Element = arrows.iter().map(maps).sum();
            assert_eq!(built.structure().elements(), 0..expected, "{full:?}");
            assert_eq!(built.structure().kind(), Kind::Semigroupoid);
            check_against_plain_search(&generated(&full, &control).unwrap());
        }
    }
    let one_way = Description::Full { degrees: vec![2, 1], arrows: vec![(0, 1)] };
    let value = Built::new(&one_way, &control).unwrap().value(0).unwrap();
    assert_eq!(value, r#"{"source":1,"target":2,"map":[1,1]}"#);
    let path = Description::Full { degrees: vec![1; 3], arrows: vec![(0, 1), (1, 2)] };
    assert!(Built::new(&path, &control).unwrap_err().to_string().contains("but not 1 → 3"));
}
