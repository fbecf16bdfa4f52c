//! Quotients of free semigroups and monoids.

use crate::description::Generators;
use crate::{Description, Error, Result};

/// The generators act on twice as many points at most.
const MAX_LETTERS: usize = 1 << 12;

pub(super) fn free_band(n: u32) -> Result<Description> {
    let generators = Generators::FreeBandWords((0..n).map(|letter| vec![letter]).collect());
    Ok(Description::Generated { generators, monoid: false })
}

/// A letter moves across each of its occurrences, so a word acts as the empty map unless it is a
/// factor, and no two factors act alike. The generators are the letters in alphabetical order.
pub(super) fn factors(words: &[&str]) -> Result<Description> {
    let mut gaps: Vec<Option<char>> = Vec::new();
    for word in words {
        let mut rest = word.trim_start();
        if rest.is_empty() {
            return Err(Error::Invalid("Factors needs words that are not empty".to_owned()));
        }
        while let Some(letter) = rest.chars().next() {
            rest = &rest[letter.len_utf8()..];
            let mut count = Some(1);
            if let Some(power) = rest.strip_prefix('^') {
                let digits = power.bytes().take_while(u8::is_ascii_digit).count();
                (count, rest) = (power[..digits].parse::<usize>().ok(), &power[digits..]);
            }
            let Some(count) = count.filter(|&count| count > 0 && letter.is_alphabetic()) else {
                return Err(Error::Invalid(format!(
                    "Factors needs words of letters and their powers, such as ab^2a, not {word:?}"
                )));
            };
            if count.saturating_add(gaps.len()) > MAX_LETTERS {
                return Err(Error::TooLarge(format!(
                    "Factors takes at most {MAX_LETTERS} letters"
                )));
            }
            gaps.extend(std::iter::repeat_n(Some(letter), count));
            rest = rest.trim_start();
        }
        gaps.push(None);
    }
    let letters: std::collections::BTreeSet<char> = gaps.iter().flatten().copied().collect();
    let action =
        |letter| (1..).zip(&gaps).map(|(next, &it)| (it == Some(letter)).then_some(next)).collect();
    let generators = Generators::PartialPermutations(letters.into_iter().map(action).collect());
    Ok(Description::Generated { generators, monoid: true })
}
