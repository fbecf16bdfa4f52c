//! The code round a list. None of it is run, so any that may change the list is refused.

use crate::Error;
use crate::error::{Result, quoted};

/// Functions that only change how a table is stored or shown.
const WRAPPERS: [&str; 10] = [
    "array",
    "asarray",
    "matrix",
    "Matrix",
    "tensor",
    "DataFrame",
    "print",
    "MatrixForm",
    "TableForm",
    "Grid",
];

pub(super) fn not_run(code: &str) -> Error {
    Error::new(format!(
        "{} may change the table, and code is never run; give the table as it is printed",
        quoted(code)
    ))
}

/// Allows a prompt, an assignment and wrappers before a list, but no other code.
pub(super) fn check_prefix(prefix: &str) -> Result<()> {
    let code = prefix.rsplit(['=', ':', '>']).next().unwrap_or_default();
    let is_wrapper = |call: &str| {
        let name = call.trim().rsplit('.').next().unwrap_or_default();
        name.is_empty() || name == "'" || WRAPPERS.contains(&name)
    };
    if code.split(['(', '[']).all(is_wrapper) { Ok(()) } else { Err(not_run(code.trim())) }
}

/// Whether this is Mathematica's `// MatrixForm` or the like.
pub(super) fn is_display(suffix: &str) -> bool {
    suffix.strip_prefix("//").is_some_and(|name| WRAPPERS.contains(&name.trim()))
}

/// Whether this is Python's `% 3` or `% n`, and not a comment.
pub(super) fn is_modulus(suffix: &str) -> bool {
    suffix.strip_prefix('%').is_some_and(|rest| {
        let operand = rest.split(['#', ')', ';']).next().unwrap_or_default().trim();
        operand == "n" || operand.parse::<u64>().is_ok()
    })
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The variable to which a prefix assigns.
pub(super) fn assigned(prefix: &str) -> Option<&str> {
    let target = prefix.split_once('=')?.0.trim_end();
    target.rsplit(|c| !is_in_name(c)).next().filter(|name| !name.is_empty())
}

/// Whether a line changes a variable in place, or computes its next value from it.
pub(super) fn changes(line: &str, name: &str) -> bool {
    let code = line.strip_prefix(">>>").unwrap_or(line).split('#').next().unwrap_or_default();
    // A statement may also follow a semicolon, a prompt or the head of a loop.
    let starts = code.match_indices([';', ':']).map(|(at, _)| at + 1);
    starts.chain([0]).any(|start| statement_changes(code[start..].trim(), name))
}

fn statement_changes(code: &str, name: &str) -> bool {
    #[rustfmt::skip]
    const METHODS: [&str; 13] = [
        ".append(", ".extend(", ".insert(", ".pop(", ".reverse(", ".sort(", ".remove(", ".clear(",
        ".fill(", ".put(", ".resize(", ".swap_rows(", ".swap_columns(",
    ];
    const PROCEDURES: [&str; 7] =
        ["del ", "shuffle(", "fill_diagonal(", "put(", "copyto(", "AppendTo[", "PrependTo["];
    let changes_argument = |procedure: &&str| {
        let argument =
            code.split_once(procedure).filter(|(before, _)| !before.ends_with(is_in_name));
        argument.is_some_and(|(_, rest)| rest.trim().split(|c| !is_in_name(c)).next() == Some(name))
    };
    if PROCEDURES.iter().any(changes_argument) {
        return true;
    }
    let Some(rest) = code.strip_prefix(name).filter(|rest| !rest.starts_with(is_in_name)) else {
        return false;
    };
    match rest.split_once('=').map(|(target, value)| (target.trim(), value)) {
        Some((_, value)) if value.starts_with('=') => false,
        Some((target, _)) if METHODS.iter().any(|method| target.contains(method)) => true,
        Some(("", value)) => {
            let only_wraps = value.rsplit_once('(').is_some_and(|(calls, inside)| {
                let argument = inside.trim_end_matches([')', ';']).split(", dtype").next();
                check_prefix(calls).is_ok() && argument == Some(name) && value.ends_with([')', ';'])
            });
            value.split(|c| !is_in_name(c)).any(|word| word == name) && !only_wraps
        }
        Some((target, _)) => {
            target.starts_with(['[', '(', '+', '-', '*', '%', '@'])
                && !target.ends_with(['!', '<', '>'])
        }
        None => METHODS.iter().any(|method| rest.contains(method)),
    }
}

/// Whether a line holds what looks like rows of numbers.
pub(super) fn holds_rows(line: &str) -> bool {
    let packed = line.replace([' ', ','], "").replace('{', "[").replace('}', "]");
    let opens = |(at, _): (usize, &str)| packed[at + 2..].starts_with(|c: char| c.is_ascii_digit());
    packed.contains("][") && packed.match_indices("[[").any(opens)
}
