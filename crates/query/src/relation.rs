//! Tests of how a semigroup stands to another: division, embedding and varieties.

use semicat_core::division::{Division, Membership, divides, in_variety};
use semicat_core::invariants::Invariant;
use semicat_core::{Control, Result, Structure, morphism};

use crate::syntax::{Atom, Comparison, Expression, TableTest};
use crate::{Datum, Field};

/// Each is asked of semigroups only, in the signature of semigroups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// A subsemigroup of it maps onto the other.
    HasDivisor,
    /// It is a quotient of a subsemigroup of the other.
    Divides,
    /// It is isomorphic to a subsemigroup of the other.
    EmbedsIn,
    /// The other maps onto it.
    QuotientOf,
    /// It satisfies every identity of the other.
    InVariety,
    /// The other satisfies every identity of it.
    VarietyContains,
}

impl Relation {
    const ALL: [Relation; 6] = [
        Relation::HasDivisor,
        Relation::Divides,
        Relation::EmbedsIn,
        Relation::QuotientOf,
        Relation::InVariety,
        Relation::VarietyContains,
    ];

    /// The function that tests it in a query.
    pub const fn name(self) -> &'static str {
        match self {
            Relation::HasDivisor => "has_divisor",
            Relation::Divides => "divides",
            Relation::EmbedsIn => "embeds_in",
            Relation::QuotientOf => "quotient_of",
            Relation::InVariety => "in_variety",
            Relation::VarietyContains => "variety_contains",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Relation> {
        Relation::ALL.into_iter().find(|relation| relation.name() == name)
    }

    /// Whether no semigroup larger than the other can pass.
    pub fn bounds_order(self) -> bool {
        matches!(self, Relation::Divides | Relation::EmbedsIn | Relation::QuotientOf)
    }

    /// The next relation that follows from it, with the same other semigroup.
    fn weaker(self) -> Option<Relation> {
        match self {
            Relation::EmbedsIn | Relation::QuotientOf => Some(Relation::Divides),
            Relation::Divides => Some(Relation::InVariety),
            Relation::HasDivisor => Some(Relation::VarietyContains),
            Relation::InVariety | Relation::VarietyContains => None,
        }
    }

    pub(crate) fn holds(
        self,
        tested: &Structure,
        other: &Structure,
        control: &Control,
    ) -> Result<bool> {
        let divides = |a, b| divides(a, b, control).map(|it| matches!(it, Division::Found { .. }));
        let is_in = |a, b| in_variety(a, b, control).map(|it| matches!(it, Membership::Inside(_)));
        match self {
            Relation::HasDivisor => divides(other, tested),
            Relation::Divides => divides(tested, other),
            Relation::EmbedsIn => morphism::embeds(tested, other, control),
            Relation::QuotientOf => morphism::has_quotient(other, tested, control),
            Relation::InVariety => is_in(tested, other),
            Relation::VarietyContains => is_in(other, tested),
        }
    }
}

/// What is true of no structure: passing a test of `query` while too large to, or without passing
/// a weaker one.
pub(crate) fn impossible_in(query: &Expression) -> Vec<Expression> {
    query.atoms().into_iter().flat_map(impossible_with).collect()
}

fn impossible_with(atom: &Atom) -> Vec<Expression> {
    let Atom::Table(test @ TableTest::Related(relation, other)) = atom else { return Vec::new() };
    let above = |order: u32| {
        let order = Datum::Number(order.into());
        Expression::comparing(Field::Invariant(Invariant::Order), Comparison::Greater, order)
    };
    let weaker = std::iter::successors(relation.weaker(), |it| it.weaker());
    let without =
        |it| Expression::Atom(Atom::Table(TableTest::Related(it, other.clone()))).negated();
    let rest = test.greatest_order().map(above).into_iter().chain(weaker.map(without));
    rest.map(|rest| Expression::And(vec![Expression::Atom(atom.clone()), rest])).collect()
}
