//! An expression that could be meant in two ways needs its alphabet.

use semicat_core::{Control, Description};
use semicat_language::Language;

fn letters(pattern: &str, alphabet: Option<&str>) -> Result<usize, String> {
    let regex = Description::Regex { pattern: pattern.into(), alphabet: alphabet.map(Into::into) };
    let language = Language::new(&regex, &Control::default()).unwrap();
    language.map(|language| language.alphabet().len()).map_err(|error| error.to_string())
}

#[test]
fn spelt_operators_are_not_read_as_letters() {
    for pattern in ["a* or b*", "a* U b*", "a* and b*", "not(ab)", "a|eps", "a|λ", "Σ*ab"] {
        assert!(letters(pattern, None).unwrap_err().contains("give the alphabet"), "{pattern}");
    }
    assert_eq!(letters("a* or b*", Some("abor")), Ok(4));
    assert_eq!(letters("(or|and)*", None), Ok(5));
}
