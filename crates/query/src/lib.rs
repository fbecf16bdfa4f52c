//! The query language, and what implies what in it. This crate knows no storage.
//!
//! ```
//! use semicat_core::Kind;
//! use semicat_query::{Query, Region};
//!
//! // Every semilattice is a band, so the bands of order 4 hold all that this can match.
//! let query = Query::parse("order = 4 and semilattice")?;
//! let bands = Region::new([Kind::Semigroup], 4, "band");
//! assert!(query.coverage(&[bands]).gaps.is_empty());
//! # Ok::<(), semicat_query::QueryError>(())
//! ```

mod ambiguity;
mod coverage;
mod datum;
mod defined;
mod error;
mod evaluate;
mod lexer;
mod parser;
mod query;
mod relation;
mod remarks;
mod sources;
mod vocabulary;

// For the crates that compile a query, and no promise.
#[doc(hidden)]
pub mod syntax;

pub use coverage::{Coverage, Gap, Region};
pub use datum::{Datum, DatumType};
pub use defined::Defined;
pub use error::QueryError;
pub use query::{Query, Requirement, parse_normal_form};
#[doc(inline)]
pub use semicat_core::spelling::closest;
pub use sources::{Resolver, Sources};
pub use syntax::{Field, quoted};
#[doc(hidden)]
pub use {
    parser::{field_in, is_reserved},
    vocabulary::broken_family,
};
