//! Objects and types of partial tables (Egri-Nagy and Nehaniv, *Computational exploration of
//! finite semigroupoids*).

mod structures;
mod types;
mod typing;

pub use types::Types;
pub(crate) use typing::check_typing;
