//! Mace4's models: `interpretation` terms, among any other output, and the portable lists.

mod portable;
mod term;

use std::sync::Arc;

use memchr::{memmem, memrchr};
pub(crate) use portable::model as portable_model;
use semicat_core::Description;

use crate::error::Result;
use crate::input::{Input, line_ends};
use crate::{Options, Record};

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
            let holds_model = memmem::find_iter(bytes, KEYWORD).any(|at| starts_model(bytes, at));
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
}

impl Chunk {
    pub fn parse(self) -> Vec<Result<Record>> {
        let bytes = self.bytes.as_slice();
        let finder = memmem::Finder::new(KEYWORD);
        let mut records = Vec::new();
        let mut parser = term::Parser::new(bytes, &self.options);
        let (mut from, mut counted, mut line) = (0, 0, self.line);
        while let Some(found) = finder.find(&bytes[from..]) {
            let start = from + found;
            from = start + KEYWORD.len();
            if !starts_model(bytes, start) {
                continue;
            }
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
        }
        records
    }
}
