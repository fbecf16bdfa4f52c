//! Nested lists in the notations of Python, numpy, Mathematica, MATLAB and Clojure, which serve
//! for tables, for kigen's literals and for Mace4's portable models.

mod code;
mod dictionary;
mod meaning;
mod syntax;

use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use dictionary::is_first_in as holds_dictionary;
pub(crate) use syntax::Node;
use syntax::Parser;

use crate::error::{Result, quoted, refuse};
use crate::input::Input;
use crate::numbers::whole_number;
use crate::record::{Draft, Drafts};
use crate::{Format, Options, Record, gap, mace4};

/// How much of a line is searched for the start of a list.
const LINE_AHEAD: usize = 256;

/// How many of the latest variables are watched for changes.
const WATCHED: usize = 64;

/// Clojure forms that cannot hold a table to be read.
const DECLARATIONS: [&str; 7] = ["ns", "require", "use", "import", "defn", "defn-", "comment"];

pub(crate) fn read(input: Input, options: Arc<Options>, format: Format) -> Drafts {
    let (ready, maps, above, variables) = Default::default();
    Box::new(Lists {
        parser: Parser::new(input, format),
        options,
        format,
        collection: None,
        ready,
        maps,
        in_def: false,
        above,
        after_list: false,
        variables,
    })
}

/// Where a line's data starts, if it has any: at a list of lists, a map or a Clojure form.
pub(crate) fn data_start(line: &str) -> Option<usize> {
    let opens = |text: &str| text.starts_with(['[', '{', '(']);
    let is_data = |&(at, bracket): &(usize, &str)| {
        let (before, inside) = (&line[..at], line[at + 1..].trim_start());
        let is_call = before.ends_with(char::is_alphanumeric);
        let is_matlab =
            bracket == "[" && inside.split(']').next().is_some_and(|row| row.contains(';'));
        let is_form = bracket == "("
            && at == 0
            && (inside.starts_with("def ") || form_name(inside).is_some());
        !is_call
            && (opens(inside)
                || inside.is_empty()
                || inside.starts_with([':', ';', '#'])
                || dictionary::opens(&line.as_bytes()[at..])
                || is_matlab
                || is_form)
    };
    let first = line.match_indices(['[', '{', '(']).take(8).find(is_data)?.0;
    let before = line[..first].trim();
    (before.is_empty() || before.ends_with(['=', ':', '>', '(', '[', '\'', '+', '-', '*', '@']))
        .then_some(first)
}

fn form_name(inside: &str) -> Option<&'static str> {
    DECLARATIONS.into_iter().find(|name| inside.split_whitespace().next() == Some(name))
}

struct Lists {
    parser: Parser,
    options: Arc<Options>,
    format: Format,
    /// The closing bracket of an open list of tables, which is read an item at a time.
    collection: Option<u8>,
    ready: VecDeque<Result<Draft>>,
    /// Typed transformations outside any list, which together are one generating set.
    maps: Vec<(Node, u64)>,
    in_def: bool,
    /// The lines just passed, if they leave a call or an assignment open.
    above: String,
    after_list: bool,
    /// The variables to which lists have been assigned.
    variables: VecDeque<String>,
}

impl Iterator for Lists {
    type Item = Result<Draft>;

    fn next(&mut self) -> Option<Result<Draft>> {
        while self.ready.is_empty() {
            let line = self.parser.input.line();
            let outcome = match self.collection {
                Some(closing) => self.next_item(closing),
                None if self.parser.input.peek().is_some() => self.next_value(),
                None => {
                    let line = self.maps.first()?.1;
                    let maps = Node::List(self.maps.drain(..).map(|(map, _)| map).collect());
                    self.accept(&maps, line, None);
                    Ok(())
                }
            };
            if let Err(error) = outcome {
                self.ready.push_back(Err(error.at(line)));
                self.parser.recover(usize::from(self.collection.is_some()));
                self.collection.take_if(|_| self.parser.input.peek().is_none());
            }
        }
        self.ready.pop_front()
    }
}

impl Lists {
    /// The start of the rest of the line.
    fn line_ahead(&mut self) -> String {
        let line = self
            .parser
            .input
            .ahead(LINE_AHEAD)
            .split(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default();
        line.utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_owned()
    }

    /// Reads the data on the current line, or passes the line if it has none.
    fn next_value(&mut self) -> Result<()> {
        if self.parser.peek().is_none() {
            return Ok(());
        }
        let (line, text) = (self.parser.input.line(), self.line_ahead());
        let Some(start) = data_start(&text) else {
            return self.pass_line(&text).map_err(|error| error.at(line));
        };
        let prefix = std::mem::take(&mut self.above) + &text[..start];
        code::check_prefix(prefix.trim()).map_err(|error| error.at(line))?;
        if let Some(name) = code::assigned(&prefix) {
            self.variables.truncate(WATCHED - 1);
            self.variables.push_front(name.to_owned());
        }
        self.parser.input.advance(start);
        if let Some(inside) = text[start..].strip_prefix('(') {
            if form_name(inside).is_some() {
                return self.parser.node().map(drop);
            }
            if inside.starts_with("def ") && !self.enter_def()? {
                return Ok(());
            }
        }
        self.value(prefix.is_empty()).map_err(|error| error.at(line))
    }

    /// Passes a line that starts no list, unless it may change one or be part of one.
    fn pass_line(&mut self, text: &str) -> Result<()> {
        let above = std::mem::take(&mut self.above);
        let is_method =
            text.strip_prefix('.').is_some_and(|name| name.starts_with(char::is_alphabetic));
        let ends_call = text.starts_with(')') || text.starts_with("dtype") || is_method;
        if std::mem::take(&mut self.after_list) && ends_call {
            return self.check_suffix();
        }
        let mut words = text
            .split(|c: char| c.is_whitespace() || ",[](){}".contains(c))
            .filter(|word| !word.is_empty());
        if words.all(|word| whole_number(word).is_some()) && text.trim().len() > 4
            || text.starts_with([']', '}'])
        {
            refuse!("{} is not part of a list of rows", quoted(text));
        }
        if code::holds_rows(text) || self.variables.iter().any(|name| code::changes(text, name)) {
            return Err(code::not_run(text));
        }
        let code = text.split('#').next().unwrap_or_default().trim_end();
        if code.ends_with(['(', '[', '=']) && above.len() < LINE_AHEAD {
            self.above = above + code;
        }
        self.parser.input.skip_line();
        Ok(())
    }

    /// Passes `(def name "doc"`, and tells whether a list follows.
    fn enter_def(&mut self) -> Result<bool> {
        self.parser.input.advance("(def ".len());
        self.parser.is_clojure = true;
        while !matches!(self.parser.peek(), None | Some(b'[' | b'(' | b'{' | b')')) {
            self.parser.node()?;
        }
        self.in_def = !self.parser.input.eat(")");
        Ok(self.in_def)
    }

    fn start_value(&mut self) -> u64 {
        self.parser.peek();
        self.parser.input.mark();
        self.parser.input.end_record();
        self.parser.input.line()
    }

    /// A bare value has no code before it.
    fn value(&mut self, is_bare: bool) -> Result<()> {
        let line = self.start_value();
        if self.parser.map_is_next() {
            self.maps.push((self.parser.node()?, line));
            return self.check_suffix();
        }
        if self.parser.dictionary_is_next() {
            let table = self.parser.node()?;
            self.accept(&table, line, Some(0));
            return self.check_suffix().inspect_err(|_| self.ready.clear());
        }
        let closing = self.parser.open()?;
        let mut items = Vec::new();
        if self.parser.peek().is_some_and(|byte| b"[({".contains(&byte)) {
            let (first_line, skipped) =
                (self.parser.input.line(), self.parser.input.marked().len());
            let first = self.parser.node()?;
            if self.format == Format::Mace4Portable || meaning::is_whole(&first) {
                self.collection = Some(closing);
                self.accept(&first, first_line, Some(skipped));
                return Ok(());
            }
            items.push(first);
        }
        let list = self.parser.list(items, closing)?;
        if list.items().is_some_and(|items| !items.is_empty()) {
            self.accept(&list, line, Some(0));
            if is_bare
                && gap::may_be_chains(self.parser.input.marked())
                && let Some(Ok(draft)) = self.ready.back_mut()
            {
                draft.warnings.push(gap::CHAINS_WARNING.to_owned());
            }
        }
        self.check_suffix().inspect_err(|_| self.ready.clear())
    }

    fn next_item(&mut self, closing: u8) -> Result<()> {
        let line = self.start_value();
        if self.parser.close(closing) {
            self.collection = None;
            return self.check_suffix();
        }
        let item = self.parser.node()?;
        self.accept(&item, line, Some(0));
        Ok(())
    }

    /// Refuses anything after a list that might change it, such as numpy's `.T`.
    fn check_suffix(&mut self) -> Result<()> {
        if std::mem::take(&mut self.in_def) {
            self.parser.peek();
        }
        let text = self.line_ahead();
        let mut rest = text.trim_start_matches([' ', '\t', ',']);
        if let Some(argument) = rest.strip_prefix("dtype") {
            rest = argument.trim_start_matches(|c| c != ')');
        }
        rest = rest.trim_start_matches([' ', '\t', ',', ')', ']']);
        // Only in Clojure does a semicolon start a comment.
        let ends_statement =
            self.format != Format::Kigen || self.parser.is_matlab || !self.variables.is_empty();
        self.after_list = !rest.starts_with(';');
        if code::is_display(rest) {
            rest = "";
        } else if rest.starts_with(';') && ends_statement {
            rest = rest.trim_start_matches(';');
        } else {
            let is_comment = rest.starts_with(['#', ';', '%', '(']);
            let is_harmless = rest.is_empty() || is_comment || data_start(rest) == Some(0);
            if !is_harmless || (code::is_modulus(rest) && !self.parser.is_matlab) {
                return Err(code::not_run(rest).at(self.parser.input.line()));
            }
        }
        self.parser.input.advance(text.len() - rest.len());
        Ok(())
    }

    /// Makes records of a value that starts `skipped` bytes after the mark.
    fn accept(&mut self, value: &Node, line: u64, skipped: Option<usize>) {
        let is_portable = self.format == Format::Mace4Portable;
        if let Some(items @ [first, ..]) = value.items()
            && !is_portable
            && meaning::is_whole(first)
        {
            return items.iter().for_each(|item| self.accept(item, line, None));
        }
        let draft = if is_portable {
            mace4::portable_model(value, line, &self.options).and_then(Record::into_draft)
        } else {
            meaning::draft(value, line, self.parser.custom(&self.options), &self.options)
        };
        let text = self.options.keep_text.then(|| match skipped {
            Some(skipped) => self.parser.input.marked()[skipped..].to_vec(),
            None => value.to_string().into_bytes(),
        });
        self.ready
            .push_back(draft.map(|draft| Draft { text, ..draft }).map_err(|error| error.at(line)));
    }
}
