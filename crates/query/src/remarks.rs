//! Tests on the notes and origins of an entry.

use std::fmt;

use crate::{Field, quoted};

/// Some note, or some origin, is or contains a text.
#[derive(Clone, Debug)]
pub struct Remark {
    /// [`Field::Note`] or [`Field::Origin`].
    pub field: Field,
    /// What is looked for.
    pub text: String,
    /// Whether the text may be any part, with the letters A to Z in either case.
    pub is_part: bool,
}

impl Remark {
    /// Whether one note or origin passes. The end of a path, such as a file's name, stands for it.
    pub fn accepts(&self, stored: &str) -> bool {
        if self.is_part {
            return stored.to_ascii_lowercase().contains(&self.text.to_ascii_lowercase());
        }
        stored.strip_suffix(&self.text).is_some_and(|before| {
            before.is_empty() || self.field == Field::Origin && before.ends_with(['/', '\\'])
        })
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.is_part { "contains" } else { "=" };
        write!(f, "{} {relation} {}", self.field, quoted(&self.text))
    }
}
