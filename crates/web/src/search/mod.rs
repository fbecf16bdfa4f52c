//! A search, as its URL gives it, and what it finds.

pub mod filters;

use std::num::NonZeroU64;

use semicat_engine::{Count, Field, Group, Match, Page, Query, Snapshot, UpTo, Verdict};

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::visit::Visit;

/// The parameters of a search, in the order in which URLs are written.
pub const PARAMETERS: [&str; 6] = ["q", "up_to", "sort", "histogram", "per_page", "page"];

pub const USUAL_PER_PAGE: u64 = 25;
pub const MOST_PER_PAGE: u64 = 1000;

pub struct Search {
    pub query: Query,
    pub up_to: UpTo,
    /// The sorting, with every match on the one page.
    pub listing: Page,
    pub histogram: Option<Field>,
    pub per_page: u64,
    /// From 1.
    pub page: u64,
}

pub struct Findings {
    pub count: u64,
    pub verdict: Verdict,
    pub groups: Vec<Group>,
}

impl Search {
    pub fn read(visit: &Visit, parameters: &Parameters) -> Result<Search> {
        let up_to: UpTo = parameters.parsed("up_to")?.unwrap_or_default();
        let query = up_to.apply(visit.query(parameters.text("q"))?);
        let mut listing = Page::default();
        if let Some(sort) = parameters.get("sort") {
            listing.descending = sort.starts_with('-');
            listing.sort = Some(visit.engine.parse_field(sort.trim_start_matches('-'))?);
        }
        let positive = |name: &str| Ok::<_, Refusal>(parameters.parsed(name)?.map(NonZeroU64::get));
        let (per_page, page) =
            (positive("per_page")?.unwrap_or(USUAL_PER_PAGE), positive("page")?.unwrap_or(1));
        if per_page > MOST_PER_PAGE {
            return Err(Refusal::bad(format!(
                "`per_page` is past the limit of {MOST_PER_PAGE}; a download holds every match"
            )));
        }
        let histogram = parameters.get("histogram").map(|it| visit.engine.parse_field(it));
        let histogram = histogram.transpose()?;
        let query = visit.engine.arranged_by(query, listing.sort.iter().chain(&histogram))?;
        Ok(Search { query, up_to, listing, histogram, per_page, page })
    }

    pub fn findings(&self, snapshot: &Snapshot) -> Result<Findings> {
        let groups = self.histogram.as_ref().map(|field| snapshot.group_by(&self.query, field));
        let groups = groups.transpose()?.unwrap_or_default();
        let (count, verdict) = match &self.histogram {
            Some(field) => {
                (snapshot.total(&self.query, field, &groups)?, snapshot.verdict(&self.query)?)
            }
            None => {
                snapshot.count(&self.query).map(|Count { count, verdict, .. }| (count, verdict))?
            }
        };
        Ok(Findings { count, verdict, groups })
    }

    pub fn pages(&self, findings: &Findings) -> u64 {
        findings.count.div_ceil(self.per_page).max(1)
    }

    pub fn offset(&self) -> u64 {
        (self.page - 1).saturating_mul(self.per_page)
    }

    /// The matches on the page asked for.
    pub fn entries(&self, snapshot: &Snapshot) -> Result<Vec<Match>> {
        let mut page = self.listing.clone();
        (page.offset, page.limit, page.as_stored) = (self.offset(), Some(self.per_page), true);
        Ok(snapshot.list(&self.query, &page)?)
    }
}
