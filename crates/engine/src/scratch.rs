//! Writing a catalogue that lies on a network file system.
//!
//! SQLite's log needs shared memory and locks, which NFS and Lustre do not provide. So the work is
//! done on a copy on a local disk, and checkpoints replace the original by renaming. The original
//! is thus always whole, and a later run resumes from it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use semicat_catalogue::Catalogue;

use crate::error::At;
use crate::{Engine, Error, Result};

/// The pause between checkpoints grows from the first length to the second, or further where
/// copying would take a large share of the time.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const PAUSE: Duration = Duration::from_secs(60);
const PAUSE_PER_COPY: u32 = 20;

/// A catalogue open for writing, in place or as a local copy.
pub struct Store {
    pub catalogue: Catalogue,
    /// Declared last, so that the copy is closed before its folder is deleted.
    original: Option<Original>,
}

struct Original {
    path: PathBuf,
    stamp: Stamp,
    published: Instant,
    pause: Duration,
    _folder: tempfile::TempDir,
}

/// The length and time of a file and of its log. Without locks, only these betray another writer.
type Stamp = [Option<(u64, Option<SystemTime>)>; 2];

impl Store {
    /// Opens the engine's catalogue, or a copy of it in `scratch`.
    pub fn open(engine: &Engine, scratch: Option<&Path>) -> Result<Store> {
        let Some(scratch) = scratch else {
            return Ok(Store { catalogue: engine.write_catalogue()?, original: None });
        };
        let path = engine.ready_catalogue_path()?;
        let folder = (tempfile::Builder::new().prefix("semicat-").tempdir_in(scratch))
            .map_err(Error::file("write in", scratch))?;
        let copy = folder.path().join("catalogue.db");
        let mut stamp = Stamp::default();
        // Reading a catalogue that was not closed folds its log into it, and so changes it once.
        for _ in 0..2 {
            let previous = std::mem::replace(&mut stamp, stamp_of(&path));
            if stamp != previous {
                Catalogue::copy(&path, &copy).at(path.display())?;
            }
        }
        let catalogue = engine.clone().with_catalogue(copy).write_catalogue()?;
        let original = Original {
            path,
            stamp,
            published: Instant::now(),
            pause: FIRST_PAUSE,
            _folder: folder,
        };
        let mut store = Store { catalogue, original: Some(original) };
        // What cannot be replaced is found before any work is done.
        store.publish()?;
        Ok(store)
    }

    /// Publishes, if enough time has passed since it last did.
    pub fn checkpoint(&mut self) -> Result<()> {
        match &self.original {
            Some(original) if original.published.elapsed() >= original.pause => self.publish(),
            _ => Ok(()),
        }
    }

    /// Makes the original hold all that was committed. Cancellation does not stop it.
    pub fn publish(&mut self) -> Result<()> {
        let Some(original) = &mut self.original else { return Ok(()) };
        let ensure_unchanged = || match stamp_of(&original.path) == original.stamp {
            true => Ok(()),
            false => Err(semicat_catalogue::Error::Refused(format!(
                "{} was changed by another process, and is left as that made it; only one at a \
                 time can work on a copy of it",
                original.path.display()
            ))),
        };
        ensure_unchanged()?;
        let (start, mut stamp) = (Instant::now(), Stamp::default());
        // The stamp is taken before the rename, which keeps it, so no later write passes for ours.
        self.catalogue.publish_after(&original.path, |copy| {
            stamp = stamp_of(copy);
            ensure_unchanged()
        })?;
        original.stamp = stamp;
        original.pause = PAUSE.min(2 * original.pause).max(start.elapsed() * PAUSE_PER_COPY);
        original.published = Instant::now();
        Ok(())
    }
}

fn stamp_of(path: &Path) -> Stamp {
    let mut log = path.canonicalize().unwrap_or(path.to_owned()).into_os_string();
    log.push("-wal");
    [path, Path::new(&log)].map(|file| {
        let file = file.metadata().ok().filter(|file| file.len() > 0)?;
        Some((file.len(), file.modified().ok()))
    })
}
