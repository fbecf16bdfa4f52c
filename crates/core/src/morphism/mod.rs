//! Homomorphisms and representations.
