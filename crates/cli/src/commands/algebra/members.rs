//! `ideals` and `subsemigroups`.

use std::io::Write;

use anyhow::Result;
use semicat_engine::UpTo;
use semicat_engine::algebra::{
    IdealOptions, IdealPart, List, Member, MemberCount, Members, Shown, SubsemigroupOptions,
};

use super::lists::{LimitFlag, StyleFlags, brief, elements, in_full, set};
use crate::commands::Answer;
use crate::context::Context;
use crate::output::Output;
use crate::read_flags::ReadFlags;
use crate::render::{Align, Columns, grouped, write_list};

const IDEAL_EXAMPLES: &str = "Examples:
  semicat ideals 'T(4)'
  semicat ideals 'Null(100)' --count
  semicat ideals 'T(4)' --quotients --json | semicat import -
  semicat ideals 'T(4)' --principal-factors --pick 2 --json | semicat draw - -o factor.svg";

const SUBSEMIGROUP_EXAMPLES: &str = "Examples:
  semicat subsemigroups B2
  semicat subsemigroups 'T(3)' --up-to isomorphism --count
  semicat subsemigroups 'T(5)' --maximal --values
  semicat subsemigroups 'T(3)' --maximal --pick 1 --json | semicat info -";

/// List or count the non-empty two-sided ideals, their Rees quotients, or the principal factors
#[derive(clap::Args)]
#[command(after_help = IDEAL_EXAMPLES)]
pub struct Ideals {
    /// Only the ideals that one element generates
    #[arg(long)]
    principal: bool,
    /// Give the Rees quotient by each ideal, in place of the ideal
    #[arg(long, conflicts_with = "principal_factors")]
    quotients: bool,
    /// Give each D-class as a semigroup, with a zero unless it is the minimal ideal
    #[arg(long)]
    principal_factors: bool,
    #[command(flatten)]
    listing: Listing,
}

/// List or count the non-empty subsemigroups, or the maximal ones
#[derive(clap::Args)]
#[command(after_help = SUBSEMIGROUP_EXAMPLES)]
pub struct Subsemigroups {
    /// Only the maximal proper ones. This works on large semigroups
    #[arg(long)]
    maximal: bool,
    /// Only the first of each class; equivalence allows anti-isomorphisms too
    #[arg(long, value_name = "isomorphism|equivalence")]
    up_to: Option<UpTo>,
    #[command(flatten)]
    listing: Listing,
}

#[derive(clap::Args)]
struct Listing {
    /// A file, ID, name or family
    source: String,
    /// Print only how many there are
    #[arg(long, conflicts_with = "pick")]
    count: bool,
    /// Print only the one with this number, in full
    #[arg(long, value_name = "N")]
    pick: Option<usize>,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    limit: LimitFlag,
    #[command(flatten)]
    read: ReadFlags,
}

impl Ideals {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (listing, mut options) = (&self.listing, IdealOptions::default());
        (options.style, options.limit) = (listing.style.style(), listing.limit.limit(out));
        options.principal = self.principal;
        options.part = match (self.quotients, self.principal_factors) {
            (true, _) => IdealPart::ReesQuotient,
            (_, true) => IdealPart::PrincipalFactor,
            _ => IdealPart::Ideal,
        };
        let input = context.input(listing.read.source(&listing.source))?;
        match listing.count {
            true => write_count(context.count_ideals(&input, &options)?, out),
            false => listing.write(context.ideals(&input, &options)?, context, out),
        }
    }
}

impl Subsemigroups {
    pub fn run(self, context: &Context, out: &mut Output) -> Result<Answer> {
        let (listing, mut options) = (&self.listing, SubsemigroupOptions::default());
        (options.style, options.limit) = (listing.style.style(), listing.limit.limit(out));
        (options.maximal, options.up_to) = (self.maximal, self.up_to);
        let input = context.input(listing.read.source(&listing.source))?;
        match listing.count {
            true => write_count(context.count_subsemigroups(&input, &options)?, out),
            false => listing.write(context.subsemigroups(&input, &options)?, context, out),
        }
    }
}

fn write_count(counted: MemberCount, out: &mut Output) -> Result<Answer> {
    if out.is_json() {
        out.json(counted)?
    } else {
        writeln!(out, "{}", counted.count)?
    }
    Ok(Answer::Yes)
}

impl Listing {
    fn write(&self, members: Members, context: &Context, out: &mut Output) -> Result<Answer> {
        let mut some_are_null = false;
        let mut write_json = |member: Member, out: &mut Output| {
            some_are_null |=
                !member.elements.is_whole() || member.removed.iter().any(|it| !it.is_whole());
            out.json(member)
        };
        match self.pick {
            Some(number) if out.is_json() => write_json(members.pick(number)?, out)?,
            Some(number) => write_one(&members.pick(number)?, out)?,
            None if out.is_json() => {
                for member in members {
                    write_json(member?, out)?;
                }
            }
            None if members.len() == 0 => context.note("There are none."),
            None => write_table(members, out)?,
        }
        if some_are_null {
            self.limit.note_nulls(context);
        }
        Ok(Answer::Yes)
    }
}

/// A row for each. The first settles the columns, since all have the same.
fn write_table(members: Members, out: &mut Output) -> Result<()> {
    let mut table = None;
    for member in members {
        let (headings, row): (Vec<_>, Vec<_>) = cells(&member?).into_iter().unzip();
        table.get_or_insert_with(|| Columns::new(headings)).row(out, row)?;
    }
    Ok(table.map_or(Ok(()), |table| table.finish(out))?)
}

fn cells(member: &Member) -> Vec<((&'static str, Align), String)> {
    let class = member.derived.class;
    let last = match (&member.ideal_generators, &member.removed) {
        (Some(generators), _) => ("ideal generated by", generators),
        (_, Some(_)) => ("generators", &member.generators),
        _ => ("elements", &member.elements),
    };
    let all = [
        ("#", Align::Right, Some(member.number.to_string())),
        ("order", Align::Right, Some(grouped(class.order))),
        ("ID", Align::Left, Some(class.id.map_or("not computed".to_owned(), |id| id.to_string()))),
        ("name", Align::Left, Some(class.name.unwrap_or_default().to_owned())),
        ("copies", Align::Right, member.copies.map(grouped)),
        ("quotient", Align::Left, member.quotient.map(brief)),
        (last.0, Align::Left, Some(set(last.1))),
    ];
    all.into_iter().filter_map(|(heading, align, cell)| Some(((heading, align), cell?))).collect()
}

fn write_one(member: &Member, out: &mut Output) -> Result<()> {
    writeln!(out, "Number {}: {}", member.number, in_full(member.derived.class))?;
    let lists: [(&str, Option<&List<Shown>>); 4] = [
        ("ideal of", member.ideal_generators.as_ref()),
        ("generators", Some(&member.generators)),
        ("elements", Some(&member.elements)),
        ("lacks", member.removed.as_ref()),
    ];
    for (heading, list) in lists {
        write_list(out, heading, list.into_iter().flat_map(elements))?;
    }
    write_list(out, "quotient", member.quotient.map(in_full))?;
    Ok(write_list(out, "copies", member.copies.map(grouped))?)
}
