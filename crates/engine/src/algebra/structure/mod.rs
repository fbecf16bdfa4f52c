//! Green's structure, and what else lies inside one semigroup or semigroupoid.

mod classes;
mod elements;
mod parts;

use std::io;

pub use classes::{DClass, LocalMonoid, MinimalIdeal, Sandwich};
pub use elements::{Cycle, ElementReport, Powers};
pub use parts::{GeneratingSet, Subsemigroups, SyntacticPreorder};
use semicat_core::Semigroup;
use semicat_core::green::Green;
use serde::Serialize;

use super::values::{Lists, kind, object};
use super::{Attempt, GreenCounts, Limit, List, Notation, Shown, Style, Subset};
use crate::{Control, Element, Engine, Error, Input, Kind, Result, Structure};

/// The subsemigroups of anything larger are listed only on request.
const SMALL_ORDER: usize = 6;

/// A part of a [`StructureReport`], named after its field.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.parts = vec![Part::Blocks];"
    "assert_eq!(engine.structure(&engine.input(\"B2\")?, &options)?.blocks, Some(3));"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields describe them")]
pub enum Part {
    Classes,
    MinimalIdeal,
    Idempotents,
    Blocks,
    LocalMonoids,
    Radical,
    GeneratingSet,
    Subsemigroups,
    Powers,
}

/// What to find out. With no part, element or subset, it is the usual parts, each within the budget.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.elements = vec![\"a\".into()];"
    "assert_eq!(engine.structure(&engine.input(\"C(3)\")?, &options)?.elements[0].inverse_count, 1);"
)]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StructureOptions {
    /// Parts to compute, however long they take.
    pub parts: Vec<Part>,
    /// Elements to describe, as words or values.
    pub elements: Vec<String>,
    /// Lists of the elements whose syntactic preorder is wanted.
    pub subset: Vec<String>,
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists.
    pub limit: Limit,
}

/// The inside of one structure. What was not asked for is absent.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!((report.order, report.green.d_classes), (27, 3));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StructureReport {
    /// Whether every product is defined.
    #[serde(serialize_with = "kind")]
    pub kind: Kind,
    /// The number of elements.
    pub order: usize,
    /// Each letter, and its value.
    #[serde(serialize_with = "object")]
    pub generators: Vec<(String, Shown)>,
    /// The numbers of Green's classes.
    #[serde(flatten)]
    pub green: GreenCounts,
    /// The D-classes, from the top down.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub classes: Option<List<DClass>>,
    /// The minimal ideal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimal_ideal: Option<MinimalIdeal>,
    /// The idempotents.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub idempotent_elements: Option<List<Shown>>,
    /// The number of blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocks: Option<usize>,
    /// A local monoid for each regular D-class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub local_monoids: Option<List<LocalMonoid>>,
    /// The group radical.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radical: Option<Attempt<Subset>>,
    /// A smallest generating set.
    #[serde(flatten)]
    pub generating_set: Option<GeneratingSet>,
    /// All subsemigroups.
    #[serde(flatten)]
    pub subsemigroups: Option<Subsemigroups>,
    /// The powers of every element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub powers: Option<List<Powers>>,
    /// The elements that were asked about.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub elements: Vec<ElementReport>,
    /// The syntactic preorder of the subset.
    #[serde(flatten)]
    pub preorder: Option<SyntacticPreorder>,
    /// Whether a list passed the limit.
    #[serde(skip)]
    pub is_cut: bool,
}

impl Engine {
    /// Green's structure, Rees forms, blocks, local monoids, the radical and more.
    pub fn structure(&self, input: &Input, options: &StructureOptions) -> Result<StructureReport> {
        self.structure_in_steps(input, options, |_, _| Ok(()))
    }

    /// As [`structure`](Self::structure). `watch` sees the report once it has its totals, and again
    /// with each part as that is added, since the next may take a while.
    pub fn structure_in_steps(
        &self,
        input: &Input,
        options: &StructureOptions,
        mut watch: impl FnMut(&StructureReport, Option<Part>) -> io::Result<()>,
    ) -> Result<StructureReport> {
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let elements = options.elements.iter().map(|text| lists.notation.parse(text));
        let elements = elements.collect::<Result<Vec<_>>>()?;
        let subset = lists.notation.parse_set(&options.subset)?;
        let (structure, semigroup) = (input.structure(), input.structure().semigroup());
        let control = &self.control;
        let mut report = StructureReport {
            kind: structure.kind(),
            order: structure.order(),
            generators: lists.notation.letters(),
            green: GreenCounts::of(structure, control)?,
            classes: None,
            minimal_ideal: None,
            idempotent_elements: None,
            blocks: None,
            local_monoids: None,
            radical: None,
            generating_set: None,
            subsemigroups: None,
            powers: None,
            elements: Vec::new(),
            preorder: None,
            is_cut: false,
        };
        watch(&report, None)?;
        let study = Study { structure, semigroup, green: semigroup.green(), lists, control };
        let is_overview =
            options.parts.is_empty() && elements.is_empty() && options.subset.is_empty();
        let is_semigroup = structure.kind() == Kind::Semigroup;
        for (part, is_usual) in [
            (Part::Classes, true),
            (Part::MinimalIdeal, is_semigroup),
            (Part::Idempotents, true),
            (Part::Blocks, true),
            (Part::LocalMonoids, true),
            (Part::Radical, is_semigroup),
            (Part::GeneratingSet, true),
            (Part::Subsemigroups, structure.order() <= SMALL_ORDER),
            (Part::Powers, false),
        ] {
            if options.parts.contains(&part) || (is_overview && is_usual) {
                let allowance = if is_overview { control.budgeted() } else { control.clone() };
                study.add(part, &mut report, &allowance)?;
                // The caller's own deadline is an error, not a part that is unknown.
                control.check()?;
                watch(&report, Some(part))?;
            }
        }
        report.elements = study.elements(&elements)?;
        if !options.subset.is_empty() {
            report.preorder = Some(study.syntactic_preorder(&subset)?);
        }
        report.is_cut = study.lists.some_are_cut.get();
        Ok(report)
    }
}

struct Study<'a> {
    structure: &'a Structure,
    semigroup: &'a Semigroup,
    green: &'a Green,
    lists: Lists<'a>,
    control: &'a Control,
}

impl Study<'_> {
    fn add(&self, part: Part, report: &mut StructureReport, allowance: &Control) -> Result<()> {
        match part {
            Part::Classes => report.classes = Some(self.classes(allowance)?),
            Part::MinimalIdeal => report.minimal_ideal = Some(self.minimal_ideal(allowance)?),
            Part::Idempotents => {
                report.idempotent_elements = Some(self.real(self.green.idempotents()))
            }
            Part::Blocks => report.blocks = Some(self.blocks()?),
            Part::LocalMonoids => report.local_monoids = Some(self.local_monoids(allowance)?),
            Part::Radical => report.radical = Some(self.radical(allowance)?),
            Part::GeneratingSet => report.generating_set = Some(self.generating_set()?),
            Part::Subsemigroups => report.subsemigroups = Some(self.subsemigroups()?),
            Part::Powers => report.powers = Some(self.all_powers()?),
        }
        Ok(())
    }

    /// False for a semigroupoid's sink.
    fn is_real(&self, x: Element) -> bool {
        self.structure.elements().contains(&x)
    }

    /// Those that are not the sink, in increasing order.
    fn real(&self, elements: &[Element]) -> List<Shown> {
        let mut real: Vec<Element> =
            elements.iter().copied().filter(|&x| self.is_real(x)).collect();
        real.sort_unstable();
        self.lists.elements(&real)
    }

    fn show(&self, x: Element) -> Shown {
        self.lists.notation.show(x)
    }

    fn need_semigroup(&self, what: &str) -> Result<()> {
        match self.structure.kind() {
            Kind::Semigroup => Ok(()),
            Kind::Semigroupoid => Err(Error::refused(format!(
                "{what} is computed for semigroups, and this is a semigroupoid"
            ))),
        }
    }
}
