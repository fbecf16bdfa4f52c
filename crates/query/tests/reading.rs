//! Text that could be meant in two ways is refused, or read with a warning.

use semicat_query::Query;

#[test]
fn brackets_must_pair_up() {
    for text in ["order in [2, 5)", "order in (2..5]", "(band]", "locally(band]"] {
        assert!(Query::parse(text).unwrap_err().message.contains("does not close"), "{text}");
    }
}

#[test]
fn a_doubtful_reading_is_named() {
    for (text, warning) in [
        ("order in [2, 5]", "write `2..5`"),
        ("order not in (2, 5)", "not as an interval"),
        ("order in [1, 3..9]", "not in steps"),
        ("order in 5..2", "did you mean `2..5`?"),
        ("rank != order != idempotents", "only neighbours"),
        ("minimal_ideal_group = B2", "not a group"),
    ] {
        let query = Query::parse(text).unwrap();
        assert!(matches!(query.warnings(), [only] if only.contains(warning)), "{text}");
    }
    for text in [
        "order in {2, 5}",
        "order in [2, 3]",
        "order in (2, 4, 6)",
        "order in (2, 5..)",
        "order in [2..5]",
        "2 <= order <= 5",
        "minimal_ideal_group = C2",
    ] {
        assert!(Query::parse(text).unwrap().warnings().is_empty(), "{text}");
    }
}
