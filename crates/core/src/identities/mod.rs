//! Identities such as `(xy)^w x = (xy)^w`, and whether a structure satisfies them.
//!
//! An identity that mentions `1` or `0` asserts that the semigroup has an identity element or a
//! zero, and fails where there is none. This agrees with reading `u = 1` as `ux = x = xu` and
//! `u = 0` as `ux = u = xu`. In a semigroupoid, an identity holds when its sides agree wherever
//! both are defined.

pub(crate) mod lanes;
pub(crate) mod program;
pub(crate) mod prose;
mod search;
pub(crate) mod syntax;

use std::fmt;

use self::program::Program;
use self::syntax::{Relation, Term};
use crate::{Control, Element, Error, Result, SmallTable, Structure, Word};

/// A mistake in an identity or another one-line expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {message}")]
pub struct SyntaxError {
    /// The character at fault, counting from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

impl SyntaxError {
    /// The message, then the part of `text` around the fault, with a caret under it.
    pub fn in_text(&self, text: &str) -> String {
        const REACH: usize = 40;
        let before = self.column.saturating_sub(1);
        let shown = text.chars().skip(before.saturating_sub(REACH)).take(2 * REACH);
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        format!("{self}\n  {shown}\n  {}^", " ".repeat(before.min(REACH)))
    }
}

/// A chain of terms, each equal to the next or, if the identity is ordered, comparable with it.
///
/// It prints in a normal form that parses back to an equal identity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    variables: Vec<String>,
    sides: Vec<Term>,
    relations: Vec<Relation>,
    program: Program,
}

/// Why an identity fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Counterexample {
    /// Two neighbouring sides differ, or are in the wrong order.
    Values {
        /// The value of each of the identity's [variables](Identity::variables).
        assignment: Vec<Element>,
        /// The first of the two [sides](Identity::side).
        side: usize,
        /// Its value.
        left: Element,
        /// The value of the next side.
        right: Element,
    },
    /// The identity mentions 1, and there is no identity element.
    NoIdentity,
    /// The identity mentions 0, and there is no zero.
    NoZero,
}

/// What the variables range over and what `<=` means. The default is every element, and no order.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    /// The only values that a variable takes.
    pub range: Option<&'a [Element]>,
    /// Whether one element is at most another.
    pub order: Option<&'a dyn Fn(Element, Element) -> bool>,
}

impl Identity {
    /// Reads an identity, refusing an inequality.
    pub fn parse(text: &str) -> Result<Identity, SyntaxError> {
        syntax::parse(text, false)
    }

    /// Reads an identity or an inequality, such as `x^w <= 1`.
    pub fn parse_ordered(text: &str) -> Result<Identity, SyntaxError> {
        syntax::parse(text, true)
    }

    /// The names of the variables, in order of first appearance.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Whether it uses `<=` or `>=`.
    pub fn is_inequality(&self) -> bool {
        self.relations.iter().any(|&relation| relation != Relation::Equal)
    }

    /// The text of a side, counting from 0. Panics past the last side.
    pub fn side(&self, side: usize) -> String {
        self.sides[side].text(&self.variables)
    }

    pub(crate) fn terms(&self) -> &[Term] {
        &self.sides
    }

    /// The two sides as non-empty words in the variables' numbers, if the identity is that plain.
    /// Integer powers are written out, unless that takes more than 4,096 letters.
    pub fn as_words(&self) -> Option<(Word, Word)> {
        match (&self.sides[..], &self.relations[..]) {
            ([left, right], [Relation::Equal]) => Some((left.word()?, right.word()?)),
            _ => None,
        }
    }

    /// Whether the identity holds in an associative table. An inequality is read as an equality.
    ///
    /// It tries 64 assignments at a time, and allocates only for an identity with more than 64
    /// distinct subterms or a million assignments.
    pub fn holds_in_small(&self, table: &SmallTable) -> bool {
        lanes::holds(&self.program, table).unwrap_or_else(|| search::holds_in_small(self, table))
    }

    /// The first assignment at which the identity fails, if any. At worst O(|S|^variables).
    pub fn counterexample(
        &self,
        structure: &Structure,
        control: &Control,
    ) -> Result<Option<Counterexample>> {
        self.counterexample_in(structure, Scope::default(), control)
    }

    /// As [`counterexample`](Self::counterexample), within a range or under an order.
    pub fn counterexample_in(
        &self,
        structure: &Structure,
        scope: Scope,
        control: &Control,
    ) -> Result<Option<Counterexample>> {
        if self.is_inequality() && scope.order.is_none() {
            return Err(Error::Invalid(format!("{self} is an inequality, and needs an order")));
        }
        search::counterexample(self, structure, scope, control)
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.side(0))?;
        for (side, relation) in (1..).zip(&self.relations) {
            let symbol = match relation {
                Relation::Equal => "=",
                Relation::AtMost => "<=",
                Relation::AtLeast => ">=",
            };
            write!(f, " {symbol} {}", self.side(side))?;
        }
        Ok(())
    }
}
