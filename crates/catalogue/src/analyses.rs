//! The stored results of plugins' analyses.

use rusqlite::types::ValueRef::Integer;
use rusqlite::{OptionalExtension, params};
use semicat_core::Id;

use crate::datum::{SqlDatum, type_named};
use crate::{Catalogue, Datum, DatumType, Error, Key, Result, Writer};

const ADD_LIBRARY: &str = "INSERT OR IGNORE INTO analysis_libraries VALUES (?1, ?2, ?3)";

/// An analysis, as its plugin declares it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// The part of `NAME.field` before the dot.
    pub name: String,
    /// Results from any other version are stale.
    pub version: String,
    /// The fields that are invariants of the isomorphism class.
    pub fields: Vec<AnalysisField>,
}

impl Analysis {
    /// An analysis with these fields.
    pub fn new(name: &str, version: &str, fields: Vec<AnalysisField>) -> Analysis {
        Analysis { name: name.to_owned(), version: version.to_owned(), fields }
    }
}

/// One result of an analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnalysisField {
    /// The part of `NAME.field` after the dot.
    pub name: String,
    /// The type of its values.
    pub datum_type: DatumType,
    /// What it means.
    pub meaning: String,
}

impl AnalysisField {
    /// A field of this type.
    pub fn new(name: &str, datum_type: DatumType, meaning: &str) -> AnalysisField {
        AnalysisField { name: name.to_owned(), datum_type, meaning: meaning.to_owned() }
    }
}

/// An analysis that a catalogue is ready to store results for.
#[derive(Clone, Debug)]
pub struct AnalysisHandle {
    pub(crate) analysis: i64,
    pub(crate) version: String,
    pub(crate) fields: Vec<(i64, AnalysisField)>,
}

/// What one analysis found for one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnalysisResult {
    /// The analysis.
    pub name: String,
    /// The version that found it.
    pub version: String,
    /// Each field's name and value.
    pub values: Vec<(String, Datum)>,
}

impl Writer<'_> {
    /// Makes this version of an analysis the current one. Results of other versions stay until they
    /// are replaced, except in a field whose type has changed.
    pub fn declare(&mut self, analysis: &Analysis) -> Result<AnalysisHandle> {
        let connection = self.connection()?;
        let key: i64 = connection.query_row(
            "INSERT INTO analyses (name, version) VALUES (?1, ?2)
             ON CONFLICT DO UPDATE SET version = ?2 RETURNING analysis",
            [&analysis.name, &analysis.version],
            |row| row.get(0),
        )?;
        let known = self.catalogue().analysis_fields(key)?;
        let mut fields = Vec::new();
        for field in &analysis.fields {
            let earlier = known.iter().find(|(_, known)| known.name == field.name);
            if earlier.is_none_or(|(_, earlier)| earlier.datum_type != field.datum_type) {
                // Even under the same version number, what is stored says nothing of this field.
                let outdate = "UPDATE analysed SET version = version || ' (other fields)' WHERE analysis = ?1 AND version = ?2";
                connection.execute(outdate, params![key, analysis.version])?;
                if let Some((earlier, _)) = earlier {
                    connection.execute("DELETE FROM results WHERE field = ?1", [earlier])?;
                }
            }
            let field_key = connection.query_row(
                "INSERT INTO analysis_fields (analysis, name, type, meaning) VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT DO UPDATE SET type = ?3, meaning = ?4 RETURNING field",
                params![key, field.name, field.datum_type.name(), field.meaning],
                |row| row.get(0),
            )?;
            fields.push((field_key, field.clone()));
        }
        Ok(AnalysisHandle { analysis: key, version: analysis.version.clone(), fields })
    }

    /// Replaces an entry's results, with one value for each declared field, in order. Says whether
    /// the entry is still in the catalogue.
    pub fn store_result(
        &mut self,
        analysis: &AnalysisHandle,
        id: Id,
        values: &[Datum],
    ) -> Result<bool> {
        let fits = |((_, field), value): (&(i64, AnalysisField), &Datum)| {
            value.datum_type().is_none_or(|found| found == field.datum_type)
        };
        if values.len() != analysis.fields.len() || !analysis.fields.iter().zip(values).all(fits) {
            return Err(Error::Refused(format!(
                "the results for {id} are not of the declared types"
            )));
        }
        let Some(key) = self.key(id)? else { return Ok(false) };
        self.replace_result(analysis, key, &analysis.version, values)?;
        Ok(true)
    }

    /// Notes the library file that gave the last `results` results of an analysis. If this version
    /// has no other results, its other libraries are forgotten.
    #[doc(hidden)]
    pub fn record_library(
        &mut self,
        analysis: &AnalysisHandle,
        fingerprint: &str,
        results: u64,
    ) -> Result<()> {
        let connection = self.connection()?;
        connection.execute(
            "DELETE FROM analysis_libraries WHERE analysis = ?1 AND version = ?2 AND fingerprint != ?3
             AND NOT EXISTS (SELECT 1 FROM analysed WHERE analysis = ?1 AND version = ?2 LIMIT 1 OFFSET ?4)",
            params![analysis.analysis, analysis.version, fingerprint, results],
        )?;
        let row = params![analysis.analysis, analysis.version, fingerprint];
        connection.execute(ADD_LIBRARY, row)?;
        Ok(())
    }

    /// Adds the libraries that `other` has for an analysis, which it calls `theirs`.
    pub(crate) fn merge_libraries(
        &mut self,
        ours: &AnalysisHandle,
        other: &Catalogue,
        theirs: &AnalysisHandle,
    ) -> Result<()> {
        let mut statement = other
            .connection
            .prepare("SELECT version, fingerprint FROM analysis_libraries WHERE analysis = ?1")?;
        for row in statement.query_map([theirs.analysis], |row| row.try_into())? {
            let (version, fingerprint): (String, String) = row?;
            self.connection()?
                .execute(ADD_LIBRARY, params![ours.analysis, version, fingerprint])?;
        }
        Ok(())
    }

    pub(crate) fn analysed_by(
        &self,
        analysis: &AnalysisHandle,
        key: Key,
    ) -> Result<Option<String>> {
        let mut statement = self
            .connection()?
            .prepare_cached("SELECT version FROM analysed WHERE entry = ?1 AND analysis = ?2")?;
        Ok(statement.query_row([key.0, analysis.analysis], |row| row.get(0)).optional()?)
    }

    pub(crate) fn replace_result(
        &mut self,
        analysis: &AnalysisHandle,
        key: Key,
        version: &str,
        values: &[Datum],
    ) -> Result<()> {
        let connection = self.connection()?;
        let row = [Integer(key.0), Integer(analysis.analysis), version.into()];
        if !self.insert_row(
            "analysed",
            "INSERT OR IGNORE INTO analysed VALUES (?1, ?2, ?3)",
            &row,
        )? {
            self.insert_row("analysed", "REPLACE INTO analysed VALUES (?1, ?2, ?3)", &row)?;
            let forget = "DELETE FROM results WHERE entry = ?1 AND field IN (SELECT field FROM analysis_fields WHERE analysis = ?2)";
            connection.prepare_cached(forget)?.execute([key.0, analysis.analysis])?;
        }
        for ((field, _), value) in analysis.fields.iter().zip(values) {
            if *value != Datum::Unknown {
                let value = value.to_sql()?;
                let row = [Integer(key.0), Integer(*field), (&value).into()];
                self.insert_row("results", "INSERT INTO results VALUES (?1, ?2, ?3)", &row)?;
            }
        }
        Ok(())
    }
}

impl Catalogue {
    /// The analyses whose fields can be queried, by name.
    pub fn analyses(&self) -> Result<Vec<Analysis>> {
        let analysis = |(name, handle): (String, AnalysisHandle)| Analysis {
            name,
            version: handle.version,
            fields: handle.fields.into_iter().map(|(_, field)| field).collect(),
        };
        Ok(self.analysis_handles()?.into_iter().map(analysis).collect())
    }

    /// The number of entries with results, for each analysis and version.
    pub fn analysed_counts(&self) -> Result<Vec<(String, String, u64)>> {
        let mut statement = self.connection.prepare(
            "SELECT a.name, d.version, count(*) FROM analysed d JOIN analyses a USING (analysis) GROUP BY 1, 2",
        )?;
        let counts = statement.query_map([], |row| row.try_into())?;
        Ok(counts.collect::<Result<_, _>>()?)
    }

    /// The fingerprints of the library files behind the results of a version of an analysis. The
    /// first release recorded none.
    #[doc(hidden)]
    pub fn libraries(&self, analysis: &str, version: &str) -> Result<Vec<String>> {
        let mut statement = self.connection.prepare(
            "SELECT fingerprint FROM analysis_libraries l JOIN analyses a USING (analysis)
             WHERE a.name = ?1 AND l.version = ?2",
        )?;
        let fingerprints = statement.query_map([analysis, version], |row| row.get(0))?;
        Ok(fingerprints.collect::<Result<_, _>>()?)
    }

    pub(crate) fn analysis_handles(&self) -> Result<Vec<(String, AnalysisHandle)>> {
        let mut statement = self
            .connection
            .prepare_cached("SELECT name, analysis, version FROM analyses ORDER BY name")?;
        let handles = statement.query_and_then([], |row| {
            let analysis = row.get(1)?;
            Ok((
                row.get(0)?,
                AnalysisHandle {
                    analysis,
                    version: row.get(2)?,
                    fields: self.analysis_fields(analysis)?,
                },
            ))
        })?;
        handles.collect()
    }

    fn analysis_fields(&self, analysis: i64) -> Result<Vec<(i64, AnalysisField)>> {
        let mut statement = self
            .connection
            .prepare_cached("SELECT field, name, type, meaning FROM analysis_fields WHERE analysis = ?1 ORDER BY field")?;
        let fields = statement.query_and_then([analysis], |row| {
            let datum_type = type_named(&row.get::<_, String>(2)?)?;
            Ok((row.get(0)?, AnalysisField { name: row.get(1)?, datum_type, meaning: row.get(3)? }))
        })?;
        fields.collect()
    }

    pub(crate) fn values(&self, analysis: &AnalysisHandle, key: Key) -> Result<Vec<Datum>> {
        let mut statement = self
            .connection
            .prepare_cached("SELECT value FROM results WHERE entry = ?1 AND field = ?2")?;
        let mut value = |(field, declared): &(i64, AnalysisField)| match statement
            .query([key.0, *field])?
            .next()?
        {
            Some(row) => Datum::from_sql(row.get_ref(0)?, declared.datum_type),
            None => Ok(Datum::Unknown),
        };
        analysis.fields.iter().map(&mut value).collect()
    }

    pub(crate) fn results(&self, key: Key) -> Result<Vec<AnalysisResult>> {
        let mut statement = self.connection.prepare_cached(
            "SELECT a.name, analysis, d.version FROM analysed d JOIN analyses a USING (analysis) WHERE d.entry = ?1",
        )?;
        let results = statement.query_and_then([key.0], |row| {
            let (name, analysis, version) = row.try_into()?;
            let handle =
                AnalysisHandle { analysis, version, fields: self.analysis_fields(analysis)? };
            let values = self.values(&handle, key)?;
            let names = handle.fields.into_iter().map(|(_, field)| field.name);
            Ok(AnalysisResult {
                name,
                version: handle.version,
                values: names.zip(values).collect(),
            })
        })?;
        results.collect()
    }
}
