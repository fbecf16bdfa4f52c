//! Tests that drive the real program in a scratch folder.

mod algebra;
mod catalogue;
mod enumerate;
mod formats;
mod generate;
mod identity;
mod plugins;
mod scratch;
mod web;
