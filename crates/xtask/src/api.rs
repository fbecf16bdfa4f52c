//! Freezes a release's public Rust API as code that later releases must compile.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::shell::{Outcome, at_root, cargo, run, target_folder};

/// The Python program that turns rustdoc's JSON into that code.
pub const GENERATOR: &str = "crates/xtask/freeze_api";

/// The packages that nobody uses as Rust libraries.
const UNRELEASED: [&str; 4] = ["xtask", "released-api", "semicat-tropical", crate::NAUTY_PLUGIN];

pub fn freeze(revision: &OsStr, number: &OsStr) -> Outcome<()> {
    let scratch = target_folder().join("freeze-api");
    let (archive, documents) = (scratch.join("source.tar"), scratch.join("target/doc"));
    let failed = |error| format!("cannot use {}: {error}", scratch.display());
    if scratch.exists() {
        std::fs::remove_dir_all(&scratch).map_err(failed)?;
    }
    std::fs::create_dir_all(&scratch).map_err(failed)?;
    run(at_root("git").args(["archive", "--output"]).arg(&archive).arg(revision))?;
    run(at_root("tar").arg("-xf").arg(&archive).arg("-C").arg(&scratch))?;
    run(cargo()
        .current_dir(&scratch)
        .args(["doc", "--locked", "--workspace", "--lib", "--no-deps", "--target-dir", "target"])
        .args(UNRELEASED.iter().flat_map(|package| ["--exclude", package]))
        // rustdoc's JSON is unstable.
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Zunstable-options --output-format json"))?;
    let files = std::fs::read_dir(documents).map_err(failed)?.flatten().map(|entry| entry.path());
    let name = OsString::from_iter([OsStr::new("api-"), number]);
    run(at_root("python3")
        .args(["-B", GENERATOR])
        .arg(Path::new("tests/fixtures").join(name))
        .args(files.filter(|file| file.extension() == Some("json".as_ref()))))
}
