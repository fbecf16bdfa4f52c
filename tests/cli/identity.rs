//! IDs of large structures.
