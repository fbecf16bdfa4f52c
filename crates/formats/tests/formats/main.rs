//! The readers and writers, through the crate's public API.

mod damage;
mod gap;
mod gap_expressions;
mod lists;
mod mace4;
mod models;
mod native;
mod pasted;
mod real_gap;
mod round_trip;
mod samples;
mod streams;
mod support;
mod typed;
mod workbooks;
mod xml;
