//! The two ways in which commands pick entries: by a query, or as sources.

use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use semicat_engine::{Page, Query, Selection, TableOptions, UpTo};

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
    pub expression: String,
    #[command(flatten)]
    pub relation: UpToFlag,
    /// Sort by this field, or groups by `count`; -FIELD puts the greatest first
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

    /// Whether a flag sorts, cuts or merges the matches.
    pub fn arranges(&self) -> bool {
        self.sort.is_some()
            || self.limit.is_some()
            || self.offset > 0
            || self.relation.up_to != UpTo::Isomorphism
    }

    pub fn page(&self, context: &Context) -> Result<Page> {
        let options = self.table_options(context)?;
        ensure!(!options.by_count, "only the rows of --group-by can be sorted by count");
        Ok(options.page)
    }

    /// The page, where it is one of groups.
    pub fn table_options(&self, context: &Context) -> Result<TableOptions> {
        let mut options = TableOptions::default();
        (options.page.offset, options.page.limit) = (self.offset, self.limit);
        if let Some(sort) = &self.sort {
            options.page.descending = sort.starts_with('-');
            match sort.trim_start_matches('-') {
                "count" => options.by_count = true,
                field => options.page.sort = Some(context.parse_field(field)?),
            }
        }
        Ok(options)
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
