//! The query language, and what implies what in it.
