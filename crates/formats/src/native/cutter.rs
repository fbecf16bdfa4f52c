//! Finds the objects in one object, an array of them or a sequence of them, without parsing them.

use std::ops::Range;
use std::sync::Arc;

use crate::error::{Result, quoted};
use crate::input::Input;
use crate::{Error, Options, Record};

const CHUNK_BYTES: usize = 64 << 10;

pub(crate) struct Cutter {
    input: Input,
    options: Arc<Options>,
    /// The line on which the array that is now open began.
    array: Option<u64>,
    /// Whether an object has had a line to itself, so that one left open should not swallow more.
    by_lines: bool,
}

pub(crate) struct Chunk {
    bytes: Vec<u8>,
    /// Each object's place and line, or a fault between objects.
    objects: Vec<Result<(Range<usize>, u64)>>,
    options: Arc<Options>,
}

impl Cutter {
    pub fn new(input: Input, options: Arc<Options>) -> Cutter {
        Cutter { input, options, array: None, by_lines: false }
    }

    /// Passes all that comes before the next object.
    fn seek_object(&mut self) -> Option<Result<()>> {
        loop {
            self.input.mark();
            let line = self.input.line();
            match self.input.peek() {
                None => {
                    let unclosed = Error::new("the array that starts here is never closed");
                    return self.array.take().map(|line| Err(unclosed.at(line)));
                }
                Some(b'{') => return Some(Ok(())),
                Some(b'[') if self.array.is_none() => self.array = Some(line),
                Some(b']') if self.array.is_some() => self.array = None,
                Some(b'#' | b'/') => self.input.skip_line(),
                Some(b',' | b' ' | b'\t' | b'\n' | 0x1e) => {}
                Some(_) if self.input.eat("\u{feff}") || self.input.eat("\u{a0}") => continue,
                Some(_) => {
                    self.input.skip_line();
                    let found = quoted(&String::from_utf8_lossy(self.input.marked()));
                    return Some(Err(
                        Error::new(format!("expected a JSON object, found {found}")).at(line)
                    ));
                }
            }
            self.input.next_byte();
        }
    }

    /// The length of the object that comes next, or of as much of it as there is.
    fn object_length(&mut self) -> usize {
        let (mut depth, mut in_string, mut at) = (0usize, false, 0);
        while self.input.peek_at(at).is_some() {
            let rest = &self.input.available()[at..];
            let found = if in_string {
                memchr::memchr3(b'"', b'\\', b'\n', rest)
            } else {
                memchr::memchr3(b'"', b'{', b'}', rest)
            };
            let Some(found) = found else {
                at += rest.len();
                continue;
            };
            let byte = rest[found];
            at += found + 1;
            match byte {
                b'\\' => at += 1,
                b'{' if depth > 0 && self.starts_afresh(at - 1) => return at - 1,
                b'{' => depth += 1,
                b'}' if depth == 1 => return at,
                b'}' => depth -= 1,
                _ => in_string = !in_string,
            }
        }
        self.input.available().len()
    }

    /// Whether the brace at `at` begins a line and cannot continue the object before it.
    fn starts_afresh(&self, at: usize) -> bool {
        let before = &self.input.available()[..at];
        before.ends_with(b"\n")
            && (self.by_lines || !matches!(before.trim_ascii_end(), [.., b'[' | b',' | b':']))
    }
}

impl Iterator for Cutter {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let (mut bytes, mut objects) = (Vec::new(), Vec::new());
        while bytes.len() + 64 * objects.len() < CHUNK_BYTES
            && let Some(found) = self.seek_object()
        {
            objects.push(found.map(|()| {
                let (length, line, start) = (self.object_length(), self.input.line(), bytes.len());
                bytes.extend_from_slice(&self.input.available()[..length]);
                self.input.advance(length);
                self.input.end_record();
                self.by_lines = self.array.is_none() && self.input.line() == line;
                (start..bytes.len(), line)
            }));
        }
        (!objects.is_empty()).then(|| Chunk { bytes, objects, options: self.options.clone() })
    }
}

impl Chunk {
    pub fn parse(self) -> Vec<Result<Record>> {
        let parse = |object: Result<(Range<usize>, u64)>| {
            let (place, line) = object?;
            let text = self.bytes[place].trim_ascii_end();
            let record = super::record(text, line, &self.options)?;
            Ok(Record { text: self.options.keep_text.then(|| text.to_vec()), ..record })
        };
        self.objects.into_iter().map(parse).collect()
    }
}
