//! Word identities and inequalities.
