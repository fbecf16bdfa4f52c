//! Builds, tests, benchmarks and packs semicat.

mod api;
mod dist;
mod setup;
mod shell;

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use shell::{Outcome, cargo, run, target_folder};

const USAGE: &str = "\
Usage: cargo xtask TASK

  run ARGS...       build semicat and its plugins, then run it with ARGS
  test [ARGS...]    set up what the tests need and run them; ARGS go to `cargo test`
  test-slurm        run the test against a private Slurm on this machine
  test-gap          load exports into a real GAP, and check what it gets
  lint              check formatting, lints and API docs, in Rust and in Python
  freeze-api REV N  write tests/fixtures/api-N, which uses the whole public API of a commit
  bench [SUITE...]  run the benchmarks beside the peers; `bench --list` names the suites
  dist              pack the program, plugins, header, man pages and completions";

/// The one package that needs libclang.
const NAUTY_PLUGIN: &str = "semicat-automorphisms";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let task = arguments.next().unwrap_or_default();
    let arguments: Vec<OsString> = arguments.collect();
    let outcome = match task.to_str() {
        Some("run") => run_program(&arguments),
        Some("test") => test(&arguments).map(|()| ExitCode::SUCCESS),
        Some("test-slurm") => test_slurm().map(|()| ExitCode::SUCCESS),
        Some("test-gap") => test_gap().map(|()| ExitCode::SUCCESS),
        Some("freeze-api") if let [revision, number] = arguments.as_slice() => {
            api::freeze(revision, number).map(|()| ExitCode::SUCCESS)
        }
        Some("lint") => lint().map(|()| ExitCode::SUCCESS),
        Some("bench") => bench(&arguments).map(|()| ExitCode::SUCCESS),
        Some("dist") => dist().map(|()| ExitCode::SUCCESS),
        _ => Err(USAGE.to_owned()),
    };
    outcome.unwrap_or_else(|message| {
        eprintln!("{message}");
        ExitCode::from(2)
    })
}

/// Builds the program and the plugins. Without libclang it leaves out the one that needs it.
fn build_release() -> Outcome<()> {
    let mut build = cargo();
    build.args(["build", "--release", "--locked", "--workspace", "--exclude", "xtask"]);
    if let Err(advice) = setup::libclang() {
        eprintln!("Building without the automorphisms plugin. {advice}");
        build.args(["--exclude", NAUTY_PLUGIN]);
    }
    run(&mut build)
}

fn run_program(arguments: &[OsString]) -> Outcome<ExitCode> {
    build_release()?;
    let program = target_folder().join("release").join("semicat");
    let status = Command::new(&program)
        .args(arguments)
        .status()
        .map_err(|error| format!("cannot start {}: {error}", program.display()))?;
    Ok(ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(2)))
}

fn test(arguments: &[OsString]) -> Outcome<()> {
    let mut packages = vec!["--locked", "--workspace", "--exclude", "xtask"];
    let (mut skips, mut notices) = (Vec::new(), Vec::new());
    if let Err(advice) = setup::libclang() {
        packages.extend(["--exclude", NAUTY_PLUGIN]);
        skips.extend(["--skip", "nauty"]);
        notices.push(format!("Not tested: the automorphisms plugin. {advice}"));
    }
    if let Err(advice) = setup::chromium() {
        skips.extend(["--skip", "web::browsing"]);
        notices.push(format!("Not tested: the pages in a browser. {advice}"));
    }
    if !notices.is_empty() && std::env::var_os("CI").is_some() {
        return Err(format!("With CI set, no test may be skipped.\n{}", notices.join("\n")));
    }
    // `cargo test` alone builds no plugin library for the program to load.
    run(cargo().arg("build").args(&packages))?;
    let separator = (!arguments.iter().any(|argument| argument == "--")).then_some("--");
    let mut test = cargo();
    test.args(["test", "--no-fail-fast"]).args(packages).args(arguments).args(separator);
    let outcome = run(test.args(skips));
    notices.iter().for_each(|notice| eprintln!("{notice}"));
    outcome
}

/// The one test that needs a scheduler, which it starts and stops itself.
fn test_slurm() -> Outcome<()> {
    setup::slurm()?;
    run(&mut ignored_tests("cli", "slurm"))
}

fn test_gap() -> Outcome<()> {
    // The test loads the tropical plugin, which `cargo test` does not build.
    run(cargo().args(["build", "--locked", "--workspace", "--exclude", "xtask"]))?;
    run(ignored_tests("formats", "real_gap").env("SEMICAT_PEERS_PYTHON", setup::peers()?))
}

/// Selects the packages that [`test`] does, so that nothing is built again.
fn ignored_tests(target: &str, filter: &str) -> Command {
    let mut test = cargo();
    test.args(["test", "--locked", "--workspace", "--exclude", "xtask"]);
    test.args(["--test", target, filter, "--", "--ignored"]);
    test
}

fn lint() -> Outcome<()> {
    setup::libclang()?;
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(cargo().args(["clippy", "--locked", "--workspace", "--all-targets", "--", "-Dwarnings"]))?;
    let library = ["--package", "semicat", "--no-default-features"];
    run(cargo().args(["clippy", "--locked"]).args(library).args(["--", "-Dwarnings"]))?;
    run(cargo()
        .args(["doc", "--locked", "--workspace", "--lib", "--no-deps"])
        .env("RUSTDOCFLAGS", "-Dwarnings"))?;
    // The fuzz targets are a workspace of their own.
    let fuzz = ["--manifest-path", "fuzz/Cargo.toml"];
    run(cargo().args(["fmt", "--check"]).args(fuzz))?;
    run(cargo()
        .arg("clippy")
        .args(fuzz)
        .arg("--target-dir")
        .arg(target_folder())
        .args(["--", "-Dwarnings"]))?;
    let python = setup::python_with("lint", &["ruff", "mypy"])?;
    let checks: [&[&str]; 4] = [
        &["ruff", "format", "--check", "."],
        &["ruff", "check", "."],
        &["mypy", "benches"],
        &["mypy", api::GENERATOR],
    ];
    checks.iter().try_for_each(|check| run(shell::at_root(&python).arg("-m").args(*check)))
}

fn dist() -> Outcome<()> {
    setup::libclang()?;
    build_release()?;
    println!("{}", dist::pack()?.display());
    Ok(())
}

fn bench(arguments: &[OsString]) -> Outcome<()> {
    build_release()?;
    let python = setup::peers()?;
    let program = target_folder().join("release").join("semicat");
    run(shell::at_root(python).arg("benches/run.py").arg("--bin").arg(program).args(arguments))
}
