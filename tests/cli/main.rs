//! Tests that drive the real program in a scratch folder.
//!
//! A test that needs the automorphisms plugin has "nauty" in its path. `cargo xtask test` skips
//! those where it cannot have libclang.

mod algebra;
mod catalogue;
mod congruences;
#[cfg(unix)]
mod durability;
mod enumerate;
mod formats;
mod generate;
#[cfg(unix)]
mod manual;
mod plugins;
mod promises;
mod queries;
mod questions;
mod relations;
mod scratch;
mod sources;
#[cfg(unix)]
mod storage;
mod web;
