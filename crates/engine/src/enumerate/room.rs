//! Whether what an enumeration stores will fit on the disk.

use std::path::{Path, PathBuf};

use super::forecast::amounts::{rounded, size};
use super::job::Job;
use super::{Enumeration, Subject, tables};
use crate::{Engine, Error, Result};

/// A catalogue is on its disk twice while a copy replaces it, and while a merge, which is one
/// transaction, is written from the log into the file.
pub(super) const WHILE_WRITTEN: f64 = 2.0;

/// The space that an entry takes with its index.
pub(super) fn bytes_per_entry(order: usize) -> f64 {
    (72 + order * order / 2) as f64
}

/// An enumeration that was refused because a disk is too small.
///
/// ```
/// use semicat_engine::{Engine, Enumeration, Error};
///
/// let error = Engine::temporary()?.enumerate(&Enumeration::semigroups(10..=10)).unwrap_err();
/// assert!(matches!(error, Error::NoRoom(room) if room.bytes > room.free));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "storing about {} classes would take about {}{}, and the disk of {} has {} free",
    rounded(*classes),
    size(*bytes),
    if *copies > 1.0 { format!(" in {copies} copies") } else { String::new() },
    path.display(),
    size(*free)
)]
#[non_exhaustive]
pub struct NoRoom {
    /// The classes expected.
    pub classes: f64,
    /// How often each is on this disk at one time.
    pub copies: f64,
    /// The bytes that all copies would take.
    pub bytes: f64,
    /// The bytes that are free.
    pub free: f64,
    /// A file or folder on the disk.
    pub path: PathBuf,
}

/// The disks that an enumeration writes, and what is expected to go there so far.
#[derive(Clone, Default)]
pub(super) struct Room {
    disks: Vec<Disk>,
    classes: f64,
}

#[derive(Clone)]
struct Disk {
    path: PathBuf,
    device: Option<u64>,
    free: f64,
    copies: f64,
    /// Whether the entries that the catalogue has already are on it.
    has_catalogue: bool,
    bytes: f64,
}

impl Room {
    /// For one run, or for one whose shards are kept in a folder and then merged.
    pub fn new(engine: &Engine, request: &Enumeration, shards: Option<&Path>) -> Result<Room> {
        let mut room = Room::default();
        if request.count || request.force {
            return Ok(room);
        }
        let other = shards.or(request.scratch.as_deref());
        room.add_disk(&engine.catalogue_path()?, other.map_or(1.0, |_| WHILE_WRITTEN), true)?;
        if let Some(folder) = other {
            room.add_disk(folder, 1.0, false)?;
        }
        if let (Some(_), [_, apart]) = (shards, &mut room.disks[..]) {
            // All shards may publish at once. Beside the catalogue they use the merge's room.
            apart.copies = WHILE_WRITTEN;
        }
        Ok(room)
    }

    fn add_disk(&mut self, path: &Path, copies: f64, has_catalogue: bool) -> Result<()> {
        let path = std::path::absolute(path).map_err(Error::file("find", path))?;
        let measure = |folder| Some((device(folder), fs4::available_space(folder).ok()? as f64));
        let Some((device, free)) = path.ancestors().find_map(measure) else { return Ok(()) };
        match self.disks.iter_mut().find(|disk| disk.device == device) {
            Some(disk) => disk.copies += copies,
            None => self.disks.push(Disk { path, device, free, copies, has_catalogue, bytes: 0.0 }),
        }
        Ok(())
    }

    /// Sets room aside for `classes` of one order, of which `stored` may be in the catalogue.
    pub fn reserve(&mut self, order: usize, classes: f64, stored: f64) -> Result<()> {
        self.classes += classes;
        for disk in &mut self.disks {
            let present = if disk.has_catalogue { stored.min(classes) } else { 0.0 };
            disk.bytes += (classes * disk.copies - present) * bytes_per_entry(order);
        }
        match self.disks.iter().find(|disk| disk.bytes > disk.free).cloned() {
            Some(Disk { path, free, copies, bytes, .. }) => {
                Err(Error::NoRoom(NoRoom { classes: self.classes, copies, bytes, free, path }))
            }
            None => Ok(()),
        }
    }
}

/// `None` where disks cannot be told apart, so that all count as one.
fn device(_path: &Path) -> Option<u64> {
    #[cfg(unix)]
    return _path.metadata().ok().map(|file| std::os::unix::fs::MetadataExt::dev(&file));
    #[cfg(not(unix))]
    None
}

impl Engine {
    /// Fails with [`Error::NoRoom`] unless the shards of an enumeration fit in `folder`, and can
    /// then be merged into the catalogue. On one disk that takes three copies of every entry.
    pub fn check_room_for_shards(&self, request: &Enumeration, folder: &Path) -> Result<()> {
        request.validate()?;
        let room = Room::new(self, request, Some(folder))?;
        match request.subject {
            _ if room.disks.is_empty() => Ok(()),
            // Counting them can take as long as a shard does, which is no work for a login node.
            Subject::ArrowTypes => Ok(()),
            _ => tables::prepare(self, request, &Job::all(request, &self.control)?, room).map(drop),
        }
    }
}
