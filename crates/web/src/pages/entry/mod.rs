//! The page of one isomorphism class.

mod facts;
mod figures;

use askama::Template;
use axum::response::{IntoResponse, Redirect, Response};
use semicat_catalogue::wording::{group_name, grouped};
use semicat_catalogue::{Catalogue, Origin, quoted};
use semicat_core::{Element, Id, Kind, Structure};
use semicat_formats::write::ExportFormat;

use super::{Link, description, entry_url, respond};
use crate::identify::Identified;
use crate::parameters::url;
use crate::parts::{Part, Parts};
use crate::record::Record;
use crate::refusal::Result;
use crate::sources;
use crate::visit::Visit;
use facts::{Facts, Presented};
use figures::Figures;

const MOST_ORIGINS: usize = 20;

/// How what was pasted maps onto the class.
pub struct Match {
    pub map: Vec<(String, String)>,
    pub is_on_generators: bool,
    pub warnings: Vec<String>,
}

impl Match {
    pub fn of(found: &Identified) -> Match {
        let map =
            found.map.iter().map(|(from, to)| (from.clone(), found.record.label(*to))).collect();
        Match { map, is_on_generators: found.is_on_generators, warnings: found.warnings.clone() }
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
        catalogue: &Catalogue,
        record: &'a Record,
        found: Option<Match>,
    ) -> Result<EntryPage<'a>> {
        let structure = record.structure(visit);
        let own_url = entry_url(record.id);
        // A related class with no page of its own is reached through this one's.
        let related = |id: Option<Id>, path: String| -> Result<Link> {
            let Some(id) = id else {
                return Ok(Link::nowhere("not found within the time allowed"));
            };
            if id == record.id {
                return Ok(Link::nowhere("itself"));
            }
            let through = record.has_page().then(|| format!("{own_url}/{path}"));
            let url = if Record::exists(catalogue, id)? { Some(entry_url(id)) } else { through };
            Ok(Link { text: group_name(id), url })
        };
        let (mut classes, mut omitted_classes) = (Vec::new(), 0);
        if let Ok(structure) = structure {
            let parts = Parts::of(structure);
            for (number, Part { idempotent, shape, group, local_monoid }) in
                (1..).zip(parts.list(record.id, &visit.control)?)
            {
                classes.push(ClassRow {
                    idempotent: record.label(idempotent),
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
            omitted_classes = parts.count() - classes.len();
        }
        let download =
            |format| Link::new(format, url(&format!("{own_url}/download"), "format", format));
        let applies =
            |format| format != ExportFormat::Presentation || record.id.kind() == Kind::Semigroup;
        let formats = ExportFormat::ALL
            .iter()
            .filter(|&&format| record.has_page() && structure.is_ok() && applies(format));
        let tag =
            |tag: &String| Link::new(tag, url("/search", "q", format!("tag = {}", quoted(tag))));
        Ok(EntryPage {
            description: description(&record.invariants),
            order: grouped(record.id.order()),
            dual: related(Some(record.dual_id), "dual".to_owned())?,
            smallsemi: record.smallsemi(visit)?,
            tags: record.details.tags.iter().map(tag).collect(),
            figures: if structure.is_ok() {
                Figures::of(visit, record)?
            } else {
                Figures::default()
            },
            facts: Facts::all(record, catalogue)?,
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
    let catalogue = visit.catalogue()?;
    let id = sources::requested(visit, &catalogue)?;
    if id.to_string() != visit.capture(0) {
        return Ok(Redirect::to(&entry_url(id)).into_response());
    }
    respond(&EntryPage::of(visit, &catalogue, &Record::find(visit, &catalogue, id)?, None)?)
}

pub fn dual(visit: &Visit) -> Result<Response> {
    derived(visit, &|structure| Ok(structure.dual()))
}

pub fn group(visit: &Visit) -> Result<Response> {
    of_class(visit, &|parts, e| Ok(parts.group(e)))
}

pub fn local_monoid(visit: &Visit) -> Result<Response> {
    of_class(visit, &|parts, e| Ok(parts.local_monoid(e, &visit.control)?))
}

fn of_class(
    visit: &Visit,
    derive: &dyn Fn(&Parts, Element) -> Result<Structure>,
) -> Result<Response> {
    derived(visit, &|structure| {
        let parts = Parts::of(structure);
        derive(&parts, parts.numbered(visit.capture(1))?)
    })
}

/// The page of a structure that is made from the one in the path.
fn derived(visit: &Visit, derive: &dyn Fn(&Structure) -> Result<Structure>) -> Result<Response> {
    let catalogue = visit.catalogue()?;
    let structure = derive(Record::requested(visit, &catalogue)?.structure(visit)?)?;
    let (record, _) = Record::of(visit, &catalogue, &structure)?;
    if record.has_page() {
        return Ok(Redirect::to(&entry_url(record.id)).into_response());
    }
    respond(&EntryPage::of(visit, &catalogue, &record, None)?)
}
