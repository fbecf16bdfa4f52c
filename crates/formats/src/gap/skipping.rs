//! Passes code that is not understood, and forgets whatever it may have changed.

use std::collections::{HashMap, HashSet};

use super::syntax::Parser;
use super::variables::{Reach, Variable};

impl Parser {
    /// Passes a loop, a condition or a function whose `keyword` has been read. The variables that
    /// it may change lose their values: at once, or for a function when one is called.
    pub fn skip_block(&mut self, keyword: &str) {
        let line = self.input.line();
        let (changed, calls_own) = self.changed_in_block(keyword);
        if keyword == "function" {
            return self.side_effects.extend(changed.into_iter().map(|(name, _)| name));
        }
        for (name, in_place) in changed {
            if in_place {
                self.note_change(&name, line, Reach::Deep);
            }
            self.forget(name);
        }
        if calls_own {
            self.suffer_side_effects(line);
        }
    }

    /// Forgets all that the script's own functions may change.
    pub fn suffer_side_effects(&mut self, line: u64) {
        // Each call would otherwise cost as much as all the functions' text.
        if self.allowance.spend(self.side_effects.len()).is_ok() {
            for name in self.side_effects.clone() {
                self.note_change(&name, line, Reach::Deep);
                self.forget(name);
            }
        } else {
            self.used.extend(self.variables.keys().cloned());
        }
    }

    /// Reads to the end of a block. Gives each variable that it may assign or change in place
    /// (marked true), and whether it names one of the script's own functions.
    fn changed_in_block(&mut self, keyword: &str) -> (Vec<(String, bool)>, bool) {
        let (mut changed, mut locals, mut calls_own) = (Vec::new(), Vec::new(), false);
        // The statement's first word, whether it stands alone so far, and the word before this.
        let (mut subject, mut is_whole, mut last) = (None::<String>, false, keyword.to_owned());
        let (mut open, mut in_procedure, mut declaring) = (1, false, keyword == "function");
        // The variable of the loop whose head is being read; each such variable with its lists.
        let (mut head, mut walked) = (None::<String>, HashMap::<String, Vec<String>>::new());
        while open > 0
            && let Some(byte) = self.peek()
        {
            let Some(word) = self.word() else {
                if self.eat(":=") {
                    changed.extend(subject.take().map(|name| (name, !is_whole)));
                } else if b"\"'".contains(&byte) {
                    self.string(byte).ok();
                } else {
                    subject.take_if(|_| byte == b';');
                    in_procedure &= byte != b';';
                    declaring &= !b");".contains(&byte);
                    is_whole = false;
                    self.input.next_byte();
                }
                continue;
            };
            let is_own = self.is_own_function(&word);
            let is_list = walked.contains_key(&word)
                || self.variables.get(&word).is_some_and(Variable::is_mutable);
            calls_own |= is_own;
            match word.as_str() {
                "for" | "while" | "if" | "repeat" | "function" => open += 1,
                "od" | "fi" | "until" | "end" => open -= 1,
                "do" | "then" | "else" => (subject, head, in_procedure) = (None, None, false),
                "local" => declaring = open == 1,
                _ if declaring => locals.push(word.clone()),
                _ if last == "for" => {
                    head = Some(word.clone());
                    changed.push((word.clone(), false));
                }
                _ if let Some(item) = head.clone().filter(|_| is_list) => {
                    walked.entry(item).or_default().push(word.clone());
                }
                _ if changes_its_argument(&last) => changed.push((word.clone(), true)),
                _ if in_procedure && is_list => changed.push((word.clone(), true)),
                _ if subject.is_none() => {
                    let is_condition = ["if", "elif", "while", "until"].contains(&last.as_str());
                    in_procedure = self.peek() == Some(b'(')
                        && !(is_condition || is_harmless(&word) || changes_its_argument(&word));
                    (subject, is_whole) = (Some(word.clone()), true);
                }
                _ => {}
            }
            in_procedure |= is_own;
            last = word;
        }
        // To change a loop's item in place is to change the list that it walks.
        let mut next = 0;
        while let Some((name, in_place)) = changed.get(next) {
            let lists = in_place.then(|| walked.remove(name)).flatten().unwrap_or_default();
            changed.extend(lists.into_iter().map(|list| (list, true)));
            next += 1;
        }
        let locals: HashSet<String> = locals.into_iter().collect();
        changed.retain(|(name, _)| !locals.contains(name));
        (changed, calls_own)
    }

    /// After a fault, passes the rest of a statement, or of an item if `depth` brackets stay open.
    pub fn recover(&mut self, depth: usize) {
        let start = self.input.position();
        while let Some(byte) = self.peek() {
            let moved = self.token_end > start;
            match byte {
                b';' => break,
                b',' | b']' if self.depth == depth && depth > 0 => break,
                _ if self.depth == 0 && self.on_new_line && moved => break,
                b'[' | b'(' => self.depth += 1,
                b']' | b')' => self.depth = self.depth.saturating_sub(1).max(depth),
                _ => {}
            }
            self.input.next_byte();
        }
        self.depth = depth;
    }
}

/// Whether a name is `stem`, or starts with it as a word: `SortBy` does, and `SortedList` does not.
fn has_stem(name: &str, stem: &str) -> bool {
    name.strip_prefix(stem).is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

/// Whether one of GAP's functions is known to change its first argument.
pub(super) fn changes_its_argument(function: &str) -> bool {
    #[rustfmt::skip]
    const STEMS: [&str; 12] = [
        "Add", "Append", "Remove", "Unbind", "Sort", "Sortex", "StableSort", "Shuffle", "Apply",
        "Unite", "Subtract", "Intersect",
    ];
    let has_a_stem = STEMS.iter().any(|stem| has_stem(function, stem));
    (has_a_stem && function != "AppendTo") || function.ends_with("Destructive")
}

/// Whether one of GAP's functions is known to make no semigroup and to change no value: it asks,
/// prints, sets up the session or names a ring.
pub(super) fn is_harmless(function: &str) -> bool {
    #[rustfmt::skip]
    const STEMS: [&str; 17] = [
        "Is", "Nr", "Has", "Id", "Generators", "Greens", "Print", "Display", "View", "Write",
        "Info", "SetInfo", "Size", "String", "Degree", "Rank", "Log",
    ];
    #[rustfmt::skip]
    const NAMES: [&str; 32] = [
        "LoadPackage", "SetName", "SetPrintFormattingStatus", "SetUserPreference", "AppendTo",
        "Assert", "Error", "MakeImmutable", "Runtime", "Length", "Number", "Order", "Position",
        "ForAll", "ForAny", "Elements", "AsList", "AsSet", "AsSortedList", "Idempotents", "Orbits",
        "DClasses", "RClasses", "LClasses", "HClasses", "MultiplicationTable",
        "StructureDescription", "MultiplicativeZero", "One", "ZmodnZ", "GF", "Z",
    ];
    NAMES.contains(&function) || STEMS.iter().any(|stem| has_stem(function, stem))
}
