//! Objects and types of partial tables (Egri-Nagy and Nehaniv, *Computational exploration of
//! finite semigroupoids*).

mod represent;
mod structures;
mod types;
mod typing;

pub use represent::{Representation, represent};
pub use types::Types;
pub(crate) use typing::check_typing;
