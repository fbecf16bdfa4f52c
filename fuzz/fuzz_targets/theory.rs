//! Theories of Mace4 and Prover9.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = semicat_language::theory::Theory::parse(text);
});
