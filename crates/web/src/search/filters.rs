//! The form that writes a query, and that is filled in from one.

use std::collections::BTreeMap;

use semicat_core::fields::Property;
use semicat_core::invariants::ValueType;
use semicat_engine::{Query, Requirement};

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};

/// A conjunction, sorted into the parts that the form has controls for and the rest.
#[derive(Debug, Default, PartialEq)]
pub struct Filters {
    /// The least and the greatest value.
    pub bounds: BTreeMap<Property, [Option<u64>; 2]>,
    pub flags: BTreeMap<Property, bool>,
    pub rest: String,
}

impl Filters {
    pub fn from_form(form: &Parameters) -> Result<Filters> {
        let mut filters =
            Filters { rest: form.text("rest").trim().to_owned(), ..Filters::default() };
        for invariant in Property::all() {
            match (invariant.value_type(), form.get(invariant.name())) {
                (ValueType::Number, _) => {
                    let bounds = [
                        form.parsed(&format!("{invariant}.min"))?,
                        form.parsed(&format!("{invariant}.max"))?,
                    ];
                    filters.bounds.extend((bounds != [None, None]).then_some((invariant, bounds)));
                }
                (ValueType::Bool, Some(answer @ ("yes" | "no"))) => {
                    filters.flags.extend([(invariant, answer == "yes")])
                }
                (ValueType::Bool, Some(_)) => {
                    return Err(Refusal::bad(format!("`{invariant}` must be yes or no")));
                }
                _ => {}
            }
        }
        Ok(filters)
    }

    pub fn from_query(query: &Query) -> Filters {
        let (mut filters, mut rest) = (Filters::default(), Query::all());
        for (part, requirement) in query.conjuncts().iter().zip(query.requirements()) {
            let (flag, bounds) = match requirement {
                Some(Requirement::Is(it, truth)) => (Some((Property::Stored(it), truth)), None),
                Some(Requirement::FurtherIs(it, truth)) => {
                    (Some((Property::Further(it), truth)), None)
                }
                Some(Requirement::In(it, range)) => (None, Some((Property::Stored(it), range))),
                Some(Requirement::FurtherIn(it, range)) => {
                    (None, Some((Property::Further(it), range)))
                }
                _ => (None, None),
            };
            match (flag, bounds) {
                (Some((invariant, truth)), _) if !filters.flags.contains_key(&invariant) => {
                    filters.flags.insert(invariant, truth);
                }
                // `x >= 0` has no bound to show, yet says that x is known.
                (_, Some((invariant, range))) if range != (0..=u64::MAX) => {
                    let [least, most] = filters.bounds.entry(invariant).or_default();
                    *least = (*least).max(Some(*range.start()).filter(|&start| start > 0));
                    *most = most
                        .iter()
                        .copied()
                        .chain(Some(*range.end()).filter(|&end| end < u64::MAX))
                        .min();
                }
                _ => rest = rest.and_also(part),
            }
        }
        if !rest.conjuncts().is_empty() {
            filters.rest = rest.to_string();
        }
        filters
    }

    pub fn to_query(&self) -> String {
        let bounded = |(name, bounds): (&Property, &[Option<u64>; 2])| match *bounds {
            [Some(least), Some(most)] if least == most => format!("{name} = {least}"),
            [Some(least), Some(most)] if least < most => format!("{name} in {least}..{most}"),
            [Some(least), Some(most)] => format!("{name} >= {least} and {name} <= {most}"),
            [_, Some(most)] => format!("{name} <= {most}"),
            [least, None] => format!("{name} >= {}", least.unwrap_or(0)),
        };
        let flagged = |(name, &truth): (&Property, &bool)| {
            format!("{}{name}", if truth { "" } else { "not " })
        };
        let tests: Vec<String> =
            self.bounds.iter().map(bounded).chain(self.flags.iter().map(flagged)).collect();
        both(&tests.join(" and "), &self.rest)
    }
}

/// The conjunction of two queries, either of which may be blank.
pub fn both(first: &str, second: &str) -> String {
    let parts: Vec<&str> =
        [first, second].map(str::trim).into_iter().filter(|part| !part.is_empty()).collect();
    let needs_brackets = |part: &str| {
        let lower = part.to_lowercase();
        let mut words = lower.split(|c: char| !c.is_alphanumeric() && c != '_');
        parts.len() > 1 && (words.any(|word| word == "or") || part.contains('|'))
    };
    let bracketed =
        |&part: &&str| if needs_brackets(part) { format!("({part})") } else { part.to_owned() };
    parts.iter().map(bracketed).collect::<Vec<_>>().join(" and ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_passes_through_the_form_with_its_meaning() {
        for (typed, written) in [
            ("", ""),
            ("not band and order < 6 and order > 1", "order in 2..5 and not band"),
            ("band and not band", "band and not band"),
            ("order > 5 and order < 3", "order >= 6 and order <= 2"),
            ("rank >= 0", "rank >= 0"),
            ("units > 1 and band and units < 4", "units in 2..3 and band"),
            ("band or group and order = 2", "band or (group and order = 2)"),
            ("band and monoid or group and simple", "(band and monoid) or (group and simple)"),
            ("(band or group) and order = 2", "order = 2 and (band or group)"),
            ("tag = \"a) and band\" and group", "group and tag = \"a) and band\""),
        ] {
            assert_eq!(Filters::from_query(&Query::parse(typed).unwrap()).to_query(), written);
        }
    }

    #[test]
    fn other_conditions_bind_as_one() {
        let form =
            Parameters::parse(b"order.max=4&order.min=&band=no&group=&rest=monoid+OR+simple");
        assert_eq!(
            Filters::from_form(&form).unwrap().to_query(),
            "order <= 4 and not band and (monoid OR simple)"
        );
    }
}
