//! Text that would parse as a product of variables, but was surely meant otherwise.

/// Words of logic and of algebra, in any case.
const WORDS: &str = "all also and any assuming because but commutative commutes else equals \
    equiv every exist exists false for forall given hence holds id idempotent idempotents identity \
    if iff implies imply in inv inverse is land let lor neg neq nor not one only or otherwise \
    provided regular since some such that then there therefore thus true unless when whenever \
    where while with xor zero";

/// These are not mistaken for anything even when run together with variables.
const LONG_WORDS: [&str; 3] = ["implies", "forall", "exists"];

const CONNECTIVES: [&str; 16] =
    ["<=>", "<->", "->", "=>", "!=", "/=", "<>", "≠", "→", "⇒", "↔", "⇔", "∧", "∨", "∀", "∃"];

/// The first such piece of `text`: where it starts, in characters from 0, and what to say.
pub(crate) fn find(text: &str) -> Option<(usize, String)> {
    let mut offset = 0;
    for (at, (byte, symbol)) in text.char_indices().enumerate() {
        if byte < offset {
            continue;
        }
        let (before, rest) = text.split_at(byte);
        let letters = &rest[..rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len())];
        offset = byte + letters.len();
        let doubt = match CONNECTIVES.iter().find(|&connective| rest.starts_with(connective)) {
            Some(connective) => Some(format!("`{connective}` has no meaning in an identity")),
            None if symbol == '\'' => Some("the inverse in a group is written x^(w-1)".to_owned()),
            None => about_letters(before, letters, &rest[letters.len()..]),
        };
        if let Some(message) = doubt {
            return Some((at, message));
        }
    }
    None
}

/// For a whole run of letters, between the text before and after it.
fn about_letters(before: &str, letters: &str, after: &str) -> Option<String> {
    if letters.is_empty() {
        return None;
    }
    let lower = letters.to_ascii_lowercase();
    if WORDS.split(' ').any(|word| word == lower) || LONG_WORDS.iter().any(|&w| lower.contains(w)) {
        return Some(format!(
            "`{letters}` looks like a word, and words have no meaning in an identity; for a \
             product of variables, put * between the letters"
        ));
    }
    let is_raised_or_lowered =
        |c: char| matches!(c, '\u{2b0}'..='\u{2ff}' | 'ᴬ'..='ᶿ' | 'ⁱ' | 'ⁿ' | 'ₐ'..='ₜ');
    if letters.contains(is_raised_or_lowered) {
        return Some("write a power as x^w, and a subscript as x_1".to_owned());
    }
    if letters == "ε" && !after.starts_with('_') {
        return Some(
            "`ε` is ambiguous: write 1 for the identity, or ε_1 for a variable".to_owned(),
        );
    }
    // Beside capitals, a capital is one more variable.
    let is_operand = |c: char| c.is_alphanumeric() && !c.is_uppercase();
    let stands_between = before.ends_with(char::is_whitespace)
        && after.starts_with(char::is_whitespace)
        && before.trim_end().ends_with(|c| is_operand(c) || ")]}".contains(c))
        && after.trim_start().starts_with(|c| is_operand(c) || "([{".contains(c));
    let meaning = match letters {
        "R" | "L" | "H" | "D" | "J" => "Green's relation, which an identity cannot hold",
        "o" => "the product, which needs no sign",
        _ => return None,
    };
    stands_between.then(|| {
        format!("`{letters}` looks like {meaning}; for a variable, put * on each side of it")
    })
}
