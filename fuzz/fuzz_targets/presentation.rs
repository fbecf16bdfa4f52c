//! Presentations as papers write them, bare regular expressions, and families with arguments.

#![no_main]

use std::time::Duration;

use semicat_core::{Control, families};
use semicat_formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    semicat_fuzz::read_as(bytes, &[Format::Presentation, Format::Regex]);
    let control = Control::default().with_memory(1 << 24).with_time_limit(Duration::from_secs(1));
    families::parse_within(&String::from_utf8_lossy(bytes), &control);
});
