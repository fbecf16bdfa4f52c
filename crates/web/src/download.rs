//! Files to save: exports and pictures.

use std::io::Write;

use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{IntoResponse, Response};
use semicat_engine::{ExportFormat, Field, Kind, Record};
use semicat_formats::pictures::{PictureFormat, Subject, View};

use crate::refusal::{Refusal, Result};
use crate::search::Search;
use crate::visit::Visit;

/// `name` is made by the program, never taken from a request.
fn attachment(name: &str) -> HeaderMap {
    let disposition = HeaderValue::from_str(&format!("attachment; filename=\"{name}\""));
    let mut headers = HeaderMap::new();
    headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/octet-stream"));
    headers.extend(disposition.map(|disposition| (CONTENT_DISPOSITION, disposition)));
    headers
}

fn export_format(visit: &Visit) -> Result<ExportFormat> {
    Ok(visit.parameters.parsed("format")?.unwrap_or(ExportFormat::Json))
}

/// Every match of a search, as `semicat export` writes them.
pub fn matches(
    visit: &Visit,
    announce: &mut dyn FnMut(HeaderMap),
    out: &mut dyn Write,
) -> Result<()> {
    let (format, snapshot) = (export_format(visit)?, visit.snapshot()?);
    let search = Search::read(visit, &visit.parameters)?;
    // Found out now, while there can still be a refusal and not a broken file.
    if format == ExportFormat::Presentation {
        let kinds = snapshot.group_by(&search.query, &Field::Kind)?;
        if kinds.iter().any(|kind| kind.value.to_string() == Kind::Semigroupoid.name()) {
            return Err(Refusal::bad(
                "a semigroupoid has no presentation; add `and semigroup` to the query",
            ));
        }
    }
    announce(attachment(&format!("semicat-{format}.{}", format.extension())));
    if snapshot.export(&search.query, &search.listing, format, out)?.undecided > 0 {
        return Err(Refusal::too_large(
            "a test on a large entry ran out of time, so matches may be missing; use `semicat export`",
        ));
    }
    Ok(())
}

pub fn entry(visit: &Visit) -> Result<Response> {
    let (format, snapshot) = (export_format(visit)?, visit.snapshot()?);
    let (record, mut file) = (visit.requested(&snapshot)?, Vec::new());
    snapshot.export_record(&record, format, &mut file)?;
    Ok((attachment(&format!("{}.{}", record.id, format.extension())), file).into_response())
}

pub fn draw(visit: &Visit, record: &Record, view: View, format: PictureFormat) -> Result<String> {
    let (title, label) = (record.title(), |x| record.shown(x));
    let mut subject = Subject::new(record.structure()?, &title);
    subject.label = &label;
    subject.cells = visit.parameters.parsed("cells")?.unwrap_or(subject.cells);
    Ok(subject.draw(view, format, visit.engine.control())?)
}

pub fn picture(visit: &Visit) -> Result<Response> {
    let (view, format) = visit
        .capture(1)
        .split_once('.')
        .ok_or_else(|| Refusal::not_found("there is no such page"))?;
    let view: View = view.parse().map_err(Refusal::not_found)?;
    let format: PictureFormat = format.parse().map_err(Refusal::not_found)?;
    let record = visit.requested(&visit.snapshot()?)?;
    let picture = draw(visit, &record, view, format)?;
    Ok(match format {
        PictureFormat::Svg => ([(CONTENT_TYPE, "image/svg+xml")], picture).into_response(),
        _ => (attachment(&format!("{}-{view}.{format}", record.id)), picture).into_response(),
    })
}
