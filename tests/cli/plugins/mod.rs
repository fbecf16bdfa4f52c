//! Plugins: the two that ship, one in C, new ones, and all that can go wrong.
//!
//! The first two must have been built beside the program, as `cargo xtask test` does.

// These need a Unix shell or signals, and elsewhere would install into the user's real folder.
#[cfg(unix)]
mod authoring;
#[cfg(unix)]
mod faults;
mod nauty;
mod promise;
#[cfg(unix)]
mod stale;
mod tropical;

use std::path::Path;
use std::process::Command;

use crate::scratch::{Run, Scratch};

/// For a C file that is to use the current header.
#[cfg(unix)]
const INCLUDE: &str = "-Icrates/plugin/include";

/// A file name for a library.
fn library(stem: &str) -> String {
    format!("{stem}{}", std::env::consts::DLL_SUFFIX)
}

/// Compiles a C file of the repository, or of the scratch folder if the path is absolute.
fn compile(scratch: &Scratch, source: impl AsRef<Path>, stem: &str, flags: &[&str]) -> String {
    let mut cc = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    cc.current_dir(env!("CARGO_MANIFEST_DIR")).arg(source.as_ref()).args(flags);
    cc.args(cfg!(unix).then_some("-fPIC"));
    cc.args(["-shared", "-o"]).arg(scratch.path(&library(stem)));
    Run::of(&mut cc).exiting(0);
    library(stem)
}

#[track_caller]
fn assert_says(message: &str, expected: &str) {
    assert!(message.contains(expected), "{expected:?} is not in:\n{message}");
}
