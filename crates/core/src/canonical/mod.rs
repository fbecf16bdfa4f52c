//! Canonical forms, and the automorphisms that finding one reveals.
