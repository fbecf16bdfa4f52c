//! What a SOURCE argument refers to.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, bail};
use semicat_catalogue::{Catalogue, Entry, Page, Query, Role, closest, quoted};
use semicat_core::{Description, IdPrefix, families, names};
use semicat_formats::Records;
use semicat_search::smallsemi;

use crate::context::Context;
use crate::input::{Content, Given, Input, Labels, Place};
use crate::read_flags::ReadFlags;

pub enum Source {
    /// Text in some format, and what to call it.
    Text(Box<Records>, Arc<str>),
    /// Structures that need no reading.
    Known(Vec<Given>),
}

/// An ID that the catalogue does not hold. For some commands that is an answer, not a failure.
#[derive(Debug, thiserror::Error)]
#[error("{0} is not in the catalogue")]
pub struct NotStored(String);

impl Context {
    /// Tries in turn: standard input, a file, an ID, a Smallsemi number, a family, a name that
    /// ships with the program, a stored name, and text given inline.
    pub fn source(&self, source: &str, flags: &ReadFlags) -> Result<Source> {
        let text = |reader: Box<dyn Read + Send>, name: &str| {
            let records =
                semicat_formats::read(reader, &flags.options()).with_context(|| name.to_owned())?;
            Ok(Source::Text(Box::new(records), name.into()))
        };
        let described = |description: Description| {
            Ok(Source::Known(vec![Given::new(
                Content::Described(description),
                Place::whole(source),
            )]))
        };
        if source == "-" {
            return text(Box::new(std::io::stdin()), "standard input");
        }
        if Path::new(source).is_dir() {
            bail!("{source} is a folder; only `semicat import` reads those");
        }
        if Path::new(source).exists() {
            return text(
                Box::new(File::open(source).with_context(|| format!("cannot open {source}"))?),
                source,
            );
        }
        if let Ok(prefix) = source.parse::<IdPrefix>() {
            let catalogue = self.read_catalogue()?;
            let shipped = || names::lookup(names::of(prefix.whole()?).first()?);
            return match catalogue.find(prefix)? {
                Some(entry) => Ok(Source::Known(vec![stored(&catalogue, &entry, source)?])),
                None => described(shipped().ok_or_else(|| NotStored(source.to_owned()))?),
            };
        }
        if let Some(table) = smallsemi::parse(source, &self.control) {
            return described(Description::Table(
                table.with_context(|| source.to_owned())?.to_table(),
            ));
        }
        if let Some(description) =
            families::parse_within(source, &self.control).or_else(|| names::lookup(source).map(Ok))
        {
            return described(description.with_context(|| source.to_owned())?);
        }
        // Any file that is there is searched, but the default catalogue is not made for this.
        let catalogue = Catalogue::open_read_only(self.catalogue_path().unwrap_or_default());
        let named = Query::parse(&format!("name = {}", quoted(source)));
        if let (Ok(catalogue), Ok(named)) = (&catalogue, named) {
            let entries = catalogue.query(&named, &Page::default())?;
            if !entries.is_empty() {
                let given = entries.iter().map(|entry| stored(catalogue, entry, source));
                return Ok(Source::Known(given.collect::<Result<_>>()?));
            }
        }
        if looks_like_content(source) || flags.from.is_some() && !source.contains('.') {
            return text(Box::new(Cursor::new(source.to_owned())), "the command line");
        }
        let stored_names = catalogue?.annotations(Role::Name)?.into_iter().map(|(name, _)| name);
        let families = families::ALL.iter().map(|family| family.syntax.to_owned());
        let known =
            names::all().map(|named| named.name.to_owned()).chain(stored_names).chain(families);
        let advice = closest(source, known)
            .map_or("`semicat sources` lists what can be named".to_owned(), |meant| {
                format!("did you mean {meant}?")
            });
        Err(anyhow!("{source} is not a file, an ID, a name or a family; {advice}"))
    }

    /// Each structure in a source, not yet built.
    pub fn givens<'a>(
        &'a self,
        source: &str,
        flags: &ReadFlags,
    ) -> Result<Box<dyn Iterator<Item = Result<Given>> + 'a>> {
        Ok(match self.source(source, flags)? {
            Source::Known(givens) => Box::new(givens.into_iter().map(Ok)),
            Source::Text(records, name) => {
                Box::new((1..).zip(records).map(move |(number, record)| {
                    let given = Given::read(record, &name, number)?;
                    given
                        .warnings
                        .iter()
                        .for_each(|warning| self.warn(format_args!("{}: {warning}", given.place)));
                    Ok(given)
                }))
            }
        })
    }

    /// The only structure in a source, not yet built.
    pub fn given(&self, source: &str, flags: &ReadFlags) -> Result<Given> {
        let mut givens = self.givens(source, flags)?;
        let first = givens.next().with_context(|| format!("{source} is empty"))??;
        if givens.next().transpose()?.is_some() {
            bail!("{} holds several structures, and just one is needed here", first.place.source);
        }
        Ok(first)
    }

    /// The only structure in a source.
    pub fn input(&self, source: &str, flags: &ReadFlags) -> Result<Input> {
        self.build(self.given(source, flags)?)
    }

    /// Visits each structure in each source, and stops at the first error.
    pub fn for_each_input(
        &self,
        sources: &[String],
        flags: &ReadFlags,
        mut visit: impl FnMut(Input) -> Result<()>,
    ) -> Result<()> {
        for source in sources {
            for given in self.givens(source, flags)? {
                visit(self.build(given?)?)?;
            }
        }
        Ok(())
    }
}

fn stored(catalogue: &Catalogue, entry: &Entry, source: &str) -> Result<Given> {
    let content = Content::Stored(Box::new(catalogue.structure(entry)?));
    Ok(Given {
        labels: catalogue.details(entry)?.labels.map_or(Labels::From(1), Labels::Named),
        ..Given::new(content, Place::whole(source))
    })
}

/// Whether this is more likely a structure written out than the name of a missing file.
fn looks_like_content(source: &str) -> bool {
    let source = source.trim();
    source.contains(['[', '{', '\n', ';', '<'])
        || source.matches('(').count() > 1
        || source.contains("Group(")
        || source.bytes().all(|byte| byte.is_ascii_digit() || b" ,/".contains(&byte))
}
