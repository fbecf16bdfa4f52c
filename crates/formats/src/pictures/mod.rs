//! Pictures of structures.
