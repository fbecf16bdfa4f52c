//! Tropical matrices as a semicat universe.
