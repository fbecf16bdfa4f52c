//! Tests that drive the real program in a scratch folder.
