//! Mace4's models: `interpretation` terms, among any other output, and the portable lists.

mod portable;
mod term;

use std::sync::Arc;

use memchr::{memmem, memrchr};
pub(crate) use portable::model as portable_model;
use semicat_core::{Description, spelling};

use crate::error::{Result, quoted};
use crate::input::{Input, line_ends};
use crate::{Error, Options, Record};

const KEYWORD: &[u8] = b"interpretation";

fn warn_of_unassigned(record: &mut Record) {
    if matches!(&record.description, Description::Table(table) if !table.is_total()) {
        record.warnings.push("unassigned cells were read as undefined products".to_owned());
    }
}

/// Cuts the stream between models, looking at little but the end of each chunk.
pub(crate) struct Cutter {
    input: Input,
    options: Arc<Options>,
}

/// Whole models, and whatever lies between them.
pub(crate) struct Chunk {
    bytes: Vec<u8>,
    line: u64,
    options: Arc<Options>,
}

impl Cutter {
    pub fn new(input: Input, options: Arc<Options>) -> Cutter {
        Cutter { input, options }
    }
}

impl Iterator for Cutter {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        loop {
            let mut length = safe_length(self.input.available());
            if length == 0 {
                // Doubling keeps the searches linear in the size of a huge model.
                let held = self.input.available().len();
                let wanted = if held < 1 << 20 { held + 1 } else { 2 * held };
                if self.input.ahead(wanted).len() > held {
                    continue;
                }
                length = Some(held).filter(|&held| held > 0)?;
            }
            let (bytes, line) = (&self.input.available()[..length], self.input.line());
            let holds_model = memmem::find_iter(bytes, KEYWORD).any(|at| starts_model(bytes, at))
                || misspelt(bytes).next().is_some();
            let bytes = holds_model.then(|| bytes.to_vec());
            self.input.advance(length);
            self.input.mark();
            if let Some(bytes) = bytes {
                self.input.end_record();
                return Some(Chunk { bytes, line, options: self.options.clone() });
            }
        }
    }
}

/// How much of `bytes` can be parsed without seeing what follows.
fn safe_length(bytes: &[u8]) -> usize {
    let Some(start) = memmem::rfind_iter(bytes, KEYWORD).find(|&at| starts_model(bytes, at)) else {
        return memrchr(b'\n', bytes.trim_ascii_end()).map_or(0, |end| end + 1);
    };
    let last = &bytes[start..];
    let end = memmem::find_iter(last, b"]).").find(|&at| !in_comment(last, at));
    start + end.map_or(0, |end| end + 3)
}

/// Looks back a bounded way, so that a file of one long line costs linear time.
fn in_comment(bytes: &[u8], at: usize) -> bool {
    const LONGEST_COMMENT: usize = 4096;
    let before = &bytes[at.saturating_sub(LONGEST_COMMENT)..at];
    memchr::memrchr2(b'\n', b'%', before).is_some_and(|found| before[found] == b'%')
}

/// Whether the keyword at `at` opens a term, and is not just a word.
fn starts_model(bytes: &[u8], at: usize) -> bool {
    bytes[at + KEYWORD.len()..].trim_ascii_start().starts_with(b"(") && !in_comment(bytes, at)
}

pub(crate) fn holds_model(bytes: &[u8]) -> bool {
    let at_line_start = |at: usize| {
        let start = memrchr(b'\n', &bytes[..at]).map_or(0, |end| end + 1);
        bytes[start..at].trim_ascii().is_empty()
    };
    memmem::find_iter(bytes, KEYWORD).any(|at| starts_model(bytes, at) && at_line_start(at))
        || misspelt(bytes).any(|(_, word)| is_slip(word))
}

fn is_slip(word: &[u8]) -> bool {
    word.len() > 10 && spelling::is_slip(&String::from_utf8_lossy(word), "interpretation")
}

/// The place and the first word of each line that opens like a model, but not with the keyword.
fn misspelt(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let starts = std::iter::once(0).chain(memchr::memchr_iter(b'\n', bytes).map(|end| end + 1));
    starts.filter_map(|start| {
        let indent = bytes[start..].iter().take_while(|byte| b" \t".contains(byte)).count();
        let line = &bytes[start + indent..];
        let (word, rest) =
            line.split_at(line.iter().take_while(|it| it.is_ascii_alphabetic()).count());
        if word.is_empty() || [b"function", b"relation"].iter().any(|item| word == *item) {
            return None;
        }
        let rest = rest.trim_ascii_start();
        let inside = rest.strip_prefix(b"(").unwrap_or(rest).trim_ascii_start();
        let digits = inside.iter().take_while(|it| it.is_ascii_digit()).count();
        let list = inside[digits..].trim_ascii_start().strip_prefix(b",");
        let has_shape =
            digits > 0 && list.is_some_and(|it| it.trim_ascii_start().starts_with(b"["));
        let is_misspelt = match rest.starts_with(b"(") {
            true => !word.ends_with(KEYWORD) && (has_shape || is_slip(word)),
            false => has_shape && is_slip(word),
        };
        is_misspelt.then_some((start, word))
    })
}

/// An error for each misspelt model in text between models, which starts on `line`.
fn report_misspelt(gap: &[u8], mut line: u64, records: &mut Vec<Result<Record>>) {
    let mut counted = 0;
    for (start, word) in misspelt(gap) {
        line += line_ends(&gap[counted..start]);
        counted = start;
        let word = quoted(&String::from_utf8_lossy(word));
        let cause =
            format!("a model must start with `interpretation(`, and this starts with {word}");
        records.push(Err(Error::new(cause).at(line)));
    }
}

/// Whether the text is input for Mace4 or Prover9: a list of formulas.
pub(crate) fn is_theory(text: &str) -> bool {
    let opens_list = |line: &str| {
        let name = ["formulas", "clauses"].iter().find_map(|list| line.trim().strip_prefix(list));
        name.is_some_and(|name| name.trim_start().starts_with('(') && name.contains(")."))
    };
    text.lines().any(opens_list) && !holds_model(text.as_bytes())
}

impl Chunk {
    pub fn parse(self) -> Vec<Result<Record>> {
        let bytes = self.bytes.as_slice();
        let finder = memmem::Finder::new(KEYWORD);
        let mut records = Vec::new();
        let mut parser = term::Parser::new(bytes, &self.options);
        let (mut from, mut counted, mut line) = (0, 0, self.line);
        // Where the text after the last model begins.
        let mut gap = 0;
        let report = |gap: std::ops::Range<usize>, counted, line, records: &mut Vec<_>| {
            if !bytes[gap.clone()].trim_ascii().is_empty() {
                let line = line + line_ends(&bytes[counted..gap.start]);
                report_misspelt(&bytes[gap], line, records);
            }
        };
        while let Some(found) = finder.find(&bytes[from..]) {
            let start = from + found;
            from = start + KEYWORD.len();
            if !starts_model(bytes, start) {
                continue;
            }
            report(gap..start, counted, line, &mut records);
            line += line_ends(&bytes[counted..start]);
            counted = start;
            let mut record = parser.model(from, line);
            match &mut record {
                Ok(record) => {
                    from = parser.position();
                    record.text = self.options.keep_text.then(|| bytes[start..from].to_vec());
                }
                Err(error) => {
                    *error = error.clone().at(line + line_ends(&bytes[start..parser.position()]));
                }
            }
            if records.is_empty() {
                records.reserve(bytes.len() / (from - start).max(64) + 1);
            }
            records.push(record);
            gap = from;
        }
        report(gap..bytes.len(), counted, line, &mut records);
        records
    }
}
