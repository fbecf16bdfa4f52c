//! Adding other catalogues to this one.

use std::collections::BTreeMap;
use std::path::Path;

use num_bigint::BigUint;
use rayon::prelude::*;
use semicat_catalogue::{Catalogue, Draft, Error as Stored, Plan, Run};
use serde::Serialize;

use crate::error::At;
use crate::{Engine, Error, Result, json};

/// What a merge brought.
///
/// ```
/// use semicat_engine::Engine;
///
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("colleague.db");
/// # semicat_catalogue::Catalogue::open(&file)?.insert(Engine::temporary()?.input("B2")?.structure())?;
/// let engine = Engine::temporary()?;
/// let merged = engine.merge(&[&file, &file])?;
/// assert_eq!((merged.new, merged.duplicate), (1, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Merged {
    /// The number of files.
    pub files: usize,
    /// Entries that were not here.
    pub new: u64,
    /// Entries that were.
    pub duplicate: u64,
    /// Each enumeration that the files took part in, as it now stands.
    pub enumerations: Vec<MergedEnumeration>,
    /// Finished shards that were here already, and are counted once.
    pub repeated: Vec<String>,
    /// Unfinished enumerations of one order that were cut differently, so cannot complete each other.
    pub mismatched: Vec<String>,
}

/// An enumeration after a merge. Its counts are given only if it is complete.
///
/// ```
/// let merged = semicat_engine::Engine::temporary()?.merge(&[""; 0])?;
/// assert!(merged.enumerations.iter().all(|it| it.complete || it.isomorphism.is_none()));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MergedEnumeration {
    /// What was enumerated, in words.
    pub plan: String,
    /// The order.
    pub order: u32,
    /// Whether every unit is finished.
    pub complete: bool,
    /// The shards still needed, as `2/8`.
    pub missing_shards: Vec<String>,
    /// The count up to isomorphism.
    #[serde(serialize_with = "optional_big")]
    pub isomorphism: Option<BigUint>,
    /// The count up to isomorphism and anti-isomorphism, if it was taken.
    #[serde(serialize_with = "optional_big")]
    pub equivalence: Option<BigUint>,
    /// The count of tables on a fixed set, if it was taken.
    #[serde(serialize_with = "optional_big")]
    pub labelled: Option<BigUint>,
    /// The totals by value, if the enumeration grouped what it counted.
    pub tally: Option<BTreeMap<String, u64>>,
}

fn optional_big<S: serde::Serializer>(value: &Option<BigUint>, to: S) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) => json::big(value, to),
        None => to.serialize_none(),
    }
}

impl Engine {
    /// Adds all that other catalogues hold, or nothing. Each is verified first, and only read.
    ///
    /// A new catalogue needs room for itself alone. One that exists needs room for twice what is
    /// added, until the merge ends.
    pub fn merge(&self, files: &[impl AsRef<Path>]) -> Result<Merged> {
        let files: Vec<&Path> = files.iter().map(AsRef::as_ref).collect();
        let target = self.ready_catalogue_path()?;
        if target.symlink_metadata().is_err() {
            let mut draft = Draft::new(&target, &self.control)?;
            let merged = self.merge_into(draft.catalogue(), &files)?;
            if draft.finish()? {
                return Ok(merged);
            }
            self.note("Another process made the catalogue meanwhile, so the merge starts again.");
        }
        self.merge_into(&mut self.write_catalogue()?, &files)
    }

    fn merge_into(&self, catalogue: &mut Catalogue, files: &[&Path]) -> Result<Merged> {
        let mut merged = Merged { files: files.len(), ..Merged::default() };
        let (mut plans, mut refused) = (Vec::new(), Vec::new());
        let mut writer = catalogue.write()?;
        for batch in files.chunks(rayon::current_num_threads()) {
            let opened: Vec<_> = batch.par_iter().map(|file| self.open_verified(file)).collect();
            self.control.check()?;
            for (&file, other) in batch.iter().zip(opened) {
                // Going on names every bad file in one try.
                let other = match other {
                    Ok(other) if refused.is_empty() => other,
                    other => {
                        refused.extend(other.err());
                        continue;
                    }
                };
                let brought = match writer.merge(&other) {
                    Ok(brought) => brought,
                    Err(error) => {
                        drop(writer);
                        return Err(self.blame(error, catalogue, file));
                    }
                };
                merged.new += brought.new;
                merged.duplicate += brought.duplicate;
                for (plan, shard) in brought.repeated_shards {
                    merged.repeated.push(format!("{}: shard {shard} of {plan}", file.display()));
                }
                plans.extend(other.runs()?.into_iter().map(|run| (run.plan, file)));
            }
        }
        if !refused.is_empty() {
            return Err(Error::NotMerged(refused));
        }
        writer.commit()?;
        self.describe_runs(&catalogue.runs()?, &plans, &mut merged);
        Ok(merged)
    }

    fn open_verified(&self, file: &Path) -> Result<Catalogue> {
        if file.metadata().at(file.display())?.len() == 0 {
            return Err(Error::refused("the file is empty").at(file.display()));
        }
        let other = Catalogue::open_read_only(file).at(file.display())?.with_control(&self.control);
        other.verify().at(file.display())?;
        Ok(other)
    }

    /// Finds whose fault it is that `file`, which is verified, could not be added.
    fn blame(&self, error: Stored, catalogue: &Catalogue, file: &Path) -> Error {
        let fault = match error {
            Stored::Damaged(conflict) => match catalogue.verify() {
                Ok(()) => Error::refused(format!(
                    "it contradicts this catalogue or an earlier file, and checking does not \
                     show which is wrong: {conflict}"
                ))
                .at(file.display()),
                Err(own) => {
                    Error::from(own).at(self.catalogue_path().unwrap_or_default().display())
                }
            },
            Stored::Refused(_) | Stored::Collision(_) | Stored::Overwritten => {
                Error::from(error).at(file.display())
            }
            other => return other.into(),
        };
        if matches!(fault, Error::Cancelled) { fault } else { Error::NotMerged(vec![fault]) }
    }

    fn describe_runs(&self, runs: &[Run], plans: &[(Plan, &Path)], merged: &mut Merged) {
        for shard in &merged.repeated {
            self.note(format_args!("Repeated, and counted once: {shard}"));
        }
        for run @ Run { plan, .. } in runs {
            let files = plans.iter().filter(|(theirs, _)| theirs == plan);
            let files: Vec<_> = files.map(|(_, file)| file.display().to_string()).collect();
            if files.is_empty() {
                continue;
            }
            let enumeration = MergedEnumeration::of(run);
            if !run.is_finished() {
                let is_rival = |other: &Run| {
                    other.plan != *plan && other.plan.order == plan.order && !other.is_finished()
                };
                if runs.iter().any(is_rival) {
                    let cut = format!("{}: {plan}, cut as {}", files.join(", "), plan.fingerprint);
                    self.warn(format_args!("mismatched plans cannot complete each other: {cut}"));
                    merged.mismatched.push(cut);
                }
                let missing = enumeration.missing_shards.join(", ");
                self.warn(format_args!(
                    "{plan} is not complete ({} of {} units){}{missing}",
                    run.units.len(),
                    plan.unit_count,
                    if missing.is_empty() { "" } else { "; missing shards: " }
                ));
            }
            merged.enumerations.push(enumeration);
        }
    }
}

impl MergedEnumeration {
    fn of(run: &Run) -> MergedEnumeration {
        let complete = run.is_finished();
        let count = |count: &BigUint| {
            // Some enumerations count up to isomorphism only, and leave the other counts at 0.
            let is_counted = *count > BigUint::ZERO || run.counts.isomorphism == BigUint::ZERO;
            (complete && is_counted).then(|| count.clone())
        };
        let missing = run.missing_shards().filter(|_| !complete);
        MergedEnumeration {
            plan: run.plan.to_string(),
            order: run.plan.order,
            complete,
            missing_shards: missing.map(|shard| shard.to_string()).collect(),
            isomorphism: count(&run.counts.isomorphism),
            equivalence: count(&run.counts.equivalence),
            labelled: count(&run.counts.labelled),
            tally: complete.then(|| run.tally.clone()),
        }
    }
}
