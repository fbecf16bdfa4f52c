//! `structure`, `language` and `satisfies`.
