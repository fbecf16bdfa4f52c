//! `draw` and `serve`.
