//! The handle on a catalogue, its plugins and the limits of a caller.

use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use semicat_catalogue::Catalogue;
use semicat_core::build::Built;
use semicat_host::Host;

use crate::{Control, Description, Error, Result, memory};

/// Whether a source may be the name of a file.
///
/// ```
/// use semicat_engine::{Engine, FileAccess};
///
/// let engine = Engine::temporary()?.with_file_access(FileAccess::Denied);
/// assert!(engine.input("Cargo.toml").is_err());
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileAccess {
    /// Files are read, and `-` is standard input.
    Allowed,
    /// No source is taken as a path. For text that comes from strangers.
    Denied,
}

/// Something that a person should be told while a call runs.
///
/// ```
/// use semicat_engine::{Engine, Notice};
///
/// let engine = Engine::temporary()?.on_notice(|notice| {
///     if let Notice::Warning(text) = notice {
///         eprintln!("warning: {text}");
///     }
/// });
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Notice {
    /// What is going on. It can be ignored.
    Note(String),
    /// A guess that was made, or something that was passed over.
    Warning(String),
    /// A bad record that was skipped, as the caller asked.
    Skipped(Arc<Error>),
}

type Listener = dyn Fn(Notice) + Send + Sync;
type Builder = dyn Fn(&Description, &Control) -> semicat_core::Result<Built> + Send + Sync;

/// A catalogue, with the plugins and limits under which it is used.
///
/// It holds no file open between calls, and can be shared between threads. Clones are cheap, and
/// share the plugins and the cancellation flag.
///
/// ```
/// use semicat_engine::Engine;
///
/// let engine = Engine::temporary()?;
/// let patient = engine.control().clone().with_budget(std::time::Duration::from_secs(60));
/// let engine = engine.with_control(patient);
/// assert_eq!(engine.input("T(3)")?.structure().order(), 27);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine {
    location: Arc<Location>,
    host: Arc<OnceLock<Host>>,
    listener: Arc<Listener>,
    pub(crate) control: Control,
    pub(crate) file_access: FileAccess,
    pub(crate) builder: Option<Arc<Builder>>,
}

enum Location {
    Default,
    Named(PathBuf),
    Temporary(tempfile::TempDir),
}

impl Engine {
    /// Uses the catalogue in this file. A missing file reads as empty, and the first write makes it.
    pub fn open(path: impl Into<PathBuf>) -> Engine {
        Engine::at(Location::Named(path.into()))
    }

    /// Uses the catalogue in the user's data folder. When first needed it is made, with all
    /// semigroups of orders 1 to 6.
    pub fn open_default() -> Engine {
        Engine::at(Location::Default)
    }

    /// Uses an empty catalogue, which is deleted with the last clone of the engine.
    pub fn temporary() -> Result<Engine> {
        let folder = tempfile::tempdir().map_err(Error::file("write in", std::env::temp_dir()))?;
        Ok(Engine::at(Location::Temporary(folder)))
    }

    fn at(location: Location) -> Engine {
        let control = Control::default();
        Engine {
            location: Arc::new(location),
            host: Arc::default(),
            listener: Arc::new(drop),
            control: match memory::usable_memory() {
                Some(memory) => control.with_memory(memory / 2),
                None => control,
            },
            file_access: FileAccess::Allowed,
            builder: None,
        }
    }

    /// The same plugins and limits, on the catalogue in another file.
    pub fn with_catalogue(self, path: impl Into<PathBuf>) -> Engine {
        Engine { location: Arc::new(Location::Named(path.into())), ..self }
    }

    /// Progress, cancellation and limits. At first a computation may use half the memory.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Puts every call under `control`.
    pub fn with_control(self, control: Control) -> Engine {
        Engine { control, ..self }
    }

    /// Sets whether a source may be a file, as at first it may.
    pub fn with_file_access(self, file_access: FileAccess) -> Engine {
        Engine { file_access, ..self }
    }

    /// Hands notes and warnings to `listener`, possibly from several threads. At first they are
    /// dropped.
    pub fn on_notice(self, listener: impl Fn(Notice) + Send + Sync + 'static) -> Engine {
        Engine { listener: Arc::new(listener), ..self }
    }

    /// Loads these plugin files now, besides the installed ones, which otherwise load on first use.
    pub fn with_plugins(self, files: &[PathBuf]) -> Result<Engine> {
        let engine = Engine { host: Arc::default(), ..self };
        engine.load_plugins(files)?;
        Ok(engine)
    }

    /// Builds descriptions by `builder` instead, as the server's released settings ask.
    #[doc(hidden)]
    pub fn with_builder(self, builder: Arc<Builder>) -> Engine {
        Engine { builder: Some(builder), ..self }
    }

    /// Where the catalogue is or would be.
    pub fn catalogue_path(&self) -> Result<PathBuf> {
        const FILE: &str = "catalogue.db";
        match &*self.location {
            Location::Named(path) => Ok(path.clone()),
            Location::Temporary(folder) => Ok(folder.path().join(FILE)),
            Location::Default => dirs::data_dir()
                .map(|data| data.join("semicat").join(FILE))
                .ok_or_else(|| Error::refused("there is no data folder, so name a catalogue")),
        }
    }

    /// Whether the catalogue is the one in the user's data folder.
    pub fn is_default(&self) -> bool {
        matches!(*self.location, Location::Default)
    }

    pub(crate) fn note(&self, text: impl Display) {
        (self.listener)(Notice::Note(text.to_string()));
    }

    pub(crate) fn warn(&self, text: impl Display) {
        (self.listener)(Notice::Warning(text.to_string()));
    }

    pub(crate) fn skipped(&self, error: &Arc<Error>) {
        (self.listener)(Notice::Skipped(Arc::clone(error)));
    }

    /// The plugins, which are loaded on first use.
    pub(crate) fn host(&self) -> Result<&Host> {
        self.host.get().map_or_else(|| self.load_plugins(&[]), Ok)
    }

    fn load_plugins(&self, files: &[PathBuf]) -> Result<&Host> {
        files.iter().try_for_each(|file| self.ensure_not_catalogue(file))?;
        let loaded = Host::load(files)?;
        Ok(self.host.get_or_init(|| {
            loaded.warnings().iter().for_each(|warning| self.warn(warning));
            loaded
        }))
    }

    /// As [`catalogue_path`](Self::catalogue_path), after making the default catalogue if it is
    /// the one in use and is missing.
    pub(crate) fn ready_catalogue_path(&self) -> Result<PathBuf> {
        let path = self.catalogue_path()?;
        if self.is_default() && !path.exists() {
            self.make_default(&path)?;
        }
        Ok(path)
    }

    /// Fills it under another name, so that it is never seen half full.
    fn make_default(&self, path: &Path) -> Result<()> {
        self.note(format_args!(
            "Filling {} with all semigroups of orders 1 to 6, once.",
            path.display()
        ));
        let folder = path.parent().unwrap_or(Path::new("."));
        let draft = std::fs::create_dir_all(folder)
            .and_then(|()| tempfile::Builder::new().prefix(".catalogue").tempfile_in(folder))
            .map_err(Error::file("make", path))?
            .into_temp_path();
        self.clone().with_catalogue(&*draft).enumerate(&crate::Enumeration::semigroups(1..=6))?;
        match draft.persist_noclobber(path) {
            Err(lost) if lost.error.kind() != ErrorKind::AlreadyExists => {
                Err(Error::file("make", path)(lost.error))
            }
            _ => Ok(()),
        }
    }

    /// A snapshot of the catalogue.
    pub(crate) fn read_catalogue(&self) -> Result<Catalogue> {
        Ok(Catalogue::open_read_only(self.ready_catalogue_path()?)?.with_control(&self.control))
    }

    /// As [`read_catalogue`](Self::read_catalogue), but a missing default catalogue reads as empty.
    pub(crate) fn peek_catalogue(&self) -> Result<Catalogue> {
        let path = self.catalogue_path().unwrap_or_default();
        Ok(Catalogue::open_read_only(path)?.with_control(&self.control))
    }

    pub(crate) fn write_catalogue(&self) -> Result<Catalogue> {
        let engine = self.clone();
        let notice =
            move || engine.note("Waiting for another process to finish writing to the catalogue.");
        Ok(Catalogue::open(self.ready_catalogue_path()?)?
            .with_control(&self.control)
            .on_wait(notice))
    }
}
