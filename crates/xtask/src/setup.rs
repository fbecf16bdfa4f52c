//! Installs what builds, tests and benchmarks need beyond Rust and a C compiler.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Outcome, output_of, run, target_folder};

const PEERS: [&str; 5] = [
    "libsemigroups_pybind11",
    "passagemath-gap",
    "passagemath-gap-pkg-semigroups",
    "passagemath-gap-pkg-smallsemi-data",
    "passagemath-gap-pkg-smallgrp-data",
];

/// nauty's bindings are generated at build time, by bindgen.
pub fn libclang() -> Outcome<()> {
    let in_linker_cache = || {
        let cache = ["ldconfig", "/sbin/ldconfig"].iter().find_map(|name| output_of(name, &["-p"]));
        cache.is_some_and(|cache| {
            cache.lines().any(|line| line.contains("libclang") && !line.contains("libclang-cpp"))
        })
    };
    // Apple's C compiler is clang, and brings the library.
    if cfg!(target_os = "macos") || std::env::var_os("LIBCLANG_PATH").is_some() || in_linker_cache()
    {
        return Ok(());
    }
    install(&["libclang-dev"]).map_err(|cause| {
        format!(
            "libclang is missing, and {cause}. Install it (Debian, Ubuntu: `sudo apt-get install \
             libclang-dev`; Fedora: `sudo dnf install clang-devel`; Windows: `winget install \
             LLVM.LLVM`), or set LIBCLANG_PATH to its folder."
        )
    })
}

/// The web pages are tested in a real browser.
pub fn chromium() -> Outcome<()> {
    if output_of("chromedriver", &["--version"]).is_some() {
        return Ok(());
    }
    install(&["chromium", "chromium-driver"]).map_err(|cause| {
        format!(
            "chromedriver is missing, and {cause}. Install Chromium and its driver (Debian: `sudo \
             apt-get install chromium chromium-driver`) and put them on PATH."
        )
    })
}

pub fn slurm() -> Outcome<()> {
    // The core of MariaDB is the server alone, with no service and no database.
    const PACKAGES: [&str; 7] = [
        "slurmctld",
        "slurmd",
        "slurmdbd",
        "slurm-client",
        "munge",
        "mariadb-server-core",
        "mariadb-client-core",
    ];
    if ["slurmctld", "slurmd", "slurmdbd", "munged", "mariadbd"]
        .iter()
        .all(|daemon| Path::new("/usr/sbin").join(daemon).exists())
        && ["sbatch", "my_print_defaults"].iter().all(|it| Path::new("/usr/bin").join(it).exists())
    {
        return Ok(());
    }
    install(&PACKAGES).map_err(|cause| {
        format!(
            "Slurm is missing, and {cause}. Debian: `sudo apt-get install {}`.",
            PACKAGES.join(" ")
        )
    })
}

/// The Python in which the peers are installed: SEMICAT_PEERS_PYTHON, or else one made here.
pub fn peers() -> Outcome<PathBuf> {
    match std::env::var_os("SEMICAT_PEERS_PYTHON") {
        Some(python) => Ok(python.into()),
        None => python_with("peers", &PEERS),
    }
}

/// The interpreter of a virtual environment, under `target`, that holds `packages`.
pub fn python_with(name: &str, packages: &[&str]) -> Outcome<PathBuf> {
    let folder = target_folder().join("python").join(name);
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
    }
    let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
    run(Command::new(&python).args(pip).args(packages))?;
    Ok(python)
}

/// Installs Debian packages, but only as root: a build tool should not ask for a password.
fn install(packages: &[&str]) -> Outcome<()> {
    if !Path::new("/usr/bin/apt-get").exists() {
        return Err("this system has no apt-get to install it with".to_owned());
    }
    if output_of("id", &["-u"]).is_none_or(|user| user.trim() != "0") {
        return Err("installing it needs root".to_owned());
    }
    eprintln!("Installing {}", packages.join(", "));
    let apt = || {
        let mut apt = Command::new("apt-get");
        // Standard output is kept for the program's results.
        apt.env("DEBIAN_FRONTEND", "noninteractive").arg("-qq").stdout(std::io::stderr());
        apt
    };
    run(apt().arg("update"))?;
    run(apt().args(["install", "--yes", "--no-install-recommends"]).args(packages))
}
