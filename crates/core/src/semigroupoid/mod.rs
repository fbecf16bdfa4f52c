//! Objects and types of partial tables (Egri-Nagy and Nehaniv, *Computational exploration of
//! finite semigroupoids*).

mod typing;

pub(crate) use typing::check_typing;
