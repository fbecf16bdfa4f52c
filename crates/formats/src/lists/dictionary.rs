//! Python's dictionary of dictionaries, in which `table[a][b]` is the product ab.

use std::collections::HashMap;

use super::syntax::{Node, Parser};
use crate::error::{Result, quoted, refuse};

/// A key or an entry at the start of `text`, and what follows it.
fn scalar(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.trim_ascii_start();
    let length = match *text.first()? {
        quote @ (b'"' | b'\'') => 2 + text[1..].iter().position(|&byte| byte == quote)?,
        _ => text
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte))
            .count(),
    };
    (length > 0).then(|| (&text[..length], text[length..].trim_ascii_start()))
}

/// The first key of a dictionary that opens here, and the text from its value on.
fn first_key(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (key, rest) = scalar(text.strip_prefix(b"{")?)?;
    Some((key, rest.strip_prefix(b":")?.trim_ascii_start()))
}

/// Whether a dictionary of dictionaries may open here, as far as the text shows.
pub(super) fn opens(text: &[u8]) -> bool {
    first_key(text).is_some_and(|(_, value)| value.is_empty() || value.starts_with(b"{"))
}

/// Whether the first dictionary in the text is a table: its first key is also one of its first
/// row's. No object of our JSON format is like that.
pub(crate) fn is_first_in(text: &str) -> bool {
    let first = text.find('{').and_then(|start| first_key(&text.as_bytes()[start..]));
    let Some((row, [b'{', inner @ ..])) = first else { return false };
    let mut rest = inner;
    while let Some((column, [b':', value @ ..])) = scalar(rest)
        && let Some((_, after)) = scalar(value)
    {
        if column == row {
            return true;
        }
        rest = after.strip_prefix(b",").unwrap_or(b"");
    }
    false
}

impl Parser {
    pub fn dictionary_is_next(&mut self) -> bool {
        self.peek() == Some(b'{') && opens(self.input.ahead(256))
    }

    fn label(&mut self) -> Result<String> {
        self.input.count_values(1)?;
        self.peek();
        let Some((label, _)) = scalar(self.input.ahead(256)) else {
            refuse!("a dictionary's keys and entries must be short strings or numbers");
        };
        let (length, label) = (label.len(), String::from_utf8_lossy(label).into_owned());
        self.input.advance(length);
        Ok(match label.strip_prefix(['"', '\'']) {
            Some(rest) => rest[..rest.len() - 1].to_owned(),
            None => label,
        })
    }

    fn pairs<T>(&mut self, value: fn(&mut Parser) -> Result<T>) -> Result<Vec<(String, T)>> {
        if self.peek() != Some(b'{') {
            refuse!("each value of the outer dictionary must be a dictionary");
        }
        let (closing, mut pairs) = (self.open()?, Vec::new());
        while !self.close(closing) {
            let key = self.label()?;
            self.peek();
            if !self.input.eat(":") {
                refuse!("the key {} has no `:` after it", quoted(&key));
            }
            pairs.push((key, value(self)?));
        }
        Ok(pairs)
    }

    /// The table as rows with both headers. A dictionary's keys may come in any order.
    pub fn dictionary(&mut self) -> Result<Node> {
        let rows = self.pairs(|parser| parser.pairs(Parser::label))?;
        let keys = || rows.iter().map(|(key, _)| key.as_str());
        let row = |first: &str, cells: Vec<&str>| {
            Node::List(
                [first].into_iter().chain(cells).map(|it| Node::Text(it.to_owned())).collect(),
            )
        };
        let mut table = vec![row("*", keys().collect())];
        for (key, pairs) in &rows {
            let entries: HashMap<&str, &str> = pairs.iter().map(|(a, b)| (&**a, &**b)).collect();
            let cells =
                keys().map(|column| entries.get(column).copied()).collect::<Option<Vec<_>>>();
            match cells.filter(|_| pairs.len() == rows.len() && entries.len() == rows.len()) {
                Some(cells) => table.push(row(key, cells)),
                None => refuse!(
                    "the row {} must have each key of the outer dictionary once",
                    quoted(key)
                ),
            }
        }
        Ok(Node::List(table))
    }
}
