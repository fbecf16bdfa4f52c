//! Canonical forms and IDs.

mod large;
mod names;
mod rees;
mod samples;
mod small;
