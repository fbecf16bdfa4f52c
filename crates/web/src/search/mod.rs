//! A search, as its URL gives it, and what it finds.

pub mod filters;

use std::num::NonZeroU64;

use semicat_catalogue::{
    Catalogue, Completeness, Datum, DatumType, Details, Entry, Field, Page, Query,
};

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::sources;
use crate::visit::Visit;

/// The parameters of a search, in the order in which URLs are written.
pub const PARAMETERS: [&str; 6] = ["q", "up_to", "sort", "histogram", "per_page", "page"];

pub const USUAL_PER_PAGE: u64 = 25;
pub const MOST_PER_PAGE: u64 = 1000;

pub struct Search {
    pub query: Query,
    pub up_to: &'static str,
    /// The sorting, with every match on the one page.
    pub listing: Page,
    pub histogram: Option<Field>,
    pub per_page: u64,
    /// From 1.
    pub page: u64,
}

pub struct Findings {
    pub count: u64,
    pub verdict: Completeness,
    pub groups: Vec<(Datum, u64)>,
}

/// Every field that a catalogue knows, with its type and meaning.
pub fn fields(catalogue: &Catalogue) -> Result<Vec<(Field, DatumType, String)>> {
    let built_in = |(field, meaning): (Field, &str)| {
        let datum_type = field.datum_type().unwrap_or(DatumType::Text);
        (field, datum_type, meaning.to_owned())
    };
    let mut fields: Vec<_> = Field::built_in().map(built_in).collect();
    for analysis in catalogue.analyses()? {
        for field in analysis.fields {
            let named = Field::Analysis { analysis: analysis.name.clone(), field: field.name };
            fields.push((named, field.datum_type, field.meaning));
        }
    }
    Ok(fields)
}

impl Search {
    pub fn read(visit: &Visit, catalogue: &Catalogue, parameters: &Parameters) -> Result<Search> {
        let query = sources::query(visit, catalogue, parameters.text("q"))?;
        let (query, up_to) = match parameters.get("up_to") {
            None | Some("isomorphism") => (query, "isomorphism"),
            Some("equivalence") => (query.up_to_equivalence(), "equivalence"),
            Some(_) => return Err(Refusal::bad("`up_to` must be isomorphism or equivalence")),
        };
        let mut listing = Page::default();
        if let Some(sort) = parameters.get("sort") {
            listing.descending = sort.starts_with('-');
            listing.sort = Some(sort.trim_start_matches('-').parse()?);
        }
        let positive = |name: &str| Ok::<_, Refusal>(parameters.parsed(name)?.map(NonZeroU64::get));
        let (per_page, page) =
            (positive("per_page")?.unwrap_or(USUAL_PER_PAGE), positive("page")?.unwrap_or(1));
        if per_page > MOST_PER_PAGE {
            return Err(Refusal::bad(format!(
                "`per_page` is past the limit of {MOST_PER_PAGE}; a download holds every match"
            )));
        }
        Ok(Search {
            query,
            up_to,
            listing,
            histogram: parameters.parsed("histogram")?,
            per_page,
            page,
        })
    }

    pub fn findings(&self, catalogue: &Catalogue) -> Result<Findings> {
        let groups = self
            .histogram
            .as_ref()
            .map(|field| catalogue.group_by(&self.query, field))
            .transpose()?;
        let count = match (&self.histogram, &groups) {
            // An entry has one value of an invariant, so a second pass is saved.
            (Some(Field::Invariant(_)), Some(groups)) => {
                groups.iter().map(|(_, count)| count).sum()
            }
            _ => catalogue.count(&self.query)?,
        };
        Ok(Findings {
            count,
            verdict: catalogue.completeness(&self.query)?,
            groups: groups.unwrap_or_default(),
        })
    }

    pub fn pages(&self, findings: &Findings) -> u64 {
        findings.count.div_ceil(self.per_page).max(1)
    }

    pub fn offset(&self) -> u64 {
        (self.page - 1).saturating_mul(self.per_page)
    }

    /// The matches on the page asked for.
    pub fn entries(&self, catalogue: &Catalogue) -> Result<Vec<(Entry, Details)>> {
        let mut page = self.listing.clone();
        (page.offset, page.limit, page.as_stored) = (self.offset(), Some(self.per_page), true);
        let detailed =
            |entry: Entry| Ok(catalogue.details(&entry).map(|details| (entry, details))?);
        catalogue.query(&self.query, &page)?.into_iter().map(detailed).collect()
    }
}
