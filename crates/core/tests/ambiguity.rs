//! Text that could be meant in two ways is refused.

use semicat_core::identities::Identity;
use semicat_core::names;

#[test]
fn words_and_other_notations_are_not_read_as_products() {
    for (text, column, hint) in [
        ("xy=xz implies y=z", 7, "`implies`"),
        ("xy=xzimpliesy=z", 4, "word"),
        ("xy = x or xy = y", 8, "`or`"),
        ("xx = x AND xy = yx", 8, "`AND`"),
        ("xy = yx for all x y", 9, "`for`"),
        ("forall x xx = x", 1, "`forall`"),
        ("exists z xz = z", 1, "`exists`"),
        ("not xy = yx", 1, "`not`"),
        ("if xx = x then xy = yx", 1, "`if`"),
        ("xx = x iff x = y", 8, "`iff`"),
        ("ex = x where ee = e", 8, "`where`"),
        ("x inv(x) x = x", 3, "`inv`"),
        ("x^w = zero", 7, "`zero`"),
        ("x R y = x", 3, "Green"),
        ("(xy) J (yx) = x", 6, "Green"),
        ("x o y = y o x", 3, "product"),
        ("xy = xz -> y = z", 9, "`->`"),
        ("xy = xz => y = z", 9, "`=>`"),
        ("xy != yx", 4, "`!=`"),
        ("xx'x = x", 3, "x^(w-1)"),
        ("x2 = x", 1, "x^2"),
        ("x3 = x2", 1, "x^3"),
        ("xʷ = x", 1, "x^w"),
        ("x^w = ε", 7, "identity"),
        ("x = 01", 5, "constants"),
        ("x^2.0 = x", 4, "whole number"),
    ] {
        let error = Identity::parse_ordered(text).unwrap_err();
        assert_eq!(error.column, column, "{text}: {error}");
        assert!(error.message.contains(hint), "{text}: {error}");
    }
}

#[test]
fn the_same_letters_can_still_be_variables() {
    for (text, variables) in [
        ("o*r = r*o", 2),
        ("a n d = d", 3),
        ("x^2*R*y^2 1 = x^2*o*1", 4),
        ("A B C D E = E", 5),
        ("x^omega y = ε_1", 3),
        ("x1x2 = x2x1", 2),
    ] {
        let identity = Identity::parse(text).unwrap();
        assert_eq!(identity.variables().len(), variables, "{text}");
        assert_eq!(Identity::parse(&identity.to_string()), Ok(identity), "{text}");
    }
}

#[test]
fn two_numbers_in_a_name_are_not_one() {
    assert_eq!(names::id_of("c_12").map(|id| id.order()), Some(12));
    for text in ["C1_2", "C1 2", "C1-2"] {
        assert_eq!(names::id_of(text), None, "{text}");
    }
}
