//! The page on which to paste a structure.

use askama::Template;
use axum::response::{IntoResponse, Response};
use semicat_engine::Identified;
use semicat_engine::wording::headline;
use semicat_formats::Format;

use super::entry::{EntryPage, Match};
use super::{Choice, Link, entry_url, has_page, respond};
use crate::parameters::{Parameters, url};
use crate::refusal::Result;
use crate::visit::Visit;

const EXAMPLES: [(&str, &str); 6] = [
    ("A table with headers", "* e a z\ne e a z\na a z z\nz z z z"),
    ("Nested lists", "[[0,0,0,0],[0,1,2,3],[0,2,3,1],[0,3,1,2]]"),
    ("GAP", "Semigroup(Transformation([2,3,1]), Transformation([1,1,3]))"),
    ("Mace4", "interpretation(3, [number = 1], [function(*(_,_), [0,0,0, 1,1,1, 0,1,2])])."),
    ("A regular expression", r#"{"regex": "(ab)*", "alphabet": "ab"}"#),
    ("A family", "Brauer(4)"),
];

/// One of several structures in a text.
struct Row {
    name: String,
    id: Link,
    description: String,
    is_stored: bool,
    /// The number of the first row in the same class, if that is another row.
    repeats: Option<usize>,
    found: Match,
}

#[derive(Template)]
#[template(path = "identify.html")]
struct IdentifyPage<'a> {
    text: &'a str,
    from: Choice,
    base: Choice,
    examples: Vec<(Link, &'static str)>,
    rows: Vec<Row>,
    error: Option<String>,
}

pub fn identify(visit: &Visit) -> Result<Response> {
    let form = if visit.body.is_empty() {
        visit.parameters.clone()
    } else {
        Parameters::parse(&visit.body)
    };
    let mut page = IdentifyPage {
        text: form.text("text"),
        from: Choice::new(
            "detect",
            Format::ALL.iter().filter(|&&format| format != Format::Workbook),
            form.text("from"),
        ),
        base: Choice::new("detect", [0, 1], form.text("base")),
        examples: EXAMPLES
            .map(|(what, text)| (Link::new(what, url("/identify", "text", text)), text))
            .into(),
        rows: Vec::new(),
        error: None,
    };
    if page.text.is_empty() && visit.body.is_empty() {
        return respond(&page);
    }
    let snapshot = visit.snapshot()?;
    match crate::pasted::identify(visit, &snapshot, page.text, &form) {
        Ok(all) => match all.as_slice() {
            [only] => {
                respond(&EntryPage::of(visit, &snapshot, &only.record, Some(Match::of(only)))?)
            }
            several => respond(&IdentifyPage { rows: rows(several), ..page }),
        },
        Err(refusal) => {
            page.error = Some(refusal.message(visit.limits()));
            Ok((refusal.status(), respond(&page)?).into_response())
        }
    }
}

fn rows(all: &[Identified]) -> Vec<Row> {
    let row = |(place, found): (usize, &Identified)| {
        let record = &found.record;
        Row {
            name: found.input().and_then(|it| it.names.first().cloned()).unwrap_or_default(),
            id: Link {
                text: record.id.to_string(),
                url: has_page(record).then(|| entry_url(record.id)),
            },
            description: headline(&record.invariants),
            is_stored: record.is_stored(),
            repeats: all[..place]
                .iter()
                .position(|earlier| earlier.record.id == record.id)
                .map(|earlier| earlier + 1),
            found: Match::of(found),
        }
    };
    all.iter().enumerate().map(row).collect()
}
