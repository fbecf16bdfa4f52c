//! Identities. One that parses must print as text that parses to the same.

#![no_main]

use semicat_core::identities::Identity;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(identity) = Identity::parse(text) {
        assert_eq!(Identity::parse(&identity.to_string()).ok(), Some(identity));
    }
});
