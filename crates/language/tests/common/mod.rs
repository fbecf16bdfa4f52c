//! Fixtures that several test files share.
#![allow(dead_code, reason = "each test file uses a part")]

use semicat_core::description::Automaton;
use semicat_core::{Control, Description, Word};
use semicat_language::Language;

pub fn regex(pattern: &str, alphabet: &str) -> Description {
    let alphabet = (!alphabet.is_empty()).then(|| alphabet.to_owned());
    Description::Regex { pattern: pattern.to_owned(), alphabet }
}

pub fn language(description: &Description) -> Language {
    Language::new(description, &Control::default()).unwrap().unwrap()
}

pub fn letters(count: u32) -> Vec<String> {
    ('a'..).take(count as usize).map(String::from).collect()
}

/// A complete deterministic automaton on two letters, with up to `max_states` states.
///
/// Uniform ones are seldom definable in anything. So some never move back, and some alternate
/// between layers of states, which is what the modular predicates can see.
pub fn random_automaton(random: &mut fastrand::Rng, max_states: u32) -> Automaton {
    let layers = random.u32(1..=3).min(max_states);
    let depth = random.u32(1..=max_states / layers).max(random.u32(1..=max_states / layers));
    let goes_back = random.u32(..4) == 0;
    let mut transitions = Vec::new();
    for state in 0..layers * depth {
        let (level, layer) = (state / layers, state % layers);
        for letter in 0..2 {
            let lowest = if goes_back { 0 } else { level };
            let next = if random.u32(..3) == 0 { level } else { random.u32(lowest..depth) };
            transitions.push((state, Some(letter), next * layers + (layer + 1) % layers));
        }
    }
    let states = layers * depth;
    let upward_closed = random.u32(..3) == 0;
    let accepts =
        |state: &u32| if upward_closed { state / layers + 1 == depth } else { random.bool() };
    let accepting = (0..states).filter(accepts).collect();
    Automaton { alphabet: letters(2), states, transitions, initial: vec![0], accepting }
}

pub fn words_of_length(letters: u32, length: u32) -> impl Iterator<Item = Word> {
    let word =
        move |n: u32| (0..length).rev().map(|place| n / letters.pow(place) % letters).collect();
    (0..letters.pow(length)).map(word)
}

pub fn words_up_to(letters: u32, length: u32) -> Vec<Word> {
    (0..=length).flat_map(|length| words_of_length(letters, length)).collect()
}
