//! Finds the logic in a sentence. What lies between is terms, which are read as in an identity.

use std::collections::BTreeMap;

use super::formula::{Green, Relation};

/// Stands for a token in the text that the reader of terms sees.
pub(super) const MARK: char = '\u{1}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Not,
    And,
    Or,
    Implies,
    Iff,
    Forall,
    Exists,
    Colon,
    In,
    Idempotent,
    Relation(Relation),
    /// `<=` or the like, with no letter to say which order.
    Inequality,
}

use Token::*;

/// Each comes before its prefixes. Words match in any case, with any spaces between them.
#[rustfmt::skip]
const SPELLINGS: &[(Token, &[&str])] = &[
    (Iff, &["<=>", "<->", "↔", "⇔", "⟺", "iff", "if and only if", "\\iff", "\\leftrightarrow"]),
    (Implies, &["->", "=>", "==>", "→", "⇒", "⟹", "implies", "\\implies", "\\to", "\\rightarrow"]),
    (Relation(Relation::Unequal), &["!=", "/=", "<>", "≠", "\\neq", "\\ne"]),
    (Relation(Relation::Equal), &["==", "=", "≈"]),
    (Inequality, &["<=", ">=", "≤", "≥", "<", ">"]),
    (Not, &["not", "¬", "!", "\\neg", "\\lnot"]),
    (And, &["and", "∧", "&&", "&", "\\land", "\\wedge"]),
    (Or, &["or", "∨", "||", "\\lor", "\\vee"]),
    (Forall, &["forall", "for all", "for every", "for each", "∀", "\\forall"]),
    (Exists, &["exists", "there exists", "there exist", "∃", "\\exists"]),
    (Colon, &[":", "such that"]),
    (In, &["in", "∈", "\\in"]),
    (Idempotent, &["idempotent", "idempotents"]),
];

pub(super) fn green(letter: char) -> Option<Green> {
    let all = [Green::R, Green::L, Green::H, Green::D, Green::J];
    "RLHDJ".find(letter).map(|place| all[place])
}

pub(super) struct Tokens {
    written: Vec<char>,
    /// The text with a [`MARK`] and spaces in place of each token.
    pub masked: Vec<char>,
    /// Each token and its end, by its start.
    found: BTreeMap<usize, (Token, usize)>,
}

impl Tokens {
    pub(super) fn of(text: &str) -> Tokens {
        let written: Vec<char> = text.chars().collect();
        let (mut masked, mut found, mut at) = (written.clone(), BTreeMap::new(), 0);
        while at < written.len() {
            let Some((token, end)) = token_at(&written, at) else {
                at += 1;
                continue;
            };
            masked[at..end].fill(' ');
            masked[at] = MARK;
            found.insert(at, (token, end));
            at = end;
        }
        Tokens { written, masked, found }
    }

    /// Whether the text has no logic in it.
    pub(super) fn are_of_an_identity(&self) -> bool {
        self.found
            .values()
            .all(|(token, _)| matches!(token, Relation(Relation::Equal) | Inequality))
    }

    pub(super) fn at(&self, start: usize) -> Option<Token> {
        self.found.get(&start).map(|&(token, _)| token)
    }

    /// The token or else the character that starts here, as it was written.
    pub(super) fn spelling(&self, start: usize) -> String {
        let end = self.found.get(&start).map_or(start + 1, |&(_, end)| end);
        self.written.get(start..end).unwrap_or_default().iter().collect()
    }
}

fn token_at(text: &[char], start: usize) -> Option<(Token, usize)> {
    let is_spaced =
        |at: Option<usize>| at.and_then(|at| text.get(at)).is_some_and(|c| c.is_whitespace());
    if let Some(green) = green(text[start])
        && is_spaced(start.checked_sub(1))
        && is_spaced(Some(start + 1))
    {
        return Some((Relation(Relation::Related(green)), start + 1));
    }
    let (token, end) = SPELLINGS.iter().find_map(|(token, spellings)| {
        spellings.iter().find_map(|spelling| Some((*token, end_of(spelling, text, start)?)))
    })?;
    let (letter, after) = match text[end..] {
        ['_', '{', letter, '}', ..] if token == Inequality => (letter, end + 4),
        ['_', letter, ..] if token == Inequality => (letter, end + 2),
        _ => return Some((token, end)),
    };
    let relation = match text[start..end] {
        ['<'] => Relation::Less,
        ['>'] => Relation::Greater,
        ['<', '='] | ['≤'] => Relation::AtMost,
        _ => Relation::AtLeast,
    };
    Some(green(letter).map_or((token, end), |green| (Relation(relation(green)), after)))
}

/// Where `spelling` ends, if it stands at `start` and is no part of a longer run of letters.
fn end_of(spelling: &str, text: &[char], start: usize) -> Option<usize> {
    let is_letter = |at: usize| text.get(at).is_some_and(|c| c.is_alphabetic());
    let mut at = start;
    for wanted in spelling.chars() {
        let length = match wanted {
            ' ' => text[at..].iter().take_while(|c| c.is_whitespace()).count(),
            _ => usize::from(text.get(at)?.to_ascii_lowercase() == wanted),
        };
        at += Some(length).filter(|&length| length > 0)?;
    }
    let runs_in = is_letter(start) && start > 0 && is_letter(start - 1);
    let runs_on = is_letter(at - 1) && (is_letter(at) || text.get(at) == Some(&'_'));
    (!runs_in && !runs_on).then_some(at)
}
