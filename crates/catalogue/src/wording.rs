//! Phrases that the command line and the web pages share.

use std::fmt::Display;

use semicat_core::invariants::{Invariant, Invariants};
use semicat_core::{Id, Kind, names};

use crate::Field;

/// `1 entry`, `1,024 entries`.
pub fn counted(count: u64, one: &str, several: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { several })
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.char_indices() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) && !text.ends_with('-') {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Why the groups by `field` add up to more than the number of matches, if they do.
pub fn overlap(field: &Field, sum: u64, matches: u64) -> Option<String> {
    (sum > matches).then(|| match field {
        _ if field.is_label() => {
            format!("The groups overlap: a match counts under each {field}.")
        }
        _ => format!(
            "The groups overlap: where two duals differ in {field}, the pair counts in both."
        ),
    })
}

/// A group's name, or else its ID.
pub fn group_name(id: Id) -> String {
    names::of(id).first().map_or_else(|| id.to_string(), |name| (*name).to_owned())
}

/// The few properties from which most others follow, as in "commutative inverse monoid".
pub fn headline(invariants: &Invariants) -> String {
    use Invariant::*;
    let holds = |invariant: &Invariant| invariants.flag(*invariant) == Some(true);
    let first = |candidates: &[Invariant]| candidates.iter().copied().find(holds);
    if invariants.kind() == Kind::Semigroupoid {
        return first(&[Groupoid, Category]).map_or("semigroupoid", Invariant::name).to_owned();
    }
    let noun = first(&[Group, Semilattice, Band, Monoid]);
    if noun == Some(Band) && holds(&Simple) {
        return "rectangular band".to_owned();
    }
    let adjectives = match noun {
        Some(Group) => [first(&[Commutative]), None],
        Some(Semilattice | Band) => [None, None],
        _ => [
            first(&[Commutative]),
            first(&[
                Simple,
                ZeroSimple,
                Clifford,
                Inverse,
                CompletelyRegular,
                Orthodox,
                Regular,
                Nilpotent,
                JTrivial,
                RTrivial,
                LTrivial,
                Aperiodic,
            ]),
        ],
    };
    let words = adjectives.into_iter().flatten().map(|adjective| match adjective {
        ZeroSimple if holds(&Inverse) => "0-simple inverse",
        ZeroSimple => "0-simple",
        Clifford => "Clifford",
        CompletelyRegular => "completely regular",
        JTrivial => "J-trivial",
        RTrivial => "R-trivial",
        LTrivial => "L-trivial",
        other => other.name(),
    });
    words.chain([noun.map_or("semigroup", Invariant::name)]).collect::<Vec<_>>().join(" ")
}
