//! Why a request gets no answer.

use std::fmt::Display;

use axum::http::StatusCode;
use semicat_engine::wording::grouped;
use semicat_engine::{Error, QueryError};

use crate::Limits;

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Refusal {
    Stated(StatusCode, String),
    /// Worded only when it is shown, where the limit is known.
    OutOfTime,
}

impl Refusal {
    pub fn bad(message: impl Display) -> Refusal {
        Refusal::Stated(StatusCode::BAD_REQUEST, message.to_string())
    }

    pub fn not_found(message: impl Display) -> Refusal {
        Refusal::Stated(StatusCode::NOT_FOUND, message.to_string())
    }

    pub fn too_large(message: impl Display) -> Refusal {
        Refusal::Stated(StatusCode::UNPROCESSABLE_ENTITY, message.to_string())
    }

    pub fn internal(message: impl Display) -> Refusal {
        Refusal::Stated(StatusCode::INTERNAL_SERVER_ERROR, message.to_string())
    }

    pub fn too_many_elements(limit: usize) -> Refusal {
        Refusal::too_large(format!(
            "the structure is past the limit of {} elements; use the command line, or start the \
             server with --max-elements N",
            grouped(limit)
        ))
    }

    pub fn status(&self) -> StatusCode {
        match self {
            Refusal::Stated(status, _) => *status,
            Refusal::OutOfTime => StatusCode::SERVICE_UNAVAILABLE,
        }
    }

    pub fn message(&self, limits: &Limits) -> String {
        match self {
            Refusal::Stated(_, message) => message.clone(),
            Refusal::OutOfTime => format!(
                "the request was stopped at the time limit of {} s; ask for less, use the command \
                 line, or start the server with --time-limit SECONDS",
                limits.time.as_secs_f64()
            ),
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        use semicat_core::Error::{FailedCheck, OutOfTime, TooLarge, TooManyElements};
        match error.cause() {
            // SQLite reports a passed deadline as a cancellation. Nobody waits for a true one.
            Error::Cancelled | Error::Core(OutOfTime) => Refusal::OutOfTime,
            Error::Core(TooManyElements { limit }) => Refusal::too_many_elements(*limit),
            Error::Core(TooLarge(_)) => Refusal::too_large(error),
            Error::Io(cause) if cause.kind() == std::io::ErrorKind::Unsupported => {
                Refusal::too_large(error)
            }
            Error::Core(FailedCheck(_)) | Error::Catalogue(_) | Error::Io(_) => {
                Refusal::internal(error)
            }
            Error::NotStored(_) => Refusal::not_found(error),
            _ => Refusal::bad(error),
        }
    }
}

impl From<semicat_core::Error> for Refusal {
    fn from(error: semicat_core::Error) -> Refusal {
        Error::from(error).into()
    }
}

impl From<QueryError> for Refusal {
    fn from(error: QueryError) -> Refusal {
        Refusal::bad(error)
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Refusal {
        Error::from(error).into()
    }
}

impl From<askama::Error> for Refusal {
    fn from(error: askama::Error) -> Refusal {
        Refusal::internal(error)
    }
}
