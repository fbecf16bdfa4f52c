//! An enumeration as it is asked for.

use std::num::NonZeroU64;
use std::ops::RangeInclusive;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use semicat_catalogue::{Field, Query, Shard};
use semicat_core::invariants::Invariant;

use crate::context::Context;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Subject {
    /// Associative tables
    #[default]
    Semigroups,
    /// Associative partial tables that can be typed, the semigroups among them
    Semigroupoids,
    /// Transitive directed graphs with no isolated object
    ArrowTypes,
}

impl Subject {
    pub fn name(self) -> &'static str {
        match self {
            Subject::Semigroups => "semigroups",
            Subject::Semigroupoids => "semigroupoids",
            Subject::ArrowTypes => "arrow-types",
        }
    }
}

#[derive(Args, Default)]
pub struct Request {
    /// What to find
    #[arg(value_enum, value_name = "WHAT")]
    pub subject: Subject,
    /// The number of elements or arrows, or a range of them
    #[arg(long, value_name = "N[..M]", value_parser = range)]
    pub order: Option<RangeInclusive<usize>>,
    /// Count, and store no entry
    #[arg(long)]
    pub count: bool,
    /// Keep only what matches this query
    #[arg(long = "where", value_name = "EXPR")]
    pub matching: Option<String>,
    /// Leave out the semigroups in which every product of three is zero, but not every product of two
    #[arg(long = "skip-3-nilpotent")]
    pub skip_three_nilpotent: bool,
    /// Complete this table, a file or text with ? for each blank
    #[arg(long, value_name = "TABLE", allow_hyphen_values = true)]
    pub partial: Option<String>,
    /// The number of the first element in TABLE [default: 1, unless it holds a 0]
    #[arg(long, value_name = "0|1", requires = "partial", value_parser = clap::value_parser!(u8).range(0..=1))]
    pub base: Option<u8>,
    /// Stop after N isomorphism classes, and show them
    #[arg(long, value_name = "N", conflicts_with = "group_by")]
    pub limit: Option<NonZeroU64>,
    /// Print every class that is found
    #[arg(long)]
    pub list: bool,
    /// With --count, count by the value of each of these invariants
    #[arg(long, value_name = "FIELD", value_delimiter = ',', requires = "count")]
    pub group_by: Vec<String>,
    /// Do share I of K, for `merge` to join with the others
    #[arg(long, value_name = "I/K")]
    pub shard: Option<Shard>,
    /// Predict the time and the disk space from a sample, and stop; --budget SECONDS samples more
    #[arg(long, conflicts_with_all = ["limit", "list"])]
    pub estimate: bool,
    /// Start even if the result seems not to fit on the disk
    #[arg(long)]
    pub force: bool,
    /// The number of arrows, or a range of them
    #[arg(long, value_name = "N[..M]", value_parser = range, help_heading = "Arrow-types")]
    pub arrows: Option<RangeInclusive<usize>>,
    /// The number of objects, or a range of them
    #[arg(long, value_name = "N[..M]", value_parser = range, help_heading = "Arrow-types")]
    pub objects: Option<RangeInclusive<usize>>,
    /// Count every row up to --arrows and every column up to --objects [default: 7 of each]
    #[arg(long, conflicts_with_all = ["matching", "limit", "list", "shard"], help_heading = "Arrow-types")]
    pub table: bool,
}

fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse::<u32>(), last.trim_start_matches('=').trim().parse::<u32>()) {
        (Ok(0), Ok(_)) => Err("sizes start at 1".to_owned()),
        (Ok(first), Ok(last)) if first <= last => Ok(first as usize..=last as usize),
        (Ok(_), Ok(_)) => Err("the range is empty: the smaller number goes first".to_owned()),
        _ => Err("expected a number or a range, such as 6 or 1..6".to_owned()),
    }
}

pub fn range_text(range: &RangeInclusive<usize>) -> String {
    match (range.start(), range.end()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}..{last}"),
    }
}

impl Request {
    /// Refuses the flags that mean nothing for the subject.
    pub fn check(&self) -> Result<()> {
        let (foreign, advice): (&[(&str, bool)], _) = match self.subject {
            Subject::ArrowTypes => (
                &[
                    ("--order", self.order.is_some()),
                    ("--partial", self.partial.is_some()),
                    ("--skip-3-nilpotent", self.skip_three_nilpotent),
                    ("--group-by", !self.group_by.is_empty()),
                    ("--estimate", self.estimate),
                ],
                "they are chosen and counted by --arrows and --objects",
            ),
            Subject::Semigroups | Subject::Semigroupoids => (
                &[
                    ("--arrows", self.arrows.is_some()),
                    ("--objects", self.objects.is_some()),
                    ("--table", self.table),
                ],
                "their size is --order",
            ),
        };
        match foreign.iter().find(|(_, given)| *given) {
            Some((flag, _)) => bail!("{flag} does not apply to {}; {advice}", self.subject.name()),
            None => Ok(()),
        }
    }

    /// What --where says.
    pub fn query(&self, context: &Context) -> Result<Query> {
        let Some(text) = &self.matching else { return Ok(Query::all()) };
        let query = context.parse_query(text)?;
        ensure!(
            query.is_intrinsic(),
            "--where cannot test IDs, names, tags or analyses, which only stored entries have; \
             enumerate first, then use `semicat query`"
        );
        Ok(query)
    }

    /// What --group-by says, each invariant once and in a fixed order.
    pub fn groups(&self) -> Result<Vec<Invariant>> {
        let invariant = |name: &String| match name.trim().parse::<Field>()? {
            Field::Invariant(invariant) => Ok(invariant),
            other => {
                bail!("an enumeration can be grouped by invariants only, and {other} is not one")
            }
        };
        let mut groups = self.group_by.iter().map(invariant).collect::<Result<Vec<_>>>()?;
        groups.sort();
        groups.dedup();
        Ok(groups)
    }

    /// Whether `unit` belongs to the shard asked for.
    pub fn includes(&self, unit: u64) -> bool {
        self.shard.is_none_or(|shard| unit % u64::from(shard.count) + 1 == u64::from(shard.index))
    }
}
