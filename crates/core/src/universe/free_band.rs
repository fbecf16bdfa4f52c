//! Free bands, in the normal form of Green and Rees.

use super::{Universe, json_list, triples};
use crate::Result;

/// An element is its normal form, in letters from 1, and padded with zeros.
pub(super) struct FreeBand {
    /// From 1 to `MAX_LETTERS`.
    pub letters: u32,
}

/// A word is known by its longest prefix that misses one of its letters, that letter, and the
/// same from the right. On k letters this takes O(2ᵏ) scans.
fn normal_form(word: &[u8], form: &mut Vec<u8>) {
    fn last_new<'a>(letters: impl Iterator<Item = &'a u8>) -> Option<usize> {
        let mut seen = 0u32;
        let mut is_new = |letter: u8| {
            let with_it = seen | 1 << letter;
            std::mem::replace(&mut seen, with_it) != with_it
        };
        letters.enumerate().filter(|&(_, &letter)| is_new(letter)).map(|(at, _)| at).last()
    }
    match (last_new(word.iter()), last_new(word.iter().rev())) {
        (Some(0), _) => form.push(word[0]),
        (Some(first), Some(from_end)) => {
            let last = word.len() - 1 - from_end;
            normal_form(&word[..first], form);
            form.extend([word[first], word[last]]);
            normal_form(&word[last + 1..], form);
        }
        _ => {}
    }
}

impl FreeBand {
    pub const MAX_LETTERS: u32 = 10;

    pub fn encode(&self, word: &[u32]) -> Vec<u8> {
        let mut form = Vec::new();
        normal_form(&word.iter().map(|&letter| letter as u8 + 1).collect::<Vec<_>>(), &mut form);
        form.resize(self.element_size(), 0);
        form
    }
}

impl Universe for FreeBand {
    fn element_size(&self) -> usize {
        (3 << (self.letters - 1)) - 2
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(self.encode(&[]))
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let (mut word, mut form) = (Vec::new(), Vec::new());
        for (x, y, xy) in triples(self.element_size(), lefts, rights, products) {
            word.clear();
            word.extend(x.iter().chain(y).filter(|&&letter| letter != 0));
            form.clear();
            normal_form(&word, &mut form);
            form.resize(xy.len(), 0);
            xy.copy_from_slice(&form);
        }
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        let mut word: Vec<u8> = element.iter().copied().filter(|&letter| letter != 0).collect();
        // The normal form is long, and dropping half of each square shortens it.
        let square = |word: &[u8]| {
            let places = |half| (0..=word.len() - 2 * half).map(move |at| (at, half));
            let mut all = (1..=word.len() / 2).flat_map(places);
            all.find(|&(at, half)| word[at..][..half] == word[at + half..][..half])
        };
        while let Some((at, half)) = square(&word) {
            word.drain(at..at + half);
        }
        Ok(json_list(word))
    }
}
