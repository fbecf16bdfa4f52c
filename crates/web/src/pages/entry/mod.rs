//! The page of one isomorphism class.

mod facts;
mod figures;

use askama::Template;
use axum::response::{IntoResponse, Redirect, Response};
use semicat_engine::wording::{group_name, grouped, headline};
use semicat_engine::{
    Engine, Error, ExportFormat, Id, Identified, Kind, Origin, Record, RegularClass, Snapshot,
    Structure, quoted,
};

use super::{Link, entry_url, has_page, respond};
use crate::parameters::url;
use crate::refusal::{Refusal, Result};
use crate::visit::Visit;
use facts::{Facts, Presented};
use figures::Figures;

const MOST_ORIGINS: usize = 20;
/// How many regular D-classes are listed, from the top.
pub const MOST_CLASSES: usize = 64;

/// How what was pasted maps onto the class.
pub struct Match {
    pub map: Vec<(String, String)>,
    pub is_on_generators: bool,
    pub warnings: Vec<String>,
}

impl Match {
    pub fn of(found: &Identified) -> Match {
        let mapping = found.mapping_as_given();
        let pair = |([from, _], to): ([String; 2], u32)| (from, found.record.shown(to));
        Match {
            map: mapping.pairs.into_iter().zip(mapping.images).map(pair).collect(),
            is_on_generators: mapping.is_on_generators,
            warnings: found.warnings.clone(),
        }
    }
}

/// A regular D-class.
struct ClassRow {
    idempotent: String,
    shape: String,
    idempotents: String,
    group: Link,
    local_monoid: Link,
}

#[derive(Template)]
#[template(path = "entry.html")]
pub struct EntryPage<'a> {
    record: &'a Record,
    found: Option<Match>,
    description: String,
    order: String,
    dual: Link,
    smallsemi: Option<u32>,
    tags: Vec<Link>,
    /// Why there are no pictures, if the structure is too large to load.
    unloaded: Option<String>,
    figures: Figures,
    classes: Vec<ClassRow>,
    omitted_classes: usize,
    facts: Vec<Facts>,
    presentation: Option<Presented>,
    gap: Option<String>,
    origins: &'a [Origin],
    downloads: Vec<Link>,
}

impl<'a> EntryPage<'a> {
    pub fn of(
        visit: &Visit,
        snapshot: &Snapshot,
        record: &'a Record,
        found: Option<Match>,
    ) -> Result<EntryPage<'a>> {
        Engine::index_smallsemi_numbers(record.id.order());
        let structure = record.structure().map_err(Refusal::from);
        let own_url = entry_url(record.id);
        // A related class with no page of its own is reached through this one's.
        let related = |id: Option<Id>, path: String| -> Result<Link> {
            let Some(id) = id else {
                return Ok(Link::nowhere("not found within the time allowed"));
            };
            if id == record.id {
                return Ok(Link::nowhere("itself"));
            }
            let through = has_page(record).then(|| format!("{own_url}/{path}"));
            let url = if snapshot.knows(id)? { Some(entry_url(id)) } else { through };
            Ok(Link { text: group_name(id), url })
        };
        let (mut classes, mut omitted_classes) = (Vec::new(), 0);
        if structure.is_ok() {
            let listed;
            (listed, omitted_classes) = record.regular_classes(MOST_CLASSES)?;
            for (number, RegularClass { idempotent, shape, group, local_monoid, .. }) in
                (1..).zip(listed)
            {
                classes.push(ClassRow {
                    idempotent: record.shown(idempotent),
                    shape: format!(
                        "{} × {} × {}",
                        grouped(shape.rows),
                        grouped(shape.columns),
                        grouped(shape.h_order)
                    ),
                    idempotents: grouped(shape.idempotents),
                    group: related(group, format!("group/{number}"))?,
                    local_monoid: related(local_monoid, format!("local-monoid/{number}"))?,
                });
            }
        }
        let download =
            |format| Link::new(format, url(&format!("{own_url}/download"), "format", format));
        let applies =
            |format| format != ExportFormat::Presentation || record.id.kind() == Kind::Semigroup;
        let formats = ExportFormat::ALL
            .iter()
            .filter(|&&format| has_page(record) && structure.is_ok() && applies(format));
        let tag =
            |tag: &String| Link::new(tag, url("/search", "q", format!("tag = {}", quoted(tag))));
        Ok(EntryPage {
            description: headline(&record.invariants),
            order: grouped(record.id.order()),
            dual: related(Some(record.dual_id), "dual".to_owned())?,
            smallsemi: record.smallsemi()?,
            tags: record.details.tags.iter().map(tag).collect(),
            figures: if structure.is_ok() {
                Figures::of(visit, record)?
            } else {
                Figures::default()
            },
            facts: Facts::all(record, snapshot)?,
            presentation: Presented::of(record),
            gap: record.gap_code(),
            origins: &record.origins[..record.origins.len().min(MOST_ORIGINS)],
            downloads: formats.map(download).collect(),
            unloaded: structure.err().map(|refusal| refusal.message(visit.limits())),
            classes,
            omitted_classes,
            record,
            found,
        })
    }

    fn is_semigroupoid(&self) -> bool {
        self.record.id.kind() == Kind::Semigroupoid
    }
}

pub fn entry(visit: &Visit) -> Result<Response> {
    let (snapshot, id) = (visit.snapshot()?, visit.requested_id()?);
    if id.to_string() != visit.capture(0) {
        return Ok(Redirect::to(&entry_url(id)).into_response());
    }
    respond(&EntryPage::of(visit, &snapshot, &snapshot.record(id)?, None)?)
}

pub fn dual(visit: &Visit) -> Result<Response> {
    derived(visit, &|record| Ok(record.structure()?.dual_within(visit.engine.control())?))
}

pub fn group(visit: &Visit) -> Result<Response> {
    of_class(visit, Record::maximal_subgroup)
}

pub fn local_monoid(visit: &Visit) -> Result<Response> {
    of_class(visit, Record::local_monoid)
}

fn of_class(
    visit: &Visit,
    derive: fn(&Record, usize) -> Result<Structure, Error>,
) -> Result<Response> {
    let text = visit.capture(1);
    let class = text.parse::<usize>().map_or(usize::MAX, |number| number.wrapping_sub(1));
    derived(visit, &|record| {
        derive(record, class).map_err(|error| match error {
            Error::Refused(_) => {
                Refusal::not_found(format!("there is no regular D-class number {text}"))
            }
            other => other.into(),
        })
    })
}

/// The page of a structure that is made from the one in the path.
fn derived(visit: &Visit, derive: &dyn Fn(&Record) -> Result<Structure>) -> Result<Response> {
    let snapshot = visit.snapshot()?;
    let (record, _) = snapshot.record_of(&derive(&visit.requested(&snapshot)?)?)?;
    if has_page(&record) {
        return Ok(Redirect::to(&entry_url(record.id)).into_response());
    }
    respond(&EntryPage::of(visit, &snapshot, &record, None)?)
}
