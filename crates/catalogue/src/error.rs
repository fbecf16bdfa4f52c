//! The ways in which using a catalogue can fail.

use std::cell::Cell;
use std::path::PathBuf;

use rusqlite::{ErrorCode, ffi};
use semicat_core::Id;

use crate::QueryError;

/// The result of an operation on a catalogue.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation on a catalogue failed. A failed write changes nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be reached.
    #[error("cannot open {}: {cause}", path.display())]
    Open {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// The file is something else.
    #[error("{} is not a semicat catalogue, and was left untouched", .0.display())]
    Foreign(PathBuf),
    /// A later release wrote the file.
    #[error(
        "{} is in format {found}, newer than this semicat's {supported}, and was left untouched; \
         upgrade semicat to open it", path.display()
    )]
    Newer {
        /// The file.
        path: PathBuf,
        /// Its format.
        found: u32,
        /// The latest format that this release reads.
        supported: u32,
    },
    /// The file, or its folder, cannot be written.
    #[error("the catalogue is read-only: check the permissions of the file and of its folder")]
    ReadOnly,
    /// A file that SQLite keeps beside the catalogue cannot be used, though the catalogue can.
    #[error(
        "the permissions of {} keep the catalogue beside it from being used; change them, or \
         delete it if it is empty or ends in -shm and no program has the catalogue open", .0.display()
    )]
    Blocked(PathBuf),
    /// The file system does not offer the locks or the shared memory that writers need.
    #[error(
        "the catalogue's file system has no working locks, as is common on a network; it can be \
         read there, but must be written on a local disk"
    )]
    NoLocks,
    /// A file that could not be locked was written while it was being read.
    #[error("the catalogue was written while it was being read without a lock; try again")]
    Overwritten,
    /// There is no room to write.
    #[error("the disk is full; everything committed earlier is safe")]
    DiskFull,
    /// What is stored is not what was written.
    #[error("the catalogue is damaged: {0}")]
    Damaged(String),
    /// Several entries start with the prefix given.
    #[error("several IDs start that way, such as {0} and {1}; give more characters")]
    Ambiguous(Id, Id),
    /// Two different canonical forms have one hash.
    #[error(
        "the entry stored as {0} is a different structure with the same ID; please report this"
    )]
    Collision(Id),
    /// The request contradicts what is stored, or is past a limit. The text says how.
    #[error("{0}")]
    Refused(String),
    /// The query is malformed.
    #[error(transparent)]
    Query(#[from] QueryError),
    /// A computation failed, or was cancelled.
    #[error(transparent)]
    Core(#[from] semicat_core::Error),
    /// SQLite failed for another reason.
    #[error("the catalogue could not be read or written: {0}")]
    Storage(String),
}

thread_local! {
    /// Why this thread's statement was interrupted, which SQLite's error does not say.
    pub(crate) static OVERWRITTEN: Cell<bool> = const { Cell::new(false) };
}

fn is_about_locks(error: &rusqlite::Error) -> bool {
    matches!(
        error.sqlite_extended_error_code(),
        Some(
            ffi::SQLITE_IOERR_LOCK
                | ffi::SQLITE_IOERR_RDLOCK
                | ffi::SQLITE_IOERR_UNLOCK
                | ffi::SQLITE_IOERR_CHECKRESERVEDLOCK
                | ffi::SQLITE_IOERR_SHMLOCK
                | ffi::SQLITE_IOERR_SHMMAP
        )
    )
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Error {
        use rusqlite::Error::{
            FromSqlConversionFailure, IntegralValueOutOfRange, InvalidColumnType,
        };
        match error.sqlite_error_code() {
            Some(ErrorCode::ReadOnly) => Error::ReadOnly,
            Some(ErrorCode::DiskFull) => Error::DiskFull,
            Some(ErrorCode::FileLockingProtocolFailed) => Error::NoLocks,
            Some(ErrorCode::SystemIoFailure) if is_about_locks(&error) => Error::NoLocks,
            Some(ErrorCode::SystemIoFailure) => {
                Error::Storage("the disk may be full, over a quota or failing".to_owned())
            }
            Some(ErrorCode::OperationInterrupted) if OVERWRITTEN.take() => Error::Overwritten,
            Some(ErrorCode::OperationInterrupted) => Error::Core(semicat_core::Error::Cancelled),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                Error::Damaged(error.to_string())
            }
            Some(ErrorCode::TooBig) => {
                Error::Refused("the entry is past SQLite's limit of 1 GB for one row".to_owned())
            }
            _ => match error {
                FromSqlConversionFailure(..)
                | IntegralValueOutOfRange(..)
                | InvalidColumnType(..) => Error::Damaged(error.to_string()),
                _ => Error::Storage(error.to_string()),
            },
        }
    }
}
