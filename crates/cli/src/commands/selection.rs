//! The two ways in which commands pick entries: by a query, or as sources.

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use semicat_engine::{Page, Query, Selection, UpTo};

use crate::context::Context;
use crate::read_flags::ReadFlags;

#[derive(Args, Clone, Copy, Default)]
pub struct UpToFlag {
    /// What counts as the same; up to equivalence, a structure and its dual do
    #[arg(long, default_value = "isomorphism", value_name = "RELATION")]
    #[arg(value_parser = PossibleValuesParser::new(UpTo::ALL.map(UpTo::name)).try_map(|it| it.parse::<UpTo>()))]
    pub up_to: UpTo,
}

/// A query, and which of its matches to list.
#[derive(Args)]
pub struct Search {
    /// The condition; `semicat fields` lists what it can test [default: everything]
    #[arg(value_name = "EXPR", default_value = "", hide_default_value = true)]
    expression: String,
    #[command(flatten)]
    pub relation: UpToFlag,
    /// Sort by this field; -FIELD puts the greatest first
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    sort: Option<String>,
    /// List at most N
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Skip the first N
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    offset: u64,
}

impl Search {
    pub fn query(&self, context: &Context) -> Result<Query> {
        Ok(self.relation.up_to.apply(context.parse_query(&self.expression)?))
    }

    pub fn page(&self) -> Result<Page> {
        let mut page = Page::default();
        (page.offset, page.limit) = (self.offset, self.limit);
        if let Some(sort) = &self.sort {
            page.descending = sort.starts_with('-');
            page.sort = Some(sort.trim_start_matches('-').parse()?);
        }
        Ok(page)
    }
}

/// Entries to change.
#[derive(Args)]
pub struct Targets {
    /// The entries, as files, IDs, names or families
    #[arg(
        value_name = "SOURCE",
        required_unless_present = "matching",
        conflicts_with = "matching"
    )]
    sources: Vec<String>,
    /// Every entry that matches this query
    #[arg(long = "where", value_name = "EXPR")]
    matching: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Targets {
    pub fn select(&self, context: &Context) -> Result<Selection> {
        Ok(match &self.matching {
            Some(text) => context.select_matching(&context.parse_query(text)?)?,
            None => context.select(self.read.sources(&self.sources))?,
        })
    }
}
