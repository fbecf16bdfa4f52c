//! CSV files of values.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    semicat_formats::sheet::rows(bytes).for_each(drop);
});
