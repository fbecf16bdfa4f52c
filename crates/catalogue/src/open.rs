//! Opening and creating the file.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use semicat_core::Control;

use crate::checksums::Changes;
use crate::format::{APPLICATION_ID, FORMAT};
use crate::query::Outcomes;
use crate::{Error, Result};

/// How long SQLite itself waits for a lock. Waiting for another writer has no limit.
const BUSY_TIMEOUT: Duration = Duration::from_secs(60);

/// An open catalogue. Any number of processes may read one file while one writes it.
pub struct Catalogue {
    pub(crate) connection: Connection,
    pub(crate) control: Control,
    pub(crate) outcomes: Arc<Outcomes>,
    pub(crate) path: PathBuf,
    /// Set once the connection is ready to write.
    pub(crate) changes: Option<Changes>,
    on_wait: Option<Box<dyn Fn() + Send>>,
}

impl Catalogue {
    /// Opens the file for reading and writing. It is created if missing. An older format is
    /// upgraded by the first write that commits.
    pub fn open(path: impl AsRef<Path>) -> Result<Catalogue> {
        let path = path.as_ref();
        if !holds_catalogue(path)?
            && let Err(cause) = File::create_new(path)
            && cause.kind() != ErrorKind::AlreadyExists
        {
            return Err(Error::Open { path: path.to_owned(), cause });
        }
        let catalogue = Catalogue::connect(path)?;
        catalogue.create_schema()?;
        catalogue.adapt_to_format()?;
        // Only now, so that the header that identifies the file is in the file itself.
        catalogue.patiently("PRAGMA journal_mode = WAL")?;
        // Indexes on hashes are written at random, so writers need a large cache: 256 MiB.
        catalogue
            .connection
            .execute_batch("PRAGMA synchronous = FULL; PRAGMA cache_size = -262144")?;
        Ok(catalogue)
    }

    /// Opens a snapshot: what the file holds now, whatever is written to it later. A missing file
    /// reads as an empty catalogue, and is not created.
    pub fn open_read_only(path: impl AsRef<Path>) -> Result<Catalogue> {
        let path = path.as_ref();
        let catalogue = if holds_catalogue(path)? {
            Catalogue::connect(path).or_else(|error| match error {
                Error::ReadOnly => Catalogue::connect_immutable(path),
                other => Err(other),
            })?
        } else {
            Catalogue::in_memory()?
        };
        catalogue.connection.execute_batch("BEGIN")?;
        // The snapshot starts with this, the first read.
        catalogue.adapt_to_format()?;
        catalogue.connection.execute_batch("PRAGMA query_only = ON")?;
        Ok(catalogue)
    }

    /// An empty catalogue that lasts until it is dropped.
    pub fn in_memory() -> Result<Catalogue> {
        let catalogue =
            Catalogue::configured(Connection::open_in_memory()?, Path::new(":memory:"))?;
        catalogue.create_schema()?;
        Ok(catalogue)
    }

    /// Puts every later operation under `control`, which can also interrupt a running query.
    pub fn with_control(mut self, control: &Control) -> Catalogue {
        self.control = control.clone();
        self.set_interruptible(true);
        self
    }

    /// Calls `notice` whenever a write has to wait for another process.
    pub fn on_wait(mut self, notice: impl Fn() + Send + 'static) -> Catalogue {
        self.on_wait = Some(Box::new(notice));
        self
    }

    pub(crate) fn set_interruptible(&mut self, interruptible: bool) {
        const STEPS_BETWEEN_CHECKS: i32 = 100_000;
        let control = std::panic::AssertUnwindSafe(self.control.clone());
        let should_stop = move || control.check().is_err();
        // This fails only on a connection that rusqlite does not own.
        let _ = (self.connection)
            .progress_handler(STEPS_BETWEEN_CHECKS, interruptible.then_some(should_stop));
    }

    fn connect(path: &Path) -> Result<Catalogue> {
        // An absolute path, since SQLite gives other meanings to ":memory:" and to "file:…".
        let absolute = std::path::absolute(path)
            .map_err(|cause| Error::Open { path: path.to_owned(), cause })?;
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Catalogue::configured(Connection::open_with_flags(absolute, flags)?, path)
    }

    /// Reading a WAL database means writing files beside it. Where that is forbidden and no log is
    /// there, no writer is at work, and the file can be read as it lies.
    fn connect_immutable(path: &Path) -> Result<Catalogue> {
        let absolute =
            path.canonicalize().map_err(|cause| Error::Open { path: path.to_owned(), cause })?;
        let mut log = absolute.into_os_string();
        log.push("-wal");
        if std::fs::metadata(log).is_ok_and(|log| log.len() > 0) {
            return Err(Error::ReadOnly);
        }
        Catalogue::configured(as_it_lies(path)?, path)
    }

    fn configured(connection: Connection, path: &Path) -> Result<Catalogue> {
        connection.busy_timeout(BUSY_TIMEOUT)?;
        connection.set_prepared_statement_cache_capacity(64);
        // A colleague's file may hold any views and triggers; they get no say here.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
        match connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA user_version") {
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::CannotOpen) => {
                Err(Error::ReadOnly)
            }
            Err(error) => Err(error.into()),
            Ok(()) => Ok(Catalogue {
                connection,
                control: Control::default(),
                outcomes: Arc::default(),
                path: path.to_owned(),
                changes: None,
                on_wait: None,
            }),
        }
    }

    /// Runs a statement that needs the write lock, for as long as another process holds that.
    pub(crate) fn patiently(&self, statement: &str) -> Result<()> {
        const PAUSE: Duration = Duration::from_millis(20);
        const TRIES_BEFORE_NOTICE: u32 = 15;
        self.connection.busy_timeout(Duration::ZERO)?;
        let mut tries = 0;
        let outcome = loop {
            match self.connection.execute_batch(statement) {
                Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => {
                    tries += 1
                }
                finished => break finished.map_err(Error::from),
            }
            if let (TRIES_BEFORE_NOTICE, Some(notice)) = (tries, &self.on_wait) {
                notice();
            }
            if let Err(stop) = self.control.check() {
                break Err(stop.into());
            }
            std::thread::sleep(PAUSE);
        };
        self.connection.busy_timeout(BUSY_TIMEOUT)?;
        outcome
    }
}

/// A connection that takes no lock, reads no log and writes nothing.
fn as_it_lies(path: &Path) -> Result<Connection> {
    let cannot_open = |cause: std::io::Error| Error::Open { path: path.to_owned(), cause };
    let absolute = std::path::absolute(path).map_err(cannot_open)?;
    let escape = |byte: &u8| format!("%{byte:02x}");
    let escaped: String = absolute.as_os_str().as_encoded_bytes().iter().map(escape).collect();
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags)
        .map_err(|_| cannot_open(ErrorKind::PermissionDenied.into()))
}

/// Whether the file is a catalogue, as opposed to missing or empty.
///
/// An ordinary connection might recover or checkpoint a file that is not ours. Nor can the header
/// be read past SQLite: closing a file drops every POSIX lock that this process holds on it.
fn holds_catalogue(path: &Path) -> Result<bool> {
    match std::fs::metadata(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(false),
        Err(cause) => return Err(Error::Open { path: path.to_owned(), cause }),
        Ok(file) if !file.is_file() => return Err(Error::Foreign(path.to_owned())),
        Ok(file) if file.len() == 0 => return Ok(false),
        Ok(_) => {}
    }
    let connection = as_it_lies(path)?;
    // This lets the header be read while the file is shorter than it says, as in a checkpoint.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_WRITABLE_SCHEMA, true)?;
    let header = |field: &str| connection.pragma_query_value(None, field, |row| row.get(0));
    let supported = FORMAT;
    match (header("application_id"), header("user_version")) {
        (Ok(APPLICATION_ID), Ok(found)) if found > supported => {
            Err(Error::Newer { path: path.to_owned(), found, supported })
        }
        (Ok(APPLICATION_ID), _) => Ok(true),
        _ => Err(Error::Foreign(path.to_owned())),
    }
}
