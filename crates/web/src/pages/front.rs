//! The front page.

use askama::Template;
use axum::response::Response;
use semicat_core::{Kind, names};
use semicat_engine::wording::{counted, grouped};
use semicat_engine::{Holding, quoted};

use super::{Link, entry_url, respond};
use crate::parameters::url;
use crate::refusal::Result;
use crate::visit::Visit;

const MOST_TAGS: usize = 50;

const QUESTIONS: [(&str, &str); 5] = [
    ("Inverse semigroups that are not commutative", "order <= 6 and inverse and not commutative"),
    ("Regular, but not orthodox", "order <= 6 and regular and not orthodox"),
    ("Left regular bands of order 5", "order = 5 and band and satisfies(\"xyx = xy\")"),
    ("Aperiodic monoids outside DA", "order <= 6 and monoid and aperiodic and not da"),
    ("An empty answer that is a theorem", "order <= 4 and inverse and not clifford"),
];

const EXHIBITS: [(&str, &str); 4] = [
    ("B2^1", "the Brandt monoid"),
    ("I3", "partial permutations of three points"),
    ("F2[S3]", "a group ring"),
    ("T4", "all maps on four points"),
];

struct Row {
    opens_semigroupoids: bool,
    order: u32,
    isomorphism: Link,
    equivalence: Link,
    holding: Holding,
}

#[derive(Template)]
#[template(path = "front.html")]
struct Front {
    entries: String,
    rows: Vec<Row>,
    tags: Vec<(Link, String)>,
    questions: Vec<(Link, &'static str)>,
    /// A name, what it is, and the URL of its page.
    exhibits: Vec<(&'static str, &'static str, String)>,
}

pub fn front(visit: &Visit) -> Result<Response> {
    let snapshot = visit.snapshot()?;
    let mut last_kind = Kind::Semigroup;
    let row = |holding: Holding| {
        let opens_semigroupoids = std::mem::replace(&mut last_kind, holding.kind) != last_kind;
        let (kind, order) = (holding.kind.name(), holding.order);
        let all = url("/search", "q", format!("order = {order} and {kind}"));
        let equivalence =
            Link::new(grouped(holding.equivalence), format!("{all}&up_to=equivalence"));
        Row {
            opens_semigroupoids,
            order,
            isomorphism: Link::new(grouped(holding.isomorphism), all),
            equivalence,
            holding,
        }
    };
    let rows: Vec<Row> = snapshot.holdings()?.into_iter().map(row).collect();
    let tag = |(tag, count): (String, u64)| {
        (Link::new(&tag, url("/search", "q", format!("tag = {}", quoted(&tag)))), grouped(count))
    };
    let exhibit = |(name, what)| Some((name, what, entry_url(names::id_of(name)?)));
    respond(&Front {
        entries: counted(rows.iter().map(|row| row.holding.isomorphism).sum(), "entry", "entries"),
        rows,
        tags: snapshot.tags()?.into_iter().take(MOST_TAGS).map(tag).collect(),
        questions: QUESTIONS
            .map(|(question, query)| (Link::new(question, url("/search", "q", query)), query))
            .into(),
        exhibits: EXHIBITS.into_iter().filter_map(exhibit).collect(),
    })
}
