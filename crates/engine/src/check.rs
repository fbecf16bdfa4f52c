//! Looking for damage in the catalogue, and keeping its files from being used as anything else.

use std::path::Path;

use semicat_catalogue::{Catalogue, Error as Stored, Soundness};
use serde::Serialize;

use crate::{Engine, Error, Result};

/// Whether a catalogue holds what was written to it.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.merge(&[""; 0])?;
/// assert!(engine.check()?.sound);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// Whether no fault was found.
    pub sound: bool,
    /// The entries whose ID, dual and invariants were computed afresh.
    pub entries: u64,
    /// The finished enumerations whose counts were compared with the entries.
    pub enumerations: u64,
    /// The first thousand faults, each naming what is damaged.
    pub faults: Vec<String>,
}

impl Engine {
    /// Verifies the file and its checksums, and computes every ID, dual, invariant and count again.
    /// Damage is an answer, not an error.
    pub fn check(&self) -> Result<Checked> {
        self.checked(|path| Catalogue::open_read_only(path)?.with_control(&self.control).check())
    }

    /// As [`check`](Self::check), but takes as right what only a checksum speaks against: names,
    /// origins, records of enumerations and results. If all else is sound, the checksums are renewed.
    pub fn accept_changes(&self) -> Result<Checked> {
        self.checked(|path| Catalogue::open(path)?.with_control(&self.control).accept_changes())
    }

    fn checked(&self, check: impl FnOnce(&Path) -> Result<Soundness, Stored>) -> Result<Checked> {
        let path = self.ready_catalogue_path()?;
        if !path.exists() {
            return Err(Error::refused(format!("there is no catalogue at {}", path.display())));
        }
        let (entries, enumerations, faults) = match check(&path) {
            Ok(found) => (found.entries, found.enumerations, found.faults),
            Err(Stored::Damaged(fault)) => {
                (0, 0, vec![format!("the file cannot be opened, and may be cut short: {fault}")])
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Checked { sound: faults.is_empty(), entries, enumerations, faults })
    }

    /// Whether the path leads to the catalogue, to a file that SQLite keeps beside it, or to such a
    /// file of another catalogue that this process has open.
    pub fn is_catalogue_file(&self, path: &Path) -> bool {
        self.ensure_not_catalogue(path).is_err()
    }

    /// Refuses a [file of a catalogue](Self::is_catalogue_file). Call it before opening a path that
    /// a user gave: even reading such a file drops the locks that keep commits from being lost.
    pub fn ensure_not_catalogue(&self, path: &Path) -> Result<()> {
        match Catalogue::owner_of(path, self.catalogue_path().ok().as_deref()) {
            Some(owner) => Err(Error::refused(format!(
                "{} is a file of the catalogue {}, and cannot be used as anything else",
                path.display(),
                owner.display()
            ))),
            None => Ok(()),
        }
    }
}
