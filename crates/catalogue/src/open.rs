//! Opening and creating the file.

use std::fs::{File, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};
use semicat_core::Control;

use crate::checksums::Changes;
use crate::error::OVERWRITTEN;
use crate::files::{self, InUse, LOG, SHARED_MEMORY};
use crate::format::{APPLICATION_ID, FORMAT};
use crate::kept::Kept;
use crate::query::Outcomes;
use crate::{Error, Result};

/// How long SQLite itself waits for a lock. Waiting for another writer has no limit.
const BUSY_TIMEOUT: Duration = Duration::from_secs(60);

/// Indexes on hashes are written at random, so writers need a large cache: 256 MiB. The checksums'
/// triggers give each statement a journal, which on disk would cost a system call for each page.
/// Setting `temp_store` drops temporary tables, so this comes before any is made.
pub(crate) const FOR_WRITING: &str =
    "PRAGMA synchronous = FULL; PRAGMA cache_size = -262144; PRAGMA temp_store = MEMORY";

const START_LOG: &str = "PRAGMA journal_mode = WAL";

/// An open catalogue. Any number of processes may read one file while one writes it.
pub struct Catalogue {
    pub(crate) connection: Connection,
    pub(crate) control: Control,
    pub(crate) outcomes: Arc<Outcomes>,
    pub(crate) kept: Arc<Mutex<Kept>>,
    pub(crate) path: PathBuf,
    /// Set once the connection is ready to write.
    pub(crate) changes: Option<Changes>,
    /// Set once a snapshot has passed [`verify`](Self::verify).
    pub(crate) verified: OnceLock<()>,
    /// For a file that is read without locks, its state when it was opened.
    unlocked: Option<Metadata>,
    interruptible: Arc<AtomicBool>,
    on_wait: Option<Box<dyn Fn() + Send>>,
    /// After `connection`, so that it is dropped later.
    in_use: Option<InUse>,
}

impl Catalogue {
    /// Opens the file for reading and writing. It is created if missing. An older format is
    /// upgraded by the first write that commits.
    pub fn open(path: impl AsRef<Path>) -> Result<Catalogue> {
        let path = path.as_ref();
        if holds_catalogue(path)? {
            if files::is_protected(path) {
                return Catalogue::open_read_only(path);
            }
        } else if let Err(cause) = File::create_new(path)
            && cause.kind() != ErrorKind::AlreadyExists
        {
            return Err(Error::Open { path: path.to_owned(), cause });
        }
        let open = || {
            let catalogue = Catalogue::connect(path)?;
            catalogue.create_schema()?;
            catalogue.connection.execute_batch(FOR_WRITING)?;
            catalogue.adapt_to_format()?;
            // Only now, so that the header that identifies the file is in the file itself.
            // If a reader is in the way, the first write waits for it.
            match catalogue.start_log_within(Duration::from_secs(2)) {
                Ok(()) | Err(Error::Core(_)) => {}
                Err(error) => return Err(error),
            }
            Ok(catalogue)
        };
        open().map_err(|error| blame(error, path))
    }

    /// Opens a snapshot: what the file holds now, whatever is written to it later. A missing file
    /// reads as an empty catalogue, and is not created. The file is left as it is.
    pub fn open_read_only(path: impl AsRef<Path>) -> Result<Catalogue> {
        Catalogue::reader(path.as_ref())?.into_snapshot()
    }

    /// An empty catalogue that lasts until it is dropped.
    pub fn in_memory() -> Result<Catalogue> {
        let catalogue = Catalogue::configured(Connection::open_in_memory()?, None)?;
        catalogue.create_schema()?;
        Ok(catalogue)
    }

    /// Puts every later operation under `control`, which can also interrupt a running query.
    pub fn with_control(mut self, control: &Control) -> Catalogue {
        self.control = control.clone();
        self.watch_progress();
        self
    }

    /// Calls `notice` whenever a write has to wait for another process.
    pub fn on_wait(mut self, notice: impl Fn() + Send + 'static) -> Catalogue {
        self.on_wait = Some(Box::new(notice));
        self
    }

    pub(crate) fn set_interruptible(&self, interruptible: bool) {
        self.interruptible.store(interruptible, Relaxed);
    }

    /// Has SQLite ask, during a long statement, whether to go on.
    fn watch_progress(&mut self) {
        let interruptible = Arc::clone(&self.interruptible);
        let steps_between_checks = if self.unlocked.is_some() { 10_000 } else { 100_000 };
        let control = std::panic::AssertUnwindSafe(self.control.clone());
        let (path, unlocked) = (self.path.clone(), self.unlocked.clone());
        let should_stop = move || {
            OVERWRITTEN.set(unlocked.as_ref().is_some_and(|old| files::has_changed(&path, old)));
            OVERWRITTEN.get() || interruptible.load(Relaxed) && control.check().is_err()
        };
        // This fails only on a connection that rusqlite does not own.
        let _ = (self.connection).progress_handler(steps_between_checks, Some(should_stop));
    }

    /// Fails if the file is read without locks, and was written since it was opened.
    pub(crate) fn ensure_unchanged(&self) -> Result<()> {
        match &self.unlocked {
            Some(old) if files::has_changed(&self.path, old) => Err(Error::Overwritten),
            _ => Ok(()),
        }
    }

    /// A connection for reading, which leaves no file behind.
    pub(crate) fn reader(path: &Path) -> Result<Catalogue> {
        if !holds_catalogue(path)? {
            return Catalogue::in_memory();
        }
        let catalogue = match Catalogue::connect(path) {
            Err(Error::ReadOnly | Error::NoLocks) => Catalogue::connect_protected(path),
            outcome => outcome,
        }?;
        // Its maker was killed before the first commit.
        if catalogue.has_no_schema()? { Catalogue::in_memory() } else { Ok(catalogue) }
    }

    fn into_snapshot(self) -> Result<Catalogue> {
        self.connection.execute_batch("BEGIN")?;
        // The snapshot starts with this, the first read.
        self.adapt_to_format()?;
        self.connection.execute_batch("PRAGMA query_only = ON")?;
        Ok(self)
    }

    pub(crate) fn connect(path: &Path) -> Result<Catalogue> {
        let in_use = InUse::new(path);
        let connection = connection(in_use.path(), "mode=rw")?;
        // The first read would make side files, which only a connection that can write removes.
        if connection.is_readonly(MAIN_DB)? {
            return Err(Error::ReadOnly);
        }
        Catalogue::configured(connection, Some(in_use))
    }

    /// Reads a file that cannot be written or locked, and makes no side file.
    fn connect_protected(path: &Path) -> Result<Catalogue> {
        let in_use = InUse::new(path);
        let path = in_use.path();
        let [log, shared] = [LOG, SHARED_MEMORY].map(|suffix| files::side_file(path, suffix));
        if log.exists() && shared.exists() {
            // A writer may be at work, so take part in its locking.
            let connection = connection(path, "mode=ro&readonly_shm=1")?;
            match Catalogue::configured(connection, Some(InUse::new(path))) {
                Err(Error::ReadOnly | Error::NoLocks) if !files::has_content(&log) => {}
                Err(Error::NoLocks) => {}
                Err(Error::ReadOnly) => return Err(Error::Blocked(log)),
                outcome => return outcome,
            }
        }
        let before = path.metadata().ok();
        let connection = if files::has_content(&log) {
            // In exclusive mode the log's index is kept in memory, and this VFS takes no lock.
            let vfs = if cfg!(windows) { "win32-none" } else { "unix-none" };
            let connection = connection(path, &format!("mode=ro&vfs={vfs}"))?;
            connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
            connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
            connection
        } else {
            connection(path, IMMUTABLE)?
        };
        let mut catalogue =
            Catalogue { unlocked: before, ..Catalogue::configured(connection, Some(in_use))? };
        catalogue.watch_progress();
        Ok(catalogue)
    }

    pub(crate) fn configured(connection: Connection, in_use: Option<InUse>) -> Result<Catalogue> {
        let path = in_use.as_ref().map_or(Path::new(":memory:"), InUse::path).to_owned();
        connection.set_prepared_statement_cache_capacity(64);
        // A colleague's file may hold any views and triggers; they get no say here.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
        let first_read = |timeout| {
            connection.busy_timeout(timeout)?;
            connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA user_version")
        };
        let outcome = match first_read(Duration::ZERO) {
            Err(error) if is_busy(&error) && files::lacks_locks(&path) => {
                return Err(Error::NoLocks);
            }
            Err(error) if is_busy(&error) => first_read(BUSY_TIMEOUT),
            outcome => outcome,
        };
        outcome.map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::CannotOpen) => Error::ReadOnly,
            _ => error.into(),
        })?;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        Ok(Catalogue {
            connection,
            control: Control::default(),
            outcomes: Arc::default(),
            kept: Arc::default(),
            path,
            changes: None,
            verified: OnceLock::new(),
            unlocked: None,
            interruptible: Arc::new(true.into()),
            on_wait: None,
            in_use,
        })
    }

    fn start_log_within(&self, limit: Duration) -> Result<()> {
        self.retry_under(&Control::default().with_time_limit(limit), START_LOG)
    }

    /// Gives a new or [published](Self::publish) file its log, once nobody is reading it.
    pub(crate) fn start_log(&self) -> Result<()> {
        let mode: String =
            self.connection.pragma_query_value(None, "journal_mode", |row| row.get(0))?;
        if mode != "delete" {
            return Ok(());
        }
        if !self.in_use.as_ref().is_some_and(InUse::is_shared) {
            return self.retry_while_busy(START_LOG);
        }
        // The reader in the way may be the caller's own, so the wait must end.
        self.start_log_within(Duration::from_secs(10)).map_err(|error| match error {
            Error::Core(_) => Error::Refused(format!(
                "{} has no write-ahead log yet, so its first write must not overlap a snapshot",
                self.path.display()
            )),
            other => other,
        })
    }

    /// Runs a statement that needs the write lock, for as long as another process holds that.
    pub(crate) fn retry_while_busy(&self, statement: &str) -> Result<()> {
        self.retry_under(&self.control, statement).map_err(|error| blame(error, &self.path))
    }

    fn retry_under(&self, control: &Control, statement: &str) -> Result<()> {
        const PAUSE: Duration = Duration::from_millis(20);
        const TRIES_BEFORE_NOTICE: u32 = 15;
        self.connection.busy_timeout(Duration::ZERO)?;
        let mut tries = 0;
        let outcome = loop {
            match self.connection.execute_batch(statement) {
                Err(error) if is_busy(&error) => tries += 1,
                finished => break finished.map_err(Error::from),
            }
            if let (TRIES_BEFORE_NOTICE, Some(notice)) = (tries, &self.on_wait) {
                notice();
            }
            if let Err(stop) = control.check() {
                break Err(stop.into());
            }
            std::thread::sleep(PAUSE);
        };
        self.connection.busy_timeout(BUSY_TIMEOUT)?;
        outcome
    }
}

fn is_busy(error: &rusqlite::Error) -> bool {
    error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
}

/// SQLite says "read-only" of the catalogue when it is a side file that cannot be written.
fn blame(error: Error, path: &Path) -> Error {
    if !matches!(error, Error::ReadOnly) || files::is_protected(path) {
        return error;
    }
    let blocker = files::side_files(path).into_iter().find(|side| files::is_protected(side));
    blocker.map_or(error, Error::Blocked)
}

/// Takes no lock, reads no log and writes nothing.
const IMMUTABLE: &str = "mode=ro&immutable=1";

/// A URI for an absolute path, in which no character of the path has a meaning.
pub(crate) fn uri(path: &Path, parameters: &str) -> String {
    let escape = |byte: &u8| format!("%{byte:02x}");
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
    format!("file:{escaped}?{parameters}")
}

/// Opens an existing file, by its absolute path. Nothing is read yet.
pub(crate) fn connection(path: &Path, parameters: &str) -> Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    Connection::open_with_flags(uri(path, parameters), flags).map_err(|_| Error::Open {
        path: path.to_owned(),
        cause: ErrorKind::PermissionDenied.into(),
    })
}

/// Whether the file is a catalogue, as opposed to missing or empty.
///
/// An ordinary connection might recover or checkpoint a file that is not ours. Nor can the header
/// be read past SQLite: closing a file drops every POSIX lock that this process holds on it.
pub(crate) fn holds_catalogue(path: &Path) -> Result<bool> {
    let foreign = || Error::Foreign(path.to_owned());
    match std::fs::metadata(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(false),
        Err(cause) => return Err(Error::Open { path: path.to_owned(), cause }),
        Ok(file) if !file.is_file() || files::is_side_file_in_use(path) => return Err(foreign()),
        Ok(file) if file.len() == 0 => return Ok(false),
        Ok(_) => {}
    }
    let connection = connection(&files::resolved(path), IMMUTABLE)?;
    // This lets the header be read while the file is shorter than it says, as in a checkpoint.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_WRITABLE_SCHEMA, true)?;
    let header = |field: &str| connection.pragma_query_value(None, field, |row| row.get(0));
    match (header("application_id"), header("user_version")) {
        (Ok(APPLICATION_ID), Ok(found)) if found > FORMAT => {
            Err(Error::Newer { path: path.to_owned(), found, supported: FORMAT })
        }
        (Ok(APPLICATION_ID), _) => Ok(true),
        _ => Err(foreign()),
    }
}
