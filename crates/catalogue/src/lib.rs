//! The SQLite catalogue of semigroups and its query language.
