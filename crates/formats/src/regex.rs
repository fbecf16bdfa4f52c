//! A regular expression on its own, which stands for its syntactic monoid.

use semicat_core::Description;

use crate::Record;
use crate::error::{Result, refuse};
use crate::record::Draft;

/// Whether a line has a star or a plus that repeats something, and nothing foreign to expressions.
pub(crate) fn is_regex(line: &str) -> bool {
    (line.contains('*') || line.contains(")+"))
        && line.starts_with(|it: char| it.is_alphanumeric() || "(.~".contains(it))
        && line.chars().all(|it| it.is_alphanumeric() || "()|*+?.&~^∪∩∅ ".contains(it))
}

pub(crate) fn read(text: &[u8], was_named: bool) -> Result<Draft> {
    let text = String::from_utf8_lossy(text);
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let (Some(pattern), None) = (lines.next(), lines.next()) else {
        refuse!("a regular expression takes one line; write several as {{\"regex\": \"(ab)*\"}}");
    };
    let mut record =
        Record::new(Description::Regex { pattern: pattern.to_owned(), alphabet: None }, 1);
    if !was_named {
        let guess = "this was read as a regular expression, which stands for its syntactic monoid";
        record.warnings.push(guess.to_owned());
    }
    record.into_draft()
}
