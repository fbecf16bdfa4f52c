//! Tagging, naming and removing entries.

use std::collections::BTreeSet;

use semicat_catalogue::{Catalogue, Key, Role, Writer};
use semicat_core::canonical::Canonical;
use serde::Serialize;

use crate::source::Resolved;
use crate::{Engine, Error, Id, Query, Result, Source};

/// Some entries of the catalogue.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["B2"])?;
/// let selection = engine.select(["Brandt(2)", "A2"])?;
/// assert_eq!((selection.ids.len(), selection.missing), (1, 1));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Their IDs.
    pub ids: BTreeSet<Id>,
    /// How many structures were asked for and are not stored. Each was named in a warning.
    pub missing: u64,
    /// Whether one query or one name gave several, so that the caller may not know what they are.
    pub is_broad: bool,
}

/// What [`Engine::annotate`] or [`Engine::unannotate`] did.
///
/// ```
/// use semicat_engine::{Engine, Role};
///
/// let engine = Engine::temporary()?;
/// engine.import(["B2"])?;
/// assert_eq!(engine.annotate(&engine.select(["B2"])?, Role::Name, "mine")?.changed, 1);
/// assert_eq!(engine.input("mine")?.structure().order(), 5);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Annotated {
    /// The entries selected.
    pub matched: u64,
    /// Those that gained or lost the text.
    pub changed: u64,
    /// As [`Selection::missing`].
    pub missing: u64,
}

/// What [`Engine::remove`] did.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["B2", "C2"])?;
/// let groups = engine.select_matching(&engine.parse_query("group")?)?;
/// assert_eq!(engine.remove(&groups)?.removed, 1);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Removed {
    /// The entries deleted.
    pub removed: u64,
    /// As [`Selection::missing`].
    pub missing: u64,
}

impl Engine {
    /// The entries that the sources stand for.
    pub fn select(
        &self,
        sources: impl IntoIterator<Item = impl Into<Source>>,
    ) -> Result<Selection> {
        let (catalogue, mut selection) = (self.read_catalogue()?, Selection::default());
        let (mut missing, mut unlisted) = (0, 0);
        let mut miss = |what: &dyn std::fmt::Display| {
            self.warn(Error::NotStored(what.to_string()));
            missing += 1;
        };
        for source in sources {
            let source = source.into();
            match self.resolve(&source) {
                Err(Error::NotStored(what)) => miss(&what),
                // The archive is not read, so that a damaged entry can be removed.
                Ok(Resolved::Stored(_, entries)) => {
                    selection.is_broad |= entries.len() > 1;
                    selection.ids.extend(entries.iter().map(|entry| entry.id()));
                }
                Ok(Resolved::Listed(list)) => {
                    for entry in list.entries() {
                        match entry {
                            Err(error) if matches!(error.cause(), Error::NotStored(_)) => {
                                self.warn(error);
                                unlisted += 1;
                            }
                            entry => drop(selection.ids.insert(entry?.id())),
                        }
                    }
                }
                resolved => {
                    for given in self.givens_in(resolved?, source.text) {
                        let input = self.build(given?)?;
                        let id = Canonical::of(input.structure(), &self.control)?.id();
                        match catalogue.find(id)? {
                            Some(_) => drop(selection.ids.insert(id)),
                            None => miss(&input.place),
                        }
                    }
                }
            }
        }
        Ok(Selection { missing: missing + unlisted, ..selection })
    }

    /// The entries that match a query.
    pub fn select_matching(&self, query: &Query) -> Result<Selection> {
        let (snapshot, mut ids) = (self.snapshot()?, BTreeSet::new());
        snapshot.catalogue.scan(query, |id, _| {
            ids.insert(id);
            Ok::<_, Error>(())
        })?;
        snapshot.warn_if_undecided();
        Ok(Selection { is_broad: ids.len() > 1, ids, missing: 0 })
    }

    /// Puts a name, a tag or a note on entries.
    pub fn annotate(&self, selection: &Selection, role: Role, text: &str) -> Result<Annotated> {
        let (catalogue, annotated) = self.change_annotation(selection, role, text, true)?;
        if role == Role::Name && annotated.changed > 0 {
            let mut ids = selection.ids.iter();
            ids.find_map(|&id| self.clash_with_built_in(text, id)).inspect(|it| self.warn(it));
            self.warn_of_shared_names(&catalogue, &BTreeSet::from([text.to_owned()]));
        }
        Ok(annotated)
    }

    /// Takes a name, a tag or a note off entries.
    pub fn unannotate(&self, selection: &Selection, role: Role, text: &str) -> Result<Annotated> {
        Ok(self.change_annotation(selection, role, text, false)?.1)
    }

    /// Records where entries came from, such as a paper, or with `is_wanted` false takes away each
    /// origin with exactly this text.
    ///
    /// ```
    /// let engine = semicat_engine::Engine::temporary()?;
    /// engine.import(["B2", "A2"])?;
    /// engine.set_origin(&engine.select(["B2"])?, "my thesis, page 3", true)?;
    /// assert_eq!(engine.count("origin contains thesis")?.count, 1);
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn set_origin(
        &self,
        selection: &Selection,
        text: &str,
        is_wanted: bool,
    ) -> Result<Annotated> {
        let change = |writer: &mut Writer, key| writer.set_origin(key, text, is_wanted);
        Ok(self.change_each(selection, ("origin", text), change)?.1)
    }

    fn change_annotation(
        &self,
        selection: &Selection,
        role: Role,
        text: &str,
        adds: bool,
    ) -> Result<(Catalogue, Annotated)> {
        let what = match role {
            Role::Name => "name",
            Role::Tag => "tag",
            Role::Note => "note",
            _ => return Err(Error::refused("only names, tags and notes can be changed")),
        };
        self.change_each(selection, (what, text), |writer, key| match adds {
            true => writer.annotate(key, role, text),
            false => writer.unannotate(key, role, text),
        })
    }

    /// `change` says whether it changed an entry.
    fn change_each(
        &self,
        selection: &Selection,
        (what, text): (&str, &str),
        change: impl Fn(&mut Writer, Key) -> semicat_catalogue::Result<bool>,
    ) -> Result<(Catalogue, Annotated)> {
        if text.trim().is_empty() {
            return Err(Error::refused(format!("the {what} is empty")));
        }
        let mut catalogue = self.write_catalogue()?;
        let (mut writer, mut changed) = (catalogue.write()?, 0);
        for &id in &selection.ids {
            self.control.check()?;
            let Some(key) = writer.key(id)? else { continue };
            changed += u64::from(change(&mut writer, key)?);
        }
        writer.commit()?;
        let matched = selection.ids.len() as u64;
        Ok((catalogue, Annotated { matched, changed, missing: selection.missing }))
    }

    /// Deletes entries, with their names, tags, origins and results.
    pub fn remove(&self, selection: &Selection) -> Result<Removed> {
        let mut catalogue = self.write_catalogue()?;
        let finished_before = catalogue.finished_plans()?;
        let (mut writer, mut removed) = (catalogue.write()?, 0);
        for &id in &selection.ids {
            self.control.check()?;
            removed += u64::from(writer.remove(id)?);
        }
        writer.commit()?;
        let finished = catalogue.finished_plans()?;
        for plan in finished_before.iter().filter(|plan| !finished.contains(plan)) {
            self.note(format_args!("The catalogue no longer claims to hold all {plan}."));
        }
        Ok(Removed { removed, missing: selection.missing })
    }

    /// Says which of `names` stand for several entries. They are stored, so nothing here fails.
    pub(crate) fn warn_of_shared_names(&self, catalogue: &Catalogue, names: &BTreeSet<String>) {
        const MOST_SHOWN: usize = 5;
        if names.is_empty() {
            return;
        }
        let mut shared = catalogue.annotations(Role::Name).unwrap_or_default();
        shared.retain(|(name, count)| *count > 1 && names.contains(name));
        for (name, count) in shared.iter().take(MOST_SHOWN) {
            self.warn(format_args!("the name {name} now stands for {count} entries"));
        }
        if let Some(more @ 1..) = shared.len().checked_sub(MOST_SHOWN) {
            self.warn(format_args!("{more} more names stand for several entries each"));
        }
    }
}
