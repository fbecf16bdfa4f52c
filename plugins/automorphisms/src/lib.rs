//! Automorphism groups by nauty, as a semicat analysis.
