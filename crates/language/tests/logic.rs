//! Each verdict against a characterisation that shares no code with it.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::{language, random_automaton, regex, words_up_to};
use semicat_core::description::Automaton;
use semicat_core::identities::{Identity, Scope};
use semicat_core::{Control, Description, Word};
use semicat_language::{Definability, Dfa, Language, Logic, Obstruction, build};

fn verdicts(language: &Language) -> [bool; 6] {
    let control = Control::default();
    let definability = Definability::new(language, &control);
    let s = definability.stability().unwrap().index();
    Logic::ALL.map(|logic| {
        let obstruction = definability.obstruction(logic, &control).unwrap();
        obstruction.inspect(|found| check_reason(language.automaton(), logic, s, found)).is_none()
    })
}

type Map = Vec<u32>;

fn map_of(dfa: &Dfa, word: &[u32]) -> Map {
    (0..dfa.states() as u32).map(|state| dfa.run(state, word)).collect()
}

/// Spells both sides of the failed identity out as words, and runs them in their context.
fn check_reason(dfa: &Dfa, logic: Logic, s: usize, found: &Obstruction) {
    let omega = |word: &[u32]| {
        let mut powers = (1..).map(|times| word.repeat(times));
        powers.find(|power| map_of(dfa, power) == map_of(dfa, &power.repeat(2))).unwrap()
    };
    let words: Vec<&[u32]> = found.words.iter().map(|(_, word)| &word[..]).collect();
    let pair = |i: usize| omega(&[words[i], words[i + 1]].concat());
    let (left, right): (Word, Word) = match found.identity {
        "x^(w+1) = x^w" => ([&omega(words[0]), words[0]].concat(), omega(words[0])),
        "x <= 1" => (words[0].to_vec(), vec![]),
        "(xy)^w x = (xy)^w" => ([&pair(0), words[0]].concat(), pair(0)),
        "y(xy)^w = (xy)^w" => ([words[1], &pair(0)].concat(), pair(0)),
        _ => ([pair(0), pair(2)].concat(), [&pair(0), words[0], words[3], &pair(2)].concat()),
    };
    let context = &found.separation;
    let accepts = |word: &[u32]| dfa.accepts(&[&context.prefix, word, &context.suffix].concat());
    assert_eq!(
        (accepts(&left), accepts(&right)),
        (found.left_is_accepted, !found.left_is_accepted)
    );
    assert!(accepts(&context.accepted) && !accepts(&context.rejected));
    assert!(found.identity != "x <= 1" || !found.left_is_accepted);
    let length = |i: usize| words[i].len();
    match logic {
        Logic::FoMod | Logic::Sigma1Mod => assert_eq!(length(0), s),
        Logic::BSigma1Mod => {
            assert!(
                [(0, 1), (2, 3), (0, 3)].iter().all(|&(i, j)| (length(i) + length(j)) % s == 0)
            );
        }
        _ => {}
    }
}

/// For each length modulo `modulus`, the maps of the words of that length.
fn maps_by_length(dfa: &Dfa, modulus: usize) -> Vec<BTreeSet<Map>> {
    let mut maps = vec![BTreeSet::new(); modulus];
    let mut pending = vec![(0, map_of(dfa, &[]))];
    while let Some((length, map)) = pending.pop() {
        if maps[length].insert(map.clone()) {
            let extended = |a| map.iter().map(|&state| dfa.run(state, &[a])).collect();
            pending.extend([0, 1].map(|a| ((length + 1) % modulus, extended(a))));
        }
    }
    maps
}

/// McNaughton and Papert: no word of length 0 modulo `modulus` moves states round a cycle.
fn is_counter_free(dfa: &Dfa, modulus: usize) -> bool {
    maps_by_length(dfa, modulus)[0].iter().all(|map| {
        let far = |state| map.iter().fold(state, |state, _| map[state as usize]);
        (0..map.len() as u32).map(far).all(|state| map[state as usize] == state)
    })
}

/// Whether the language equals its closure under inserting blocks of `modulus` letters, which by
/// Higman's lemma makes it a finite union of (modular) simple languages.
fn is_closed_under_insertion(dfa: &Dfa, modulus: u32) -> bool {
    let n = dfa.states() as u32;
    let mut transitions = Vec::new();
    for (state, letter) in (0..n).flat_map(|state| [(state, 0), (state, 1)]) {
        transitions.push((state, Some(letter), dfa.run(state, &[letter])));
        let copy = |k: u32| k % modulus * n + state;
        transitions.extend((0..modulus).map(|k| (copy(k), Some(letter), copy(k + 1))));
    }
    let (alphabet, accepting) = (common::letters(2), dfa.accepting());
    let closure =
        Automaton { alphabet, states: n * modulus, transitions, initial: vec![0], accepting };
    Dfa::new(&closure, &Control::default()).unwrap() == *dfa
}

/// Whether subwords tell the language from its complement, when each letter is marked with its
/// position modulo `modulus` and the length is known modulo it too.
///
/// They cannot exactly when an accepted and a rejected path read the same letters, but for
/// stretches in which each stays within some set of letters and passes a loop that uses them all
/// (Place, van Rooijen and Zeitoun, 2013; Czerwiński, Martens and Masopust, 2013).
fn is_piecewise_testable(dfa: &Dfa, modulus: usize) -> bool {
    let places = dfa.states() * modulus;
    let state = |place: usize| (place / modulus) as u32;
    let step =
        |p: usize, a: usize| dfa.run(state(p), &[a as u32]) as usize * modulus + (p + 1) % modulus;
    let mark = |p: usize, a: usize| 1u32 << (2 * (p % modulus) + a);
    let members = |set: u64| (0..places).filter(move |p| set >> p & 1 == 1);
    let image = |relation: &[u64], set: u64| members(set).fold(0, |all, p| all | relation[p]);
    let stretches_within = |marks: u32| -> Vec<u64> {
        let allowed = |p: usize| (0..2).filter(move |&a| marks & mark(p, a) != 0);
        let near = |p: usize| allowed(p).fold(1 << p, |set, a| set | 1 << step(p, a));
        let mut reach: Vec<u64> = (0..places).map(near).collect();
        for (via, p) in (0..places).flat_map(|via| (0..places).map(move |p| (via, p))) {
            reach[p] |= if reach[p] >> via & 1 == 1 { reach[via] } else { 0 };
        }
        let uses_all = |&p: &usize| {
            let edges = members(reach[p]).flat_map(|q| allowed(q).map(move |a| (q, a)));
            let returning = edges.filter(|&(q, a)| reach[step(q, a)] >> p & 1 == 1);
            returning.fold(0, |used, (q, a)| used | mark(q, a)) == marks
        };
        let loops = (0..places).filter(uses_all).fold(0, |set, p| set | 1 << p);
        reach.iter().map(|set| image(&reach, set & loops)).collect()
    };
    let goes_round = |marks: &u32| (0..modulus).all(|at| marks >> (2 * at) & 3 != 0);
    let stretches: Vec<_> =
        (0..1 << (2 * modulus)).filter(goes_round).map(stretches_within).collect();

    let (mut partners, mut pending) = (vec![0u64; places], vec![(0, 1u64)]);
    while let Some((p, set)) = pending.pop() {
        let new = set & !partners[p];
        partners[p] |= new;
        for q in members(new).filter(|q| q % modulus == p % modulus) {
            if dfa.is_accepting(state(p)) != dfa.is_accepting(state(q)) {
                return false;
            }
            pending.extend([0, 1].map(|a| (step(p, a), 1 << step(q, a))));
        }
        for stretch in stretches.iter().filter(|_| new != 0) {
            let ends = image(stretch, new);
            pending.extend(
                members(stretch[p]).filter(|&p| ends & !partners[p] != 0).map(|p| (p, ends)),
            );
        }
    }
    true
}

/// Two loops of one length with a word between, where Knast's identity most often fails.
fn random_loops(random: &mut fastrand::Rng) -> String {
    let (period, gap) = (2 + usize::from(random.u32(..5) == 0), random.usize(..3));
    let mut word = |length| (0..length).map(|_| random.char('a'..='b')).collect::<String>();
    format!("({})*{}({})*", word(period), word(gap), word(period))
}

#[test]
fn verdicts_agree_with_patterns_in_the_automaton() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut seen: BTreeMap<[bool; 6], u32> = BTreeMap::new();
    let mut failed_between_objects = 0;
    for round in 0..1800 {
        let description = match round % 6 {
            0 => Description::Automaton(random_automaton(&mut random, 4)),
            1 => regex(&random_loops(&mut random), "ab"),
            _ => Description::Automaton(random_automaton(&mut random, 9)),
        };
        let control = Control::default().with_max_elements(400);
        let Some(Ok(language)) = Language::new(&description, &control) else { continue };
        let (dfa, found) = (language.automaton(), verdicts(&language));
        let s = language.stamp().stability(&control).unwrap().index();
        let context = format!("{dfa:?} with s = {s}");
        assert_eq!(found[0], is_counter_free(dfa, 1), "{context}");
        // A multiple of s defines no more than s does.
        assert_eq!(found[1], is_counter_free(dfa, 2 * s), "{context}");
        assert_eq!(found[2], is_closed_under_insertion(dfa, 1), "{context}");
        if s <= 6 {
            assert_eq!(found[3], is_closed_under_insertion(dfa, s as u32), "{context}");
        }
        assert_eq!(found[4], is_piecewise_testable(dfa, 1), "{context}");
        // A divisor of s that works is enough, and s itself is slow to try.
        let is_affordable =
            |modulus: &usize| s.is_multiple_of(*modulus) && modulus * dfa.states() <= 64;
        let moduli: Vec<usize> = (1..=6).filter(is_affordable).collect();
        let is_testable = moduli.iter().any(|&modulus| is_piecewise_testable(dfa, modulus));
        if is_testable || moduli.contains(&s) {
            assert_eq!(found[5], is_testable, "{context}");
            let failure =
                Definability::new(&language, &control).obstruction(Logic::BSigma1Mod, &control);
            failed_between_objects +=
                usize::from(failure.unwrap().is_some_and(|found| found.words[0].1.len() % s != 0));
        }
        for (smaller, larger) in [(0, 1), (2, 3), (4, 5), (2, 4), (4, 0), (3, 5), (5, 1)] {
            assert!(found[smaller] <= found[larger], "{context}");
        }
        *seen.entry(found).or_default() += 1;
    }
    assert!(failed_between_objects >= 10, "only {failed_between_objects}");
    assert!(seen.len() >= 9, "too few kinds of language: {seen:?}");
}

#[test]
fn the_derived_category_meets_knasts_identity_by_brute_force() {
    let knast = Identity::parse("(ab)^w (cd)^w = (ab)^w a d (cd)^w").unwrap();
    let (mut random, control) = (fastrand::Rng::with_seed(5), Control::default());
    let (mut held, mut failed_between_objects) = (0, 0);
    let mut descriptions = vec![regex("(ab)*aa(ba)*", "ab"), regex("(ab)*(ba)*", "ab")];
    descriptions.extend((0..250).map(|_| Description::Automaton(random_automaton(&mut random, 8))));
    for (number, description) in descriptions.iter().enumerate() {
        let small = control.clone().with_max_elements(60);
        let Some(Ok(language)) = Language::new(description, &small) else { continue };
        let stability = language.stamp().stability(&control).unwrap();
        let s = stability.index();
        let arrows =
            s * maps_by_length(language.automaton(), s).iter().map(BTreeSet::len).sum::<usize>();
        assert_eq!(stability.derived_category_order(), arrows as u64);
        if arrows > 60 && number >= 2 {
            continue;
        }
        let category = language.derived_category(s as u32, &control).unwrap();
        let category = semicat_core::build::Built::new(&category, &control).unwrap();
        assert_eq!(category.structure().order(), arrows);
        let holds = knast.counterexample(category.structure(), &control).unwrap().is_none();
        let found = Definability::new(&language, &control).obstruction(Logic::BSigma1Mod, &control);
        let found = found.unwrap();
        assert_eq!(found.is_none(), holds, "{:?}", language.automaton());
        held += usize::from(holds);
        failed_between_objects +=
            usize::from(found.is_some_and(|found| found.words[0].1.len() % s != 0));
    }
    assert!(held > 100 && failed_between_objects > 0, "{held}, {failed_between_objects}");
}

#[test]
fn stamps_and_orders_meet_their_definitions() {
    let (mut random, control) = (fastrand::Rng::with_seed(6), Control::default());
    let lm =
        ["x^(w-1) y <= 1", "y x^(w-1) <= 1"].map(|text| Identity::parse_ordered(text).unwrap());
    for _ in 0..300 {
        let language = language(&Description::Automaton(random_automaton(&mut random, 4)));
        let (dfa, stamp) = (language.automaton(), language.stamp());
        let mut powers = vec![BTreeSet::from([map_of(dfa, &[])])];
        let s = (1..).find(|&s| {
            while powers.len() <= 2 * s {
                let step =
                    |map: &Map| [0, 1].map(|a| map.iter().map(|&q| dfa.run(q, &[a])).collect());
                powers.push(powers[powers.len() - 1].iter().flat_map(step).collect());
            }
            powers[s] == powers[2 * s]
        });
        let stability = stamp.stability(&control).unwrap();
        assert_eq!(Some(stability.index()), s);
        let stable = stability.stable_semigroup().into_iter().map(|x| map_of(dfa, &stamp.word(x)));
        assert_eq!(stable.collect::<BTreeSet<_>>(), powers[stability.index()]);

        let order = language.order(&control).unwrap();
        let at_most = |u, v| order.at_most(u, v);
        let structure = language.monoid().structure();
        for (u, v) in
            structure.elements().flat_map(|u| structure.elements().map(move |v| (u, v))).take(150)
        {
            let accepts =
                |state, x, y: &Word| dfa.is_accepting(dfa.run(dfa.run(state, &stamp.word(x)), y));
            let implies =
                |y: &Word| (0..dfa.states() as u32).all(|q| accepts(q, v, y) <= accepts(q, u, y));
            assert_eq!(at_most(u, v), words_up_to(2, 5).iter().all(implies));
        }
        // Chaubard, Pin and Straubing's other criterion for Σ1 with MOD.
        let holds = |identity| {
            stability.length_multiplying_counterexample(identity, Some(&at_most), &control)
                == Ok(None)
        };
        assert_eq!(lm.iter().all(holds), verdicts(&language)[3]);
    }
}

#[test]
fn the_empty_word_and_the_empty_language() {
    let [yes, no] = [true, false];
    for (pattern, order, s, expected) in [
        ("∅", 1, 1, [yes; 6]),
        (".*", 1, 1, [yes; 6]),
        (".+", 2, 1, [yes; 6]),
        ("()", 2, 1, [yes, yes, no, no, yes, yes]),
        ("(ab)*", 6, 2, [yes, yes, no, no, no, yes]),
        ("(...)*", 3, 3, [no, yes, no, yes, no, yes]),
    ] {
        let description = regex(pattern, "ab");
        let (language, control) = (language(&description), Control::default());
        assert_eq!(build(&description, &control).unwrap().unwrap().structure().order(), order);
        assert_eq!(language.stamp().stability(&control).unwrap().index(), s, "{pattern}");
        assert_eq!(verdicts(&language), expected, "{pattern}");
    }
}

#[test]
fn the_stability_index_can_be_far_larger_than_the_monoid() {
    let language = language(&regex("(a^2)+|(b^3)+|(c^5)+|(d^7)+|(e^11)+", ""));
    assert_eq!(
        language.stamp().stability(&Control::default()).unwrap().index(),
        2 * 3 * 5 * 7 * 11
    );
    assert_eq!(verdicts(&language), [false, true, false, false, false, true]);
}

#[test]
fn a_j_trivial_stable_monoid_is_not_enough() {
    // The middle aa is invisible among the subwords of (ab)^n aa (ba)^n, even marked by parity.
    let (language, control) = (language(&regex("(ab)*aa(ba)*", "ab")), Control::default());
    let definability = Definability::new(&language, &control);
    let stable = definability.stability().unwrap().stable_monoid();
    let scope = Scope { range: Some(&stable), order: None };
    let j_trivial = Identity::parse("(xy)^w x = (xy)^w = y(xy)^w").unwrap();
    assert_eq!(
        j_trivial.counterexample_in(language.monoid().structure(), scope, &control),
        Ok(None)
    );
    assert_eq!(verdicts(&language), [true, true, false, false, false, false]);
}
