//! Whole catalogues that appear by a rename, with no log and no locks. This is how to write on a
//! network file system.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use semicat_core::Control;
use tempfile::TempPath;

use crate::files::{self, InUse, JOURNAL, LOG};
use crate::open::{FOR_WRITING, connection, holds_catalogue, uri};
use crate::{Catalogue, Error, Result};

/// A new catalogue that nobody else sees until it is [finished](Self::finish). It needs no room for
/// a log. Dropping it deletes it.
pub struct Draft {
    catalogue: Catalogue,
    file: TempPath,
    target: PathBuf,
}

impl Draft {
    /// An empty catalogue beside `target`.
    pub fn new(target: &Path, control: &Control) -> Result<Draft> {
        let file = draft_beside(target)?;
        let in_use = InUse::new(&file);
        let catalogue =
            Catalogue::configured(connection(in_use.path(), "nolock=1")?, Some(in_use))?;
        catalogue.connection.execute_batch("PRAGMA journal_mode = MEMORY")?;
        catalogue.create_schema()?;
        catalogue.connection.execute_batch(FOR_WRITING)?;
        Ok(Draft { catalogue: catalogue.with_control(control), file, target: target.to_owned() })
    }

    /// The catalogue, to be filled.
    pub fn catalogue(&mut self) -> &mut Catalogue {
        &mut self.catalogue
    }

    /// Gives it the target's name, unless a file has that name by now. Says whether it did.
    pub fn finish(self) -> Result<bool> {
        let Draft { catalogue, file, target } = self;
        drop(catalogue);
        if target.symlink_metadata().is_ok() {
            return Ok(false);
        }
        remove_side_files(&target)?;
        match file.persist_noclobber(&target) {
            Err(lost) if lost.error.kind() == ErrorKind::AlreadyExists => return Ok(false),
            outcome => outcome.map_err(|lost| cannot_write(&target)(lost.error))?,
        }
        sync_folder(&target);
        if !files::is_remote(&target) {
            // This gives it a log, so that readers never hold up a writer. It is whole without one.
            let _ = Catalogue::open(&target);
        }
        Ok(true)
    }
}

impl Catalogue {
    /// Replaces the catalogue at `path`, if any, by a copy of this one's last commit. The copy is one
    /// self-contained file, and a crash leaves either it or the old one. Cancelling does not stop
    /// this. A snapshot cannot do it: see [`copy`](Self::copy).
    pub fn publish(&self, path: impl AsRef<Path>) -> Result<()> {
        self.publish_after(path.as_ref(), |_| Ok(()))
    }

    /// As [`publish`](Self::publish). Just before the rename, `approve` is given the finished copy's
    /// path, and may refuse.
    #[doc(hidden)]
    pub fn publish_after(
        &self,
        path: &Path,
        approve: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<()> {
        if !self.connection.is_autocommit() {
            return Err(Error::ReadOnly);
        }
        let target = files::resolved(path);
        let has_log =
            || [LOG, JOURNAL].iter().any(|it| files::has_content(&files::side_file(&target, it)));
        if holds_catalogue(&target)? {
            if files::is_protected(&target) {
                return Err(Error::ReadOnly);
            }
            if has_log() {
                // The last connection to close empties the log into the file.
                drop(Catalogue::reader(&target)?);
            }
            if has_log() {
                return Err(Error::Refused(format!(
                    "{} is in use, or has a log that cannot be recovered here, so it was not replaced",
                    target.display()
                )));
            }
        }
        let draft = draft_beside(&target)?;
        self.set_interruptible(false);
        let copied = self.connection.execute("VACUUM INTO ?1", [uri(&draft, "nolock=1")]);
        self.set_interruptible(true);
        self.ensure_unchanged()?;
        copied?;
        let file = File::options().write(true).open(&draft);
        file.and_then(|file| file.sync_all()).map_err(cannot_write(&target))?;
        approve(&draft)?;
        remove_side_files(&target)?;
        draft.persist(&target).map_err(|lost| cannot_write(&target)(lost.error))?;
        sync_folder(&target);
        Ok(())
    }

    /// [Publishes](Self::publish) at `to` the catalogue in `from`, which is only read. Unlike a copy
    /// of the file, this is safe while others write, and includes what is still in the log.
    pub fn copy(from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<()> {
        Catalogue::reader(from.as_ref())?.publish(to)
    }
}

/// An empty file with a visible name, so that one left by a killed process is noticed.
fn draft_beside(target: &Path) -> Result<TempPath> {
    let mut prefix = target.file_name().unwrap_or_default().to_owned();
    prefix.push(".draft-");
    // Made as any other file is, and not private as a temporary one would be.
    let draft = tempfile::Builder::new()
        .prefix(&prefix)
        .make_in(files::folder_of(target), |path| File::create_new(path));
    Ok(draft.map_err(cannot_write(target))?.into_temp_path())
}

/// SQLite would apply the log of an earlier file to the new one.
fn remove_side_files(target: &Path) -> Result<()> {
    files::side_files(target).iter().try_for_each(|side| match std::fs::remove_file(side) {
        Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cannot_write(side)(cause)),
        _ => Ok(()),
    })
}

/// Makes a rename durable, on the systems that can.
fn sync_folder(target: &Path) {
    let _ = File::open(files::folder_of(target)).and_then(|folder| folder.sync_all());
}

fn cannot_write(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::DiskFull,
        _ => Error::Open { path: path.to_owned(), cause },
    }
}
