//! Finds, loads and calls semicat plugins.
