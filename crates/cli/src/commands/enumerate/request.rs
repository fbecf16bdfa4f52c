//! The flags of an enumeration.

use std::num::NonZeroU64;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use clap::{Args, ValueEnum};
use semicat_engine::Query;
use semicat_engine::enumerate::{self, Enumeration, Shard};

use crate::context::Context;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Subject {
    /// Associative tables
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

#[derive(Args)]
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
    /// Keep only the models of this Mace4 or Prover9 input file: its assumptions hold and its goals fail
    #[arg(long, value_name = "FILE")]
    pub theory: Option<PathBuf>,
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
    /// Work in FOLDER on a local disk, and replace --db by a copy from time to time: for NFS and Lustre
    #[arg(long, value_name = "FOLDER")]
    pub scratch: Option<PathBuf>,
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

impl Request {
    /// Refuses the flags that mean nothing for the subject.
    pub fn check(&self) -> Result<()> {
        let (foreign, advice): (&[(&str, bool)], _) = match self.subject {
            Subject::ArrowTypes => (
                &[
                    ("--order", self.order.is_some()),
                    ("--theory", self.theory.is_some()),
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

    /// Whether it asks for whole rows and columns of arrow-types, as a count of no size does.
    pub fn wants_table(&self) -> bool {
        let is_narrowed = self.arrows.is_some()
            || self.objects.is_some()
            || self.matching.is_some()
            || self.shard.is_some()
            || self.limit.is_some()
            || self.list;
        self.table || self.subject == Subject::ArrowTypes && self.count && !is_narrowed
    }

    /// Reads the query, the fields and the partial table that the flags give.
    pub fn enumeration(&self, context: &Context) -> Result<Enumeration> {
        self.check()?;
        let mut asked = Enumeration::default();
        asked.subject = match self.subject {
            Subject::Semigroups => enumerate::Subject::Semigroups,
            Subject::Semigroupoids => enumerate::Subject::Semigroupoids,
            Subject::ArrowTypes => enumerate::Subject::ArrowTypes,
        };
        asked.orders = self.order.clone().or(self.arrows.clone());
        asked.objects = self.objects.clone();
        let read = |source| context.partial_table(source, asked.subject, self.base);
        asked.partial = self.partial.as_deref().map(read).transpose()?;
        ensure!(
            asked.orders.is_some() || asked.objects.is_some() || asked.partial.is_some(),
            match self.subject {
                Subject::ArrowTypes =>
                    "give the size with --arrows, --objects or both, or ask for the --table",
                _ => "give the size with --order N or --order N..M",
            }
        );
        asked.matching =
            self.matching.as_ref().map(|text| context.parse_query(text)).transpose()?;
        if let Some(path) = &self.theory {
            let theory = context.theory(path)?;
            asked.matching = Some(asked.matching.unwrap_or_else(Query::all).and_also(&theory));
        }
        for name in &self.group_by {
            asked.group_by.push(context.parse_field(name)?);
        }
        (asked.count, asked.list, asked.force) = (self.count, self.list, self.force);
        (asked.limit, asked.shard) = (self.limit, self.shard);
        asked.skip_three_nilpotent = self.skip_three_nilpotent;
        asked.scratch = self.scratch.clone();
        Ok(asked)
    }

    /// Adds to a refusal for want of room the flags that get round it.
    pub fn advise(&self, error: semicat_engine::Error) -> anyhow::Error {
        if !matches!(error, semicat_engine::Error::NoRoom(_)) {
            return error.into();
        }
        let mut ways = vec!["--count              counts them, and stores nothing"];
        if self.subject != Subject::ArrowTypes && !self.skip_three_nilpotent {
            ways.push(
                "--skip-3-nilpotent   leaves out the 3-nilpotent semigroups, which are nearly all",
            );
        }
        ways.extend([
            "--where EXPR         stores only those that match",
            "--shard I/K          stores one share",
            "--force              starts anyway",
        ]);
        anyhow!("{error}. Instead:\n  {}", ways.join("\n  "))
    }
}
