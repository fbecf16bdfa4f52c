//! The Froidure-Pin algorithm.
