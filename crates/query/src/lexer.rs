//! Cuts a query into tokens, one at a time.

use std::ops::Range;

use num_bigint::BigInt;

use crate::QueryError;
use crate::syntax::Comparison;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word(String),
    Number(BigInt),
    Text(String),
    Compare(Comparison),
    And,
    Or,
    Not,
    In,
    Open,
    Close,
    Comma,
    Dots,
    End,
}

pub(crate) const FULL_STOP: &str = "a query has no full stop; leave it out";

/// Longer symbols come before their prefixes.
const SYMBOLS: [(&str, Token); 24] = [
    ("<=", Token::Compare(Comparison::AtMost)),
    ("≤", Token::Compare(Comparison::AtMost)),
    (">=", Token::Compare(Comparison::AtLeast)),
    ("≥", Token::Compare(Comparison::AtLeast)),
    ("!=", Token::Compare(Comparison::Unequal)),
    ("<>", Token::Compare(Comparison::Unequal)),
    ("≠", Token::Compare(Comparison::Unequal)),
    ("==", Token::Compare(Comparison::Equal)),
    ("=", Token::Compare(Comparison::Equal)),
    ("<", Token::Compare(Comparison::Less)),
    (">", Token::Compare(Comparison::Greater)),
    ("&&", Token::And),
    ("&", Token::And),
    ("||", Token::Or),
    ("|", Token::Or),
    ("!", Token::Not),
    ("(", Token::Open),
    ("[", Token::Open),
    ("{", Token::Open),
    (")", Token::Close),
    ("]", Token::Close),
    ("}", Token::Close),
    (",", Token::Comma),
    ("..", Token::Dots),
];

/// The token that follows byte `from`, and where it lies.
pub(crate) fn token_after(text: &str, from: usize) -> Result<(Token, Range<usize>), QueryError> {
    let rest = text[from..].trim_start();
    let start = text.len() - rest.len();
    let error =
        |length: usize, message: &str| QueryError::new(text, start..start + length, message);
    let Some(first) = rest.chars().next() else { return Ok((Token::End, start..start)) };
    let (token, length) = if let Some((symbol, token)) =
        SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol))
    {
        (token.clone(), symbol.len())
    } else if let Some(closing) = closing_quote(first) {
        string(rest, first, closing)
            .ok_or_else(|| error(rest.len(), "this string has no closing quote"))?
    } else if first.is_ascii_digit()
        && rest[1..].strip_prefix(['-', '_']).is_some_and(|it| it.starts_with(char::is_alphabetic))
    {
        // As in `0-simple`.
        (Token::Word(word(rest).to_owned()), word(rest).len())
    } else if rest.trim_end() == "." {
        return Err(error(1, FULL_STOP));
    } else if first.is_ascii_digit() || first == '-' {
        let length = 1 + rest[1..].bytes().take_while(u8::is_ascii_digit).count();
        (
            Token::Number(rest[..length].parse().map_err(|_| error(length, "expected a number"))?),
            length,
        )
    } else if first.is_alphabetic() {
        let word = word(rest);
        let token = match word.to_lowercase().as_str() {
            "and" => Token::And,
            "or" => Token::Or,
            "not" => Token::Not,
            "in" => Token::In,
            _ => Token::Word(word.to_owned()),
        };
        (token, word.len())
    } else {
        return Err(error(first.len_utf8(), &format!("{first:?} has no meaning in a query")));
    };
    Ok((token, start..start + length))
}

fn word(text: &str) -> &str {
    let end =
        text.find(|c: char| !(c.is_alphanumeric() || "_.-".contains(c))).unwrap_or(text.len());
    text[..end].split("..").next().unwrap_or_default()
}

fn closing_quote(opening: char) -> Option<char> {
    match opening {
        '"' | '\'' => Some(opening),
        '“' => Some('”'),
        _ => None,
    }
}

/// A quote inside a string is written twice. Backslashes are plain, for Windows paths.
fn string(text: &str, opening: char, closing: char) -> Option<(Token, usize)> {
    let mut content = String::new();
    let mut rest = &text[opening.len_utf8()..];
    loop {
        let (part, after) = rest.split_once(closing)?;
        content.push_str(part);
        match after.strip_prefix(closing) {
            Some(further) => rest = further,
            None => return Some((Token::Text(content), text.len() - after.len())),
        }
        content.push(closing);
    }
}

/// The argument that starts at byte `from`, quoted or not, and where it lies. Unquoted, it runs to
/// the bracket that closes the call, so that `contains(T(2))` needs no quotes.
pub(crate) fn argument_after(
    text: &str,
    from: usize,
) -> Result<(String, Range<usize>), QueryError> {
    let rest = text[from..].trim_start();
    let start = text.len() - rest.len();
    if rest.chars().next().and_then(closing_quote).is_some()
        && let (Token::Text(content), place) = token_after(text, from)?
    {
        return Ok((content, place));
    }
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0
    };
    let argument = rest[..rest.find(closes).unwrap_or(rest.len())].trim_end();
    Ok((argument.to_owned(), start..start + argument.len()))
}
