//! Finds, loads and calls plugins.
//!
//! [`Universe::generated`] reads generators in a plugin's universe, for [`enumerate`]. Analyses run
//! through [`Analysis::run`]. Libraries stay loaded until the process ends.

mod analysis;
mod associativity;
mod build;
mod call;
pub mod check;
#[doc(hidden)]
pub mod crash;
mod error;
pub mod install;
mod json;
mod library;
mod places;
pub mod scaffold;
mod universe;

use std::collections::HashSet;
use std::path::PathBuf;

pub use analysis::{Analysis, Field, Given};
pub use associativity::{check_associative, enumerate};
pub use error::Error;
pub use library::Plugin;
pub use places::{Place, user_folder};
pub use semicat_plugin::{Scope, Value, ValueType};
pub use universe::Universe;

/// The plugins that one run of the program can use.
#[derive(Default)]
pub struct Host {
    plugins: Vec<(Plugin, Place)>,
    warnings: Vec<String>,
}

impl Host {
    /// Loads the `explicit` files, then those in the standard places.
    ///
    /// An explicit file that is no plugin is an error; any other becomes a warning. Of two plugins
    /// with one name the first is kept, so that a new build can be tried over an installed one.
    pub fn load(explicit: &[PathBuf]) -> Result<Host, Error> {
        let mut host = Host::default();
        let mut files: Vec<_> = explicit.iter().map(|path| (path.clone(), Place::Flag)).collect();
        files.extend(places::search(&mut host.warnings));
        let mut seen = HashSet::new();
        for (path, place) in files {
            if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            match Plugin::load(&path) {
                Ok(plugin) => host.add(plugin, place),
                Err(error) if place == Place::Flag => return Err(error),
                Err(error) => host.warnings.push(error.to_string()),
            }
        }
        Ok(host)
    }

    fn add(&mut self, plugin: Plugin, place: Place) {
        if let Some((first, _)) = self.plugins.iter().find(|(first, _)| first.name == plugin.name) {
            self.warnings.push(format!(
                "name clash: two plugins are called \"{}\"; using {} and not {}",
                plugin.name,
                first.path.display(),
                plugin.path.display()
            ));
            return;
        }
        self.warnings.extend(self.clash(&plugin).map(|clash| clash.to_string()));
        self.plugins.push((plugin, place));
    }

    /// A name that both `plugin` and a loaded plugin called otherwise offer.
    fn clash(&self, plugin: &Plugin) -> Option<Error> {
        self.plugins().filter(|(other, _)| other.name != plugin.name).find_map(|(other, _)| {
            let (what, name) =
                plugin.offers().find(|&offer| other.offers().any(|it| it == offer))?;
            let paths = [other.path.clone(), plugin.path.clone()];
            Some(Error::Clash { what, name: name.to_owned(), paths })
        })
    }

    /// The files that were passed over, and the names that clash.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Each plugin, and where it was found.
    pub fn plugins(&self) -> impl Iterator<Item = (&Plugin, Place)> {
        self.plugins.iter().map(|(plugin, place)| (plugin, *place))
    }

    /// The one universe with this name.
    pub fn universe(&self, name: &str) -> Result<&Universe, Error> {
        self.find("universe", name, |plugin| plugin.universes.iter().find(|it| it.name == name))
    }

    /// The one analysis with this name.
    pub fn analysis(&self, name: &str) -> Result<&Analysis, Error> {
        self.find("analysis", name, |plugin| plugin.analyses.iter().find(|it| it.name == name))
    }

    fn find<'a, T>(
        &'a self,
        what: &'static str,
        name: &str,
        offer: impl Fn(&'a Plugin) -> Option<&'a T>,
    ) -> Result<&'a T, Error> {
        let mut found = self.plugins().filter_map(|(plugin, _)| Some((offer(plugin)?, plugin)));
        let name = name.to_owned();
        match (found.next(), found.next()) {
            (Some((only, _)), None) => Ok(only),
            (Some((_, first)), Some((_, second))) => {
                Err(Error::Clash { what, name, paths: [first.path.clone(), second.path.clone()] })
            }
            (None, _) => {
                let built_in = library::BUILT_IN_UNIVERSES.map(|name| ("universe", name));
                let offers = self.plugins().flat_map(|(plugin, _)| plugin.offers());
                let offers = built_in.into_iter().chain(offers).filter(|&(kind, _)| kind == what);
                let offered = offers.map(|(_, name)| name.to_owned()).collect();
                Err(Error::Missing { what, name, offered })
            }
        }
    }
}
