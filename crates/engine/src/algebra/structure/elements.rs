//! Single elements: their powers, inverses and local monoids.

use semicat_core::elements::{OmegaPowers, inverses, weak_inverses};
use semicat_core::subsemigroups::local_monoid;
use serde::{Serialize, Serializer};

use super::Study;
use crate::algebra::values::from_one;
use crate::algebra::{Class, List, Shown};
use crate::{Element, Result};

/// The cyclic subsemigroup of an element x.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.elements = vec![\"a\".into()];"
    "let report = engine.structure(&engine.input(\"Monogenic(2,3)\")?, &options)?;"
    "assert_eq!(report.elements[0].powers.cycle.as_ref().unwrap().period, 3);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cycle {
    /// The least power that recurs.
    pub index: usize,
    /// The number of steps after which it does.
    pub period: usize,
    /// x^(ω-1).
    pub omega_minus_one: Shown,
    /// x^ω.
    pub omega: Shown,
    /// x^(ω+1).
    pub omega_plus_one: Shown,
}

/// An element and its powers.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.parts = vec![Part::Powers];"
    "assert_eq!(engine.structure(&engine.input(\"B2\")?, &options)?.powers.unwrap().length, 5);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Powers {
    /// The element.
    pub element: Shown,
    /// Absent for an arrow that is not a loop.
    #[serde(flatten, serialize_with = "cycle_or_nulls")]
    pub cycle: Option<Cycle>,
}

fn cycle_or_nulls<S: Serializer>(cycle: &Option<Cycle>, serializer: S) -> Result<S::Ok, S::Error> {
    let keys = ["index", "period", "omega_minus_one", "omega", "omega_plus_one"];
    match cycle {
        Some(cycle) => cycle.serialize(serializer),
        None => serializer.collect_map(keys.map(|key| (key, ()))),
    }
}

/// All about one element x.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.elements = vec![\"[1,1,2]\".into()];"
    "assert_eq!(engine.structure(&engine.input(\"T(3)\")?, &options)?.elements[0].d_class, 2);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ElementReport {
    /// It and its powers.
    #[serde(flatten)]
    pub powers: Powers,
    /// Its least word.
    pub word: String,
    /// Its value.
    pub value: Shown,
    /// The number of its D-class.
    pub d_class: usize,
    /// Its row in the egg-box.
    #[serde(serialize_with = "from_one")]
    pub row: u32,
    /// Its column in the egg-box.
    #[serde(serialize_with = "from_one")]
    pub column: u32,
    /// The number of its inverses.
    pub inverse_count: usize,
    /// The t with txt = t and xtx = x.
    pub inverses: List<Shown>,
    /// The number of its weak inverses.
    pub weak_inverse_count: usize,
    /// The t with txt = t.
    pub weak_inverses: List<Shown>,
    /// xSx, if x is idempotent.
    pub local_monoid: Option<Class>,
}

impl Study<'_> {
    fn powers(&self, known: &mut OmegaPowers, x: Element) -> Result<Powers> {
        self.control.check()?;
        let ((index, period), omega) = (known.index_and_period(x), known.omega(x));
        let cycle = self.is_real(omega).then(|| Cycle {
            index,
            period,
            omega_minus_one: self.show(known.omega_minus_one(x)),
            omega: self.show(omega),
            omega_plus_one: self.show(self.semigroup.product(x, omega)),
        });
        Ok(Powers { element: self.show(x), cycle })
    }

    pub(super) fn all_powers(&self) -> Result<List<Powers>> {
        let mut known = OmegaPowers::new(self.semigroup);
        self.lists.try_list(self.structure.elements().map(|x| self.powers(&mut known, x)))
    }

    pub(super) fn elements(&self, elements: &[Element]) -> Result<Vec<ElementReport>> {
        if elements.is_empty() {
            return Ok(Vec::new());
        }
        let Study { structure, semigroup, green, control, .. } = *self;
        let (mut known, (_, numbers)) = (OmegaPowers::new(semigroup), self.ranking()?);
        let class =
            |e| Class::of(&local_monoid(structure, e, control)?.structure, &control.budgeted());
        let report = |&x: &Element| {
            let inverses = self.real(&inverses(semigroup, x));
            let weak_inverses = self.real(&weak_inverses(semigroup, x));
            Ok(ElementReport {
                powers: self.powers(&mut known, x)?,
                word: self.lists.notation.word(x),
                value: self.lists.notation.value(x),
                d_class: numbers[green.d_class(x) as usize],
                row: green.row(x),
                column: green.column(x),
                inverse_count: inverses.length,
                inverses,
                weak_inverse_count: weak_inverses.length,
                weak_inverses,
                local_monoid: green.is_idempotent(x).then(|| class(x)).transpose()?,
            })
        };
        elements.iter().map(report).collect()
    }
}
