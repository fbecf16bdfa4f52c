//! Canonical forms and IDs.

mod large;
mod rees;
mod samples;
mod small;
