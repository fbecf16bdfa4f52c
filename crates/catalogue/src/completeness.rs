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
        self.gaps.is_empty() && self.unanalysed.is_empty()
    }

    /// Whether the answer holds every matching semigroup, though maybe not every semigroupoid.
    pub fn is_complete_for_semigroups(&self) -> bool {
        self.gaps.iter().all(|gap| gap.kind != Kind::Semigroup) && self.unanalysed.is_empty()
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
        let verdict = if self.is_complete_for_semigroups() {
            "Complete for semigroups only"
        } else {
            "Not complete"
        };
        write!(
            f,
            "{verdict}: {}.",
            gaps.into_iter().chain(unanalysed).collect::<Vec<_>>().join("; ")
        )
    }
}

impl Catalogue {
    /// Whether the catalogue holds every structure that matches. A doubt counts as "no".
    pub fn completeness(&self, query: &Query) -> Result<Completeness> {
        // Compiling it first reports a mistake at its place in the text.
        Compiler::new(self, &query.text)?.condition(&query.expression, CANDIDATE)?;
        let plans = self.finished_plans()?;
        let regions: Vec<Region> = plans.iter().map(region).collect();
        let Coverage { gaps, used, .. } = query.coverage(&regions);
        let mut verdict = Completeness {
            gaps,
            covered_by: used.into_iter().map(|region| plans[region].clone()).collect(),
            restriction: query.restriction(),
            ..Completeness::default()
        };
        let has_no_analysis = |atom: &Atom| atom.fields().all(Field::is_in_profile);
        let candidates = Query::all().and(query.expression.relaxed(has_no_analysis));
        verdict.candidates = candidates.to_string();
        for field in query.fields() {
            let Field::Analysis { analysis, .. } = field.clone() else { continue };
            let unknown = Expression::Atom(Atom::Known { field, place: 0..0 }).negated();
            let in_doubt =
                Expression::Or(vec![Expression::Atom(Atom::Unanalysed(analysis.clone())), unknown]);
            if !verdict.unanalysed.contains(&analysis)
                && self.has_match(&candidates.clone().and(in_doubt))?
            {
                verdict.unanalysed.push(analysis);
            }
        }
        Ok(verdict)
    }
}

fn region(plan: &Plan) -> Region {
    let kinds = [Kind::Semigroup, Kind::Semigroupoid].into_iter();
    Region::new(kinds.filter(|&kind| plan.scope.includes(kind)), plan.order, &plan.restriction)
}
