//! Presentations as papers write them, such as `<a, b | aba = a, bab = b, a^2 = b^2 = 0>`.

mod plain;
mod word;

use plain::{BREAK, plain};
use semicat_core::Description;
pub(crate) use word::Words;

use crate::error::{Result, quoted, refuse};
use crate::record::Drafts;
use crate::{Error, Record};

/// What may stand between the generators and the relations.
const BARS: [char; 3] = ['|', ':', ';'];

fn is_name_part(symbol: char) -> bool {
    symbol.is_alphanumeric() || "_'\\".contains(symbol)
}

fn is_punctuation(symbol: char) -> bool {
    symbol.is_whitespace() || ".,;".contains(symbol)
}

/// Whether text that starts with `head` is presentations, and not a table with one as its title.
pub(crate) fn is_presentation(head: &str, is_whole: bool) -> bool {
    let text = plain(head);
    let Some((before, rest)) = text.split_once('<') else { return false };
    let (inside, after) = rest.split_once('>').unwrap_or((rest, ""));
    let Some((generators, relations)) = inside.split_once(BARS) else { return false };
    let lines = |text: &str| text.lines().filter(|it| !it.chars().all(is_punctuation)).count();
    let ending = after.rsplit('>').next().unwrap_or_default();
    generators.chars().all(|it| is_name_part(it) || is_punctuation(it) || "{}…".contains(it))
        && (relations.contains('=') || inside[generators.len()..].starts_with('|'))
        && !inside.contains(['"', '['])
        && !before.contains(['"', '>', ';'])
        && lines(before) <= 3
        && if is_whole { lines(ending) <= 1 } else { after.contains('<') || after.is_empty() }
}

/// Each presentation in `text`. What comes before one is its title.
pub(crate) fn read(text: &[u8], keep_text: bool) -> Drafts {
    let text = plain(&String::from_utf8_lossy(text));
    let (mut at, mut line) = (0, 1);
    Box::new(std::iter::from_fn(move || {
        let rest = &text[at..];
        let piece = &rest[..rest.find('>').map_or(rest.len(), |end| end + 1)];
        if piece.chars().all(is_punctuation) {
            return None;
        }
        let after = &rest[piece.len()..];
        let tail = &after[..after.find(['\n', '<']).unwrap_or(after.len())];
        // Before a further presentation on the same line, a name or `Mon` may follow a comma.
        let is_followed = after[tail.len()..].starts_with('<');
        let tail =
            if is_followed { &tail[..tail.find([',', ';']).unwrap_or(tail.len())] } else { tail };
        let lines = |text: &str| text.matches('\n').count() as u64;
        let start = line + lines(&piece[..piece.find('<').unwrap_or(0)]);
        (at, line) = (at + piece.len() + tail.len(), line + lines(piece));
        let record = match tail.chars().all(is_punctuation) {
            true => record(piece, start),
            false => Err(Error::new(format!("{} follows the presentation", quoted(tail.trim())))),
        };
        let kept = keep_text.then(|| piece.trim_matches(is_punctuation).as_bytes().to_vec());
        let draft = record.and_then(|record| Record { text: kept, ..record }.into_draft());
        Some(draft.map_err(|error| error.at(start)))
    }))
}

/// Whether the word before the bracket asks for a monoid or for a semigroup, and the title.
fn heading(before: &str) -> Result<(Option<bool>, &str)> {
    let trimmed = before.trim_end();
    let title = trimmed.trim_end_matches(is_name_part);
    let word = &trimmed[title.len()..];
    let monoid = match word.to_lowercase().as_str() {
        "mon" | "monoid" | "fpmonoid" => Some(true),
        "sgp" | "sg" | "sem" | "smg" | "semigroup" | "fpsemigroup" => Some(false),
        other
            if ["gp", "grp", "group", "inv"].contains(&other)
                || !word.is_empty() && trimmed.len() == before.len() =>
        {
            refuse!(
                "{} is not read before a presentation: write Mon<…> or Sgp<…>, with any inverses \
                 as generators, and 0 for a zero",
                quoted(word)
            )
        }
        _ => None,
    };
    let title = if monoid.is_some() { title } else { trimmed };
    Ok((monoid, title.trim_matches(|it| is_punctuation(it) || it == '=' || it == ':')))
}

fn generators(text: &str) -> Result<Vec<String>> {
    let names = text.split(|it: char| it.is_whitespace() || ",{}".contains(it));
    let mut seen = std::collections::HashSet::new();
    let checked = |name: &str| match name.chars().all(is_name_part) && seen.insert(name.to_owned())
    {
        true => Ok(name.to_owned()),
        false => refuse!("{} is repeated, or is no name for a generator", quoted(name)),
    };
    names.filter(|name| !name.is_empty()).map(checked).collect()
}

/// A comma or a semicolon ends a relation, and so does a line's end unless it plainly goes on.
fn chains(text: &str) -> Vec<String> {
    let mut chains = Vec::<String>::new();
    for listed in text.split([',', ';']) {
        let first = chains.len();
        for line in listed.split(['\n', '\r', BREAK]).map(str::trim).filter(|it| !it.is_empty()) {
            match chains[first..].last_mut() {
                Some(open) if open.ends_with(['=', '*']) || line.starts_with(['=', '*']) => {
                    *open += line
                }
                _ => chains.push(line.to_owned()),
            }
        }
    }
    chains
}

fn record(text: &str, line: u64) -> Result<Record> {
    let parts = text
        .split_once('<')
        .and_then(|(before, rest)| Some((before, rest.strip_suffix('>')?.split_once(BARS)?)));
    let Some((before, (names, listed))) = parts else {
        refuse!("expected a presentation such as <a | a^3 = a>, found {}", quoted(text.trim()));
    };
    let ((is_monoid, title), names) = (heading(before)?, generators(names)?);
    let mut warnings = Vec::new();
    if names.iter().any(|name| name == "0" || name == "1") {
        warnings.push("a 0 or a 1 among the generators is a letter like any other".to_owned());
    }
    let (mut words, mut relations) = (Words::over(names), Vec::new());
    for chain in chains(listed) {
        if chain.split('=').any(|side| side.trim().is_empty()) {
            refuse!("{} has an empty side; the empty word is written 1", quoted(&chain));
        }
        relations.extend(words.chain(&chain)?);
    }
    if is_monoid == Some(false) && words.has_one {
        refuse!("a semigroup presentation has no 1; write Mon<…>");
    }
    let monoid = is_monoid.unwrap_or(words.has_one);
    let mentions =
        |word| title.to_lowercase().split(|it: char| !it.is_alphabetic()).any(|it| it == word);
    if mentions("inverse") || mentions("group") || !monoid && mentions("monoid") {
        let kind = if monoid { "monoid" } else { "semigroup" };
        warnings.push(format!("whatever its title says, this was read as a {kind} presentation"));
    }
    warnings.append(&mut words.warnings);
    let description = Description::Presentation(words.present(relations, monoid));
    let note = (!title.is_empty()).then(|| title.split_whitespace().collect::<Vec<_>>().join(" "));
    Ok(Record { warnings, note, ..Record::new(description, line) })
}
