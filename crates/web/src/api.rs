//! The pages' content as JSON, under the keys that the command line's `--json` uses.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use semicat_engine::{Description, Engine, Holding, Identified, Mapping, Record};
use semicat_formats::native;
use serde::Serialize;
use serde_json::{Value, json};

use crate::pages::MOST_CLASSES;
use crate::refusal::{Refusal, Result};
use crate::search::Search;
use crate::visit::Visit;

/// In all the tables of one answer, each of which is held whole in memory.
const MOST_CELLS: usize = 1 << 22;

fn respond(value: Value) -> Response {
    ([(CONTENT_TYPE, "application/json")], format!("{value}\n")).into_response()
}

pub fn refusal(status: StatusCode, message: &str) -> Response {
    (status, respond(json!({ "error": message }))).into_response()
}

pub fn stats(visit: &Visit) -> Result<Response> {
    let holdings = visit.snapshot()?.holdings()?;
    let entries: u64 = holdings.iter().map(|holding| holding.isomorphism).sum();
    let orders: Value = holdings.iter().map(Holding::to_json).collect();
    Ok(respond(json!({ "entries": entries, "orders": orders })))
}

pub fn fields(visit: &Visit) -> Result<Response> {
    Ok(respond(json!({ "fields": visit.snapshot()?.fields()? })))
}

pub fn search(visit: &Visit) -> Result<Response> {
    let (snapshot, search) = (visit.snapshot()?, Search::read(visit, &visit.parameters)?);
    let (entries, findings) = (search.entries(&snapshot)?, search.findings(&snapshot)?);
    Ok(respond(json!({
        "query": search.query.to_string(),
        "up_to": search.up_to,
        "count": findings.count,
        "complete": findings.verdict.is_complete(),
        "reason": findings.verdict.to_string(),
        "undecided": findings.verdict.undecided,
        "page": search.page,
        "pages": search.pages(&findings),
        "histogram": search.histogram.is_some().then_some(&findings.groups),
        "entries": entries,
        "warnings": visit.take_warnings(),
    })))
}

pub fn entry(visit: &Visit) -> Result<Response> {
    let record = visit.requested(&visit.snapshot()?)?;
    Engine::index_smallsemi_numbers(record.id.order());
    let classes = record.structure().ok().map(|_| record.regular_classes(MOST_CLASSES));
    let (presentation, letters) = record.presentation().unzip();
    let presentation = presentation.map(|it| native::to_json(&Description::Presentation(it)));
    let more = [
        ("regular_classes", json!(classes.transpose()?.map(|(listed, _)| listed))),
        ("presentation", presentation.into()),
        ("generators", letters.map(|it| it.iter().map(|a| a + 1).collect::<Value>()).into()),
        ("gap", record.gap_code().into()),
    ];
    let mut object = record.to_full_json()?;
    object.extend(more.map(|(key, value)| (key.to_owned(), value)));
    Ok(respond(object.into()))
}

#[derive(Serialize)]
struct Found<'a> {
    #[serde(flatten)]
    record: &'a Record,
    name: Option<&'a String>,
    #[serde(flatten)]
    mapping: Mapping,
    table: Option<Vec<Vec<Option<u32>>>>,
    warnings: &'a [String],
}

pub fn identify(visit: &Visit) -> Result<Response> {
    // Text only: a compressed body could unpack to far more than the limit.
    let body =
        str::from_utf8(&visit.body).map_err(|_| Refusal::bad("the body must be text in UTF-8"))?;
    let text = visit.parameters.get("text").unwrap_or(body);
    let (mut cells, mut results) = (0, Vec::new());
    let all = crate::pasted::identify(visit, &visit.snapshot()?, text, &visit.parameters)?;
    for found @ Identified { record, warnings, .. } in &all {
        visit.engine.control().check()?;
        let table = (cells <= MOST_CELLS).then(|| record.table()).flatten();
        cells += table.as_ref().map_or(0, |rows| rows.len().pow(2));
        let (name, mapping) =
            (found.input().and_then(|it| it.names.first()), found.mapping_as_given());
        results.push(Found {
            record,
            name,
            mapping,
            table: table.filter(|_| cells <= MOST_CELLS),
            warnings,
        });
    }
    Ok(respond(json!({ "results": results })))
}
