//! Tells the format from the start of the input.

use crate::error::Result;
use crate::{
    Error, ErrorKind, Format, gap, listing, lists, mace4, presentation, regex, table, transf,
    uacalc,
};

/// The format, if it is not text.
pub(crate) fn binary(head: &[u8]) -> Option<Format> {
    const ZIP: &[u8] = b"PK\x03\x04";
    const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
    if head.starts_with(ZIP) || head.starts_with(OLD_OFFICE) {
        Some(Format::Workbook)
    } else if gap::is_pickle(head) {
        Some(Format::GapPickle)
    } else {
        gap::is_table_file(head).then_some(Format::GapTables)
    }
}

pub(crate) fn starts_as_mace4(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"interpretation(")
        || (head.starts_with(b"=====") && has_mace4_banner(head))
}

fn has_mace4_banner(head: &[u8]) -> bool {
    [b"=== Mace4 ===".as_slice(), b"list(interpretations)"]
        .iter()
        .any(|sign| memchr::memmem::find(head, sign).is_some())
}

/// The format of text that starts with `head`. A format that was asked for is only narrowed down.
pub(crate) fn text(head: &str, is_whole: bool, asked: Option<Format>) -> Result<Format> {
    if is_whole && head.trim().is_empty() {
        return Err(Error::of_kind(ErrorKind::Empty, "the input is empty"));
    }
    let has_output = has_mace4_banner(head.as_bytes());
    if matches!(asked, None | Some(Format::Mace4)) && !has_output && mace4::is_theory(head) {
        return Err(Error::of_kind(
            ErrorKind::Unrecognised,
            "this is a theory for Mace4 or Prover9, and holds no model; `semicat enumerate --theory \
             FILE` finds the semigroups that satisfy it, and Mace4's own output is read too",
        ));
    }
    let found = guess(head, is_whole);
    match (asked, found) {
        (Some(Format::Csv), _) if found != Some(Format::Csv) => Ok(Format::Table),
        (Some(Format::Json), Some(Format::Lists | Format::Gap)) => Ok(Format::Lists),
        (Some(Format::Gap), Some(narrow @ Format::GapCompact))
        | (Some(Format::Mace4), Some(narrow @ Format::Mace4Portable))
        | (Some(Format::Uacalc), Some(narrow @ Format::UacalcAlg))
        | (Some(Format::Latex), Some(narrow @ Format::Presentation))
        | (Some(Format::Sage | Format::Table), Some(narrow @ (Format::Latex | Format::Lists))) => {
            Ok(narrow)
        }
        (Some(format), _) | (None, Some(format)) => Ok(format),
        (None, None) => Err(Error::of_kind(
            ErrorKind::Unrecognised,
            "the input is in no known format; name one with --from",
        )),
    }
}

fn guess(head: &str, is_whole: bool) -> Option<Format> {
    let is_comment = |line: &str| line.starts_with(['#', '%', ';']) || line.starts_with("//");
    // In Clojure, `#{` opens a set.
    let head = &head.replace("#{", "{");
    let lines: Vec<&str> =
        head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).collect();
    let mut start = lines.iter().flat_map(|line| line.chars()).filter(|c| !c.is_whitespace());
    let start = [start.next(), start.next()].map(Option::unwrap_or_default);
    let has = |sign: &str| lines.iter().any(|line| line.contains(sign));
    Some(match start {
        _ if !has("\"table\"") && lists::holds_dictionary(&lines.join("\n")) => Format::Lists,
        _ if !matches!(start, ['{', '"'] | ['[', '{'])
            && lines.iter().any(|line| transf::is_in(line)) =>
        {
            Format::Lists
        }
        ['{', '"' | '}' | '\''] | ['[', ']'] => Format::Json,
        ['[', '{'] if !has("{:") => Format::Json,
        ['{', letter] if letter.is_ascii_alphabetic() && has(":") => Format::Json,
        ['<', _] if has("<algebra") || has("<basicAlgebra") => Format::Uacalc,
        ['<', _] if has("<structure") => Format::Jflap,
        _ if presentation::is_presentation(head, is_whole) => Format::Presentation,
        _ if listing::header_place(head).is_some() => Format::Csv,
        _ if mace4::holds_model(head.as_bytes()) => Format::Mace4,
        ['[', '['] if has("\"function\"") || has("\"relation\"") => Format::Mace4Portable,
        _ if !lines.is_empty() && lines.iter().take(2).all(|line| gap::is_compact_line(line)) => {
            Format::GapCompact
        }
        _ if lines
            .iter()
            .any(|line| line.starts_with("gap>") || line.starts_with("catalogue :=")) =>
        {
            Format::Gap
        }
        _ if lines.iter().any(|line| table::opens_latex_table(line)) => Format::Latex,
        _ if lines.iter().any(|line| has_mace4_banner(line.as_bytes())) => Format::Mace4,
        _ if lines
            .iter()
            .any(|line| line.starts_with("\\documentclass") || line.starts_with("\\noindent")) =>
        {
            Format::Latex
        }
        _ if is_gap(&lines) => Format::Gap,
        _ if lines.iter().any(|line| line.starts_with("+--") && !line.ends_with('+')) => {
            Format::Sage
        }
        _ if matches!(lines[..], [line] if regex::is_regex(line)) => Format::Regex,
        _ if let Some(format) = list_notation(&lines) => format,
        _ if uacalc::is_alg(head) => Format::UacalcAlg,
        _ if head.contains('\0') => return None,
        _ => Format::Table,
    })
}

fn is_gap(lines: &[&str]) -> bool {
    const CALLS: [&str; 14] = [
        "PBR(",
        "NewMatrix(",
        "RectangularBand(",
        "Semigroup(",
        "Monoid(",
        "Group(",
        "Transformation(",
        "PartialPerm(",
        "Bipartition(",
        "Automaton(",
        "Matrix(Is",
        "BooleanMat(",
        "MultiplicationTable(",
        "Generators(",
    ];
    const VIEWS: [&str; 5] = [
        "IdentityTransformation",
        "<bipartition",
        "<block bijection",
        "partial perm",
        "LoadPackage",
    ];
    // A title above a typed table may name one of GAP's functions.
    let starts_with_call = |line: &str| {
        let code = line.trim_start_matches(['[', ' ']).replace("( ", "(").replace(" (", "(");
        let name_end = code.find('(').map_or(code.len(), |at| at + 1);
        CALLS.iter().any(|call| code.contains(call) && !code[..name_end].contains(' '))
            || (gap::starts_with_gap_call(&code) && code.ends_with([')', ';', ',', ']']))
    };
    let is_code = |line: &&str| {
        let assigns = line.split_once(":=").is_some_and(|(name, value)| {
            name.trim().bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
                && !value.trim_start().starts_with('{')
        });
        assigns
            || line.starts_with("return [")
            || (line.starts_with(['[', '<', 'I', 'L'])
                && VIEWS.iter().any(|view| line.contains(view)))
    };
    let is_row = |line: &&&str| {
        !line.contains(['(', ')', '[', ']', ';', ',']) || line.starts_with(['|', '*', ',', ';'])
    };
    let mostly_rows = 2 * lines.iter().filter(is_row).count() > lines.len();
    let Some(first) = lines.first() else { return false };
    let is_summary = first.starts_with('<')
        && first.ends_with('>')
        && !first.contains(['/', '?', '!'])
        && lines.len() < 3;
    (!mostly_rows && lines.iter().any(|line| is_code(line) || starts_with_call(line)))
        || is_summary
        || (first.starts_with('[') && is_gap_list(lines))
}

/// Whether a list is spaced as GAP prints it, or holds what only GAP writes.
fn is_gap_list(lines: &[&str]) -> bool {
    let has = |sign: &str| lines.iter().any(|line| line.contains(sign));
    let only_numbers = lines
        .iter()
        .all(|line| line.bytes().all(|byte| byte.is_ascii_digit() || b"[], ;\\".contains(&byte)));
    let packed: String = lines
        .iter()
        .flat_map(|line| line.chars())
        .filter(|c| !c.is_whitespace())
        .take(4096)
        .collect();
    let has_orbits =
        ["](", ")(", "()"].iter().any(|sign| packed.contains(sign)) || lines[0].starts_with("[ (");
    (lines[0].starts_with("[ [ ") && only_numbers && has(","))
        || (has("..") && !has("..."))
        || has("fail")
        || has("Z(")
        || has("<")
        || has_orbits
        || packed.ends_with("];;")
}

/// kigen's notation has no commas between entries.
fn list_notation(lines: &[&str]) -> Option<Format> {
    let at = lines.iter().position(|line| lists::data_start(line).is_some())?;
    // After a header, brackets are part of a typed table's labels.
    if lines[..at].iter().any(|line| line.starts_with(['*', '|', ',', '·'])) {
        return None;
    }
    let data = || lines[at..].iter().map(|line| line.split(';').next().unwrap_or_default());
    let is_clojure = data().any(|line| {
        line.starts_with("(def")
            || line.starts_with("(ns")
            || line.contains("{:")
            || line.contains(":n")
            || line.contains("nil")
    });
    let spaced = data().any(|line| line.contains(' ') && !line.contains(','))
        && !data().any(|line| line.contains(','));
    Some(if is_clojure || spaced { Format::Kigen } else { Format::Lists })
}
