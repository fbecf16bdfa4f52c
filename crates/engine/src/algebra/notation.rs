//! Elements as the user reads and writes them: as words or as values.

use std::fmt;

use semicat_core::build::{Built, spell};
use semicat_core::elements::identity_element;
use semicat_core::identities::SyntaxError;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::{Description, Element, Error, Input, Kind, Labels, Result};

/// How elements are shown.
#[doc = example!(
    "let input = engine.input(\"T(2)\")?;"
    "assert_eq!(Notation::new(&input, Style::Words).show(1).text, \"a\");"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// As values for a table, a Rees matrix or a full semigroupoid, and otherwise as words.
    #[default]
    Usual,
    /// As words in the generators.
    Words,
    /// As transformations, matrices, or a table's own labels.
    Values,
}

/// An element as the user reads it. In JSON a word or a label is a string, and a value is itself.
#[doc = example!(
    "let input = engine.input(\"[[1,2],[2,1]]\")?;"
    "assert_eq!(Notation::new(&input, Style::Values).show(1).to_string(), \"2\");"
)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shown {
    /// Its number.
    pub element: Element,
    /// Its word, value or label.
    pub text: String,
    is_value: bool,
}

impl Shown {
    pub(super) fn word(element: Element, text: String) -> Shown {
        Shown { element, text, is_value: false }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Serialize for Shown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.is_value.then(|| serde_json::from_str::<Value>(&self.text)) {
            Some(Ok(value)) => value.serialize(serializer),
            _ => serializer.serialize_str(&self.text),
        }
    }
}

/// Reads and writes the elements of one structure.
#[doc = example!(
    "let input = engine.input(\"C(3)\")?;"
    "let notation = Notation::new(&input, Style::Usual);"
    "assert_eq!(notation.show(notation.parse(\"a^5\")?).text, \"aa\");"
)]
pub struct Notation<'a> {
    built: &'a Built,
    labels: &'a Labels,
    letters: Vec<String>,
    /// Whether the source named its own letters, one of which may be called 1.
    has_alphabet: bool,
    is_stored: bool,
    prefers_values: bool,
}

impl<'a> Notation<'a> {
    /// The notation of an input's own generators and labels.
    pub fn new(input: &'a Input, style: Style) -> Notation<'a> {
        let description = input.description.as_ref();
        let alphabet = description.and_then(semicat_language::alphabet);
        let lettered =
            || (0..input.built.given_generators().len() as u32).map(|a| spell(&[a])).collect();
        let has_given_words = !matches!(
            description,
            None | Some(
                Description::Table(_)
                    | Description::Rees(_)
                    | Description::Full { .. }
                    | Description::Construction(_)
            )
        );
        Notation {
            built: &input.built,
            labels: &input.labels,
            has_alphabet: alphabet.is_some(),
            is_stored: description.is_none(),
            letters: alphabet.unwrap_or_else(lettered),
            prefers_values: style == Style::Values || style == Style::Usual && !has_given_words,
        }
    }

    /// Words over an alphabet, for a monoid that was not read from a source.
    pub(super) fn over(built: &'a Built, alphabet: &[String]) -> Notation<'a> {
        let (labels, letters) = (&Labels::From(1), alphabet.to_vec());
        Notation {
            built,
            labels,
            letters,
            has_alphabet: true,
            is_stored: false,
            prefers_values: false,
        }
    }

    /// Each letter, and the element that it stands for.
    fn generators(&self) -> impl ExactSizeIterator<Item = (&str, Element)> {
        self.letters.iter().map(String::as_str).zip(self.built.given_generators().iter().copied())
    }

    /// Each letter, and its value.
    pub(super) fn letters(&self) -> Vec<(String, Shown)> {
        self.generators().map(|(letter, x)| (letter.to_owned(), self.value(x))).collect()
    }

    /// Whether elements are shown as values.
    pub fn prefers_values(&self) -> bool {
        self.prefers_values
    }

    pub(super) fn spell(&self, word: &[u32]) -> String {
        if self.has_alphabet { semicat_language::spell(&self.letters, word) } else { spell(word) }
    }

    pub(super) fn word(&self, x: Element) -> String {
        self.spell(&self.built.word(x))
    }

    pub(super) fn value(&self, x: Element) -> Shown {
        let is_name = self.built.enumeration().is_none() && matches!(self.labels, Labels::Named(_));
        let text = self.built.value(x).unwrap_or_else(|| self.labels.of(x));
        Shown { element: x, text, is_value: !is_name }
    }

    /// An element in the chosen style. A number that is no element is shown as a number from 1.
    pub fn show(&self, x: Element) -> Shown {
        match self.built.structure().elements().contains(&x) {
            true if self.prefers_values => self.value(x),
            true => Shown::word(x, self.word(x)),
            false => Shown::word(x, Labels::From(1).of(x)),
        }
    }

    /// Reads a table's label, a JSON value, or a word such as `ab^3a`.
    pub fn parse(&self, text: &str) -> Result<Element> {
        let text = text.trim();
        let is_table = self.built.enumeration().is_none();
        if is_table || text.starts_with(['[', '{', '"']) {
            let squeezed = |text: &str| text.split_whitespace().collect::<String>();
            let wanted = squeezed(text);
            let elements = || self.built.structure().elements();
            // Labels may differ in nothing but their spaces.
            let exact = elements().find(|&x| is_table && self.value(x).text == text);
            // A stored entry shows values, and its elements still answer to their numbers.
            let is_stored = is_table && self.is_stored;
            let numbered = || elements().find(|&x| is_stored && self.labels.of(x) == text);
            let alike = || elements().find(|&x| squeezed(&self.value(x).text) == wanted);
            match numbered().or(exact).or_else(alike) {
                Some(x) => return Ok(x),
                None if is_table && text.starts_with(char::is_alphabetic) => {
                    self.refuse_letters_that_are_labels(text)?
                }
                None => {
                    let like = self.value(0);
                    return Err(Error::refused(format!(
                        "{text} is not an element; they are written like {like}"
                    )));
                }
            }
        }
        self.parse_word(text)
    }

    /// A table's generators are chosen here, so a word in them must not pass for a product of labels.
    fn refuse_letters_that_are_labels(&self, word: &str) -> Result<()> {
        let Labels::Named(labels) = self.labels else { return Ok(()) };
        for (letter, x) in self.generators().filter(|(letter, _)| word.contains(letter)) {
            let Some(label) = labels.get(x as usize) else { continue };
            if label != letter && labels.iter().any(|other| other == letter) {
                return Err(Error::refused(format!(
                    "{word} is no label, and as a word it is ambiguous: {letter} is both a label and \
                 the name of the generator {label}"
                )));
            }
        }
        Ok(())
    }

    fn parse_word(&self, text: &str) -> Result<Element> {
        let structure = self.built.structure();
        let semigroup = structure.semigroup();
        if ["1", "ε", "()"].contains(&text) && !self.letters.iter().any(|letter| letter == text) {
            let one = identity_element(semigroup).filter(|_| structure.kind() == Kind::Semigroup);
            return one.ok_or_else(|| {
                Error::refused(format!("{text} is not an element: there is no identity"))
            });
        }
        let fault = |rest: &str, message: String| {
            let column = text[..text.len() - rest.len()].chars().count() + 1;
            Error::refused(format!(
                "in an element, {}",
                SyntaxError { column, message }.in_text(text)
            ))
        };
        let (mut rest, mut product) = (text, None);
        loop {
            let fits = self.generators().filter(|(name, _)| rest.starts_with(name));
            let Some((name, mut power)) = fits.max_by_key(|(name, _)| name.len()) else {
                let known = self.letters.iter().take(30).cloned().collect::<Vec<_>>().join(", ");
                return Err(fault(rest, format!("expected a generator ({known})")));
            };
            rest = &rest[name.len()..];
            let mut times = 1u64;
            if let Some(exponent) = rest.strip_prefix('^') {
                rest = exponent.trim_start_matches(|c: char| c.is_ascii_digit());
                let number =
                    exponent[..exponent.len() - rest.len()].parse().ok().filter(|&n| n > 0);
                times =
                    number.ok_or_else(|| fault(exponent, "expected a positive number".into()))?;
            }
            for bit in 0..=times.ilog2() {
                if times >> bit & 1 == 1 {
                    product = Some(product.map_or(power, |x| semigroup.product(x, power)));
                }
                power = semigroup.product(power, power);
            }
            rest = rest.trim_start();
            if rest.is_empty() {
                let defined = product.filter(|x| structure.elements().contains(x));
                return defined
                    .ok_or_else(|| Error::refused(format!("the product {text} is undefined")));
            }
        }
    }

    /// Reads lists of elements, and drops repeats.
    pub(super) fn parse_set(&self, lists: &[String]) -> Result<Vec<Element>> {
        let items = lists.iter().flat_map(|list| split_at_commas(list));
        let mut elements = items.map(|item| self.parse(item)).collect::<Result<Vec<_>>>()?;
        elements.sort_unstable();
        elements.dedup();
        Ok(elements)
    }
}

/// The non-blank items of a list, in which commas inside brackets do not count.
pub(super) fn split_at_commas(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let items = list.split(move |c| {
        depth += i32::from("[{(".contains(c)) - i32::from("]})".contains(c));
        c == ',' && depth == 0
    });
    items.filter(|item| !item.trim().is_empty())
}
