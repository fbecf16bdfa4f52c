//! The universal consequences of a sentence, in a form by which a search can prune.

use super::normal::{Node, Test};
use crate::Word;
use crate::identities::Identity;

/// Distributing `or` over `and` multiplies clauses. Past this many, the rest are left out.
const MAX_CLAUSES: usize = 256;

/// For any values of the variables, at least one of these holds.
pub type Clause = Vec<WordLiteral>;

/// Two non-empty words in the variables' numbers, and whether they are to be equal or to differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordLiteral {
    /// The words.
    pub sides: [Word; 2],
    /// False if they are to differ.
    pub equal: bool,
}

pub(super) fn of_identity(identity: &Identity) -> Vec<Clause> {
    let pairs = identity.terms().windows(2).filter(|_| !identity.is_inequality());
    let clause = |pair: &[crate::identities::syntax::Term]| {
        Some(vec![WordLiteral { sides: [pair[0].word()?, pair[1].word()?], equal: true }])
    };
    pairs.filter_map(clause).collect()
}

pub(super) fn of(node: &Node) -> Vec<Clause> {
    both(node)[0].clone()
}

/// Consequences of `node`, and of its negation. An empty list says nothing.
///
/// A quantifier that was split leaves one variable bound in several places. Taking those for one
/// gives an instance of the clause, which is a consequence still.
fn both(node: &Node) -> [Vec<Clause>; 2] {
    let parts: Vec<[Vec<Clause>; 2]> = node.parts().iter().map(both).collect();
    match node {
        Node::Literal { test, sides: [left, right], positive } => {
            let words = left.word().zip(right.word()).filter(|_| *test == Test::Equal);
            [*positive, !positive].map(|equal| {
                let literal = words.clone().map(|it| WordLiteral { sides: it.into(), equal });
                literal.into_iter().map(|literal| vec![literal]).collect()
            })
        }
        Node::Junction { all, .. } => [0, 1].map(|sign| {
            let each = parts.iter().map(|part| &part[sign]);
            match *all == (sign == 0) {
                true => each.flatten().take(MAX_CLAUSES).cloned().collect(),
                false => each.fold(vec![Clause::new()], |so_far, next| either(&so_far, next)),
            }
        }),
        Node::Iff(_) => [0, 1].map(|sign| {
            let (left, right) = (&parts[0], &parts[1]);
            let ways = [either(&left[1], &right[sign]), either(&left[0], &right[1 - sign])];
            ways.into_iter().flatten().take(MAX_CLAUSES).collect()
        }),
        Node::Quantified { all, .. } => {
            [0, 1].map(|sign| if *all == (sign == 0) { parts[0][sign].clone() } else { Vec::new() })
        }
    }
}

fn either(one: &[Clause], other: &[Clause]) -> Vec<Clause> {
    let pairs =
        one.iter().flat_map(|one| other.iter().map(move |other| [&one[..], other].concat()));
    pairs.take(MAX_CLAUSES).collect()
}
