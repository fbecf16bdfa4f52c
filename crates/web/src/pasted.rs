//! From pasted text to isomorphism classes.

use semicat_engine::{Identified, ReadOptions, Snapshot, Source};

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::visit::Visit;

/// Structures in one text.
pub const MOST_STRUCTURES: usize = 200;

/// `parameters` may hold `from` and `base`.
pub fn identify(
    visit: &Visit,
    snapshot: &Snapshot,
    text: &str,
    parameters: &Parameters,
) -> Result<Vec<Identified>> {
    let mut options = ReadOptions::default();
    (options.format, options.base) = (parameters.parsed("from")?, parameters.parsed("base")?);
    if text.trim().is_empty() {
        return Err(Refusal::bad(
            "there is nothing to identify; give a table, generators or a name",
        ));
    }
    let all = snapshot.identify(Source::pasted(text).with_options(options))?;
    // What was said of the text as a whole goes with its first structure.
    let (mut warnings, mut found) = (visit.take_warnings(), Vec::new());
    for identified in all {
        if found.len() == MOST_STRUCTURES {
            return Err(Refusal::too_large(format!(
                "the text is past the limit of {MOST_STRUCTURES} structures; `semicat info FILE` has none"
            )));
        }
        let mut identified = identified?;
        identified.warnings.append(&mut warnings);
        found.push(identified);
    }
    Ok(found)
}
