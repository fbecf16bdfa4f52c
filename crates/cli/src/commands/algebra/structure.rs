//! `structure`.

use std::io::{self, Write};

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use semicat_engine::Input;
use semicat_engine::algebra::{
    Attempt, Cycle, DClass, Notation, Part, StructureOptions, StructureReport,
};

use super::lists::{self, LimitFlag, StyleFlags, brief, each, elements, heading, in_full, set};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::egg_box::write_egg_box;
use crate::render::{Align, Columns, counted, grouped, number, plain, write_list};

const EXAMPLES: &str = "Examples:
  semicat structure 'T(3)' --values
  semicat structure 'T(4)' --show radical,local-monoids
  semicat structure 'T(3)' --element ab --element '[1,1,2]'
  semicat structure 'T(3)' --subset 'c, ca'";

#[rustfmt::skip]
const PARTS: [(Part, &str, &str); 9] = [
    (Part::Classes, "classes", "The D-classes with their order, egg-boxes, groups, blocks and Rees forms"),
    (Part::MinimalIdeal, "minimal-ideal", "The minimal ideal"),
    (Part::Idempotents, "idempotents", "The idempotents"),
    (Part::Blocks, "blocks", "The number of blocks"),
    (Part::LocalMonoids, "local-monoids", "The monoids eSe, one for each regular D-class"),
    (Part::Radical, "radical", "The group radical"),
    (Part::GeneratingSet, "generating-set", "A smallest generating set"),
    (Part::Subsemigroups, "subsemigroups", "All subsemigroups, up to order 128"),
    (Part::Powers, "powers", "The index, period and omega powers of every element"),
];

const POWERS: [&str; 3] = ["x^(ω-1)", "x^ω", "x^(ω+1)"];

/// Print Green's structure, Rees forms, blocks, local monoids, the radical and more
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Print only these parts, however long they take [default: all but powers, each within --budget]
    #[arg(long, value_name = "PART,...", value_delimiter = ',', value_parser = parts())]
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

fn parts() -> impl TypedValueParser<Value = Part> {
    let part = |name: String| PARTS.iter().find(|it| it.1 == name).map(|it| it.0).ok_or("no part");
    PossibleValuesParser::new(PARTS.map(|(_, name, help)| PossibleValue::new(name).help(help)))
        .try_map(part)
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut options = StructureOptions::default();
        (options.parts, options.elements, options.subset) = (self.show, self.element, self.subset);
        (options.style, options.limit) = (self.style.style(), self.limit.limit(out));
        for (place, input) in context.inputs(self.read.source(&self.source))?.enumerate() {
            let input = input?;
            if out.is_json() {
                let report = context.structure(&input, &options)?;
                report.is_cut.then(|| self.limit.note_nulls(context));
                out.json(report)?;
                continue;
            }
            let text = Text {
                input: &input,
                notation: Notation::new(&input, options.style),
                limit: self.limit,
            };
            write!(out, "{}", if place > 0 { "\n" } else { "" })?;
            let report = context.structure_in_steps(&input, &options, |report, part| {
                match part {
                    None => text.totals(report, out)?,
                    Some(part) => text.part(report, part, out)?,
                }
                out.flush()
            })?;
            write_elements_and_preorder(&report, out)?;
        }
        Ok(Answer::Yes)
    }
}

struct Text<'a> {
    input: &'a Input,
    notation: Notation<'a>,
    limit: LimitFlag,
}

impl Text<'_> {
    fn totals(&self, report: &StructureReport, out: &mut Output) -> io::Result<()> {
        let (title, green) = (plain(&self.input.title()), report.green);
        writeln!(out, "{title}: {} of order {}", report.kind.name(), grouped(report.order))?;
        if self.input.built.enumeration().is_some() || !self.notation.prefers_values() {
            let generators = report.generators.iter().map(|(name, x)| format!("{name} = {x}"));
            write_list(out, "generators", self.limit.cut(generators))?;
        }
        let counts = [
            counted(green.d_classes, "D-class", "D-classes"),
            counted(green.regular_d_classes, "regular", "regular"),
            counted(green.r_classes, "R-class", "R-classes"),
            counted(green.l_classes, "L-class", "L-classes"),
            counted(green.h_classes, "H-class", "H-classes"),
            counted(green.idempotents, "idempotent", "idempotents"),
        ];
        write_list(out, "Green", counts)
    }

    fn part(&self, report: &StructureReport, part: Part, out: &mut Output) -> io::Result<()> {
        match (part, report) {
            (Part::Classes, StructureReport { classes: Some(classes), .. }) => {
                heading(out, "D-classes, from the top (* marks an idempotent)")?;
                classes.items.iter().try_for_each(|class| self.class(class, out))?;
                lists::write_rest(out, classes)
            }
            (Part::MinimalIdeal, StructureReport { minimal_ideal: Some(it), .. }) => {
                let (order, group) = (grouped(it.order), brief(it.group));
                let shape = format!("{} × {}", it.rows, it.columns);
                heading(out, format!("Minimal ideal: order {order}, {shape}, group {group}"))?;
                write_list(out, "elements", elements(&it.elements))
            }
            (Part::Idempotents, StructureReport { idempotent_elements: Some(list), .. }) => {
                heading(out, format!("Idempotents: {}", grouped(list.length)))?;
                write_list(out, "elements", elements(list))
            }
            (Part::Blocks, StructureReport { blocks: Some(count), .. }) => {
                heading(out, format!("Blocks: {}", grouped(count)))
            }
            (Part::LocalMonoids, StructureReport { local_monoids: Some(list), .. }) => {
                heading(out, "Local monoids eSe, one for each regular D-class")?;
                for it in &list.items {
                    let class = it
                        .class
                        .map_or("not computed within the limits (--budget)".into(), in_full);
                    write_list(
                        out,
                        &format!("D{}", it.d_class),
                        [format!("e = {}: {class}", it.idempotent)],
                    )?;
                }
                write_list(out, "", lists::more(list.length - list.items.len()))
            }
            (Part::Radical, StructureReport { radical: Some(radical), .. }) => {
                heading(out, "Group radical")?;
                match radical {
                    Attempt::Unknown(error) => write_list(out, "", lists::not_computed(error)),
                    Attempt::Done(radical) => {
                        write_list(out, "semigroup", [in_full(radical.class)])?;
                        write_list(out, "elements", elements(&radical.elements))
                    }
                }
            }
            (Part::GeneratingSet, StructureReport { generating_set: Some(found), .. }) => {
                heading(out, "A smallest generating set, as a semigroup")?;
                match &found.elements {
                    Some(set) => write_list(out, &format!("rank {}", set.length), elements(set)),
                    None => {
                        write_list(out, "", lists::not_computed(&semicat_core::Error::OutOfTime))
                    }
                }
            }
            (Part::Subsemigroups, StructureReport { subsemigroups: Some(all), .. }) => {
                heading(out, format!("Subsemigroups: {}, the whole included", grouped(all.count)))?;
                let mut by_order = all.by_order.iter();
                by_order.try_for_each(|(n, sets)| {
                    write_list(out, &format!("order {n}"), each(sets, set))
                })
            }
            (Part::Powers, StructureReport { powers: Some(list), .. }) => {
                heading(out, "Powers")?;
                let first =
                    [("  x", Align::Left), ("index", Align::Right), ("period", Align::Right)];
                let mut columns =
                    Columns::new(first.into_iter().chain(POWERS.map(|it| (it, Align::Left))));
                for powers in &list.items {
                    let cells = powers.cycle.iter().flat_map(cycle_cells);
                    columns.row(out, [format!("  {}", powers.element)].into_iter().chain(cells))?;
                }
                columns.finish(out)?;
                lists::write_rest(out, list)
            }
            _ => Ok(()),
        }
    }

    fn class(&self, class: &DClass, out: &mut Output) -> io::Result<()> {
        let (&DClass { rows, columns, .. }, group) = (class, brief(class.group));
        let mut facts =
            vec![counted(class.order as u64, "element", "elements"), format!("{rows} × {columns}")];
        if class.regular {
            facts.push(format!("group {group}"));
            facts.push(counted(class.idempotents.into(), "idempotent", "idempotents"));
        } else {
            facts.push("not regular".to_owned());
            facts.extend((class.group.order > 1).then(|| format!("Schützenberger group {group}")));
        }
        let below = self.limit.cut(class.covers.iter().map(|n| format!("D{n}")));
        facts.extend((!below.is_empty()).then(|| format!("above {}", below.join(" "))));
        let (x, green) = (&class.representative, self.input.structure().semigroup().green());
        writeln!(out, "  D{}, of {}: {}", class.number, plain(&x.text), facts.join(", "))?;
        write_egg_box(out, green, green.d_class(x.element), &|x| self.notation.show(x).text)?;

        if class.blocks.len() > 1 {
            let lines = |lines: &[u32]| self.limit.cut(lines.iter().copied().map(number)).join(",");
            let blocks = class.blocks.iter();
            let blocks =
                blocks.map(|it| format!("{{{}}} × {{{}}}", lines(&it.rows), lines(&it.columns)));
            writeln!(
                out,
                "    {} blocks: {}",
                grouped(blocks.len()),
                self.limit.cut(blocks).join(", ")
            )?;
        }
        if !class.regular || rows.max(columns) == 1 {
            return Ok(());
        }
        let Some(rees) = &class.rees else {
            return writeln!(out, "    --json gives the egg-box and the Rees form");
        };
        let (zero, e) = (if rees.zero { "⁰" } else { "" }, plain(&rees.identity.text));
        writeln!(
            out,
            "    Rees form M{zero}[G; {rows}, {columns}; P] over the H-class G of {e}, with P ="
        )?;
        let entries = rees.matrix.iter().flatten();
        let entries: Vec<_> =
            entries.map(|it| it.as_ref().map_or(".".into(), |x| plain(&x.text))).collect();
        let width = entries.iter().map(|entry| entry.chars().count()).max().unwrap_or(1);
        entries.chunks(rows as usize).try_for_each(|line| {
            let cells: Vec<String> = line.iter().map(|it| Align::Right.pad(it, width)).collect();
            writeln!(out, "      ({})", cells.join(" "))
        })
    }
}

fn cycle_cells(cycle: &Cycle) -> [String; 5] {
    let [before, omega, after] =
        [&cycle.omega_minus_one, &cycle.omega, &cycle.omega_plus_one].map(ToString::to_string);
    [cycle.index.to_string(), cycle.period.to_string(), before, omega, after]
}

fn write_elements_and_preorder(report: &StructureReport, out: &mut Output) -> io::Result<()> {
    for x in &report.elements {
        heading(out, format!("Element x = {}", plain(&x.word)))?;
        write_list(out, "value", [x.value.to_string()])?;
        write_list(
            out,
            "class",
            [format!("D{}, row {}, column {}", x.d_class, x.row + 1, x.column + 1)],
        )?;
        let names = ["index", "period"]
            .map(String::from)
            .into_iter()
            .chain(POWERS.map(|it| format!("{it} =")));
        let cells = names.zip(x.powers.cycle.iter().flat_map(cycle_cells));
        write_list(out, "powers", cells.map(|(name, cell)| format!("{name} {cell}")))?;
        write_list(out, "inverses", elements(&x.inverses))?;
        write_list(out, "weak inverses", elements(&x.weak_inverses))?;
        write_list(out, "local monoid", x.local_monoid.map(in_full))?;
    }
    let Some(preorder) = &report.preorder else { return Ok(()) };
    heading(out, "Syntactic preorder: u ≤ v when xvy ∈ P implies xuy ∈ P")?;
    write_list(out, "P", elements(&preorder.subset))?;
    write_list(out, "size", [counted(preorder.preorder_pairs as u64, "pair", "pairs")])?;
    match preorder.congruence.length == report.order {
        true => write_list(out, "congruence", ["equality".to_owned()])?,
        false => write_list(out, "congruence", each(&preorder.congruence, set))?,
    }
    write_list(out, "quotient", [in_full(preorder.quotient.0)])?;
    write_list(out, "its order", lists::covers(&preorder.quotient_order))
}
