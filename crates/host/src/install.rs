//! Puts plugins into the user's folder, fetching and building them if need be.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Error, Host, Place, Plugin, user_folder};

/// Installs a library file, a crate's folder, or a crate in a git repository, replacing any
/// installed plugin of the same name. `subfolder` is the crate's place in a folder or repository.
///
/// Nothing is changed unless the library loads and none of its names clashes with one in `host`.
pub fn install(host: &Host, source: &OsStr, subfolder: Option<&Path>) -> Result<Plugin, Error> {
    let folder = user_folder().ok_or_else(|| Error::Setup("you have no home folder".to_owned()))?;
    let (path, subfolder) = (Path::new(source), subfolder.unwrap_or(Path::new("")));
    let checkout;
    let library = if path.is_file() {
        path.to_owned()
    } else if is_repository(source) {
        checkout = tempfile::tempdir().map_err(|error| cannot("make a temporary folder", error))?;
        let mut git = Command::new("git");
        git.args(["clone", "--quiet", "--depth", "1", "--"]).arg(source).arg(checkout.path());
        output_of(&mut git, &format!("clone {}", source.display()))?;
        build(&checkout.path().join(subfolder))?
    } else if path.is_dir() {
        build(&path.join(subfolder))?
    } else {
        return Err(Error::Setup(format!("{} is no file, folder or git URL", source.display())));
    };
    let mut plugin = Plugin::load(&library)?;
    if let Some(clash) = host.clash(&plugin) {
        return Err(clash);
    }
    let target = folder.join(format!("{DLL_PREFIX}semicat_{}{DLL_SUFFIX}", plugin.name));
    // A rename replaces the old file whole, and spares any process that has it loaded.
    let copy = || {
        std::fs::create_dir_all(&folder)?;
        let staged = tempfile::NamedTempFile::new_in(&folder)?;
        std::fs::copy(&library, staged.path())?;
        staged.persist(&target).map_err(|failure| failure.error)
    };
    copy().map_err(|error| cannot(&format!("write {}", target.display()), error))?;
    plugin.path = target;
    Ok(plugin)
}

/// Deletes an installed plugin, and returns the path that it had. Stored results stay.
pub fn uninstall(host: &Host, name: &str) -> Result<PathBuf, Error> {
    let file = format!("{DLL_PREFIX}semicat_{name}{DLL_SUFFIX}");
    // A plugin that no longer loads is known only by its file's name.
    let installed = user_folder().filter(|_| crate::library::is_name(name, "_-"));
    let Some(path) = installed.map(|folder| folder.join(file)).filter(|path| path.is_file()) else {
        return Err(Error::Setup(match host.plugins().find(|(plugin, _)| plugin.name == name) {
            Some((plugin, place)) if place != Place::Flag => format!(
                "\"{name}\" was not put there by `plugin install`; to be rid of it, delete {}",
                plugin.path.display()
            ),
            _ => format!("no plugin called \"{name}\" is installed"),
        }));
    };
    std::fs::remove_file(&path)
        .map_err(|error| cannot(&format!("delete {}", path.display()), error))?;
    Ok(path)
}

pub(crate) fn cannot(action: &str, cause: impl std::fmt::Display) -> Error {
    Error::Setup(format!("cannot {action}: {cause}"))
}

/// Whether `source` is a URL, git's `user@host:path`, or a bare repository.
fn is_repository(source: &OsStr) -> bool {
    let (path, text) = (Path::new(source), source.to_string_lossy());
    if path.is_dir() {
        return path.join("HEAD").is_file() && path.join("objects").is_dir();
    }
    text.contains("://") || text.split_once(':').is_some_and(|(login, _)| login.contains('@'))
}

/// Builds the crate in `folder` for release, and returns its library.
fn build(folder: &Path) -> Result<PathBuf, Error> {
    let action = format!("build {}", folder.display());
    let manifest = folder.join("Cargo.toml").canonicalize().map_err(|_| {
        cannot(&action, "it has no Cargo.toml (--path names a crate in a subfolder)")
    })?;
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--lib", "--message-format=json-render-diagnostics"]);
    let messages = output_of(cargo.current_dir(folder), &action)?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    let mut libraries = messages.filter_map(|message: serde_json::Value| {
        let ours = Path::new(message["manifest_path"].as_str()?).canonicalize().ok()? == manifest;
        let mut files = message["filenames"].as_array()?.iter().filter_map(|file| file.as_str());
        files.find(|file| ours && file.ends_with(DLL_SUFFIX)).map(PathBuf::from)
    });
    libraries.next().ok_or_else(|| {
        cannot(&action, "it makes no library: its Cargo.toml needs crate-type = [\"cdylib\"]")
    })
}

/// Runs a tool, whose own messages reach the user, and returns its standard output.
fn output_of(command: &mut Command, action: &str) -> Result<String, Error> {
    let tool = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output =
        output.map_err(|error| cannot(action, format!("{tool} did not start ({error})")))?;
    if !output.status.success() {
        return Err(cannot(action, format!("{tool} failed")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
