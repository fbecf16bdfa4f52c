//! The standard families, such as `T(n)`.
