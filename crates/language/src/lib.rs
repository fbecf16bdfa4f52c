//! Regular languages, their syntactic stamps and their logic; and finite presentations.
//!
//! [`build`] turns a regular expression, an automaton or a presentation into a semigroup. A
//! [`Language`] keeps the minimal automaton beside its monoid, and [`Definability`] decides the
//! [logics](Logic) in which it can be defined.

mod automaton;
mod language;
mod logic;
mod presentation;
mod regex;
mod stamp;

pub mod theory;

pub use automaton::Dfa;
pub use language::{Language, Separation, SyntacticOrder};
pub use logic::{Definability, Logic, Obstruction};
use rustc_hash::FxHashSet;
use semicat_core::build::Built;
use semicat_core::universe::Generated;
use semicat_core::{Control, Description};
pub use semicat_core::{Error, Result};
pub use stamp::{Stability, Stamp};

/// The presented semigroup or the syntactic monoid. `None` for any other kind of description.
pub fn build(description: &Description, control: &Control) -> Option<Result<Built>> {
    let generated = generated(description, control)?;
    Some(generated.and_then(|generated| Built::generated(&generated, control)))
}

/// As [`build`], but as generators that are yet to be enumerated, one for each letter.
pub fn generated(description: &Description, control: &Control) -> Option<Result<Generated>> {
    if let Description::Presentation(presentation) = description {
        return Some(presentation::generated(presentation, control));
    }
    let automaton = language::minimal_automaton(description, control)?;
    Some(automaton.and_then(|(_, dfa)| language::transition_monoid(&dfa)))
}

/// The names of the letters of a presentation, an automaton or a well-formed regular expression.
pub fn alphabet(description: &Description) -> Option<Vec<String>> {
    match description {
        Description::Presentation(presentation) => Some(presentation.generators.clone()),
        Description::Automaton(automaton) => Some(automaton.alphabet.clone()),
        Description::Regex { pattern, alphabet } => {
            Some(regex::Regex::parse(pattern, alphabet.as_deref()).ok()?.alphabet())
        }
        _ => None,
    }
}

/// A word in the given letters, spaced if any has a long name. The empty word is ε.
pub fn spell(letters: &[String], word: &[u32]) -> String {
    if word.is_empty() {
        return "ε".to_owned();
    }
    let separator = if letters.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
    let names: Vec<&str> = word.iter().map(|&letter| letters[letter as usize].as_str()).collect();
    names.join(separator)
}

fn check_letters(letters: &[String], what: &str) -> Result<()> {
    let mut seen = FxHashSet::default();
    match letters.iter().find(|&letter| !seen.insert(letter)) {
        Some(letter) => Err(Error::Invalid(format!("{what} has `{letter}` twice"))),
        None if letters.is_empty() => Err(Error::Invalid(format!("{what} is empty"))),
        None => Ok(()),
    }
}

/// The most states or vertices to hold on the way to a monoid. There may be more of them than
/// elements at the end, so a very small limit on elements is applied to the result alone.
fn working_limit(control: &Control, bytes_each: usize) -> usize {
    control.max_elements(bytes_each).max((control.memory() / bytes_each).min(1 << 14))
}
