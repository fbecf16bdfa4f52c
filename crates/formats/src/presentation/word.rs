//! The words of a presentation, such as `ab^2(ba)^3`.

use semicat_core::Word;
use semicat_core::description::Presentation;

use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;
use crate::limits::NESTING;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Reads the words over some generators, and remembers whether they used a 1 or a 0.
pub(crate) struct Words {
    names: Vec<String>,
    allowance: Allowance,
    pub has_one: bool,
    has_zero: bool,
    pub warnings: Vec<String>,
}

impl Words {
    pub fn over(names: Vec<String>) -> Words {
        let (allowance, warnings) = Default::default();
        Words { names, allowance, has_one: false, has_zero: false, warnings }
    }

    /// The presentation, with a zero if a word had one.
    pub fn present(self, relations: Vec<(Word, Word)>, monoid: bool) -> Presentation {
        let presentation = Presentation { generators: self.names, relations, monoid };
        if self.has_zero { presentation.with_zero() } else { presentation }
    }

    /// The word that is one name. `1` and `ε` are the empty word and `0` a zero, unless they are
    /// names.
    pub fn letter(&mut self, name: &str) -> Option<Word> {
        match (self.names.iter().position(|known| known == name), name) {
            (Some(letter), _) => Some(vec![letter as u32]),
            (_, "0") => {
                self.has_zero = true;
                Some(vec![self.names.len() as u32])
            }
            (_, "1" | "ε" | "λ") => {
                self.has_one = true;
                Some(Word::new())
            }
            _ => None,
        }
    }

    /// The relations of `u = v = w`, each with the last word on its right.
    pub fn chain(&mut self, text: &str) -> Result<Vec<(Word, Word)>> {
        let sides: Vec<&str> = text.split('=').map(str::trim).collect();
        let [first, middle @ .., last] = &sides[..] else {
            let text = text.trim();
            refuse!("{} has no `=`; if it is to be the identity, add `= 1`", quoted(text));
        };
        let is_spaced = |side: &&str| side.contains(char::is_whitespace);
        if middle.iter().any(is_spaced) && !is_spaced(first) && !is_spaced(last) {
            let text = quoted(text.trim());
            self.warnings
                .push(format!("{text} was read as one chain; a comma separates relations"));
        }
        let last = self.word(last)?;
        let relation = |side: &&str| {
            self.allowance.spend(last.len())?;
            Ok((self.word(side)?, last.clone()))
        };
        sides[..sides.len() - 1].iter().map(relation).collect()
    }

    /// For each byte of `text`, whether the letters from there to the next sign split into names.
    fn splittable(&self, text: &str) -> Vec<bool> {
        let mut splits = vec![true; text.len() + 1];
        for (at, symbol) in text.char_indices().rev() {
            let fits = |name: &String| text[at..].starts_with(name) && splits[at + name.len()];
            let is_sign = !(symbol.is_alphanumeric() || "_'".contains(symbol));
            splits[at] = is_sign || SUPERSCRIPTS.contains(symbol) || self.names.iter().any(fits);
        }
        splits
    }

    /// Reads a word, taking at each place the longest name after which the rest can be read.
    pub fn word(&mut self, text: &str) -> Result<Word> {
        let (mut word, splits) = (Word::new(), self.splittable(text));
        // Where each open bracket, and the last letter or closed bracket, began in the word.
        let (mut open, mut last) = (Vec::new(), None);
        let (mut rest, mut is_ambiguous) = (text, false);
        while let Some(next) = rest.chars().next() {
            let at = text.len() - rest.len();
            let named = || (0..).zip(&self.names).filter(|(_, name)| rest.starts_with(*name));
            let fits = |name: &String| splits[at + name.len()];
            if let Some((letter, name)) = named().max_by_key(|(_, name)| (fits(name), name.len())) {
                is_ambiguous |= named().filter(|(_, name)| fits(name)).count() > 1;
                last = Some(word.len());
                word.push(letter);
                rest = &rest[name.len()..];
                continue;
            }
            if let Some((power, after)) = exponent(rest, text)? {
                let Some(start) = last.take() else {
                    refuse!("`^` must come between a factor and a number in {}", quoted(text));
                };
                self.allowance.spend((word.len() - start).saturating_mul(power))?;
                let factor = word.split_off(start);
                word.extend(factor.repeat(power));
                rest = after;
                continue;
            }
            let (symbol, after) = rest.split_at(next.len_utf8());
            rest = after;
            // The 0 of x10 is a slip, and not a factor after x1.
            let is_in_number = text[..at].ends_with(|c: char| c.is_ascii_digit());
            match next {
                '(' | '{' if open.len() == NESTING => {
                    refuse!("the nesting is past the limit of {NESTING} levels")
                }
                '(' | '{' => {
                    open.push(word.len());
                    last = None;
                }
                ')' | '}' if !open.is_empty() => last = open.pop(),
                '*' | '·' | '⋅' => last = None,
                _ if next.is_whitespace() => {}
                _ if !is_in_number && let Some(constant) = self.letter(symbol) => {
                    last = Some(word.len());
                    word.extend(constant);
                }
                _ => {
                    let advice = match next {
                        'e' => "; the identity is written 1",
                        '0'..='9' => "; a power is written a^2",
                        _ => "",
                    };
                    refuse!("{} in {} is not a generator{advice}", quoted(symbol), quoted(text))
                }
            }
        }
        if !open.is_empty() {
            refuse!("a bracket in {} is never closed", quoted(text));
        }
        if is_ambiguous && self.warnings.len() < 8 {
            let names =
                word.iter().take(32).map(|&a| self.names.get(a as usize).map_or("0", |it| it));
            self.warnings.push(format!(
                "{} splits into generators in more than one way, and was read as {}",
                quoted(text),
                quoted(&names.collect::<Vec<_>>().join("*"))
            ));
        }
        self.has_one |= word.is_empty() && !text.trim().is_empty();
        Ok(word)
    }
}

/// The `^2`, `^{2}`, `**2` or `²` that `rest` starts with, and what follows it.
fn exponent<'a>(rest: &'a str, text: &str) -> Result<Option<(usize, &'a str)>> {
    let inverse = || {
        refuse!(
            "{} has an inverse; make that a generator A of its own, with aA = Aa = 1",
            quoted(text)
        )
    };
    let (digits, after) = match rest.strip_prefix('^').or_else(|| rest.strip_prefix("**")) {
        Some(power) => {
            let power = power.trim_start();
            let enclosed = |open, close| power.strip_prefix(open)?.split_once(close);
            let bare = || power.split_at(power.bytes().take_while(u8::is_ascii_digit).count());
            let (digits, after) = enclosed('{', '}').or(enclosed('(', ')')).unwrap_or_else(bare);
            if power.starts_with(['-', '−']) || digits.trim().starts_with(['-', '−']) {
                return inverse();
            }
            (digits.trim().to_owned(), after)
        }
        None if rest.starts_with('⁻') => return inverse(),
        None => {
            let digit =
                |symbol| Some(SUPERSCRIPTS.chars().position(|it| it == symbol)?.to_string());
            let digits: String = rest.chars().map_while(digit).collect();
            if digits.is_empty() {
                return Ok(None);
            }
            (digits, rest.trim_start_matches(|symbol| SUPERSCRIPTS.contains(symbol)))
        }
    };
    match digits.parse() {
        Ok(power) => Ok(Some((power, after))),
        Err(_) => refuse!("`^` must come between a factor and a number in {}", quoted(text)),
    }
}
