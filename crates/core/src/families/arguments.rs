//! Cuts `Name(a, b)` into a name and arguments, each of which may be a structure written out.

use crate::{Error, Result};

const MAX_DEPTH: usize = 32;

/// The arguments in `inside`, or `None` if it closes a round bracket that it did not open.
pub(super) fn split(inside: &str) -> Option<Result<Vec<&str>>> {
    let (mut arguments, mut start) = (Vec::new(), 0);
    let (mut closers, mut is_quoted, mut is_escaped) = (Vec::new(), false, false);
    for (at, symbol) in inside.char_indices() {
        let rest = &inside[at..];
        match symbol {
            _ if std::mem::take(&mut is_escaped) => {}
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => is_escaped = symbol == '\\',
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            '{' => closers.push('}'),
            '<' | '⟨' => closers.push('>'),
            '\\' if rest.starts_with("\\langle") => closers.push('>'),
            _ if closers.last() == Some(&symbol) => _ = closers.pop(),
            _ if closers.last() == Some(&'>')
                && (symbol == '⟩' || rest.starts_with("\\rangle")) =>
            {
                closers.pop();
            }
            ')' if closers.is_empty() => return None,
            ',' if closers.is_empty() && !awaits_number(&inside[start..at]) => {
                arguments.push(unquoted(&inside[start..at]));
                start = at + 1;
            }
            _ => {}
        }
        if closers.len() > MAX_DEPTH {
            return Some(Err(Error::TooLarge(format!("families nest at most {MAX_DEPTH} deep"))));
        }
    }
    arguments.push(unquoted(&inside[start..]));
    Some(Ok(arguments))
}

/// The comma of `smallsemi:4,18` ends no argument.
fn awaits_number(argument: &str) -> bool {
    let order = argument.trim().strip_prefix("smallsemi:");
    order.is_some_and(|order| order.trim().bytes().all(|byte| byte.is_ascii_digit()))
}

fn unquoted(argument: &str) -> &str {
    let argument = argument.trim();
    let inner = argument.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(argument)
}
