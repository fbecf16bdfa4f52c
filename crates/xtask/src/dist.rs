//! Packs a release: one folder that works wherever it is unpacked.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Outcome, root, run, target_folder};

const PLUGINS: [&str; 2] = ["semicat_automorphisms", "semicat_tropical"];
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "semicat.bash"),
    ("zsh", "_semicat"),
    ("fish", "semicat.fish"),
    ("powershell", "_semicat.ps1"),
];

/// Packs what a release build made, and returns the archive's path.
pub fn pack() -> Outcome<PathBuf> {
    let name = format!("semicat-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let dist = target_folder().join("dist");
    let folder = dist.join(&name);
    let failed = |error: io::Error| format!("cannot fill {}: {error}", folder.display());
    gather(&folder).map_err(failed)?;

    let program = folder.join(format!("semicat{EXE_SUFFIX}"));
    run(Command::new(&program).arg("man").arg(folder.join("man/man1")))?;
    for (shell, file) in COMPLETIONS {
        let script = File::create(folder.join("completions").join(file)).map_err(failed)?;
        run(Command::new(&program).args(["completions", shell]).stdout(script))?;
    }
    let archive = dist.join(format!("{name}.tar.gz"));
    run(Command::new("tar").arg("-czf").arg(&archive).arg("-C").arg(&dist).arg(&name))?;
    Ok(archive)
}

fn gather(folder: &Path) -> io::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder.join("completions"))?;
    // The plugins lie beside the program, which is where it looks for them.
    let libraries = PLUGINS.map(|plugin| format!("{DLL_PREFIX}{plugin}{DLL_SUFFIX}"));
    let built = libraries
        .into_iter()
        .chain([format!("semicat{EXE_SUFFIX}")])
        .map(|file| target_folder().join("release").join(file));
    let written = ["README.md", "LICENSE", "schema.sql", "docs", "crates/plugin/include"]
        .map(|path| root().join(path));
    built.chain(written).try_for_each(|path| copy_into(&path, folder))
}

fn copy_into(path: &Path, folder: &Path) -> io::Result<()> {
    let copy = folder.join(path.file_name().unwrap_or_default());
    if path.is_dir() {
        fs::create_dir(&copy)?;
        path.read_dir()?.try_for_each(|entry| copy_into(&entry?.path(), &copy))
    } else {
        fs::copy(path, copy).map(drop)
    }
}
