//! Plugins: the two that ship, one in C, new ones, and all that can go wrong.
//!
//! The first two must have been built beside the program, as `cargo xtask test` does.

mod authoring;
mod faults;
mod shipped;

use std::path::Path;
use std::process::Command;

use crate::scratch::{Run, Scratch};

/// A file name for a library.
fn library(stem: &str) -> String {
    format!("{stem}{}", std::env::consts::DLL_SUFFIX)
}

/// Compiles a C file of the repository, or of the scratch folder if the path is absolute.
fn compile(scratch: &Scratch, source: impl AsRef<Path>, stem: &str, flags: &[&str]) -> String {
    let mut cc = Command::new("cc");
    cc.current_dir(env!("CARGO_MANIFEST_DIR")).arg(source.as_ref()).args(flags);
    cc.args(["-shared", "-fPIC", "-Icrates/plugin/include", "-o"])
        .arg(scratch.path(&library(stem)));
    Run::of(&mut cc).exiting(0);
    library(stem)
}

#[track_caller]
fn assert_says(message: &str, expected: &str) {
    assert!(message.contains(expected), "{expected:?} is not in:\n{message}");
}
