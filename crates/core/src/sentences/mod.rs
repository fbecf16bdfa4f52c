//! First-order sentences such as `forall x exists y: xyx = x`, and whether a semigroup satisfies
//! them.
//!
//! As with an identity, a sentence that mentions `1` or `0` anywhere also asserts that the
//! semigroup has an identity element or a zero.
//!
//! ```
//! use semicat_core::SmallTable;
//! use semicat_core::sentences::Sentence;
//!
//! let cancels = Sentence::parse("xy = xz implies y = z")?;
//! assert!(cancels.holds_in_small(&SmallTable::from_fn(3, |a, b| (a + b) % 3).unwrap()));
//! assert!(!cancels.holds_in_small(&SmallTable::from_fn(3, |a, b| a.min(b)).unwrap()));
//! # Ok::<(), semicat_core::identities::SyntaxError>(())
//! ```

mod ambiguity;
mod clauses;
mod code;
mod formula;
mod lanes;
mod normal;
mod parser;
mod plan;
mod search;
mod tokens;

use std::fmt;
use std::sync::Arc;

pub use self::clauses::{Clause, WordLiteral};
use self::code::Code;
use self::formula::Formula;
use self::normal::Normal;
use self::plan::Plan;
use crate::identities::{Identity, SyntaxError};
use crate::{Control, Element, Error, Kind, Result, SmallTable, Structure};

/// With quantifiers nested no deeper, a small table is decided before anyone could cancel it.
const QUICK_DEPTH: usize = 6;

/// A first-order sentence about a semigroup, compiled. Every identity is one.
///
/// It prints in a normal form that parses back to an equal sentence. Clones are cheap.
#[derive(Clone)]
pub struct Sentence {
    body: Arc<Body>,
    warnings: Vec<String>,
}

#[expect(clippy::large_enum_variant, reason = "it is only ever behind a pointer")]
enum Body {
    Identity(Identity),
    General(General),
}

struct General {
    names: Vec<String>,
    formula: Formula,
    normal: Normal,
    plan: Plan,
    /// For tables up to order 8, and for those above.
    code: [Option<Code>; 2],
}

/// Whether a sentence holds, and what shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds, with these values of its outermost existential variables.
    Holds(Vec<(String, Element)>),
    /// It fails, at these values of its outermost universal variables.
    Fails(Vec<(String, Element)>),
    /// It mentions 1, and there is no identity element.
    NoIdentity,
    /// It mentions 0, and there is no zero.
    NoZero,
}

impl Sentence {
    /// Reads a sentence. Text that [`Identity::parse`] accepts means that identity.
    pub fn parse(text: &str) -> Result<Sentence, SyntaxError> {
        Sentence::read(text, Identity::parse(text))
    }

    /// Reads a sentence, or an inequality that stands alone.
    pub fn parse_ordered(text: &str) -> Result<Sentence, SyntaxError> {
        Sentence::read(text, Identity::parse_ordered(text))
    }

    fn read(text: &str, identity: Result<Identity, SyntaxError>) -> Result<Sentence, SyntaxError> {
        let error = match identity {
            Ok(identity) => {
                return Ok(Sentence { warnings: ambiguity::in_identity(text), ..identity.into() });
            }
            Err(error) => error,
        };
        let tokens = tokens::Tokens::of(text);
        if tokens.are_of_an_identity() {
            return Err(error);
        }
        let parser::Parsed { formula, names, mut warnings } = parser::parse(&tokens)?;
        warnings.extend(ambiguity::in_formula(&formula, &names));
        Ok(Sentence { warnings, ..Sentence::compile(formula, names) })
    }

    fn compile(formula: Formula, names: Vec<String>) -> Sentence {
        let equation = formula.as_equation().map(|equation| equation.text(&names));
        if let Some(identity) = equation.and_then(|text| Identity::parse(&text).ok()) {
            return identity.into();
        }
        let normal = Normal::of(&formula);
        let plan = Plan::of(&normal);
        let code = [Code::of(&plan, 2), Code::of(&plan, 1)];
        let body = Body::General(General { names, formula, normal, plan, code });
        Sentence { body: Arc::new(body), warnings: Vec::new() }
    }

    /// How each part of the text that could be meant in two ways was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The identity or inequality that it is, if it is one.
    pub fn as_identity(&self) -> Option<&Identity> {
        match &*self.body {
            Body::Identity(identity) => Some(identity),
            Body::General(_) => None,
        }
    }

    /// Sentences that all hold exactly when this one does: its outermost parts joined by `and`.
    pub fn conjuncts(&self) -> Vec<Sentence> {
        let Body::General(General { formula, names, .. }) = &*self.body else {
            return vec![self.clone()];
        };
        match formula.conjuncts() {
            parts if parts.len() == 1 => vec![self.clone()],
            parts => parts.into_iter().map(|part| Sentence::compile(part, names.clone())).collect(),
        }
    }

    /// Text that two sentences share only if they are equivalent. Sentences that differ in the names
    /// of their variables alone share it, unless they are identities with more than words in them.
    #[doc(hidden)]
    pub fn key(&self) -> String {
        match &*self.body {
            Body::Identity(identity) => {
                identity.as_words().map_or_else(|| identity.to_string(), |it| format!("{it:?}"))
            }
            Body::General(General { normal, .. }) => {
                format!("{:?} {:?}", normal.root, normal.constants)
            }
        }
    }

    /// Clauses that hold wherever the sentence does. They leave out what needs an existential
    /// quantifier, a constant, an ω or Green's relations, so they may say less.
    pub fn clauses(&self) -> Vec<Clause> {
        match &*self.body {
            Body::Identity(identity) => clauses::of_identity(identity),
            Body::General(general) => clauses::of(&general.normal.root),
        }
    }

    /// Whether any small table is decided before anyone could cancel it.
    #[doc(hidden)]
    #[inline]
    pub fn is_quick(&self) -> bool {
        QUICK_DEPTH
            >= match &*self.body {
                Body::Identity(identity) => identity.variables().len(),
                Body::General(general) => general.plan.slots,
            }
    }

    /// Whether it holds in an associative table. It tries up to 64 assignments at a time, and
    /// allocates only for a sentence with more than 64 distinct subterms.
    ///
    /// An inequality is read as an equality. No sentence but an identity holds in a proper
    /// semigroupoid.
    #[inline]
    pub fn holds_in_small(&self, table: &SmallTable) -> bool {
        match &*self.body {
            Body::Identity(identity) => identity.holds_in_small(table),
            Body::General(_) if table.kind() != Kind::Semigroup => false,
            Body::General(general) => general.in_lanes(table).unwrap_or_else(|| {
                let holds = |it: Structure| search::holds(general, &it, &Control::default());
                Structure::from_small(*table).and_then(holds) == Ok(true)
            }),
        }
    }

    /// Whether it holds. At worst O(|S|^d), where quantifiers nest d deep.
    ///
    /// Fails for an inequality, and for a proper semigroupoid unless it is an identity.
    pub fn holds(&self, structure: &Structure, control: &Control) -> Result<bool> {
        let small = structure.as_small().filter(|_| self.is_quick());
        match (&*self.body, small) {
            (Body::Identity(identity), Some(table)) if !identity.is_inequality() => {
                Ok(identity.holds_in_small(table))
            }
            (Body::Identity(identity), _) => {
                Ok(identity.counterexample(structure, control)?.is_none())
            }
            (Body::General(general), _) => {
                require_semigroup(structure)?;
                let quickly = small.and_then(|table| general.in_lanes(table));
                quickly.map_or_else(|| search::holds(general, structure, control), Ok)
            }
        }
    }

    /// As [`holds`](Self::holds), with a witness or a counterexample.
    pub fn verdict(&self, structure: &Structure, control: &Control) -> Result<Verdict> {
        use crate::identities::Counterexample::{NoIdentity, NoZero, Values};
        match &*self.body {
            Body::Identity(identity) => Ok(match identity.counterexample(structure, control)? {
                None => Verdict::Holds(Vec::new()),
                Some(Values { assignment, .. }) => {
                    Verdict::Fails(identity.variables().iter().cloned().zip(assignment).collect())
                }
                Some(NoIdentity) => Verdict::NoIdentity,
                Some(NoZero) => Verdict::NoZero,
            }),
            Body::General(general) => {
                require_semigroup(structure)?;
                search::verdict(general, structure, control)
            }
        }
    }
}

/// Under a negation, an undefined product could count as true or as false, and no usage decides.
fn require_semigroup(structure: &Structure) -> Result<()> {
    let refusal = "only an identity can be tested in a semigroupoid with undefined products";
    (structure.kind() == Kind::Semigroup)
        .then_some(())
        .ok_or_else(|| Error::Invalid(refusal.into()))
}

impl General {
    /// `None` if the sentence is too long for the registers.
    #[inline]
    fn in_lanes(&self, table: &SmallTable) -> Option<bool> {
        Some(lanes::holds(self.code[usize::from(table.order() > 8)].as_ref()?, table))
    }
}

impl From<Identity> for Sentence {
    fn from(identity: Identity) -> Sentence {
        Sentence { body: Arc::new(Body::Identity(identity)), warnings: Vec::new() }
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.body {
            Body::Identity(identity) => identity.fmt(f),
            Body::General(general) => f.write_str(&general.formula.text(&general.names)),
        }
    }
}

impl fmt::Debug for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sentence({self})")
    }
}

/// Sentences are equal if their normal forms are.
impl PartialEq for Sentence {
    fn eq(&self, other: &Sentence) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Sentence {}
