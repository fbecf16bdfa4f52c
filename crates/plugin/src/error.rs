//! Errors as they cross the boundary: a status and a message.

use std::fmt;

use crate::abi;

/// The result of a plugin's function.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a plugin gives no answer. The user sees the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) status: i32,
    pub(crate) message: String,
}

impl Error {
    /// The input is at fault.
    pub fn invalid(message: impl Into<String>) -> Error {
        Error { status: abi::INVALID, message: message.into() }
    }

    /// A number left the range that can be held.
    pub fn overflow(message: impl Into<String>) -> Error {
        Error { status: abi::OVERFLOW, message: message.into() }
    }

    /// The work is past a limit of size or time.
    pub fn too_large(message: impl Into<String>) -> Error {
        Error { status: abi::TOO_LARGE, message: message.into() }
    }

    /// Any other failure.
    pub fn failed(message: impl Into<String>) -> Error {
        Error { status: abi::FAILED, message: message.into() }
    }

    /// Whether a limit of size or time was the cause.
    pub fn is_too_large(&self) -> bool {
        self.status == abi::TOO_LARGE
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
