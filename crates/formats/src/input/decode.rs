//! Turns text in any encoding into UTF-8 in which every line ends with a line feed.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{CHUNK_BYTES, Input, Status, read_some};
use crate::error::{Result, quoted, refuse};

/// The text of `input`, of which the start must be at hand.
pub(crate) fn decoded(mut input: Input, asked: Option<&str>) -> Result<Input> {
    let head = input.available();
    if head.starts_with(&[0xff, 0xfe, 0, 0]) || head.starts_with(&[0, 0, 0xfe, 0xff]) {
        refuse!("the text is in UTF-32; save it as UTF-8");
    }
    let asked = asked.map(encoding_called).transpose()?;
    let (encoding, mark_length) = Encoding::for_bom(head)
        .or_else(|| asked.or_else(|| unmarked_utf16(head)).or_else(|| declared(head)).zip(Some(0)))
        .unwrap_or((UTF_8, 0));
    input.advance(mark_length);
    let status = input.status.clone();
    let decoder = Decoder {
        source: input,
        decoder: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
        status: status.clone(),
        undecoded: Vec::new(),
        ready: io::Cursor::default(),
        after_return: false,
        ended: false,
    };
    Ok(Input::new(Box::new(decoder), status))
}

fn encoding_called(name: &str) -> Result<&'static Encoding> {
    let label = match name.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        _ => name,
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok(encoding),
        None => refuse!("{} is not an encoding, such as windows-1253 or shift_jis", quoted(name)),
    }
}

/// Mostly ASCII text in UTF-16 has a zero for every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.len().min(256) / 2;
    let ascii_at = |side: usize| {
        let is_ascii = |pair: &&[u8]| pair[1 - side] == 0 && (b'\t'..=b'~').contains(&pair[side]);
        2 * head.chunks_exact(2).take(pairs).filter(is_ascii).count() > pairs
    };
    ascii_at(0).then_some(UTF_16LE).or(ascii_at(1).then_some(UTF_16BE))
}

/// The encoding named by an XML declaration that can itself be read as ASCII.
fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
}

struct Decoder {
    source: Input,
    /// `None` for UTF-8.
    decoder: Option<encoding_rs::Decoder>,
    status: Arc<Status>,
    /// The start of a character that the last chunk cut in two.
    undecoded: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
    after_return: bool,
    ended: bool,
}

impl Read for Decoder {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(into)?;
            if count > 0 || self.ended || into.is_empty() {
                return Ok(count);
            }
            let room = into.len().min(CHUNK_BYTES);
            let count = read_some(&mut self.source, &mut into[..room])?;
            let chunk = &into[..count];
            self.ended = count == 0;
            let untouched =
                self.decoder.is_none() && self.undecoded.is_empty() && !self.after_return;
            if untouched && chunk.is_ascii() && memchr::memchr(b'\r', chunk).is_none() {
                return Ok(count);
            }
            let mut text = self.decode(chunk)?.into_bytes();
            self.unify_line_ends(&mut text);
            self.ready = io::Cursor::new(text);
        }
    }
}

impl Decoder {
    fn decode(&mut self, chunk: &[u8]) -> io::Result<String> {
        let Some(decoder) = &mut self.decoder else { return Ok(self.repair_utf8(chunk)) };
        let room = decoder.max_utf8_buffer_length_without_replacement(chunk.len());
        let mut text = String::with_capacity(room.unwrap_or_default());
        match decoder.decode_to_string_without_replacement(chunk, &mut text, self.ended).0 {
            DecoderResult::InputEmpty => Ok(text),
            _ => Err(io::Error::other(format!(
                "the text is not valid {}",
                decoder.encoding().name()
            ))),
        }
    }

    /// Windows-1252 gives each stray byte a character of its own, so labels stay distinct even
    /// where the guess spells them wrongly.
    fn repair_utf8(&mut self, chunk: &[u8]) -> String {
        let mut bytes = std::mem::take(&mut self.undecoded);
        bytes.extend_from_slice(chunk);
        let mut text = String::with_capacity(bytes.len());
        let mut pieces = bytes.utf8_chunks().peekable();
        while let Some(piece) = pieces.next() {
            text.push_str(piece.valid());
            if pieces.peek().is_none() && !self.ended {
                self.undecoded = piece.invalid().to_vec();
            } else if !piece.invalid().is_empty() {
                self.status.guessed_encoding.store(true, Ordering::Relaxed);
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(piece.invalid()).0);
            }
        }
        text
    }

    fn unify_line_ends(&mut self, text: &mut Vec<u8>) {
        text.retain_mut(|byte| {
            let second_half = self.after_return && *byte == b'\n';
            self.after_return = *byte == b'\r';
            if self.after_return {
                *byte = b'\n';
            }
            !second_half
        });
    }
}
