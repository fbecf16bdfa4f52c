//! A catalogue as the file system sees it: its side files, their permissions, and locks.
//!
//! Nothing here opens one of those files. Closing any descriptor of a file drops every POSIX lock
//! that the process holds on it, after which another process may discard this one's commits.

use std::collections::BTreeMap;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Catalogue;

pub(crate) const LOG: &str = "-wal";
pub(crate) const SHARED_MEMORY: &str = "-shm";
pub(crate) const JOURNAL: &str = "-journal";

/// The path with its links resolved, as SQLite has it when it names the side files.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    (path.canonicalize().or_else(|_| std::path::absolute(path))).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn side_file(catalogue: &Path, suffix: &str) -> PathBuf {
    let mut path = resolved(catalogue).into_os_string();
    path.push(suffix);
    path.into()
}

pub(crate) fn side_files(catalogue: &Path) -> [PathBuf; 3] {
    [SHARED_MEMORY, LOG, JOURNAL].map(|suffix| side_file(catalogue, suffix))
}

pub(crate) fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.len() > 0)
}

pub(crate) fn folder_of(path: &Path) -> PathBuf {
    resolved(path).parent().map_or_else(|| ".".into(), Path::to_owned)
}

/// Whether two paths lead to one file, or would once it is made.
fn is_same_file(first: &Path, second: &Path) -> bool {
    match (first.metadata(), second.metadata()) {
        #[cfg(unix)]
        (Ok(first), Ok(second)) => inode(&first) == inode(&second),
        (Ok(_), Err(_)) | (Err(_), Ok(_)) => false,
        _ => {
            let place = |path: &Path| resolved(&folder_of(path));
            resolved(first).file_name() == resolved(second).file_name()
                && place(first) == place(second)
        }
    }
}

#[cfg(unix)]
fn inode(file: &Metadata) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    Some((file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<(u64, u64)> {
    None
}

/// Whether a file was written in place. One that was replaced lives on for those who have it open.
pub(crate) fn has_changed(path: &Path, before: &Metadata) -> bool {
    let state = |file: &Metadata| (file.len(), file.modified().ok());
    path.metadata().is_ok_and(|now| inode(&now) == inode(before) && state(&now) != state(before))
}

/// The number of handles that this process has on each catalogue.
fn open_catalogues() -> MutexGuard<'static, BTreeMap<PathBuf, usize>> {
    static OPEN: Mutex<BTreeMap<PathBuf, usize>> = Mutex::new(BTreeMap::new());
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Marks a catalogue as open in this process.
pub(crate) struct InUse(PathBuf);

impl InUse {
    pub(crate) fn new(path: &Path) -> InUse {
        let mut open = open_catalogues();
        let known = open.keys().find(|known| is_same_file(known, path)).cloned();
        let path = known.unwrap_or_else(|| resolved(path));
        *open.entry(path.clone()).or_default() += 1;
        InUse(path)
    }

    /// The name under which the file was first opened. A hard link would get a log of its own.
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    pub(crate) fn is_shared(&self) -> bool {
        open_catalogues().get(&self.0).is_some_and(|&handles| handles > 1)
    }
}

impl Drop for InUse {
    fn drop(&mut self) {
        let mut open = open_catalogues();
        if let Some(handles @ 2..) = open.remove(&self.0) {
            open.insert(self.0.clone(), handles - 1);
        }
    }
}

fn is_side_file(file: &Path, catalogue: &Path) -> bool {
    side_files(catalogue).iter().any(|side| is_same_file(side, file))
}

pub(crate) fn is_side_file_in_use(file: &Path) -> bool {
    open_catalogues().keys().any(|catalogue| is_side_file(file, catalogue))
}

impl Catalogue {
    /// The catalogue that `file` is part of, under any name or link: `own`, or one that this process
    /// has open. Such a file must not be opened, since closing it would drop SQLite's locks.
    pub fn owner_of(file: &Path, own: Option<&Path>) -> Option<PathBuf> {
        let open = open_catalogues();
        let mut catalogues = own.into_iter().chain(open.keys().map(PathBuf::as_path));
        let owns =
            |catalogue: &&Path| is_same_file(catalogue, file) || is_side_file(file, catalogue);
        catalogues.find(owns).map(Path::to_owned)
    }
}

#[cfg(unix)]
pub(crate) fn is_protected(path: &Path) -> bool {
    use rustix::fs::{Access, access};
    access(path, Access::WRITE_OK).is_err_and(|cause| cause != rustix::io::Errno::NOENT)
}

#[cfg(not(unix))]
pub(crate) fn is_protected(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.permissions().readonly())
}

/// Whether a new file beside this one cannot be locked. SQLite may report that as "busy".
pub(crate) fn lacks_locks(path: &Path) -> bool {
    tempfile::tempfile_in(folder_of(path)).is_ok_and(|probe| probe.try_lock_shared().is_err())
}

/// Whether the file is known to be shared between machines, which a write-ahead log cannot be.
#[cfg(target_os = "linux")]
pub(crate) fn is_remote(path: &Path) -> bool {
    // NFS, Lustre, GPFS, BeeGFS, Ceph, CIFS and SMB2.
    const REMOTE: [u32; 7] =
        [0x6969, 0x0bd0_0bd0, 0x4750_4653, 0x1983_0326, 0x00c3_6400, 0xff53_4d42, 0xfe53_4d42];
    rustix::fs::statfs(path).is_ok_and(|system| REMOTE.contains(&(system.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn is_remote(_: &Path) -> bool {
    false
}
