//! The `semicat` command.

fn main() {}
