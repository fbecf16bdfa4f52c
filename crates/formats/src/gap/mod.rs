//! GAP's text and the files of its Semigroups package.
//!
//! Text, pickles and compact lines all become [`Term`](term::Term)s, which have one meaning.

mod arithmetic;
mod automaton;
mod closures;
mod elements;
mod evaluate;
mod families;
mod field;
mod held;
mod lines;
mod mapping;
mod maps;
mod matrices;
mod pickle;
mod presented;
mod prompt;
mod rees;
mod script;
mod skipping;
mod structures;
mod syntax;
mod term;
mod tokens;
mod transcript;
mod unread;
mod variables;

pub(crate) use lines::{compact, is_compact_line, is_table_file, table_file};
pub(crate) use matrices::TROPICAL_KINDS;
pub(crate) use pickle::{is_pickle, pickle};
pub(crate) use prompt::{CHAINS_WARNING, may_be_chains};
pub(crate) use script::text;

/// Whether the text starts with a call to one of GAP's functions that make a semigroup.
#[doc(hidden)]
pub fn starts_with_gap_call(text: &str) -> bool {
    text.split_once('(').is_some_and(|(function, _)| {
        function.trim() != "/" && structures::maker(function.trim()).is_some()
    })
}

/// GAP's literal for a string.
pub(crate) fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            _ if character.is_ascii_control() => literal += &format!("\\{:03o}", character as u8),
            _ => literal.push(character),
        }
    }
    literal + "\""
}
