//! One structure from a source: as it was given, and once it is built.

use std::fmt;
use std::sync::Arc;

use semicat_core::build::{Built, spell};
use semicat_core::description::Generators;
use semicat_core::universe::Generated;
use semicat_formats::Record;

use crate::error::At;
use crate::{Control, Description, Element, Engine, Error, Result, Structure};

/// Where a structure was given.
///
/// ```
/// let input = semicat_engine::Engine::temporary()?.input("B2")?;
/// assert_eq!(input.place.to_string(), "B2");
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// A file's path, or what stands for one.
    pub source: Arc<str>,
    /// Its position in the source, from 1.
    pub record: u64,
    /// The line on which it starts, or 0 if the source has no lines.
    pub line: u64,
}

impl Place {
    /// A record of a source.
    pub fn new(source: &str, record: u64, line: u64) -> Place {
        Place { source: source.into(), record, line }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)?;
        if self.line > 0 {
            write!(f, ", line {}", self.line)?;
        }
        if self.record > 1 {
            write!(f, " (record {})", self.record)?;
        }
        Ok(())
    }
}

/// What the user calls the elements of a table.
///
/// ```
/// use semicat_engine::Labels;
///
/// assert_eq!(Labels::From(1).of(0), "1");
/// assert_eq!(Labels::Named(vec!["e".into(), "a".into()]).of(1), "a");
/// ```
#[derive(Clone, Debug)]
pub enum Labels {
    /// Their numbers, starting from this one.
    From(u8),
    /// A label for each.
    Named(Vec<String>),
}

impl Labels {
    /// The label of an element. One that has none is called by its number from 1.
    pub fn of(&self, element: Element) -> String {
        let number = |base: u8| (u64::from(element) + u64::from(base)).to_string();
        match self {
            Labels::From(base) => number(*base),
            Labels::Named(labels) => {
                labels.get(element as usize).cloned().unwrap_or_else(|| number(1))
            }
        }
    }
}

#[derive(Debug)]
pub(crate) enum Content {
    Described(Description),
    /// An entry of the catalogue.
    Stored(Box<Structure>),
}

/// A structure as a source gave it: not yet checked, and possibly infinite.
///
/// ```
/// use semicat_engine::{Description, Engine, Given, Table};
///
/// let table = Table::from_one_based(&[[1, 2], [2, 1]])?;
/// let given = Given::new(Description::Table(table), "my table");
/// assert_eq!(Engine::temporary()?.build(given)?.structure().order(), 2);
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Given {
    pub(crate) content: Content,
    /// For an entry of the catalogue, the description that gives its elements their values.
    pub(crate) imported_as: Option<Box<Description>>,
    /// Where it was given.
    pub place: Place,
    /// What the source calls it, the preferred name first.
    pub names: Vec<String>,
    /// A note or a title.
    pub note: Option<String>,
    /// What the source calls the elements of a table.
    pub labels: Labels,
    /// Guesses that the reader made, and things that it passed over.
    pub warnings: Vec<String>,
}

impl Given {
    /// A description, which messages will call `source`.
    pub fn new(description: Description, source: &str) -> Given {
        Given::whole(Content::Described(description), source)
    }

    pub(crate) fn whole(content: Content, source: &str) -> Given {
        Given {
            content,
            imported_as: None,
            place: Place::new(source, 1, 0),
            names: Vec::new(),
            note: None,
            labels: Labels::From(1),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn read(
        record: Result<Record, semicat_formats::Error>,
        source: &Arc<str>,
        number: u64,
    ) -> Result<Given> {
        let Record { description, name, aliases, note, labels, base, line, warnings, .. } =
            record.at(source)?;
        let place = Place { source: Arc::clone(source), record: number, line };
        let names = name.into_iter().chain(aliases).collect();
        let labels = labels.map_or(Labels::From(base), Labels::Named);
        Ok(Given {
            content: Content::Described(description),
            imported_as: None,
            place,
            names,
            note,
            labels,
            warnings,
        })
    }

    /// The description, unless this is an entry of the catalogue.
    pub fn description(&self) -> Option<&Description> {
        match &self.content {
            Content::Described(description) => Some(description),
            Content::Stored(_) => None,
        }
    }
}

/// A checked, finite structure, with what its source said about it.
///
/// ```
/// let input = semicat_engine::Engine::temporary()?.input("*,e,a\ne,e,a\na,a,e")?;
/// assert_eq!((input.structure().order(), input.label(1)), (2, "a".to_owned()));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Input {
    /// The structure, with its generators and its elements' values.
    pub built: Built,
    /// Absent for an entry of the catalogue.
    pub description: Option<Description>,
    /// Where it was given.
    pub place: Place,
    /// What the source calls it, the preferred name first.
    pub names: Vec<String>,
    /// A note or a title.
    pub note: Option<String>,
    /// What the source calls the elements of a table.
    pub labels: Labels,
}

impl Input {
    /// The structure.
    pub fn structure(&self) -> &Structure {
        self.built.structure()
    }

    /// Its description, unless that is a table.
    pub(crate) fn short_description(&self) -> Option<&Description> {
        self.description.as_ref().filter(|it| !matches!(it, Description::Table(_)))
    }

    /// What to call it in a heading.
    pub fn title(&self) -> String {
        self.names.first().cloned().unwrap_or_else(|| self.place.to_string())
    }

    /// What the user would call an element: its label, its coordinates, its word or its number.
    pub fn label(&self, element: Element) -> String {
        match &self.description {
            _ if element as usize >= self.structure().semigroup().order() => {
                self.labels.of(element)
            }
            None | Some(Description::Table(_)) => self.labels.of(element),
            Some(
                Description::Rees(_) | Description::Full { .. } | Description::Construction(_),
            ) => self.built.value(element).unwrap_or_else(|| self.labels.of(element)),
            Some(description) => match semicat_language::alphabet(description) {
                Some(letters) => semicat_language::spell(&letters, &self.built.word(element)),
                None => spell(&self.built.word(element)),
            },
        }
    }
}

impl Engine {
    /// Checks and computes a structure. An error names its place, and speaks in its labels.
    pub fn build(&self, given: Given) -> Result<Input> {
        let place = given.place.clone();
        self.build_unplaced(given).at(place)
    }

    /// As [`build`](Self::build), for a caller that names the place itself.
    pub(crate) fn build_unplaced(&self, given: Given) -> Result<Input> {
        use semicat_core::Error::{Invalid, NotAssociative, Untypable};
        let Given { content, imported_as, place, names, note, labels, .. } = given;
        let (built, description) = match content {
            Content::Stored(structure) => {
                let valued = imported_as.and_then(|given| self.with_values(&structure, &given));
                (Ok(valued.unwrap_or_else(|| Built::from(*structure))), None)
            }
            Content::Described(description) => {
                let description = match description {
                    Description::Reference(name) => self.referred_to(&name, &self.control)?,
                    other => other,
                };
                self.warn_of_plus(&description);
                (self.built(&description, &self.control), Some(description))
            }
        };
        let built = built.map_err(|error| match error {
            Error::Core(cause @ (NotAssociative { .. } | Untypable { .. }))
                if !matches!(labels, Labels::From(1)) =>
            {
                Invalid(cause.in_labels(&|element| labels.of(element))).into()
            }
            other => other,
        })?;
        Ok(Input { built, description, place, names, note, labels })
    }

    /// Hands a description to whichever crate understands it.
    #[doc(hidden)]
    pub fn built(&self, description: &Description, control: &Control) -> Result<Built> {
        match description {
            Description::Construction(it) => return it.build(control, &|s, c| self.built(s, c)),
            Description::Reference(it) => {
                return self.built(&self.referred_to(it, control)?, control);
            }
            _ => {}
        }
        if let Some(builder) = &self.builder {
            return Ok(builder(description, control)?);
        }
        if let Some(generated) = self.in_plugin(description, control)? {
            return Ok(semicat_host::enumerate(&generated, control)?);
        }
        let in_language = semicat_language::build(description, control);
        Ok(in_language.unwrap_or_else(|| Built::new(description, control))?)
    }

    /// As [`built`](Self::built), stopping short of the enumeration.
    pub(crate) fn generated(&self, description: &Description) -> Result<Generated> {
        match description {
            Description::Construction(_) => {
                return Ok(Generated::of(
                    self.built(description, &self.control)?.into_structure(),
                )?);
            }
            Description::Reference(it) => {
                return self.generated(&self.referred_to(it, &self.control)?);
            }
            _ => {}
        }
        if let Some(generated) = self.in_plugin(description, &self.control)? {
            return Ok(generated);
        }
        let in_language = semicat_language::generated(description, &self.control);
        Ok(in_language
            .unwrap_or_else(|| semicat_core::build::generated(description, &self.control))?)
    }

    fn in_plugin(&self, description: &Description, control: &Control) -> Result<Option<Generated>> {
        let Description::Generated {
            generators: Generators::Plugin { universe, parameters, elements },
            monoid,
        } = description
        else {
            return Ok(None);
        };
        let universe = self.host()?.universe(universe)?;
        Ok(Some(universe.generated(parameters, elements, *monoid, control)?))
    }
}
