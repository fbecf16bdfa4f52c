//! The values of a script's variables, for as long as they are known.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::structures::{Role, role};
use super::syntax::Parser;
use super::term::Term;
use super::tokens::is_word_byte;
use super::{arithmetic, presented};
use crate::Error;
use crate::error::{Result, quoted};
use crate::limits::NESTING;

/// The line at which a list was changed in place, once it has been.
pub(super) type Change = Arc<OnceLock<u64>>;

/// Whether a change is to a list itself, or may be to any list inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Own,
    Deep,
}

pub(super) struct Variable {
    pub value: Term,
    /// The serial numbers of the would-be records that its assignment made.
    pub records: Range<u64>,
    /// For the list that it is, and then those that it holds. GAP shares a list between variables
    /// where we copy it, so after a change the copy is out of date.
    changes: Vec<Change>,
}

impl Variable {
    /// Whether a procedure could change it in place. Semigroups and elements are immutable.
    pub fn is_mutable(&self) -> bool {
        !self.changes.is_empty()
    }
}

fn changed(name: &str, line: u64) -> Term {
    Term::Unknown(format!("{} is changed at line {line}", quoted(name)))
}

impl Parser {
    /// The variables that have been filled in.
    pub fn used(&self) -> impl Iterator<Item = &Variable> {
        self.used.iter().filter_map(|name| self.variables.get(name))
    }

    /// Assigns a value that was made from the variables [used](Self::used), and returns its lists.
    pub fn assign(&mut self, name: String, value: Term, records: Range<u64>) -> Vec<Change> {
        let mut changes = Vec::new();
        let may_share = matches!(value, Term::Call(_) | Term::Unknown(_) | Term::Record(_))
            && role(&value) == Role::Other
            && self.used().any(Variable::is_mutable);
        if may_share || matches!(value, Term::List(_)) {
            let is_current = |line: &&Change| line.get().is_none();
            let same = self.used().find(|variable| variable.value == value);
            let own = same.and_then(|variable| variable.changes.first()).filter(is_current);
            changes.push(own.cloned().unwrap_or_default());
            let mut seen = HashSet::new();
            let held = self.used().flat_map(|variable| &variable.changes).filter(is_current);
            changes.extend(held.filter(|change| seen.insert(Arc::as_ptr(change))).cloned());
        }
        self.variables.insert(name, Variable { value, records, changes: changes.clone() });
        changes
    }

    /// Gives a variable a value that is no record, and shares no list that is watched.
    pub fn bind(&mut self, name: String, value: Term) {
        self.variables.insert(name, Variable { value, records: 0..0, changes: Vec::new() });
    }

    /// `AssignGeneratorVariables`. If the names are not known, any element may have been replaced.
    pub fn assign_generators(&mut self, semigroup: Option<&Term>) {
        let line = self.input.line();
        match semigroup {
            Some(Term::Presented(parent)) => {
                for (name, word) in parent.names().iter().zip(presented::generators(parent)) {
                    self.bind(name.clone(), word);
                }
            }
            _ => {
                // Each call would otherwise cost as much as all the assignments.
                if self.allowance.spend(self.variables.len()).is_err() {
                    self.variables.clear();
                }
                for (name, variable) in &mut self.variables {
                    if arithmetic::is_operand(&variable.value) {
                        variable.value = changed(name, line);
                    }
                }
            }
        }
    }

    /// Whether a statement that starts with a variable only shows it, or something small.
    pub fn only_shows(&self, name: &str, value: &Term) -> bool {
        let is_new = role(value) == Role::Structure
            && self.variables.get(name).is_some_and(|variable| variable.value != *value);
        !is_new && (value.as_call().is_none() || role(value) != Role::Other)
    }

    /// Whether a bracket comes next, with a variable as the whole of its first argument.
    pub fn variable_is_first_argument(&mut self) -> bool {
        self.peek();
        let Some(text) = self.input.ahead(256).strip_prefix(b"(") else { return false };
        let text = text.trim_ascii_start();
        let (name, rest) = text.split_at(text.iter().take_while(|&&it| is_word_byte(it)).count());
        matches!(rest.trim_ascii_start(), [b',' | b')', ..])
            && self.variables.contains_key(&*String::from_utf8_lossy(name))
    }

    /// Whether `name` is a function that the script has defined.
    pub fn is_own_function(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|variable| variable.value.is_function())
    }

    pub fn value_of(&mut self, name: String) -> Result<Term> {
        let Some(Variable { value, changes, .. }) = self.variables.get(&name) else {
            return Ok(Term::Name(name));
        };
        let (values, depth) = value.size();
        if self.depth + depth > NESTING {
            return Err(Error::too_deep());
        }
        self.allowance.spend(values.max(changes.len()))?;
        let value = match changes.iter().find_map(|line| line.get()) {
            Some(&line) => changed(&name, line),
            None => value.clone(),
        };
        self.may_change |= value.is_function();
        self.used.push(name);
        Ok(value)
    }

    /// Makes unknown every variable that shares the list that `name` is now, or those inside it.
    pub fn note_change(&mut self, name: &str, line: u64, reach: Reach) {
        let changes = self.variables.get(name).map_or(&[][..], |variable| &variable.changes);
        for change in changes.iter().take(if reach == Reach::Own { 1 } else { usize::MAX }) {
            change.get_or_init(|| line);
            self.has_changed = true;
        }
    }

    /// Makes a variable unknown, and counts it as used up. A semigroup cannot be changed, only
    /// replaced, so the one that it held is still a record.
    pub fn forget(&mut self, name: String) {
        let value = changed(&name, self.input.line());
        let mut records = 0..0;
        match self.variables.remove(&name) {
            Some(old)
                if role(&old.value) == Role::Structure && !matches!(old.value, Term::Record(_)) =>
            {
                self.replaced.push(name.clone());
            }
            Some(old) => records = old.records,
            None => {}
        }
        self.variables.insert(name.clone(), Variable { value, records, changes: Vec::new() });
        self.used.push(name);
    }
}
