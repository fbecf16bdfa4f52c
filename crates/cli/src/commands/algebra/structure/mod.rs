//! `structure`.

mod classes;
mod parts;

use std::cell::OnceCell;
use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;
use semicat_core::green::Green;
use semicat_core::{Control, Element, Kind, Semigroup, Structure};
use serde_json::{Map, Value};

use self::classes::Ranking;
use super::notation::{Notation, StyleFlags};
use super::sheet::{LimitFlag, Lists, Sheet};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{counted, grouped, plain};
use semicat_engine::Input;

const EXAMPLES: &str = "Examples:
  semicat structure 'T(3)' --values
  semicat structure 'T(4)' --show radical,local-monoids
  semicat structure 'T(3)' --element ab --element '[1,1,2]'
  semicat structure 'T(3)' --subset 'c, ca'";

/// The subsemigroups of anything larger are listed only on request.
const SMALL_ORDER: usize = 6;

/// Print Green's structure, Rees forms, blocks, local monoids, the radical and more
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Print only these parts, however long they take [default: all but powers, each within --budget]
    #[arg(long, value_name = "PART,...", value_delimiter = ',')]
    show: Vec<Part>,
    /// Describe an element, given as a word or a value: its class, powers and inverses
    #[arg(long, short, value_name = "X")]
    element: Vec<String>,
    /// Compute the syntactic preorder of this subset, with its congruence and ordered quotient
    #[arg(long, value_name = "X,...")]
    subset: Vec<String>,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    /// The D-classes with their order, egg-boxes, groups, blocks and Rees forms
    Classes,
    /// The minimal ideal
    MinimalIdeal,
    /// The idempotents
    Idempotents,
    /// The number of blocks
    Blocks,
    /// The monoids eSe, one for each regular D-class
    LocalMonoids,
    /// The group radical
    Radical,
    /// A smallest generating set
    GeneratingSet,
    /// All subsemigroups, up to order 128
    Subsemigroups,
    /// The index, period and omega powers of every element
    Powers,
}

/// A structure with Green's relations, from which each part is drawn.
struct Study<'a> {
    structure: &'a Structure,
    semigroup: &'a Semigroup,
    green: Green,
    ranking: OnceCell<Ranking>,
    control: &'a Control,
    is_budgeted: bool,
}

impl Study<'_> {
    /// False for a semigroupoid's sink.
    fn is_real(&self, x: Element) -> bool {
        self.structure.elements().contains(&x)
    }

    fn real(&self, elements: &[Element]) -> Vec<Element> {
        let mut real: Vec<Element> =
            elements.iter().copied().filter(|&x| self.is_real(x)).collect();
        real.sort_unstable();
        real
    }

    fn sinks(&self) -> usize {
        self.semigroup.order() - self.structure.order()
    }

    fn ranking(&self) -> &Ranking {
        self.ranking.get_or_init(|| Ranking::new(self))
    }

    /// The limits for one part.
    fn allowance(&self) -> Control {
        if self.is_budgeted { self.control.budgeted() } else { self.control.clone() }
    }
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut separator = "";
        context.for_each_input(std::slice::from_ref(&self.source), &self.read, |input| {
            self.describe(&input, std::mem::replace(&mut separator, "\n"), context, out)
        })?;
        Ok(Answer::Yes)
    }

    fn describe(
        &self,
        input: &Input,
        separator: &str,
        context: &Context,
        out: &mut Output,
    ) -> Result<()> {
        let lists = Lists::new(Notation::new(input, self.style), self.limit, out);
        let elements = self.element.iter().map(|text| lists.notation.parse(text));
        let elements = elements.collect::<Result<Vec<_>>>()?;
        let subset = lists.notation.parse_set(&self.subset)?;
        let (structure, semigroup) = (input.structure(), input.structure().semigroup());
        let is_overview = self.show.is_empty() && self.element.is_empty() && self.subset.is_empty();
        let study = Study {
            structure,
            semigroup,
            green: Green::new(semigroup),
            ranking: OnceCell::new(),
            control: &context.control,
            is_budgeted: is_overview,
        };
        let mut sheet = Sheet::new(out, &lists);
        write!(sheet, "{separator}")?;
        study.summary(input, &mut sheet)?;
        for &part in Part::value_variants() {
            let is_usual = match part {
                Part::Powers => false,
                Part::Subsemigroups => structure.order() <= SMALL_ORDER,
                Part::MinimalIdeal | Part::Radical => structure.kind() == Kind::Semigroup,
                _ => true,
            };
            if self.show.contains(&part) || (is_overview && is_usual) {
                study.show(part, &mut sheet)?;
            }
        }
        if !elements.is_empty() {
            study.elements(&elements, &mut sheet)?;
        }
        if !self.subset.is_empty() {
            study.syntactic_preorder(&subset, &mut sheet)?;
        }
        Ok(sheet.finish(context)?)
    }
}

impl Study<'_> {
    fn show(&self, part: Part, sheet: &mut Sheet) -> Result<()> {
        match part {
            Part::Classes => self.classes(sheet),
            Part::MinimalIdeal => self.minimal_ideal(sheet),
            Part::Idempotents => self.idempotents(sheet),
            Part::Blocks => self.blocks(sheet),
            Part::LocalMonoids => self.local_monoids(sheet),
            Part::Radical => self.radical(sheet),
            Part::GeneratingSet => self.generating_set(sheet),
            Part::Subsemigroups => self.subsemigroups(sheet),
            Part::Powers => self.powers(sheet),
        }
    }

    fn summary(&self, input: &Input, sheet: &mut Sheet) -> Result<()> {
        let (green, lists, order) = (&self.green, sheet.lists, self.structure.order());
        let kind = if self.sinks() == 0 { "semigroup" } else { "semigroupoid" };
        writeln!(sheet, "{}: {kind} of order {}", plain(&input.title()), grouped(order))?;
        sheet.field("kind", || kind);
        sheet.field("order", || order);

        let generators = || lists.notation.generators();
        let values =
            || generators().map(|(name, x)| (name.to_owned(), lists.notation.value_json(x)));
        sheet.field("generators", || values().collect::<Map<String, Value>>());
        if input.built.enumeration().is_some() || !lists.notation.prefers_values() {
            let texts =
                generators().map(|(name, x)| format!("{name} = {}", lists.notation.value(x)));
            sheet.line("generators", lists.cut(generators().len(), texts))?;
        }
        let regular = green.d_classes().iter().filter(|class| class.is_regular()).count();
        let counts = [
            ("d_classes", green.d_classes().len(), "D-class", "D-classes"),
            ("regular_d_classes", regular, "regular", "regular"),
            ("r_classes", green.r_count(), "R-class", "R-classes"),
            ("l_classes", green.l_count(), "L-class", "L-classes"),
            ("h_classes", green.h_count(), "H-class", "H-classes"),
            ("idempotents", green.idempotents().len(), "idempotent", "idempotents"),
        ]
        .map(|(key, count, one, several)| {
            sheet.field(key, || count - self.sinks());
            counted((count - self.sinks()) as u64, one, several)
        });
        Ok(sheet.line("Green", counts)?)
    }
}
