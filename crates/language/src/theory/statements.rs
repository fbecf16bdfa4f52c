//! Cuts a theory into statements, and those into tokens.

use super::{Error, Result};

/// What stands before a full stop.
pub(super) struct Statement<'a> {
    pub tokens: Vec<&'a str>,
    pub line: u64,
}

pub(super) fn is_name(c: char) -> bool {
    c.is_alphanumeric() || "_$".contains(c)
}

/// A run of these is one symbol.
fn is_special(c: char) -> bool {
    "+-*/\\^<>=`~?@&|!#;:".contains(c)
}

pub(super) fn cut(text: &str) -> Result<Vec<Statement<'_>>> {
    let (mut rest, mut line) = (text.trim_start_matches('\u{feff}'), 1);
    let (mut statements, mut open) = (Vec::new(), None::<Statement>);
    while let Some(first) = rest.chars().next() {
        let run = |test: fn(char) -> bool| rest.find(|c| !test(c)).unwrap_or(rest.len());
        let until = |end: &str| {
            let unclosed = || Error::new(format!("there is no closing `{end}`")).at(line);
            rest[1..].find(end).map(|at| 1 + at + end.len()).ok_or_else(unclosed)
        };
        let length = match first {
            '%' if rest.starts_with("%BEGIN") => until("END%")?,
            '%' => run(|c| c != '\n'),
            '"' => until("\"")?,
            _ if is_name(first) => run(is_name),
            _ if is_special(first) => run(is_special),
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        if token == "." {
            statements.push(open.take().unwrap_or(Statement { tokens: Vec::new(), line }));
        } else if first != '%' && !first.is_whitespace() {
            open.get_or_insert(Statement { tokens: Vec::new(), line }).tokens.push(token);
        }
        line += token.matches('\n').count() as u64;
    }
    match open {
        Some(open) => Err(Error::new("this does not end with a full stop").at(open.line)),
        None => Ok(statements),
    }
}
