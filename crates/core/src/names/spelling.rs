//! The spellings of a name that count as one.

/// The largest exponent in a direct power such as `C2^5`.
const MAX_EXPONENT: usize = 64;

/// The same text for every spelling of a name.
pub(super) fn key(name: &str) -> String {
    factors(name).map_or_else(|| plain(name), |factors| factors.join("x"))
}

fn plain(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    let mut after_gap = false;
    for symbol in name.chars() {
        let is_gap = symbol.is_whitespace() || "_-".contains(symbol);
        // `C2_3` and `C2 3` are not C23.
        if after_gap && symbol.is_numeric() && text.ends_with(char::is_numeric) {
            text.push('_');
        }
        after_gap = is_gap;
        match symbol {
            '×' => text.push('x'),
            '⋊' => text.push(':'),
            '≀' => text.push_str("wr"),
            '¹' => text.push_str("^1"),
            '₀'..='₉' => text.extend(char::from_digit(symbol as u32 - '₀' as u32, 10)),
            _ if is_gap => {}
            _ => text.push(symbol.to_ascii_lowercase()),
        }
    }
    text
}

/// The direct factors of a name, sorted and with powers written out. `None` if its brackets do not
/// match.
pub(super) fn factors(name: &str) -> Option<Vec<String>> {
    let text = plain(name);
    let (mut depth, mut start, mut factors) = (0usize, 0, Vec::new());
    for (at, symbol) in text.char_indices().chain([(text.len(), 'x')]) {
        match symbol {
            '(' => depth += 1,
            ')' => depth = depth.checked_sub(1)?,
            'x' if depth == 0 => {
                let (factor, copies) = power(&text[start..at]);
                factors.extend(std::iter::repeat_n(unbracketed(factor).to_owned(), copies));
                start = at + 1;
            }
            _ => {}
        }
    }
    factors.sort_unstable();
    (depth == 0).then_some(factors)
}

/// Splits `c2^3` into `c2` and 3. `b2^1` is no power, but B2 with an identity.
fn power(factor: &str) -> (&str, usize) {
    let split = factor.split_once('^').filter(|(base, _)| base.chars().all(char::is_alphanumeric));
    match split.map(|(base, exponent)| (base, exponent.parse())) {
        Some((base, Ok(exponent @ 2..=MAX_EXPONENT))) => (base, exponent),
        _ => (factor, 1),
    }
}

/// Removes one pair of brackets that encloses everything.
fn unbracketed(factor: &str) -> &str {
    let inside = factor.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let step = |depth: usize, symbol: char| match symbol {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    };
    inside.filter(|inside| inside.chars().try_fold(0, step).is_some()).unwrap_or(factor)
}
