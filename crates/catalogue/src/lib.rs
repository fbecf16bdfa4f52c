//! A persistent catalogue of finite semigroups and semigroupoids, one entry for each isomorphism
//! class, in one SQLite file.
//!
//! ```
//! use semicat_catalogue::{Catalogue, Query};
//! use semicat_core::{Control, Structure, Table};
//!
//! let structure = |rows: [[u32; 2]; 2]| {
//!     Structure::from_table(&Table::from_one_based(&rows)?, &Control::default())
//! };
//! let mut catalogue = Catalogue::in_memory()?;
//! let entry = catalogue.insert(&structure([[1, 2], [2, 1]])?)?;
//!
//! // The same group, with its elements the other way round.
//! let found = catalogue.identify(&structure([[2, 1], [1, 2]])?)?;
//! assert_eq!(found.map(|found| found.id()), Some(entry.id()));
//! assert_eq!(catalogue.count(&Query::parse("order = 2 and group")?)?, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analyses;
mod annotations;
mod archive;
mod bulk;
mod check;
mod checksums;
mod completeness;
mod datum;
mod entry;
mod error;
mod files;
mod format;
mod holdings;
mod json;
mod kept;
mod ledger;
mod merge;
mod open;
mod own_fields;
mod profiles;
mod publish;
mod query;
mod runs;
mod select;
mod writer;

#[doc(hidden)]
pub mod wording;

pub use analyses::{Analysis, AnalysisField, AnalysisHandle, AnalysisResult};
pub use annotations::{Details, FileKey, Origin, Role};
pub use archive::Archive;
pub use bulk::Packed;
pub use check::Soundness;
pub use completeness::Completeness;
pub use entry::{Entry, Key};
pub use error::{Error, Result};
pub use holdings::Holding;
pub use json::class_json;
pub use merge::Merged;
pub use open::Catalogue;
pub use publish::Draft;
pub use runs::{Counts, Plan, Run, RunKey, Scope, Shard, Tally};
pub use select::Page;
pub use semicat_query::{
    Datum, DatumType, Field, Gap, Query, QueryError, Requirement, Resolver, closest, quoted,
};
pub use writer::{Stored, Writer};
