//! A sentence as it was written, and how it is printed.

use crate::identities::syntax::Term;

/// One of Green's relations or preorders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Green {
    R,
    L,
    H,
    D,
    J,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Related(Green),
    AtMost(Green),
    Less(Green),
    AtLeast(Green),
    Greater(Green),
}

/// A quantifier on one variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantifier {
    pub universal: bool,
    pub variable: u32,
    pub idempotent: bool,
}

/// Variables are numbered by name, so two quantifiers can share one.
#[derive(Clone, Debug)]
pub(super) enum Formula {
    Atom(Term, Relation, Term),
    Not(Box<Formula>),
    /// At least two parts, none of them an `And`.
    And(Vec<Formula>),
    /// At least two parts, none of them an `Or`.
    Or(Vec<Formula>),
    Implies(Box<[Formula; 2]>),
    Iff(Box<[Formula; 2]>),
    Quantified(Quantifier, Box<Formula>),
}

/// The variables of a term, with repeats.
pub(super) fn variables_of(term: &Term) -> Vec<u32> {
    let mut variables = Vec::new();
    term.renamed(&mut |variable| {
        variables.push(variable);
        variable
    });
    variables
}

impl Formula {
    /// The conjunction, or else the disjunction, of at least one part.
    pub(super) fn junction(is_and: bool, parts: Vec<Formula>) -> Formula {
        let flatten = |part: Formula| match part {
            Formula::And(parts) if is_and => parts,
            Formula::Or(parts) if !is_and => parts,
            other => vec![other],
        };
        let parts: Vec<Formula> = parts.into_iter().flat_map(flatten).collect();
        let several = if is_and { Formula::And } else { Formula::Or };
        <[Formula; 1]>::try_from(parts).map_or_else(several, |[only]| only)
    }

    pub(super) fn parts(&self) -> &[Formula] {
        match self {
            Formula::Atom(..) => &[],
            Formula::Not(inner) | Formula::Quantified(_, inner) => std::slice::from_ref(inner),
            Formula::And(parts) | Formula::Or(parts) => parts,
            Formula::Implies(sides) | Formula::Iff(sides) => &sides[..],
        }
    }

    /// The free variables, in order of first appearance.
    pub(super) fn free(&self) -> Vec<u32> {
        let found: Vec<u32> = match self {
            Formula::Atom(left, _, right) => [variables_of(left), variables_of(right)].concat(),
            _ => self.parts().iter().flat_map(Formula::free).collect(),
        };
        let mut seen = match self {
            Formula::Quantified(quantifier, _) => 1u128 << quantifier.variable,
            _ => 0,
        };
        let is_new = |variable: &u32| {
            let before = seen;
            seen |= 1 << variable;
            seen != before
        };
        found.into_iter().filter(is_new).collect()
    }

    /// Whether it mentions the identity element, and whether the zero.
    pub(super) fn constants(&self) -> [bool; 2] {
        let either = |[a, b]: [bool; 2], [c, d]: [bool; 2]| [a | c, b | d];
        match self {
            Formula::Atom(left, _, right) => either(left.constants(), right.constants()),
            _ => self.parts().iter().map(Formula::constants).fold([false; 2], either),
        }
    }

    /// The one equation that it asserts of all elements, if that is all.
    pub(super) fn as_equation(&self) -> Option<&Formula> {
        match self {
            Formula::Atom(_, Relation::Equal, _) => Some(self),
            Formula::Quantified(Quantifier { universal: true, idempotent: false, .. }, body) => {
                body.as_equation()
            }
            _ => None,
        }
    }

    /// The parts of a conjunction, each under the universal quantifiers that it needs.
    pub(super) fn conjuncts(&self) -> Vec<Formula> {
        match self {
            Formula::And(parts) => parts.iter().flat_map(Formula::conjuncts).collect(),
            Formula::Quantified(quantifier, body) if quantifier.universal => {
                let bind = |part: Formula| match part.free().contains(&quantifier.variable) {
                    true => Formula::Quantified(*quantifier, Box::new(part)),
                    false => part,
                };
                body.conjuncts().into_iter().map(bind).collect()
            }
            other => vec![other.clone()],
        }
    }

    /// How tightly it binds.
    fn precedence(&self) -> u8 {
        match self {
            Formula::Quantified(..) => 0,
            Formula::Iff(_) => 1,
            Formula::Implies(_) => 2,
            Formula::Or(_) => 3,
            Formula::And(_) => 4,
            Formula::Not(_) | Formula::Atom(..) => 5,
        }
    }

    pub(super) fn text(&self, names: &[String]) -> String {
        let joined = |separator: &str| {
            let part = |part: &Formula| match part.precedence() > self.precedence() {
                true => part.text(names),
                false => format!("({})", part.text(names)),
            };
            self.parts().iter().map(part).collect::<Vec<_>>().join(separator)
        };
        match self {
            Formula::Atom(left, relation, right) => {
                let symbol = match relation {
                    Relation::Equal => "=".to_owned(),
                    Relation::Unequal => "!=".to_owned(),
                    Relation::Related(green) => format!("{green:?}"),
                    Relation::AtMost(green) => format!("<=_{green:?}"),
                    Relation::Less(green) => format!("<_{green:?}"),
                    Relation::AtLeast(green) => format!(">=_{green:?}"),
                    Relation::Greater(green) => format!(">_{green:?}"),
                };
                format!("{} {symbol} {}", left.text(names), right.text(names))
            }
            Formula::Not(_) => format!("not {}", joined("")),
            Formula::And(_) => joined(" and "),
            Formula::Or(_) => joined(" or "),
            Formula::Implies(_) => joined(" implies "),
            Formula::Iff(_) => joined(" iff "),
            Formula::Quantified(first, _) => {
                let (mut variables, mut body) = (Vec::new(), self);
                while let Formula::Quantified(next, inner) = body
                    && (next.universal, next.idempotent) == (first.universal, first.idempotent)
                {
                    variables.push(names[next.variable as usize].as_str());
                    body = inner;
                }
                let word = if first.universal { "forall" } else { "exists" };
                let range = if first.idempotent { " in E" } else { "" };
                let colon = if matches!(body, Formula::Quantified(..)) { "" } else { ":" };
                format!("{word} {}{range}{colon} {}", variables.join(", "), body.text(names))
            }
        }
    }
}
