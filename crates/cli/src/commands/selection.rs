//! The two ways in which commands pick entries: by a query, or as sources.

use anyhow::Result;
use clap::{Args, ValueEnum};
use semicat_catalogue::{Catalogue, Field, Page, Query};
use semicat_core::Id;
use semicat_core::canonical::Canonical;

use crate::context::Context;
use crate::read_flags::ReadFlags;
use crate::render::counted;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum UpTo {
    /// Each isomorphism class counts
    Isomorphism,
    /// A structure and its dual count as one
    Equivalence,
}

impl UpTo {
    pub fn name(self) -> &'static str {
        match self {
            UpTo::Isomorphism => "isomorphism",
            UpTo::Equivalence => "equivalence",
        }
    }
}

/// A query, and which of its matches to list.
#[derive(Args)]
pub struct Search {
    /// The condition; `semicat fields` lists what it can test [default: everything]
    #[arg(value_name = "EXPR", default_value = "", hide_default_value = true)]
    expression: String,
    /// What counts as the same
    #[arg(long, value_enum, default_value = "isomorphism", value_name = "RELATION")]
    pub up_to: UpTo,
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
        let query = context.parse_query(&self.expression)?;
        Ok(if self.up_to == UpTo::Equivalence { query.up_to_equivalence() } else { query })
    }

    pub fn page(&self) -> Result<Page> {
        let mut page = Page::default();
        (page.offset, page.limit) = (self.offset, self.limit);
        if let Some(sort) = &self.sort {
            page.descending = sort.starts_with('-');
            page.sort = Some(sort.trim_start_matches('-').parse::<Field>()?);
        }
        Ok(page)
    }
}

/// Says so if some entries were passed over because a test on them took too long.
pub fn warn_if_undecided(context: &Context, catalogue: &Catalogue) {
    if catalogue.undecided() > 0 {
        context.warn(format_args!(
            "{} on large entries ran out of time, and counted as unknown; raise --budget SECONDS",
            counted(catalogue.undecided(), "test", "tests")
        ));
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
    pub matching: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Targets {
    /// The distinct IDs of those that are stored, and how many are not. Each of these is named.
    pub fn find(&self, context: &Context) -> Result<(Vec<Id>, u64)> {
        let catalogue = context.read_catalogue()?;
        let (mut ids, mut missing) = (Vec::new(), 0);
        if let Some(text) = &self.matching {
            catalogue.scan(&context.parse_query(text)?, |id, _| {
                ids.push(id);
                anyhow::Ok(())
            })?;
            warn_if_undecided(context, &catalogue);
        }
        let mut note_missing = |what: &dyn std::fmt::Display| {
            context.warn(format_args!("{what} is not in the catalogue"));
            missing += 1;
        };
        for source in &self.sources {
            // An ID is taken at its word, so that a damaged entry can be removed.
            if let Ok(prefix) = source.parse::<semicat_core::IdPrefix>() {
                match catalogue.find(prefix)? {
                    Some(entry) => ids.push(entry.id()),
                    None => note_missing(source),
                }
                continue;
            }
            context.for_each_input(std::slice::from_ref(source), &self.read, |input| {
                match catalogue.find(Canonical::of(input.structure(), &context.control)?.id())? {
                    Some(entry) => ids.push(entry.id()),
                    None => note_missing(&input.place),
                }
                Ok(())
            })?;
        }
        ids.sort_unstable();
        ids.dedup();
        Ok((ids, missing))
    }
}
