#![doc = include_str!("../README.md")]

pub mod algebra;
mod check;
mod cite;
pub mod cluster;
mod contents;
mod dedupe;
mod edit;
mod engine;
pub mod enumerate;
mod error;
mod examine;
mod export;
mod find;
mod identify;
mod import;
mod input;
mod isomorphism;
mod json;
mod memory;
mod merge;
mod own;
mod pipeline;
pub mod plugin;
mod record;
mod regular_classes;
mod sample;
mod scratch;
mod snapshot;
mod source;
mod tabulate;
mod values;

pub use check::Checked;
pub use cite::Citation;
pub use contents::{BuiltIn, FieldInfo, Stats};
pub use dedupe::{DedupeOptions, Deduplicated};
pub use edit::{Annotated, Removed, Selection};
pub use engine::{Engine, FileAccess, Notice};
pub use enumerate::{Enumerated, Enumeration};
pub use error::{Error, Result};
pub use examine::{ExamineOptions, Examined};
pub use export::ExportOptions;
pub use find::{Ending, FindOptions, Matches, Smallest};
pub use identify::{Class, Identified};
pub use import::{ImportOptions, Imported, ImportedRecord};
pub use input::{Given, Input, Labels, Place};
pub use isomorphism::{Comparison, Mapping};
pub use merge::{Merged, MergedEnumeration};
pub use own::{Definition, ImportedFields, OnExisting, ValueOptions};
pub use record::Record;
pub use regular_classes::{PrincipalFactor, RegularClass};
pub use sample::Sample;
pub use semicat_query::Defined;
pub use snapshot::{Count, Group, Match, Snapshot, UpTo, Verdict};
pub use source::Source;
pub use tabulate::{CrossRow, CrossTable, TableOptions, displayed, heading};

pub use semicat_catalogue::Error as CatalogueError;
pub use semicat_catalogue::Shard;
pub use semicat_catalogue::{
    AnalysisResult, Completeness, Datum, DatumType, Details, Entry, Field, Gap, Holding, Origin,
    Page, Query, QueryError, Requirement, Role, quoted,
};
pub use semicat_core as math;
pub use semicat_core::{Control, Description, Element, Id, Kind, Progress, Structure, Table};
pub use semicat_formats as formats;
pub use semicat_formats::Options as ReadOptions;
pub use semicat_formats::write::ExportFormat;

#[doc(hidden)]
pub use semicat_catalogue::wording;
