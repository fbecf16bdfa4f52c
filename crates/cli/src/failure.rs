//! From an error to a message, a hint and an exit status.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use semicat_core::Error as CoreError;
use semicat_engine::Error;

use crate::render::plain_lines;

pub fn report(error: &anyhow::Error) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    let _ = writeln!(io::stderr(), "error: {}", plain_lines(&explained(error)));
    let is_cancelled = matches!(engine_cause(error), Some(Error::Cancelled));
    ExitCode::from(if is_cancelled { 130 } else { 2 })
}

/// Whether the reader of standard output has left.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match engine_cause(error) {
        Some(Error::Io(cause)) => Some(cause),
        _ => error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()),
    };
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}

/// The message, and the flag or command that helps.
pub fn explained(error: &anyhow::Error) -> String {
    let hint = error.downcast_ref().map_or("", hint);
    let is_one_record = matches!(error.downcast_ref(), Some(Error::BadRecord(_)));
    format!(
        "{error:#}{hint}{}",
        if is_one_record { "; --keep-going skips bad records" } else { "" }
    )
}

pub fn hint(error: &Error) -> &'static str {
    match error.cause() {
        Error::Core(CoreError::TooManyElements { .. }) => "; raise the limit with --max-elements N",
        Error::Core(CoreError::OutOfTime) => "; raise it with --budget SECONDS",
        Error::UnknownSource { suggestion: None, .. } => {
            "; `semicat sources` lists what can be named"
        }
        Error::AlreadyImported(_) => {
            "; add --replace or --update, or choose another name with --as"
        }
        Error::NotMerged(causes) if causes.iter().any(Error::is_damage) => {
            "\n`semicat check --db FILE` lists the damage in a file"
        }
        _ if error.is_damage() => "; `semicat check` lists the damage",
        _ => "",
    }
}

fn engine_cause(error: &anyhow::Error) -> Option<&Error> {
    error.downcast_ref().map(Error::cause)
}
