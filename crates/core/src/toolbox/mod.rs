//! Structure beyond Green's relations.
