//! Elements as the user reads and writes them: as words or as values.

use anyhow::{Context as _, Result, bail, ensure};
use semicat_core::build::{Built, spell};
use semicat_core::identities::SyntaxError;
use semicat_core::toolbox::identity_element;
use semicat_core::{Description, Element, Kind};
use serde_json::Value;

use semicat_engine::{Input, Labels};

#[derive(clap::Args, Clone, Copy, Default)]
pub struct StyleFlags {
    /// Show elements as words in the generators [default, but for tables and Rees matrices]
    #[arg(long, conflicts_with = "values")]
    words: bool,
    /// Show elements as values: transformations, matrices, or a table's own labels
    #[arg(long)]
    values: bool,
}

pub struct Notation<'a> {
    built: &'a Built,
    labels: &'a Labels,
    letters: Vec<String>,
    /// Whether the source named its own letters, one of which may be called 1.
    has_alphabet: bool,
    prefers_values: bool,
}

impl<'a> Notation<'a> {
    pub fn new(input: &'a Input, style: StyleFlags) -> Notation<'a> {
        let description = input.description.as_ref();
        let alphabet = description.and_then(semicat_language::alphabet);
        let lettered =
            || (0..input.built.given_generators().len() as u32).map(|a| spell(&[a])).collect();
        let has_given_words = !matches!(
            description,
            None | Some(Description::Table(_) | Description::Rees(_) | Description::Full { .. })
        );
        Notation {
            built: &input.built,
            labels: &input.labels,
            has_alphabet: alphabet.is_some(),
            letters: alphabet.unwrap_or_else(lettered),
            prefers_values: style.values || !(style.words || has_given_words),
        }
    }

    /// Words over an alphabet, for a monoid that was not read from a source.
    pub fn over(built: &'a Built, alphabet: &[String]) -> Notation<'a> {
        let (labels, letters) = (&Labels::From(1), alphabet.to_vec());
        Notation { built, labels, letters, has_alphabet: true, prefers_values: false }
    }

    /// Each letter, and the element that it stands for.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = (&str, Element)> {
        self.letters.iter().map(String::as_str).zip(self.built.given_generators().iter().copied())
    }

    pub fn prefers_values(&self) -> bool {
        self.prefers_values
    }

    pub fn spell(&self, word: &[u32]) -> String {
        if self.has_alphabet { semicat_language::spell(&self.letters, word) } else { spell(word) }
    }

    pub fn word(&self, x: Element) -> String {
        self.spell(&self.built.word(x))
    }

    pub fn value(&self, x: Element) -> String {
        self.built.value(x).unwrap_or_else(|| self.labels.of(x))
    }

    pub fn value_json(&self, x: Element) -> Value {
        let text = self.value(x);
        let is_name = self.built.enumeration().is_none() && matches!(self.labels, Labels::Named(_));
        serde_json::from_str(&text).ok().filter(|_| !is_name).unwrap_or(Value::String(text))
    }

    pub fn text(&self, x: Element) -> String {
        if self.prefers_values { self.value(x) } else { self.word(x) }
    }

    pub fn json(&self, x: Element) -> Value {
        if self.prefers_values { self.value_json(x) } else { self.word(x).into() }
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
            let exact = elements().find(|&x| is_table && self.value(x) == text);
            match exact.or_else(|| elements().find(|&x| squeezed(&self.value(x)) == wanted)) {
                Some(x) => return Ok(x),
                None if is_table && text.starts_with(char::is_alphabetic) => {
                    self.refuse_letters_that_are_labels(text)?
                }
                None => bail!("{text} is not an element; they are written like {}", self.value(0)),
            }
        }
        self.parse_word(text)
    }

    /// A table's generators are chosen here, so a word in them must not pass for a product of labels.
    fn refuse_letters_that_are_labels(&self, word: &str) -> Result<()> {
        let Labels::Named(labels) = self.labels else { return Ok(()) };
        for (letter, x) in self.generators().filter(|(letter, _)| word.contains(letter)) {
            let label = &labels[x as usize];
            ensure!(
                label == letter || !labels.iter().any(|other| other == letter),
                "{word} is no label, and as a word it is ambiguous: {letter} is both a label and \
                 the name of the generator {label}"
            );
        }
        Ok(())
    }

    fn parse_word(&self, text: &str) -> Result<Element> {
        let structure = self.built.structure();
        let semigroup = structure.semigroup();
        if ["1", "ε", "()"].contains(&text) && !self.letters.iter().any(|letter| letter == text) {
            let one = identity_element(semigroup).filter(|_| structure.kind() == Kind::Semigroup);
            return one.with_context(|| format!("{text} is not an element: there is no identity"));
        }
        let fault = |rest: &str, message: String| {
            let column = text[..text.len() - rest.len()].chars().count() + 1;
            anyhow::anyhow!("in an element, {}", SyntaxError { column, message }.in_text(text))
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
                return defined.with_context(|| format!("the product {text} is undefined"));
            }
        }
    }

    /// Reads lists of elements, and drops repeats.
    pub fn parse_set(&self, lists: &[String]) -> Result<Vec<Element>> {
        let items = lists.iter().flat_map(|list| split_at_commas(list));
        let mut elements = items.map(|item| self.parse(item)).collect::<Result<Vec<_>>>()?;
        elements.sort_unstable();
        elements.dedup();
        Ok(elements)
    }
}

/// The non-blank items of a list, in which commas inside brackets do not count.
pub fn split_at_commas(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let items = list.split(move |c| {
        depth += i32::from("[{(".contains(c)) - i32::from("]})".contains(c));
        c == ',' && depth == 0
    });
    items.filter(|item| !item.trim().is_empty())
}
