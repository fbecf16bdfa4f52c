//! Counting the matches with each value of a field.

use rusqlite::Row;

use crate::datum::SqlDatum;
use crate::kept::Prepared;
use crate::query::sql::Compiler;
use crate::{Catalogue, Datum, DatumType, Error, Field, Query, Result};

impl Compiler<'_> {
    /// Rows of a `value` and a `weight`, for a field of which an entry has one value.
    fn values(
        &mut self,
        prepared: Option<&Prepared<'_>>,
        query: &Query,
        field: &Field,
    ) -> Result<(String, DatumType)> {
        let (value, datum_type) = self.value(field)?;
        if let Some(strata) = self.strata(prepared, query, Some(field))? {
            return Ok((strata, datum_type));
        }
        let (weight, rows) = self.weighted_matches(query, Some(field))?;
        Ok((format!("SELECT {value} AS value, {weight} AS weight {rows}"), datum_type))
    }

    /// The same for names, tags, notes or origins, of which an entry has any number.
    fn labels(&mut self, query: &Query, field: &Field) -> Result<String> {
        let mut labels = crate::query::remarks::texts(field);
        if *field == Field::Name {
            labels += &format!(
                " UNION SELECT e.entry, name.value FROM json_each({}) class
                  CROSS JOIN entries e ON e.hash = unhex(class.key) CROSS JOIN json_each(class.value) name",
                self.shipped_names()
            );
        }
        let twin = match query.up_to_equivalence {
            true => format!("iif(e.dual < e.hash, ({}), NULL)", self.matching_dual(query, None)?),
            false => "NULL".to_owned(),
        };
        let mut each = query.clone();
        each.up_to_equivalence = false;
        Ok(format!(
            "WITH labels (entry, text) AS MATERIALIZED ({labels})
             SELECT l.text AS value, 1 AS weight FROM (SELECT e.entry, {twin} AS twin {}) m
             LEFT JOIN labels l ON l.entry = m.entry
             WHERE m.twin IS NULL OR iif(l.text IS NULL,
                m.twin IN (SELECT entry FROM labels), (m.twin, l.text) NOT IN labels)",
            self.matches(&each)?
        ))
    }
}

impl Catalogue {
    /// The number of matches with each value of a field, in ascending order with unknown last.
    ///
    /// Each is the [`count`](Self::count) of the query narrowed to that value, so groups can
    /// overlap: an entry counts under each of its names or tags, and up to equivalence a pair of
    /// duals counts under the value of either.
    pub fn group_by(&self, query: &Query, field: &Field) -> Result<Vec<(Datum, u64)>> {
        let prepared = self.prepare(query, Some(field))?;
        let mut compiler = Compiler::new(self, query)?;
        let (matches, datum_type) = match field {
            Field::Id => {
                return Err(Error::Refused(
                    "no two entries share an ID, so there is nothing to group".to_owned(),
                ));
            }
            _ if field.is_label() => (compiler.labels(query, field)?, DatumType::Text),
            _ if prepared.is_none() && query.needs_table() => match self.team(query)? {
                Some(mut team) => return team.group_by(field, compiler.value(field)?.1),
                None => compiler.values(None, query, field)?,
            },
            _ => compiler.values(prepared.as_ref(), query, field)?,
        };
        let sql =
            format!("SELECT value, sum(weight) FROM ({matches}) GROUP BY 1 ORDER BY 1 NULLS LAST");
        let read = |row: &Row<'_>| Ok((Datum::from_sql(row.get_ref(0)?, datum_type)?, row.get(1)?));
        let mut groups = self.collect_rows(&sql, &compiler.finish()?, read)?;
        groups.retain(|&(_, count)| count > 0);
        Ok(groups)
    }
}
