//! Any input, with its format, compression and encoding detected.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    semicat_fuzz::read(bytes, None);
});
