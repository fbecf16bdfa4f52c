use semicat_engine::algebra::{LanguagePart, LanguageReport};
use semicat_engine::{Element, Given, Structure};
use serde_json::json;

use crate::engine;

fn report(source: &str) -> LanguageReport {
    engine().languages(source, &Default::default()).unwrap().next().unwrap().unwrap()
}

fn verdicts(report: &LanguageReport) -> [bool; 2] {
    let object = serde_json::to_value(report).unwrap();
    ["locally_testable", "dot_depth_one"].map(|key| object[key].as_bool().unwrap())
}

/// Both criteria, tried at all values.
fn by_brute_force(s: &Structure) -> [bool; 2] {
    let times =
        |word: &[Element]| word.iter().copied().reduce(|x, y| s.product(x, y).unwrap()).unwrap();
    let idempotents = || s.elements().filter(|&e| times(&[e, e]) == e);
    let pairs = |e, f, g, h| {
        let between =
            |e, f| std::collections::BTreeSet::from_iter(s.elements().map(|x| times(&[e, x, f])));
        let seconds = between(g, h);
        Vec::from_iter(between(e, f).into_iter().flat_map(|x| seconds.iter().map(move |&y| (x, y))))
    };
    let is_semilattice = |e| {
        pairs(e, e, e, e)
            .into_iter()
            .all(|(x, y)| times(&[x, x]) == x && times(&[x, y]) == times(&[y, x]))
    };
    let knast = |e, f| {
        let with_power = |(p, q)| (p, q, s.semigroup().omega(times(&[p, q])));
        let all: Vec<_> = pairs(e, f, f, e).into_iter().map(with_power).collect();
        all.iter()
            .all(|&(p, _, g)| all.iter().all(|&(_, t, h)| times(&[g, h]) == times(&[g, p, t, h])))
    };
    [idempotents().all(is_semilattice), idempotents().all(|e| idempotents().all(|f| knast(e, f)))]
}

/// Compares with brute force, and checks that the words of each "no" break its identity.
fn check(source: &str) -> Option<[bool; 2]> {
    let (engine, report) = (engine(), report(source));
    let mut parts =
        engine.language_parts(source, LanguagePart::Semigroup, &Default::default()).unwrap();
    let input = engine.build(Given::new(parts.next().unwrap().unwrap(), "S")).unwrap();
    let s = input.structure();
    assert_eq!(report.semigroup.class.order, s.order(), "{source}");
    if s.order() > 60 {
        return None;
    }
    assert_eq!(verdicts(&report), by_brute_force(s), "{source}");
    for found in report.logics[6..].iter().filter_map(|it| it.obstruction.as_ref()) {
        let letter = |name: char| {
            let place = report.alphabet.iter().position(|it| *it == name.to_string()).unwrap();
            input.built.given_generators()[place]
        };
        let product = |all: &mut dyn Iterator<Item = Element>| {
            all.reduce(|x, y| s.product(x, y).unwrap()).unwrap()
        };
        let value = |variable: char| {
            let (_, word) = found.words.iter().find(|(it, _)| it.starts_with(variable)).unwrap();
            product(&mut word.chars().map(letter))
        };
        let of = |word: &str| product(&mut word.chars().map(value));
        let omega = |word| s.semigroup().omega(of(word));
        let sides = match found.words.len() {
            2 => [of("exeexe"), of("exe")],
            3 => [of("exeye"), of("eyexe")],
            _ => [vec![], vec![of("pft")]].map(|middle| {
                product(
                    &mut [vec![omega("epfqe")], middle, vec![omega("erfte")]].concat().into_iter(),
                )
            }),
        };
        assert_eq!(of("ee"), of("e"), "{source}");
        assert_ne!(sides[0], sides[1], "{source}");
    }
    Some(verdicts(&report))
}

#[test]
fn the_textbook_languages() {
    assert_eq!(report("(ab)*").semigroup.class.order, 5);
    assert_eq!(report("(aa)*").semigroup.class.order, 2);
    for (pattern, wanted) in [
        ("(ab)*", [true, true]),
        ("a(a|b)*b", [true, true]),
        ("b*ab*", [false, true]),
        ("(aa)*", [false, false]),
        ("(a(ab)*b)*", [false, false]),
        // Knast's language: each eSe is J-trivial, and yet it is not of dot-depth one.
        ("(ab+|ac+)*ab+d(b+d|c+d)*", [false, false]),
    ] {
        assert_eq!(verdicts(&report(pattern)), wanted, "{pattern}");
        assert_eq!(check(pattern), Some(wanted), "{pattern}");
    }
}

#[test]
fn random_automata_agree_with_brute_force() {
    let mut state = 1u64;
    let mut below = |n: u64| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % n
    };
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..60 {
        let states = 2 + below(3);
        let edges = (1..=states).flat_map(|from| ["a", "b", "c"].map(|letter| (from, letter)));
        let edges = edges
            .map(|(from, letter)| (from, letter, below(states + 2)))
            .filter(|it| (1..=states).contains(&it.2));
        let transitions: Vec<_> = edges.collect();
        let automaton = json!({"alphabet": "abc", "states": states, "initial": [1], "accepting": [1 + below(states)], "transitions": transitions});
        seen.extend(check(&json!({"automaton": automaton}).to_string()));
    }
    assert_eq!(seen, [[false, false], [false, true], [true, true]].into());
}
