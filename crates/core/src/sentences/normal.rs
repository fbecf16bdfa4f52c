//! Negation normal form, with each quantifier over as little as it can be.
//!
//! A quantifier is split over the parts of a junction where that is sound, and otherwise leaves
//! out the parts that lack its variable. Both steps need only that a semigroup is not empty.

use super::formula::{Formula, Green, Quantifier, Relation, variables_of};
use crate::identities::syntax::Term;

/// The principal ideals xS¹, S¹x and S¹xS¹.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ideal {
    Right,
    Left,
    TwoSided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Equal,
    /// The two sides generate the same ideal.
    Same(Ideal),
    /// The first lies in the ideal of the second.
    Within(Ideal),
}

/// Variables are numbered by their quantifiers in the text, after the free ones.
#[derive(Clone, Debug)]
pub(super) enum Node {
    Literal { test: Test, sides: [Term; 2], positive: bool },
    Junction { all: bool, parts: Vec<Node> },
    Iff(Box<[Node; 2]>),
    Quantified { all: bool, variable: u32, body: Box<Node> },
}

pub(super) struct Normal {
    pub root: Node,
    /// The number of each variable's name.
    pub names: Vec<u32>,
    /// Whether the outermost quantifiers are universal, and their variables.
    pub outermost: (bool, Vec<u32>),
    /// Whether it mentions the identity element, and whether the zero.
    pub constants: [bool; 2],
}

impl Normal {
    pub(super) fn of(formula: &Formula) -> Normal {
        let close = |body, variable| {
            let quantifier = Quantifier { universal: true, variable, idempotent: false };
            Formula::Quantified(quantifier, Box::new(body))
        };
        let closed = formula.free().into_iter().rev().fold(formula.clone(), close);
        let mut builder = Builder::default();
        let root = builder.node(&closed, true);
        let (mut outermost, mut rest, mut positive) = ((true, Vec::new()), &closed, true);
        while let Formula::Not(inner) | Formula::Quantified(_, inner) = rest {
            match rest {
                Formula::Quantified(quantifier, _) => {
                    let all = quantifier.universal == positive;
                    if !outermost.1.is_empty() && outermost.0 != all {
                        break;
                    }
                    outermost.0 = all;
                    outermost.1.push(outermost.1.len() as u32);
                }
                _ => positive = !positive,
            }
            rest = inner;
        }
        Normal { root, names: builder.names, outermost, constants: formula.constants() }
    }
}

impl Node {
    pub(super) fn parts(&self) -> &[Node] {
        match self {
            Node::Literal { .. } => &[],
            Node::Junction { parts, .. } => parts,
            Node::Iff(sides) => &sides[..],
            Node::Quantified { body, .. } => std::slice::from_ref(body),
        }
    }

    /// How deep its quantifiers nest.
    pub(super) fn height(&self) -> usize {
        let below = self.parts().iter().map(Node::height).max().unwrap_or(0);
        below + usize::from(matches!(self, Node::Quantified { .. }))
    }

    /// A bit for each variable that occurs in it.
    fn variables(&self) -> u128 {
        match self {
            Node::Literal { sides, .. } => {
                sides.iter().flat_map(variables_of).fold(0, |set, variable| set | 1 << variable)
            }
            _ => self.parts().iter().fold(0, |set, part| set | part.variables()),
        }
    }

    fn into_parts(self, of_all: bool) -> Vec<Node> {
        match self {
            Node::Junction { all, parts } if all == of_all => parts,
            other => vec![other],
        }
    }
}

/// Flattened, with the cheapest parts first.
fn junction(all: bool, parts: impl IntoIterator<Item = Node>) -> Node {
    let mut parts: Vec<Node> = parts.into_iter().flat_map(|part| part.into_parts(all)).collect();
    parts.sort_by_cached_key(Node::height);
    <[Node; 1]>::try_from(parts).map_or_else(|parts| Node::Junction { all, parts }, |[only]| only)
}

/// Quantifiers of one kind on `variables`, which may therefore nest in any order.
fn quantify(all: bool, variables: &[u32], body: Node) -> Node {
    let parts = match body {
        Node::Junction { all: is_all, parts } if is_all == all => {
            return junction(all, parts.into_iter().map(|part| quantify(all, variables, part)));
        }
        other => other.into_parts(!all),
    };
    let mut parts: Vec<(u128, Node)> = parts.into_iter().map(|it| (it.variables(), it)).collect();
    let mut waiting = variables.to_vec();
    // The variable that fewest parts mention goes innermost, which lifts most out of its loop.
    let uses =
        |parts: &[(u128, Node)], x: u32| parts.iter().filter(|it| it.0 >> x & 1 == 1).count();
    while let Some(&variable) = waiting.iter().rev().min_by_key(|&&it| uses(&parts, it)) {
        waiting.retain(|&other| other != variable);
        let (inside, outside): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|(set, _)| set >> variable & 1 == 1);
        parts = outside;
        if inside.is_empty() {
            continue;
        }
        let set = inside.iter().fold(0, |set, part| set | part.0);
        let node = match junction(!all, inside.into_iter().map(|(_, part)| part)) {
            splits @ Node::Junction { all: is_all, .. } if is_all == all => {
                quantify(all, &[variable], splits)
            }
            body => Node::Quantified { all, variable, body: Box::new(body) },
        };
        parts.push((set, node));
    }
    junction(!all, parts.into_iter().map(|(_, part)| part))
}

#[derive(Default)]
struct Builder {
    names: Vec<u32>,
    /// The variables in scope, from the outermost.
    scope: Vec<u32>,
}

impl Builder {
    /// The formula if `positive`, and else its negation.
    fn node(&mut self, formula: &Formula, positive: bool) -> Node {
        match formula {
            Formula::Atom(left, relation, right) => {
                let mut rename = |name| {
                    let found = self.scope.iter().rfind(|&&it| self.names[it as usize] == name);
                    *found.expect("the formula is closed")
                };
                atom([left, right].map(|side| side.renamed(&mut rename)), *relation, positive)
            }
            Formula::Not(inner) => self.node(inner, !positive),
            Formula::And(parts) | Formula::Or(parts) => junction(
                matches!(formula, Formula::And(_)) == positive,
                parts.iter().map(|part| self.node(part, positive)),
            ),
            Formula::Implies(sides) => junction(
                !positive,
                [self.node(&sides[0], !positive), self.node(&sides[1], positive)],
            ),
            Formula::Iff(sides) => {
                Node::Iff(Box::new([self.node(&sides[0], true), self.node(&sides[1], positive)]))
            }
            Formula::Quantified(first, _) => {
                let (all, outer) = (first.universal == positive, self.scope.len());
                let (mut parts, mut body) = (Vec::new(), formula);
                while let Formula::Quantified(next, inner) = body
                    && next.universal == first.universal
                {
                    let e = Term::Variable(self.names.len() as u32);
                    self.scope.push(self.names.len() as u32);
                    self.names.push(next.variable);
                    if next.idempotent {
                        let sides = [Term::Product(vec![e.clone(), e.clone()]), e];
                        parts.push(atom(sides, Relation::Equal, !all));
                    }
                    body = inner;
                }
                parts.push(self.node(body, positive));
                quantify(all, &self.scope.split_off(outer), junction(!all, parts))
            }
        }
    }
}

fn atom(sides: [Term; 2], relation: Relation, positive: bool) -> Node {
    let each = |green: Green, test: fn(Ideal) -> Test| {
        let ideals: &[Ideal] = match green {
            Green::R => &[Ideal::Right],
            Green::L => &[Ideal::Left],
            Green::H => &[Ideal::Right, Ideal::Left],
            // These agree in a finite semigroup.
            Green::D | Green::J => &[Ideal::TwoSided],
        };
        let literal = |&ideal| Node::Literal { test: test(ideal), sides: sides.clone(), positive };
        junction(positive, ideals.iter().map(literal))
    };
    let swapped = || [sides[1].clone(), sides[0].clone()];
    match relation {
        Relation::Equal => Node::Literal { test: Test::Equal, sides, positive },
        Relation::Unequal => atom(sides, Relation::Equal, !positive),
        Relation::Related(green) => each(green, Test::Same),
        Relation::AtMost(green) => each(green, Test::Within),
        Relation::Less(green) => {
            let apart = atom(sides.clone(), Relation::Related(green), !positive);
            junction(positive, [apart, each(green, Test::Within)])
        }
        Relation::AtLeast(green) => atom(swapped(), Relation::AtMost(green), positive),
        Relation::Greater(green) => atom(swapped(), Relation::Less(green), positive),
    }
}
