//! The query language, and the display of its errors.

#![no_main]

use semicat_catalogue::Query;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Query::parse(text) {
        Ok(query) => drop(query.requirements()),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
