//! Whether one semigroup divides another, or lies in its variety.

use std::time::Duration;

use semicat_core::division::{self, Division, Membership, Obstruction};
use semicat_core::subsemigroups::Subsemigroup;
use serde::Serialize;

use super::values::{Lists, object};
use super::{Attempt, Derived, Identity, Limit, List, Notation, Shown, Style};
use crate::wording::{counted, grouped};
use crate::{Control, Engine, Error, Input, Kind, Result, json};

/// How long to search, and how to show a witness.
#[doc = example!(
    "let mut options = DivisionOptions::default();"
    "options.time = std::time::Duration::ZERO;"
    "let (a, b) = (engine.input(\"Q8\")?, engine.input(\"T(5)\")?);"
    "assert_eq!(engine.divides(&a, &b, &options)?.divides, None);"
)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DivisionOptions {
    /// After this the question is left undecided. The default is 30 seconds.
    pub time: Duration,
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists of elements.
    pub limit: Limit,
}

impl Default for DivisionOptions {
    fn default() -> DivisionOptions {
        DivisionOptions {
            time: Duration::from_secs(30),
            style: Style::Usual,
            limit: Limit::default(),
        }
    }
}

/// Whether A is a quotient of a subsemigroup of B.
#[doc = example!(
    "let (a, b) = (engine.input(\"C(2)\")?, engine.input(\"S3\")?);"
    "assert_eq!(engine.divides(&a, &b, &Default::default())?.divides, Some(true));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Divisibility {
    /// The answer, unless the limits were reached first.
    pub divides: Option<bool>,
    /// Why not, or why that was not decided.
    pub reason: Option<String>,
    /// If so, the subsemigroup of B and its map onto A, which were checked.
    #[serde(flatten)]
    pub witness: Option<DivisionWitness>,
}

/// A subsemigroup of B, and a homomorphism from it onto A.
#[doc = example!(
    "let (a, b) = (engine.input(\"C(2)\")?, engine.input(\"S3\")?);"
    "let witness = engine.divides(&a, &b, &Default::default())?.witness.unwrap();"
    "assert_eq!(witness.map.length, witness.subsemigroup.class.order);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DivisionWitness {
    /// The subsemigroup.
    #[serde(flatten)]
    pub subsemigroup: Derived,
    /// Its generators, each with its image.
    pub generators: Vec<[Shown; 2]>,
    /// All its elements, each with its image.
    pub map: List<[Shown; 2]>,
}

/// Whether A satisfies every identity of B.
#[doc = example!(
    "let (a, b) = (engine.input(\"B2^1\")?, engine.input(\"B2\")?);"
    "let answer = engine.in_variety(&a, &b, &Default::default())?;"
    "assert!(answer.in_variety == Some(false) && answer.identity.is_some());"
)]
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct VarietyMembership {
    /// The answer, unless the limits were reached first.
    pub in_variety: Option<bool>,
    /// If not, an identity that holds in B and fails in A.
    #[serde(serialize_with = "json::optional_text")]
    pub identity: Option<Identity>,
    /// The value in A of each of its variables.
    #[serde(serialize_with = "object", skip_serializing_if = "Vec::is_empty")]
    pub assignment: Vec<(String, Shown)>,
    /// The values that its two sides then have.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sides: Option<[Shown; 2]>,
    /// If so, the exponent of a direct power of B that A divides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power: Option<usize>,
    /// Elements of that power, each with its image, that generate a homomorphism onto A.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub generators: Vec<(Vec<Shown>, Shown)>,
    /// Why it was not decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Engine {
    /// Whether `a` is a quotient of a subsemigroup of `b`.
    pub fn divides(&self, a: &Input, b: &Input, options: &DivisionOptions) -> Result<Divisibility> {
        let control = self.control_for([a, b], options)?;
        let in_a = Notation::new(a, options.style);
        let in_b = Lists::new(Notation::new(b, options.style), options.limit);
        let without =
            |divides, reason| Divisibility { divides, reason: Some(reason), witness: None };
        Ok(match Attempt::of(division::divides(a.structure(), b.structure(), &control))? {
            Attempt::Unknown(limit) => without(None, limit.to_string()),
            Attempt::Done(Division::Impossible(why)) => {
                without(Some(false), explain(why, a, b, &in_a))
            }
            Attempt::Done(Division::Found { generators, map }) => {
                let elements = map.iter().map(|&(x, _)| x).collect();
                let part = Subsemigroup::on(b.structure(), elements, &self.control)?;
                let pair = |(x, image)| [in_b.notation.show(x), in_a.show(image)];
                let witness = DivisionWitness {
                    subsemigroup: Derived::part(b, &in_b.notation, &part, &self.control)?,
                    generators: generators.into_iter().map(pair).collect(),
                    map: in_b.list(map.into_iter().map(pair)),
                };
                Divisibility { divides: Some(true), reason: None, witness: Some(witness) }
            }
        })
    }

    /// Whether `a` satisfies every identity of `b`, as semigroups.
    pub fn in_variety(
        &self,
        a: &Input,
        b: &Input,
        options: &DivisionOptions,
    ) -> Result<VarietyMembership> {
        let control = self.control_for([a, b], options)?;
        let [in_a, in_b] = [a, b].map(|input| Notation::new(input, options.style));
        let mut answer = VarietyMembership::default();
        match Attempt::of(division::in_variety(a.structure(), b.structure(), &control))? {
            Attempt::Unknown(limit) => answer.reason = Some(limit.to_string()),
            Attempt::Done(Membership::Inside(generators)) => {
                answer.in_variety = Some(true);
                answer.power = generators.first().map(|(tuple, _)| tuple.len());
                answer.generators = (generators.into_iter())
                    .map(|(tuple, image)| {
                        (tuple.iter().map(|&x| in_b.show(x)).collect(), in_a.show(image))
                    })
                    .collect();
            }
            Attempt::Done(Membership::Outside { identity, assignment, sides }) => {
                let values = assignment.into_iter().map(|x| in_a.show(x));
                answer.in_variety = Some(false);
                answer.assignment = identity.variables().iter().cloned().zip(values).collect();
                answer.sides = Some(sides.map(|x| in_a.show(x)));
                answer.identity = Some(*identity);
            }
        }
        Ok(answer)
    }

    /// Refuses a proper semigroupoid, and starts the clock.
    fn control_for(&self, inputs: [&Input; 2], options: &DivisionOptions) -> Result<Control> {
        match inputs.into_iter().find(|input| input.structure().kind() != Kind::Semigroup) {
            Some(input) => Err(Error::refused(format!(
                "{} has undefined products, and division and varieties are for semigroups",
                input.title()
            ))),
            None => Ok(self.control.clone().with_time_limit(options.time)),
        }
    }
}

fn explain(obstruction: Obstruction, a: &Input, b: &Input, in_a: &Notation) -> String {
    let [small, large] = [a, b].map(|input| input.structure().semigroup());
    match obstruction {
        Obstruction::Order => {
            format!(
                "it has {} elements, against {}",
                grouped(small.order()),
                grouped(large.order())
            )
        }
        Obstruction::NotIsomorphic => "they have the same order, and are not isomorphic".to_owned(),
        Obstruction::Commutativity => "it is not commutative, and the other is".to_owned(),
        Obstruction::Idempotents => {
            let [more, fewer] = [small, large].map(|it| grouped(it.green().idempotents().len()));
            format!("it has {more} idempotents, against {fewer}")
        }
        Obstruction::RegularClass(x) => {
            let class = small.green().shape(x);
            format!(
                "the D-class of {} has {}, {}, {} and groups of order {}, and the other has none \
                 with room for that",
                in_a.show(x),
                counted(class.rows.into(), "row", "rows"),
                counted(class.columns.into(), "column", "columns"),
                counted(class.idempotents.into(), "idempotent", "idempotents"),
                grouped(class.h_order),
            )
        }
        Obstruction::Powers { element, index, period } => format!(
            "{} has index {index} and period {period}, and no element of the other could map to it",
            in_a.show(element)
        ),
        _ => "a complete search found no subsemigroup that maps onto it".to_owned(),
    }
}
