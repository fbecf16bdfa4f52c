//! `enumerate` and `cluster`.
