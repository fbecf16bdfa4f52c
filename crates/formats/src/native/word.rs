//! The words of a presentation, such as `ab^2(ba)^3`.

use semicat_core::Word;

use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;

/// Reads a word, taking the longest name at each place. `1` and `ε` are the empty word, unless
/// they are names.
pub(super) fn parse(text: &str, names: &[String], allowance: &mut Allowance) -> Result<Word> {
    let mut word = Word::new();
    // Where each open bracket, and the last letter or closed bracket, began in the word.
    let (mut open, mut last) = (Vec::new(), None);
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let named = (0..).zip(names).filter(|(_, name)| rest.starts_with(*name));
        if let Some((letter, name)) = named.max_by_key(|(_, name)| name.len()) {
            last = Some(word.len());
            word.push(letter);
            rest = &rest[name.len()..];
            continue;
        }
        rest = &rest[next.len_utf8()..];
        match next {
            '(' => {
                open.push(word.len());
                last = None;
            }
            ')' if !open.is_empty() => last = open.pop(),
            '^' => {
                let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
                let (Some(start), Ok(power)) = (last.take(), rest[..digits].parse::<usize>())
                else {
                    refuse!("`^` must come between a factor and a number in {}", quoted(text));
                };
                allowance.spend((word.len() - start).saturating_mul(power))?;
                let factor = word.split_off(start);
                word.extend(factor.repeat(power));
                rest = &rest[digits..];
            }
            '1' | 'ε' if text.trim().chars().count() == 1 => {}
            '*' | '·' => last = None,
            _ if next.is_whitespace() => {}
            _ => refuse!("{} in {} is not a generator", quoted(&next.to_string()), quoted(text)),
        }
    }
    if !open.is_empty() {
        refuse!("a bracket in {} is never closed", quoted(text));
    }
    Ok(word)
}
