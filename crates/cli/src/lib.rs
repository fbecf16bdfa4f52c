//! A catalogue of finite semigroups, semigroupoids and Rees matrix semigroups, as a library.
//!
//! This crate re-exports [`semicat_engine`], whose front page shows how to begin. Without the
//! default feature `cli`, it leaves out the command line and the server.

pub use semicat_engine::*;
