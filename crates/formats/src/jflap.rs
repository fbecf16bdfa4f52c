//! JFLAP's finite automata.

use std::collections::{BTreeSet, HashMap};

use roxmltree::Node;
use semicat_core::Description;
use semicat_core::description::Automaton;

use crate::Record;
use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;
use crate::record::Draft;
use crate::xml::{self, child, children};

pub(crate) fn read(bytes: &[u8]) -> Result<Draft> {
    let document = xml::parse(bytes)?;
    let root = document.root_element();
    let kind = xml::text(child(root, "type")?);
    if kind.trim() != "fa" {
        refuse!("the JFLAP file is of type {}, not a finite automaton (`fa`)", quoted(kind.trim()));
    }
    // Old files have the states straight under the root.
    let body = children(root, "automaton").next().unwrap_or(root);
    let mut lines = xml::Lines::new(&document);
    let (mut states, mut initial, mut accepting) = (HashMap::new(), Vec::new(), Vec::new());
    for (number, state) in (0..).zip(children(body, "state")) {
        let id = state.attribute("id").unwrap_or_default().trim();
        if states.insert(id, number).is_some() {
            refuse!("two states have the id {}", quoted(id));
        }
        initial.extend(children(state, "initial").next().map(|_| number));
        accepting.extend(children(state, "final").next().map(|_| number));
    }
    if initial.is_empty() {
        refuse!("the automaton has no initial state");
    }
    let edge = |node: Node| edge(node, &states).map_err(|error| error.at(lines.of(node)));
    let edges = children(body, "transition").map(edge).collect::<Result<Vec<_>>>()?;
    let edges = with_ranges_spelt_out(edges)?;
    let letters: Vec<char> = edges
        .iter()
        .flat_map(|(_, word, _)| word.chars())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    let alphabet = letters.iter().map(char::to_string).collect();
    let mut automaton = Automaton {
        alphabet,
        states: states.len() as u32,
        transitions: Vec::new(),
        initial,
        accepting,
    };
    let mut warnings = Vec::new();
    for (from, word, to) in edges {
        if word.chars().count() > 1 && word.contains([',', ' ', '[']) && warnings.is_empty() {
            warnings.push(format!(
                "the label {} was read as one word, not as a choice of letters",
                quoted(&word)
            ));
        }
        if ["λ", "ε", "Λ", "ϵ"].contains(&word.as_str()) && warnings.is_empty() {
            warnings.push(format!(
                "the label {} was read as a letter; the empty word is an empty label",
                quoted(&word)
            ));
        }
        let word =
            word.chars().map(|letter| letters.partition_point(|&known| known < letter) as u32);
        add_path(&mut automaton, from, word.collect(), to);
    }
    Record { warnings, ..Record::new(Description::Automaton(automaton), 1) }.into_draft()
}

/// A state, a word and the next state.
type Edge = (u32, String, u32);

/// A label such as `[0-9]` stands for any one character from the first to the last.
fn with_ranges_spelt_out(edges: Vec<Edge>) -> Result<Vec<Edge>> {
    let (mut all, mut allowance) = (Vec::new(), Allowance::default());
    for (from, label, to) in edges {
        match label.trim().chars().take(6).collect::<Vec<_>>()[..] {
            ['[', first, '-', last, ']'] if first > last => {
                refuse!("the range {} is empty", quoted(&label))
            }
            ['[', first, '-', last, ']'] => {
                allowance.spend(4 * (last as usize - first as usize))?;
                all.extend((first..=last).map(|letter| (from, letter.to_string(), to)));
            }
            _ => all.push((from, label, to)),
        }
    }
    Ok(all)
}

fn edge(node: Node, states: &HashMap<&str, u32>) -> Result<Edge> {
    let state = |end| {
        let id = xml::text(child(node, end)?);
        match states.get(id.trim()) {
            Some(&state) => Ok(state),
            None => {
                refuse!("a transition names the state {}, which does not exist", quoted(id.trim()))
            }
        }
    };
    Ok((state("from")?, children(node, "read").map(xml::text).collect(), state("to")?))
}

/// Spells a word through new states.
fn add_path(automaton: &mut Automaton, mut from: u32, mut word: Vec<u32>, to: u32) {
    let last = word.pop();
    for letter in word {
        automaton.transitions.push((from, Some(letter), automaton.states));
        from = automaton.states;
        automaton.states += 1;
    }
    automaton.transitions.push((from, last, to));
}
