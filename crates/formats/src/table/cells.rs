//! Cuts a line into cells, and strips them of markup.

use std::borrow::Cow;

use csv::StringRecord;

use super::latex;
use crate::Options;
use crate::numbers::whole_number;

const BARS: [char; 4] = ['|', '│', '┃', '║'];

/// Whether a cell that is not a label stands for no product.
pub(crate) fn is_undefined(cell: &str, options: &Options) -> bool {
    is_mark(cell) || options.undefined.as_deref() == Some(cell)
}

pub(super) fn is_mark(cell: &str) -> bool {
    matches!(
        cell,
        "" | "-"
            | "."
            | "--"
            | "---"
            | "–"
            | "—"
            | "·"
            | "⊥"
            | "null"
            | "Null"
            | "None"
            | "nil"
            | ":n"
            | "fail"
            | "undefined"
    )
}

/// Whether a cell is what people put in a table's corner.
pub(super) fn is_operator(cell: &str) -> bool {
    matches!(cell, "o" | "op") || !cell.contains(char::is_alphanumeric)
}

/// A horizontal rule. Dashes set apart by spaces or bars alone are undefined products.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| "-=_–—".contains(c) || ('─'..='╿').contains(&c) && !BARS.contains(&c);
    let is_drawn = line
        .chars()
        .all(|c| is_stroke(c) || c.is_whitespace() || "+:".contains(c) || BARS.contains(&c));
    let has_run = || {
        line.chars()
            .zip(line.chars().skip(1))
            .any(|(a, b)| is_stroke(a) && (is_stroke(b) || "+:|".contains(b)))
    };
    is_drawn && has_run()
}

/// The cells of a line, and whether a bar or a colon sets off the first alone.
pub(super) fn split(line: &str) -> (StringRecord, bool) {
    if line.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit()) && line.trim().contains(' ') {
        return (line.split_ascii_whitespace().collect(), false);
    }
    let trimmed = line.trim();
    // A row of LaTeX, copied without its environment. A lone `&` in front is an operator.
    if trimmed.strip_prefix('&').unwrap_or(trimmed).contains('&')
        && !trimmed.contains([',', ';', '\t', '|'])
    {
        let row = trimmed.split("\\\\").next().unwrap_or_default();
        return (row.split('&').map(latex::plain).collect(), false);
    }
    let is_boxed =
        trimmed.starts_with(BARS) && trimmed.ends_with(BARS) && trimmed.chars().nth(1).is_some();
    let inside = if is_boxed {
        trimmed.strip_prefix(BARS).and_then(|rest| rest.strip_suffix(BARS))
    } else {
        None
    };
    let mut parts = outside_brackets(inside.unwrap_or(trimmed), |c| BARS.contains(&c));
    if let [only] = parts[..]
        && let Some((label, rest)) = only
            .split_once(':')
            .filter(|(label, rest)| is_one_word(label) && rest.starts_with([' ', '\t']))
    {
        parts = vec![label, rest];
    }
    match parts[..] {
        [_] => (delimited(inside.unwrap_or(line)), false),
        [label, rest] | [label, rest, ""] | [label, "", rest]
            if !is_boxed || rest.trim().contains(' ') =>
        {
            let (label, rest) = (clean(label), rest.trim());
            let run_together = is_one_word(rest) && label.chars().count() <= 1 && rest != label;
            let entries = if run_together { characters(rest) } else { delimited(rest) };
            (std::iter::once(&*label).chain(&entries).collect(), true)
        }
        _ => (parts.into_iter().map(clean).collect(), false),
    }
}

fn is_one_word(text: &str) -> bool {
    !text.trim().is_empty() && text.trim().chars().all(|c| c.is_alphanumeric() || "-.*".contains(c))
}

fn characters(word: &str) -> StringRecord {
    word.chars().map(|c| clean(c.encode_utf8(&mut [0; 4])).into_owned()).collect()
}

/// Cuts at the first of tab, semicolon and comma that the line has, or else at spaces.
fn delimited(line: &str) -> StringRecord {
    let line = unbracketed(line);
    for separator in [b'\t', b';', b','] {
        let parts = outside_brackets(line, |c| c == char::from(separator));
        if parts.len() == 1 {
            continue;
        }
        let filled: Vec<&str> =
            parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty()).collect();
        let is_spaced = |part: &str| outside_brackets(part, char::is_whitespace).len() > 1;
        match filled[..] {
            // The separator only indents the row or ends it.
            [only] if is_spaced(only) || (separator != b',' && only.matches(',').count() > 1) => {
                return delimited(only);
            }
            [_, rest] if separator == b'\t' && is_spaced(rest) => break,
            _ if separator == b'\t' && filled.iter().any(|part| part.ends_with([',', ';'])) => {}
            _ if line.contains('"') && !line.contains(" \"") => {
                return csv_cells(line, separator).iter().map(clean).collect();
            }
            _ => return parts.into_iter().map(clean).collect(),
        }
    }
    let words: StringRecord = outside_brackets(line, char::is_whitespace)
        .into_iter()
        .filter(|word| !word.is_empty())
        .map(clean)
        .collect();
    if words.len() == 1 && is_run_together(&words[0]) { characters(&words[0]) } else { words }
}

/// Whether a word can be a row of digits, or of the first letters of the alphabet.
fn is_run_together(word: &str) -> bool {
    let length = word.chars().count();
    let is_digit = |c: char| c.is_ascii_digit() || "-.".contains(c);
    let is_early =
        |c: char| "-.".contains(c) || super::labels::alphabet_position(c, length).is_some();
    let parts: Vec<usize> = word.split(['-', '.']).map(str::len).collect();
    let is_date = parts == [4, 2, 2] || parts == [2, 2, 4];
    length > 1
        && word != "1.0"
        && !is_date
        && (word.chars().all(is_digit) || word.chars().all(is_early))
}

/// A row that is printed as one list loses its brackets.
fn unbracketed(line: &str) -> &str {
    let row = line.trim().trim_end_matches([',', ';']);
    let inside = [('[', ']'), ('(', ')'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| row.strip_prefix(open)?.strip_suffix(close));
    inside
        .filter(|inside| !inside.contains(['[', '(', '{']))
        .map_or(line, |inside| inside.trim_end_matches(','))
}

/// Splits where a separator is outside quotes and brackets, as in the labels `(1,2)` and `[0, 1]`.
pub(super) fn outside_brackets(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let count = |wanted: &[u8]| text.bytes().filter(|byte| wanted.contains(byte)).count();
    let (nests, quotes) = (count(b"([{") == count(b")]}"), count(b"\"") % 2 == 0);
    let (mut parts, mut start, mut depth, mut quoted) = (Vec::new(), 0, 0usize, false);
    for (at, character) in text.char_indices() {
        match character {
            '"' if quotes => quoted = !quoted,
            _ if quoted => {}
            '(' | '[' | '{' if nests => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(character) => {
                parts.push(&text[start..at]);
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

/// The fields of one CSV record.
pub(crate) fn csv_cells(record: &str, separator: u8) -> StringRecord {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .has_headers(false)
        .delimiter(separator)
        .buffer_capacity(256)
        .from_reader(record.as_bytes());
    reader.records().next().and_then(Result::ok).unwrap_or_default()
}

/// The rows of a table that is written on one line, as in `1 2; 2 1` or `12/21`.
pub(super) fn rows_on_one_line(line: &str) -> Option<Vec<StringRecord>> {
    let separator = ['/', ';'].into_iter().find(|&separator| line.contains(separator))?;
    let parts: Vec<&str> =
        line.trim().trim_end_matches(separator).split(separator).map(str::trim).collect();
    // Between semicolons, `12` and `1,0` are more likely to be single numbers.
    if separator == ';' && parts.iter().all(|part| whole_number(part).is_some()) {
        return None;
    }
    let rows: Vec<StringRecord> = parts.iter().map(|part| split(part).0).collect();
    let is_row = |row: &StringRecord| {
        row.len() == rows.len() && row.iter().all(|cell| cell.chars().count() <= 3)
    };
    (rows.len() > 1 && rows.iter().all(is_row)).then_some(rows)
}

/// The cells of a line of Sage's, whose labels are right-aligned in `width` characters.
pub(super) fn by_position(line: &str, width: usize, order: usize) -> Option<StringRecord> {
    let characters: Vec<char> = line.trim_end().chars().collect();
    let (label, entries) =
        characters.split_at_checked(characters.len().checked_sub(order * (width + 1))?)?;
    let [label @ .., ' ' | '|'] = label else { return None };
    let is_aligned = |cell: &[char]| cell[0] == ' ' && cell[width] != ' ';
    (label.len() <= width && entries.chunks(width + 1).all(is_aligned)).then(|| {
        let cells = std::iter::once(label).chain(entries.chunks(width + 1));
        cells.map(|cell| String::from_iter(cell).trim().to_owned()).collect()
    })
}

/// The width of a label and the order, if this is the rule under a header of Sage's.
pub(super) fn sage_rule(line: &str) -> Option<(usize, usize)> {
    let (indent, dashes) = line.trim_end().split_once('+')?;
    let width = indent.len();
    let fits = indent.bytes().all(|byte| byte == b' ') && dashes.bytes().all(|byte| byte == b'-');
    (fits && width > 0 && dashes.len() % (width + 1) == 0)
        .then_some((width, dashes.len() / (width + 1)))
}

/// A cell without its padding, quotes, Markdown and LaTeX.
pub(super) fn clean(cell: &str) -> Cow<'_, str> {
    let is_padding = |c: char| {
        c.is_whitespace() || ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\0'].contains(&c)
    };
    let mut cell = cell.trim_matches(is_padding);
    if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return cell.into();
    }
    for mark in ["\"", "'", "**", "__", "*", "_", "`"] {
        let inner = cell.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
        cell = inner.filter(|inner| !inner.is_empty() || mark == "\"").map_or(cell, str::trim);
    }
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(c as u32 - '！' as u32 + '!' as u32).unwrap_or(c),
        '−' => '-',
        _ => c,
    };
    let cell: String = cell.chars().map(narrow).collect();
    let is_latex =
        cell.contains(['\\', '$']) && cell.matches('{').count() == cell.matches('}').count();
    if is_latex { latex::plain(&cell).into() } else { cell.into() }
}
