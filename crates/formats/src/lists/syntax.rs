//! Parses nested lists with any brackets. Commas count as white space.

use std::fmt;

use crate::error::{Result, refuse};
use crate::input::Input;
use crate::limits::NESTING;
use crate::numbers::{Custom, whole_number};
use crate::{Error, Format, Options};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Number(i64),
    /// A string, or any other word.
    Text(String),
    List(Vec<Node>),
    /// A Clojure map, as its keys and values in turn.
    Map(Vec<Node>),
}

impl Node {
    pub fn items(&self) -> Option<&[Node]> {
        if let Node::List(items) = self { Some(items) } else { None }
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |items: &[Node]| items.iter().map(Node::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Node::Number(number) => write!(f, "{number}"),
            Node::Text(text) if text.starts_with(':') => f.write_str(text),
            Node::Text(text) => write!(f, "\"{text}\""),
            Node::List(items) => write!(f, "[{}]", joined(items)),
            Node::Map(items) => write!(f, "{{{}}}", joined(items)),
        }
    }
}

pub(super) struct Parser {
    pub input: Input,
    format: Format,
    depth: usize,
    /// Whether a semicolon has ended a row, as in MATLAB.
    pub is_matlab: bool,
    /// Whether a word has been met that only Clojure uses.
    pub is_clojure: bool,
}

impl Parser {
    pub fn new(input: Input, format: Format) -> Parser {
        Parser { input, format, depth: 0, is_matlab: false, is_clojure: false }
    }

    /// What the notation met so far says about the base.
    pub fn custom(&self, options: &Options) -> Custom {
        match self.format {
            Format::Kigen if self.is_clojure => Custom::Fixed(0),
            Format::Kigen if options.format.is_some() => Custom::Usual(0),
            // numpy prints its arrays the same way.
            Format::Kigen if !self.is_matlab => Custom::Likely(0),
            _ => Custom::Likely(1),
        }
    }

    /// The first byte of the next token.
    pub fn peek(&mut self) -> Option<u8> {
        while self.peek_with_semicolons()? == b';' {
            self.input.skip_line();
        }
        self.input.peek()
    }

    fn peek_with_semicolons(&mut self) -> Option<u8> {
        loop {
            match self.input.peek()? {
                b'#' if self.input.peek_at(1) != Some(b'{') => self.input.skip_line(),
                b'%' => self.input.skip_line(),
                b'/' if self.input.peek_at(1) == Some(b'/') => self.input.skip_line(),
                b'(' if self.input.eat("(*") => {
                    while !self.input.eat("*)") && self.input.next_byte().is_some() {}
                }
                0xc2 if self.input.eat("\u{a0}") => {}
                b'\n' if self.input.eat("\n... ") => {}
                b',' | b'#' | 0..=b' ' => drop(self.input.next_byte()),
                byte => return Some(byte),
            }
        }
    }

    /// Passes the bracket that comes next, and returns the one that closes it.
    pub fn open(&mut self) -> Result<u8> {
        if self.depth >= NESTING {
            return Err(Error::too_deep());
        }
        self.depth += 1;
        Ok(match self.input.next_byte() {
            Some(b'(') => b')',
            Some(b'{') => b'}',
            _ => b']',
        })
    }

    pub fn close(&mut self, closing: u8) -> bool {
        let found = self.peek() == Some(closing);
        if found {
            self.input.next_byte();
            self.depth -= 1;
        }
        found
    }

    pub fn map_is_next(&mut self) -> bool {
        self.peek() == Some(b'{') && self.input.ahead(16)[1..].trim_ascii_start().starts_with(b":")
    }

    pub fn node(&mut self) -> Result<Node> {
        self.input.count_values(1)?;
        if self.dictionary_is_next() {
            return self.dictionary();
        }
        let is_map = self.map_is_next();
        let line = self.input.line();
        match self.peek() {
            None => refuse!("the text ends inside a list"),
            Some(b'[' | b'(' | b'{') => {
                let closing = self.open()?;
                match self.list(Vec::new(), closing)? {
                    Node::List(items) if is_map => Ok(Node::Map(items)),
                    list => Ok(list),
                }
            }
            Some(stray @ (b']' | b')' | b'}')) => {
                self.input.next_byte();
                self.depth = self.depth.saturating_sub(1).max(1);
                Err(Error::new(format!("`{}` closes a bracket of another kind", char::from(stray)))
                    .at(line))
            }
            Some(b'\'')
                if self.format == Format::Kigen
                    && self.input.peek_at(1).is_some_and(|byte| b"[(".contains(&byte)) =>
            {
                self.input.next_byte();
                self.node()
            }
            Some(quote @ (b'"' | b'\'')) => self.string(quote).map_err(|error| error.at(line)),
            Some(_) => Ok(self.word()),
        }
    }

    /// Parses the rest of an open list, of which `items` have been read.
    pub fn list(&mut self, mut items: Vec<Node>, closing: u8) -> Result<Node> {
        let mut rows = Vec::new();
        loop {
            let in_bare_row = self.depth == 1 && matches!(items.last(), Some(Node::Number(_)));
            if in_bare_row && self.peek_with_semicolons() == Some(b';') {
                self.input.next_byte();
                self.is_matlab = true;
                rows.push(Node::List(std::mem::take(&mut items)));
            } else if self.close(closing) {
                break;
            } else {
                items.push(self.node()?);
            }
        }
        if rows.is_empty() {
            return Ok(Node::List(items));
        }
        rows.extend((!items.is_empty()).then_some(Node::List(items)));
        Ok(Node::List(rows))
    }

    /// Mace4 does not escape a backslash, and no label needs an escape.
    fn string(&mut self, quote: u8) -> Result<Node> {
        self.input.next_byte();
        let mut bytes = Vec::new();
        loop {
            match self.input.next_byte() {
                Some(byte) if byte == quote => {
                    return Ok(Node::Text(String::from_utf8_lossy(&bytes).into_owned()));
                }
                Some(byte) if byte != b'\n' || self.format == Format::Kigen => bytes.push(byte),
                _ => refuse!("a string is never closed"),
            }
        }
    }

    fn word(&mut self) -> Node {
        let ends = |byte: u8| byte <= b' ' || b",;[](){}".contains(&byte) || byte == 0xc2;
        let length = (1..).find(|&at| self.input.peek_at(at).is_none_or(ends)).unwrap_or(1);
        let text = String::from_utf8_lossy(self.input.ahead(length));
        // With a leading zero, it may be a label such as `01`.
        let is_padded = text.len() > 1
            && text.starts_with('0')
            && text.bytes().all(|byte| byte.is_ascii_digit());
        let node = whole_number(&text)
            .filter(|_| !is_padded)
            .map_or_else(|| Node::Text(text.to_string()), Node::Number);
        self.is_clojure |= text == ":n" || text == "nil";
        self.input.advance(length);
        node
    }

    /// After a fault, passes what is left of the lists that are open beyond `depth`.
    pub fn recover(&mut self, depth: usize) {
        while self.depth > depth
            && let Some(byte) = self.input.next_byte()
        {
            match byte {
                b'[' | b'(' | b'{' => self.depth += 1,
                b']' | b')' | b'}' => self.depth -= 1,
                _ => {}
            }
        }
        self.depth = depth;
        if depth == 0 {
            self.input.skip_line();
        }
    }
}
