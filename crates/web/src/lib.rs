//! The catalogue in a browser.
