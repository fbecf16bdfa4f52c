//! Identities: their syntax, and both evaluators against evaluation by definition.

use semicat_core::identities::{Counterexample, Identity, Scope};
use semicat_core::{Control, SmallTable, Structure, Table};

fn identity(text: &str) -> Identity {
    Identity::parse_ordered(text).unwrap()
}

fn failure(text: &str, structure: &Structure) -> Option<Counterexample> {
    identity(text).counterexample(structure, &Control::default()).unwrap()
}

fn structure(order: usize, product: impl Fn(u32, u32) -> Option<u32>) -> Structure {
    Structure::from_table(&Table::from_fn(order, product).unwrap(), &Control::default()).unwrap()
}

/// A random semigroup of transformations of four points, of order at most 15.
fn random_table(random: &mut fastrand::Rng) -> SmallTable {
    let compose = |f: [usize; 4], g: [usize; 4]| f.map(|point| g[point]);
    loop {
        let generators: Vec<[usize; 4]> =
            (0..random.usize(1..4)).map(|_| [0; 4].map(|_| random.usize(..4))).collect();
        let (mut maps, mut pending) = (Vec::new(), generators.clone());
        while let Some(map) = pending.pop().filter(|_| maps.len() <= 15) {
            if !maps.contains(&map) {
                maps.push(map);
                pending.extend(generators.iter().map(|&generator| compose(map, generator)));
            }
        }
        let number = |map| maps.iter().position(|&known| known == map).unwrap() as u8;
        let product = |a: u8, b: u8| number(compose(maps[usize::from(a)], maps[usize::from(b)]));
        if let Some(table) = SmallTable::from_fn(maps.len(), product) {
            return table;
        }
    }
}

/// A random term, and a word equal to it in every semigroup of maps of four points, where ω = 12.
fn random_term(random: &mut fastrand::Rng, depth: u32) -> (String, Vec<usize>) {
    if depth == 0 || random.u32(..4) == 0 {
        let variable = random.usize(..4).min(random.usize(..5));
        return (["x", "y", "z", "w"][variable].to_owned(), vec![variable]);
    }
    let (text, word) = random_term(random, depth - 1);
    if random.bool() {
        let (more_text, more_word) = random_term(random, depth - 1);
        return (format!("{text} {more_text}"), [word, more_word].concat());
    }
    let exponents =
        [("w", 12), ("w", 12), ("(w+1)", 13), ("(w-1)", 11), ("(w-2)", 10), ("2", 2), ("5", 5)];
    let (exponent, times) = exponents[random.usize(..exponents.len())];
    (format!("({text})^{exponent}"), word.repeat(times))
}

#[test]
fn both_evaluators_agree_with_words_written_out() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut held = 0;
    for _ in 0..3000 {
        let table = random_table(&mut random);
        let [(left, u), (right, v)] = [(); 2].map(|()| random_term(&mut random, 2));
        let text = format!("{left} = {right}");
        let value = |word: &[usize], values: [u8; 4]| {
            word.iter().map(|&x| values[x]).reduce(|a, b| table.cell(a, b)).unwrap()
        };
        let n = table.order();
        let used = 1 + u.iter().chain(&v).max().unwrap();
        let expected = (0..n.pow(used as u32)).all(|number| {
            let values = [0, 1, 2, 3].map(|place| (number / n.pow(place) % n) as u8);
            value(&u, values) == value(&v, values)
        });
        held += usize::from(expected);
        let parsed = identity(&text);
        assert_eq!(identity(&parsed.to_string()), parsed, "{text}");
        assert_eq!(parsed.holds_in_small(&table), expected, "{text} in {table:?}");
        match failure(&text, &Structure::from_small(table).unwrap()) {
            None => assert!(expected, "{text} in {table:?}"),
            Some(Counterexample::Values { assignment, left, right, .. }) => {
                let values = ["x", "y", "z", "w"].map(|name| {
                    let variable = parsed.variables().iter().position(|known| known == name);
                    variable.map_or(0, |variable| assignment[variable] as u8)
                });
                assert_ne!(left, right);
                assert_eq!([left, right], [&u, &v].map(|word| u32::from(value(word, values))));
            }
            Some(other) => panic!("{text} gave {other:?}"),
        }
    }
    assert!((300..2700).contains(&held), "{held} held");
}

#[test]
fn constants_assert_that_they_exist() {
    let left_zero = structure(2, |a, _| Some(a));
    let group = structure(3, |a, b| Some((a + b) % 3));
    let null = structure(3, |_, _| Some(1));
    assert_eq!(failure("x^w = 1", &left_zero), Some(Counterexample::NoIdentity));
    assert_eq!(failure("xy = 0", &group), Some(Counterexample::NoZero));
    for (text, holds_in) in
        [("x^w = 1", [false, true, false]), ("xy = 0 = yx", [false, false, true])]
    {
        for (structure, expected) in [&left_zero, &group, &null].into_iter().zip(holds_in) {
            assert_eq!(failure(text, structure).is_none(), expected);
            assert_eq!(identity(text).holds_in_small(structure.as_small().unwrap()), expected);
        }
    }
}

#[test]
fn a_semigroupoid_is_tested_where_both_sides_are_defined() {
    // The groupoid of all pairs (i, j) of two objects.
    let pairs = structure(4, |a, b| (a % 2 == b / 2).then_some(a / 2 * 2 + b % 2));
    for (text, expected) in [("xx = x", true), ("xy = yx", false), ("x^w = 0", false)] {
        assert_eq!(failure(text, &pairs).is_none(), expected, "{text}");
        assert_eq!(identity(text).holds_in_small(pairs.as_small().unwrap()), expected, "{text}");
    }
}

#[test]
fn long_products_do_not_try_every_assignment() {
    let product = |length: u32| (1..=length).map(|i| format!("x{i}")).collect::<String>() + " = 0";
    for order in [12, 40] {
        let nilpotent = structure(order as usize, |a, b| Some((a + b + 1).min(order - 1)));
        assert_eq!(failure(&product(order), &nilpotent), None);
        assert!(failure(&product(order - 1), &nilpotent).is_some());
        if let Some(table) = nilpotent.as_small() {
            assert!(identity(&product(order)).holds_in_small(table));
            assert!(!identity(&product(order - 1)).holds_in_small(table));
        }
    }
}

#[test]
fn three_nilpotent_semigroups_meet_every_identity_between_long_products() {
    for order in 1..=5 {
        let nilpotent = structure(order as usize, |a, b| Some((a + b + 1).min(order - 1)));
        let holds = |text| identity(text).holds_in_small(nilpotent.as_small().unwrap());
        assert_eq!(
            [holds("xyz = t^w"), holds("xyz = xy"), holds("xyz = 1 xyz")],
            [order <= 3, order <= 2, order == 1]
        );
    }
}

#[test]
fn inequalities_use_the_order_and_the_range() {
    let chain = structure(3, |a, b| Some(a.min(b)));
    let holds = |text: &str, range| {
        let scope = Scope { range, order: Some(&|x, y| x <= y) };
        identity(text).counterexample_in(&chain, scope, &Control::default()).unwrap().is_none()
    };
    assert!(holds("0 <= xy <= x <= 1", None));
    assert!(!holds("xy >= x", None));
    assert!(holds("xy >= x", Some(&[1])));
    assert!(identity("x <= 1").counterexample(&chain, &Control::default()).is_err());
}

#[test]
fn spellings_share_a_normal_form() {
    for text in ["(xy)^w x=(xy)^(w-1)", "[x*y]^ω·x == ((x)y^1)^{\\omega - 1}"] {
        assert_eq!(identity(text).to_string(), "(xy)^w x = (xy)^(w-1)");
    }
    assert_eq!(identity("x1x2 = x_1*1").to_string(), "x_1 x_2 = x_1 1");
    assert_eq!(identity("(yx)^2 = y").as_words(), Some((vec![0, 1, 0, 1], vec![0])));
    for text in ["x^w = x", "x = 1", "x^0 = x", "x = y = z", "x^4000000000 = x"] {
        assert_eq!(identity(text).as_words(), None);
    }
}

#[test]
fn syntax_errors_point_at_their_column() {
    for (text, column, hint) in [
        ("", 1, "a variable"),
        ("xy", 3, "`=`"),
        ("(xy = x", 5, "`)`"),
        ("x^ = x", 4, "exponent"),
        ("x^w+1 = x", 4, "x^(w+1)"),
        ("x^-1 = x", 3, "x^(w-1)"),
        ("x = x1", 5, "ambiguous"),
        ("x^ω <= 1", 5, "ordered"),
        ("x^99999999999 = x", 3, "too large"),
        (&"(".repeat(5000), 102, "deep"),
    ] {
        let error = Identity::parse(text).unwrap_err();
        assert_eq!(error.column, column, "{text}: {error}");
        assert!(error.message.contains(hint), "{text}: {error}");
    }
}
