//! The automata of GAP's Automata package.

use semicat_core::description::Automaton;

use super::term::Term;
use crate::error::{Result, counted, refuse};

pub(super) fn automaton(arguments: &[Term]) -> Result<Automaton> {
    let [Term::Text(kind), states, letters, rows, initial, accepting] = arguments else {
        refuse!(
            "Automaton needs a type, a number of states, an alphabet, transitions, and initial and accepting states"
        );
    };
    let Ok(states) = u32::try_from(states.integer()?) else {
        refuse!("the number of states is out of range")
    };
    let rows = rows.items()?;
    let mut alphabet: Vec<String> = match letters {
        Term::Text(letters) => letters.chars().map(String::from).collect(),
        Term::List(_) => {
            letters.each(|letter| Ok(letter.to_string().trim_matches('"').to_owned()))?
        }
        _ if letters.integer()? != rows.len() as i64 => Vec::new(),
        _ if rows.len() <= 26 => ('a'..='z').take(rows.len()).map(String::from).collect(),
        _ => (1..=rows.len()).map(|letter| format!("a{letter}")).collect(),
    };
    if alphabet.len() != rows.len() {
        refuse!(
            "the automaton needs a row for each letter, but has {}",
            counted(rows.len(), "row", "rows")
        );
    }
    match kind.as_str() {
        "det" | "nondet" => {}
        "epsilon" => drop(alphabet.pop()),
        _ => refuse!("the type of an automaton is \"det\", \"nondet\" or \"epsilon\""),
    }
    let state = |term: &Term| match term.integer()? {
        state if (1..=i64::from(states)).contains(&state) => Ok(state as u32 - 1),
        state => refuse!("{state} is not one of the {states} states"),
    };
    let some_states = |term: &Term| match term {
        Term::Hole | Term::Integer(0) => Ok(Vec::new()),
        Term::List(items) => {
            items.iter().filter(|&item| *item != Term::Integer(0)).map(state).collect()
        }
        _ => Ok(vec![state(term)?]),
    };
    let mut transitions = Vec::new();
    for (letter, row) in (0..).zip(rows) {
        let read = Some(letter).filter(|&letter| (letter as usize) < alphabet.len());
        if row.items()?.len() > states as usize {
            refuse!("row {} of the automaton is longer than its {states} states", letter + 1);
        }
        for (from, targets) in (0..).zip(row.items()?) {
            transitions.extend(some_states(targets)?.into_iter().map(|to| (from, read, to)));
        }
    }
    Ok(Automaton {
        alphabet,
        states,
        transitions,
        initial: some_states(initial)?,
        accepting: some_states(accepting)?,
    })
}
