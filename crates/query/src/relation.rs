//! Tests of how a semigroup stands to another: division, embedding and varieties.

use semicat_core::division::{Division, Membership, divides, in_variety};
use semicat_core::{Control, Result, Structure, morphism};

/// Each is asked of semigroups only, in the signature of semigroups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    HasDivisor,
    Divides,
    EmbedsIn,
    QuotientOf,
    InVariety,
    VarietyContains,
}

impl Relation {
    pub const ALL: [Relation; 6] = [
        Relation::HasDivisor,
        Relation::Divides,
        Relation::EmbedsIn,
        Relation::QuotientOf,
        Relation::InVariety,
        Relation::VarietyContains,
    ];

    /// The function that tests it in a query.
    pub fn name(self) -> &'static str {
        match self {
            Relation::HasDivisor => "has_divisor",
            Relation::Divides => "divides",
            Relation::EmbedsIn => "embeds_in",
            Relation::QuotientOf => "quotient_of",
            Relation::InVariety => "in_variety",
            Relation::VarietyContains => "variety_contains",
        }
    }

    pub fn from_name(name: &str) -> Option<Relation> {
        Relation::ALL.into_iter().find(|relation| relation.name() == name)
    }

    /// Whether no semigroup larger than the other can pass.
    pub fn bounds_order(self) -> bool {
        matches!(self, Relation::Divides | Relation::EmbedsIn | Relation::QuotientOf)
    }

    /// The next relation that follows from it, with the same other semigroup.
    pub fn weaker(self) -> Option<Relation> {
        match self {
            Relation::EmbedsIn | Relation::QuotientOf => Some(Relation::Divides),
            Relation::Divides => Some(Relation::InVariety),
            Relation::HasDivisor => Some(Relation::VarietyContains),
            Relation::InVariety | Relation::VarietyContains => None,
        }
    }

    pub fn holds(self, tested: &Structure, other: &Structure, control: &Control) -> Result<bool> {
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
