//! Canonical forms and IDs.

mod golden;
mod large;
mod names;
mod rees;
mod reference;
mod samples;
mod small;
