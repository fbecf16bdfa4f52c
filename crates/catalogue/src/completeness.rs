//! Whether finished enumerations cover everything that a query could match.

use std::fmt;

use semicat_core::Kind;
use semicat_query::{Coverage, Region};

use crate::query::sql::{CANDIDATE, Compiler};
use crate::query::syntax::{Atom, Expression};
use crate::{Catalogue, Field, Gap, Plan, Query, Result};

/// Whether an answer is all that there is, and why.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Completeness {
    /// Where a match may be missing.
    pub gaps: Vec<Gap>,
    /// The analyses whose results are missing or stale for some entry that might match.
    pub unanalysed: Vec<String>,
    /// The fields that an analysis or an import left with no value for some entry that might match.
    /// Analysing again would not help.
    pub unset: Vec<Field>,
    /// What the query names that means nothing here, as [`Catalogue::unknown_terms`] gives it.
    pub unknown: Vec<String>,
    /// The finished enumerations that cover what the query could match.
    pub covered_by: Vec<Plan>,
    /// The part of the query that an enumeration can be restricted to, if there is one.
    pub restriction: Option<String>,
    /// A query that mentions no analysis, and matches every entry that might match.
    pub candidates: String,
}

impl Completeness {
    /// Whether the answer holds every match that exists, so that an empty one is a theorem.
    pub fn is_complete(&self) -> bool {
        self.gaps.is_empty() && self.is_decided()
    }

    /// Whether the answer holds every matching semigroup, though maybe not every semigroupoid.
    pub fn is_complete_for_semigroups(&self) -> bool {
        self.gaps.iter().all(|gap| gap.kind != Kind::Semigroup) && self.is_decided()
    }

    /// Whether the query is understood, and is true or false of each entry as it stands.
    fn is_decided(&self) -> bool {
        self.unanalysed.is_empty() && self.unset.is_empty() && self.unknown.is_empty()
    }
}

/// The reason for the verdict, as a sentence.
impl fmt::Display for Completeness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_complete() {
            return match self.covered_by.as_slice() {
                [] => f.write_str("Complete: no structure at all can match."),
                [only] => write!(f, "Complete: all {only} were enumerated."),
                [first, .., last] => write!(
                    f,
                    "Complete: finished enumerations cover every possible match, at orders {} to {}.",
                    first.order, last.order
                ),
            };
        }
        // While semigroups are missing, naming the semigroupoids too would only distract.
        let is_foremost = |gap: &&Gap| gap.kind == self.gaps[0].kind;
        let gaps: Vec<String> = self.gaps.iter().filter(is_foremost).map(Gap::to_string).collect();
        let gaps = (!gaps.is_empty())
            .then(|| format!("{} might match, and were not all enumerated", gaps.join(" and ")));
        let unanalysed = self.unanalysed.iter().map(|name| {
            format!("some entries that might match have no current result of `{name}`")
        });
        let unset = self.unset.iter().map(|field| {
            format!(
                "`{field}` has no value for some entries that might match (add \
                 `and known({field})` to leave those out)"
            )
        });
        let reasons = self.unknown.iter().cloned().chain(gaps).chain(unanalysed).chain(unset);
        let verdict = if self.is_complete_for_semigroups() {
            "Complete for semigroups only"
        } else {
            "Not complete"
        };
        write!(f, "{verdict}: {}.", reasons.collect::<Vec<_>>().join("; "))
    }
}

impl Catalogue {
    /// Whether the catalogue holds every structure that matches. A doubt counts as "no".
    pub fn completeness(&self, query: &Query) -> Result<Completeness> {
        // Compiling it first reports a mistake at its place in the text.
        Compiler::new(self, query)?.condition(&query.expression, CANDIDATE)?;
        let plans = self.finished_plans()?;
        let regions: Vec<Region> = plans.iter().map(region).collect();
        let Coverage { gaps, used, .. } = query.coverage(&regions);
        let mut verdict = Completeness {
            gaps,
            covered_by: used.into_iter().map(|region| plans[region].clone()).collect(),
            restriction: query.restriction(),
            ..Completeness::default()
        };
        verdict.unknown = self.unknown_terms(query)?;

        // The entries that match for some values of the analyses' fields, and pass `test`.
        let any_might_match = |keep: fn(&Atom) -> bool, test: Expression| {
            let mut candidates = query.clone();
            candidates.expression = Expression::all([query.expression.relaxed(keep), test]);
            candidates.up_to_equivalence = false;
            self.has_match(&candidates)
        };
        verdict.candidates = query.expression.relaxed(has_no_analysis).to_string();
        let (mut seen, analyses) = (Vec::new(), self.analyses()?);
        for field in query.fields().iter().chain(&query.arranged_by) {
            let Field::Analysis { analysis, .. } = field else { continue };
            // No plugin can supply a value that was not imported, so it is merely unset.
            let is_imported = analyses.iter().any(|it| it.name == *analysis && it.is_imported());
            let unanalysed = match is_imported {
                true => Expression::constant(false),
                false => Expression::Atom(Atom::Unanalysed(analysis.clone())),
            };
            if !seen.contains(analysis) && any_might_match(has_no_analysis, unanalysed.clone())? {
                verdict.unanalysed.push(analysis.clone());
            }
            seen.push(analysis.clone());

            // Once an entry is analysed, `known` is decided. A comparison may still not be.
            let compares = |atom: &Atom| {
                matches!(atom, Atom::Compare { .. }) && atom.fields().any(|it| it == field)
            };
            let is_decided =
                |atom: &Atom| matches!(atom, Atom::Known { .. }) || has_no_analysis(atom);
            let known = Expression::Atom(Atom::Known { field: field.clone(), place: 0..0 });
            let unset = Expression::all([unanalysed.negated(), known.negated()]);
            let is_needed = is_imported && query.arranged_by.contains(field);
            if (is_needed || query.expression.atoms().into_iter().any(compares))
                && !verdict.unset.contains(field)
                && any_might_match(is_decided, unset)?
            {
                verdict.unset.push(field.clone());
            }
        }
        Ok(verdict)
    }
}

fn has_no_analysis(atom: &Atom) -> bool {
    !atom.fields().any(|field| matches!(field, Field::Analysis { .. }))
}

fn region(plan: &Plan) -> Region {
    let kinds = [Kind::Semigroup, Kind::Semigroupoid].into_iter();
    Region::new(kinds.filter(|&kind| plan.scope.includes(kind)), plan.order, &plan.restriction)
}
