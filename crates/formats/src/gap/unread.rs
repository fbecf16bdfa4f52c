//! Statements that only running them would explain. Each is named in a warning, and nothing is
//! computed from what it assigns or may change. A list that it may change stops being a record.

use super::presented::INFINITE;
use super::script::Script;
use super::skipping::is_harmless;
use super::structures::{Role, role};
use super::term::Term;
use super::variables::Reach;
use crate::Error;
use crate::error::quoted;

/// The warnings that wait for one record. More would only bury the first.
const WARNINGS: usize = 20;

impl Script {
    /// Deals with a statement whose value is neither a structure nor an element.
    pub fn consider_unread(&mut self, value: Term, line: u64, variable: Option<&str>) {
        let unread = first_unread(&value);
        let is_shown = self.passages.front().is_some_and(|next| next.output.is_some());
        let is_known = value.as_call().is_some_and(|(function, _)| is_harmless(function));
        let is_call = value.as_call().is_some();
        // A call that shows no value and assigns none is there for its effect on its arguments.
        let is_procedure = is_call && variable.is_none() && !is_known && !is_shown;
        let earlier = variable.and_then(|name| self.parser.variables.get(name));
        let is_open = is_call || unread.is_some() || matches!(value, Term::Name(_));
        let replaces = is_open && earlier.is_some_and(|it| role(&it.value) != Role::Other);
        let may_make_one = self.may_make_one(&value, variable.is_some());
        let changes = self.output.is_none()
            && !value.is_function()
            && (is_procedure || self.parser.may_change)
            && self.discard_arguments(line);
        if let Some(name) = variable.filter(|_| replaces) {
            self.discard(name.to_owned());
        }
        if replaces || changes || may_make_one {
            return self.pass_over(line, unread.unwrap_or(&value).clone());
        }
        let only_asks = is_known && (variable.is_none() || is_shown);
        if let Some(unread) = unread.filter(|_| self.output.is_none() && !only_asks) {
            let error = self.name_statement(line, unread);
            // That a free semigroup is infinite matters less than why it was not divided.
            self.unread.take_if(|earlier| earlier.cause() == INFINITE);
            self.unread.get_or_insert(error);
        }
        if matches!(value, Term::Presented(_)) {
            self.unread.get_or_insert_with(|| Error::new(INFINITE).at(line));
        }
        if matches!(value, Term::Summary(_) | Term::Unknown(_)) && self.elements.is_empty() {
            self.unread.get_or_insert_with(|| value.is_not("a semigroup").at(line));
        }
    }

    /// Whether code probably makes a structure, so that loose elements are not what was meant.
    fn may_make_one(&self, value: &Term, is_assigned: bool) -> bool {
        const MAKERS: [&str; 6] = ["Semigroup", "Monoid", "Group", "Magma", "Product", "Band"];
        let is_maker = value.as_call().is_some_and(|(function, arguments)| {
            let wraps_one = self.parser.used.is_empty()
                && arguments.iter().any(|term| role(term) == Role::Structure);
            wraps_one
                || (!is_harmless(function)
                    && function != "ReesCongruenceOfSemigroupIdeal"
                    && MAKERS.iter().any(|part| function.contains(part)))
        });
        let uses_a_part = self
            .parser
            .used()
            .any(|variable| matches!(role(&variable.value), Role::Table | Role::Generators));
        is_maker
            || (is_assigned && uses_a_part && matches!(value, Term::Call(_) | Term::Unknown(_)))
    }

    /// Discards the lists that a call was given, and what the script's own functions may change.
    /// Tells whether there were any.
    fn discard_arguments(&mut self, line: u64) -> bool {
        let mut lists = std::mem::take(&mut self.parser.used);
        lists.retain(|name| self.parser.variables.get(name).is_some_and(|it| it.is_mutable()));
        for name in lists {
            self.parser.note_change(&name, line, Reach::Deep);
            self.parser.forget(name);
        }
        if self.parser.may_change {
            self.parser.suffer_side_effects(line);
        }
        self.use_up(|_| true);
        !self.parser.used.is_empty()
    }

    /// Forgets a variable's value, and keeps a list from becoming a record.
    pub fn discard(&mut self, name: String) {
        let used = std::mem::take(&mut self.parser.used);
        self.parser.forget(name);
        self.use_up(|_| true);
        self.parser.used = used;
    }

    /// Gives up on a variable that has been changed in place.
    pub fn lose(&mut self, name: String, line: u64) {
        self.pass_over(line, Term::Unknown(format!("{} is changed", quoted(&name))));
        self.discard(name);
    }

    /// After a statement, drops the would-be records whose lists it changed under another name,
    /// and warns of the semigroups that it may have replaced.
    pub fn drop_stale(&mut self, line: u64) {
        for name in std::mem::take(&mut self.parser.replaced) {
            let name = quoted(&name);
            self.warn(line, &format!("the record is {name} as it was before this statement"));
        }
        if std::mem::take(&mut self.parser.has_changed)
            && let Some(first) = self.held.drop_stale()
        {
            self.warn(
                line,
                &format!("the value given at line {first} changes, so it was not read"),
            );
        }
    }

    pub fn pass_over(&mut self, line: u64, value: Term) {
        let error = self.name_statement(line, &value);
        self.passed_over.get_or_insert(error);
    }

    /// Warns of a statement, and returns the error to give if the script holds nothing else.
    fn name_statement(&mut self, line: u64, value: &Term) -> Error {
        let error = value.is_not("a table, generators or a semigroup").at(line);
        self.warn(line, &format!("this statement was passed over: {}", error.cause()));
        error
    }

    pub fn warn(&mut self, line: u64, warning: &str) {
        match self.warnings.len() {
            ..WARNINGS => self.warnings.push(format!("at line {line}, {warning}")),
            WARNINGS => self.warnings.push(format!("from line {line}, more warnings are left out")),
            _ => {}
        }
    }
}

/// The first part of a value that only running code could give, unless that is known to be no
/// semigroup.
fn first_unread(value: &Term) -> Option<&Term> {
    match (value, value.as_call()) {
        (Term::Unknown(_), _) if !value.is_function() => Some(value),
        (Term::List(items), _) => items.iter().find_map(first_unread),
        (Term::Record(fields), _) if fields.iter().any(|(_, it)| role(it).is_whole()) => {
            Some(value)
        }
        (Term::Record(fields), _) => fields.iter().find_map(|(_, field)| first_unread(field)),
        (_, Some((function, arguments))) if is_harmless(function) => {
            arguments.iter().find_map(first_unread)
        }
        // It is read when something is divided by it.
        (_, Some(("ReesCongruenceOfSemigroupIdeal", [ideal]))) => first_unread(ideal),
        (_, Some(_)) if role(value) == Role::Other => Some(value),
        _ => None,
    }
}
