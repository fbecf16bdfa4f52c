//! Regular expressions, as far as their syntactic monoids.

#![no_main]

use semicat_core::{Control, Description};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let control = Control::default().with_max_elements(200).with_memory(1 << 20);
    let description = Description::Regex { pattern: text.to_owned(), alphabet: None };
    assert!(semicat_language::build(&description, &control).is_some());
});
