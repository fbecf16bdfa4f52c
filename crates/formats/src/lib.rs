//! Readers and writers for the files in which semigroups travel.
//!
//! [`read`] undoes compression, decodes text, detects the format and streams [`Record`]s.
//! Nothing that is read is ever run as code.
//!
//! ```
//! use semicat_formats::{Options, read};
//!
//! let text = "*,e,a\ne,e,a\na,a,e\n";
//! let record = read(Box::new(text.as_bytes()), &Options::default())?.next().unwrap()?;
//! assert_eq!(record.label(1), "a");
//! # Ok::<(), semicat_formats::Error>(())
//! ```

mod detect;
mod error;
mod gap;
mod input;
mod jflap;
mod limits;
mod listing;
mod lists;
mod mace4;
mod numbers;
mod operation;
mod options;
mod presentation;
mod record;
mod regex;
mod stream;
mod table;
mod transf;
mod uacalc;
mod xml;

pub mod native;
pub mod pictures;
pub mod sheet;
pub mod write;

pub use error::{Error, ErrorKind};
#[doc(hidden)]
pub use gap::starts_with_gap_call;
pub use options::{Format, Frame, Header, Options};
pub use record::Record;
pub use stream::{Batch, Records, read};
