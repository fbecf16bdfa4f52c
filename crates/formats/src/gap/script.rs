//! Finds the structures in printed values, scripts and transcripts.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::held::{HELD_VALUES, Held, Queue};
use super::prompt;
use super::skipping::changes_its_argument;
use super::structures::{self, Role, role};
use super::syntax::Parser;
use super::term::Term;
use super::transcript::{self, Output, Passage};
use super::variables::Reach;
use crate::error::{Result, refuse};
use crate::input::Input;
use crate::numbers::Custom;
use crate::record::{Draft, Drafts};
use crate::{Error, ErrorKind, Format, Options};

pub(crate) fn text(mut input: Input, options: Arc<Options>) -> Result<Drafts> {
    let head = String::from_utf8_lossy(input.available());
    let mut passages = VecDeque::new();
    if transcript::is_one(&head) {
        passages = transcript::passages(&String::from_utf8_lossy(&input.whole()?));
        input = Input::from_bytes(Vec::new(), 1);
    }
    Ok(Box::new(Script {
        parser: Parser::new(input),
        options,
        passages,
        output: None,
        shows_known: false,
        collection: None,
        held: Queue::default(),
        elements: Vec::new(),
        shown: Queue::default(),
        warnings: Vec::new(),
        passed_over: None,
        unread: None,
        found_any: false,
        ended: false,
    }))
}

/// An open list of structures, which is read an item at a time.
struct Collection {
    variable: Option<String>,
    first: u64,
}

pub(super) struct Script {
    pub parser: Parser,
    options: Arc<Options>,
    pub passages: VecDeque<Passage>,
    pub output: Option<Output>,
    /// Whether the last command was about a structure that is already held.
    shows_known: bool,
    collection: Option<Collection>,
    pub held: Queue,
    /// Elements that stand alone, with their lines and variables.
    pub elements: Vec<(Term, u64, Option<String>)>,
    /// The values shown for variables, which are records only if there are no others.
    shown: Queue,
    pub warnings: Vec<String>,
    /// The first thing that looked like a structure but could not be read as one.
    pub passed_over: Option<Error>,
    /// The first other statement that was not understood.
    pub unread: Option<Error>,
    found_any: bool,
    ended: bool,
}

impl Iterator for Script {
    type Item = Result<Draft>;

    fn next(&mut self) -> Option<Result<Draft>> {
        loop {
            while !self.ended && !self.held.is_full(self.parser.input.position()) {
                self.step();
            }
            let Some(held) = self.held.release() else { return self.last_word() };
            if let Some(name) = held.variable
                && self
                    .parser
                    .variables
                    .get(&name)
                    .is_some_and(|variable| variable.records.end == self.held.serials().start)
            {
                self.parser.variables.remove(&name);
            }
            if !held.used_up {
                return Some(self.draft(held.value, held.line, held.text));
            }
        }
    }
}

impl Script {
    fn draft(&mut self, value: Result<Term>, line: u64, text: Option<Vec<u8>>) -> Result<Draft> {
        self.found_any = true;
        let value = value.map_err(|error| error.at(line))?;
        let is_sure = self.options.format == Some(Format::Gap) && self.options.base.is_none();
        let custom = if is_sure { Custom::Fixed(1) } else { Custom::Usual(1) };
        let mut draft = structures::draft(&value, line, custom, &self.options)?;
        self.parser.allowance.refund(value.size().0);
        draft.warnings.append(&mut self.warnings);
        draft.text =
            text.or_else(|| self.options.keep_text.then(|| value.to_string().into_bytes()));
        Ok(draft)
    }

    /// Elements that stand alone are one generating set, if there is nothing else.
    fn last_word(&mut self) -> Option<Result<Draft>> {
        if std::mem::replace(&mut self.found_any, true) {
            return None;
        }
        match (self.passed_over.take(), self.elements.first()) {
            (Some(error), _) => Some(Err(error)),
            (None, Some(&(_, line, _))) => {
                let elements = self.elements.drain(..).map(|(element, ..)| element).collect();
                Some(self.draft(Ok(Term::List(elements)), line, None))
            }
            (None, None) => Some(Err(self.unread.take().unwrap_or_else(|| {
                let cause = "the GAP text gives no table, generators or semigroup";
                Error::of_kind(ErrorKind::Unrecognised, cause)
            }))),
        }
    }

    fn step(&mut self) {
        if self.collection.is_some() {
            return self.next_item();
        }
        while self.parser.eat(";") || self.parser.eat(",") {}
        if self.parser.peek().is_none() {
            return self.next_passage();
        }
        let line = self.start_value();
        if let Err(error) = self.statement(line) {
            self.parser.recover(0);
            self.offer(Err(error), line, None, None);
        }
        self.drop_stale(line);
    }

    fn next_passage(&mut self) {
        let Some(Passage { text, line, output }) = self.passages.pop_front() else {
            self.ended = true;
            if self.held.serials().end == 0 {
                self.held = std::mem::take(&mut self.shown);
            }
            let unassigned = self.elements.iter().find(|(.., variable)| variable.is_none());
            if let (Some(&(_, line, _)), false) = (unassigned, self.held.serials().is_empty()) {
                self.warn(line, "an element outside any list was passed over");
            }
            return;
        };
        self.shows_known &= output.is_some();
        self.output = output;
        if !self.shows_known {
            self.parser.restart(Input::from_bytes(text.into_bytes(), line));
        }
    }

    fn start_value(&mut self) -> u64 {
        self.parser.peek();
        self.parser.input.mark();
        self.parser.input.end_record();
        self.parser.used.clear();
        self.parser.may_change = false;
        self.parser.input.line()
    }

    fn statement(&mut self, line: u64) -> Result<()> {
        if self.parser.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return self.value(None);
        }
        let Some(word) = self.parser.word() else { return self.value(None) };
        match word.as_str() {
            "return" => return self.value(None),
            "for" | "while" | "if" | "repeat" if self.output.is_none() => {
                self.parser.skip_block(&word);
                self.use_up(|_| true);
                self.pass_over(line, Term::Unknown(format!("there is a `{word}` statement")));
            }
            "mod" => refuse!("`mod` changes the value above it, and code is never run"),
            "Add" if self.parser.peek() == Some(b'(') => self.add(line)?,
            _ if self.parser.eat(":=") => {
                return self.value(Some(word.clone())).inspect_err(|_| self.discard(word));
            }
            _ => {
                let is_direct = self.parser.variable_is_first_argument();
                let operand = self.parser.named(word.clone())?;
                let value = self.parser.operators(operand)?;
                if self.parser.eat(":=") {
                    let assigned = self.parser.expression();
                    self.parser.note_change(&word, line, Reach::Deep);
                    self.lose(word, line);
                    return assigned.map(drop);
                }
                match self.parser.used.first().cloned() {
                    Some(name) if changes_its_argument(&word) && is_direct => {
                        self.change(name, &value, line);
                    }
                    Some(name) if changes_its_argument(&word) => {
                        self.parser.note_change(&name, line, Reach::Deep);
                        self.lose(name, line);
                    }
                    Some(name) if name == word && self.parser.only_shows(&name, &value) => {
                        self.note_mentions();
                    }
                    _ if matches!(
                        value.as_call(),
                        Some(("AssignGeneratorVariables", [Term::Presented(_)]))
                    ) => {}
                    _ => self.finish_value(value, line, None),
                }
            }
        }
        Ok(())
    }

    /// A structure added to a list is a record at once, so that a long run of them streams.
    fn add(&mut self, line: u64) -> Result<()> {
        self.parser.open()?;
        let name =
            self.parser.word().ok_or_else(|| self.parser.unexpected("the name of a list"))?;
        if !self.parser.eat(",") {
            self.parser.recover(0);
            self.parser.note_change(&name, line, Reach::Deep);
            self.lose(name, line);
            return Ok(());
        }
        let item = self.parser.expression()?;
        self.parser.close(")")?;
        if role(&item).is_whole() {
            self.use_up_parts(&item);
            self.offer(Ok(item), line, None, None);
            self.parser.forget(name);
        } else {
            let list = self.parser.named(name.clone())?;
            self.change(name, &Term::call("Append", vec![list, Term::List(vec![item])]), line);
        }
        Ok(())
    }

    /// Follows `Append` on a list, and gives up on a variable changed in any other way.
    fn change(&mut self, name: String, call: &Term, line: u64) {
        let Some(("Append", [Term::List(items), Term::List(more)])) = call.as_call() else {
            let is_whole = matches!(call.as_call(), Some((_, [Term::List(_) | Term::Call(_), ..])));
            self.parser.note_change(&name, line, if is_whole { Reach::Own } else { Reach::Deep });
            return self.lose(name, line);
        };
        self.use_up(|_| true);
        self.parser.note_change(&name, line, Reach::Own);
        self.parser.may_change = false;
        self.finish_value(Term::List([items.as_slice(), more].concat()), line, Some(name));
    }

    fn value(&mut self, variable: Option<String>) -> Result<()> {
        let line = self.start_value();
        if self.parser.peek() != Some(b'[') {
            let value = self.parser.expression()?;
            self.finish_value(value, line, variable);
            return Ok(());
        }
        self.parser.open()?;
        let mut items = Vec::new();
        if !matches!(self.parser.peek(), Some(b']' | b',')) {
            let (first_line, skipped) =
                (self.parser.input.line(), self.parser.input.marked().len());
            let first = self.parser.expression()?;
            if role(&first).is_whole() {
                self.collection = Some(Collection { variable, first: self.held.serials().end });
                self.finish_item(Ok(first), first_line, skipped);
                return Ok(());
            }
            items.push(first);
        }
        let list = self.parser.list(items)?;
        let value = self.parser.operators(list)?;
        self.finish_value(value, line, variable);
        Ok(())
    }

    fn next_item(&mut self) {
        if self.parser.eat(",") {
            if !matches!(self.parser.peek(), Some(b']' | b',')) {
                let line = self.start_value();
                let item = self.parser.expression();
                if item.is_err() {
                    self.parser.recover(1);
                }
                self.finish_item(item, line, 0);
            }
            return;
        }
        let line = self.parser.input.line();
        if let Err(error) = self.parser.close("]") {
            self.offer(Err(error), line, None, None);
            self.parser.recover(1);
            if matches!(self.parser.peek(), Some(b',' | b']')) {
                return;
            }
            self.parser.depth = 0;
        }
        let Some(Collection { variable, first }) = self.collection.take() else { return };
        let records = first..self.held.serials().end;
        let mut value = variable
            .as_ref()
            .and_then(|_| self.held.since(first))
            .map_or_else(|| Term::Unknown("a list is too long to keep".to_owned()), Term::List);
        if self.parser.operator().is_some() {
            self.parser.recover(0);
            self.held.use_up(records.clone());
            value = Term::Unknown("a value is computed from a list".to_owned());
            self.offer(Err(value.is_not("a list")), line, None, None);
        }
        if let Some(name) = variable {
            self.assign(name, value, records);
        }
    }

    fn assign(&mut self, name: String, value: Term, records: Range<u64>) {
        let changes = self.parser.assign(name, value, records.clone());
        self.held.watch(records, &changes);
    }

    fn finish_item(&mut self, item: Result<Term>, line: u64, skipped: usize) {
        if let (Ok(item), Some(Collection { variable: None, .. })) = (&item, &self.collection) {
            self.warn_of_prompt_forms(item, line, skipped);
        }
        let text = self.written(skipped);
        self.use_up_parts(item.as_ref().unwrap_or(&Term::Hole));
        self.offer(item, line, text, None);
    }

    fn finish_value(&mut self, value: Term, line: u64, variable: Option<String>) {
        let first = self.held.serials().end;
        let bound = variable.clone().map(|name| (name, value.clone()));
        let is_held = |term: &Term| self.parser.used().any(|variable| variable.value == *term);
        if !transcript::asks_for_new_table(&value, &is_held) {
            self.note_mentions();
        }
        if variable.is_none() {
            self.warn_of_prompt_forms(&value, line, 0);
        }
        if variable.is_some() && self.elements.len() < HELD_VALUES {
            self.elements.retain(|(.., name)| *name != variable);
        }
        match role(&value) {
            // One that is computed and not assigned is only being looked at.
            Role::Element
                if self.output.is_none() && (variable.is_some() || self.parser.used.is_empty()) =>
            {
                self.elements.push((value, line, variable));
            }
            Role::Element => {}
            Role::Other if matches!(value, Term::Summary(_)) && self.output.is_none() => {
                self.offer(Ok(value), line, None, None);
            }
            Role::Other => self.consider_unread(value, line, variable.as_deref()),
            _ => {
                let text = self.written(0);
                self.use_up_parts(&value);
                self.offer(Ok(value), line, text, variable);
            }
        }
        if let Some((name, value)) = bound {
            let records = first..self.held.serials().end;
            self.assign(name, value, records);
        }
    }

    /// The prompt shows some partial permutations as it does other things.
    fn warn_of_prompt_forms(&mut self, value: &Term, line: u64, skipped: usize) {
        let shows_generators = matches!(self.output, Some(Output::Generators { .. }));
        if shows_generators && prompt::may_be_partial(value) {
            self.warn(line, prompt::CYCLES_WARNING);
        } else if matches!(self.output, None | Some(Output::Structure | Output::Variable))
            && self.parser.written().get(skipped..).is_some_and(prompt::may_be_chains)
        {
            self.warn(line, prompt::CHAINS_WARNING);
        }
    }

    /// Holds a value, or each structure in it. Output counts only if it must be a structure.
    fn offer(
        &mut self,
        mut value: Result<Term>,
        line: u64,
        mut text: Option<Vec<u8>>,
        variable: Option<String>,
    ) {
        let mut is_sure = true;
        match (value.as_ref().map(role), self.output) {
            (Ok(Role::Collection), _) => {
                let Ok(Term::List(items)) = value else { return };
                return items.into_iter().for_each(|item| self.offer(Ok(item), line, None, None));
            }
            (Ok(Role::Table), Some(Output::Generators { .. })) => {
                value = Err(Error::new(
                    "generators shown as lists of numbers may be partial permutations, images or \
                     matrices; give what Print shows for the semigroup",
                ));
            }
            (Ok(Role::Generators), Some(Output::Generators { monoid: true })) => {
                value = value.map(|generators| Term::call("Monoid", vec![generators]));
                text = None;
            }
            (Ok(Role::Structure), _)
            | (_, None | Some(Output::Structure | Output::Generators { monoid: false })) => {}
            (Ok(_), Some(Output::Variable)) => is_sure = false,
            _ => return,
        }
        self.shows_known |= self.output.is_none();
        let position = self.parser.input.position();
        let queue = if is_sure { &mut self.held } else { &mut self.shown };
        queue.push(Held {
            value,
            line,
            position,
            text,
            variable,
            used_up: false,
            changes: Vec::new(),
        });
    }

    /// The value as it was written, unless that means nothing without its variables.
    fn written(&mut self, skipped: usize) -> Option<Vec<u8>> {
        let wanted = self.options.keep_text && self.parser.used.is_empty();
        wanted.then(|| self.parser.written().get(skipped..).map(<[u8]>::to_vec)).flatten()
    }

    fn note_mentions(&mut self) {
        let known = self.parser.used().any(|variable| role(&variable.value).is_whole());
        self.shows_known |= known && self.output.is_none();
    }

    /// Uses up the variables in `whole`. A semigroup stays a record when it generates a larger one.
    fn use_up_parts(&mut self, whole: &Term) {
        let is_closure = matches!(whole, Term::Presented(_))
            || whole.as_call().is_some_and(|(function, _)| !function.starts_with("Rees"));
        let is_alias = self.parser.used().any(|variable| variable.value == *whole);
        self.use_up(|part| is_alias || !is_closure || role(part) != Role::Structure);
    }

    pub fn use_up(&mut self, wanted: impl Fn(&Term) -> bool) {
        let used = self.parser.used().filter(|variable| wanted(&variable.value));
        let ranges: Vec<_> = used.map(|variable| variable.records.clone()).collect();
        ranges.into_iter().for_each(|serials| self.held.use_up(serials));
    }
}
