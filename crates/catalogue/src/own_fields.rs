//! Fields of the user's own: definitions, and values imported from elsewhere.
//!
//! Imported values are kept as the results of an analysis whose version is [`Analysis::IMPORTED`].

use std::collections::BTreeMap;

use rusqlite::params;

use crate::query::sql::{CANDIDATE, Compiler};
use crate::{Analysis, Catalogue, Error, Field, Key, Query, Result, Writer};

impl Analysis {
    /// The version of values that were imported, and come from no plugin.
    pub const IMPORTED: &str = "imported";

    /// Whether its values were imported.
    pub fn is_imported(&self) -> bool {
        self.version == Analysis::IMPORTED
    }
}

impl Catalogue {
    /// The name of each defined field, with the query as it was written.
    pub fn definitions(&self) -> Result<BTreeMap<String, String>> {
        let rows = "SELECT name, query FROM definitions";
        Ok(self.collect_rows(rows, &[], |row| Ok(row.try_into()?))?.into_iter().collect())
    }

    /// Fails if the query names a result that is not stored, or mistakes its type.
    pub fn check_query(&self, query: &Query) -> Result<()> {
        Compiler::new(self, query)?.condition(&query.expression, CANDIDATE).map(drop)
    }

    /// Fails if the field is a result that is not stored, or depends on one.
    pub fn check_field(&self, field: &Field) -> Result<()> {
        Compiler::new(self, &Query::all())?.value(field).map(drop)
    }
}

impl Writer<'_> {
    /// The catalogue as this transaction sees it.
    #[doc(hidden)]
    pub fn view(&self) -> &Catalogue {
        self.catalogue()
    }

    /// Keeps a query under a name, or with `None` forgets the name. Nothing is checked.
    pub fn set_definition(&mut self, name: &str, query: Option<&str>) -> Result<()> {
        let connection = self.connection()?;
        connection.execute("DELETE FROM definitions WHERE name = ?1", [name])?;
        if let Some(query) = query {
            connection.execute("INSERT INTO definitions VALUES (?1, ?2)", [name, query])?;
        }
        Ok(())
    }

    /// Deletes an analysis, with its fields and all its results.
    pub fn forget_analysis(&mut self, name: &str) -> Result<()> {
        const ITS: &str = "analysis IN (SELECT analysis FROM analyses WHERE name = ?1)";
        let connection = self.connection()?;
        let fields = format!("field IN (SELECT field FROM analysis_fields WHERE {ITS})");
        connection.execute(&format!("DELETE FROM results WHERE {fields}"), [name])?;
        for table in ["analysed", "analysis_libraries", "analysis_fields", "analyses"] {
            connection.execute(&format!("DELETE FROM {table} WHERE {ITS}"), [name])?;
        }
        Ok(())
    }

    /// Gives an entry an origin that is no file's record, or takes away every origin with this
    /// path. Says whether that changed anything.
    pub fn set_origin(&mut self, key: Key, path: &str, is_wanted: bool) -> Result<bool> {
        const ROWS: &str =
            "FROM origins WHERE entry = ?1 AND file = (SELECT file FROM files WHERE path = ?2)";
        let row = params![key.0, path];
        let had = self.connection()?.prepare_cached(&format!("SELECT 1 {ROWS}"))?.exists(row)?;
        if had && !is_wanted {
            self.connection()?.prepare_cached(&format!("DELETE {ROWS}"))?.execute(row)?;
        } else if is_wanted && !had {
            let file = self.add_file(path)?;
            self.add_origin(key, file, 1, 0)?;
        }
        Ok(had != is_wanted)
    }

    /// Adds the definitions of `other`, and refuses if a field of the user's own would have two
    /// meanings. Imported values themselves are merged with the results of analyses.
    pub(crate) fn merge_own_fields(&mut self, other: &Catalogue) -> Result<()> {
        let ours = self.catalogue().definitions()?;
        for (name, theirs) in other.definitions()? {
            match ours.get(&name) {
                None => self.set_definition(&name, Some(&theirs))?,
                Some(ours) if is_same_query(ours, &theirs) => {
                    self.set_definition(&name, Some(ours.min(&theirs)))?
                }
                Some(ours) => {
                    return Err(Error::Refused(format!(
                        "`{name}` is defined both as `{ours}` and as `{theirs}`; remove one of the \
                         definitions, or make them the same"
                    )));
                }
            }
        }
        let ours = self.catalogue().analysis_handles()?;
        for (name, theirs) in other.analysis_handles()? {
            let Some((_, ours)) = ours.iter().find(|(known, _)| *known == name) else { continue };
            if ours.version != Analysis::IMPORTED && theirs.version != Analysis::IMPORTED {
                continue;
            }
            let clash = |what: &str| {
                Error::Refused(format!(
                    "the two catalogues differ in {what} of `{name}`, which were imported; import \
                     one of them under another name, or remove it"
                ))
            };
            let columns = |handle: &crate::AnalysisHandle| -> Vec<_> {
                handle.fields.iter().map(|(_, it)| (it.name.clone(), it.datum_type)).collect()
            };
            if ours.version != theirs.version || columns(ours) != columns(&theirs) {
                return Err(clash("the fields"));
            }
            let rows = format!("(SELECT * FROM analysed WHERE analysis = {}) t", theirs.analysis);
            self.each_attached(other, "t.entry", &rows, |writer, key, row| {
                let is_here = writer.analysed_by(ours, key)?.is_some();
                let their_values = other.values(&theirs, Key(row.get(0)?))?;
                match is_here && writer.catalogue().values(ours, key)? != their_values {
                    true => Err(clash("some values")),
                    false => Ok(()),
                }
            })?;
        }
        Ok(())
    }
}

/// Whether the texts are the same but for spacing and spelling. A doubt counts as "no".
fn is_same_query(a: &str, b: &str) -> bool {
    let printed = |text: &str| Query::parse(text).map(|query| query.to_string()).ok();
    a == b || printed(a).is_some_and(|a| Some(a) == printed(b))
}
