//! The search page: the query, the filters that write it, and the results.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use semicat_core::fields::Property;
use semicat_core::invariants::ValueType;
use semicat_engine::Field;

use super::results::Results;
use super::{Choice, entry_url, respond};
use crate::parameters::{Parameters, url};
use crate::refusal::Result;
use crate::search::filters::Filters;
use crate::search::{self, PARAMETERS, Search, USUAL_PER_PAGE};
use crate::visit::Visit;

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage {
    parameters: Parameters,
    up_to: Choice,
    sort: Choice,
    per_page: Choice,
    /// Each number's least and greatest value, as typed.
    bounds: Vec<(Property, [String; 2])>,
    flags: Vec<(Property, Choice)>,
    rest: String,
    results: Option<Results>,
    error: Option<String>,
    warnings: Vec<String>,
}

pub fn search(visit: &Visit) -> Result<Response> {
    let (snapshot, parameters) = (visit.snapshot()?, visit.parameters.only(&PARAMETERS));
    let search = Search::read(visit, &parameters);
    if search.is_err()
        && let Some(place) = place_named(visit, parameters.text("q"))
    {
        return Ok(Redirect::to(&place).into_response());
    }
    let fields: Vec<Field> = snapshot.fields()?.into_iter().map(|known| known.field).collect();
    let filters =
        search.as_ref().map(|search| Filters::from_query(&search.query)).unwrap_or_default();
    let (status, results, error) =
        match search.and_then(|search| Results::of(search, &snapshot, &parameters, &fields)) {
            Ok(results) => (StatusCode::OK, Some(results), None),
            Err(refusal) => (refusal.status(), None, Some(refusal.message(visit.limits()))),
        };

    let of_type =
        |wanted| Property::all().filter(move |invariant| invariant.value_type() == wanted);
    let bounds = |invariant| {
        let bounds = filters.bounds.get(&invariant).copied().unwrap_or_default();
        (invariant, bounds.map(|bound| bound.map_or(String::new(), |bound| bound.to_string())))
    };
    let flag = |invariant| {
        let chosen =
            filters.flags.get(&invariant).map_or("", |&truth| if truth { "yes" } else { "no" });
        (invariant, Choice::new("–", ["yes", "no"], chosen))
    };
    let mut sort = Choice::new("default", &fields, parameters.text("sort"));
    sort.options
        .extend(fields.iter().map(|field| (format!("-{field}"), format!("{field}, descending"))));
    let page = SearchPage {
        up_to: Choice::new("isomorphism", ["equivalence"], parameters.text("up_to")),
        per_page: Choice::new(
            &USUAL_PER_PAGE.to_string(),
            [100, search::MOST_PER_PAGE],
            parameters.text("per_page"),
        ),
        bounds: of_type(ValueType::Number).map(bounds).collect(),
        flags: of_type(ValueType::Bool).map(flag).collect(),
        rest: filters.rest,
        sort,
        parameters,
        results,
        error,
        warnings: visit.take_warnings(),
    };
    Ok((status, respond(&page)?).into_response())
}

/// Where to go if what was typed is no query, but an ID, a name or a family.
fn place_named(visit: &Visit, text: &str) -> Option<String> {
    match visit.engine.id_named(text).ok()? {
        Some(id) => Some(entry_url(id)),
        None => (visit.engine.is_name(text.trim()) && visit.engine.given(text.trim()).is_ok())
            .then(|| url("/identify", "text", text)),
    }
}

/// Turns the filters into a query, so that every search has one URL.
pub fn filter(visit: &Visit) -> Result<Response> {
    let query = Filters::from_form(&visit.parameters)?.to_query();
    Ok(Redirect::to(&visit.parameters.with("q", query).only(&PARAMETERS).url("/search"))
        .into_response())
}
