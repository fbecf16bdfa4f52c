//! What a search found: the verdict, a page of matches, a histogram and the downloads.

use askama::Template;
use askama::filters::HtmlSafe;
use semicat_core::invariants::Invariant;
use semicat_engine::wording::{counted, group_name, grouped, headline, overlap};
use semicat_engine::{Datum, Field, Group, Match, Snapshot, quoted};
use semicat_formats::write::ExportFormat;

use super::{Choice, Link, entry_url};
use crate::parameters::Parameters;
use crate::refusal::Result;
use crate::search::Search;
use crate::search::filters::both;

const USUAL_HISTOGRAM: Invariant = Invariant::Idempotents;
const MOST_BARS: usize = 100;

struct Column {
    /// Leads to the same search, sorted by this column.
    heading: Link,
    /// As `aria-sort` has it.
    sorting: &'static str,
}

struct Row {
    id: Link,
    name: Option<String>,
    description: String,
    values: Vec<String>,
}

struct Bar {
    /// Leads to the matches with this value.
    value: Link,
    count: String,
    percent: String,
}

#[derive(Template)]
#[template(path = "results.html")]
pub struct Results {
    parameters: Parameters,
    count: String,
    up_to: &'static str,
    is_complete: bool,
    verdict: String,
    undecided: u64,
    columns: Vec<Column>,
    rows: Vec<Row>,
    range: String,
    page: u64,
    pages: u64,
    /// To the first and previous pages, and to the next and last.
    steps: [[Link; 2]; 2],
    histogram: Choice,
    bars: Vec<Bar>,
    omitted_bars: usize,
    overlap: Option<String>,
    downloads: Vec<Link>,
}

impl HtmlSafe for Results {}

impl Results {
    pub fn of(
        mut search: Search,
        snapshot: &Snapshot,
        parameters: &Parameters,
        fields: &[Field],
    ) -> Result<Results> {
        let binned = search.histogram.get_or_insert(Field::Invariant(USUAL_HISTOGRAM)).clone();
        let mut findings = search.findings(snapshot)?;
        let pages = search.pages(&findings);
        search.page = search.page.min(pages);
        let entries = if findings.count > 0 { search.entries(snapshot)? } else { Vec::new() };

        let from_start = parameters.without("page");
        let shown = Match::usual_columns(&search.query, search.listing.sort.as_ref());
        let column = |field: &Field| {
            let (sorting, next) = match search.listing.sort.as_ref() == Some(field) {
                true if search.listing.descending => ("descending", ""),
                true => ("ascending", "-"),
                false => ("none", ""),
            };
            Column {
                heading: Link::new(
                    field,
                    from_start.with("sort", format!("{next}{field}")).url("/search"),
                ),
                sorting,
            }
        };
        let row = |Match { entry, details, .. }: &Match| Row {
            id: Link::new(entry.id(), entry_url(entry.id())),
            name: details.names.first().cloned(),
            description: headline(entry.invariants()),
            values: shown
                .iter()
                .map(|field| value_text(field, &entry.value(field, details)))
                .collect(),
        };
        let step = |text: &str, page: u64| match page.clamp(1, pages) {
            here if here == search.page => Link::nowhere(text),
            1 => Link::new(text, from_start.url("/search")),
            page => Link::new(text, parameters.with("page", page).url("/search")),
        };

        let overlap =
            overlap(&binned, findings.groups.iter().map(|it| it.count).sum(), findings.count);
        let omitted_bars = findings.groups.len().saturating_sub(MOST_BARS);
        findings.groups.truncate(MOST_BARS);
        let tallest = findings.groups.iter().map(|group| group.count).fold(1, u64::max);
        let bar = |Group { value, count, .. }: &Group| {
            let narrowed = test_for(&binned, value)
                .map(|test| from_start.with("q", both(parameters.text("q"), &test)));
            Bar {
                value: Link {
                    text: value_text(&binned, value),
                    url: narrowed.map(|it| it.url("/search")),
                },
                count: grouped(count),
                percent: format!("{:.1}%", (100.0 * *count as f64 / tallest as f64).max(0.8)),
            }
        };
        let binnable = fields
            .iter()
            .filter(|&field| ![Field::Id, Field::Invariant(USUAL_HISTOGRAM)].contains(field));
        let download = |format| {
            Link::new(
                format,
                parameters.only(&["q", "up_to", "sort"]).with("format", format).url("/download"),
            )
        };
        Ok(Results {
            count: counted(findings.count, "match", "matches"),
            up_to: search.up_to.name(),
            is_complete: findings.verdict.is_complete(),
            verdict: findings.verdict.to_string(),
            undecided: findings.verdict.undecided,
            columns: shown.iter().map(column).collect(),
            rows: entries.iter().map(row).collect(),
            range: format!(
                "{} to {}",
                grouped(search.offset() + 1),
                grouped(search.offset() + entries.len() as u64)
            ),
            page: search.page,
            pages,
            steps: [
                [step("First", 1), step("Previous", search.page - 1)],
                [step("Next", search.page + 1), step("Last", pages)],
            ],
            histogram: Choice::new(USUAL_HISTOGRAM.name(), binnable, parameters.text("histogram")),
            bars: findings.groups.iter().map(bar).collect(),
            omitted_bars,
            overlap,
            downloads: ExportFormat::ALL.iter().map(download).collect(),
            parameters: parameters.clone(),
        })
    }
}

fn value_text(field: &Field, value: &Datum) -> String {
    match (field, value) {
        (Field::Invariant(_), Datum::Text(id)) => {
            id.parse().map_or_else(|_| id.clone(), group_name)
        }
        (_, Datum::Unknown) if field.is_label() => "none".to_owned(),
        (_, Datum::Number(number)) => grouped(number),
        _ => value.to_string(),
    }
}

/// The query that a field has this value.
pub fn test_for(field: &Field, value: &Datum) -> Option<String> {
    Some(match value {
        Datum::Bool(truth) => format!("{}{field}", if *truth { "" } else { "not " }),
        Datum::Number(number) => format!("{field} = {number}"),
        Datum::Text(text) | Datum::Json(text) => format!("{field} = {}", quoted(text)),
        _ if matches!(field, Field::Name | Field::Tag) => return None,
        _ => format!("not known({field})"),
    })
}
