//! Tests that drive the real program in a scratch folder.

mod algebra;
mod catalogue;
#[cfg(unix)]
mod durability;
mod enumerate;
mod formats;
mod generate;
mod identity;
#[cfg(unix)]
mod manual;
mod plugins;
mod promises;
mod scratch;
mod web;
