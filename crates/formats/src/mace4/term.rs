//! Parses `interpretation( n, [notes], [items] ).` straight from bytes. A model costs one
//! allocation, its table, unless its further operations are wanted.

use semicat_core::Table;

use crate::error::{Result, quoted, refuse};
use crate::operation::{Head, Models};
use crate::{Error, Options, Record};

pub(super) struct Parser<'a> {
    bytes: &'a [u8],
    at: usize,
    models: Models<'a>,
    /// The current model's items, and the values of those that may be needed.
    heads: Vec<Head<'a>>,
    tables: Vec<Vec<u16>>,
    /// Takes the values of every other item.
    discarded: Vec<u16>,
    unassigned: bool,
}

impl<'a> Parser<'a> {
    pub fn new(bytes: &'a [u8], options: &'a Options) -> Self {
        let (heads, tables, discarded) = Default::default();
        Parser {
            bytes,
            at: 0,
            models: Models::new(options),
            heads,
            tables,
            discarded,
            unassigned: false,
        }
    }

    /// The end of the last model, or the place of the fault in it.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Parses the model whose keyword ends at `from`.
    pub fn model(&mut self, from: usize, line: u64) -> Result<Record> {
        self.at = from;
        self.heads.clear();
        self.tables.clear();
        self.unassigned = false;
        self.expect(b'(')?;
        let order = self.number()?;
        Table::check_order(order)?;
        self.expect(b',')?;
        self.expect(b'[')?;
        if !self.item_is_next() {
            self.skip_notes()?;
            if self.eat(b',') {
                self.expect(b'[')?;
                self.items(order)?;
            }
        } else {
            self.items(order)?;
        }
        self.expect(b')')?;
        let end = self.at;
        if !self.eat(b'.') {
            self.at = end;
        }
        let values = |at: usize| Ok(std::mem::take(&mut self.tables[at]));
        let mut record =
            self.models.record(order, &self.heads, values, line).map_err(|error| error.at(line))?;
        if self.unassigned {
            super::warn_of_unassigned(&mut record);
        }
        Ok(record)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The next byte that is neither white space nor in a comment.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b'%' => self.at += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len()),
                byte if byte <= b' ' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{}`", char::from(byte))))
        }
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Error {
        let word = self.rest().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        if word.is_empty() || word.starts_with(super::KEYWORD) {
            return Error::new(format!("the model breaks off where {wanted} should be"));
        }
        Error::new(format!("expected {wanted}, found {}", quoted(&String::from_utf8_lossy(word))))
    }

    #[inline]
    fn number(&mut self) -> Result<usize> {
        if !self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.unexpected("a number"));
        }
        let mut number = 0usize;
        while let Some(digit @ b'0'..=b'9') = self.bytes.get(self.at) {
            number = number.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
            self.at += 1;
        }
        Ok(number)
    }

    /// The length of the item's keyword that comes next, and whether it is `function`.
    #[inline]
    fn item_keyword(&mut self) -> Option<(usize, bool)> {
        self.peek();
        let rest = self.rest();
        if rest.starts_with(b"function") {
            Some((8, true))
        } else if rest.starts_with(b"relation") {
            Some((8, false))
        } else {
            rest.starts_with(b"predicate").then_some((9, false))
        }
    }

    fn item_is_next(&mut self) -> bool {
        let keyword = self.item_keyword();
        keyword
            .is_some_and(|(length, _)| self.rest()[length..].trim_ascii_start().starts_with(b"("))
    }

    fn skip_notes(&mut self) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            let Some(found) = memchr::memchr3(b'[', b']', b'"', self.rest()) else {
                self.at = self.bytes.len();
                return Err(self.unexpected("`]`"));
            };
            self.at += found + 1;
            match self.bytes[self.at - 1] {
                b'[' if depth == crate::limits::NESTING => return Err(Error::too_deep()),
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => self.skip_string(),
            }
        }
        Ok(())
    }

    fn skip_string(&mut self) {
        self.at += memchr::memchr2(b'"', b'\n', self.rest()).map_or(0, |end| end + 1);
    }

    /// Parses items up to and including the bracket that ends them.
    fn items(&mut self, order: usize) -> Result<()> {
        if self.eat(b']') {
            return Ok(());
        }
        loop {
            self.item(order)?;
            if !self.eat(b',') {
                return self.expect(b']');
            }
        }
    }

    fn item(&mut self, order: usize) -> Result<()> {
        let Some((length, is_function)) = self.item_keyword() else {
            return Err(self.unexpected("`function` or `relation`"));
        };
        self.at += length;
        self.expect(b'(')?;
        let (symbol, arity) = self.head()?;
        self.expect(b',')?;
        self.expect(b'[')?;
        let wanted = order.saturating_pow(arity);
        let head = Head { name: symbol, arity, is_relation: !is_function };
        let is_kept = head.may_be_product() || self.models.options.keep_operations;
        let mut values = if is_kept {
            Vec::with_capacity(wanted.min(self.rest().len() / 2))
        } else {
            std::mem::take(&mut self.discarded)
        };
        values.clear();
        self.values(&mut values)?;
        if values.len() != wanted {
            let found = values.len();
            refuse!("{} has {found} values, but order {order} needs {wanted}", quoted(symbol));
        }
        if !is_kept {
            self.discarded = std::mem::take(&mut values);
        }
        self.heads.push(head);
        self.tables.push(values);
        self.expect(b')')
    }

    /// A symbol, and an underscore for each argument.
    fn head(&mut self) -> Result<(&'a str, u32)> {
        self.peek();
        let start = self.at;
        if self.eat(b'"') {
            self.skip_string();
        } else {
            let in_symbol = |byte: &&u8| **byte > b' ' && !b"(,".contains(byte);
            self.at += self.rest().iter().take_while(in_symbol).count();
        }
        let symbol = std::str::from_utf8(&self.bytes[start..self.at]).unwrap_or_default();
        let mut arity = 0;
        if self.eat(b'(') {
            while arity == 0 || self.eat(b',') {
                self.expect(b'_')?;
                arity += 1;
            }
            self.expect(b')')?;
        }
        Ok((symbol, arity))
    }

    /// Parses values up to and including the bracket that ends them.
    #[inline]
    fn values(&mut self, values: &mut Vec<u16>) -> Result<()> {
        loop {
            self.single_digits(values);
            if self.eat(b'-') {
                self.unassigned = true;
                values.push(Table::UNDEFINED);
            } else {
                values.push(self.number()?.min(Table::MAX_ORDER) as u16);
            }
            if !self.eat(b',') {
                return self.expect(b']');
            }
        }
    }

    /// The fast path: takes white space and digits that are followed by a comma, as far as they go.
    #[inline]
    fn single_digits(&mut self, values: &mut Vec<u16>) {
        let mut rest = self.rest();
        loop {
            while let Some((four, after)) = rest.split_first_chunk()
                && let Some(four) = four_digits(four)
            {
                values.extend_from_slice(&four);
                rest = after;
            }
            rest = match rest {
                [digit @ b'0'..=b'9', b',', b' ', after @ ..]
                | [digit @ b'0'..=b'9', b',', after @ ..] => {
                    values.push(u16::from(digit - b'0'));
                    after
                }
                [b' ' | b'\t' | b'\n', after @ ..] => {
                    after.strip_prefix(b"        ").unwrap_or(after)
                }
                _ => break,
            };
        }
        self.at = self.bytes.len() - rest.len();
    }
}

/// The values in text of the form `3,1,4,1,`.
#[inline]
fn four_digits(text: &[u8; 8]) -> Option<[u16; 4]> {
    const LANES: u64 = 0x0001_0001_0001_0001;
    let values = u64::from_le_bytes(*text) ^ u64::from_le_bytes(*b"0,0,0,0,");
    // A lane is a digit and a comma if it stays below 16 even after adding 6.
    let strays = (values | values.wrapping_add(6 * LANES)) & (0xfff0 * LANES);
    (strays == 0).then(|| [0, 16, 32, 48].map(|shift| (values >> shift) as u16))
}

#[cfg(test)]
#[test]
fn the_fast_path_takes_only_digits_and_commas() {
    for (place, byte) in (0..8).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
        let mut text = *b"9,0,5,9,";
        text[place] = byte;
        let is_valid = if place % 2 == 0 { byte.is_ascii_digit() } else { byte == b',' };
        let expected = is_valid.then(|| [0, 2, 4, 6].map(|at| u16::from(text[at] - b'0')));
        assert_eq!(four_digits(&text), expected);
    }
}
