//! Sentences. One that parses must print as text that parses to the same.

#![no_main]

use semicat_core::SmallTable;
use semicat_core::sentences::Sentence;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(sentence) = Sentence::parse(text) {
        let again = Sentence::parse(&sentence.to_string()).unwrap();
        assert_eq!(again, sentence);
        let chain = SmallTable::from_fn(2, |a, b| a.min(b)).unwrap();
        if sentence.is_quick() {
            let by_parts = again.conjuncts().iter().all(|part| part.holds_in_small(&chain));
            assert_eq!(by_parts, sentence.holds_in_small(&chain));
        }
    }
});
