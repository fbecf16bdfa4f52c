//! `congruences`.

use std::io::{self, Write};

use anyhow::Result;
use semicat_engine::algebra::{
    CongruenceOptions, ListedCongruence, Members, Side, WhichCongruences,
};

use super::lists::{self, LimitFlag, StyleFlags, brief, each, in_full, set};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, grouped, plain, write_list};

const EXAMPLES: &str = "Examples:
  semicat congruences 'T(4)' --lattice
  semicat congruences 'T(4)' --left --count
  semicat congruences 'T(5)' --right --max-index 5
  semicat congruences 'T(3)' --pairs 'ab = ba'
  semicat congruences 'T(3)' --json | semicat import -";

/// List or count the two-sided, left or right congruences, with their quotients
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, ID, name or family
    source: String,
    /// Left congruences: x ~ y implies sx ~ sy
    #[arg(long, conflicts_with = "right")]
    left: bool,
    /// Right congruences: x ~ y implies xs ~ ys
    #[arg(long)]
    right: bool,
    #[command(flatten)]
    which: Which,
    /// Only those with at most this many classes
    #[arg(long, value_name = "N")]
    max_index: Option<usize>,
    /// Print only their number
    #[arg(long, conflicts_with_all = ["lattice", "pick", "brief"])]
    count: bool,
    /// Give each the numbers of those just below it
    #[arg(long)]
    lattice: bool,
    /// Leave out the classes and the quotients, which take most of the time
    #[arg(long)]
    brief: bool,
    /// Print only the one with this number, and its classes
    #[arg(long, value_name = "N")]
    pick: Option<usize>,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct Which {
    /// Those that one pair of distinct elements generates
    #[arg(long)]
    principal: bool,
    /// Those just above equality
    #[arg(long)]
    minimal: bool,
    /// Those just below the greatest
    #[arg(long)]
    maximal: bool,
    /// The one that these pairs generate
    #[arg(long, value_name = "X=Y,...")]
    pairs: Vec<String>,
    /// The Rees congruence of the ideal that these elements generate
    #[arg(long, value_name = "X,...")]
    rees: Vec<String>,
    /// The syntactic congruence of this subset
    #[arg(long, value_name = "X,...")]
    syntactic: Vec<String>,
    /// The least one whose quotient is a group
    #[arg(long)]
    least_group: bool,
    /// The least one whose quotient is a semilattice
    #[arg(long)]
    least_semilattice: bool,
}

impl Which {
    /// With the word for them.
    fn chosen(self) -> (WhichCongruences, &'static str) {
        use WhichCongruences::*;
        match self {
            Which { principal: true, .. } => (Principal, "principal "),
            Which { minimal: true, .. } => (Minimal, "minimal "),
            Which { maximal: true, .. } => (Maximal, "maximal "),
            Which { least_group: true, .. } => (LeastGroup, ""),
            Which { least_semilattice: true, .. } => (LeastSemilattice, ""),
            Which { pairs, .. } if !pairs.is_empty() => (GeneratedBy(pairs), ""),
            Which { rees, .. } if !rees.is_empty() => (Rees(rees), ""),
            Which { syntactic, .. } if !syntactic.is_empty() => (Syntactic(syntactic), ""),
            _ => (All, ""),
        }
    }
}

impl Arguments {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (which, adjective) = self.which.chosen();
        let mut options = CongruenceOptions::default();
        options.side = match (self.left, self.right) {
            (true, _) => Side::Left,
            (_, true) => Side::Right,
            _ => Side::TwoSided,
        };
        (options.which, options.max_index) = (which, self.max_index);
        (options.lattice, options.brief) = (self.lattice, self.brief);
        (options.style, options.limit) = (self.style.style(), self.limit.limit(out));
        let bound = self.max_index.map_or(String::new(), |n| format!(" of index at most {n}"));
        let kind = format!("{adjective}{} congruence", options.side.name());
        for input in context.inputs(self.read.source(&self.source))? {
            let input = input?;
            let heading = |count: String| {
                let plural = if count == "1" { "" } else { "s" };
                format!("{}: {count} {kind}{plural}{bound}", plain(&input.title()))
            };
            if self.count {
                let found = context.count_congruences(&input, &options)?;
                match out.is_json() {
                    true => out.json(found)?,
                    false => writeln!(out, "{}", heading(grouped(found.count)))?,
                }
                continue;
            }
            let listing = context.congruences(&input, &options)?;
            if let Some(number) = self.pick.or((listing.len() == 1).then_some(1)) {
                let congruence = listing.pick(number)?;
                if out.is_json() {
                    out.json(congruence)?;
                    continue;
                }
                let place = self.pick.map_or(String::new(), |n| format!("number {n} of "));
                writeln!(out, "{}", heading(place + &grouped(congruence.count)))?;
                write_one(&congruence, out)?;
            } else if out.is_json() {
                for congruence in listing {
                    out.json(congruence?)?;
                }
            } else {
                writeln!(out, "{}", heading(grouped(listing.len())))?;
                write_table(listing, &options, self.limit, out)?;
            }
        }
        Ok(Answer::Yes)
    }
}

fn pairs(congruence: &ListedCongruence) -> Vec<String> {
    match congruence.pairs.length {
        0 => vec!["nothing".to_owned()],
        _ => each(&congruence.pairs, |[x, y]| format!("{x} = {y}")),
    }
}

fn write_one(it: &ListedCongruence, out: &mut Output) -> io::Result<()> {
    write_list(out, "index", [grouped(it.index)])?;
    write_list(out, "generated by", pairs(it))?;
    write_list(out, "covers", it.covers.iter().flatten().map(ToString::to_string))?;
    write_list(out, "quotient", it.quotient.as_ref().map(|quotient| in_full(quotient.class)))?;
    write_list(out, "classes", it.classes.iter().flat_map(|classes| each(classes, set)))
}

fn write_table(
    listing: Members<ListedCongruence>,
    options: &CongruenceOptions,
    limit: LimitFlag,
    out: &mut Output,
) -> Result<()> {
    let has_quotients = options.side == Side::TwoSided && !options.brief;
    let mut columns = Columns::new(
        [("  #", Align::Right), ("index", Align::Right)]
            .into_iter()
            .chain(has_quotients.then_some(("quotient", Align::Left)))
            .chain(options.lattice.then_some(("covers", Align::Left)))
            .chain([("generated by", Align::Left)]),
    );
    let rest = lists::more(listing.len().saturating_sub(limit.in_text()));
    for it in listing.take(limit.in_text()) {
        let it = it?;
        let covers = it.covers.as_ref().map(|lower| limit.cut(lower.iter().map(usize::to_string)));
        let cells = [it.number.to_string(), grouped(it.index)]
            .into_iter()
            .chain(it.quotient.as_ref().map(|quotient| brief(quotient.class)))
            .chain(covers.map(|lower| lower.join(" ")))
            .chain([pairs(&it).join(", ")]);
        columns.row(out, cells)?;
    }
    columns.finish(out)?;
    Ok(rest.map_or(Ok(()), |rest| writeln!(out, "  {rest}"))?)
}
