//! The pages. Templates escape all text; only pictures, which escape their own, go in as markup.

mod entry;
mod front;
mod identify;
mod reference;
mod results;
mod search;

use askama::Template;
use askama::filters::HtmlSafe;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use semicat_engine::{Id, Record};

pub use entry::{MOST_CLASSES, dual, entry, group, local_monoid};
pub use front::front;
pub use identify::identify;
pub use reference::{api, fields, names};
pub use search::{filter, search};

use crate::refusal::Result;

/// Text that leads somewhere, if there is somewhere to go.
#[derive(Template)]
#[template(
    ext = "html",
    source = r#"{% if let Some(url) = url %}<a href="{{ url }}">{{ text }}</a>{% else %}{{ text }}{% endif %}"#
)]
struct Link {
    text: String,
    url: Option<String>,
}

impl HtmlSafe for Link {}

impl Link {
    fn new(text: impl ToString, url: String) -> Link {
        Link { text: text.to_string(), url: Some(url) }
    }

    fn nowhere(text: impl ToString) -> Link {
        Link { text: text.to_string(), url: None }
    }
}

/// The options of a `select`.
#[derive(Template)]
#[template(
    ext = "html",
    source = r#"{% for (value, text) in options %}<option value="{{ value }}"{% if value.as_str() == chosen.as_str() %} selected{% endif %}>{{ text }}</option>{% endfor %}"#
)]
struct Choice {
    options: Vec<(String, String)>,
    chosen: String,
}

impl HtmlSafe for Choice {}

impl Choice {
    /// The blank value is called `default`, and each other is called what it is.
    fn new(default: &str, values: impl IntoIterator<Item = impl ToString>, chosen: &str) -> Choice {
        let others = values.into_iter().map(|value| (value.to_string(), value.to_string()));
        Choice {
            options: [(String::new(), default.to_owned())].into_iter().chain(others).collect(),
            chosen: chosen.to_owned(),
        }
    }
}

#[derive(Template)]
#[template(path = "refusal.html")]
struct RefusalPage<'a> {
    heading: &'a str,
    message: String,
}

pub fn refusal(status: StatusCode, message: &str) -> Response {
    let heading = match status {
        StatusCode::NOT_FOUND => "Not found",
        StatusCode::INTERNAL_SERVER_ERROR => "Something went wrong",
        _ => "The request was refused",
    };
    (status, Html(RefusalPage { heading, message: message.to_owned() }.to_string())).into_response()
}

fn respond(page: &impl Template) -> Result<Response> {
    Ok(Html(page.render()?).into_response())
}

fn entry_url(id: Id) -> String {
    format!("/s/{id}")
}

/// Whether `/s/ID` leads to it.
fn has_page(record: &Record) -> bool {
    record.is_stored() || !record.details.names.is_empty()
}
