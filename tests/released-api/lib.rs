//! Each release's public API, as code that uses all of it. To compile is to pass.

// The code is generated, and never run.
#![allow(warnings, clippy::all)]

mod release_1 {
    include!("../fixtures/api-1/all.rs");
}
