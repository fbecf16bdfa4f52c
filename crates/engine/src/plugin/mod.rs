//! Plugins: running their analyses, and listing, writing, installing and checking them.
//!
//! ```no_run
//! let engine = semicat_engine::Engine::open_default();
//! let found = engine.analyse("automorphisms", "T(4)")?;
//! println!("{:?}", found.get("order"));
//! # Ok::<(), semicat_engine::Error>(())
//! ```

mod analyse;
mod check;
mod manage;
mod stored;
mod workers;

pub use analyse::{FieldValue, Findings};
pub use check::{CheckOptions, CheckReport, Verdict};
pub use manage::{
    AnalysisInfo, FieldInfo, NewPlugin, Offer, PluginInfo, Uninstalled, UniverseInfo,
};
pub use semicat_host::crash::{is_in_universe, report_crashes};
pub use semicat_host::scaffold::Template;
pub use semicat_host::{Error as PluginError, Place, Scope, ValueType, user_folder};
pub use stored::{AnalyseOptions, AnalyseReport};
