//! Synonyms, and what is said about a word that is no field.

use semicat_query::{Field, Query};

#[test]
fn a_synonym_is_its_field() {
    for (written, meant) in [
        ("abelian and size = 4", "commutative and order = 4"),
        ("H-trivial or combinatorial", "aperiodic or aperiodic"),
        ("not 0-simple", "not zero_simple"),
        ("IsInverseSemigroup and IsBand and IsRTrivial", "inverse and band and r_trivial"),
        ("IsMonoidAsSemigroup or IsSemigroupWithZero", "monoid or has_zero"),
        ("IsCompletelySimpleSemigroup or IsZeroSimpleSemigroup", "simple or zero_simple"),
        ("NrRegularDClasses < NrIdempotents", "regular_d_classes < idempotents"),
        (
            "note contains 'a b' and origin != x.csv",
            "note contains \"a b\" and not origin = \"x.csv\"",
        ),
    ] {
        assert_eq!(Query::parse(written).unwrap().to_string(), meant);
    }
}

#[test]
fn no_spelling_of_a_field_means_another() {
    for (field, _) in Field::built_in() {
        let name = field.to_string();
        for written in [name.to_uppercase(), name.replace('_', "-"), name.replace('_', "")] {
            assert_eq!(written.parse::<Field>().unwrap(), field);
        }
    }
}

#[test]
fn advice_is_never_the_opposite_of_what_was_meant() {
    for (written, advice) in [
        ("non-commutative", "`not commutative`?"),
        ("noncomutative", "`not commutative`?"),
        ("nonabelian", "`not commutative`?"),
        ("nonregular", "`not regular`?"),
        ("irregular", "`not regular`?"),
        ("not_band", "`not band`?"),
        ("IsNonOrthodoxSemigroup", "`not orthodox`?"),
        ("no_zero", "`not has_zero`?"),
        ("non-unipotent", "`not (idempotents = 1)`?"),
        ("periodic", "true of everything"),
        ("invers", "`inverse`?"),
        ("nilpotnet", "`nilpotent`?"),
        ("IsNilpotent", "`nilpotent`?"),
        ("3-nilpotent", "`three_nilpotent`?"),
        ("T(2", "broken family: a closing bracket is missing; the form is T("),
        ("band and T(2)", "`contains(T(2))`"),
        ("B2", "`name = \"B2\"`"),
        ("order = 3 and band.", "full stop"),
        ("order = 3.", "full stop"),
        ("automorphisms.order.", "full stop"),
    ] {
        let message = Query::parse(written).unwrap_err().message;
        assert!(message.contains(advice), "{written}: {message}");
    }
}
