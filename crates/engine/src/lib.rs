//! The library behind semicat's command line and web pages.

mod engine;
mod error;
mod input;
mod json;
mod memory;
pub mod plugin;
mod source;

pub use engine::{Engine, FILL_DEFAULT, FileAccess, Notice};
pub use error::{Error, Result};
pub use input::{Given, Input, Labels, Place};
pub use source::{Resolved, Source};

pub use semicat_catalogue::Shard;
pub use semicat_catalogue::{Datum, DatumType, Entry, Field, Page, Query, QueryError};
pub use semicat_core::{Control, Description, Element, Id, Kind, Progress, Structure, Table};
pub use semicat_formats::Options as ReadOptions;

#[doc(hidden)]
pub use semicat_catalogue::wording;
