//! Mistakes in a query, shown where they are.

use std::fmt;
use std::ops::Range;

/// What is wrong with a query, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QueryError {
    /// The mistake, and what was probably meant.
    pub message: String,
    /// The whole query.
    pub text: String,
    /// The bytes of `text` at fault.
    pub place: Range<usize>,
}

impl QueryError {
    /// A mistake at the bytes `place` of `text`.
    pub fn new(text: &str, place: Range<usize>, message: impl Into<String>) -> QueryError {
        QueryError { message: message.into(), text: text.to_owned(), place }
    }
}

impl std::error::Error for QueryError {}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CONTEXT: usize = 60;
        let length =
            |place: Range<usize>| self.text.get(place).map_or(0, |part| part.chars().count());
        let column = length(0..self.place.start);
        let marked = length(self.place.clone()).clamp(1, CONTEXT);
        let skipped = column.saturating_sub(CONTEXT);
        let on_one_line = |c: char| if c.is_control() { ' ' } else { c };
        let shown: String =
            self.text.chars().skip(skipped).take(3 * CONTEXT).map(on_one_line).collect();
        write!(
            f,
            "{}\n    {shown}\n    {}{}",
            self.message,
            " ".repeat(column - skipped),
            "^".repeat(marked)
        )
    }
}
