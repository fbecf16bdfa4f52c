//! Text in a query that matches nothing because it is misspelt, and not because of mathematics.

use semicat_core::{families, names};
use semicat_search::smallsemi::MAX_ORDER;

use super::syntax::{Atom, Expression, Name, Operand, Remark};
use crate::{Catalogue, Datum, Field, Query, Result, Role, closest, quoted};

impl Catalogue {
    /// A clause for each name or tag in the query that means nothing here, and for each text that
    /// is stored only in another spelling.
    pub fn unknown_terms(&self, query: &Query) -> Result<Vec<String>> {
        let mut clauses = Vec::new();
        for atom in query.expression.atoms() {
            let clause = match atom {
                Atom::Name(Name { ids, stored: Some(name), .. }) if ids.is_empty() => {
                    self.unknown_label(Role::Name, name)?
                }
                Atom::Tag(tag) => self.unknown_label(Role::Tag, tag)?,
                Atom::Remark(remark) if !remark.is_part => self.unknown_remark(remark)?,
                Atom::Compare {
                    field: Field::Analysis { analysis, field },
                    right: Operand::Constant(Datum::Text(text)),
                    ..
                } => self.other_spelling(analysis, field, text)?.map(|meant| {
                    let (text, meant) = (quoted(text), quoted(&meant));
                    format!("no value of `{analysis}.{field}` is {text} (did you mean {meant}?)")
                }),
                _ => None,
            };
            clauses.extend(clause.filter(|clause| !clauses.contains(clause)));
        }
        clauses.extend(unnumbered(query)?);
        Ok(clauses)
    }

    fn unknown_remark(&self, remark: &Remark) -> Result<Option<String>> {
        let test = Query::all().and(Expression::Atom(Atom::Remark(remark.clone())));
        let (field, text) = (&remark.field, quoted(&remark.text));
        Ok((!self.has_match(&test)?).then(|| {
            format!("nothing has the {field} {text} (`{field} contains {text}` looks for a part)")
        }))
    }

    fn unknown_label(&self, role: Role, text: &str) -> Result<Option<String>> {
        let noun = role.name();
        let sql = format!("SELECT 1 FROM annotations WHERE role = '{noun}' AND text = ?1 LIMIT 1");
        if !self.collect_rows(&sql, &[text.to_owned().into()], |_| Ok(()))?.is_empty() {
            return Ok(None);
        }
        let mut known: Vec<String> = self.annotations(role)?.into_iter().map(|it| it.0).collect();
        if role == Role::Name {
            known.extend(names::all().map(|named| named.name.to_owned()));
            known.extend(families::ALL.iter().map(|family| family.syntax.to_owned()));
        }
        let advice =
            closest(text, known).map(|meant| format!(" (did you mean {}?)", quoted(&meant)));
        Ok(Some(format!("nothing has the {noun} {}{}", quoted(text), advice.unwrap_or_default())))
    }

    /// If no result is `text`: one that differs in case or spaces, or names the same class.
    fn other_spelling(&self, analysis: &str, field: &str, text: &str) -> Result<Option<String>> {
        const RESULTS: &str = "FROM results WHERE typeof(value) = 'text' AND field = (
            SELECT field FROM analysis_fields f JOIN analyses a USING (analysis)
            WHERE a.name = ?1 AND f.name = ?2)";
        let parameters = [analysis, field, text].map(|text| text.to_owned().into());
        let exact = format!("SELECT 1 {RESULTS} AND value = ?3 LIMIT 1");
        if !self.collect_rows(&exact, &parameters, |_| Ok(()))?.is_empty() {
            return Ok(None);
        }
        let folded = |text: &str| text.to_lowercase().replace(' ', "");
        let (wanted, id) = (folded(text), names::id_of(text));
        let is_alike =
            |value: &String| folded(value) == wanted || id.is_some() && names::id_of(value) == id;
        let all = format!("SELECT DISTINCT value {RESULTS}");
        let values = self.collect_rows(&all, &parameters[..2], |row| Ok(row.get(0)?))?;
        Ok(values.into_iter().find(is_alike))
    }
}

/// A clause, if the query tests the Smallsemi number of semigroups that have one only in GAP.
fn unnumbered(query: &Query) -> Result<Option<String>> {
    /// The last order in the library.
    const IN_GAP: usize = 8;
    if !query.fields().contains(&Field::Smallsemi) {
        return Ok(None);
    }
    let numbered = Query::parse(&format!("order <= {MAX_ORDER} or order > {IN_GAP}"))?;
    Ok((!query.implies(&numbered)).then(|| {
        format!("Smallsemi numbers are computed only up to order {MAX_ORDER}, so bound the order")
    }))
}
