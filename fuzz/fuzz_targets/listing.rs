//! CSV with a structure in each row.

#![no_main]

use semicat_formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    semicat_fuzz::read_as(bytes, &[Format::Csv]);
});
