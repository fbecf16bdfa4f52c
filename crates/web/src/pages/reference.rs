//! The pages to look things up in: fields, names and the API.

use askama::Template;
use axum::response::Response;
use semicat_core::families::{self, Family};
use semicat_core::names::{self, Named};
use semicat_engine::FieldInfo;
use semicat_engine::wording::grouped;

use super::{Link, entry_url, respond};
use crate::Limits;
use crate::parameters::url;
use crate::pasted::MOST_STRUCTURES;
use crate::refusal::Result;
use crate::search::MOST_PER_PAGE;
use crate::visit::Visit;

const SYNTAX: [(&str, &str); 10] = [
    ("order <= 5 and regular and not (inverse or band)", "and, or, not and brackets combine tests"),
    (
        "order = 4 and r_classes > l_classes",
        "a number is compared with a constant or another field",
    ),
    ("order = 5 and idempotents in 2..4", "a range, with both its ends"),
    ("order = 5 and rank in (1, 3)", "a list of values"),
    ("name = \"B2\"", "a name; tag and id work in the same way"),
    ("order = 4 and satisfies(\"xyx = xy\")", "an identity holds"),
    ("order = 6 and contains(B2)", "another semigroup embeds in it"),
    ("order = 4 and has_quotient(C(2))", "it maps onto another semigroup"),
    ("order = 4 and locally(j_trivial)", "every local monoid eSe passes a test"),
    ("order = 4 and known(nilpotency_degree)", "a field has a value"),
];

#[derive(Template)]
#[template(path = "fields.html")]
struct Fields {
    syntax: Vec<(Link, &'static str)>,
    fields: Vec<FieldInfo>,
}

pub fn fields(visit: &Visit) -> Result<Response> {
    let syntax = SYNTAX
        .map(|(query, meaning)| (Link::new(query, url("/search", "q", query)), meaning))
        .into();
    respond(&Fields { syntax, fields: visit.snapshot()?.fields()? })
}

#[derive(Template)]
#[template(path = "names.html")]
struct Names {
    /// A link, the order and the other names.
    semigroups: Vec<(Link, String, String)>,
    /// An order, and its groups.
    groups: Vec<(String, Vec<Link>)>,
    families: &'static [Family],
}

pub fn names(_: &Visit) -> Result<Response> {
    let link = |named: &Named| Link::new(named.name, entry_url(named.id));
    let (mut groups, mut semigroups): (Vec<&Named>, Vec<&Named>) =
        names::all().partition(|named| named.is_group());
    groups.sort_by_key(|named| named.id.order());
    semigroups.sort_by_key(|named| named.id.order());
    let semigroup = |named: &Named| {
        (
            link(named),
            grouped(named.id.order()),
            named.names().skip(1).collect::<Vec<_>>().join(", "),
        )
    };
    let of_one_order = |groups: &[&Named]| {
        (grouped(groups[0].id.order()), groups.iter().copied().map(link).collect())
    };
    respond(&Names {
        semigroups: semigroups.into_iter().map(semigroup).collect(),
        groups: groups.chunk_by(|a, b| a.id.order() == b.id.order()).map(of_one_order).collect(),
        families: families::ALL,
    })
}

#[derive(Template)]
#[template(path = "api.html")]
struct Api {
    limits: Vec<(&'static str, String)>,
}

pub fn api(visit: &Visit) -> Result<Response> {
    let Limits { body_bytes, elements, time, download_time, .. } = *visit.limits();
    let limits = vec![
        ("Time for a request", format!("{} s", time.as_secs_f64())),
        ("Time for a download", format!("{} s", download_time.as_secs_f64())),
        ("Bytes in a body", grouped(body_bytes)),
        ("Elements in a structure", grouped(elements)),
        ("Structures in one text", grouped(MOST_STRUCTURES)),
        ("Entries on a page", grouped(MOST_PER_PAGE)),
    ];
    respond(&Api { limits })
}
