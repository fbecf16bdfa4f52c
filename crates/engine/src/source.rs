//! The one resolver of sources: files, IDs, names, families and text.

mod built_in;
mod ids;
mod query;

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use semicat_catalogue::{Catalogue, Role, closest};
use semicat_core::canonical::Canonical;
use semicat_core::{IdPrefix, families, names};
use semicat_formats::Records;
use semicat_search::smallsemi;

use crate::error::At;
use crate::import::Ignored;
use crate::input::Content;
use crate::{
    Description, Engine, Entry, Error, FileAccess, Given, Id, Input, Labels, ReadOptions, Result,
};

/// Before a name, makes it never a file.
const NAME: &str = "name:";
/// Before a name, makes it one that is stored in the catalogue.
const STORED: &str = "stored:";

/// A file, `-` for standard input, an ID, a name, a family, `smallsemi:N,K`, or a structure written
/// out in any format. A call that takes a source takes a plain string too.
///
/// ```
/// use semicat_engine::{Engine, ReadOptions, Source};
///
/// let mut options = ReadOptions::default();
/// options.base = Some(0);
/// let input = Engine::temporary()?.input(Source::new("[[1,1],[1,1]]").with_options(options))?;
/// assert_eq!(input.label(0), "0");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) text: String,
    pub(crate) options: ReadOptions,
    setting: Setting,
}

/// Where a source stands, which settles what it means if it could mean two things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Setting {
    /// A file comes before a name.
    Argument,
    /// A name comes first, so that a query means the same in every folder.
    Query,
    /// No file, and what is no name is a structure written out.
    Pasted,
}

impl Source {
    /// Any source. If it is both a file and a name, the file is taken, with a warning.
    pub fn new(text: impl Into<String>) -> Source {
        Source { text: text.into(), options: ReadOptions::default(), setting: Setting::Argument }
    }

    /// Text that is never a path: a name of any kind, or else the content of a file.
    pub fn pasted(text: impl Into<String>) -> Source {
        Source { setting: Setting::Pasted, ..Source::new(text) }
    }

    pub(crate) fn in_query(text: &str) -> Source {
        Source { setting: Setting::Query, ..Source::new(text) }
    }

    pub(crate) fn may_be_path(&self) -> bool {
        self.setting != Setting::Pasted
    }

    /// Sets how files and text are read.
    pub fn with_options(self, options: ReadOptions) -> Source {
        Source { options, ..self }
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Source {
        Source::new(text)
    }
}

impl From<String> for Source {
    fn from(text: String) -> Source {
        Source::new(text)
    }
}

impl From<&Source> for Source {
    fn from(source: &Source) -> Source {
        source.clone()
    }
}

pub(crate) enum Resolved {
    /// Text in some format, and what to call it.
    Text(Box<Records>, Arc<str>),
    /// A family's member, or a class that ships with the program.
    Described(Box<Given>),
    /// Entries, by ID or by name, with the snapshot in which they lie.
    Stored(Box<Catalogue>, Vec<Entry>),
    /// A file of IDs.
    Listed(Box<ids::IdList>),
}

impl Engine {
    /// The only structure in a source.
    pub fn input(&self, source: impl Into<Source>) -> Result<Input> {
        self.build(self.given(source)?)
    }

    /// Each structure in a source.
    pub fn inputs(
        &self,
        source: impl Into<Source>,
    ) -> Result<impl Iterator<Item = Result<Input>> + '_> {
        Ok(self.givens(source)?.map(|given| self.build(given?)))
    }

    /// The only structure in a source, not yet built.
    pub fn given(&self, source: impl Into<Source>) -> Result<Given> {
        let source = source.into();
        only(self.givens(&source)?, &source.text)
    }

    /// Each structure in a source, not yet built. After a bad record, later ones can still be read.
    pub fn givens(
        &self,
        source: impl Into<Source>,
    ) -> Result<Box<dyn Iterator<Item = Result<Given>> + '_>> {
        let source = source.into();
        Ok(self.givens_in(self.resolve(&source)?, source.text))
    }

    pub(crate) fn givens_in(
        &self,
        resolved: Resolved,
        source: String,
    ) -> Box<dyn Iterator<Item = Result<Given>> + '_> {
        match resolved {
            Resolved::Described(given) => Box::new(std::iter::once(Ok(*given))),
            Resolved::Stored(catalogue, entries) => {
                Box::new(entries.into_iter().map(move |entry| stored(&catalogue, &entry, &source)))
            }
            Resolved::Listed(list) => Box::new(list.givens()),
            Resolved::Text(records, name) => {
                let (mut records, mut ignored) = ((1..).zip(records), Ignored::default());
                Box::new(std::iter::from_fn(move || {
                    let Some((number, record)) = records.next() else {
                        std::mem::take(&mut ignored).warn(self, &name);
                        return None;
                    };
                    record.iter().for_each(|record| ignored.add(record));
                    let checked = self.control.check().map_err(Error::from);
                    let given = checked.and_then(|()| Given::read(record, &name, number));
                    Some(given.inspect(|Given { place, warnings, .. }| {
                        warnings.iter().for_each(|it| self.warn(format_args!("{place}: {it}")));
                    }))
                }))
            }
        }
    }

    /// The class that an ID, the start of a stored ID, or a shipped or stored name stands for.
    /// Nothing is built, so a family gives `None`.
    pub fn id_named(&self, text: &str) -> Result<Option<Id>> {
        let text = text.trim();
        let prefix = text.parse::<IdPrefix>().ok();
        if let Some(id) = prefix.map_or_else(|| names::id_of(text), |prefix| prefix.whole()) {
            return Ok(Some(id));
        }
        let entries = match prefix {
            Some(prefix) => Vec::from_iter(self.read_catalogue()?.find(prefix)?),
            None => self.stored_under(text)?.map_or(Vec::new(), |(_, entries)| entries),
        };
        match entries.as_slice() {
            [first, second, ..] => Err(Error::refused(format!(
                "several entries have that name, such as {} and {}",
                first.id(),
                second.id()
            ))),
            entries => Ok(entries.first().map(Entry::id)),
        }
    }

    /// Tries in turn: standard input, a file, a name of any kind, and text given inline.
    pub(crate) fn resolve(&self, source: &Source) -> Result<Resolved> {
        let Source { text, options, setting } = source;
        let read = |reader: Box<dyn Read + Send>, name: &str| {
            let (is_list, reader) =
                ids::starts_with_id(reader).map_err(Error::file("read", name))?;
            if is_list && options.format.is_none() {
                return Ok(Resolved::Listed(Box::new(self.read_ids(reader, name)?)));
            }
            let records = semicat_formats::read(reader, options).at(name)?;
            Ok(Resolved::Text(Box::new(records), name.into()))
        };
        let broken = || {
            let is_brief = text.len() <= 200 && !text.trim().contains(['\n', '[', '"']);
            is_brief.then(|| semicat_query::broken_family(text)).flatten().map(Error::refused)
        };
        let inline = |name: &str| {
            broken().map_or_else(|| read(Box::new(Cursor::new(text.clone())), name), Err)
        };
        if *setting == Setting::Pasted {
            let named =
                if options.format.is_some() { None } else { self.named_in(text.trim(), source)? };
            return named.map_or_else(|| inline("the text"), Ok);
        }
        let (path, reads_files) = (Path::new(text), self.file_access == FileAccess::Allowed);
        if reads_files && text == "-" {
            return read(Box::new(std::io::stdin()), "standard input");
        }
        if reads_files && path.exists() {
            let is_name = self.is_name(text);
            if path.is_dir() {
                if !is_name {
                    return Err(Error::refused(format!(
                        "{text} is a folder; only import reads those"
                    )));
                }
                self.warn(format_args!("{text} is both a folder and a name; the name was taken"));
            } else if is_name && *setting == Setting::Query {
                self.warn(format_args!(
                    "{text} is both a file and a name; the name was taken (./{text} is the file)"
                ));
            } else {
                if is_name {
                    self.warn_of_name_beside(text, "file");
                }
                return read(Box::new(self.open_file(path)?), text);
            }
        }
        if let Some(named) = self.named_in(text, source)? {
            return Ok(named);
        }
        if looks_like_content(text) || options.format.is_some() && !text.contains('.') {
            return inline("the command line");
        }
        let suggestion = self.closest_name(text)?;
        let (text, file_access) = (text.clone(), self.file_access);
        Err(broken().unwrap_or(Error::UnknownSource { text, suggestion, file_access }))
    }

    /// Every file that a user names is opened here.
    pub(crate) fn open_file(&self, path: &Path) -> Result<File> {
        self.ensure_not_catalogue(path)?;
        File::open(path).map_err(Error::file("open", path))
    }

    pub(crate) fn warn_of_name_beside(&self, text: &str, taken: &str) {
        self.warn(format_args!(
            "{text} is both a {taken} and a name; the {taken} was taken ({NAME}{text} is the name, \
             and ./{text} the {taken})"
        ));
    }

    /// Whether the text has the form of an ID, a Smallsemi number or a family, or is a name.
    pub fn is_name(&self, text: &str) -> bool {
        is_built_in(text) || self.stored_under(text).is_ok_and(|stored| stored.is_some())
    }

    /// Tries in turn: an ID, a Smallsemi number, a family, a name that ships with the program, and
    /// a stored name.
    pub(crate) fn named(&self, text: &str) -> Result<Option<Resolved>> {
        self.named_in(text, &Source::pasted(text))
    }

    /// As [`named`](Self::named). A construction's arguments are read as `within` is.
    fn named_in(&self, text: &str, within: &Source) -> Result<Option<Resolved>> {
        let described = |description| Resolved::Described(Box::new(Given::new(description, text)));
        let not_stored = || Error::NotStored(text.to_owned());
        if let Ok(prefix) = text.parse::<IdPrefix>() {
            let catalogue = self.read_catalogue()?;
            let resolved = match catalogue.find(prefix)? {
                Some(entry) => Resolved::Stored(Box::new(catalogue), vec![entry]),
                None => described(prefix.whole().and_then(shipped).ok_or_else(not_stored)?),
            };
            return Ok(Some(resolved));
        }
        if let Some(description) = self.built_in(text, within) {
            let description = description.at(text)?;
            // A catalogue that cannot be read is no reason to refuse a family.
            if let Ok(Some((_, entries))) = self.stored_under(text)
                && let Some(other) = entries.iter().find(|it| self.means_another(text, it.id()))
            {
                self.warn(format_args!(
                    "{text} is also the stored name of {}; the built-in meaning was taken \
                     ({STORED}{text} is the other)",
                    other.id()
                ));
            }
            return Ok(Some(described(description)));
        }
        let entries = |(catalogue, entries)| Resolved::Stored(Box::new(catalogue), entries);
        match self.stored_under(text) {
            Ok(Some(stored)) => return Ok(Some(entries(stored))),
            Err(error) if !looks_like_content(text) => return Err(error),
            _ => {}
        }
        if let Some(name) = text.strip_prefix(STORED) {
            return Ok(Some(entries(self.stored_under(name)?.ok_or_else(not_stored)?)));
        }
        match text.strip_prefix(NAME) {
            Some(name) if !name.starts_with(NAME) => self.named_in(name, within),
            _ => Ok(None),
        }
    }

    /// The entries that carry a stored name, if any do.
    fn stored_under(&self, name: &str) -> Result<Option<(Catalogue, Vec<Entry>)>> {
        if !self.catalogue_path().is_ok_and(|path| path.exists()) {
            return Ok(None);
        }
        let catalogue = self.peek_catalogue()?;
        let entries = catalogue.annotated(Role::Name, name)?;
        Ok((!entries.is_empty()).then_some((catalogue, entries)))
    }

    /// A warning, if the class `id` is given a name that means something else already.
    pub(crate) fn clash_with_built_in(&self, name: &str, id: Id) -> Option<String> {
        self.means_another(name, id).then(|| {
            format!(
                "as a source, the name {name} will still have its built-in meaning; {STORED}{name} \
                 means this entry"
            )
        })
    }

    /// Whether `name` has a built-in meaning, which cannot be shown to be the class `id`.
    fn means_another(&self, name: &str, id: Id) -> bool {
        if let Ok(prefix) = name.parse::<IdPrefix>() {
            return !(prefix.first()..=prefix.last()).contains(&id);
        }
        if let Some(shipped) = names::id_of(name) {
            return shipped != id;
        }
        // The sink of a semigroupoid is one element more.
        let control = self.control.budgeted().with_max_elements(id.order() as usize + 1);
        let engine = self.clone().with_control(control);
        let is_same = |description: Result<Description>| -> Result<bool> {
            let built = engine.built(&description?, &engine.control)?;
            let structure = built.structure();
            Ok(structure.order() == id.order() as usize
                && Canonical::of(structure, &engine.control)?.id() == id)
        };
        engine
            .built_in(name, &Source::pasted(name))
            .is_some_and(|description| !is_same(description).unwrap_or(false))
    }

    fn closest_name(&self, text: &str) -> Result<Option<String>> {
        let stored = self.peek_catalogue()?.annotations(Role::Name)?;
        let shipped = names::all().map(|named| named.name.to_owned());
        let families = families::ALL.iter().map(|family| family.syntax.to_owned());
        Ok(closest(text, shipped.chain(stored.into_iter().map(|(name, _)| name)).chain(families)))
    }
}

/// The one item that a source must give.
pub(crate) fn only<T>(mut items: impl Iterator<Item = Result<T>>, source: &str) -> Result<T> {
    let source = if looks_like_content(source) { "the text" } else { source };
    let first = items.next().ok_or_else(|| Error::refused(format!("{source} is empty")))??;
    match items.next().transpose()? {
        None => Ok(first),
        Some(_) => Err(Error::refused(format!(
            "{source} holds several structures, and just one is needed here"
        ))),
    }
}

/// The generators of a class that ships with the program.
pub(crate) fn shipped(id: Id) -> Option<Description> {
    names::lookup(names::of(id).first()?)
}

/// Whether the text is an ID, a Smallsemi number, a family or a shipped name, even a malformed one.
fn is_built_in(text: &str) -> bool {
    let stopped = crate::Control::default().with_time_limit(std::time::Duration::ZERO);
    text.parse::<IdPrefix>().is_ok()
        || smallsemi::parse(text, &stopped).is_some()
        || families::parse_within(text, &stopped.with_memory(1 << 20)).is_some()
        || names::lookup(text).is_some()
}

fn stored(catalogue: &Catalogue, entry: &Entry, source: &str) -> Result<Given> {
    let content = Content::Stored(Box::new(catalogue.structure(entry)?));
    let details = catalogue.details(entry)?;
    let imported_as =
        crate::record::given_description(&details).filter(|_| details.labels.is_none());
    Ok(Given {
        imported_as: imported_as.map(Box::new),
        labels: details.labels.map_or(Labels::From(1), Labels::Named),
        ..Given::whole(content, source)
    })
}

/// Whether this is more likely a structure written out than the name of a missing file.
fn looks_like_content(source: &str) -> bool {
    let source = source.trim();
    source.contains(['[', '{', '\n', ';', '<', '⟨', '\u{2329}', '\u{3008}'])
        || ["\\langle", ")*", ")+"].iter().any(|sign| source.contains(sign))
        || source.matches('(').count() > 1
        || semicat_formats::starts_with_gap_call(source)
        || source.contains("Group(")
        || source.bytes().all(|byte| byte.is_ascii_digit() || b" ,/".contains(&byte))
}
