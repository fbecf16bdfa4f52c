//! Cuts text copied from GAP's screen into commands and their output.

use std::collections::VecDeque;

use super::structures::{Role, role};
use super::term::Term;

const PROMPT: &str = "gap>";

/// A command, or its output.
pub(super) struct Passage {
    pub text: String,
    pub line: u64,
    /// For output, how to take it.
    pub output: Option<Output>,
}

/// What the command says of its output. A list of elements is generators only if it says so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Output {
    Structure,
    Generators {
        monoid: bool,
    },
    /// The value of a variable, which may be anything.
    Variable,
    Other,
}

impl Output {
    fn of(command: &str) -> Output {
        let asks = |words: &[&str]| words.iter().any(|word| command.contains(word));
        let shown = ["Print(", "Display(", "View("]
            .iter()
            .find_map(|call| command.trim_start().strip_prefix(call));
        let subject =
            shown.unwrap_or(command).split([',', ')', ';']).next().unwrap_or_default().trim();
        let monoid = asks(&["GeneratorsOfMonoid("]);
        if asks(&["MultiplicationTable"]) {
            Output::Structure
        } else if monoid || asks(&["GeneratorsOfSemigroup("]) {
            Output::Generators { monoid }
        } else if asks(&["ReadGenerators("]) {
            Output::Structure
        } else if subject.chars().all(|c| c.is_alphanumeric() || c == '_') {
            Output::Variable
        } else {
            Output::Other
        }
    }
}

/// Whether a command asks for the table of something that it computes, such as a direct product.
pub(super) fn asks_for_new_table(command: &Term, is_held: &impl Fn(&Term) -> bool) -> bool {
    match command.as_call() {
        Some(("MultiplicationTable", [subject])) => {
            role(subject) == Role::Other || !is_held(subject)
        }
        Some((_, arguments)) => arguments.iter().any(|it| asks_for_new_table(it, is_held)),
        None => false,
    }
}

pub(super) fn is_one(head: &str) -> bool {
    head.lines().any(|line| line.trim_start().starts_with(PROMPT))
}

pub(super) fn passages(text: &str) -> VecDeque<Passage> {
    let before_any_command =
        Passage { text: String::new(), line: 1, output: Some(Output::Variable) };
    let mut passages = VecDeque::from([before_any_command]);
    let mut command_ended = true;
    for (line, text) in (1..).zip(text.lines()) {
        // `Print` ends no line, so a prompt may follow its output.
        let (before, command) = text
            .split_once(PROMPT)
            .map_or((text, None), |(before, command)| (before, Some(command)));
        let Some(last) = passages.back_mut() else { break };
        let continued = before.trim_start().strip_prefix('>').filter(|_| last.output.is_none());
        if last.output.is_none() && command_ended && continued.is_none() {
            let output = Some(Output::of(&last.text));
            passages.push_back(Passage { text: format!("{before}\n"), line, output });
        } else {
            last.text.extend([continued.unwrap_or(before), "\n"]);
        }
        passages.extend(command.map(|command| Passage {
            text: format!("{command}\n"),
            line,
            output: None,
        }));
        let code =
            command.or(continued).unwrap_or(before).split('#').next().unwrap_or_default().trim();
        command_ended = code.is_empty() || code.ends_with(';');
    }
    passages
}
