//! The ways in which a call to the engine can fail.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use crate::{FileAccess, QueryError};

/// The result of a call to the engine.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no answer. Its message is complete, so it has no separate `source`.
///
/// ```
/// use semicat_engine::{Engine, Error};
///
/// let error = Engine::temporary()?.input("Brant(2)").unwrap_err();
/// assert!(matches!(error.cause(), Error::UnknownSource { .. }));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The caller cancelled, through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
    /// The input describes no structure, or a computation passed a limit.
    #[error(transparent)]
    Core(semicat_core::Error),
    /// Text or a file is malformed.
    #[error(transparent)]
    Format(#[from] semicat_formats::Error),
    /// A query is malformed.
    #[error(transparent)]
    Query(#[from] QueryError),
    /// The catalogue could not be read or written.
    #[error(transparent)]
    Catalogue(semicat_catalogue::Error),
    /// A plugin could not be found, loaded or installed.
    #[error(transparent)]
    Plugin(#[from] semicat_host::Error),
    /// A source is nothing that the engine knows.
    #[error(
        "{text} is not {}an ID, a name or a family{}",
        a_file(file_access),
        advice(text, suggestion)
    )]
    #[non_exhaustive]
    UnknownSource {
        /// What was given.
        text: String,
        /// A known name that is spelt almost alike.
        suggestion: Option<String>,
        /// Whether a file was looked for.
        file_access: FileAccess,
    },
    /// An ID, or a stored name, that the catalogue does not hold.
    #[error("{0} is not in the catalogue")]
    NotStored(String),
    /// The request contradicts itself or what is stored. The text says how.
    #[error("{0}")]
    Refused(String),
    /// Values were imported under this name before.
    #[error("values were imported as `{0}` before")]
    AlreadyImported(String),
    /// What an enumeration would store does not fit on a disk.
    #[error(transparent)]
    NoRoom(crate::enumerate::NoRoom),
    /// A merge changed nothing. Each cause names the file at fault.
    #[error("nothing was merged{}", .0.iter().map(|cause| format!("\n  {cause}")).collect::<String>())]
    NotMerged(Vec<Error>),
    /// A file or folder other than the catalogue could not be used.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// A verb, such as `open`.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Writing results to the caller failed, or a thread could not be started.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// One record of many is bad. [`cause`](Self::cause) looks through it.
    #[error(transparent)]
    BadRecord(Box<Error>),
    /// Another error, and where it arose. [`cause`](Self::cause) looks through it.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    At {
        /// A file and line, a source or an ID.
        place: String,
        /// What went wrong there.
        cause: Box<Error>,
    },
}

fn a_file(file_access: &FileAccess) -> &'static str {
    if *file_access == FileAccess::Allowed { "a file, " } else { "" }
}

fn advice(text: &str, suggestion: &Option<String>) -> String {
    // A pattern of file names that the shell could not match has a dot or a slash.
    if text.contains(['*', '|', '+']) && !text.contains(['.', '/']) {
        return format!("; a regular expression is written '{{\"regex\": {text:?}}}'");
    }
    suggestion.as_ref().map_or(String::new(), |meant| format!("; did you mean {meant}?"))
}

impl Error {
    /// The error without the places that were put before it.
    pub fn cause(&self) -> &Error {
        match self {
            Error::At { cause, .. } | Error::BadRecord(cause) => cause.cause(),
            other => other,
        }
    }

    /// Puts a place before the message. A cancellation has none.
    pub fn at(self, place: impl Display) -> Error {
        match self {
            Error::Cancelled => self,
            _ => Error::At { place: place.to_string(), cause: Box::new(self) },
        }
    }

    /// Whether the catalogue's content is not what was written to it.
    pub fn is_damage(&self) -> bool {
        matches!(self.cause(), Error::Catalogue(semicat_catalogue::Error::Damaged(_)))
    }

    pub(crate) fn in_record(self) -> Error {
        if let Error::Cancelled = self { self } else { Error::BadRecord(Box::new(self)) }
    }

    pub(crate) fn refused(message: impl Display) -> Error {
        Error::Refused(message.to_string())
    }

    /// For `map_err`, as in `File::open(path).map_err(Error::file("open", path))`.
    pub(crate) fn file(
        action: &'static str,
        path: impl AsRef<Path>,
    ) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::File { action, path: path.as_ref().to_owned(), cause }
    }
}

impl From<semicat_core::Error> for Error {
    fn from(error: semicat_core::Error) -> Error {
        match error {
            semicat_core::Error::Cancelled => Error::Cancelled,
            other => Error::Core(other),
        }
    }
}

/// A failure has one variant, whichever crate passed it on.
impl From<semicat_catalogue::Error> for Error {
    fn from(error: semicat_catalogue::Error) -> Error {
        use semicat_catalogue::Error as Stored;
        match error {
            Stored::Core(core) => core.into(),
            Stored::Query(query) => query.into(),
            Stored::Ambiguous(..) | Stored::Refused(_) => Error::refused(error),
            other => Error::Catalogue(other),
        }
    }
}

/// Names the place of a failure.
pub(crate) trait At<T> {
    fn at(self, place: impl Display) -> Result<T>;
}

impl<T, E: Into<Error>> At<T> for Result<T, E> {
    fn at(self, place: impl Display) -> Result<T> {
        self.map_err(|error| error.into().at(place))
    }
}
