//! From a description to a checked structure.
