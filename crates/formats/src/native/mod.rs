//! The native JSON form of a structure. Points, objects and table entries count from 1.

mod construction;
mod cutter;
mod operations;
mod presentation;
mod read;
mod strict;
mod value;
mod write;

pub(crate) use cutter::{Chunk, Cutter};
pub(crate) use read::record;
pub use read::{from_json, from_text};
pub(crate) use write::table_rows;
pub use write::{record_to_json, to_json};
