//! Canonical forms and IDs.

mod large;
mod samples;
mod small;
