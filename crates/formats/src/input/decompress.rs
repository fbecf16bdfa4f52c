//! gzip, xz and bzip2, with all their members.

use std::io::{self, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Input, Source};
use crate::limits::{COMPRESSION_RATIO, RECORD_BYTES};

/// The unpacked stream, or the input itself as the error if it is not compressed.
///
/// `packed` counts the bytes taken from the outermost layer, against which every layer is limited.
pub(crate) fn decompressed(
    input: Input,
    packed: &Arc<AtomicU64>,
    outermost: bool,
) -> Result<Source, Box<Input>> {
    type Open = fn(BufReader<Counted>) -> Source;
    let (name, open): (&str, Open) = match input.available() {
        [0x1f, 0x8b, 8, ..] => {
            ("gzip", |from| Box::new(flate2::bufread::MultiGzDecoder::new(from)))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("xz", |from| Box::new(lzma_rust2::XzReader::new(from, true)))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => {
            ("bzip2", |from| Box::new(bzip2::bufread::MultiBzDecoder::new(from)))
        }
        _ => return Err(Box::new(input)),
    };
    let count = if outermost { packed.clone() } else { Arc::default() };
    let decoder = open(BufReader::new(Counted { input, count }));
    Ok(Box::new(Unpacked { decoder, name, packed: packed.clone(), unpacked: 0 }))
}

struct Counted {
    input: Input,
    count: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        // Whole buffers only: the xz decoder takes a short read for the end of its data.
        let mut filled = 0;
        while filled < into.len() {
            match super::read_some(&mut self.input, &mut into[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        self.count.fetch_add(filled as u64, Ordering::Relaxed);
        Ok(filled)
    }
}

struct Unpacked {
    decoder: Source,
    name: &'static str,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

impl Read for Unpacked {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let name = self.name;
        let count = self.decoder.read(into).map_err(|error| {
            io::Error::other(format!("the {name} data is damaged or cut short ({error})"))
        })?;
        self.unpacked += count as u64;
        let packed = self.packed.load(Ordering::Relaxed);
        if self.unpacked > RECORD_BYTES as u64 + packed.saturating_mul(COMPRESSION_RATIO) {
            return Err(io::Error::other(format!(
                "the {name} data unpacks past the limit of {} MiB plus {COMPRESSION_RATIO} times \
                 its size; if that is right, unpack it first",
                RECORD_BYTES >> 20
            )));
        }
        Ok(count)
    }
}
