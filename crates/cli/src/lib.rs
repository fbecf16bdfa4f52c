//! A catalogue of finite semigroups, as a library.

pub use semicat_engine::*;
