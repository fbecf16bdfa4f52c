//! Runs the query language, which `semicat_query` defines, on SQLite.

pub(crate) mod remarks;
pub(crate) mod sql;
mod unknown;

pub(crate) use semicat_query::{parse_normal_form, syntax};
pub(crate) use sql::Outcomes;
