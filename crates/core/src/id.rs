//! Permanent names for isomorphism classes.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// Whether every product is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Every product is defined.
    Semigroup,
    /// Some product is undefined.
    Semigroupoid,
}

impl Kind {
    /// `semigroup` or `semigroupoid`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Semigroup => "semigroup",
            Kind::Semigroupoid => "semigroupoid",
        }
    }

    /// The letter with which an ID of this kind starts.
    pub fn letter(self) -> char {
        match self {
            Kind::Semigroup => 's',
            Kind::Semigroupoid => 'p',
        }
    }
}

/// Crockford's base 32: no letters that print like digits, and text sorts as the bytes do.
const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const DIGIT_COUNT: usize = 16;

/// The name of an isomorphism class: its kind, its order and 80 bits of a hash of its canonical
/// form, written as in `s5-0123456789abcdef`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id {
    kind: Kind,
    order: u32,
    hash: [u8; 10],
}

impl Id {
    /// Puts an ID together from its parts.
    pub fn new(kind: Kind, order: u32, hash: [u8; 10]) -> Self {
        Id { kind, order, hash }
    }

    /// The kind of structure named.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of elements or arrows.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// The hash.
    pub fn hash(&self) -> &[u8; 10] {
        &self.hash
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = self.hash.iter().fold(0u128, |bits, &byte| bits << 8 | u128::from(byte));
        let mut text = format!("{}{}-", self.kind.letter(), self.order);
        let digit = |place: usize| char::from(DIGITS[(bits >> (5 * place)) as usize & 31]);
        text.extend((0..DIGIT_COUNT).rev().map(digit));
        f.pad(&text)
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Id {
    type Err = Error;

    fn from_str(text: &str) -> Result<Id> {
        text.parse::<IdPrefix>()?
            .whole()
            .ok_or_else(|| Error::Invalid(format!("{text} is only the start of an ID")))
    }
}

/// The start of an ID, up to its dash at least, which stands for a range of IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IdPrefix {
    first: Id,
    last: Id,
}

impl IdPrefix {
    /// The least ID that starts this way.
    pub fn first(&self) -> Id {
        self.first
    }

    /// The greatest ID that starts this way.
    pub fn last(&self) -> Id {
        self.last
    }

    /// The ID, if all of it was given.
    pub fn whole(&self) -> Option<Id> {
        (self.first == self.last).then_some(self.first)
    }

    fn parse(text: &str) -> Option<IdPrefix> {
        let (head, digits) = text.split_once('-')?;
        let (kind, order) = [Kind::Semigroup, Kind::Semigroupoid]
            .into_iter()
            .find_map(|kind| Some((kind, head.strip_prefix(kind.letter())?)))?;
        let order = order.parse().ok().filter(|_| order.bytes().all(|b| b.is_ascii_digit()))?;
        let free_bits = 5 * DIGIT_COUNT.checked_sub(digits.len())?;
        let given = digits.bytes().try_fold(0u128, |bits, digit| {
            Some(bits << 5 | DIGITS.iter().position(|&known| known == digit)? as u128)
        })?;
        let id = |bits: u128| {
            let bytes = bits.to_be_bytes();
            Id { kind, order, hash: std::array::from_fn(|place| bytes[6 + place]) }
        };
        Some(IdPrefix { first: id(given << free_bits), last: id(((given + 1) << free_bits) - 1) })
    }
}

impl fmt::Display for IdPrefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, last) = (self.first.to_string(), self.last.to_string());
        f.pad(&first[..first.bytes().zip(last.bytes()).take_while(|(a, b)| a == b).count()])
    }
}

impl From<Id> for IdPrefix {
    fn from(id: Id) -> Self {
        IdPrefix { first: id, last: id }
    }
}

impl FromStr for IdPrefix {
    type Err = Error;

    fn from_str(text: &str) -> Result<IdPrefix> {
        IdPrefix::parse(&text.to_ascii_lowercase()).ok_or_else(|| {
            Error::Invalid(format!("{text} is not an ID, which looks like s5-0123456789abcdef"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_holds_five_bits_a_digit() {
        let id = Id::new(Kind::Semigroupoid, 12, [0x08, 0x86, 0, 0, 0, 0, 0, 0, 0, 0x1f]);
        assert_eq!(id.to_string(), "p12-123000000000000z");
        assert_eq!("P12-123000000000000Z".parse(), Ok(id));
    }

    #[test]
    fn a_prefix_spans_its_completions() {
        let prefix: IdPrefix = "s3-z".parse().unwrap();
        assert_eq!(prefix.first().to_string(), "s3-z000000000000000");
        assert_eq!(prefix.last().to_string(), "s3-zzzzzzzzzzzzzzzz");
        assert_eq!((prefix.whole(), prefix.to_string().as_str()), (None, "s3-z"));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "s3", "s-0", "s+3-0", "t3-0", "s3-u", "s3-é", "s3-00000000000000000"] {
            assert!(text.parse::<IdPrefix>().is_err(), "{text}");
        }
    }
}
