//! The C ABI of semicat plugins, and a kit for writing them in safe Rust.
