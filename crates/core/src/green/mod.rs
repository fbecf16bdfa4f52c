//! Green's relations.
